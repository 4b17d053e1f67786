"""A menu that keeps or drops a list's rows by the values in a column."""

from collections import Counter
from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QMenu, QPushButton

from ltlgui.importing.guessing.cells import columns_of
from ltlgui.importing.reading.freight_rows import counts
from ltlgui.importing.table import RowFilter, Table
from ltlgui.panels.text import menu_text, tooltip

_MOST_VALUES = 30


class RowMenu(QPushButton):
    changed = Signal(object)
    """With the new `Table`."""

    def __init__(self) -> None:
        super().__init__(autoDefault=False)
        self.setToolTip(tooltip("Keeps or leaves out rows by a column's value, such as a status or a service."))
        self._table: Table | None = None
        self.columns = QMenu(self)
        self.columns.aboutToShow.connect(self.fill)
        self.setMenu(self.columns)

    def show_table(self, table: Table | None) -> None:
        self._table = table
        self.setVisible(table is not None and table.layout == "list")
        self.setText("Rows: filtered" if table and table.filters else "Rows")

    @Slot()
    def fill(self) -> None:
        """A submenu for each column with few values, in which those that count are ticked."""
        self.columns.clear()
        if (table := self._table) is None:
            return
        for column in columns_of(table.sheet, table.first_row):
            values = [value for value, _ in Counter(column.by_row).most_common()]
            if not 1 < len(values) <= _MOST_VALUES or (column.distinct and column.numeric):
                continue
            submenu = self.columns.addMenu(menu_text(table.column_name(column.at)))
            dropped = {value for value in values if not counts(table, column.at, value)}
            for value in values:
                action = submenu.addAction(menu_text(value[:60]) or "(blank)")
                action.setCheckable(True)
                action.setChecked(value not in dropped)
                action.triggered.connect(partial(self._drop, table, column.at, dropped ^ {value}))
        if self.columns.isEmpty():
            self.columns.addAction("No column has a few different values").setEnabled(False)

    def _drop(self, table: Table, column: int, values: set[str], _checked: bool = False) -> None:
        # Keeping every value is a choice too: it brings cancelled loads back.
        chosen = (
            RowFilter(column, tuple(sorted(values)), keep=False) if values else RowFilter(column, ("*",), keep=True)
        )
        self.changed.emit(table.with_filters([chosen]))
