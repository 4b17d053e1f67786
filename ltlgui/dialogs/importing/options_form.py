"""The choices that hold for the whole import."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QCheckBox, QLineEdit, QVBoxLayout, QWidget

from ltlgui.dialogs.importing.choice_box import ChoiceBox
from ltlgui.importing.numbers import parse_number
from ltlgui.importing.reading.context import Options
from ltlgui.importing.table import Table
from ltlgui.panels.layouts import spaced
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes
from ltlgui.project.ranges import POSITIVE

_PERIODS = {"week": "Mean per week", "day": "Mean per day", "month": "Mean per month", None: "Add all rows up"}


class OptionsForm(QWidget):
    changed = Signal()
    """Other than the capacity, which needs no new reading."""

    def __init__(self, has_network: bool) -> None:
        super().__init__()
        self._has_network, self._target_chosen, self._dated = has_network, False, False
        self.target = ChoiceBox({False: "Replace it", True: "Update it from these tables"})
        self.target.setToolTip(tooltip("Updating keeps the settings, and whatever these tables do not hold."))
        self.period = ChoiceBox()
        self.period.setToolTip(tooltip("A mean comes with its standard deviation over the periods."))
        self.both_ways = QCheckBox("Lanes run both ways")
        self.both_ways.setToolTip(tooltip("A lane that is given in one direction also runs in the other."))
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
        layout.addWidget(plain_label("Trailer capacity", "muted"))
        layout.addWidget(self.capacity)
        target_label.setVisible(has_network)
        self.target.setVisible(has_network)
        self.target.chosen.connect(self._choose_target)
        self.period.chosen.connect(self.changed)
        self.both_ways.toggled.connect(self.changed)
        self.period.offer(_PERIODS, "week")

    def suit(self, tables: Sequence[Table]) -> None:
        """Shows the choices that these tables call for."""
        kinds = {table.kind for table in tables}
        if not self._target_chosen:
            self.target.show_value(self._has_network and "terminals" not in kinds)
        fields = {name for table in tables for name in table.columns}
        self._dated = bool(fields & {"date", "period"})
        periods = _PERIODS if "date" in fields else {"week": "Mean per period", None: _PERIODS[None]}
        self.period.offer(periods, self.period.value)
        self.period.setVisible(self._dated)
        self._period_label.setVisible(self._dated)
        self.both_ways.setVisible("lanes" in kinds)

    @property
    def options(self) -> Options:
        return Options(self.period.value if self._dated else None, both_ways=self.both_ways.isChecked())

    def show_capacity(self, network: Network) -> None:
        if not self.capacity.isModified():
            capacity = network.settings.trailer_capacity
            self.capacity.setText("" if capacity is None else repr(capacity).removesuffix(".0"))

    def with_capacity(self, network: Network) -> Network:
        """Raises a `ValueError` that asks for it, unless every lane has its own."""
        if not self.capacity.text().strip():
            if (network.lanes.capacity[candidate_lanes(network)] > 0).all():
                return network
            raise ValueError("Give the trailer capacity, in the unit of the demand")
        capacity = parse_number(self.capacity.text())
        if fault := POSITIVE.fault(capacity):
            raise ValueError(f"The trailer capacity {fault}")
        return replace(network, settings=replace(network.settings, trailer_capacity=capacity))

    @Slot()
    def _choose_target(self) -> None:
        self._target_chosen = True
        self.changed.emit()
