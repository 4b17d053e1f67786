"""Every guess about one sheet, above its preview."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from ltlgui.dialogs.importing.choice_box import ChoiceBox
from ltlgui.dialogs.importing.entries import Entry
from ltlgui.dialogs.importing.preview import ROWS, Preview, role_of, roles
from ltlgui.dialogs.importing.row_menu import RowMenu
from ltlgui.importing.fields import MEASURES
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.overrides import with_label_counts
from ltlgui.importing.sheets.delimited import SEPARATORS
from ltlgui.importing.sheets.encodings import CODE_PAGES
from ltlgui.importing.table import Table
from ltlgui.panels.layouts import spaced
from ltlgui.panels.text import plain_label, tooltip

KINDS = {
    None: "Not read",
    "terminals": "Terminals",
    "demand": "Demand",
    "lanes": "Lanes",
    "vehicles": "Vehicles",
    "plan": "Today's plan",
    "locks": "Locks",
    "settings": "Settings",
    "prefixes": "Postcode prefixes",
}
_CONTROLS: tuple[dict[str, tuple[str, str, dict[Any, str]]], ...] = (
    {
        "kind": ("Holds", "What this sheet holds.", KINDS),
        "layout": (
            "Layout",
            "A list has a row for each pair. A matrix has a cell for each.",
            {"list": "List", "matrix": "Matrix, origins down", "transposed": "Matrix, origins across"},
        ),
        "measure": ("Cells", "What the cells of the matrix hold.", {}),
        "count_rows": (
            "Quantity",
            "Rows can count as shipments, where no column says how large each is.",
            {False: "From a column", True: "1 for each row"},
        ),
        "header_row": (
            "Header",
            "The rows above it are left out.",
            {-1: "None"} | {n: f"Row {n + 1}" for n in range(ROWS)},
        ),
    },
    {
        "header_rows": ("Header rows", "Two where codes stand above names.", {1: "1", 2: "2"}),
        "label_columns": ("Label columns", "Two where codes stand beside names.", {1: "1", 2: "2"}),
        "encoding": (
            "Encoding",
            "Change it if accents look wrong.",
            {None: "Automatic", "utf-8": "UTF-8", **CODE_PAGES},
        ),
        "separator": ("Separator", "What parts the cells of a row.", {**SEPARATORS}),
        "decimal": (
            "Numbers",
            "Settles whether 1.234 is about one or a thousand.",
            {None: "Automatic", ".": "1,234.5", ",": "1.234,5"},
        ),
        "date_order": (
            "Dates",
            "Settles whether 01/02 is in January or February.",
            {None: "Automatic", "dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
        ),
        "read_hidden_rows": (
            "Hidden rows",
            "Rows that a filter hides, or that were hidden by hand.",
            {None: "Ask", True: "Include", False: "Leave out"},
        ),
        "count_repeats": (
            "Repeats",
            "Rows with the number and the quantity of an earlier shipment.",
            {None: "Ask", False: "Count once", True: "Add up"},
        ),
    },
)


class SheetEditor(QWidget):
    changed = Signal(object)
    """With the new `Entry`."""

    def __init__(self) -> None:
        super().__init__()
        self._entry = Entry("", "")
        self.boxes: dict[str, ChoiceBox] = {}
        self._labels: dict[str, QWidget] = {}
        self.rows = RowMenu()
        self.rows.changed.connect(self._take_table)
        layout = spaced(QVBoxLayout(self), 6)
        layout.setContentsMargins(0, 0, 0, 0)
        for controls in _CONTROLS:
            layout.addLayout(row := spaced(QHBoxLayout(), 6))
            for key, (title, hint, choices) in controls.items():
                self.boxes[key], self._labels[key] = ChoiceBox(choices), plain_label(title, "muted")
                self.boxes[key].setToolTip(tooltip(hint))
                self.boxes[key].setAccessibleName(title)
                self.boxes[key].chosen.connect(partial(self._choose, key))
                row.addWidget(self._labels[key])
                row.addWidget(self.boxes[key])
            if controls is _CONTROLS[0]:
                row.addWidget(self.rows)
            row.addStretch()
        self.boxes["measure"].setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        encoding = self.boxes["encoding"]
        encoding.view().setMinimumWidth(encoding.sizeHint().width())
        encoding.setMaximumWidth(self.fontMetrics().horizontalAdvance("Windows-1252") + 42)
        self.preview = Preview()
        self.preview.changed.connect(self._take_table)
        layout.addWidget(self.preview, 1)
        # With every control shown, the dialog would open wider than a small screen.
        self.show_entry(self._entry)

    def show_entry(self, entry: Entry) -> None:
        self._entry = entry
        values = self._values()
        if entry.table and "measure" in values:
            self.boxes["measure"].offer(roles(entry.table.kind, MEASURES[entry.table.kind]))
        for key, box in self.boxes.items():
            box.show_value(values.get(key))
            box.setVisible(key in values)
            self._labels[key].setVisible(key in values)
        self.rows.show_table(entry.table)
        self.preview.show_sheet(entry.sheet, entry.table)

    def _values(self) -> dict[str, object]:
        """The value of each control that applies."""
        entry, sheet, table = self._entry, self._entry.sheet, self._entry.table
        values: dict[str, object] = {"kind": table and table.kind} if sheet else {}
        if entry.error or (sheet and sheet.separator):
            values["separator"] = sheet.separator if sheet else entry.separator or ","
            if isinstance(entry.source, Path):
                values["encoding"] = entry.encoding or (sheet and sheet.assumed_encoding) or None
        if table is None:
            return values
        values |= {"header_row": min(table.header_rows, default=-1), "decimal": table.decimal}
        if table.kind in MEASURES:
            values["layout"] = table.layout
        if table.kind == "demand" and table.layout == "list" and not table.wide_columns:
            values["count_rows"] = table.count_rows
        if table.count_repeats is not None:
            values["count_repeats"] = table.count_repeats
        if table.sheet.hidden_rows:
            values["read_hidden_rows"] = table.read_hidden_rows
        if "date" in table.columns or table.wide_columns:
            values["date_order"] = table.date_order
        if table.layout != "list":
            values["measure"] = role_of(table, table.measure)
            if table.header_rows:
                values |= {"header_rows": len(table.header_rows), "label_columns": len(table.label_columns)}
        return values

    def _choose(self, key: str, value: Any) -> None:
        entry = self._entry
        if key in ("encoding", "separator"):
            self.changed.emit(replace(entry, sheet=None, error="", **{key: value}))
        elif key == "kind" and entry.sheet:
            self._take_table(value and guess_table(entry.sheet, value))
        elif entry.table:
            self._take_table(_with_choice(entry.table, key, value))

    @Slot(object)
    def _take_table(self, table: Table | None) -> None:
        self.changed.emit(replace(self._entry, table=table, guessed=False))


def _with_choice(table: Table, key: str, value: Any) -> Table:
    if key == "measure":
        return table.with_measure(value[0]).with_unit(*value)
    if key in ("header_rows", "label_columns"):
        return with_label_counts(table, **{key: value})
    if key == "count_rows" and value:
        return table.with_counted_rows()
    if key in ("header_row", "count_rows"):
        value = value if key == "header_row" else min(table.header_rows, default=-1)
        again = guess_table(table.sheet, table.kind, table.layout, value)
    elif key == "layout" and "list" in (value, table.layout):
        again = guess_table(table.sheet, table.kind, value)
    else:
        return replace(table, **{key: value})
    return replace(
        again,
        decimal=table.decimal,
        date_order=table.date_order,
        read_hidden_rows=table.read_hidden_rows,
        filters=table.filters,
    )
