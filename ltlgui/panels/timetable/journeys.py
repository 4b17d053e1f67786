"""Every demand's times, and the steps of the selected one."""

import numpy as np
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QSplitter

from ltlgui.analysis.table import Column, select_columns
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_details import journey_steps
from ltlgui.analysis.timetable_tables import journeys_table
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import across, down
from ltlgui.panels.table.view import TableView
from ltlgui.panels.timetable.base_view import TimetableView, filter_box
from solver.model.problem import NONE

_KEYS = "origin", "destination", "spare", "waits", "leaves", "arrives"


class JourneysView(TimetableView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table, self.steps = TableView(), TableView()
        self.filter = filter_box(self.table)
        self.steps.setSortingEnabled(False)
        self.steps.horizontalHeader().hide()
        self.steps.hide()
        self._parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._parts.addWidget(self.table)
        self._parts.addWidget(self.steps)
        self.tools.setLayout(across(1, self.filter, margins=(0, 0, 0, 0)))
        self.setLayout(down(self._parts, margins=(0, 0, 0, 0)))
        self.table.rows_chosen.connect(self._select_demand)

    def list_late_first(self) -> None:
        self._refresher.flush()
        self.filter.clear()
        self.table.sortByColumn(_KEYS.index("spare"), Qt.SortOrder.AscendingOrder)
        self.table.selectRow(0)

    def _refresh(self, timed: TimedPlan) -> None:
        self.table.set_columns([*select_columns(journeys_table(timed), *_KEYS).values()])

    def _follow_selection(self, timed: TimedPlan) -> None:
        pair = self._document.selection.demand
        demand = int(timed.problem.demand_index[tuple(timed.network.places(pair))]) if pair else NONE
        if demand not in self.table.selected_rows():
            self.table.select_rows([demand])
        appears = self.steps.isHidden() and demand != NONE
        self.steps.setVisible(demand != NONE)
        if demand != NONE:
            times, events = zip(*journey_steps(timed, demand), strict=True)
            self.steps.set_columns(
                [Column.of_texts("When", times, widest=100), Column.of_texts("What", events, widest=600)]
            )
            self.steps.fit_columns()
        if appears:
            self._parts.setSizes([7 * self.height() // 10, 3 * self.height() // 10])
            self.table.scrollTo(self.table.currentIndex())

    @Slot(object)
    def _select_demand(self, rows: np.ndarray) -> None:
        if len(rows) and (timed := self._current()):
            ids, demands = timed.network.ids, timed.problem.demands
            self._document.select(Selection(demand=(ids[demands.origin[rows[0]]], ids[demands.destination[rows[0]]])))
