"""CSV in two dialects: exact for programs, and guarded for Excel."""

import csv
import io
from collections.abc import Iterable
from typing import NamedTuple

from ltlgui.analysis.formatting import format_exact
from ltlgui.reports.file_table import Cell, FileColumn, FileTable

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r", "\n")


class CsvDialect(NamedTuple):
    """The list separator and the decimal mark, which Excel takes from the computer's locale."""

    separator: str = ","
    decimal: str = "."


ENGLISH = CsvDialect()


def plain_csv(table: FileTable) -> bytes:
    """CSV for programs: UTF-8, with the columns' keys for a header and every id verbatim."""
    return _csv([[column.key for column in table.columns], *table.rows()], ENGLISH).encode()


def plain_field(text: str) -> str:
    """One text as `plain_csv` writes it."""
    return _csv([[text]], ENGLISH).removesuffix("\r\n")


def excel_csv(table: FileTable, dialect: CsvDialect = ENGLISH) -> bytes:
    """CSV for Excel, which needs the byte-order mark to see UTF-8, and an apostrophe to leave `=1+1` as text."""
    columns = [[_guarded(cell) for cell in _cells(column, dialect)] for column in table.columns]
    rows = zip(*columns, strict=True)
    return _csv([[column.heading for column in table.columns], *rows], dialect).encode("utf-8-sig")


def reads_as_formula(text: str) -> bool:
    return text.lstrip(" ").startswith(_STARTS_A_FORMULA)


def _guarded(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and reads_as_formula(cell) else cell


def _cells(column: FileColumn, dialect: CsvDialect) -> Iterable[Cell]:
    if not column.spells_figures or dialect.decimal == ".":
        return column.cells
    # Where the comma is the decimal mark, 12,345 would be read as twelve and a bit.
    return (cell.replace(",", "").replace(".", ",") if isinstance(cell, str) else cell for cell in column.cells)


def _csv(rows: Iterable[Iterable[Cell]], dialect: CsvDialect) -> str:
    text, decimal = io.StringIO(), dialect.decimal
    csv.writer(text, delimiter=dialect.separator).writerows(
        [format_exact(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return text.getvalue()
