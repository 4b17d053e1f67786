"""The base class of the document's tables."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.analysis.service_filter import ServiceFilter, TableFilter
from ltlgui.analysis.table import ResultTable
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.importing.pasting import headed_table, numbers_in, with_pasted_table
from ltlgui.importing.table import Kind
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.table.clipboard import pasted_mark
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.table.panel import TablePanel
from ltlgui.panels.text import plain_label
from solver import ProblemError
from solver.model.arrays import Bools

NO_PLAN = "There is no plan yet. Press Solve."


class DocumentTable(TablePanel):
    """A table of the document. A subclass builds its columns, and maps its rows to the selection."""

    shows_plan = True
    takes: Kind | None = None
    """The kind of table that may be pasted into it with its headings."""

    def __init__(self, document: Document, placeholder: str = NO_PLAN, parent: QWidget | None = None) -> None:
        super().__init__(placeholder, parent)
        self.document = document
        self.network = document.network
        """The network that the rows were made from, which may lag behind the document's."""
        self.table: ResultTable = {}
        self._choosing = False
        self.warning = plain_label(role="warning")
        self.warning.setStyleSheet("padding: 2px 6px")
        self.tools.insertWidget(2, self.warning)
        self._service_filter = ServiceFilter()
        self._typed_elsewhere: TableFilter | None = None
        self.unfilter = QPushButton("Clear Filter", self)
        self.unfilter.hide()
        self.tools.insertWidget(2, self.unfilter)
        self.other_filters = plain_label(role="muted")
        self.other_filters.setMinimumWidth(1)
        self.tools.insertWidget(2, self.other_filters)
        changes = document.plan_changed if self.shows_plan else document.network_changed
        self.refresher = LazyRefresh(self, self._refresh, changes)
        self._follower = LazyRefresh(self, self._follow_selection)
        document.selection_changed.connect(self._selection_changed)
        document.opened.connect(self._start_afresh)
        self.view.rearranged.connect(self._follower.request)
        self.view.rows_chosen.connect(self._choose)
        self.view.table.edited.connect(self._edit)
        self.view.refused.connect(document.refused)
        self.view.paste_whole = self._paste_whole

    @property
    def fields(self) -> list[str]:
        return [*self.table]

    @property
    def field(self) -> str:
        """What its cells hold, if it is a matrix."""
        return ""

    def columns(self) -> ResultTable:
        """Builds the columns. With none, the placeholder shows."""
        raise NotImplementedError

    def row_titles(self) -> Sequence[str]:
        return ()

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        raise NotImplementedError

    def show_selection(self, selection: Selection) -> None:
        raise NotImplementedError

    def store(self, edits: Sequence[CellEdit]) -> None:
        """Stores the edits, or raises a `ProblemError` to refuse them."""
        raise NotImplementedError

    def lanes_of(self, rows: NDArray[np.intp]) -> Bools:
        """Marks the lanes, as [from, to], that the map should keep for these rows."""
        raise NotImplementedError

    def rows_on(self, lanes: Bools) -> Bools | None:
        """The rows that belong to the marked services. None if the table is not about services."""
        return None

    def table_filter(self, title: str) -> TableFilter | None:
        self.refresher.flush()
        if not (self.filter.text().strip() and self.table):
            return None
        condition = f"“{self.filter.text().strip()}” in {title}"
        return TableFilter(condition, self.network.ids, self.lanes_of(self.view.table.rows), self.takes == "lanes")

    def follow_filters(self, services: ServiceFilter, typed_elsewhere: TableFilter | None) -> None:
        """Applies the map's filter, and what was typed into another table."""
        if self.shows_plan and (services, typed_elsewhere) != (self._service_filter, self._typed_elsewhere):
            self._service_filter, self._typed_elsewhere = services, typed_elsewhere
            self.refresher.request()

    def beside_tree(self, **selected: Any) -> Selection:
        """A selection that leaves the destination's tree on screen."""
        return replace(Selection(destination=self.document.selection.destination), **selected)

    def _paste_whole(self, text: str) -> bool:
        table = self.takes and headed_table(text, self.takes, self.document.network, self.field)
        if table and (mark := pasted_mark(numbers_in(table), self.view.ask_mark)):
            changed, warnings = with_pasted_table(self.document.network, replace(table, decimal=mark))
            self.document.edit_network(f"Paste {self.takes}", changed)
            if warnings:
                self.document.refused.emit("\n".join(warnings))
        return bool(table)

    def _refresh(self) -> None:
        self.network = self.document.network
        self.table = self.columns()
        self.view.table.allowed = self._rows_left_by_other_filters()
        self.other_filters.setText(f"· filtered by {', '.join(self._service_filter.conditions(self._typed_elsewhere))}")
        for widget in (self.other_filters, self.unfilter):
            widget.setVisible(self.view.table.allowed is not None)
        self.set_columns([*self.table.values()], self.row_titles())
        self.warning.setText(self._warning_text())
        self.warning.setVisible(bool(self.warning.text()))

    def _rows_left_by_other_filters(self) -> Bools | None:
        shown, typed = self.document.shown, self._typed_elsewhere
        if not self.table or shown is None:
            return None
        marks = [typed.lanes] if typed and typed.ids == self.network.ids else []
        marks += [self._service_filter.mask(shown)] if self._service_filter.is_set else []
        return self.rows_on(np.all(marks, axis=0)) if marks else None

    def _warning_text(self) -> str:
        shown = self.document.shown if self.shows_plan else None
        if shown and shown.out_of_date:
            return "Plan out of date"
        return "Plan breaks rules" if shown and not shown.evaluation.valid else ""

    def _follow_selection(self) -> None:
        self.refresher.flush()
        if self.document.selection != self.selection_of(self.view.selected_rows()):
            self.show_selection(self.document.selection)

    @Slot()
    def _selection_changed(self) -> None:
        if not self._choosing:
            self._follower.request()

    @Slot()
    def _start_afresh(self) -> None:
        self.view.set_columns(())
        self.filter.clear()
        self.refresher.request()

    @Slot(object)
    def _choose(self, rows: NDArray[np.intp]) -> None:
        self._choosing = True
        try:
            self.document.select(self.selection_of(rows).within(self.document.network))
        finally:
            self._choosing = False

    @Slot(object)
    def _edit(self, edits: Sequence[CellEdit]) -> None:
        if self.network.ids != self.document.network.ids:
            return
        try:
            self.store(edits)
        except ProblemError as error:
            self.document.refused.emit(str(error))
