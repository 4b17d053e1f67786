"""Leaves out the totals of a list. A word such as Subtotal, or an odd cell, only proposes one; the sums confirm it."""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.guessing.cells import ColumnCells, table_column
from ltlgui.importing.reading.amounts import quantities_of
from ltlgui.importing.reading.columns import Records, left_out, size, taken
from ltlgui.importing.sheets.sheet import column_letters
from ltlgui.importing.table import Table
from ltlgui.importing.text import is_null, is_total
from solver.model.arrays import Bools, Floats

_LEAST_ROWS = 6
"""In a shorter list, the last row may be the sum of the others by chance."""


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))


def odd_cells(table: Table, column: ColumnCells) -> Callable[[str], bool] | None:
    """Tells the cells that break a column of dates or of shipments' numbers, if those stand beside sums."""
    quantity = table_column(table, "quantity")
    usual, count = max(Counter(map(_shape, column.by_row)).items(), key=lambda each: each[1], default=("", 0))
    if not quantity or "9" not in usual or count == len(column.by_row) or (column.amounts and not column.whole):
        return None
    odd = np.array([_shape(cell) != usual for cell in column.by_row]) & (quantity.values > 0)
    return (lambda text: _shape(text) != usual) if _are_all_sums(np.nan_to_num(quantity.values), odd) else None


def without_totals(table: Table, records: Records, watched: list[ColumnCells], context: Context) -> Records:
    """`watched` are the other columns than the ends in which some cell proposes a total."""
    ends = [column for name, column in records.items() if name.partition("_")[0] in table.ends]
    if not ends or not size(records):
        return records
    blank = np.array([column.where(is_null) for column in ends])
    if not (watched or blank.any() or _ends_large(records)):
        return records
    no_ends, quantities = blank.all(axis=0), quantities_of(records, context)
    bounds = no_ends | np.any([column.where(is_total) for column in ends], axis=0)
    totals, unnamed = no_ends & _are_sums(quantities, bounds), [blank.any(axis=0) & ~bounds]
    for each in watched:
        column = records[column_letters(each.at)]
        marked, alone = column.where(is_total), column.where(partial(is_total, alone=True))
        sums = marked & _are_sums(quantities, marked | bounds)
        # A customer may be called Total.
        totals |= marked & (no_ends | (sums.sum() > marked.sum() / 2) | (alone & (sums | ~quantities.any())))
        if (kept := alone & ~totals).any():
            found = f"{column.place(int(kept.argmax()))} looks like a total, but is no sum of other rows, so it counts."
            context.findings.warn(found, "filter")
        if (is_odd := odd_cells(table, each)) and all(other.column != each.at for other in table.filters):
            unnamed.append(column.where(is_odd) & ~bounds)
    if totals.any():
        context.findings.note(left_out(ends[0], totals, "totals"))
    rest = np.where(totals | bounds, 0, quantities)
    unnamed.append((np.arange(len(rest)) == len(rest) - 1) & (np.count_nonzero(rest) >= _LEAST_ROWS))
    for marked in (each & ~totals & (rest > 0) for each in unnamed):
        if _are_all_sums(rest, marked):
            context.findings.warn(left_out(ends[0], marked, "the sum of other rows, like a total"))
            totals, rest = totals | marked, np.where(marked, 0, rest)
    return taken(records, ~totals)


def _ends_large(records: Records) -> bool:
    """Whether the last quantity could be the sum of the rest. This spares reading all those of a long file twice."""
    column, rows = records.get("quantity"), [*range(min(size(records) - 1, 100)), -1]
    values = ColumnCells([column.text(row) if column else "" for row in rows], 0).values
    return bool(values[-1] >= np.nansum(values[:-1]) / 2)


def _are_all_sums(quantities: Floats, marked: Bools) -> bool:
    """Whether nearly all of the marked rows are sums, and one is more than a copy of its neighbour."""
    sums = marked & _are_sums(quantities, marked)
    several = sums & (quantities != np.roll(quantities, 1)) & (quantities != np.roll(quantities, -1))
    return bool(several.any() and sums.sum() > 0.8 * marked.sum())


def _are_sums(quantities: Floats, marked: Bools) -> Bools:
    """Whether each row's quantity is that of the unmarked rows between it and a marked row, or an end of the table."""
    running = np.cumsum(np.where(marked, 0, quantities))
    bounds = np.concatenate([[0], running[marked], running[-1:]])
    found = np.zeros(len(marked), bool)
    for other in running - quantities, running + quantities:
        found |= np.abs(bounds[np.searchsorted(bounds, other - 0.051).clip(max=len(bounds) - 1)] - other) <= 0.051
    return found & (quantities > 0)
