"""The choices that hold for the whole import."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSpinBox, QVBoxLayout, QWidget

from ltlgui.analysis.formatting import format_exact, with_unit_in_brackets
from ltlgui.dialogs.importing.choice_box import ChoiceBox
from ltlgui.dialogs.importing.entries import Target
from ltlgui.importing.context import Options
from ltlgui.importing.dates import period_named
from ltlgui.importing.importing import Imported
from ltlgui.importing.numbers import parse_number
from ltlgui.importing.table import Table
from ltlgui.panels.layouts import spaced
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes
from ltlgui.project.ranges import POSITIVE
from solver.model.problem import MAX_TERMINALS

_MOST_MISSPELT = 5
_PERIODS = {"week": "Mean per week", "day": "Mean per day", "month": "Mean per month", None: "Add all rows up"}
_FIRST_NIGHTS = {"set_up": "Plan for its nights"}
_MORE_NIGHTS = {"extend": "Add its nights to the history", "replace": "Its nights replace the history"}


class OptionsForm(QWidget):
    changed = Signal()
    """Other than the capacity, which needs no new reading."""

    def __init__(self, network: Network, tonight: datetime.date | None = None) -> None:
        super().__init__()
        has_network, period = bool(network.terminals), network.settings.period_name
        self._has_network, self._dated = has_network, False
        self._has_history, self._tonight, self._only_totals = network.history is not None, tonight, False
        self._demand_sheets: Sequence[object] = ()
        self._has_demand = bool(network.demand.quantity.any())
        self._usual_period = period if period in _PERIODS else None
        self.target = ChoiceBox({each: each.value for each in Target})
        self.target.setToolTip(
            tooltip("Updating keeps whatever these tables do not hold.\nAdding tells what the extra freight costs.")
        )
        self.period = ChoiceBox(_PERIODS)
        self.period.setToolTip(tooltip("Nights keep the freight by date, to replay plans on. A mean does not."))
        self.both_ways = QCheckBox("Lanes run both ways")
        self.both_ways.setToolTip(tooltip("A lane that is given in one direction also runs in the other."))
        self.nearest = QCheckBox("Places go to the nearest terminal")
        self.nearest.setToolTip(tooltip("A place in the demand that is no terminal belongs to the nearest one."))
        self.busiest = QSpinBox(minimum=2, prefix="The busiest ")
        self.busiest.setKeyboardTracking(False)
        self.busiest.setToolTip(tooltip("Each of the other places belongs to the nearest of these."))
        self.circuity = QCheckBox()
        self.circuity.setToolTip(tooltip("Fitted to the lanes that have a road distance, and used for the others."))
        self.fill_volumes = QCheckBox("Fill in missing volumes")
        self.fill_volumes.setToolTip(tooltip("Freight without a volume gets the mean density of the rest."))
        self.skip_bad_rows = QCheckBox("Leave out the bad rows")
        self.skip_bad_rows.setToolTip(tooltip("Rows such as a credit, or one with no date. The summary lists them."))
        self.volume, self._volume_label = QLineEdit(placeholderText="no limit"), plain_label(role="muted")
        self.volume.setToolTip(tooltip("The volume that one trailer holds. Without it, volumes limit nothing."))
        self._busiest_label = plain_label("Terminals", "muted")
        self._chosen: set[QWidget] = set()
        """The controls that the user has changed, which a new reading leaves as they are."""
        self.capacity = QLineEdit(placeholderText="in the unit of the demand")
        self.capacity.setToolTip(tooltip("What one trailer holds, in the unit of the demand."))
        self._period_label, target_label = (
            plain_label("Shipment history", "muted"),
            plain_label("The open network", "muted"),
        )
        layout = spaced(QVBoxLayout(self), 4)
        layout.setContentsMargins(0, 4, 0, 0)
        for widget in target_label, self.target, self._period_label, self.period, self.both_ways:
            layout.addWidget(widget)
        for offer in (
            self._busiest_label,
            self.busiest,
            self.nearest,
            self.circuity,
            self.fill_volumes,
            self.skip_bad_rows,
        ):
            layout.addWidget(offer)
            offer.hide()
        for box in self.nearest, self.circuity, self.fill_volumes, self.skip_bad_rows, self.both_ways:
            box.clicked.connect(lambda _=False, box=box: self._choose(box))
        self.busiest.valueChanged.connect(lambda: self._choose(self.busiest))
        self._capacity_label = plain_label("Trailer capacity", "muted")
        layout.addWidget(self._capacity_label)
        layout.addWidget(self.capacity)
        for part in self._volume_label, self.volume:
            layout.addWidget(part)
            part.hide()
        target_label.setVisible(has_network and not tonight)
        self.target.setVisible(has_network and not tonight)
        self.target.chosen.connect(lambda: self._choose(self.target))
        self.period.chosen.connect(lambda: self._choose(self.period))

    def choose_target(self, target: Target) -> None:
        self.target.show_value(target)
        self._choose(self.target)

    @property
    def target_is_chosen(self) -> bool:
        return self.target in self._chosen

    @property
    def needs_set_up(self) -> bool:
        """Whether the step for trailers and costs follows, as it does with a network's first freight."""
        return bool(self.options.nights) and (self.target.value == Target.REPLACE or not self._has_demand)

    @property
    def asks_capacity(self) -> bool:
        return not (self.needs_set_up or self._tonight)

    @property
    def action(self) -> str:
        """What the dialog's main button does."""
        if not self.asks_capacity:
            return "Use This Freight" if self._tonight else "Next"
        return {Target.UPDATE: "Update", Target.ADD: "Add", Target.REPLACE: "Import"}[self.target.value]

    def suit(self, tables: Sequence[Table], remembered: Options) -> None:
        """Shows the choices that these tables call for. Each starts as the project remembers it, if it does."""
        kinds = {table.kind for table in tables}
        known = [table for table in tables if table.remembered]
        if not self.target_is_chosen:
            whole_network = {"terminals", "demand"} <= kinds and len(known) < len(tables) and not self._tonight
            self.target.show_value(Target.UPDATE if self._has_network and not whole_network else Target.REPLACE)
        is_new, demand = self.target.value == Target.REPLACE, [each for each in tables if "quantity" in each.measures]
        as_before = any(table.remembered for table in demand)
        for box, ticked in (
            (self.circuity, is_new),
            # A workbook with settings is one of our own, and must come back as it was.
            (self.fill_volumes, "settings" not in kinds),
            (self.both_ways, remembered.both_ways),
            (self.skip_bad_rows, remembered.skip_bad_rows),
        ):
            if box not in self._chosen:
                box.setChecked(ticked)
        if self.nearest not in self._chosen and remembered.nearest:
            self.nearest.setChecked(not is_new or "terminals" in kinds)
        self._dated = bool(demand) and all(table.dated for table in demand)
        self._offer_periods(demand, remembered if as_before else None)
        for widget in self.period, self._period_label:
            widget.setVisible(self._dated and not self._tonight)
        for field in self.capacity, self._capacity_label:
            field.setVisible(self.asks_capacity)
        self.both_ways.setVisible("lanes" in kinds)

    def _offer_periods(self, demand: Sequence[Table], remembered: Options | None) -> None:
        """Dated shipments are planned for their nights, unless the last such file was not."""
        if (sheets := [each.sheet for each in demand]) != self._demand_sheets:
            self._demand_sheets, self._only_totals = sheets, False
        nights = _MORE_NIGHTS if self._has_history and self.target.value == Target.UPDATE else _FIRST_NIGHTS
        nights = {} if self._only_totals or self.target.value == Target.ADD else nights
        named = (each.period or "".join(map(each.heading, each.wide_columns[:1])) for each in demand)
        value: object = self._usual_period or ("month" if "month" in map(period_named, named) else "week")
        if remembered and remembered.period:
            value = remembered.period
        if remembered and not (remembered.nights or self._has_history) and self.target.value != Target.REPLACE:
            value = remembered.period
        else:
            value = next(iter(nights), value)
        if self.period in self._chosen and self.period.value in (*nights, *_PERIODS):
            value = self.period.value
        self.period.offer({**nights, **_PERIODS}, value)

    @property
    def options(self) -> Options:
        chosen = self.period.value if self._dated and not self._tonight else None
        return Options(
            chosen if chosen in _PERIODS else None,
            both_ways=self.both_ways.isChecked(),
            nearest=self.nearest.isChecked(),
            busiest=self.busiest.value() if self.busiest in self._chosen else None,
            limit_places=True,
            local_units=True,
            fit_circuity=self.circuity.isChecked(),
            fill_volumes=self.fill_volumes.isChecked(),
            skip_bad_rows=self.skip_bad_rows.isChecked(),
            add=self.target.value == Target.ADD,
            nights=None if chosen in _PERIODS else chosen,
            tonight=self._tonight,
        )

    def show_offers(self, imported: Imported) -> bool:
        """Shows the choices that a reading has opened. Tells whether one was made, so that it must be read again."""
        network, findings = imported.network, imported.findings
        if "totals" in findings.remedies:
            self._only_totals = True
            return True
        for widget in self._busiest_label, self.busiest:
            widget.setVisible(imported.sites > 2 and network.geographic)
        if imported.sites > 2:
            with QSignalBlocker(self.busiest):
                self.busiest.setMaximum(min(imported.sites, MAX_TERMINALS))
                self.busiest.setSuffix(f" of {imported.sites:,} places")
                self.busiest.setValue(len(network.terminals))
        self.circuity.setVisible(imported.fitted_circuity is not None)
        self.circuity.setText(f"Other roads are {imported.fitted_circuity or 1:g} × direct")
        self.fill_volumes.setVisible("fill_volumes" in findings.remedies)
        self.skip_bad_rows.setVisible("bad_rows" in findings.remedies or self.skip_bad_rows.isChecked())
        offered = "nearest" in findings.remedies and not imported.sites
        self.nearest.setVisible(offered or self.nearest.isChecked())
        # A few unknown names are misspelt terminals, but very many are the customers' places.
        many = len(findings.unmatched) > max(_MOST_MISSPELT, len(network.terminals) / 2) or not findings.unmatched
        if (
            offered
            and many
            and self.nearest not in self._chosen
            and not self.nearest.isChecked()
            and "prefixes" not in {each.kind for each in imported.tables}
        ):
            self.nearest.setChecked(True)
            self.nearest.show()
            return True
        return False

    def show_capacity(self, imported: Imported) -> None:
        network = imported.network
        self._capacity_label.setText(with_unit_in_brackets("Trailer capacity", network.units.quantity))
        self.capacity.setPlaceholderText(_in_unit(network))
        self._volume_label.setText(with_unit_in_brackets("Trailer volume", network.units.volume))
        for widget in self._volume_label, self.volume:
            widget.setVisible(network.uses_volume and self.asks_capacity)
        # Sizes that were worked out from payloads are shares of these very numbers, which must then stay.
        columns = {name for each in imported.tables if each.kind == "vehicles" for name in each.columns}
        for entry, name in (self.capacity, "capacity"), (self.volume, "volume"):
            value = getattr(network.settings, f"trailer_{name}")
            entry.setEnabled(value is None or name not in columns or "size" in columns)
            if not (entry.isModified() and entry.isEnabled()):
                entry.setText("" if value is None else format_exact(value))

    def with_capacity(self, network: Network) -> Network:
        """Gives the network the typed capacity. Raises a `ValueError` if it is needed and missing."""
        if not self.asks_capacity:
            return network
        if network.uses_volume:
            volume = _positive("volume", self.volume.text()) if self.volume.text().strip() else None
            network = replace(network, settings=replace(network.settings, trailer_volume=volume))
        if not self.capacity.text().strip():
            if (network.lanes.capacity[candidate_lanes(network)] > 0).all():
                return network
            raise ValueError(f"Give the trailer capacity, {_in_unit(network)}")
        capacity = _positive("capacity", self.capacity.text())
        return replace(network, settings=replace(network.settings, trailer_capacity=capacity))

    def _choose(self, control: QWidget) -> None:
        self._chosen.add(control)
        self.changed.emit()


def _positive(name: str, text: str) -> float:
    number = parse_number(text)
    if fault := POSITIVE.fault(number):
        raise ValueError(f"The trailer {name} {fault}")
    return number


def _in_unit(network: Network) -> str:
    return f"in {network.units.quantity or 'the unit of the demand'}"
