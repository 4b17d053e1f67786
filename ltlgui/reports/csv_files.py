"""CSV in two dialects: exact for programs, and guarded for Excel."""

import csv
import io
from collections.abc import Iterable

from ltlgui.analysis.figures import format_exact
from ltlgui.reports.table import Cell, FileTable

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r", "\n")


def plain_csv(table: FileTable) -> bytes:
    """UTF-8, with the columns' keys for a header and every id verbatim."""
    return _csv([[column.key for column in table.columns], *table.rows()]).encode()


def excel_csv(table: FileTable) -> bytes:
    """Excel needs the byte-order mark to see UTF-8, and an apostrophe to leave `=1+1` as text."""
    rows = ([_guarded(cell) for cell in row] for row in table.rows())
    return _csv([[column.heading for column in table.columns], *rows]).encode("utf-8-sig")


def reads_as_formula(text: str) -> bool:
    return text.lstrip(" ").startswith(_STARTS_A_FORMULA)


def _guarded(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and reads_as_formula(cell) else cell


def _csv(rows: Iterable[Iterable[Cell]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(
        [format_exact(cell) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return text.getvalue()
