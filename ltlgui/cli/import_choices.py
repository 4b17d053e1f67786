"""Turns the flags of `ltlgui import` into tables."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from ltlgui.importing import overrides
from ltlgui.importing.context import Options
from ltlgui.importing.dates import DateOrder
from ltlgui.importing.fields import FIELDS, Kind
from ltlgui.importing.findings import Findings, TableError, listed, quoted
from ltlgui.importing.guessing.cells import Known
from ltlgui.importing.guessing.files import (
    beside_weights,
    choose_tables,
    known_terminals,
    open_tables,
    settled,
    sheets_for,
    tell_of_unread,
)
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.remembering import remembered_table
from ltlgui.importing.sheets.delimited import SEPARATORS
from ltlgui.importing.sheets.sheet import HEAD_ROWS, Sheet
from ltlgui.importing.table import Layout, Table
from ltlgui.importing.text import name_key, text_of
from ltlgui.project.errors import InputError
from ltlgui.project.history_updates import HistoryUpdate
from ltlgui.project.network import Network
from ltlgui.project.operating_days import WEEKDAYS
from ltlgui.project.readings import SavedReading
from solver.model.problem import MAX_TERMINALS

_WORDS: Mapping[str, Mapping[str, object]] = {
    "layout": {each: each for each in get_args(Layout)},
    "date_order": {each: each for each in get_args(DateOrder)},
    "decimal": {"point": ".", "comma": ",", ".": ".", ",": ","},
    "hidden_rows": {"read": True, "skip": False},
    "repeats": {"once": False, "all": True},
    "header_rows": {"1": 1, "2": 2},
    "label_columns": {"1": 1, "2": 2},
    "header_row": {str(row): row - 1 for row in range(HEAD_ROWS)},
}


def chosen_options(arguments: argparse.Namespace) -> Options:
    if arguments.busiest is not None and not 2 <= arguments.busiest <= MAX_TERMINALS:
        raise InputError(f"--busiest {arguments.busiest}: it takes a number from 2 to {MAX_TERMINALS}.")
    nights: HistoryUpdate | None = "extend" if arguments.extend else "set_up" if arguments.nightly else None
    if nights and (arguments.add or arguments.period == "month"):
        raise InputError("--nightly and --extend plan a week or a day of nights: leave out --add or --period month.")
    if arguments.extend and not arguments.into:
        raise InputError("--extend needs --into, with the network whose history is to be extended.")
    return Options(
        arguments.period,
        _assigned("match", arguments.match, "NAME=TERMINAL"),
        arguments.skip_unmatched,
        arguments.both_ways,
        arguments.country,
        _assigned("place", arguments.place, "NAME=PLACE"),
        nearest=arguments.nearest,
        busiest=arguments.busiest,
        fit_circuity=arguments.fit_circuity,
        fill_volumes=arguments.fill_volumes,
        skip_bad_rows=arguments.skip_bad_rows,
        add=arguments.add,
        nights=nights,
        weekdays=None if arguments.weekdays is None else _weekdays(arguments.weekdays),
    )


def _weekdays(text: str) -> frozenset[int]:
    days, numbers = set[int](), {word.lower(): day for day, name in enumerate(WEEKDAYS) for word in (name, name[:3])}
    for part in text.lower().split(","):
        ends = [numbers.get(each.strip(), -1) for each in part.split("-")]
        if min(ends) < 0 or len(ends) > 2:
            raise InputError(f"--weekdays {text}: it takes days such as mon-fri or mon,wed,fri-sun.")
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    return frozenset(days)


def _assigned(flag: str, texts: list[str], form: str) -> dict[str, str]:
    if wrong := [each for each in texts if "=" not in each]:
        raise InputError(f"--{flag} {wrong[0]} is not of the form {form}.")
    return {text_of(name): text_of(value) for name, _, value in (each.rpartition("=") for each in texts)}


def chosen_tables(
    arguments: argparse.Namespace, network: Network, readings: Sequence[SavedReading], findings: Findings
) -> list[Table]:
    """Opens the files as the flags say. Once the terminals are known it looks again, as their names are evidence."""
    choices = _Choices(arguments, readings, known_terminals(network, ()))
    tables = _tables(arguments, choices, first_look := Findings())
    if (known := known_terminals(network, tables)) != choices.known or first_look.errors:
        choices.known = known
        tables = _tables(arguments, choices, findings)
    for sheets in choices.opened.values():
        tell_of_unread(sheets, tables, findings)
    if not findings.errors:
        choices.check_used({table.kind for table in tables})
        tables = choices.filtered(tables)
    return tables


def _tables(arguments: argparse.Namespace, choices: "_Choices", findings: Findings) -> list[Table]:
    tables: list[Table] = []
    for kind in FIELDS:
        for path in getattr(arguments, kind, ()):
            with findings.collecting():
                sheets = choices.open(path, kind)
                tables += [
                    choices.table(each, kind) for each in choices.sheets(sheets, kind) or sheets_for(sheets, kind)
                ]
    given, named = {table.kind for table in tables}, len(tables)
    for path in arguments.files:
        with findings.collecting():
            sheets = choices.open(path, None)
            guessed = {each.sheet: each for each in choose_tables(sheets, choices.known, choices.readings)}
            found = [
                choices.table(choices.open(path, kind)[sheets.index(sheet)], kind, guessed.get(sheet))
                for kind in FIELDS
                if kind not in given or len(guessed) == 1
                for sheet in choices.sheets(sheets, kind) or [each for each in guessed if guessed[each].kind == kind]
            ]
            if not found:
                raise TableError(f"{path.name}: no terminals, demand, lanes or plan were recognised in it.", "sheet")
            tables += found
    for place, table in enumerate(tables):
        if not choices.describes(table.kind):
            tables[place] = (beside_weights if place < named else settled)(table, tables)
    return tables


class _Choices:
    def __init__(self, arguments: argparse.Namespace, readings: Sequence[SavedReading], known: Known) -> None:
        self._arguments, self.readings, self.known = arguments, readings, known
        self._files = {path.name for kind in ("files", *FIELDS) for path in getattr(arguments, kind, ())}
        self.opened: dict[tuple[Path, str | None, str | None], list[Sheet]] = {}

    def _values(self, flag: str, kind: Kind | None) -> list[str]:
        """A flag's values: those for every table, then those for this kind."""
        split = [(*text.partition("=")[::2], text) for text in getattr(self._arguments, flag)]
        return [text for key, _, text in split if key not in FIELDS] + [value for key, value, _ in split if key == kind]

    def _value(self, flag: str, kind: Kind | None) -> Any:
        values, words = self._values(flag, kind), _WORDS.get(flag)
        if values and words and values[-1].lower() not in words:
            raise InputError(f"--{flag.replace('_', '-')} {values[-1]}: it takes {listed(words, 4)}.")
        return None if not values else words[values[-1].lower()] if words else values[-1]

    def _by_field(self, flag: str, kind: Kind, file: str) -> list[tuple[str, str]]:
        found = []
        for text in getattr(self._arguments, flag):
            key, equals, value = text.partition("=")
            only, _, key = key.rpartition(":")
            table, _, field = key.partition(".")
            if only and only not in self._files:
                raise InputError(f"--{flag} {text}: no file {only} is being imported.")
            if not equals or table not in FIELDS or not field:
                raise InputError(f"--{flag} {text} is not of the form TABLE.FIELD=VALUE, as in lanes.hours=...")
            found += [(field, value.strip())] * (table == kind and only in ("", file))
        return found

    def open(self, path: Path, kind: Kind | None) -> list[Sheet]:
        separator = self._value("separator", kind)
        named = {name.lower(): each for each, name in SEPARATORS.items()} | {"\\t": "\t"}
        key = path, self._value("encoding", kind), named.get(separator, separator)
        if key not in self.opened:
            self.opened[key] = open_tables(*key, self.readings)
        return self.opened[key]

    def sheets(self, sheets: list[Sheet], kind: Kind) -> list[Sheet]:
        if not sheets[0].name:
            return []
        if bare := self._values("sheet", None):
            raise InputError(f"--sheet {bare[0]} is not of the form TABLE=NAME, as in demand=Flow.")
        by_name = {str(number): each for number, each in enumerate(sheets, 1)} | {
            name_key(each.name): each for each in sheets
        }
        if unknown := [name for name in self._values("sheet", kind) if name_key(name) not in by_name]:
            names = listed((quoted(each.name) for each in sheets), 30)
            raise InputError(f"{sheets[0].file} has no sheet {quoted(unknown[0])}. Its sheets are {names}.")
        return [by_name[name_key(name)] for name in self._values("sheet", kind)]

    def table(self, sheet: Sheet, kind: Kind, guessed: Table | None = None) -> Table:
        columns, layout, header_row = (
            self._by_field("column", kind, sheet.file),
            self._value("layout", kind),
            self._value("header_row", kind),
        )
        table = (
            guessed
            if guessed and (guessed.sheet, guessed.kind) == (sheet, kind)
            else remembered_table(sheet, self.readings, kind)
        )
        if table is None or layout or header_row is not None or (columns and table.layout != "list"):
            table = guess_table(sheet, kind, layout or ("list" if columns else None), header_row, known=self.known)
        counts = self._value("header_rows", kind), self._value("label_columns", kind)
        if any(counts):
            table = overrides.with_label_counts(table, *counts)
        for field, column in columns:
            table = overrides.with_named_column(table, field, column)
        if (measure := self._value("measure", kind)) and (table.layout != "list" or not self._values("measure", None)):
            table = overrides.with_named_measure(table, measure)
        for field, unit in self._by_field("unit", kind, sheet.file):
            table = overrides.with_named_unit(table, field, unit)
        if kind == "demand" and self._arguments.count_rows:
            if table.layout != "list":
                raise TableError(f"{sheet.title} was read as a matrix, whose rows are no shipments.", "column")
            table = table.with_counted_rows()
        flags = {
            "decimal": "decimal",
            "date_order": "date_order",
            "read_hidden_rows": "hidden_rows",
            "count_repeats": "repeats",
        }
        return replace(
            table, **{key: value for key, flag in flags.items() if (value := self._value(flag, kind)) is not None}
        )

    def filtered(self, tables: list[Table]) -> list[Table]:
        """Applies --keep and --drop to each list that has the column, in place of a remembered filter on it."""
        wanted: dict[tuple[str, bool], list[str]] = {}
        for flag in "keep", "drop":
            for text in getattr(self._arguments, flag):
                if "=" not in text:
                    raise InputError(f"--{flag} {text} is not of the form COLUMN=VALUE, as in Status=Delivered.")
                column, _, value = text.partition("=")
                wanted.setdefault((column.strip(), flag == "keep"), []).append(value.strip())
        return overrides.with_filters(tables, wanted)

    def describes(self, kind: Kind) -> bool:
        """Whether a flag says what a matrix of this kind holds, or which sheet it is."""
        return any(self._values(flag, kind) for flag in ("measure", "sheet"))

    def check_used(self, kinds: set[Kind]) -> None:
        for flag in (*_WORDS, "sheet", "column", "unit", "measure", "encoding", "separator"):
            for text in getattr(self._arguments, flag):
                if (kind := text.partition("=")[0].partition(".")[0]) in FIELDS.keys() - kinds:
                    raise InputError(f"--{flag.replace('_', '-')} {text}: no {kind} table is being imported.")
