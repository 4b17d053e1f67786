"""The widths of a table's columns. Qt's own fitting asks the model about a thousand rows of each."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, Slot
from PySide6.QtWidgets import QTableView

from ltlgui.analysis.table import Column
from ltlgui.panels.table.model import ColumnsModel

MOST_SPARE = 90
CELLS_MEASURED = 400


class ColumnWidths(QObject):
    """Columns fit their contents and share the room that is left, until the user sets a width."""

    def __init__(self, view: QTableView, table: ColumnsModel) -> None:
        super().__init__(view)
        self._view, self._table = view, table
        self._fitted: list[int] = []
        self._spreading = False
        view.viewport().installEventFilter(self)
        view.horizontalHeader().sectionResized.connect(self._leave_alone)

    def fit(self) -> None:
        samples = CELLS_MEASURED // max(len(self._table.columns), 1) + 1
        rows = self._table.rows[:: len(self._table.rows) // samples + 1].tolist()
        self._fitted = [self._width_of(column, rows) for column in self._table.columns]
        self._spread()

    def total(self) -> int:
        return sum(self._fitted)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._spread()
        return False

    def _width_of(self, column: Column, rows: list[int]) -> int:
        texts = [column.text(row) for row in rows]
        if column.labels is not None:
            texts.append(max(column.labels, key=len, default=""))
        elif len(column.values):
            texts.append(column.text(int(np.nan_to_num(column.effective, posinf=0).argmax())))
        measure = self._view.fontMetrics().horizontalAdvance
        return min(max([measure(column.heading) + 28, *(measure(text) + 18 for text in texts)]), column.widest)

    def _spread(self) -> None:
        spare = (self._view.viewport().width() - sum(self._fitted)) // max(len(self._fitted), 1)
        self._spreading = True
        for place, width in enumerate(self._fitted):
            self._view.setColumnWidth(place, width + min(max(spare, 0), MOST_SPARE))
        self._spreading = False

    @Slot()
    def _leave_alone(self) -> None:
        if not self._spreading and self._view.horizontalHeader().underMouse():
            self._fitted = []
