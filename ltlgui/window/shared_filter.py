"""Makes one filter of the map's and the tables'.

The map's filter holds for every table of the plan. A table's filter holds for the map while that table is on screen.
"""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, QTimer, Slot

from ltlgui.analysis.service_filter import ServiceFilter
from ltlgui.canvas.reacting.state import MapState
from ltlgui.panels.sheets.sheet import DocumentTable


class SharedFilter(QObject):
    def __init__(self, state: MapState, sheets: Mapping[str, DocumentTable], parent: QObject) -> None:
        """`sheets` are by their titles."""
        super().__init__(parent)
        self._state, self._sheets = state, sheets
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._filter_map)
        for sheet in sheets.values():
            sheet.installEventFilter(self)
            sheet.rows_changed.connect(self._soon.start)
            sheet.unfilter.clicked.connect(self._clear_map)
        state.filter_changed.connect(self._filter_tables)
        state.filters_cleared.connect(self._clear_tables)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide):
            self._soon.start()
        return False

    @Slot()
    def _filter_map(self) -> None:
        filters = (sheet.table_filter(title) for title, sheet in self._sheets.items() if sheet.isVisible())
        self._state.set_table_filter(next(filters, None))

    @Slot()
    def _filter_tables(self) -> None:
        for sheet in self._sheets.values():
            sheet.set_service_filter(self._state.display.services)

    @Slot()
    def _clear_map(self) -> None:
        self._state.set_filter(ServiceFilter())

    @Slot()
    def _clear_tables(self) -> None:
        for sheet in self._sheets.values():
            sheet.filter.clear()
