"""Puts the rows of long tables into a workbook whose sheets have only their headings.

XlsxWriter takes about 8 µs for each cell, and a network of 300 terminals has millions. Here the XML of a value is made
once for each column in which it stands.
"""

import html
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import BinaryIO
from xml.etree import ElementTree

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from ltlgui.analysis.formatting import format_exact
from ltlgui.reports.file_table import Cell, FileTable

MOST_ROWS = 2**20 - 1
"""What a sheet holds below its headings."""
_MOST_LETTERS = 32_767
_ROWS_AT_ONCE = 5000
_COMPRESSION_LEVEL = 3
_END_OF_ROWS = b"</sheetData>"
# A workbook spells these letters as _xHHHH_, so an underscore that begins such a spelling must be spelt too.
_NEEDS_SPELLING = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def fill_sheets(frame: BinaryIO, tables: Mapping[int, FileTable], target: BinaryIO) -> None:
    """Copies the workbook `frame` to `target`, adding each table to the sheet of that number, counted from 0."""
    parts = {f"xl/worksheets/sheet{number + 1}.xml": table for number, table in tables.items()}
    with (
        zipfile.ZipFile(frame) as source,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION_LEVEL) as packed,
    ):
        for name in source.namelist():
            with packed.open(name, "w") as part:
                part.writelines(_filled(source.read(name), parts[name]) if name in parts else [source.read(name)])


def _filled(sheet: bytes, table: FileTable) -> Iterator[bytes]:
    styles = _column_styles(sheet)
    head, tail = sheet.split(_END_OF_ROWS)
    corner = xl_rowcol_to_cell(len(table), len(table.columns) - 1)
    yield re.sub(rb'<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"'.encode(), head, count=1)
    for first in range(0, len(table), _ROWS_AT_ONCE):
        last = min(first + _ROWS_AT_ONCE, len(table))
        rows = [str(row + 2) for row in range(first, last)]
        columns = [
            _cells(column.cells[first:last], xl_col_to_name(place), rows, styles.get(place, 0))
            for place, column in enumerate(table.columns)
        ]
        starts, ends = [f'<row r="{row}">' for row in rows], ["</row>"] * len(rows)
        yield "".join(map("".join, zip(starts, *columns, ends, strict=True))).encode()
    yield _END_OF_ROWS + tail


def _column_styles(sheet: bytes) -> dict[int, int]:
    """Each column's style, which a cell does not take by itself. The sheet gives them for runs, counted from 1."""
    runs = (each.attrib for each in ElementTree.fromstring(sheet).iterfind(".//{*}col"))
    return {place: int(run.get("style", 0)) for run in runs for place in range(int(run["min"]) - 1, int(run["max"]))}


def _cells(cells: Sequence[Cell], letters: str, rows: Sequence[str], style: int) -> list[str]:
    endings = {cell: (content := _content(cell)) and f'" s="{style}"{content}</c>' for cell in set(cells)}
    start = f'<c r="{letters}'
    return [(ending := endings[cell]) and f"{start}{row}{ending}" for row, cell in zip(rows, cells, strict=True)]


def _content(cell: Cell) -> str:
    """A cell's XML, empty for a blank. A text is never a formula, and a number has every digit that it needs."""
    if not isinstance(cell, str):
        return f"><v>{format_exact(cell)}</v>" if cell is not None and math.isfinite(cell) else ""
    text = html.escape(
        _NEEDS_SPELLING.sub(lambda letter: f"_x{ord(letter[0]):04X}_", cell[:_MOST_LETTERS]), quote=False
    )
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return text and f' t="inlineStr"><is><t{space}>{text}</t></is>'
