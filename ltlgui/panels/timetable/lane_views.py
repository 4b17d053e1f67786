"""The tables whose rows are on lanes: the departures, and the lanes on which the clock adds cost."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QComboBox, QPushButton

from ltlgui.analysis.table import Column, ResultTable, select_columns
from ltlgui.analysis.timed_plan import OUT_OF_DATE, TimedPlan
from ltlgui.analysis.timetable_details import added_cost_sentence
from ltlgui.analysis.timetable_tables import FIXED_LABELS, added_cost_table, departures_table, in_night_order
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import across, down
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.panels.timetable.base_view import TimetableView, filter_box
from ltlgui.panels.whatif.terminal_box import by_name
from ltlgui.planning.timing import read_departure_time, with_fixed, with_moved
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Schedule
from solver.timetable.itineraries import DepartureTime

_NO_MARGINS = 0, 0, 0, 0
_DEPARTURE_KEYS = "from", "to", "leaves", "arrives", "vehicles", "load_per_day", "utilisation", "cost_per_day", "fixed"


class LaneTableView(TimetableView):
    """A table whose rows are selected together with their lanes on the map."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = TableView()
        self._columns: ResultTable = {}
        self.table.rows_chosen.connect(self._select_lane)
        self.table.refused.connect(document.refused)

    def _show_columns(self, columns: ResultTable) -> None:
        self._columns = columns
        self.table.set_columns([*columns.values()])

    def _rows_of(self, timed: TimedPlan, lane: tuple[str, str] | None) -> np.ndarray:
        source, target = timed.network.places(lane) if lane else (-1, -1)
        return np.flatnonzero((self._columns["from"].values == source) & (self._columns["to"].values == target))

    def _follow_selection(self, timed: TimedPlan) -> None:
        rows = self._rows_of(timed, self._document.selection.lane)
        if not np.isin(self.table.selected_rows()[:1], rows).any():
            self.table.select_rows(rows)

    @Slot(object)
    def _select_lane(self, rows: np.ndarray) -> None:
        if len(rows) and (timed := self._current()):
            source, target = (timed.network.ids[self._columns[key].values[rows[0]]] for key in ("from", "to"))
            self._document.select(Selection(lane=(source, target)))


