"""Qt's model of a list of columns, and its cell editors. Sorting and filtering work on whole arrays."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    QTimer,
    Signal,
    Slot,
)
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ltlgui import theme
from ltlgui.analysis.table import Column
from ltlgui.importing.text import plain
from ltlgui.panels.table.filtering import matching_rows
from ltlgui.panels.text import tooltip
from solver.model.arrays import Bools

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_DISPLAY, _EDIT, _TIP = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole, Qt.ItemDataRole.ToolTipRole
_ALIGNMENT, _INK = Qt.ItemDataRole.TextAlignmentRole, Qt.ItemDataRole.ForegroundRole
_PAPER, _FIRST_ORDER = Qt.ItemDataRole.BackgroundRole, Qt.ItemDataRole.InitialSortOrderRole
_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


class CellEdit(NamedTuple):
    """A new text for a cell. `row` counts in the order of the data, whatever the sorting and the filter."""

    row: int
    column: int
    text: str


class ColumnsModel(QAbstractTableModel):
    edited = Signal(object)
    """Carries a list of `CellEdit`. The model changes nothing itself: its owner sets new columns."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.row_titles: Sequence[str] = ()
        self.rows: NDArray[np.intp] = np.arange(0)
        """The row of the data behind each row on screen."""
        self.allowed: Bools | None = None
        """The rows that a filter from outside the table leaves. Set it before the columns."""
        self._query, self._has_units = "", False
        self._sorting = (-1, False)

    @property
    def total_rows(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    def set_columns(self, columns: Sequence[Column], row_titles: Sequence[str] = ()) -> None:
        rows, self._has_units = self._arranged(columns, row_titles), any(each.unit for each in columns)
        if len(columns) == len(self.columns) and np.array_equal(rows, self.rows):
            self.columns, self.row_titles = columns, row_titles
            if len(rows):
                self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(columns) - 1))
                self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
                self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(row_titles) - 1)
        else:
            self.beginResetModel()
            self.columns, self.row_titles, self.rows = columns, row_titles, rows
            self.endResetModel()

    def set_filter(self, query: str) -> None:
        self._query = query
        self.set_columns(self.columns, self.row_titles)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order == Qt.SortOrder.DescendingOrder
        self.set_columns(self.columns, self.row_titles)

    def _arranged(self, columns: Sequence[Column], row_titles: Sequence[str]) -> NDArray[np.intp]:
        if not columns:
            return np.arange(0)
        column, descending = self._sorting
        rows = columns[column].order(descending) if 0 <= column < len(columns) else np.arange(len(columns[0].values))
        rows = rows if self.allowed is None else rows[self.allowed[rows]]
        if not self._query.strip():
            return rows
        if row_titles:
            return rows[[plain(self._query.strip()) in plain(row_titles[row]) for row in rows]]
        return rows[matching_rows(columns, self._query)[rows]]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.columns[index.column()].editable else _FIXED

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGNMENT, _INK, _PAPER, _EDIT, _TIP) or not index.isValid():
            return None
        column, row = self.columns[index.column()], self.rows[index.row()]
        if role == _DISPLAY:
            return column.text(row)
        if role == _ALIGNMENT:
            return _RIGHT if column.labels is None or column.to_the_right else _LEFT
        if role == _EDIT:
            return column.exact_text(row)
        if role == _TIP:
            return tooltip("The default. Type to override it." if column.is_default(row) else column.text(row))
        if column.breaks_rule(row):
            return QColor(theme.current().danger if role == _INK else theme.current().danger_surface)
        return QColor(theme.current().muted) if role == _INK and column.is_default(row) else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            titled = role == _DISPLAY and self.row_titles and section < len(self.rows)
            return self.row_titles[self.rows[section]] if titled else None
        if role not in (_DISPLAY, _ALIGNMENT, _TIP, _FIRST_ORDER) or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _ALIGNMENT:
            return _RIGHT if column.labels is None or column.to_the_right else _LEFT
        if role == _FIRST_ORDER:
            # Of amounts the largest matter most, but of shares the lowest.
            amounts = column.labels is None and column.style not in ("share", "time")
            return (Qt.SortOrder.DescendingOrder if amounts else Qt.SortOrder.AscendingOrder).value
        if role == _TIP:
            return tooltip(column.tip or column.heading)
        # Units take a second line, since width is scarcer than height.
        return f"{column.title}\n{column.unit}" if self._has_units else column.title

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        self.request([(index.row(), index.column(), str(value))])
        return True

    def request(self, cells: Sequence[tuple[int, int, str]]) -> None:
        """Asks for new texts at (row, column) on screen. A text that is there already is passed over."""
        edits = [CellEdit(int(self.rows[row]), column, text.strip()) for row, column, text in cells]
        edits = [edit for edit in edits if edit.text != self.columns[edit.column].exact_text(edit.row)]
        if edits:
            self.edited.emit(edits)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: ColumnsModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.columns[index.column()]
        if not column.choices:
            return QLineEdit(parent)
        box = QComboBox(parent)
        box.addItems(list(column.labels or ()))
        box.setMinimumWidth(box.sizeHint().width())
        box.activated.connect(self._commit_choice)
        QTimer.singleShot(0, box, box.showPopup)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # A running solve refreshes the table, which must not wipe what is being typed.
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit | QComboBox):
            model.setData(index, editor.text() if isinstance(editor, QLineEdit) else editor.currentText())

    @Slot()
    def _commit_choice(self) -> None:
        if isinstance(editor := self.sender(), QWidget):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)
