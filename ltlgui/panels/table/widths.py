"""The widths of a table's columns. Qt's own fitting asks the model about a thousand rows of each."""

import heapq

import numpy as np
from PySide6.QtCore import QEvent, QObject, Slot
from PySide6.QtWidgets import QTableView

from ltlgui.analysis.table import Column
from ltlgui.panels.table.model import ColumnsModel

MOST_SPARE = 90
NARROWEST = 40
LONGEST_MEASURED = 6
CELL_PADDING = 16
HEADING_PADDING = 16


class ColumnWidths(QObject):
    """Fits the columns to their contents and shares out the rest, until the user sets a width."""

    def __init__(self, view: QTableView, table: ColumnsModel) -> None:
        super().__init__(view)
        self._view, self._table = view, table
        self._wanted: list[int] = []
        self._spreading = False
        self.squeezes = False
        """Whether the longest names give way, so that the table never scrolls sideways."""
        view.viewport().installEventFilter(self)
        view.horizontalHeader().sectionResized.connect(self._leave_alone)

    def fit(self) -> None:
        self._wanted = [self._width_of(column) for column in self._table.columns]
        self._spread()

    def grow(self) -> None:
        """Makes room for longer texts. Nothing shrinks, so that the columns hold still during a solve."""
        if len(self._wanted) == len(self._table.columns):
            self._wanted = [*map(max, self._wanted, map(self._width_of, self._table.columns))]
            self._spread()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._spread()
        return False

    def _width_of(self, column: Column) -> int:
        if column.labels is not None:
            used = np.flatnonzero(np.bincount(column.values + 1)[1:]).tolist()
            labels = column.labels if column.choices else map(column.labels.__getitem__, used)
            texts = heapq.nlargest(LONGEST_MEASURED, labels, key=_rough_width)
        else:
            values = np.where(np.isfinite(column.effective), column.effective, 0)
            texts = [column.text(int(row)) for row in (values.argmax(), values.argmin())] if len(values) else []
        measure = self._view.fontMetrics().horizontalAdvance
        heading = max(map(measure, (column.title, column.unit))) + HEADING_PADDING
        return max([heading, *(measure(text) + CELL_PADDING for text in texts)])

    def _capped(self) -> list[int]:
        return [min(width, column.widest) for width, column in zip(self._wanted, self._table.columns, strict=False)]

    def _squeezed(self) -> list[int]:
        widths = self._capped()
        names = [k for k in range(len(widths)) if self._table.columns[k].labels is not None]
        room = self._view.viewport().width() - sum(widths) + sum(widths[k] for k in names)
        for done, place in enumerate(sorted(names, key=widths.__getitem__)):
            widths[place] = min(widths[place], max(room // (len(names) - done), NARROWEST))
            room -= widths[place]
        return widths

    def _spread(self) -> None:
        """Shares out the spare room, first to the columns whose texts are cut short."""
        widths = self._squeezed() if self.squeezes else self._capped()
        spare = max(self._view.viewport().width() - sum(widths), 0)
        cut = sorted((k for k in range(len(widths)) if widths[k] < self._wanted[k]), key=self._wanted.__getitem__)
        for done, place in enumerate(cut):
            more = min(self._wanted[place] - widths[place], spare // (len(cut) - done))
            widths[place], spare = widths[place] + more, spare - more
        self._spreading = True
        for place, width in enumerate(widths):
            self._view.setColumnWidth(place, width + min(spare // len(widths), MOST_SPARE))
        self._spreading = False

    @Slot()
    def _leave_alone(self) -> None:
        if not self._spreading and self._view.horizontalHeader().underMouse():
            self._wanted = []


def _rough_width(text: str) -> int:
    """A measure of a text's width. East Asian letters are wide, and also take more bytes."""
    return len(text) + len(text.encode(errors="replace"))
