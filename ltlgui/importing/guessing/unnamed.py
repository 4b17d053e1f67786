"""Finds by their cells alone the fields that no heading names, and asks where the cells leave a choice."""

import re
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations

import numpy as np

from ltlgui.importing.checks import on_land
from ltlgui.importing.fields import FIELDS, MEASURES
from ltlgui.importing.findings import listed
from ltlgui.importing.guessing.cells import (
    ColumnCells,
    Known,
    columns_of,
    likeness_to_ends,
    table_column,
    unused_columns,
)
from ltlgui.importing.guessing.questions import COUNT_ROWS, NARROW, which_column, which_ends
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.table import COUNTED, EVERY_COLUMN, Doubt, Reply, Table

_PLACE_WORDS = {"terminal", "city", "postcode", "name", "code", "lanes"}
_NO_END = {"party", "region", "country", "status", "next"}


def with_unnamed_columns(table: Table, known: Known, exact: bool) -> Table:
    before = table
    if table.kind in MEASURES:
        table = _with_amount(_with_ends(_with_date(table), known, exact), exact)
        table = table if exact or table.kind == "lanes" else _with_details(table)
    elif table.kind == "terminals":
        table = _with_terminal_fields(table)
    elif not table.columns or len(table.missing) > 1:
        free = (each.at for each in _free(table, set()))
        table = replace(table, columns={**table.columns, **dict(zip(table.missing, free, strict=False))})
    found = {name: at for name, at in table.columns.items() if at not in before.columns.values()}
    asked = any(each.blocking for each in table.doubts.values())
    if asked or not found.keys() - {"date", "period", "lane", "shipment", *["id"] * (not before.missing)}:
        return table
    guesses = listed(
        (f"{table.column_name(at)} as {FIELDS[table.kind][name].lower()}" for name, at in found.items()), 8
    )
    cause = "some headings are not known" if table.header_rows else "there is no header"
    sure = Reply("Yes, that is right", "", partial(Table.sure_of, name=EVERY_COLUMN))
    return table.doubting(EVERY_COLUMN, Doubt(f"{cause}, so columns were read by their content: {guesses}.", (sure,)))


def _free(table: Table, harmless: set[str]) -> list[ColumnCells]:
    """The unused columns whose headings mean nothing else."""
    meaning = (table.meanings(each.at) for each in unused_columns(table))
    return [each for each, own in zip(unused_columns(table), meaning, strict=True) if own <= harmless]


def _with_date(table: Table) -> Table:
    """Whatever stands above a column of dates, or of names such as March, its rows belong to different periods."""
    if table.kind != "demand" or "date" in table.columns or (table.wide_columns and table.wide_field == "period"):
        return table
    undated = table.without("period", "year", "month", "day")
    if dated := [each for each in unused_columns(table) if each.dates]:
        found = {"date": min(dated, key=lambda each: "origin" not in table.meanings(each.at)).at}
    elif {"month", "day"} <= table.columns.keys() or not (found := _date_parts(_free(undated, {"year", "month", "d"}))):
        named = [each.at for each in unused_columns(table) if each.textual and each.periods and len(each.keys) > 1]
        return replace(table, columns={**table.columns, "period": named[0]}) if named and not table.dated else table
    return replace(table, columns={**undated.columns, **found})


def _date_parts(columns: list[ColumnCells]) -> dict[str, int]:
    """Three columns side by side that hold a day, a month and a year."""
    numbers = [each for each in columns if each.whole]
    for trio in (each for each in zip(numbers, numbers[1:], numbers[2:], strict=False) if each[2].at - each[0].at == 2):
        for day, month, year in permutations(trio):
            years = len(year.keys) <= 2 and all(re.fullmatch(r"(20)?[1-3]\d", each) for each in year.keys)
            if years and len(day.keys) > 4 and np.nanmax(day.values) <= 31 and np.nanmax(month.values) <= 12:
                return {"day": day.at, "month": month.at, "year": year.at}
    return {}


