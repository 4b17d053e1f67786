"""The dialog that chooses some of a history's nights, to plan for them alone."""

import datetime
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from ltlgui.analysis.formatting import format_count, format_date, format_measure, format_share
from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.panels.layouts import across
from ltlgui.panels.text import plain_label
from ltlgui.project.network import Network
from ltlgui.project.operating_days import WEEKDAYS

_INTRO = (
    "Adds a scenario with the demand of some nights, such as Sundays or a peak. Solve it, and Compare shows what its "
    "plan saves against the standing one.\n\n"
    "Expect less than that on later nights. For one parcel carrier, a plan for each weekday saved 3% on the nights "
    "that it was made from, and 1% afterwards."
)
_FEW = 4
_NONE_CHOSEN = "No night is on those weekdays and between those dates."


class NightsDialog(FormDialog):
    def __init__(
        self, network: Network, weekday: int, use: Callable[[list[datetime.date]], None], parent: QWidget
    ) -> None:
        """`weekday` starts ticked."""
        super().__init__("Plan for These Nights", _INTRO, "Add Scenario", parent)
        assert network.history is not None
        history = network.history
        nights = (history if history.chosen is None else replace(history, chosen=None)).nights
        self._totals = dict(zip(nights.dates, nights.quantity.sum(axis=1).tolist(), strict=True))
        self._use, self._unit = use, network.units.quantity
        self.weekdays = {day: QCheckBox(WEEKDAYS[day][:3]) for day in sorted({d.weekday() for d in nights.dates})}
        self.first, self.last, self.summary = QComboBox(), QComboBox(), plain_label(role="muted", wrap=True)
        self.summary.setMinimumHeight(3 * self.fontMetrics().height())
        for day, box in self.weekdays.items():
            box.setChecked(day == weekday)
            box.toggled.connect(self._describe)
        for chooser, start in ((self.first, 0), (self.last, len(nights.dates) - 1)):
            chooser.addItems([*map(format_date, nights.dates)])
            chooser.setCurrentIndex(start)
            chooser.currentIndexChanged.connect(self._describe)
        self.form.addRow("On", across(*self.weekdays.values(), 1, spacing=8))
        self.form.addRow("From", across(self.first, plain_label("to"), self.last, 1, spacing=8))
        self.form.addRow(self.summary)
        self._describe()

    def apply(self) -> None:
        if not (chosen := self._chosen()):
            raise ValueError(_NONE_CHOSEN)
        if len(chosen) == len(self._totals):
            raise ValueError("Those are all the nights. Choose fewer weekdays or dates.")
        self._use(chosen)

    def _chosen(self) -> list[datetime.date]:
        first, last = sorted((self.first.currentIndex(), self.last.currentIndex()))
        return [date for date in [*self._totals][first : last + 1] if self.weekdays[date.weekday()].isChecked()]

    @Slot()
    def _describe(self) -> None:
        chosen = self._chosen()
        self.error.hide()
        self.confirm.setEnabled(bool(chosen))
        if not chosen:
            self.summary.setText(_NONE_CHOSEN)
            return
        mean, usual = sum(map(self._totals.__getitem__, chosen)) / len(chosen), sum(self._totals.values())
        share = format_share(mean * len(self._totals) / usual if usual else None)
        few = " So few nights tell little of how the freight varies." * (len(chosen) < _FEW)
        freight = f"{format_measure(mean, self._unit)} a night, {share} of the mean night's freight"
        self.summary.setText(f"{format_count(len(chosen), 'night')}, with {freight}.{few}")
