"""The Excel workbook: the results for a manager, then the inputs, which import again."""

import io
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import xlsxwriter

from ltlgui import __version__
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_amount, format_exact, notes_beside, with_unit
from ltlgui.analysis.key_figures import COST_PARTS, HEADLINES, quality_sentence, reported_figures, units_sentence
from ltlgui.project.errors import InputError
from ltlgui.project.fields import TERMINAL_FIELDS
from ltlgui.project.network import Network
from ltlgui.project.scenario import Scenario
from ltlgui.reports.file_table import Cell, FileColumn, FileTable, with_names
from ltlgui.reports.input_tables import input_tables, settings_table
from ltlgui.reports.plan_files import PLAN_TABLES
from ltlgui.reports.sheet_rows import MOST_ROWS, fill_sheets
from ltlgui.storage.atomic import atomic_write

_RESULT_COLOUR, _INPUT_COLOUR, _BAR_COLOUR = "#1F4E79", "#5B6770", "#9DC3E6"
_ROWS_MEASURED = 2000
_CHOICES = {"type": [*TERMINAL_FIELDS["type"].choices], "lock": ["open", "closed"]}
_TERMINAL_COLUMNS = "origin", "destination", "from", "to", "terminal", "next"
_TEMPLATE_GUIDE = (
    "Fill in Terminals, Demand and the trailer capacity in Settings, then import this workbook.",
    "Terminals: an id and coordinates for each. For a plane, rename Lat and Lon to X and Y.",
    "Demand: origin and destination by id, and the quantity per period. Rows for the same pair add up.",
    "Lanes: leave it empty to allow every pair. Otherwise only the listed lanes are used, in the listed direction.",
    "Locks: freight at this terminal for this destination must go to this next terminal.",
    "Service days: freight is ready on day 0 and due on this day, at local times such as 19:00 and 08:00.",
    "Volume: give each demand a volume, and Settings the trailer volume in the same unit.",
    "Vehicles: up to six kinds, such as doubles of size 2 at a cost factor of 1.3. Trailers must not be fractional.",
    "A lane's Vehicles lists those that it allows, as in pup|doubles. Empty allows all.",
    "Every other column is optional. An empty cell takes the value from Settings.",
)


class _Exact(float):
    """A float that is written in full. XlsxWriter uses 16 digits, one too few to read every figure back as it was."""

    def __format__(self, _: str) -> str:
        return format_exact(self)


def write_workbook(scenario: Scenario, path: Path) -> None:
    """Writes the results and the inputs. Even 750 terminals fit: 561,750 pairs, in a sheet of 1,048,576 rows."""
    costed = CostedPlan.of(scenario)
    with _workbook(path) as book:
        if costed is None:
            book.add_title("Summary", f"Network: {scenario.name}", "There is no plan yet. The sheets hold the inputs.")
        else:
            _add_summary(book, scenario, costed)
            for key in ("services", "empty-moves", "load-plan", "paths", "throughput"):
                if len(table := PLAN_TABLES[key](costed)):
                    book.add_table(table, _RESULT_COLOUR)
            if costed.timed:
                book.add_table(PLAN_TABLES["departures"](costed), _RESULT_COLOUR)
        _add_inputs(book, scenario.network, every_column=False)


def write_workbook_template(path: Path) -> None:
    with _workbook(path) as book:
        book.add_title("Read me", "A network for LTL Load Planner", *_TEMPLATE_GUIDE)
        _add_inputs(book, Network(geographic=True), every_column=True)


def write_tables(tables: Iterable[FileTable], path: Path, title: str, *sentences: str) -> None:
    """Writes a sheet for each table, after one that says what they are."""
    with _workbook(path) as book:
        book.add_title("About", title, *sentences)
        for table in tables:
            book.add_table(table, _RESULT_COLOUR)


class _Book:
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
        sheet.set_tab_color(_RESULT_COLOUR)
        sheet.fit_to_pages(1, 0)
        sheet.set_column(0, 0, 30)
        sheet.set_column(1, 1, 18)
        sheet.set_row(0, 30)
        _write(sheet, 0, 0, title, self.style(bold=True, font_size=18, font_color=_RESULT_COLOUR))
        for row, sentence in enumerate(sentences, 1):
            _write(sheet, row, 0, sentence)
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
            sheet.set_column(place, place, _width(column), self.style(num_format=_number_format(column), **align))
            _write(sheet, 0, place, column.heading, self.style(bold=True, font_color="white", bg_color=colour, **align))
            if column.style == "share":
                ends = {"min_type": "num", "min_value": 0, "max_type": "num", "max_value": 1}
                bar = {"type": "data_bar", "bar_color": _BAR_COLOUR, "bar_solid": True, **ends}
                sheet.conditional_format(1, place, len(table), place, bar)
            if colour == _INPUT_COLOUR and column.key in _CHOICES:
                choices = {"validate": "list", "source": _CHOICES[column.key]}
                sheet.data_validation(1, place, len(table) + 1000, place, choices)
        self._tables[sheet.index] = table


@contextmanager
def _workbook(path: Path) -> Iterator[_Book]:
    with atomic_write(path) as stream:
        yield (book := _Book())
        book.write(stream)


def _add_summary(book: _Book, scenario: Scenario, costed: CostedPlan) -> None:
    sheet = book.add_title(
        "Summary", f"Load plan: {scenario.name}", quality_sentence(costed), units_sentence(costed.network)
    )
    units = costed.network.units
    for row, (key, (shown, value)) in enumerate(reported_figures(costed).items(), 4):
        name, look = shown.name(units), {"bold": key in HEADLINES, "bottom": 1, "bottom_color": "#D9D9D9"}
        column = FileColumn(name, [value], shown.style, unit=units.fill(shown.unit))
        number_format = "0.00%" if shown.style == "share" else _number_format(column)
        _write(sheet, row, 0, name, book.style(indent=int(key in COST_PARTS), **look))
        figure = book.style(num_format=number_format, align="right", **look)
        _write(sheet, row, 1, "none" if value is None else value, figure)
    notes = scenario.solution.notes if scenario.solution and not costed.out_of_date else ()
    notes = notes_beside(quality_sentence(costed), notes)
    if costed.timed:
        notes = (f"Timetable: {costed.timed.cost_sentence} {costed.timed.quality_sentence}", *notes)
    elif scenario.schedule:
        notes = ("The timetable is out of date, and is left out.", *notes)
    for line, sentence in enumerate((*notes, *(rule.message for rule in costed.evaluation.broken_rules)), row + 2):
        _write(sheet, line, 0, sentence)


def _add_inputs(book: _Book, network: Network, every_column: bool) -> None:
    names = dict(zip(network.ids, network.labels, strict=True))
    for table in (*input_tables(network, every_column), settings_table(network)):
        if table.title != "Vehicles" or network.vehicles or every_column:
            book.add_table(with_names(table, _TERMINAL_COLUMNS, names), _INPUT_COLOUR)


def _write(sheet: Any, row: int, column: int, cell: Cell, style: Any = None) -> None:
    """Writes a cell by its type. `sheet.write` would make a formula of `=1+1`."""
    if not isinstance(cell, str):
        if cell is not None:
            sheet.write_number(row, column, _Exact(cell), style)
    elif cell.startswith("<r>") and cell.endswith("</r>"):
        # XlsxWriter would take this for its own markup.
        sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:])
    elif cell:
        sheet.write_string(row, column, cell, style)


def _number_format(column: FileColumn) -> str:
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
