"""Reads lanes from one table or several, such as a matrix of distances and one of times."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_count
from ltlgui.importing.cell_words import LOCKS
from ltlgui.importing.context import Context
from ltlgui.importing.findings import MOST_ERRORS
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import RawColumn, Records, any_column, read_keywords
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.reading.terminal_labels import match_ends
from ltlgui.importing.reading.vehicles import read_allowed
from ltlgui.importing.updating import EXTENTS
from ltlgui.project.fields import LANE_FIELDS, SETTING_FIELDS, ranges_of
from ltlgui.project.matrices import LaneMatrices, Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import lane_distances
from solver.model.arrays import Bools, Floats, Ints

_RATE = "cost_per_distance"
_RULES = ranges_of(LANE_FIELDS) | {_RATE: SETTING_FIELDS[_RATE].range}
_CODED = ("lock", "vehicles")
"""These are read from words, and held as small whole numbers of which 0 is blank."""


def read_lanes(
    tables: Sequence[Records], directory: Directory, network: Network, shipments: Collection[str], context: Context
) -> tuple[LaneMatrices, Floats]:
    """Reads the lanes, and their own costs per distance or NaN. The tables titled in `shipments` are demand too."""
    count = len(directory.terminals)
    values = {name: np.full(count * count, np.nan) for name in (*_RULES, *_CODED)}
    listed, struck = np.zeros(count * count, bool), np.zeros(count * count, bool)
    for records in tables:
        with context.findings.collecting():
            records, (sources, targets) = match_ends(records, ("from", "to"), directory, context)
            if "volume" in records and records["volume"].title in shipments:
                # It is the volume of the freight, and not what a trailer holds.
                records = {name: column for name, column in records.items() if name != "volume"}
            amounts = read_amounts(records, _RULES, context)
            if "vehicles" in records:
                amounts["vehicles"] = read_allowed(records["vehicles"], network.vehicles, context.findings)
            if "lock" in records:
                locks = read_keywords(records["lock"], "lock", LOCKS, Lock.FREE, context.findings)
                amounts["lock"] = np.array([lock or np.nan for lock in locks], float)[records["lock"].codes]
            table, known = any_column(records).table, (sources >= 0) & (targets >= 0)
            pairs = sources * count + targets
            if table.layout != "list":
                blank = np.isnan(amounts[table.measure])
                struck[pairs[known & blank & (table.measure in EXTENTS)]] = True
                known &= ~blank
            listed[pairs[known]] = True
            if repeats := int(known.sum()) - np.count_nonzero(np.bincount(pairs[known])):
                rows = "1 row repeats" if repeats == 1 else f"{repeats:,} rows repeat"
                context.findings.note(f"{table.sheet.title}: {rows} a lane, which counts once.")
            for name, given in amounts.items():
                if table.sheet.title in shipments and name in EXTENTS:
                    given = _usual(name, pairs, np.where(known, given, np.nan), table.sheet.title, context)
                _merge(name, values[name], pairs, np.where(known, given, np.nan), records[name], directory, context)
    if partly := int((listed & struck).sum()):
        context.findings.warn(f"{partly:,} lanes were left out, as their cell is blank in one of the matrices.")
    matrices = {name: each.reshape(count, count) for name, each in values.items()}
    return _finished(matrices, (listed & ~struck).reshape(count, count), context)


def _usual(name: str, pairs: Ints, given: Floats, title: str, context: Context) -> Floats:
    """The shipments of a lane need not agree, so each gets the median of its lane."""
    usual, known = given.copy(), ~np.isnan(given)
    distinct, _, median, _ = spread_by_pair(pairs[known], given[known])
    usual[known] = median[np.searchsorted(distinct, pairs[known])]
    if (usual != given)[known].any():
        context.findings.warn(f"{title}: the rows of a lane differ in {name}, so their median was taken.")
    return usual


def spread_by_pair(pairs: Ints, values: Floats) -> tuple[Ints, Floats, Floats, Floats]:
    """The distinct pairs in order, with the least, the median and the greatest value of each."""
    order = np.lexsort((values, pairs))
    distinct, starts, sizes = np.unique(pairs[order], return_index=True, return_counts=True)
    values = values[order]
    median = (values[starts + (sizes - 1) // 2] + values[starts + sizes // 2]) / 2
    return distinct, values[starts], median, values[starts + sizes - 1]


def _merge(
    name: str, values: Floats, pairs: Ints, given: Floats, column: RawColumn, directory: Directory, context: Context
) -> None:
    records = np.flatnonzero(~np.isnan(given))
    new_pairs, firsts = np.unique(pairs[records], return_index=True)
    values[new_pairs] = np.where(np.isnan(values[new_pairs]), given[records[firsts]], values[new_pairs])
    for record in records[values[pairs[records]] != given[records]][:MOST_ERRORS]:
        ends = " to ".join(
            directory.terminals[place].label for place in divmod(pairs[record], len(directory.terminals))
        )
        earlier = Lock(values[pairs[record]]).name.lower() if name == "lock" else f"{values[pairs[record]]:.12g}"
        had = "other vehicles" if name == "vehicles" else f"the {name} {earlier}"
        context.findings.error(f"{column.place(record)}: the lane from {ends} is repeated; it already has {had}.")


def _finished(matrices: dict[str, NDArray[Any]], listed: Bools, context: Context) -> tuple[LaneMatrices, Floats]:
    matrices |= {name: _with_both_halves(name, matrices[name], context) for name in EXTENTS}
    one_way = listed.T & ~listed
    if context.options.both_ways:
        matrices = {name: np.where(one_way, each.T, each) for name, each in matrices.items()}
        if one_way.any():
            context.findings.note(
                f"{one_way.sum():,} lanes were added, as the way back of those given in one direction."
            )
        listed = listed | one_way
    elif one_way.sum() > 0.9 * listed.sum() and not context.options.strict:
        context.findings.warn(
            f"{one_way.sum():,} of the {listed.sum():,} lanes run in one direction only.", "both_ways"
        )
    matrices = {name: np.where(listed, each, np.nan) for name, each in matrices.items()}
    matrices |= {name: np.nan_to_num(matrices[name]).astype(np.int8) for name in _CODED}
    rates = matrices.pop(_RATE)
    return LaneMatrices(listed=listed, **matrices), rates


def _with_both_halves(name: str, values: Floats, context: Context) -> Floats:
    """Mirrors a chart, or warns of it, that has zeros in the half that it leaves out."""
    zero, filled = values == 0, values > 0
    if zero.sum() < 3 or (zero != filled.T).any():
        return values
    found = f"{zero.sum():,} lanes have the {name} 0, though the way back has not: half of the table is zeros."
    if not context.options.both_ways:
        context.findings.warn(found, "both_ways")
        return values
    context.findings.warn(f"{found} They were given the {name} of the way back.")
    return np.where(zero, values.T, values)


def with_rates(network: Network, rates: Floats, context: Context) -> Network:
    """Prices each lane that has a rate of its own, and no cost, at that rate times its distance."""
    pairs = np.nonzero(~np.isnan(rates) & np.isnan(network.lanes.cost))
    if not len(pairs[0]):
        return network
    context.findings.note(f"The cost of {format_count(len(pairs[0]), 'lane')} is the rate times the distance.")
    return replace(network, lanes=network.lanes.with_cells(*pairs, cost=rates[pairs] * lane_distances(network, pairs)))
