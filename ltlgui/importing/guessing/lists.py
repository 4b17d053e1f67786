"""Reads a list as one kind of table: headings propose fields, the cells confirm or refute, and the best fits win."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.importing.dates import day_text, period_named, read_date
from ltlgui.importing.findings import listed, quoted
from ltlgui.importing.guessing import header
from ltlgui.importing.guessing.cells import WIDEST, Column, Known, columns_of, is_number, unused_columns
from ltlgui.importing.guessing.unnamed import column_answers, with_unnamed_columns
from ltlgui.importing.headings import EXACT, EXPORT_FIELDS, Proposal, proposals, unit_in
from ltlgui.importing.places.candidates import SAME_PLACE_KM, Address, candidates
from ltlgui.importing.places.gazetteer import kilometres
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import FIELD_UNITS, FIELDS, MEASURES, NUMERIC_FIELDS, REQUIRED, Doubt, Kind, Table
from ltlgui.importing.text import name_key, number_key, plain
from ltlgui.importing.units import measure_of
from ltlgui.importing.words import CANCELLED, TYPES, by_key, is_cancel_flag, is_hub_flag, words_of

_LABELS = {"id", "name", "origin", "destination", "from", "to", "terminal", "next"}
_NO_STATUS = {"origin", "destination", "party", "cost"}
_CLOSE = 0.97
"""A rival column with this share of the best one's score is as likely."""
_FEW_NAMES = 20
"""So few shippers may well be the terminals themselves."""


class _Fit(NamedTuple):
    score: float
    proposal: Proposal
    column: Column


def guess_list(
    sheet: Sheet, kind: Kind, header_row: int | None = None, exact: bool = False, known: Known = frozenset()
) -> Table:
    """A `header_row` of -1 means that there is none. `exact` takes only headings that are wholly understood."""
    if header_row is None:
        recognised = header.recognised_header(sheet, kind)
        header_row = header.unknown_header(sheet) if recognised is None else recognised
    if not 0 <= header_row < len(sheet.head):
        return with_unnamed_columns(Table(sheet, kind, first_row=header.first_wide_row(sheet)), known, exact)
    below = next((row for row in sheet.filled_rows if row > header_row), None)
    units_row = sheet.head[below] if below and header.is_units_row(sheet.head[below]) else None
    bare = Table(sheet, kind, header_rows=(header_row,), first_row=(below if below and units_row else header_row) + 1)
    table = _by_headings(bare, [*map(bare.wording, range(sheet.width))], exact, known)
    if table.missing and header_row > 0:
        grouped = _by_headings(bare, header.grouped_headings(sheet, header_row), exact, known)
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
    if "quantity" in table.measures and not (
        units.get("quantity") or table.count_rows or "unit" in table.columns or exact
    ):
        above = (cell for row in sheet.head[:header_row] for cell in row)
        titles = (*map(table.heading, table.wide_columns[:1]), *above, sheet.name)
        # In a title, a single letter is hardly a unit.
        units["quantity"] = next(
            (
                each
                for text in titles
                for each in words_of(re.sub(r"\b[a-zA-Z]\b(?!\))", "", text)).units
                if measure_of(each) == "weight"
            ),
            None,
        )
    return replace(table, units={name: unit for name, unit in units.items() if unit})


def _by_headings(table: Table, headings: list[str], exact: bool, known: Known) -> Table:
    headings = header.with_sides(headings[:WIDEST], table.kind)
    proposed = [
        (each, column)
        for heading, column in zip(headings, columns_of(table.sheet, table.first_row), strict=False)
        for each in _proposed(table.kind, heading, column, exact)
    ]
    fits = []
    for proposal, column in proposed:
        if (
            table.kind in MEASURES
            and proposal.field.removesuffix("_name") in table.ends
            and not (exact and proposal.score == EXACT)
        ):
            support = _support_as_end(proposal, column, headings[column.at], proposed, table.ends, known)
        else:
            support = 1.0 if proposal.score == EXACT else _support(proposal, column)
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
    return _consistent(table, headings, known)


