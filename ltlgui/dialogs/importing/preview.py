"""The first rows of a sheet, with a box above each column that says what it holds."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from ltlgui import theme
from ltlgui.dialogs.importing.choice_box import ChoiceBox
from ltlgui.importing.fields import FIELD_UNITS, FIELDS, Kind
from ltlgui.importing.guessing.cells import is_number
from ltlgui.importing.sheets.sheet import Sheet, column_letters
from ltlgui.importing.table import Table

ROWS, COLUMNS = 50, 100
_WIDEST = 190
Role = tuple[str, str | None]
"""A field and its unit."""
_ONE_PERIOD: Role = "", None


def roles(kind: Kind, fields: Iterable[str], with_units: Collection[str] = ()) -> dict[Role, str]:
    named: dict[Role, str] = {}
    for name in fields:
        title = FIELDS[kind][name]
        if name in ("std_dev", "transfer_capacity") and name not in with_units:
            named[name, None] = title  # They are nearly always in the unit of the quantity.
            continue
        if "h" not in FIELD_UNITS.get(name, ()):
            named[name, None] = title
        named |= {(name, unit): f"{title} ({word})" for unit, word in FIELD_UNITS.get(name, {}).items()}
    return named


def role_of(table: Table, name: str) -> Role:
    units = FIELD_UNITS.get(name, {})
    return name, table.units[name] if table.units.get(name) in units else "h" if "h" in units else None


class Preview(QTableWidget):
    changed = Signal(object)
    """With the new `Table`."""

    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    def show_sheet(self, sheet: Sheet | None, table: Table | None) -> None:
        rows = [row[:COLUMNS] for row in sheet.head[:ROWS]] if sheet else []
        width = len(rows[0]) if rows else 0
        boxes = int(table is not None and table.layout == "list")
        scrolled = self.horizontalScrollBar().value()
        self.setRowCount(0)
        self.setRowCount(len(rows) + boxes)
        self.setColumnCount(width)
        self.setHorizontalHeaderLabels([column_letters(at) for at in range(width)])
        self.setVerticalHeaderLabels(["Read as"] * boxes + [str(number + 1) for number in range(len(rows))])
        for number, row in enumerate(rows):
            for at, text in enumerate(row):
                self.setItem(number + boxes, at, self._item(text, number, at, table))
        for at in range(width):
            widest = max(self.fontMetrics().horizontalAdvance(row[at][:40]) for row in rows) * 1.1 + 18
            if table and boxes:
                self.setCellWidget(0, at, box := self._box(table, at))
                self.setRowHeight(0, box.sizeHint().height() + 2)
                widest = max(widest, self.fontMetrics().horizontalAdvance(box.currentText()) + 42)
            self.setColumnWidth(at, int(min(max(widest, 56), _WIDEST)))
        self.horizontalScrollBar().setValue(scrolled)

    def _item(self, text: str, row: int, at: int, table: Table | None) -> QTableWidgetItem:
        item, colours = QTableWidgetItem(text[:200]), theme.current()
        if is_number(text):
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        used = table is not None and (table.layout != "list" or at in (*table.columns.values(), *table.wide_columns))
        if table and (row in table.header_rows or (at in table.label_columns and row >= table.first_row)):
            item.setBackground(QColor(colours.selected if used else colours.window))
        elif table is None or row < table.first_row:
            used = False
        if not used:
            item.setForeground(QColor(colours.muted))
        return item

    def _box(self, table: Table, at: int) -> ChoiceBox:
        name = next((name for name, column in table.columns.items() if column == at), None)
        choices: dict[Role | None, str] = {None: "Not used"}
        choices |= roles(table.kind, FIELDS[table.kind], table.units).items()
        choices |= {_ONE_PERIOD: f"One {table.wide_field}'s quantity"} if table.kind == "demand" else {}
        box = ChoiceBox(choices, _ONE_PERIOD if at in table.wide_columns else name and role_of(table, name))
        box.setAccessibleName(f"Column {column_letters(at)}")
        box.fit_to_cell()
        box.chosen.connect(partial(self._assign, table, at, name))
        return box

    def _assign(self, table: Table, at: int, before: str | None, role: Role | None) -> None:
        if before is not None:
            table = table.with_column(before, None)
        periods = tuple(each for each in table.wide_columns if each != at)
        if role == _ONE_PERIOD:
            for name in ("quantity", *("date", "period", "month", "day") * (table.wide_field == "period")):
                table = table.with_column(name, None)
            table = replace(table, wide_columns=tuple(sorted((*periods, at))), count_rows=False)
        elif role is not None:
            table = table.with_column(role[0], at).with_unit(*role)
        else:
            table = replace(table, wide_columns=periods)
        self.changed.emit(table)
