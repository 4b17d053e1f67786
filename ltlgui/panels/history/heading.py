"""The top of the History page: which nights there are, and the ways to change that."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QWidget

from ltlgui.analysis.formatting import format_count, format_date, format_dates
from ltlgui.analysis.replayed_cost import has_wrong_days
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.text import plain_label, push_button, tooltip
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.planning.history_changes import with_operating_days, without_history
from ltlgui.project.nightly import DEMAND_DIFFERS, demand_is_from_history
from ltlgui.project.operating_days import WEEKDAYS, describe, holidays, night_dates, operating_weekdays

_DAY_HELP = "Whether trailers run on {}s. The freight of a closed day leaves on the next operating day."
_MOST_HOLIDAYS_NAMED = 15


class HistoryHeading(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.found, self.dates = plain_label(role="figure"), wrapping_label("muted")
        self.weekdays = [QCheckBox(day[:3]) for day in WEEKDAYS]
        for day, box in zip(WEEKDAYS, self.weekdays, strict=True):
            box.setToolTip(tooltip(_DAY_HELP.format(day)))
            box.clicked.connect(self._change_operating_days)
        self._days = QWidget()
        self._days.setLayout(across(plain_label("Runs on", "muted"), *self.weekdays, margins=(0, 0, 8, 0), spacing=6))
        self.plan_for = push_button("Plan for These Nights…", "Adds a scenario for some weekdays or dates alone.")
        self.remove = push_button(
            "Remove History", "Takes the history out of the project. The demand stays.", self._remove
        )
        self.note = plain_label(role="note", wrap=True)
        row = across((down(self.found, self.dates, spacing=0), 1), self._days, self.plan_for, self.remove, spacing=6)
        self.setLayout(down(row, self.note, margins=(0, 0, 0, 0), spacing=6))
        LazyRefresh(self, self._refresh, document.project_changed)

    def _refresh(self) -> None:
        if (history := self._document.network.history) is None:
            return
        every_night = history.chosen is None
        closed = holidays(history) if every_night else []
        self.found.setText(describe(history))
        less = f", less {format_count(len(closed), 'holiday')}" * bool(closed)
        self.dates.setText(format_dates(night_dates(history)) + less + ", chosen for this scenario" * (not every_night))
        self.dates.setToolTip(tooltip("\n".join(map(format_date, closed[:_MOST_HOLIDAYS_NAMED]))))
        operating, with_freight = operating_weekdays(history), {date.weekday() for date in history.freight.dates}
        for day, box in enumerate(self.weekdays):
            box.setChecked(day in operating)
            box.setEnabled(day in with_freight)
        self._days.setVisible(every_night)
        network = self._document.network
        notes = [DEMAND_DIFFERS] * (not (demand_is_from_history(network) or has_wrong_days(network)))
        histories = {each.name: each.network.history for each in self._document.project.scenarios}
        ends = {name: night_dates(replace(each, chosen=None))[-1] for name, each in histories.items() if each}
        if ends[latest := max(ends, key=ends.__getitem__)] > history.freight.dates[-1]:
            notes.append(f"“{latest}” has newer nights, to {format_date(ends[latest])}. They are not in this scenario.")
        self.note.setText(" ".join(notes))
        self.note.setVisible(bool(notes))

    @Slot()
    def _change_operating_days(self) -> None:
        ticked = [day for day, box in enumerate(self.weekdays) if box.isChecked()]
        try:
            self._document.edit_network("Change operating days", with_operating_days(self._document.network, ticked))
        except ValueError as refusal:
            self._document.refused.emit(str(refusal))
        self._refresh()

    @Slot()
    def _remove(self) -> None:
        self._document.edit_with("Remove the history", without_history)
        self._document.reported.emit("The history was removed from every scenario. Undo brings it back.")
