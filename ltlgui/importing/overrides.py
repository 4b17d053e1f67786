"""Applies the user's corrections to a guessed table, given as text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ltlgui.importing.fields import FIELD_UNITS, FIELDS, MEASURES
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.headings import unit_in
from ltlgui.importing.sheets.sheet import column_number
from ltlgui.importing.table import RowFilter, Table
from ltlgui.importing.text import name_key
from ltlgui.importing.units import unit_named


def with_named_column(table: Table, field: str, column: str) -> Table:
    """Gives a field to a column, by heading, letter or number from 1. An empty `column` leaves the field out."""
    if field not in FIELDS[table.kind]:
        raise TableError(f"{table.kind} has no field {quoted(field)}. Its fields are {listed(FIELDS[table.kind], 20)}.")
    if table.layout != "list":
        raise TableError(f"{table.sheet.title} was read as a matrix, which has no columns to choose.", "column")
    if not column:
        return table.with_column(field, None)
    place = _column_named(table, column)
    return table.with_column(field, place).with_unit(field, unit_in(field, table.heading(place)))


def with_filters(tables: Sequence[Table], wanted: Mapping[tuple[str, bool], Sequence[str]]) -> list[Table]:
    """Filters the lists by the values to keep or to drop in each column. A letter or number is one of the demand."""
    new: list[list[RowFilter]] = [[] for _ in tables]
    for (column, keep), values in wanted.items():
        lists = [at for at, table in enumerate(tables) if table.layout == "list"]
        headed = [
            at
            for at in lists
            if name_key(column) in (name_key(tables[at].heading(each)) for each in range(tables[at].sheet.width))
        ]
        for at in headed or [at for at in lists if tables[at].kind == "demand"] or lists or [0]:
            new[at].append(RowFilter(_column_named(tables[at], column), tuple(values), keep))
    return [table.with_filters(filters) for table, filters in zip(tables, new, strict=True)]


def _column_named(table: Table, column: str) -> int:
    headings = [table.heading(at) for at in range(table.sheet.width)]
    keys, place = list(map(name_key, headings)), -1
    if column in headings or name_key(column) in keys:
        place = headings.index(column) if column in headings else keys.index(name_key(column))
    elif re.fullmatch("[0-9]{1,4}|[A-Z]{1,3}", column):
        place = int(column) - 1 if column.isdigit() else column_number(column)
    if not 0 <= place < len(headings):
        names = listed(map(table.column_name, range(len(headings))), 30)
        raise TableError(f"{table.sheet.title} has no column {quoted(column)}. Its columns are {names}.")
    return place


def with_named_unit(table: Table, field: str, unit: str) -> Table:
    if field not in FIELD_UNITS or field not in FIELDS[table.kind]:
        raise TableError(f"{table.kind} has no field {quoted(field)} that takes a unit.")
    if (key := unit_named(unit)) not in FIELD_UNITS[field]:
        raise TableError(f"The units of {field} are {listed(FIELD_UNITS[field], 20)}, not {quoted(unit)}.")
    return table.with_unit(field, key)


def with_named_measure(table: Table, field: str) -> Table:
    if table.layout == "list":
        raise TableError(f"{table.sheet.title} was read as a list, and only a matrix has a measure.", "column")
    if field not in MEASURES[table.kind]:
        raise TableError(f"A matrix of {table.kind} holds one of {listed(MEASURES[table.kind])}, not {quoted(field)}.")
    return table.with_measure(field)


def with_label_counts(table: Table, header_rows: int | None = None, label_columns: int | None = None) -> Table:
    """Gives a matrix one or two header rows and label columns, from where its labels start."""
    if table.layout == "list":
        return table
    top, left = min(table.header_rows, default=0), min(table.label_columns, default=0)
    rows = range(top, min(top + (header_rows or len(table.header_rows) or 1), len(table.sheet.head)))
    columns = tuple(range(left, left + label_columns)) if label_columns else table.label_columns or (0,)
    return replace(table, header_rows=tuple(rows), first_row=rows.stop, label_columns=columns)
