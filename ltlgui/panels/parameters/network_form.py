"""The settings of the network: what a terminal, lane or demand takes unless it has a value of its own."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.freight import describe_freight
from ltlgui.editing.document import Document
from ltlgui.panels.parameters.fleet_editor import FleetEditor
from ltlgui.panels.parameters.form import Form
from ltlgui.panels.parameters.set_up_notes import AssumptionNote, NightsSummary
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.assumptions import accepted, without_typical_days
from ltlgui.project.distance_units import DistanceUnit, in_distance_unit, restated
from ltlgui.project.fields import NO_LIMIT, SETTING_FIELDS, SETTING_SECTIONS, Field
from ltlgui.project.network import Network
from ltlgui.project.settings import Settings
from ltlgui.project.validation import check_network, with_setting
from ltlgui.project.volumes import volume_warning

_FIRST = "trailer_capacity", "cost_per_distance", "min_frequency", "trailers", "days"
"""The settings that nearly everyone sets. The rest stand in their sections' folded groups."""
_GROUP_TITLES = {
    "limits": "Service limits",
    "transfers": "Handling",
    "trailers": "Empty trailers",
    "volume": "Volume and vehicles",
    "lanes": "Lanes and distances",
    "units": "Units",
}
_CANDIDATES = Field(
    "listed_lanes_only",
    "Candidates",
    "The lanes that a plan may use: every pair of terminals, or those listed in the Lanes table.",
    choices={False: "Every pair", True: "Listed lanes"},
)


_DEFAULTS = asdict(Settings()) | {"listed_lanes_only": False}


class NetworkForm(Form):
    days_wanted = Signal()
    """Whole trailers have been chosen, and the operating days have not."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.contents = plain_label(role="muted", wrap=True)
        self.fill_demand = QPushButton("Generate Demand…")
        self.fill_demand.setToolTip(tooltip("Makes up uniform, gravity or random demand between the terminals."))
        self.fleet, self._warned_of_volume = FleetEditor(document), False
        self.nights, self.assumptions = NightsSummary(document), AssumptionNote(document)
        self.add_section("Freight")
        self.add_wide(self.contents)
        self.add_wide(self.fill_demand)
        self.add_wide(self.nights)
        self.add_wide(self.assumptions)
        self.add_section("Trailers", [SETTING_FIELDS[key] for key in _FIRST])
        self._sections.addSpacing(10)
        for section, title in _GROUP_TITLES.items():
            fields = [each for key, each in SETTING_SECTIONS[section].items() if key not in _FIRST]
            self.add_group(section, title, [_CANDIDATES] * (section == "lanes") + fields)
            if section == "volume":
                self.add_wide(self.fleet)
        self.fleet.trailers_became_whole.connect(self._ask_for_days)
        document.network_changed.connect(self._refresh)
        document.opened.connect(self._fold_groups)
        self._refresh()

    def store(self, key: str, value: Any) -> None:
        network = self._document.network
        if key == "distance_unit":
            self._convert_distances(value)
            return
        network = without_typical_days(network) if key == "service_days" else network
        if key == "listed_lanes_only":
            changed = _with_listed_lanes_only(network, value)
        else:
            changed = replace(network, settings=with_setting(network.settings, key, value))
        if key == "trailers" and network.vehicles and value == "fractional":
            raise ValueError("Vehicles run whole. To count fractions of a trailer, first remove the vehicles")
        self._document.edit_network(f"Change {self._fields[key].label.lower()}", accepted(changed, [key]))
        if key == "trailers" and network.settings.trailers == "fractional" != value:
            self._ask_for_days()

    @Slot()
    def _ask_for_days(self) -> None:
        if self._document.network.settings.days == 1:
            self.days_wanted.emit()

    @Slot()
    def _fold_groups(self) -> None:
        """Folds every group, unless it has a warning to show."""
        for section, group in self.groups.items():
            group.heading.setChecked(section == "volume" and self._warned_of_volume)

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
        self.mark_assumed(network.assumed)
        blank_days = "by distance" if "service_days" in network.assumed else NO_LIMIT
        self.editors["service_days"].setPlaceholderText(blank_days)
        # Fractional trailers cost the same on any number of days, and the times matter only with service days.
        self.show_field("days", network.settings.trailers != "fractional" or network.settings.days != 1)
        for key in ("ready_time", "due_time"):
            self.show_field(key, network.has_service_days or key in network.assumed or values[key] != _DEFAULTS[key])
        for section, group in self.groups.items():
            told = network.assumed & {"ready_time", "due_time"}
            changed = [k for k in group.keys if (values[k] != _DEFAULTS[k] or k in told) and k != "volume_unit"]
            lines = [self.describe(key, network.units) + " (assumed)" * (key in network.assumed) for key in changed]
            group.summarise([", ".join(lines)] if section == "units" else lines + _in_tables(network, section))
        # A new warning unfolds its group, which is then the user's to fold again.
        warned, self._warned_of_volume = self._warned_of_volume, bool(volume_warning(network))
        if self._warned_of_volume and not warned:
            self.groups["volume"].heading.setChecked(True)
        self.contents.setText(describe_freight(network))
        self.fill_demand.setVisible(len(network.terminals) > 1 and not network.demand.quantity.any())


def _in_tables(network: Network, section: str) -> list[str]:
    """What is switched on in a group, other than by its settings."""
    if section == "limits" and "service_days" in network.assumed:
        return ["Service days by distance (assumed)"]
    if section == "limits" and (pairs := network.demand.given("max_hours", "max_transfers", "service_days").sum()):
        return [f"Own limits for {format_count(pairs, 'demand')}"]
    if section == "transfers" and (hubs := sum(each.transfer_capacity is not None for each in network.terminals)):
        return [f"Capacity at {format_count(hubs, 'terminal')}"]
    if section == "volume":
        vehicles = [format_count(len(network.vehicles), "vehicle")] * bool(network.vehicles)
        return vehicles + ["Some volumes are missing or unused"] * bool(volume_warning(network))
    return []


def _with_listed_lanes_only(network: Network, only: bool) -> Network:
    """Switches between every pair and a list. That starts full, or it would cut off every terminal."""
    lanes = network.lanes
    if only and not lanes.listed.any():
        lanes = replace(lanes, listed=~np.eye(len(network.terminals), dtype=bool))
    return replace(network, listed_lanes_only=only, lanes=lanes)
