"""Reads a list as one kind of table: headings propose fields, the cells confirm or refute, and the best fits win."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.importing.dates import period_named
from ltlgui.importing.fields import FIELD_UNITS, FIELDS, MEASURES, NUMERIC_FIELDS, Kind
from ltlgui.importing.findings import listed, quoted
from ltlgui.importing.guessing.cells import WIDEST, ColumnCells, Known, columns_of, unused_columns
from ltlgui.importing.guessing.evidence import proposals_for, support_as_end, support_for, without_contradictions
from ltlgui.importing.guessing.header_row import (
    first_wide_row,
    grouped_headings,
    is_units_row,
    recognised_header,
    unknown_header,
    with_sides,
)
from ltlgui.importing.guessing.questions import with_open_questions
from ltlgui.importing.guessing.unnamed import with_unnamed_columns
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.headings import EXACT, ProposedField, unit_in
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import Doubt, Table
from ltlgui.importing.text import is_total, number_key, plain
from ltlgui.importing.units import measure_of

_LABELS = {"id", "name", "origin", "destination", "from", "to", "terminal", "next"}


class _Fit(NamedTuple):
    score: float
    proposal: ProposedField
    column: ColumnCells


def guess_list(
    sheet: Sheet, kind: Kind, header_row: int | None = None, exact: bool = False, known: Known = frozenset()
) -> Table:
    """Finds a list's header and fields. A `header_row` of -1 is none. `exact` takes only wholly known headings."""
    if header_row is None:
        recognised = recognised_header(sheet, kind)
        header_row = unknown_header(sheet) if recognised is None else recognised
    if not 0 <= header_row < len(sheet.head):
        return with_unnamed_columns(Table(sheet, kind, first_row=first_wide_row(sheet)), known, exact)
    below = next((row for row in sheet.filled_rows if row > header_row), None)
    units_row = sheet.head[below] if below and is_units_row(sheet.head[below]) else None
    bare = Table(sheet, kind, header_rows=(header_row,), first_row=(below if below and units_row else header_row) + 1)
    table = _by_headings(bare, [*map(bare.wording, range(sheet.width))], exact, known)
    if table.missing and header_row > 0 and sum(map(bool, sheet.head[header_row - 1])) > 1:
        grouped = _by_headings(bare, grouped_headings(sheet, header_row), exact, known)
        table = grouped if len(grouped.missing) < len(table.missing) else table
    # Terminals may be called s, t and m, but no unit stands under the heading of a label.
    if units_row and any(units_row[at].strip("-:=+ ") for name, at in table.columns.items() if name in _LABELS):
        table, units_row = replace(table, first_row=header_row + 1), None
    table = _with_wide_columns(table, known) if kind == "demand" else table
    table = with_unnamed_columns(table, known, exact) if not (exact and table.columns) else table
    table = _with_unit_columns(table) if kind in MEASURES else table
    units = {
        name: unit_in(name, table.wording(at), units_row[at] if units_row else "") for name, at in table.columns.items()
    }
    if "quantity" in table.measures and not (table.count_rows or "unit" in table.columns or exact):
        units["quantity"] = units.get("quantity") or _weight_unit_in_titles(table)
    table = replace(table, units={name: unit for name, unit in units.items() if unit})
    return with_open_questions(table, known) if kind == "demand" and not (exact or table.missing) else table


def _weight_unit_in_titles(table: Table) -> str | None:
    above = (cell for row in table.sheet.head[: table.header_rows[0]] for cell in row)
    titles = (*map(table.heading, table.wide_columns[:1]), *above, table.sheet.name)
    # In a title, a single letter is hardly a unit.
    units = (unit for text in titles for unit in words_of(re.sub(r"\b[a-zA-Z]\b(?!\))", "", text)).units)
    return next((unit for unit in units if measure_of(unit) == "weight"), None)


def _by_headings(table: Table, headings: list[str], exact: bool, known: Known) -> Table:
    headings = with_sides(headings[:WIDEST], table.kind)
    proposed = [
        (each, column)
        for heading, column in zip(headings, columns_of(table.sheet, table.first_row), strict=False)
        for each in proposals_for(table.kind, heading, column, exact)
    ]
    fits = []
    for proposal, column in proposed:
        if (
            table.kind in MEASURES
            and proposal.field.removesuffix("_name") in table.ends
            and not (exact and proposal.score == EXACT)
        ):
            support = support_as_end(proposal, column, headings[column.at], proposed, table.ends, known)
        else:
            support = 1.0 if proposal.score == EXACT else support_for(proposal, column, headings[column.at])
        fits += [_Fit(proposal.score * support, proposal, column)] * bool(support)
    chosen: dict[str, _Fit] = {}
    for fit in (fits := sorted(fits, key=lambda each: -each.score)):
        if fit.proposal.field not in chosen and all(fit.column is not each.column for each in chosen.values()):
            chosen[fit.proposal.field] = fit
    table = replace(table, columns={name: fit.column.at for name, fit in chosen.items()})
    for name, fit in chosen.items():
        rivals = [each for each in fits if each.proposal.field == name and each.column.at not in table.columns.values()]
        if doubt := _doubt(table, fit, list({each.column.at: each for each in reversed(rivals)}.values()), exact):
            table = table.doubting(name, doubt)
    return without_contradictions(table, headings, known)


