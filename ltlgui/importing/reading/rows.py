"""Takes out of a table's records what is no data, and fills in the labels that a pivot table leaves blank."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from ltlgui.analysis.formatting import format_amount, format_count
from ltlgui.importing.context import Context
from ltlgui.importing.fields import MEASURES
from ltlgui.importing.guessing.cells import ColumnCells
from ltlgui.importing.reading.amounts import quantities_of
from ltlgui.importing.reading.columns import (
    RawColumn,
    Records,
    any_column,
    combinations,
    size,
    taken,
    without,
)
from ltlgui.importing.reading.freight_rows import without_filtered
from ltlgui.importing.reading.totals import without_totals
from ltlgui.importing.sheets.sheet import column_letters
from ltlgui.importing.table import Doubt, Reply, Table
from ltlgui.importing.text import is_null, is_total

_FOOTER = re.compile(
    r"```.*|[#*※†‡¹²³].*|[-=_]{3,}|.*\w[:：].+|\(.*\)|\S+( \S+){3,}|.*。|(注|備考|出典|出所|资料来源|주\)).*"
    r"|[(\[]?\d[)\]] .+|\S+( \S+){2,}\."
)
_MOST_FOOTER_ROWS = 50
_HIDDEN_ROWS = (
    Reply("Include them", "--hidden-rows read", partial(replace, read_hidden_rows=True)),
    Reply("Leave them out", "--hidden-rows skip", partial(replace, read_hidden_rows=False)),
)
_PIVOT_LABELS = ("date", "period", "year", "month", "day", "origin", "from", "terminal", "destination", "to")


def tidied(table: Table, records: Records, watched: list[ColumnCells], context: Context) -> Records:
    """Leaves out the rows that are no data. `watched` are the columns in which a row is called a total."""
    if table.layout == "list":
        records = _without_footer(_without_filler(table, records), context)
        if table.kind in (*MEASURES, "plan") and not context.options.strict:
            records = _filled_down(table, records, context)
        if table.kind in MEASURES and not context.options.strict:
            records = without_totals(table, records, watched, context)
        records = without_filtered(table, records, context)
    return _minding_hidden_rows(table, records, context) if table.sheet.hidden_rows and size(records) else records


def _essential(records: Records) -> list[RawColumn]:
    """Without the columns that only say which rows count."""
    periods = {*map(column_letters, any_column(records).table.wide_columns)}
    return [
        each
        for name, each in records.items()
        if name in periods or (name.islower() and name not in ("status", "shipment"))
    ]


def _without_filler(table: Table, records: Records) -> Records:
    """Leaves out empty rows, and the header again where files were joined end to end."""
    empty = np.ones(size(records), bool)
    header = empty & (bool(table.header_rows) and len(records) > 1)
    for column in sorted(_essential(records), key=lambda each: len(each.values)):
        if empty.any():
            empty &= column.where(lambda text: is_null(text) and text.upper() != "NA")
        if header.any():
            header &= column.where(table.heading(int(column.places[0])).__eq__)
    return taken(records, ~(empty | header))


def _without_footer(records: Records, context: Context) -> Records:
    """Leaves out footnotes: from the first line of prose on, any line that stands alone, even a short one."""
    end = count = size(records)
    for record in range(count - 1, max(count - _MOST_FOOTER_ROWS, -1), -1) if len(records) > 1 else ():
        filled = [text for column in _essential(records) if (text := column.text(record))]
        if len(filled) != 1:
            break
        if _FOOTER.fullmatch(filled[0][:200]):
            end = record
    return without(records, np.arange(count) >= end, "text under the table", context.findings.warn)


def _filled_down(table: Table, records: Records, context: Context) -> Records:
    """Fills in a pivot table's outer labels, which it writes only at the top of their groups."""
    labels = [name for name in records if name.partition("_")[0] in _PIVOT_LABELS]
    ends = [name for name in table.ends if name in table.columns]
    if len(ends) < 2 or not size(records):
        return records
    inner = max(ends, key=table.columns.__getitem__)
    outer = [name for name in labels if table.columns[name] < table.columns[inner]]
    outer = sorted((name for name in outer if not name.startswith(inner)), key=table.columns.__getitem__)
    if not any("" in records[name].values for name in outer):
        return records
    listed_here = ~records[inner].where(lambda text: not text or is_total(text))
    filled, groups, count = dict(records), [np.zeros(size(records), np.int32)], 0
    inside_group = listed_here.copy()
    for name in outer:
        column = records[name]
        blank = column.where(lambda text: not text)
        if blank[0]:
            return records
        last_written = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
        inside_group &= blank
        groups.append(column.codes[np.where(inside_group, last_written, np.arange(len(blank)))])
        filled[name], count = replace(column, codes=groups[-1]), max(count, int(inside_group.sum()))
        inside_group = listed_here & (inside_group | ~blank) if name != outer[-1] else inside_group
    totals = any(records[name].where(is_total).any() for name in (*outer, inner))
    if not count or not (totals or count > 1) or not _each_group_once(groups, records[inner], listed_here):
        return records
    tell = context.findings.note if totals else context.findings.warn
    tell(f"{table.sheet.title}: in {format_count(count, 'row')} a blank label was read as the one above it.")
    # In outline form, the outer label has a row of its own above its group, with the group's sum or nothing.
    heads = ~listed_here & np.append(inside_group[1:], False) & ~records[outer[-1]].where(is_total)
    return taken(filled, ~heads)


def _each_group_once(groups: list[np.ndarray], inner: RawColumn, listed_here: np.ndarray) -> bool:
    """Whether each group stands once. Otherwise it is a list of shipments, and its blanks are gaps in the data."""
    codes = [each[listed_here] for each in groups]
    group = combinations(codes)[1]
    runs = np.count_nonzero(np.diff(group)) + 1
    return runs == group.max() + 1 and len(combinations([group, inner.codes[listed_here]])[0]) == len(group)


def _minding_hidden_rows(table: Table, records: Records, context: Context) -> Records:
    column = any_column(records)
    is_hidden = np.zeros(int(column.rows.max()) + 1, bool)
    for rows in table.sheet.hidden_rows:
        is_hidden[rows.start : rows.stop] = True
    hidden = is_hidden[column.rows]
    if not hidden.any() or table.read_hidden_rows:
        return records
    if table.read_hidden_rows is False:
        return without(records, hidden, "hidden in the workbook", context.findings.note)
    amount = f", with {format_amount(float(quantities_of(records, context)[hidden].sum()))} in all" * (
        "quantity" in records
    )
    rows_hidden = np.unique(column.rows[hidden])
    found = f"{format_count(len(rows_hidden), 'row')} hidden by a filter or by hand{amount}"
    message = f"{table.sheet.title}: the import includes {found}. The first is row {rows_hidden[0] + 1}."
    context.ask(table, Doubt(message, _HIDDEN_ROWS, remedy="hidden_rows"))
    return records