def _proposed(kind: Kind, heading: str, column: Column, exact: bool) -> list[Proposal]:
    if kind == "terminals" and is_hub_flag(heading, column.cells):
        return [Proposal("type", EXACT)]
    if exact:
        sure = (each for each in proposals(kind, heading) if not each.loose or each.field in REQUIRED[kind])
        return [each for each in sure if each.field not in EXPORT_FIELDS]
    # In an export a quantity counts pieces, so it must give way to a weight.
    found = [each for each in proposals(kind, heading) if each[:2] != ("quantity", EXACT)]
    if kind == "demand" and len(column.keys) <= _FEW_NAMES and not words_of(heading).meanings & _NO_STATUS:
        # A status needs no heading, and one such as "Void" needs no more than a mark in its cells.
        words = (cell for cell in set(column.cells) if 3 < len(cell) < 25 and CANCELLED.search(plain(cell)))
        if (is_cancel_flag(heading) and len(column.keys) <= 2) or (any(words) and column.towns < 0.3):
            found.append(Proposal("status", 4))
    return found


def _support(proposal: Proposal, column: Column) -> float:
    """What the cells say to a heading: 0 refutes it, and 1 has nothing against it."""
    field = proposal.field
    if field in ("id", "name"):
        return 1 if column.distinct else 0.6
    if field == "type":
        return any(name_key(cell) in by_key(TYPES) for cell in column.cells)
    if field == "lane":
        return column.halves is not None
    if field == "date":
        packed = proposal.score > 3 and column.mostly(
            lambda cell: read_date(day_text(cell), "ymd" if len(cell) == 6 else "dmy")
        )
        filled = len(column.cells) / max(len(column.by_row), 1)
        return 0.5 + filled / 2 if column.dates or packed else 0.1 * (proposal.score > 3 and not proposal.loose)
    if field in ("period", "year", "month", "day"):
        return bool(column.periods or (not proposal.loose and (column.whole or field in ("period", "month"))))
    if field == "shipment":
        return not column.dates and len(column.keys) > len(column.cells) / 6
    if field in ("quantity", "volume", "distance") and column.cells:
        if column.money or column.dates or column.clock_times or not any(map(is_number, column.cells[:60])):
            return 0.1 * (field == "distance" and not proposal.loose)
        # A column headed "Load" may hold the loads' numbers, and one that is mostly 0 was hardly ever filled in.
        filled = np.count_nonzero(np.nan_to_num(column.values)) / len(column.by_row)
        return (0.3 if column.serial else 1) * min(0.3 + filled, 1)
    if field in ("quantity", "volume"):
        return 0.1
    if field.endswith(("_lat", "_lon")):
        return column.numeric
    if column.dates and (proposal.loose or proposal.score < 3):
        return field.endswith("postcode") and column.whole
    return not (field in NUMERIC_FIELDS and (column.dates or (proposal.loose and column.textual)))


def _support_as_end(
    proposal: Proposal,
    column: Column,
    heading: str,
    proposed: list[tuple[Proposal, Column]],
    ends: tuple[str, ...],
    known: Known,
) -> float:
    """An end resolves to terminals or towns, or at least recurs at the other end. Times and firms are no places."""
    meanings, end = words_of(heading).meanings, proposal.field.removesuffix("_name")
    if column.clock_times or column.money or (column.dates and not column.whole):
        return 0
    if column.numeric and not column.mostly(lambda cell: "." not in cell.removesuffix(".0")):
        return proposal.score == EXACT
    alone = all(other is column for each, other in proposed if each.field.partition("_")[0] == end)
    if (alone and not proposal.loose) or proposal.score == EXACT or "postcode" in meanings:
        return 1
    if column.share_of(known) > 0.5:
        return 2 + column.share_of(known)
    if "party" in meanings and not meanings & {"city", "terminal", "region", "street"}:
        return 0.5 if column.towns > 0.5 else 0.1
    opposite = (other for each, other in proposed if each.field.partition("_")[0] in ends and other is not column)
    if any(column.share_of(other.keys) > 0.3 for other in opposite if not (column.distinct and column.whole)):
        return 1.5
    if column.towns > 0.4:
        return 1.5
    if meanings & {"terminal", "city", "region", "country"} and not proposal.loose:
        return 1 if column.cells else 0.1
    return 0.1 if proposal.loose or (column.distinct and len(column.cells) > 8) else 0.3


def _doubt(table: Table, fit: _Fit, rivals: list[_Fit], exact: bool) -> Doubt | None:
    name, column = fit.proposal.field, table.column_name(fit.column.at)
    label = FIELDS[table.kind][name].lower()
    # The same freight in kilograms and in pounds is no choice.
    with np.errstate(all="ignore"):
        ratios = [np.ma.masked_invalid(each.column.values / fit.column.values).compressed() for each in rivals]
    rivals = [each for each, r in zip(rivals, ratios, strict=True) if len(r) < 3 or np.ptp(r) > 0.02 * r.mean()]
    close = [
        each.column for each in rivals if each.score > _CLOSE * fit.score and each.column.cells != fit.column.cells
    ]
    if close and name == "quantity" and not exact:
        answers = column_answers(table, name, [fit.column, *close])
        return Doubt("several columns could be the quantity. Which is it?", answers, blocking=True)
    # Pieces are no rival of a weight.
    rivals = [each for each in rivals if name != "quantity" or fit.proposal.score < 6.5 or each.proposal.score > 5.05]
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


