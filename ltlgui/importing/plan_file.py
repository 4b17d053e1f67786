"""Reads the plan.csv and the itineraries.csv that the commands are given."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from ltlgui.importing.context import Context, Options
from ltlgui.importing.findings import Findings, TableError
from ltlgui.importing.folder import strict_tables
from ltlgui.importing.reading.next_terminals import read_next_terminals
from ltlgui.importing.reading.records import read_records
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.importing.sheets.sheet import Sheet, column_letters
from ltlgui.importing.text import text_of
from ltlgui.project.network import Network
from ltlgui.project.ranges import shown
from solver import Plan, Timetable


def read_plan(path: Path, network: Network, on_contradiction: Callable[[str], None] | None = None) -> Plan:
    """Reads a plan, or raises an `InputError` with every finding. Whether it keeps the rules is for `evaluate`."""
    context = Context(Options(strict=True))
    records = [read_records(table, context) for table in strict_tables(path, "plan")]
    following = read_next_terminals(records, Directory(network.terminals), context, on_contradiction)
    context.findings.raise_errors()
    return Plan(following)


_COLUMNS = "origin", "destination", "terminal", "minute"
_WHOLE = re.compile(r"([-+]?[0-9]{1,12})(?:[.,]00?)?")


def read_itineraries(path: Path, network: Network) -> Timetable:
    """Reads a timetable, or raises an `InputError` with every finding. Its costing says if it keeps the rules."""
    sheet, findings = open_sheets(path)[0], Findings()
    find = cache(Directory(network.terminals).find)
    minutes: dict[tuple[int, ...], int] = {}
    for number, cells in _rows(sheet):
        ends = []
        for column, label in cells[:3]:
            if len(found := find(label)) == 1:
                ends += found
            else:
                cause = (
                    f"{shown(label)} is {'several terminals' if found else 'no terminal'}" if label else "it is blank"
                )
                findings.error(f"{sheet.title}, cell {column}{number}: {cause}.")
        column, text = cells[3]
        if not (minute := _WHOLE.fullmatch(text)):
            need = "a whole number of minutes, counted from when the freight is ready"
            findings.error(f"{sheet.title}, cell {column}{number}: the minute is {shown(text)}; it must be {need}.")
        elif len(ends) == 3 and minutes.setdefault(tuple(ends), int(minute[1])) != int(minute[1]):
            earlier = f"an earlier row has minute {minutes[tuple(ends)]}"
            findings.error(f"{sheet.title}, cell {column}{number}: this freight leaves {cells[2][1]} twice; {earlier}.")
    findings.raise_errors()
    origin, destination, terminal = ([ends[place] for ends in minutes] for place in range(3))
    return Timetable(origin, destination, terminal, [*minutes.values()])


def _rows(sheet: Sheet) -> Iterator[tuple[int, list[tuple[str, str]]]]:
    """Each row's number, and the letter and the text of its four cells."""
    rows = ((number, [*map(text_of, row)]) for number, row in enumerate(sheet.rows(), 1))
    filled = ((number, row) for number, row in rows if any(row))
    headings = [each.casefold() for each in next(filled, (0, []))[1]]
    if wrong := [name for name in _COLUMNS if headings.count(name) != 1]:
        raise TableError(f"{sheet.title} must have one column {wrong[0]}. Itineraries have {', '.join(_COLUMNS)}.")
    columns = [(headings.index(name), column_letters(headings.index(name))) for name in _COLUMNS]
    for number, row in filled:
        yield number, [(letter, row[place] if place < len(row) else "") for place, letter in columns]
