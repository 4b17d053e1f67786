"""Writes a workbook's sheets, with their looks and number formats."""

import io
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import xlsxwriter

from ltlgui import __version__
from ltlgui.analysis.formatting import format_amount, format_exact, with_unit
from ltlgui.project.errors import InputError
from ltlgui.project.fields import TERMINAL_FIELDS
from ltlgui.reports.file_table import Cell, FileColumn, FileTable
from ltlgui.reports.sheet_rows import MOST_ROWS, fill_sheets
from ltlgui.storage.atomic import atomic_write

RESULT_COLOUR, INPUT_COLOUR, _BAR_COLOUR = "#1F4E79", "#5B6770", "#9DC3E6"
_ROWS_MEASURED = 2000
_CHOICES = {"type": [*TERMINAL_FIELDS["type"].choices], "lock": ["open", "closed"]}


class _Exact(float):
    """A float that is written in full. XlsxWriter uses 16 digits, one too few to read every figure back as it was."""

    def __format__(self, _: str) -> str:
        return format_exact(self)


class Book:
    def __init__(self) -> None:
        self._frame = io.BytesIO()
        self._workbook = xlsxwriter.Workbook(self._frame, {"in_memory": True})
        self._workbook.set_properties({"comments": f"Written by LTL Load Planner {__version__}"})
        self._tables: dict[int, FileTable] = {}

    def write(self, stream: BinaryIO) -> None:
        self._workbook.close()
        fill_sheets(self._frame, self._tables, stream)

    def style(self, **properties: object) -> Any:
        return self._workbook.add_format(properties)

    def add_title(self, name: str, title: str, *sentences: str) -> Any:
        sheet = self._workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_tab_color(RESULT_COLOUR)
        sheet.fit_to_pages(1, 0)
        sheet.set_column(0, 0, 30)
        sheet.set_column(1, 1, 18)
        sheet.set_row(0, 30)
        write_cell(sheet, 0, 0, title, self.style(bold=True, font_size=18, font_color=RESULT_COLOUR))
        for row, sentence in enumerate(sentences, 1):
            write_cell(sheet, row, 0, sentence)
        return sheet

    def add_table(self, table: FileTable, colour: str) -> None:
        if len(table) > MOST_ROWS:
            raise InputError(
                f"{table.title} has {len(table):,} rows, and a sheet holds {MOST_ROWS:,}. Use CSV instead."
            )
        sheet = self._workbook.add_worksheet(table.title)
        sheet.set_tab_color(colour)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        for place, column in enumerate(table.columns):
            # Text that follows a number would touch it.
            indent = int(column.style == "text" and place > 0 and table.columns[place - 1].style != "text")
            align = {"align": "left", "indent": indent} if column.style == "text" else {"align": "right", "indent": 2}
            sheet.set_column(place, place, _width(column), self.style(num_format=number_format(column), **align))
            write_cell(
                sheet, 0, place, column.heading, self.style(bold=True, font_color="white", bg_color=colour, **align)
            )
            if column.style == "share":
                ends = {"min_type": "num", "min_value": 0, "max_type": "num", "max_value": 1}
                bar = {"type": "data_bar", "bar_color": _BAR_COLOUR, "bar_solid": True, **ends}
                sheet.conditional_format(1, place, len(table), place, bar)
            if colour == INPUT_COLOUR and column.key in _CHOICES:
                choices = {"validate": "list", "source": _CHOICES[column.key]}
                sheet.data_validation(1, place, len(table) + 1000, place, choices)
        self._tables[sheet.index] = table


@contextmanager
def new_workbook(path: Path) -> Iterator[Book]:
    with atomic_write(path) as stream:
        yield (book := Book())
        book.write(stream)


def write_cell(sheet: Any, row: int, column: int, cell: Cell, style: Any = None) -> None:
    """Writes a cell by its type. `sheet.write` would make a formula of `=1+1`."""
    if not isinstance(cell, str):
        if cell is not None:
            sheet.write_number(row, column, _Exact(cell), style)
    elif cell.startswith("<r>") and cell.endswith("</r>"):
        # XlsxWriter would take this for its own markup.
        sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:])
    elif cell:
        sheet.write_string(row, column, cell, style)


def number_format(column: FileColumn) -> str:
    if column.style != "amount":
        # The text format keeps Excel from turning an id such as 007 into a number.
        return {"text": "@", "number": "General", "share": "0%"}[column.style]
    numbers = [abs(cell) for cell in set(column.cells) if cell and not isinstance(cell, str)]
    if max(numbers, default=0) >= 10_000 or all(number == round(number) for number in numbers):
        digits = "#,##0"
    else:
        digits = "#,##0.00" if max(numbers) >= 1 else "0.0000" if max(numbers) >= 0.001 else "General"
    # The unit is part of the format, so that the cells stay numbers and the headings stay as programs know them.
    before, _, after = with_unit("\0", column.unit.replace('"', "″")).partition("\0")
    return f'"{before}"' * bool(before) + digits + f'"{after}"' * bool(after)


def _width(column: FileColumn) -> float:
    cells = column.cells[:: len(column.cells) // _ROWS_MEASURED + 1]
    show = "{:.10g}".format if column.style == "number" else format_amount
    texts = {column.heading, *(cell if isinstance(cell, str) else show(cell) for cell in cells if cell is not None)}
    letters = max(sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text) for text in texts)
    return min(max(letters + len(column.unit) + 6, 12), 90)
