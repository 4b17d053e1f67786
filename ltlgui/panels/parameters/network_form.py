"""The settings of the network: what a terminal, lane or demand takes unless it has a value of its own."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.analysis.figures import format_amount, format_count
from ltlgui.editing.document import Document
from ltlgui.panels.parameters.form import Field, Form
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.network import Network
from ltlgui.project.validation import with_setting

SECTIONS = {
    "Trailers": (
        Field("trailer_capacity", "Capacity", "What one trailer holds, in the unit of the demand.", "units", "not set"),
        Field(
            "min_frequency",
            "Min. frequency",
            "The fewest trailers per period on a direct service, however little freight it has.",
            "trailers",
        ),
        Field(
            "trailers",
            "Counted as",
            "Fractional: load ÷ capacity, as in the paper.\nWhole: rounded up.\n"
            "Expected: whole trailers, averaged over the demand's standard deviation.",
            choices={"fractional": "Fractional", "whole": "Whole", "expected": "Expected"},
        ),
        Field(
            "empty_cost_factor",
            "Empty moves",
            "What an empty trailer costs, as a share of a loaded one (say 0.8). Above 0, every terminal must get back "
            "as many trailers as it sends. 0 ignores empties.",
            "× cost",
        ),
    ),
    "Lanes": (
        Field(
            "listed_lanes_only",
            "Candidates",
            "The lanes that a plan may use: every pair of terminals, or those listed in the Lanes table.",
            choices={False: "Every pair", True: "Listed lanes"},
        ),
        Field(
            "distance_unit",
            "Distances in",
            "The unit of distances on the map. Costs, speeds and distances that you typed are not converted.",
            choices={"km": "Kilometres", "mi": "Miles"},
        ),
        Field(
            "cost_per_distance", "Trailer cost", "The cost of moving one trailer one kilometre or mile.", "per {unit}"
        ),
        Field("circuity", "Circuity", "How much longer roads are than the straight line. 1.2 is typical.", "× direct"),
        Field("speed", "Speed", "Gives the hours of a lane that has none of its own.", "{unit}/h"),
    ),
    "Transfers": (
        Field("handling_cost", "Handling cost", "Paid for each unit of freight at each transfer.", "per unit"),
        Field("handling_hours", "Handling time", "Added to a demand's hours at each transfer.", "h"),
    ),
    "Service limits": (
        Field(
            "max_transfers",
            "Max. transfers",
            "The most terminals between an origin and its destination. 0 allows only direct freight.",
            "stops",
            "no limit",
        ),
        Field("max_hours", "Max. time", "The most hours from origin to destination, with handling.", "h", "no limit"),
    ),
}


class NetworkForm(Form):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.contents = plain_label(role="muted", wrap=True)
        self.fill_demand = QPushButton("Generate Demand…")
        self.fill_demand.setToolTip(tooltip("Makes up uniform, gravity or random demand between the terminals."))
        self.add_section("Freight")
        self.add_wide(self.contents)
        self.add_wide(self.fill_demand)
        for title, fields in SECTIONS.items():
            self.add_section(title, fields)
        document.network_changed.connect(self._refresh)
        self._refresh()

    def store(self, key: str, value: Any) -> None:
        network = self._document.network
        if key == "listed_lanes_only":
            changed = _with_listed_lanes_only(network, value)
        else:
            changed = replace(network, settings=with_setting(network.settings, key, value))
        self._document.edit_network(f"Change {self._fields[key].label.lower()}", changed)

    @Slot()
    def _refresh(self) -> None:
        network = self._document.network
        values = asdict(network.settings) | {"listed_lanes_only": network.listed_lanes_only}
        self.show_values(values, unit=network.settings.distance_unit)
        self.contents.setText(_contents(network))
        self.fill_demand.setEnabled(len(network.terminals) > 1)


def _with_listed_lanes_only(network: Network, only: bool) -> Network:
    """A list that starts empty would cut every terminal off, so it starts full."""
    lanes = network.lanes
    if only and not lanes.listed.any():
        lanes = replace(lanes, listed=~np.eye(len(network.terminals), dtype=bool))
    return replace(network, listed_lanes_only=only, lanes=lanes)


def _contents(network: Network) -> str:
    quantity = network.demand.quantity
    terminals = format_count(len(network.terminals), "terminal")
    if not quantity.any():
        return f"{terminals}, no demand yet."
    text = f"{terminals}, {format_count(int(np.count_nonzero(quantity)), 'demand')}, "
    text += f"{format_amount(quantity.sum())} units per period."
    if idle := int((quantity.sum(axis=0) + quantity.sum(axis=1) == 0).sum()):
        text += f" No freight starts or ends at {format_count(idle, 'terminal')}."
    return text
