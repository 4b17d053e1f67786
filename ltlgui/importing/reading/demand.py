"""Reads demand. Rows for one pair add up, or give the mean per period."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ltlgui.analysis.formatting import format_amount
from ltlgui.importing.context import Context
from ltlgui.importing.findings import TableError
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import RawColumn, Records, left_out, size, taken
from ltlgui.importing.reading.directory import Directory
from ltlgui.importing.reading.labels import match_ends
from ltlgui.importing.reading.periods import Calendar, mean_and_deviation
from ltlgui.importing.reading.units import common_unit, quantity_scales, volume_scales
from ltlgui.importing.reading.volumes import lacks_volume, volume_unit_of, with_gaps_settled
from ltlgui.importing.text import is_null
from ltlgui.project.fields import DEMAND_FIELDS, NO_LIMIT, ranges_of
from ltlgui.project.matrices import DemandMatrices
from ltlgui.project.settings import Settings
from solver.model.arrays import Floats, Ints

_RULES = ranges_of(DEMAND_FIELDS)
_Rows = tuple[Ints, dict[str, Floats]]
"""The pair of each row of one table, and its amounts by field."""


def read_demand(
    tables: Sequence[Records], directory: Directory, settings: Settings, context: Context
) -> DemandMatrices:
    count = len(directory.terminals)
    calendar, unit = Calendar(context), common_unit(tables)
    freight: list[_Rows] = []
    overlays: list[_Rows] = []
    sources: list[RawColumn] = []
    for records in tables:
        with context.findings.collecting():
            records, (origins, destinations) = match_ends(records, ("origin", "destination"), directory, context)
            amounts = read_amounts(records, _RULES, context, volume_unit=volume_unit_of(settings))
            if "volume_unit" in records and "volume" in amounts:
                amounts["volume"] *= volume_scales(records, volume_unit_of(settings), context.findings)
            keep = (origins >= 0) & (destinations >= 0)
            if not len(keep) and not context.options.strict:
                context.findings.warn(f"{next(iter(records.values())).table.sheet.title} holds no demand.")
            if "quantity" in records:
                _check_blanks(records, amounts["quantity"], context)
                scales = quantity_scales(records, unit, context.findings)
                amounts |= {name: amounts[name] * scales for name in ("quantity", "std_dev") if name in amounts}
                keep &= ~np.isnan(amounts["quantity"])
                calendar.add(kept := taken(records, keep))
                sources.append(kept["quantity"])
            rows = (origins * count + destinations)[keep], {name: each[keep] for name, each in amounts.items()}
            (freight if "quantity" in records else overlays).append(rows)
    if overlays and not freight:
        raise TableError("None of the demand tables holds quantities.", "column")
    if context.findings.errors or not freight:
        return DemandMatrices.blank(count)
    if any("volume" in amounts for _, amounts in freight):
        _settle_row_volumes(freight, sources, settings, context)
    matrices = _combined(freight, calendar, count * count, settings, context)
    for pairs, amounts in overlays:
        for name, values in amounts.items():
            given = ~np.isnan(values) & (matrices["quantity"][pairs] > 0)
            # Volumes add up as quantities do. Of other values the last holds.
            totals = np.bincount(pairs[given], values[given], count * count)[pairs] if name == "volume" else values
            matrices[name][pairs[given]] = totals[given]
    if any("volume" in amounts for _, amounts in overlays):
        lacking = lacks_volume(matrices["quantity"], matrices["volume"], context)
        first = " to ".join(directory.terminals[place].label for place in divmod(int(lacking.argmax()), count))
        matrices["volume"] = with_gaps_settled(
            matrices["quantity"], matrices["volume"], lacking, ("demand", first), settings, context
        )
    return DemandMatrices(**{name: each.reshape(count, count) for name, each in matrices.items()})


def _check_blanks(records: Records, quantities: Floats, context: Context) -> None:
    column = records["quantity"]
    if column.table.layout != "list" or not size(records) or not np.isnan(quantities).any():
        return
    blank = column.where(is_null)
    if blank.all() or context.options.strict:
        missing = [code for code, text in enumerate(column.texts) if not text or (blank.all() and is_null(text))]
        column.report(context.findings, dict.fromkeys(missing, "the quantity is missing."))
    if blank.any():
        context.findings.warn(left_out(column, blank, "no quantity"))


def _joined(freight: list[_Rows], name: str) -> Floats:
    return np.concatenate([amounts.get(name, np.full(len(pairs), np.nan)) for pairs, amounts in freight])


def _settle_row_volumes(freight: list[_Rows], sources: list[RawColumn], settings: Settings, context: Context) -> None:
    quantity, volume = _joined(freight, "quantity"), _joined(freight, "volume")
    lacking = lacks_volume(quantity, volume, context)
    if context.options.strict:
        # A demand with no volume at all is told of when the network is used. Adding up would hide these rows.
        pairs = np.concatenate([pairs for pairs, _ in freight])
        lacking &= np.isin(pairs, pairs[~np.isnan(volume)])
    if not lacking.any():
        return
    ends = np.cumsum([len(pairs) for pairs, _ in freight])[:-1]
    column, its = next(each for each in zip(sources, np.split(lacking, ends), strict=True) if each[1].any())
    first = f"{column.table.sheet.title}, row {column.rows[its.argmax()] + 1}"
    volume = with_gaps_settled(quantity, volume, lacking, ("row", first), settings, context)
    for (_, amounts), part in zip(freight, np.split(volume, ends), strict=True):
        amounts["volume"] = part


def _combined(
    freight: list[_Rows], calendar: Calendar, cells: int, settings: Settings, context: Context
) -> dict[str, Floats]:
    joined = partial(_joined, freight)
    pairs, quantity = np.concatenate([pairs for pairs, _ in freight]), joined("quantity")
    # A row without freight brings no variance and no limit to the freight of other rows.
    counted = (quantity > 0) | (np.bincount(pairs, quantity, cells)[pairs] == 0)
    pairs, quantity = pairs[counted], quantity[counted]
    rows_of_pair = np.bincount(pairs, minlength=cells)
    spread = np.nan_to_num(joined("std_dev")[counted])
    if (periods := calendar.periods()) is not None:
        total, deviation = mean_and_deviation(pairs, periods[0][counted], quantity, periods[1], cells)
        if periods[1] > 1:
            in_all, mean = format_amount(quantity.sum()), format_amount(total.sum())
            context.findings.note(f"The rows add up to {in_all}, which makes a mean of {mean}.")
        if spread.any():
            context.findings.note("The standard deviations come from the periods, not from the column for them.")
    else:
        total = np.bincount(pairs, quantity, cells).astype(float)
        deviation = np.sqrt(np.bincount(pairs, spread**2, cells))
        if (repeated := rows_of_pair > 1).any():
            added = f"{rows_of_pair[repeated].sum():,} rows were added up into {repeated.sum():,}"
            context.findings.note(f"Demand: {added}, as they share their origin and destination.")
    limits = {
        name: _tightest(pairs, joined(name)[counted], getattr(settings, name), cells)
        for name, field in DEMAND_FIELDS.items()
        if field.blank == NO_LIMIT
    }
    volumes, volume = joined("volume")[counted], np.full(cells, np.nan)
    measured = ~np.isnan(volumes)
    sums = np.bincount(pairs[measured], volumes[measured], cells) / (periods[1] if periods else 1)
    volume[pairs[measured]] = sums[pairs[measured]]
    return {"quantity": total, "std_dev": deviation, "volume": volume, **limits}


def _tightest(pairs: Ints, limits: Floats, default: float | None, cells: int) -> Floats:
    """A row with no limit has that of the settings, which may be the tightest of its pair."""
    tightest = np.full(cells, np.nan)
    given = ~np.isnan(limits)
    np.fmin.at(tightest, pairs[given], limits[given])
    if default is not None:
        tightest[(np.bincount(pairs[~given], minlength=cells) > 0) & (tightest > default)] = np.nan
    return tightest
