"""Blocks of cells as the tab-separated text that spreadsheets exchange."""

import csv
import io
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.table import exact
from ltlgui.dialogs import prompts
from ltlgui.importing.numbers import Mark, read_number
from ltlgui.importing.pasting import UnclearMarkError, decimal_mark

_FORMULA_MARKS = ("=", "+", "-", "@")
_OWN_CELLS = "application/x-ltlgui-cells"
"""Marks a block from one of our own tables, which has decimal points."""


def put_on_clipboard(text: str) -> None:
    contents = QMimeData()
    contents.setText(text)
    contents.setData(_OWN_CELLS, b"1")
    QGuiApplication.clipboard().setMimeData(contents)


def pasted_mark(numbers: Sequence[str], parent: QWidget) -> Mark | None:
    """The decimal mark of the numbers on the clipboard. None if the user was asked, and cancelled."""
    if (contents := QGuiApplication.clipboard().mimeData()) and contents.hasFormat(_OWN_CELLS):
        return "."
    try:
        return decimal_mark(numbers)
    except UnclearMarkError as unclear:
        reading = read_number(unclear.example.strip())
        assert reading is not None
        marks: list[Mark] = [",", "."] if QLocale.system().decimalPoint() == "," else [".", ","]
        answers = {exact(reading.under(mark)): mark for mark in marks}
        roles = dict.fromkeys(answers, prompts.Role.AcceptRole) | {"Cancel": prompts.Role.RejectRole}
        detail = "Its mark could be a decimal one, or group thousands. The other numbers will be read the same way."
        return answers.get(prompts.ask(parent, f"Which number is {unclear.example.strip()}?", detail, roles))


def block_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, csv.excel_tab, lineterminator="\n").writerows(rows)
    return text.getvalue()


def read_block(text: str) -> list[list[str]]:
    """An empty line is one blank cell. Raises a `ValueError` if the text is no table."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), csv.excel_tab))
    except csv.Error as error:
        raise ValueError(f"The clipboard holds no table: {error}.") from None
    return [[_unguarded(cell) for cell in row] or [""] for row in rows]


def guarded(name: str) -> str:
    """A spreadsheet would take a name such as =1+1 for a formula."""
    return f"'{name}" if name.startswith(_FORMULA_MARKS) else name


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_MARKS) else cell
