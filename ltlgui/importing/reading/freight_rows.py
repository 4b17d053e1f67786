"""Leaves out the rows of a list that are not freight: those filtered out, cancelled loads, totals and repeats."""

from dataclasses import replace
from fnmatch import fnmatchcase
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_count
from ltlgui.importing.cell_words import CANCELLED, HUB_FLAGS, is_cancel_flag
from ltlgui.importing.context import Context
from ltlgui.importing.findings import listed, quoted
from ltlgui.importing.reading.amounts import quantities_of
from ltlgui.importing.reading.columns import RawColumn, Records, combinations, left_out, size, taken
from ltlgui.importing.reading.periods import read_days
from ltlgui.importing.sheets.sheet import column_letters
from ltlgui.importing.table import Doubt, Reply, Table
from ltlgui.importing.text import is_null, is_total, name_key, plain
from solver.model.arrays import Bools, Floats

_NO = (
    *HUB_FLAGS["end_of_line"].split(),
    "h",
    "f",
    "nee",
    "nej",
    "nie",
    "ne",
    "nem",
    "ei",
    "falsch",
    "faux",
    "нет",
    "否",
)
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
    marked = is_cancel_flag(table.heading(column)) and not is_null(text) and name_key(text) not in _NO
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
        if at not in filtered and len(kinds := records["status"].texts) > 1:
            found = f"{title}: rows of each status in column {name} count as freight: {listed(map(quoted, kinds))}."
            # A code may well mean a cancelled load, and only the user knows.
            context.findings.warn(found, "filter") if min(map(len, kinds)) <= 3 else context.findings.note(found)
    return records


def without_totals(table: Table, records: Records, watched: list[int], context: Context) -> Records:
    """Leaves out totals. A word such as Subtotal only proposes one, as a customer may be called so; sums confirm it."""
    ends = [column for name, column in records.items() if name.partition("_")[0] in table.ends]
    no_ends = np.all([column.where(is_null) for column in ends], axis=0)
    marks = [records[column_letters(at)].where(is_total) for at in watched]
    if not ends or not (no_ends.any() or np.any(marks)):
        return records
    labelled = np.any([column.where(is_total) for column in ends], axis=0)
    quantities, totals = quantities_of(records, context), np.any(marks, axis=0) & no_ends
    for marked, at in zip([*marks, no_ends], [*watched, None], strict=True):
        sums = marked & _are_sums(quantities, marked | no_ends | labelled)
        alone = marked & (at is not None and records[column_letters(at)].where(partial(is_total, alone=True)))
        if sums.sum() > marked.sum() / 2 and at is not None:
            totals |= marked
        else:
            totals |= sums & (alone | no_ends) if quantities.any() else alone
        if at is not None and (kept := alone & ~totals).any():
            place = records[column_letters(at)].place(int(kept.argmax()))
            context.findings.warn(f"{place} looks like a total, but is no sum of other rows, so it counts.", "filter")
    if totals.any():
        context.findings.note(left_out(ends[0], totals, "totals"))
    return taken(records, ~totals)


def _are_sums(quantities: Floats, marked: Bools) -> Bools:
    """Whether each row's quantity is that of the unmarked rows between it and a marked row, or an end of the table."""
    running = np.cumsum(np.where(marked, 0, quantities))
    bounds = np.concatenate([[0], running[marked], running[-1:]])
    found = np.zeros(len(marked), bool)
    for other in running - quantities, running + quantities:
        found |= np.abs(bounds[np.searchsorted(bounds, other - 0.051).clip(max=len(bounds) - 1)] - other) <= 0.051
    return found & (quantities > 0)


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
    # Where the rows of one shipment differ in quantity, each holds its own part.
    if len(firsts) == size(records) or len(combinations([codes, records["quantity"].codes])[0]) > len(firsts):
        return records
    again = firsts[numbers] != np.arange(size(records))
    if table.count_repeats is None:
        row = int(again.argmax())
        found = f"{format_count(int(again.sum()), 'row')} with the number and the quantity of an earlier row"
        rows = f"{ids.rows[firsts[numbers[row]]] + 1} and {ids.rows[row] + 1}"
        example = f"{quoted(ids.text(row))} has {records['quantity'].text(row)} in rows {rows}"
        context.ask(table, Doubt(f"it has {found}: {example}. Is that the same freight again?", _ANSWERS, True))
        return records
    lasts = np.zeros(len(firsts), np.int32)
    np.maximum.at(lasts, numbers, np.arange(size(records), dtype=np.int32))
    context.findings.note(left_out(ids, again, "the same shipment again, which ends where its last row does"))
    ended = {
        name: replace(each, codes=each.codes[lasts[numbers]])
        for name, each in records.items()
        if name.startswith("destination")
    }
    return taken(records | ended, ~again)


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
    reason = f"the same shipment is in {earlier['quantity'].table.sheet.title}"
    if "shipment" not in shared:
        # Dates that cannot be read yet tell nothing.
        again &= keys[1][0] > 0
        # Without numbers, two loads may be alike by chance, but hardly all those of the days that both files have.
        if again.sum() < max(3, 0.9 * np.isin(keys[1][0], keys[0][0]).sum()):
            return records
        if column.table.count_repeats is None:
            found = f"{format_count(int(again.sum()), 'row')} are also in {earlier['quantity'].table.sheet.title}"
            context.ask(
                column.table, Doubt(f"{found}, by date, ends and quantity. Is that the same freight?", _ANSWERS, True)
            )
            return records
    if again.any():
        context.findings.warn(left_out(column, again, reason))
    return taken(records, ~again)


def _hashes(column: RawColumn) -> NDArray[np.int64]:
    return np.array([hash(each.casefold().lstrip("0")) >> 8 for each in column.texts], np.int64)[column.codes]