def _doubt(table: Table, fit: _Fit, rivals: list[_Fit], exact: bool) -> Doubt | None:
    name, column = fit.proposal.field, table.column_name(fit.column.at)
    label = FIELDS[table.kind][name].lower()
    # The same freight in kilograms and in pounds is no choice.
    rivals = [each for each in rivals if len(each.column.cells) < 3 or not each.column.is_in_step_with(fit.column)]
    # Pieces are no rival of a weight.
    if name == "quantity" and "weight" in table.meanings(fit.column.at):
        rivals = [each for each in rivals if "weight" in table.meanings(each.column.at) and each.column.numeric]
    twice = any(each.proposal.score == EXACT for each in rivals)
    if rivals and (twice or (name in NUMERIC_FIELDS and not (exact and fit.proposal.score == EXACT))):
        others = listed(quoted(table.heading(each.column.at)) for each in rivals)
        return Doubt(f"the {label} was taken from column {column}, not {others}.")
    if (
        fit.proposal.loose
        and not words_of(table.wording(fit.column.at)).units
        and name in ("cost", "hours", "capacity", "transfer_capacity", "quantity", "volume")
    ):
        return Doubt(f"column {column} was taken for the {label}.")
    if (name, table.kind, plain(table.heading(fit.column.at))) == ("volume", "lanes", "volume"):
        # Outside a network folder's own headings, a lane's bare "volume" might be its freight.
        own_headings = "from" in table.columns and plain(table.heading(table.columns["from"])) == "from"
        return None if own_headings else Doubt(f"column {column} was taken for what one trailer holds.")
    return None


def _with_wide_columns(table: Table, known: Known) -> Table:
    """Finds a column for each period, or for each destination, in place of the quantity."""
    columns = columns_of(table.sheet, table.first_row)[:WIDEST]
    numbers = [each.at for each in columns if not (each.textual or each.dates)]
    wide = tuple(at for at in numbers if period_named(table.heading(at)))
    if len(wide) < 2 and "origin" in table.columns and "destination" in table.missing:
        places = columns[table.columns["origin"]].keys | known
        if sum(number_key(table.heading(at)) in places for at in numbers) > max(len(numbers) / 2, 1):
            named = tuple(
                at for at in numbers if table.heading(at) and at not in table.without("quantity").columns.values()
            )
            return replace(table.without("quantity"), wide_columns=named, wide_field="destination")
    others = table.without(*(name for name, at in table.columns.items() if at in wide))
    # Their sum may stand beside them.
    summed = "quantity" in others.columns and any(map(is_total, table.heading(others.columns["quantity"]).split()))
    if len(wide) < 2 or "date" in others.columns or ("quantity" in others.columns and not summed):
        return table
    table = replace(others.without("quantity"), wide_columns=wide)
    # Only some of the months may have a known name. The others are of the same size, and are not their mean.
    mean = np.nan_to_num([columns[at].values for at in wide]).mean(axis=0)
    alike = [
        each.at
        for each in unused_columns(table)
        if each.amounts and each.at > min(table.columns.values(), default=0) and not table.meanings(each.at)
        if words_of(table.heading(each.at)).unknown and not is_total(table.heading(each.at))
        if 0.5 < np.nansum(each.values) / max(mean.sum(), 1e-9) < 1.9
    ]
    mean = np.nan_to_num([columns[at].values for at in (*wide, *alike)]).mean(axis=0)
    alike = [at for at in alike if not np.allclose(columns[at].values, mean, 0.01, 0.5)]
    doubt = Doubt(f"these columns were taken for periods too: {listed(map(table.column_name, alike))}.")
    return replace(table, wide_columns=(*sorted([*wide, *alike]),)).doubting("period", doubt) if alike else table


def _with_unit_columns(table: Table) -> Table:
    """The units of an amount stand beside it, or under a heading that says so."""
    amounts = {"volume_unit": "volume", "unit": "quantity"} if table.kind == "demand" else {"unit": "distance"}
    for field, amount in amounts.items():
        if (at := table.columns.get(amount)) is None:
            continue
        fitting, columns = [], columns_of(table.sheet, table.first_row)
        for each in unused_columns(table):
            meanings = table.meanings(each.at)
            about_it = meanings & table.meanings(at)
            # Units right after another amount are that one's.
            anothers = each.at - 1 != at and columns[each.at - 1].numeric and not about_it
            near = abs(each.at - at) == 1 or about_it or ("unit" in meanings and field == "unit")
            weighed = "weight" in table.meanings(at)
            units = each.units & FIELD_UNITS[amount].keys() if amount != "quantity" or weighed else each.units
            fitting += [each.at] * bool(units and near and not anothers)
        if fitting:
            table = replace(
                table, columns={**table.columns, field: min(fitting, key=lambda each: abs(each - at - 0.5))}
            )
    return table
