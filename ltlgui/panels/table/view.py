"""The grid itself: selection, copy, paste and clear."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QItemSelectionRange, Qt, Signal, Slot
from PySide6.QtGui import QColor, QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView, QWidget

from ltlgui import theme
from ltlgui.analysis.table import Column
from ltlgui.importing.numbers import Mark
from ltlgui.importing.pasting import with_decimal_point
from ltlgui.panels.table.clipboard import block_text, guarded, pasted_mark, put_on_clipboard, read_block
from ltlgui.panels.table.model import CellDelegate, ColumnsModel
from ltlgui.panels.table.widths import ColumnWidths


class TableView(QTableView):
    """A grid of columns. It numbers rows in the order of the data, whatever the sorting and the filter."""

    rows_chosen = Signal(object)
    """Carries the array of rows that the user has selected."""
    rearranged = Signal()
    """Other rows are on screen, or in another order; the selection is gone."""
    refused = Signal(str)
    menu_requested = Signal(QMenu)

    def __init__(self, parent: QWidget | None = None, narrow: bool = False) -> None:
        super().__init__(parent)
        self.placeholder = ""
        """The text that shows while the table has no rows."""
        self.paste_whole: Callable[[str], bool] = lambda text: False
        """Takes a block that has headings, and says whether it was one."""
        self.ask_mark: Callable[[str], Mark | None] | None = None
        """Asks about a pasted number such as 1,234. Without it, such a block is refused."""
        self.table = ColumnsModel(self)
        self._quiet = False
        self._chosen: set[int] = set()
        """The rows that were last selected. Unlike Qt's selection, this outlasts a sort."""
        self._sorted_since_choice = False
        self.setModel(self.table)
        self.setItemDelegate(CellDelegate(self.table, self))
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        across, down = self.horizontalHeader(), self.verticalHeader()
        for header in (across, down):
            # A header asks the model about every selected cell as it paints, so it is shown an empty selection.
            header.setSelectionModel(QItemSelectionModel(self.table, header))
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        down.setMinimumSectionSize(0)
        down.setDefaultSectionSize(self.fontMetrics().height() + 8)
        down.hide()
        across.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        across.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        across.sortIndicatorChanged.connect(self._show_top)
        self._widths = ColumnWidths(self, self.table)
        self._widths.squeezes = narrow
        self.table.modelReset.connect(self.rearranged)
        self.selectionModel().selectionChanged.connect(self._announce_choice)

    def set_columns(self, columns: Sequence[Column], row_titles: Sequence[str] = ()) -> None:
        """Shows the columns. With `row_titles` the table is a matrix, and the filter looks at those."""
        retitled = [each.heading for each in columns] != [each.heading for each in self.table.columns]
        was_empty, scrolled = not self.table.total_rows, self.verticalScrollBar().value()
        self.table.set_columns(columns, row_titles)
        self.verticalHeader().setVisible(bool(row_titles))
        self.verticalScrollBar().setValue(scrolled)
        if retitled or was_empty:
            self.fit_columns()
            self.updateGeometries()
        else:
            self._widths.grow()

    def fit_columns(self) -> None:
        self._widths.fit()

    def selected_rows(self) -> NDArray[np.intp]:
        return self.table.rows[self._selected_block()[0]]

    def selected_columns(self) -> NDArray[np.intp]:
        return self._selected_block()[1]

    def select_rows(self, rows: ArrayLike, column: int | None = None) -> None:
        """Follows a choice made elsewhere, without announcing it. After a sort, only a new choice is scrolled to."""
        scrolled = self.verticalScrollBar().value()
        places = np.flatnonzero(np.isin(self.table.rows, rows)).tolist()
        left, right = (0, self.table.columnCount() - 1) if column is None else (column, column)
        selection = QItemSelection()
        for place in places:
            selection.select(self.table.index(place, left), self.table.index(place, right))
        self._quiet = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if places:
            first = self.table.index(places[0], max(self.columnAt(0), 0) if column is None else column)
            self.selectionModel().setCurrentIndex(first, QItemSelectionModel.SelectionFlag.NoUpdate)
            self.scrollTo(first)
        self._quiet = False
        if (chosen := set(self.table.rows[places].tolist())) != self._chosen:
            self._chosen, self._sorted_since_choice = chosen, False
        elif self._sorted_since_choice:
            self.verticalScrollBar().setValue(scrolled)

    def copy(self, headings: bool = False) -> None:
        places, numbers = self._selected_block()
        columns, titles = [self.table.columns[k] for k in numbers], self.table.row_titles if headings else ()
        rows = self.table.rows[places].tolist()
        texts = [[column.exact_text(row) for row in rows] for column in columns]
        texts = [each if c.labels is None else list(map(guarded, each)) for c, each in zip(columns, texts, strict=True)]
        if headings:
            # An input is known by its plain title when it is pasted back.
            names = [column.title if column.editable else column.heading for column in columns]
            texts = [[guarded(name), *each] for name, each in zip(names, texts, strict=True)]
        if titles:
            texts.insert(0, ["", *(guarded(titles[row]) for row in rows)])
        if rows:
            put_on_clipboard(block_text(zip(*texts, strict=True)))

    def paste(self) -> None:
        """Pastes a block from the top left selected cell, or a single value into every selected cell."""
        text = QGuiApplication.clipboard().text()
        try:
            if not self.paste_whole(text):
                self._paste_cells(self._cells_under(read_block(text)))
        except ValueError as error:
            self.refused.emit(str(error))

    def _cells_under(self, block: list[list[str]]) -> list[tuple[int, int, str]]:
        places, numbers = self._selected_block()
        if not block or not len(places):
            return []
        top, left, width = int(places[0]), int(numbers[0]), max(map(len, block))
        if (len(block), width) == (1, 1):
            return self._filled(block[0][0])
        if top + len(block) > self.table.rowCount() or left + width > self.table.columnCount():
            room = f"{self.table.rowCount() - top:,} × {self.table.columnCount() - left:,}"
            raise ValueError(
                f"The clipboard holds {len(block):,} × {width:,} cells, but from here there is room for {room}. "
                "To bring in a whole table, copy its headings too."
            )
        return [(top + r, left + c, text) for r, row in enumerate(block) for c, text in enumerate(row)]

    def _paste_cells(self, cells: list[tuple[int, int, str]]) -> None:
        numeric = [column.editable and column.labels is None for column in self.table.columns]
        numbers = list({text: None for _, column, text in cells if numeric[column]})
        if mark := pasted_mark(numbers, self.ask_mark):
            plain = {text: with_decimal_point(text, mark) for text in numbers}
            self._request([(row, column, plain[text] if numeric[column] else text) for row, column, text in cells])

    def clear_cells(self) -> None:
        self._request(self._filled(""))

    def _filled(self, text: str) -> list[tuple[int, int, str]]:
        return [
            (row, column, text)
            for span in self._spans()
            for column in range(span.left(), span.right() + 1)
            for row in range(span.top(), span.bottom() + 1)
        ]

    def _request(self, cells: list[tuple[int, int, str]]) -> None:
        editable = [cell for cell in cells if self.table.columns[cell[1]].editable]
        if cells and not editable:
            self.refused.emit("These cells cannot be edited.")
        self.table.request(editable)

    def _spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(place) for place in range(selection.count())]

    def _selected_block(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The rows and the columns on screen that have a selected cell."""
        rows, columns = np.zeros(self.table.rowCount(), bool), np.zeros(self.table.columnCount(), bool)
        for span in self._spans():
            rows[span.top() : span.bottom() + 1] = columns[span.left() : span.right() + 1] = True
        return np.flatnonzero(rows), np.flatnonzero(columns)

    @Slot()
    def _announce_choice(self) -> None:
        if not self._quiet:
            rows = self.selected_rows()
            self._chosen, self._sorted_since_choice = set(rows.tolist()), False
            self.rows_chosen.emit(rows)

    @Slot()
    def _show_top(self) -> None:
        self._sorted_since_choice = True
        self.scrollToTop()

    def _key_action(self, event: QKeyEvent) -> object:
        keys = QKeySequence.StandardKey
        actions = (keys.Copy, self.copy), (keys.Paste, self.paste), (keys.Delete, self.clear_cells)
        # On a Mac, the key that is labelled "delete" is Backspace.
        if event.key() == Qt.Key.Key_Backspace:
            return self.clear_cells
        return next((action for key, action in actions if event.matches(key)), None)

    def event(self, event: QEvent) -> bool:
        # The window has shortcuts on the same keys, for when no table has the focus.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._key_action(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if callable(action := self._key_action(event)):
            action()
        elif event.key() == Qt.Key.Key_Escape and self.selectionModel().hasSelection():
            self.clearSelection()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy", self.copy)
        menu.addAction("Copy with Headings", lambda: self.copy(headings=True))
        if any(column.editable for column in self.table.columns):
            menu.addAction("Paste", self.paste)
            menu.addAction("Clear", self.clear_cells)
        menu.addAction("Select All", self.selectAll)
        menu.addSeparator()
        self.menu_requested.emit(menu)
        menu.popup(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self.table.rows):
            text = "No row matches the filter." if self.table.total_rows else self.placeholder
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.current().muted))
                area = self.viewport().rect().adjusted(12, 0, -12, 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)
