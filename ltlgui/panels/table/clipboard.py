"""Blocks of cells as the tab-separated text that spreadsheets exchange."""

import csv
import io
from collections.abc import Iterable, Sequence

_FORMULA_MARKS = ("=", "+", "-", "@")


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
