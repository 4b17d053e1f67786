"""Leaves out the rows of a list that are not freight: those filtered out, cancelled loads and repeats."""

from collections import Counter
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_count
from ltlgui.importing.cell_words import CANCELLED, NO, is_cancel_flag
from ltlgui.importing.context import Context
from ltlgui.importing.findings import listed, quoted
from ltlgui.importing.guessing.questions import which_rows
from ltlgui.importing.reading.amounts import quantities_of
from ltlgui.importing.reading.columns import RawColumn, Records, combinations, left_out, size, taken, without
from ltlgui.importing.reading.periods import read_days
from ltlgui.importing.sheets.sheet import column_letters
from ltlgui.importing.table import Doubt, Reply, Table
from ltlgui.importing.text import is_null, name_key, plain

_FEW = 0.2
_TELLING = 5
"""A shipment's number of so many characters is no mere count of rows."""
_ANSWERS = (
    Reply("Count each once", "--repeats once", partial(replace, count_repeats=False)),
    Reply("Add up all the rows", "--repeats all", partial(replace, count_repeats=True)),
)


def counts(table: Table, column: int, text: str) -> bool:
    """Whether a row with this text in this column counts. A filter on the status decides in place of its words."""
    if filters := [each for each in table.filters if each.column == column]:
        fits = partial(fnmatchcase, plain(text))
        return all(
            any(fits(plain(value).replace("[", "[[]")) for value in values) == keep for _, values, keep in filters
        )
    marked = is_cancel_flag(table.heading(column)) and not is_null(text) and name_key(text) not in NO.split()
    return column != table.columns.get("status") or not (marked or CANCELLED.search(plain(text)))


def without_filtered(table: Table, records: Records, context: Context) -> Records:
    """Without cancelled loads, and without the rows that the user's filters drop."""
    filtered, title = {each.column for each in table.filters}, table.sheet.title
    for at in sorted(filtered | {at for name, at in table.columns.items() if name == "status"}):
        column, name = records[column_letters(at) if at in filtered else "status"], table.column_name(at)
        if not (keep := column.where(partial(counts, table, at))).all():
            told = left_out(column, ~keep, f"column {name} says {listed(map(quoted, column.taken(~keep).texts))}")
            context.findings.note(told) if at in filtered else context.findings.warn(told, "filter")
        elif any(each.column == at and not each.keep and not table.remembered for each in table.filters):
            context.findings.warn(f"{title}: no row of column {name} has a value that was to be left out.")
        records = taken(records, keep)
        if at not in filtered and not is_cancel_flag(table.heading(at)):
            values = Counter(dict(zip(column.texts, np.bincount(column.codes).tolist(), strict=True)))
            if doubt := which_rows(table, at, values):
                context.ask(table, doubt)
            elif len(kinds := records["status"].texts) > 1:
                context.findings.note(
                    f"{title}: rows of each status in column {name} count: {listed(map(quoted, kinds))}."
                )
    return records


def without_repeats(tables: list[Records], context: Context) -> list[Records]:
    """Counts a shipment once, though it stands in two files or has a row for each of its lines or legs."""
    tables = [_once_each(records, context) if "shipment" in records else records for records in tables]
    lists = [at for at, each in enumerate(tables) if "quantity" in each and each["quantity"].table.layout == "list"]
    for place, at in enumerate(lists):
        for earlier in (tables[each] for each in lists[:place]):
            tables[at] = _without_those_of(earlier, tables[at], context)
    return [{name: column for name, column in each.items() if name != "shipment"} for each in tables]


def _once_each(records: Records, context: Context) -> Records:
    ids, table = records["shipment"], records["shipment"].table
    if len(ids.values) == size(records) or table.count_repeats or table.wide_columns or "quantity" not in records:
        return records
    codes = np.where(ids.where(is_null), len(ids.values) + np.arange(size(records)), ids.codes).astype(np.int32)
    firsts, numbers = combinations([codes])
    first, quantity = firsts[numbers], records["quantity"]
    again, differs = first != np.arange(size(records)), quantity.codes != quantity.codes[first]
    # Many rows that differ in quantity are each a part of their shipment. A few may be corrections.
    if not again.any() or (differs.sum() >= again.sum() / 2 and again.mean() > _FEW):
        return records
    if table.count_repeats is None:
        row = int(again.argmax())
        found = f"{format_count(int(again.sum()), 'row')} with the number of an earlier row"
        amounts = listed(dict.fromkeys(map(quantity.text, (first[row], row))))
        example = f"{quoted(ids.text(row))} has {amounts} in rows {ids.rows[first[row]] + 1} and {ids.rows[row] + 1}"
        context.ask(table, Doubt(f"it has {found}: {example}. Is that the same freight again?", _ANSWERS, True))
        return records
    lasts = np.zeros(len(firsts), np.int32)
    np.maximum.at(lasts, numbers, np.arange(size(records), dtype=np.int32))
    last = (name for name in records if name.startswith(("destination", "quantity", "volume", "unit")))
    ended = {name: replace(records[name], codes=records[name].codes[lasts[numbers]]) for name in last}
    return without(records | ended, again, "the same shipment again, whose last row holds", context.findings.note)


def _without_those_of(earlier: Records, records: Records, context: Context) -> Records:
    shared = [
        name for name in ("shipment", "date", "period", "origin", "destination") if name in records and name in earlier
    ]
    column = records["quantity"]
    if column.table.count_repeats or not size(records) or not size(earlier) or not {"shipment", "date"} & {*shared}:
        return records
    if "shipment" in shared and min(len(each["shipment"].text(0)) for each in (earlier, records)) >= _TELLING:
        # Another system may spell the ends otherwise, and give the date of its invoice.
        shared = ["shipment"]
    keys = [
        [read_days(each[name], Context()) if name == "date" else _hashes(each[name]) for name in shared]
        for each in (earlier, records)
    ]
    whole = [
        sum(key * (2 * at + 3) for at, key in enumerate(own))
        + (quantities_of(each, context) * 100).round().astype(np.int64)
        for own, each in zip(keys, (earlier, records), strict=True)
    ]
    again = np.isin(whole[1], whole[0])
    reason = f"the same shipment is in {earlier['quantity'].title}"
    if "shipment" not in shared:
        # Dates that cannot be read yet tell nothing.
        again &= keys[1][0] > 0
        # Without numbers, two loads may be alike by chance, but hardly all those of the days that both files have.
        if again.sum() < max(3, 0.9 * np.isin(keys[1][0], keys[0][0]).sum()):
            return records
        if column.table.count_repeats is None:
            found = f"{format_count(int(again.sum()), 'row')} are also in {earlier['quantity'].title}"
            context.ask(
                column.table, Doubt(f"{found}, by date, ends and quantity. Is that the same freight?", _ANSWERS, True)
            )
            return records
    return without(records, again, reason, context.findings.warn)


def _hashes(column: RawColumn) -> NDArray[np.int64]:
    return np.array([hash(each.casefold().lstrip("0")) >> 8 for each in column.texts], np.int64)[column.codes]
