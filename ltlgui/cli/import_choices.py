"""Turns the flags of `ltlgui import` into tables."""

import argparse
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from ltlgui.importing import overrides
from ltlgui.importing.context import Options
from ltlgui.importing.dates import DateOrder
from ltlgui.importing.findings import Findings, TableError, listed, quoted
from ltlgui.importing.guessing.tables import choose_tables, guess_table, sheets_for
from ltlgui.importing.guessing.together import settled, tell_of_unread
from ltlgui.importing.guessing.volumes import beside_weights
from ltlgui.importing.sheets.delimited import SEPARATORS
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.importing.sheets.sheet import HEAD_ROWS, Sheet
from ltlgui.importing.table import FIELDS, Kind, Layout, Table
from ltlgui.importing.text import name_key, text_of
from ltlgui.project.errors import InputError
from solver.model.problem import MAX_TERMINALS

_WORDS: Mapping[str, Mapping[str, object]] = {
    "layout": {each: each for each in get_args(Layout)},
    "date_order": {each: each for each in get_args(DateOrder)},
    "decimal": {"point": ".", "comma": ",", ".": ".", ",": ","},
    "hidden_rows": {"read": True, "skip": False},
    "header_rows": {"1": 1, "2": 2},
    "label_columns": {"1": 1, "2": 2},
    "header_row": {str(row): row - 1 for row in range(HEAD_ROWS)},
}


def chosen_options(arguments: argparse.Namespace) -> Options:
    if arguments.busiest is not None and not 2 <= arguments.busiest <= MAX_TERMINALS:
        raise InputError(f"--busiest {arguments.busiest}: it takes a number from 2 to {MAX_TERMINALS}.")
    return Options(
        arguments.period,
        _assigned("match", arguments.match, "NAME=TERMINAL"),
        arguments.skip_unmatched,
        arguments.both_ways,
        arguments.country,
        _assigned("place", arguments.place, "NAME=PLACE"),
        arguments.nearest,
        arguments.busiest,
        fit_circuity=arguments.fit_circuity,
        fill_volumes=arguments.fill_volumes,
    )


def _assigned(flag: str, texts: list[str], form: str) -> dict[str, str]:
    if wrong := [each for each in texts if "=" not in each]:
        raise InputError(f"--{flag} {wrong[0]} is not of the form {form}.")
    return {text_of(name): text_of(value) for name, _, value in (each.rpartition("=") for each in texts)}


def chosen_tables(arguments: argparse.Namespace, findings: Findings) -> list[Table]:
    choices = _Choices(arguments)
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
            guessed = choose_tables(sheets)
            found = [
                choices.table(choices.open(path, kind)[sheets.index(sheet)], kind)
                for kind in FIELDS
                if kind not in given
                for sheet in choices.sheets(sheets, kind) or [each.sheet for each in guessed if each.kind == kind]
            ]
            if not found:
                raise TableError(f"{path.name}: no terminals, demand, lanes or plan were recognised in it.", "sheet")
            tables += found
    for place, table in enumerate(tables):
        if not choices.describes(table.kind):
            tables[place] = (beside_weights if place < named else settled)(table, tables)
    for sheets in choices.opened.values():
        tell_of_unread(sheets, tables, findings)
    if not findings.errors:
        choices.check_used({table.kind for table in tables})
    return tables


class _Choices:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments
        self.opened: dict[tuple[Path, str | None, str | None], list[Sheet]] = {}

    def _values(self, flag: str, kind: Kind | None) -> list[str]:
        """Those for every table, then those for this kind."""
        split = [(*text.partition("=")[::2], text) for text in getattr(self._arguments, flag)]
        return [text for key, _, text in split if key not in FIELDS] + [value for key, value, _ in split if key == kind]

    def _value(self, flag: str, kind: Kind | None) -> Any:
        values, words = self._values(flag, kind), _WORDS.get(flag)
        if values and words and values[-1].lower() not in words:
            raise InputError(f"--{flag.replace('_', '-')} {values[-1]}: it takes {listed(words, 4)}.")
        return None if not values else words[values[-1].lower()] if words else values[-1]

    def _by_field(self, flag: str, kind: Kind) -> list[tuple[str, str]]:
        found = []
        for text in getattr(self._arguments, flag):
            key, equals, value = text.partition("=")
            table, _, field = key.partition(".")
            if not equals or table not in FIELDS or not field:
                raise InputError(f"--{flag} {text} is not of the form TABLE.FIELD=VALUE, as in lanes.hours=...")
            found += [(field, value.strip())] * (table == kind)
        return found

    def open(self, path: Path, kind: Kind | None) -> list[Sheet]:
        separator = self._value("separator", kind)
        named = {name.lower(): each for each, name in SEPARATORS.items()} | {"\\t": "\t"}
        key = path, self._value("encoding", kind), named.get(separator, separator)
        if key not in self.opened:
            self.opened[key] = open_sheets(*key)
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

    def table(self, sheet: Sheet, kind: Kind) -> Table:
        columns = self._by_field("column", kind)
        table = guess_table(
            sheet, kind, self._value("layout", kind) or ("list" if columns else None), self._value("header_row", kind)
        )
        counts = self._value("header_rows", kind), self._value("label_columns", kind)
        if any(counts):
            table = overrides.with_label_counts(table, *counts)
        for field, column in columns:
            table = overrides.with_named_column(table, field, column)
        if (measure := self._value("measure", kind)) and (table.layout != "list" or not self._values("measure", None)):
            table = overrides.with_named_measure(table, measure)
        for field, unit in self._by_field("unit", kind):
            table = overrides.with_named_unit(table, field, unit)
        if kind == "demand" and self._arguments.count_rows:
            if table.layout != "list":
                raise TableError(f"{sheet.title} was read as a matrix, whose rows are no shipments.", "column")
            table = table.with_counted_rows()
        marks = {flag: self._value(flag, kind) for flag in ("decimal", "date_order")}
        return replace(table, read_hidden_rows=self._value("hidden_rows", kind), **marks)

    def describes(self, kind: Kind) -> bool:
        """Whether a flag says what a matrix of this kind holds, or which sheet it is."""
        return any(self._values(flag, kind) for flag in ("measure", "sheet"))

    def check_used(self, kinds: set[Kind]) -> None:
        for flag in (*_WORDS, "sheet", "column", "unit", "measure", "encoding", "separator"):
            for text in getattr(self._arguments, flag):
                if (kind := text.partition("=")[0].partition(".")[0]) in FIELDS.keys() - kinds:
                    raise InputError(f"--{flag.replace('_', '-')} {text}: no {kind} table is being imported.")