class AddedCostView(LaneTableView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.sentence = plain_label(wrap=True)
        self.table.placeholder = "No lane runs more than in the plan."
        self.setLayout(down(self.sentence, (self.table, 1), margins=_NO_MARGINS, spacing=4))

    def _refresh(self, timed: TimedPlan) -> None:
        self.sentence.setText(added_cost_sentence(timed))
        self._show_columns(added_cost_table(timed))


class DeparturesView(LaneTableView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.filter = filter_box(self.table)
        self.source = QComboBox(minimumContentsLength=17, maxVisibleItems=20)
        self.source.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.source.setToolTip(tooltip("Lists only what leaves one terminal. It follows the selection."))
        self.source.activated.connect(self._select_source)
        self.retime, self.fix = QPushButton("Change time"), QPushButton("Fix time")
        self.retime.setToolTip(tooltip("Type another local time for the selected departure. That also fixes it."))
        self.fix.setToolTip(tooltip("The next search keeps the times of fixed departures, and fits the rest to them."))
        self.tools.setLayout(across(1, self.source, self.filter, self.retime, self.fix, margins=_NO_MARGINS, spacing=4))
        self.setLayout(down(self.table, margins=_NO_MARGINS))
        self._departures = np.arange(0)
        """The departure in each row."""
        self._edited: DepartureTime | None = None
        self.retime.clicked.connect(self._open_editor)
        self.fix.clicked.connect(self._toggle_fixed)
        self.table.table.edited.connect(self._apply)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.table.rearranged.connect(self._enable)

    def _refresh(self, timed: TimedPlan) -> None:
        self._departures = order = in_night_order(timed)
        columns = select_columns(departures_table(timed), *_DEPARTURE_KEYS)
        source = self.source.currentData()
        self.source.clear()
        self.source.addItem("From all terminals")
        for label, id in by_name(timed.network):
            self.source.addItem(f"From {label}", id)
        self._columns = {key: _reordered(column, order) for key, column in columns.items()}
        self._list_from(timed, source)
        # A new time may give the departure another row.
        if self._edited and (number := timed.evaluation.departures.numbers().get(self._edited)) is not None:
            self.table.select_rows(np.flatnonzero(order == number), _DEPARTURE_KEYS.index("leaves"))
        self._edited = None
        self._enable()

    def _follow_selection(self, timed: TimedPlan) -> None:
        """Keeps to a selected terminal's departures, also while one of them is selected."""
        selection, listed = self._document.selection, self.source.currentData()
        source = min(selection.terminals) if len(selection.terminals) == 1 else None
        if source != listed and not (selection.lane and selection.lane[0] == listed):
            self._list_from(timed, source)
        super()._follow_selection(timed)

    def _list_from(self, timed: TimedPlan, source: str | None) -> None:
        place = timed.network.index.get(source or "")
        self.source.setCurrentIndex(0 if place is None else self.source.findData(source))
        self.table.table.allowed = None if place is None else self._columns["from"].values == place
        self._show_columns(self._columns)

    @Slot()
    def _select_source(self) -> None:
        if timed := self._current():
            self._list_from(timed, source := self.source.currentData())
            self._document.select(Selection(frozenset({source} - {None})))

    @Slot()
    def _enable(self) -> None:
        rows, timed = self.table.selected_rows(), self._current()
        self.retime.setEnabled(len(rows) > 0)
        self.fix.setEnabled(len(rows) > 0)
        self.fix.setText("Release" if timed and len(rows) and timed.fixed[self._departures[rows]].all() else "Fix time")

    @Slot()
    def _open_editor(self) -> None:
        cell = self.table.table.index(self.table.currentIndex().row(), _DEPARTURE_KEYS.index("leaves"))
        self.table.setCurrentIndex(cell)
        self.table.edit(cell)

    @Slot()
    def _toggle_fixed(self) -> None:
        with self._document.telling_refusal():
            timed, numbers = self._editable(), self._departures[self.table.selected_rows()]
            self._fix(timed, dict.fromkeys(numbers.tolist(), not timed.fixed[numbers].all()))

    @Slot(object)
    def _apply(self, edits: list[CellEdit]) -> None:
        with self._document.telling_refusal():
            timed, leaves = self._editable(), _DEPARTURE_KEYS.index("leaves")
            edits = [each._replace(row=int(self._departures[each.row])) for each in edits]
            if times := {each.row: read_departure_time(each.text) for each in edits if each.column == leaves}:
                row = next(iter(times))
                self._edited = timed.evaluation.departures.name(row)._replace(time=times[row])
                self._store("Move departure", with_moved(timed, times))
            else:
                self._fix(timed, {each.row: _is_yes(each.text) for each in edits})

    def _editable(self) -> TimedPlan:
        timed = self._current()
        if timed is None or timed.out_of_date or timed.schedule is not self._document.scenario.schedule:
            raise InputError(f"{OUT_OF_DATE} Update it first.")
        return timed

    def _fix(self, timed: TimedPlan, wanted: Mapping[int, bool]) -> None:
        self._store("Fix departure" if any(wanted.values()) else "Release departure", with_fixed(timed, wanted))

    def _store(self, text: str, schedule: Schedule) -> None:
        self._document.edit_scenario(text, replace(self._document.scenario, schedule=schedule))


def _reordered(column: Column, rows: np.ndarray) -> Column:
    return replace(column, values=column.values[rows], alarm=None if column.alarm is None else column.alarm[rows])


def _is_yes(text: str) -> bool:
    no, yes = (label.casefold() for label in FIXED_LABELS)
    if text.casefold() not in ("", no, yes):
        raise InputError(f"Fixed must be {' or '.join(FIXED_LABELS)}.")
    return text.casefold() == yes
