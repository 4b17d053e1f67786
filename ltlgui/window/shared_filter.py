"""Makes one filter of the map's and the tables'.

The map's filter holds for every table of the plan. What is typed into a table holds for the map and for those tables,
whichever is on screen, until something is typed into another.
"""

from collections.abc import Mapping
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QTimer, Slot

from ltlgui.analysis.service_filter import TableFilter
from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.panels.data_tables.document_table import DocumentTable


class SharedFilter(QObject):
    def __init__(self, state: MapState, small: MapState, tables: Mapping[str, DocumentTable], parent: QObject) -> None:
        """Links the large map and the small one with the tables, which are given by their titles."""
        super().__init__(parent)
        self._state, self._small, self._tables = state, small, tables
        self._typed_in: str | None = None
        self._typed: TableFilter | None = None
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._share)
        for title, table in tables.items():
            table.filter.textChanged.connect(partial(self._follow_typing, title))
            table.rows_changed.connect(self._soon.start)
            table.unfilter.clicked.connect(state.clear_filters)
        state.document.plan_changed.connect(self._soon.start)
        state.filter_changed.connect(self._share)
        state.filter_changed.connect(lambda: small.set_filter(state.display.services))
        state.filters_cleared.connect(self._clear_tables)

    def _follow_typing(self, title: str, text: str) -> None:
        if text.strip():
            self._typed_in = title
            self._clear_tables(but=title)
            self._filter_tables()

    @Slot()
    def _share(self) -> None:
        self._filter_tables()
        typed = self._tables[self._typed_in].table_filter(self._typed_in) if self._typed_in else None
        if not _are_alike(typed, self._typed):
            self._typed = typed
            for state in (self._state, self._small):
                state.set_table_filter(typed)
            self._filter_tables()

    def _filter_tables(self) -> None:
        for title, table in self._tables.items():
            table.follow_filters(self._state.display.services, None if title == self._typed_in else self._typed)

    def _clear_tables(self, but: str = "") -> None:
        for title, table in self._tables.items():
            if title != but:
                table.filter.clear()


def _are_alike(first: TableFilter | None, second: TableFilter | None) -> bool:
    if first is None or second is None:
        return first is second
    return (first.condition, first.ids) == (second.condition, second.ids) and np.array_equal(first.lanes, second.lanes)