def _with_ends(table: Table, known: Known, exact: bool) -> Table:
    first, second = table.ends
    # A heading may mislead, as one for a place of loading does, so towns and terminals count under nearly any.
    worded = [each for each in unused_columns(table) if each.textual and not table.meanings(each.at) & _NO_END]
    cells = columns_of(table.sheet, table.first_row)
    for end, at in [each for each in table.columns.items() if each[0] in table.ends and not exact]:
        # Firms, states and the numbers of deliveries give way to towns and terminals.
        holds = table.meanings(at) - {"origin", "destination"}
        weak = holds - {"name"} == {"party"} or "region" in holds or (cells[at].serial and "postcode" not in holds)
        if weak and cells[at].resolves(known) < 0.3 and any(each.resolves(known) > 0.6 for each in worded):
            table = table.with_column(f"{end}_region", at) if "region" in holds else table.without(end)
    if not {first, second} & {*table.missing}:
        return table
    given = {name.partition("_")[0]: at for name, at in [*table.columns.items()][::-1] if "region" not in name}
    free = [each for each in _free(table, _PLACE_WORDS) if each.textual or (each.whole and not each.dates)]
    labels = sorted({*free[:20], *(each for each in worded if each.resolves(known) > 0.6)}, key=lambda each: each.at)
    pairs = list(combinations(labels, 2))
    if named := given.keys() & {first, second}:
        pairs = [(cells[given[first]], each) if first in named else (each, cells[given[second]]) for each in labels]
    pairs += [each.halves for each in labels if each.halves]
    ranked = sorted(((likeness_to_ends(*each, known), each) for each in pairs), key=lambda each: -each[0])
    wide = bool(table.header_rows) and table.sheet.width > NARROW and not exact
    if not ranked or ranked[0][0] <= (0.3 if table.header_rows and (table.columns or table.sheet.width > 3) else 0):
        return table
    score, (one, other) = ranked[0]
    if one.at == other.at:
        return replace(table, columns={**table.columns, "lane": one.at})
    sides = [table.meanings(each.at) & {"origin", "destination"} for each in (one, other)]
    if not named and sides == [{"destination"}, {"origin"}]:
        one, other = other, one
    found = {name: each.at for name, each in ((first, one), (second, other)) if name not in named}
    table = replace(table, columns={**table.columns, **found})
    close = [pair for each, pair in ranked[:3] if each > 0.8 * score and pair[0].at != pair[1].at]
    # One heading settles the direction, unless it is half understood and puts the destination first.
    open_way = not named or (one.at > other.at and words_of(table.wording(given[min(named)])).unknown)
    opposite = sides in ([{"origin"}, {"destination"}], [{"destination"}, {"origin"}])
    if not wide or opposite or (len(close) == 1 and not open_way):
        return table
    ways = [ends for pair in close for ends in (pair, pair[::-1])[: 1 + bool(open_way)]]
    text = "no heading says where the freight starts and ends. Which is it?"
    return table.doubting(first, which_ends(table, text, ways))


def _with_amount(table: Table, exact: bool) -> Table:
    """The quantity of demand, or the distance of lanes."""
    if {*table.ends} & {*table.missing} or "quantity" in table.measures:
        return table
    last_end = max(at for name, at in table.columns.items() if name.partition("_")[0] in (*table.ends, "lane"))
    numbers = [each for each in _free(table, {"unit", "shipment"}) if each.numeric and not each.dates]
    # Numbers that count the rows, and the codes of the ends, stand before the ends.
    amounts = [each for each in numbers if each.amounts and (each.at > last_end or table.header_rows)]
    amounts = amounts or [each for each in numbers if each.at > last_end or each.amounts]
    if table.kind == "lanes":
        unnamed = amounts and not table.measures and not table.meanings(last_end) & {"destination"}
        return replace(table, columns={**table.columns, "distance": amounts[0].at}) if unnamed else table
    if table.measures and not table.dated:
        return table
    if not amounts:
        if exact or not (table.dated or repeats_pairs(table)):
            return table
        doubt = Doubt(
            "no column holds a quantity, so each row was counted as one shipment.", (COUNT_ROWS,), False, "count_rows"
        )
        return replace(table, count_rows=True).doubting(COUNTED, doubt)
    # The freight varies more than a code, a class or a count does.
    amounts.sort(key=lambda each: -len(each.keys) * bool(table.header_rows))
    table = replace(table, columns={**table.columns, "quantity": amounts[0].at})
    if exact or not table.header_rows or (len(amounts) == 1 and table.sheet.width <= NARROW):
        return table
    text = "no heading names the quantity. Which column holds it?"
    return table.doubting("quantity", which_column(table, "quantity", text, amounts, COUNT_ROWS))


