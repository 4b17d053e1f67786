"""Blocks of cells as the tab-separated text that spreadsheets exchange."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from ltlgui.importing.numbers import Mark
from ltlgui.importing.pasting import UnclearMarkError, decimal_mark

_FORMULA_MARKS = ("=", "+", "-", "@")
_OWN_CELLS = "application/x-ltlgui-cells"
"""Marks a block from one of our own tables, which has decimal points."""


def put_on_clipboard(text: str) -> None:
    contents = QMimeData()
    contents.setText(text)
    contents.setData(_OWN_CELLS, b"1")
    QGuiApplication.clipboard().setMimeData(contents)


def pasted_mark(numbers: Sequence[str], ask: Callable[[str], Mark | None] | None) -> Mark | None:
    """The decimal mark of the numbers on the clipboard. `ask` is given an unclear one, and may answer None."""
    if (contents := QGuiApplication.clipboard().mimeData()) and contents.hasFormat(_OWN_CELLS):
        return "."
    try:
        return decimal_mark(numbers)
    except UnclearMarkError as unclear:
        if ask is None:
            raise
        return ask(unclear.example.strip())


def block_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, csv.excel_tab, lineterminator="\n").writerows(rows)
    return text.getvalue()


def read_block(text: str) -> list[list[str]]:
    """Reads tab-separated cells; an empty line is one blank. Raises a `ValueError` if they are no table."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), csv.excel_tab))
    except csv.Error as error:
        raise ValueError(f"The clipboard holds no table: {error}.") from None
    return [[_unguarded(cell) for cell in row] or [""] for row in rows]


def guarded(name: str) -> str:
    """Puts an apostrophe before a name such as =1+1, which a spreadsheet would take for a formula."""
    return f"'{name}" if name.startswith(_FORMULA_MARKS) else name


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_MARKS) else cell
