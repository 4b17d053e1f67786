"""Remembers how each kind of list was read, and reads the next one with the same headings alike."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ltlgui.importing.context import Options
from ltlgui.importing.dates import period_named
from ltlgui.importing.fields import FIELDS
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import RowFilter, Table
from ltlgui.importing.text import name_key
from ltlgui.project.network import Network
from ltlgui.project.readings import OPTION_CHOICES, TABLE_CHOICES, SavedReading

_MOST_KEPT, _TITLE_ROWS = 30, 40
_ALIKE = 0.75
"""A list is of a remembered kind if it has each column that was used, and this share of both lists' headings."""


def _keys(headings: Sequence[str]) -> list[tuple[str, int]]:
    """A key for each heading. Those that repeat are numbered, and the changing names of periods are blank."""
    keys = ["" if period_named(each) else name_key(each) for each in headings]
    seen = Counter[str]()
    return [(key, seen.update([key]) or seen[key]) for key in keys]


def _likeness(one: Sequence[str], other: Sequence[str]) -> float:
    first, second = ({each for each in _keys(headings) if each[0]} for headings in (one, other))
    return len(first & second) / max(len(first | second), 1)


def remembered_table(sheet: Sheet, readings: Sequence[SavedReading], kind: str | None = None) -> Table | None:
    found = [
        (_likeness(reading.headings, sheet.head[row]), -row, number)
        for number, reading in enumerate(readings)
        for row in sheet.filled_rows[:_TITLE_ROWS]
        if kind in (None, reading.kind) and not {*reading.headings}.isdisjoint(filter(None, sheet.head[row]))
    ]
    if not found or max(found)[0] < _ALIKE:
        return None
    row, reading = -max(found)[1], readings[max(found)[2]]
    headings, now = sheet.head[row], {key: at for at, key in enumerate(_keys(sheet.head[row]))}
    moved = {at: now[key] for at, key in enumerate(_keys(reading.headings)) if key in now}
    used = {*reading.columns.values(), *(each[0] for each in reading.filters)}
    known_kind = next((each for each in FIELDS if each == reading.kind), None)
    if not known_kind or not used <= moved.keys() or not reading.columns.keys() <= FIELDS[known_kind].keys():
        return None
    choices: dict[str, Any] = {key: value for key, value in reading.choices.items() if key in TABLE_CHOICES}
    table = Table(
        sheet,
        known_kind,
        header_rows=(row,),
        first_row=row + 1 + bool(reading.choices.get("units_row")),
        columns={name: moved[at] for name, at in reading.columns.items()},
        units=reading.units,
        wide_columns=tuple(
            at for at, each in enumerate(headings) if reading.choices.get("wide") and period_named(each)
        ),
        filters=tuple(RowFilter(moved[at], values, keep) for at, values, keep in reading.filters),
        remembered=reading,
        **choices,
    )
    return None if table.missing else table.with_named_period()


def remembered_options(options: Options, tables: Sequence[Table], network: Network) -> Options:
    """Adds the remembered answers that `options` lacks. One that names a terminal holds while the network has it."""
    for reading in (table.remembered for table in tables if table.remembered):
        choices: dict[str, Any] = {
            key: getattr(options, key) or value for key, value in reading.choices.items() if key in OPTION_CHOICES
        }
        if not all(table.dated for table in tables if "quantity" in table.measures):
            choices.pop("period", None)
        if "period" not in choices or options.period:
            choices.pop("nights", None)
        matches, prefixes = (
            {name: id for name, id in each.items() if not id or id in network.index or id in network.labels}
            for each in (reading.matches, reading.prefixes)
        )
        options = replace(
            options,
            matches={**matches, **options.matches},
            places={**reading.places, **options.places},
            prefixes=prefixes or options.prefixes,
            **choices,
        )
    return options


def with_readings(
    readings: Sequence[SavedReading], tables: Iterable[Table], options: Options
) -> tuple[SavedReading, ...]:
    """Remembers each table in place of an earlier one of its kind. The latest comes last."""
    # A town's number would not outlast a new gazetteer.
    places = {
        name: each if isinstance(each, str) else "{3},{4}".format(*gazetteer().town(each))
        for name, each in options.places.items()
    }
    for table in (
        each for each in tables if each.layout == "list" and each.header_rows and each.wide_field == "period"
    ):
        headings = tuple(table.sheet.head[table.header_rows[-1]])
        choices = {key: getattr(table, key) for key in TABLE_CHOICES}
        choices |= {"wide": bool(table.wide_columns), "units_row": table.first_row > table.header_rows[-1] + 1}
        choices |= {"encoding": table.sheet.encoding} | {
            key: getattr(options, key) for key in OPTION_CHOICES if table.kind in OPTION_CHOICES[key][0]
        }
        choices = {
            key: value
            for key, value in choices.items()
            if value or (value is False and key in ("read_hidden_rows", "count_repeats"))
        }
        prefixes = options.prefixes if table.kind == "demand" else {}
        reading = SavedReading(
            table.kind, headings, table.columns, table.units, choices, table.filters, options.matches, places, prefixes
        )
        readings = [
            *(each for each in readings if each.kind != table.kind or _likeness(each.headings, headings) < 1),
            reading,
        ]
    return tuple(readings[-_MOST_KEPT:])