def _with_details(table: Table) -> Table:
    """The shipment's number, which shows repeated rows, and the states that tell towns of one name apart."""
    free = {each.at: each for each in _free(table, {"shipment", "code", "origin", "destination"})}
    for end in table.ends:
        town, name = table_column(table, end, f"{end}_name"), f"{end}_region"
        state = free.get(town.at + 1) if town and name not in table.columns else None
        if town and state and state.regions and town.towns > 0.5 and state.cells != town.cells:
            table = replace(table, columns={**table.columns, name: state.at})
    for each in free.values() if "shipment" not in table.columns else ():
        numbered = (each.textual or each.serial) and each.mostly(re.compile(r"\S*\d{4}\S*").fullmatch)
        if numbered and len(each.keys) > 0.7 * len(each.by_row):
            return replace(table, columns={**table.columns, "shipment": each.at})
    return table


def repeats_pairs(table: Table) -> bool:
    ends = [at for name, at in table.columns.items() if name.partition("_")[0] in (*table.ends, "lane")]
    pairs = [tuple(row[at] for at in ends) for row in table.sheet.head[table.first_row :] if any(row)]
    return len(set(pairs)) < len(pairs)


def _with_terminal_fields(table: Table) -> Table:
    columns, free = dict(table.columns), unused_columns(table)
    numbers, names = [each for each in free if each.numeric], [each for each in free if each.textual]
    names = [each for each in names if each.distinct] or names
    if not columns:
        if numbers and numbers[0].whole and (len(numbers) != 2 or not names):
            columns["id"] = numbers.pop(0).at
        elif len(names) >= 2:
            names.remove(shorter := min(names[:2], key=lambda each: sum(map(len, each.cells))))
            columns["id"] = shorter.at
        columns |= {"name": names[0].at} if names else {}
        return replace(table, columns=columns | {name: each.at for name, each in _axes(numbers).items()})
    # Beside coordinates, labels are the terminals' under any heading. Elsewhere it must mean nothing else.
    plain = free if columns.keys() & {"lat", "lon"} else _free(table, {"unit"})
    labels = [each for each in plain if each.textual or (each.whole and "id" in table.missing)]
    coded = "id" in columns and ("name" in columns or "code" in table.meanings(columns["id"]))
    if labels and "id" in table.missing:
        columns["id"] = labels[0].at
        if len(labels) > 1 and labels[1].distinct and "name" in table.meanings(labels[1].at):
            columns["name"] = labels[1].at
    elif labels and labels[0].at == 0 and labels[0].distinct and max(map(len, labels[0].cells)) <= 8 and not coded:
        # A carrier may have a word of its own for the code that stands before the name.
        columns |= {"name": columns.get("id", columns.get("name", 0)), "id": 0}
    half = [each for name in ("lat", "lon") if (each := table_column(table, name))]
    if len(half) < 2 and not columns.keys() & {"x", "y"}:
        axes = _axes([*half, *(each for each in plain if each.numeric and not each.whole)])
        if "lat" in axes and on_land(axes["lat"].values, axes["lon"].values).all():
            columns |= {name: each.at for name, each in axes.items()}
    return replace(table, columns=columns)


def _axes(numbers: list[ColumnCells]) -> dict[str, ColumnCells]:
    fractions = [each for each in numbers if not each.whole]
    if len(numbers) < 2:
        return {}
    pair, axes = (fractions if len(fractions) >= 2 else numbers)[:2], ("x", "y")
    one, other = (np.nan_to_num(each.values) for each in pair)
    if fractions and np.abs([one, other]).max() <= 180 and min(np.abs(one).max(), np.abs(other).max()) <= 90:
        swapped = np.abs(one).max() > 90 or on_land(other, one).sum() > on_land(one, other).sum()
        axes = ("lon", "lat") if swapped and np.abs(other).max() <= 90 else ("lat", "lon")
    return dict(zip(axes, pair, strict=True))
