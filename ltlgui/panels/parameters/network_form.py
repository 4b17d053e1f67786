"""The settings of the network: what a terminal, lane or demand takes unless it has a value of its own."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.analysis.freight import describe_freight
from ltlgui.editing.document import Document
from ltlgui.panels.parameters.fleet_editor import FleetEditor
from ltlgui.panels.parameters.form import Form
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.distance_units import DistanceUnit, in_distance_unit, restated
from ltlgui.project.fields import SETTING_SECTIONS, Field
from ltlgui.project.network import Network
from ltlgui.project.settings import Settings
from ltlgui.project.validation import check_network, with_setting

_TITLES = {
    "trailers": "Trailers",
    "volume": "Volume and vehicles",
    "lanes": "Lanes",
    "transfers": "Transfers",
    "limits": "Service limits",
    "units": "Units",
}
_CANDIDATES = Field(
    "listed_lanes_only",
    "Candidates",
    "The lanes that a plan may use: every pair of terminals, or those listed in the Lanes table.",
    choices={False: "Every pair", True: "Listed lanes"},
)


class NetworkForm(Form):
    days_wanted = Signal()
    """Whole trailers have been chosen, and the operating days have not."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.contents = plain_label(role="muted", wrap=True)
        self.fill_demand = QPushButton("Generate Demand…")
        self.fill_demand.setToolTip(tooltip("Makes up uniform, gravity or random demand between the terminals."))
        self.fleet, self._uses_fleet = FleetEditor(document), False
        self.add_section("Freight")
        self.add_wide(self.contents)
        self.add_wide(self.fill_demand)
        for section, fields in SETTING_SECTIONS.items():
            if section == "volume":
                self.fleet_heading = self.add_closed_section(_TITLES[section], fields.values())
                self.add_wide(self.fleet)
            else:
                self.add_section(_TITLES[section], [_CANDIDATES] * (section == "lanes") + [*fields.values()])
        self.fleet_heading.toggled.connect(self._show_fleet)
        self.fleet.trailers_became_whole.connect(self._ask_for_days)
        document.network_changed.connect(self._refresh)
        document.opened.connect(lambda: self.fleet_heading.setChecked(self._uses_fleet))
        self._refresh()

    def store(self, key: str, value: Any) -> None:
        network = self._document.network
        if key == "distance_unit":
            self._convert_distances(value)
            return
        if key == "listed_lanes_only":
            changed = _with_listed_lanes_only(network, value)
        else:
            changed = replace(network, settings=with_setting(network.settings, key, value))
        if key == "trailers" and network.vehicles and value == "fractional":
            raise ValueError("Vehicles run whole. To count fractions of a trailer, first remove the vehicles below")
        self._document.edit_network(f"Change {self._fields[key].label.lower()}", changed)
        if key == "trailers" and network.settings.trailers == "fractional" != value:
            self._ask_for_days()

    @Slot()
    def _ask_for_days(self) -> None:
        if self._document.network.settings.days == 1:
            self.days_wanted.emit()

    @Slot()
    def _show_fleet(self) -> None:
        is_open = self.fleet_heading.isChecked()
        for key in SETTING_SECTIONS["volume"]:
            self.show_field(key, is_open)
        self.fleet.setVisible(is_open)
        if is_open:
            self.fleet.refresh()

    def _convert_distances(self, unit: DistanceUnit) -> None:
        check_network(in_distance_unit(self._document.network, unit))
        self._document.edit_with(
            f"Convert distances to {unit}", lambda project: project.with_scenario(restated(project.scenario, unit))
        )

    @Slot()
    def _refresh(self) -> None:
        network = self._document.network
        values = asdict(network.settings) | {"listed_lanes_only": network.listed_lanes_only}
        self.show_values(values, network.units)
        # Fractional trailers cost the same on any number of days, and the times matter only with service days.
        self.show_field("days", network.settings.trailers != "fractional" or network.settings.days != 1)
        for key in ("ready_time", "due_time"):
            self.show_field(key, network.has_service_days or values[key] != getattr(Settings, key))
        # The section opens when a network begins to use it. After that it is the user's to close.
        used_before, self._uses_fleet = self._uses_fleet, network.uses_volume or bool(network.vehicles)
        if self._uses_fleet and not used_before:
            self.fleet_heading.setChecked(True)
        self._show_fleet()
        self.contents.setText(describe_freight(network))
        self.fill_demand.setEnabled(len(network.terminals) > 1)


def _with_listed_lanes_only(network: Network, only: bool) -> Network:
    """Switches between every pair and a list. That starts full, or it would cut off every terminal."""
    lanes = network.lanes
    if only and not lanes.listed.any():
        lanes = replace(lanes, listed=~np.eye(len(network.terminals), dtype=bool))
    return replace(network, listed_lanes_only=only, lanes=lanes)