def _consistent(table: Table, headings: list[str], known: Known) -> Table:
    """Without the fields that others make needless or wrong."""
    have = table.columns.keys()
    table = table.without(*("x", "y") * ({"lat", "lon"} <= have))
    table = table.without(*("period", "year", "month", "day") * ("date" in have))
    if table.kind == "vehicles" and "cost_factor" not in have and have & {"capacity", "volume"}:
        return table.without("size")  # Beside a payload, a size is a length or a class.
    if (
        {"x", "y", "name"} <= table.columns.keys()
        and "id" not in map(str.lower, headings)
        and _lie_at_their_towns(table)
    ):
        # Map programs call the longitude x. Beside a network folder's "id", x and y are a plane whatever they fit.
        table = table.with_columns({"lon": table.columns["x"], "lat": table.columns["y"]})
    if table.kind == "terminals" and {"id", "name"} <= have:
        at, meanings = table.columns["name"], words_of(headings[table.columns["name"]]).meanings
        # Beside an id and a city, a column headed "Depot" holds the names. Beside an id, a postcode is no name.
        if meanings == {"postcode"}:
            return replace(table, columns={**table.without("name").columns, "postcode": at})
        for each in unused_columns(table) if "city" in meanings else ():
            if words_of(headings[each.at])[:2] == ({"terminal"}, 0) and each.textual and each.distinct:
                return replace(table, columns={**table.columns, "name": each.at, "city": at})
    for end in table.ends if table.kind in MEASURES else ():
        table = table.without(*(f"{end}_lat", f"{end}_lon") * (len({f"{end}_lat", f"{end}_lon"} & have) == 1))
        table = _without_customers(table, end, headings, known)
    given = {name.partition("_")[0] for name in table.columns}
    return table.without("lane") if {*table.ends} <= given else table


def _lie_at_their_towns(table: Table) -> bool:
    names, x, y = (columns_of(table.sheet, table.first_row)[table.columns[name]] for name in ("name", "x", "y"))
    rows = [*zip(names.by_row, y.values, x.values, strict=True)][:20]
    near = sum(
        any(kilometres(lat, lon, town.lat, town.lon) < SAME_PLACE_KM for town in candidates(Address(name)))
        for name, lat, lon in rows
    )
    return near > max(len(rows) / 2, 1)


def _without_customers(table: Table, end: str, headings: list[str], known: Known) -> Table:
    """Beside its town, an end's name or code counts only if it can be a terminal's."""
    cells, columns = columns_of(table.sheet, table.first_row), dict(table.columns)
    own = {name: words_of(headings[at]) for name, at in columns.items() if name.partition("_")[0] == end}
    towns = [name for name, words in own.items() if words.meanings & {"city", "postcode"}]
    most = max((_FEW_NAMES, *(len(cells[columns[name]].keys) for name in towns)))
    for name in (f"{end}_name", end):
        if name in own and name not in towns and cells[columns[name]].share_of(known) <= 0.5:
            firm, another = "party" in own[name].meanings or own[name].unknown, name != end and end in own
            many = towns and len(cells[columns[name]].keys) > most
            # A town has one terminal, but may have many firms.
            beside = cells[columns[min(towns, key=lambda each: "city" not in own[each].meanings, default=name)]]
            shared = len({*zip(cells[columns[name]].by_row, beside.by_row, strict=True)}) > 1.2 * len({*beside.by_row})
            firm = firm or (shared and "terminal" not in own[name].meanings)
            if many or (firm and (towns or another) and (another or cells[columns[name]].towns < 0.5)):
                del columns[name]
    if end in own and end not in columns:
        columns[end] = columns.pop(min(towns, key=lambda name: name.endswith("_postcode")))
    return replace(table, columns=columns)


def _with_wide_columns(table: Table, known: Known) -> Table:
    """A column for each period, or for each destination, takes the place of the quantity."""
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
    summed = "quantity" in others.columns and words_of(table.heading(others.columns["quantity"])).rank == 1.05
    if len(wide) < 2 or "date" in others.columns or ("quantity" in others.columns and not summed):
        return table
    return replace(others.without("quantity"), wide_columns=wide)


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
