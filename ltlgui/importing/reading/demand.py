"""Reads demand. Rows for one pair add up, or give the mean per period."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ltlgui.analysis.formatting import format_amount, format_count
from ltlgui.importing.context import Context
from ltlgui.importing.findings import TableError
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import RawColumn, Records, any_column, left_out, size, taken
from ltlgui.importing.reading.periods import Calendar, mean_and_deviation
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.reading.terminal_labels import match_ends
from ltlgui.importing.text import is_null
from ltlgui.importing.updating import with_new_freight
from ltlgui.project.fields import DEMAND_FIELDS, NO_LIMIT, ranges_of
from ltlgui.project.history import History, added_up
from ltlgui.project.history_updates import with_dated_freight, with_volumes
from ltlgui.project.network import Network
from ltlgui.project.settings import Settings
from ltlgui.project.volumes import volume_per_unit
from solver.model.arrays import Bools, Floats, Ints

_RULES = ranges_of(DEMAND_FIELDS)
_LIMITS = [name for name, field in DEMAND_FIELDS.items() if field.blank == NO_LIMIT]
_Rows = tuple[Ints, dict[str, Floats]]
"""The pair of each row of one table, and its amounts by field."""


def read_demand(
    tables: Sequence[Records], directory: Directory, network: Network, context: Context, chosen: Collection[str] = ()
) -> Network:
    """The network with the tables' demand. One without quantities gives further values to the freight.

    Planning for nights changes settings too, other than those `chosen`.
    """
    count, demand, settings = len(directory.terminals), network.demand, network.settings
    calendar = Calendar(context)
    freight: list[_Rows] = []
    further: list[_Rows] = []
    sources: list[RawColumn] = []
    for records in tables:
        with context.findings.collecting():
            records, (origins, destinations) = match_ends(records, ("origin", "destination"), directory, context)
            amounts, keep = read_amounts(records, _RULES, context), (origins >= 0) & (destinations >= 0)
            if not len(keep) and not context.options.strict:
                context.findings.warn(f"{any_column(records).title} holds no demand.")
            if "quantity" in records:
                check_blanks(records, amounts["quantity"], context)
                keep &= ~np.isnan(amounts["quantity"])
                keep[keep] = dated = calendar.add(kept := taken(records, keep))
                sources.append(replace(kept["quantity"], rows=kept["quantity"].rows[dated]))
            rows = (origins * count + destinations)[keep], {name: each[keep] for name, each in amounts.items()}
            (freight if "quantity" in records else further).append(rows)
    if further and not freight and (context.options.strict or not demand.quantity.any()):
        first = next(iter(tables[0].values())).table
        if context.options.strict or "service_days" not in first.columns:
            raise TableError(
                f"{first.sheet.title}: no column was found for quantity, and there is no other demand.", "column"
            )
    if context.findings.errors:
        return network
    if any("volume" in amounts for _, amounts in freight):
        _settle_row_volumes(freight, sources, settings, context)
    if freight:
        new = {
            name: each.reshape(count, count)
            for name, each in _combined(freight, calendar, count**2, settings, context).items()
        }
        demand = with_new_freight(demand, new, context.options.add, context.findings)
    if freight and calendar.by_night:
        network = _with_nights(network, freight, calendar, chosen, context)
        demand = replace(network.demand, **{name: getattr(demand, name) for name in _LIMITS})
    for pairs, amounts in further:
        for name, values in amounts.items():
            given = ~np.isnan(values) & (name in _LIMITS or demand.quantity.flat[pairs] > 0)
            # Volumes add up as quantities do. Of other values the last holds.
            totals = np.bincount(pairs[given], values[given], count**2)[pairs] if name == "volume" else values
            demand = demand.with_cells(*np.divmod(pairs[given], count), **{name: totals[given]})
    if any("volume" in amounts for _, amounts in further):
        lacking = _lacks_volume(demand.quantity, demand.volume, context)
        place = network.pair_name(*divmod(int(lacking.argmax()), count))
        demand = replace(
            demand,
            volume=_with_gaps_settled(demand.quantity, demand.volume, lacking, "demand", place, settings, context),
        )
    return replace(network, demand=demand)


def _with_nights(
    network: Network, freight: list[_Rows], calendar: Calendar, chosen: Collection[str], context: Context
) -> Network:
    findings, options, volume = context.findings, context.options, _joined(freight, "volume")
    origin, destination = np.divmod(np.concatenate([pairs for pairs, _ in freight]), len(network.ids))
    amounts = _joined(freight, "quantity"), volume if (volume > 0).any() else None
    dated = added_up(calendar.dates(), origin, destination, *amounts, findings.warn)
    if options.tonight or not options.nights:
        return replace(network, history=History(with_volumes(dated, network.demand)))
    if not dated.quantity.any():
        raise TableError("The demand has no freight between two terminals in row 2 or below, so it makes no history.")
    return with_dated_freight(network, dated, options.nights, chosen, options.weekdays, findings.note, findings.warn)


def check_blanks(records: Records, quantities: Floats, context: Context) -> None:
    column = records["quantity"]
    if column.table.layout != "list" or not size(records) or not np.isnan(quantities).any():
        return
    blank = column.where(is_null)
    if blank.all() or context.options.strict:
        column.report_where(
            context.findings, is_null if blank.all() else lambda text: not text, "the quantity is missing."
        )
    if blank.any():
        context.findings.warn(left_out(column, blank, "no quantity"))


def _joined(freight: list[_Rows], name: str) -> Floats:
    return np.concatenate([amounts.get(name, np.full(len(pairs), np.nan)) for pairs, amounts in freight])


def _settle_row_volumes(freight: list[_Rows], sources: list[RawColumn], settings: Settings, context: Context) -> None:
    quantity, volume = _joined(freight, "quantity"), _joined(freight, "volume")
    lacking = _lacks_volume(quantity, volume, context)
    if context.options.strict:
        # A demand with no volume at all is told of when the network is used. Adding up would hide these rows.
        pairs = np.concatenate([pairs for pairs, _ in freight])
        lacking &= np.isin(pairs, pairs[~np.isnan(volume)])
    if not lacking.any():
        return
    ends = np.cumsum([len(pairs) for pairs, _ in freight])[:-1]
    column, its = next(each for each in zip(sources, np.split(lacking, ends), strict=True) if each[1].any())
    first = f"{column.title}, row {column.rows[its.argmax()] + 1}"
    volume = _with_gaps_settled(quantity, volume, lacking, "row", first, settings, context)
    for (_, amounts), part in zip(freight, np.split(volume, ends), strict=True):
        amounts["volume"] = part


def _lacks_volume(quantity: Floats, volume: Floats, context: Context) -> Bools:
    """The freight without a volume. An export writes 0 where nothing was measured, but a network folder means it."""
    return (quantity > 0) & (np.isnan(volume) if context.options.strict else ~(volume > 0))


def _with_gaps_settled(
    quantity: Floats, volume: Floats, lacking: Bools, noun: str, first: str, settings: Settings, context: Context
) -> Floats:
    """Tells of the freight that is `lacking` a volume, and gives it one if so chosen."""
    if not lacking.any() or (mean := volume_per_unit(quantity, volume)) is None:
        return volume
    count, share = int(lacking.sum()), f"{100 * quantity[lacking].sum() / quantity.sum():.2g}% of the freight"
    found = f"{format_count(count, noun)} {'has' if count == 1 else 'have'} no volume ({share}; the first is {first})."
    density = f"{format_amount(1 / mean)} per {settings.volume_unit or 'unit of volume'}"
    outcome = f"was given the mean density of the rest, {density}" if context.options.fill_volumes else "takes no room"
    context.findings.warn(f"{found} That freight {outcome}.", "fill_volumes")
    return np.where(lacking, mean * quantity, volume) if context.options.fill_volumes else volume


def _combined(
    freight: list[_Rows], calendar: Calendar, cells: int, settings: Settings, context: Context
) -> dict[str, Floats]:
    """Each pair's values from its rows: only those that the tables have, or that their periods give."""
    joined, given = partial(_joined, freight), {name for _, amounts in freight for name in amounts}
    pairs, quantity = np.concatenate([pairs for pairs, _ in freight]), joined("quantity")
    # A row without freight brings no variance and no limit to the freight of other rows.
    counted = (quantity > 0) | (np.bincount(pairs, quantity, cells)[pairs] == 0)
    pairs, quantity = pairs[counted], quantity[counted]
    rows_of_pair = np.bincount(pairs, minlength=cells)
    spread = np.nan_to_num(joined("std_dev")[counted])
    if (periods := calendar.periods()) is not None:
        total, deviation = mean_and_deviation(pairs, periods[0][counted], quantity, periods[1], cells)
        total, deviation, given = total * calendar.scale, deviation * calendar.scale**0.5, given | {"std_dev"}
        if periods[1] > 1:
            in_all, mean = format_amount(quantity.sum()), format_amount(total.sum())
            context.findings.note(f"The rows add up to {in_all}, which makes a mean of {mean}.")
        if spread.any():
            context.findings.note("The standard deviations come from the periods, not from the column for them.")
    else:
        total = np.bincount(pairs, quantity, cells).astype(float)
        deviation = np.sqrt(np.bincount(pairs, spread**2, cells))
        if (repeated := rows_of_pair > 1).any() and not calendar.by_night:
            added = f"{rows_of_pair[repeated].sum():,} rows were added up into {repeated.sum():,}"
            context.findings.note(f"Demand: {added}, as they share their origin and destination.")
    limits = {name: _tightest(pairs, joined(name)[counted], getattr(settings, name), cells) for name in _LIMITS}
    volumes, volume = joined("volume")[counted], np.full(cells, np.nan)
    measured = ~np.isnan(volumes)
    sums = np.bincount(pairs[measured], volumes[measured], cells) / (periods[1] / calendar.scale if periods else 1)
    volume[pairs[measured]] = sums[pairs[measured]]
    values = {"quantity": total, "std_dev": deviation, "volume": volume, **limits}
    return {name: each for name, each in values.items() if name in given}


def _tightest(pairs: Ints, limits: Floats, default: float | None, cells: int) -> Floats:
    """Each pair's tightest limit. A row with none has that of the settings, which may be the tightest."""
    tightest = np.full(cells, np.nan)
    given = ~np.isnan(limits)
    np.fmin.at(tightest, pairs[given], limits[given])
    if default is not None:
        tightest[(np.bincount(pairs[~given], minlength=cells) > 0) & (tightest > default)] = np.nan
    return tightest
