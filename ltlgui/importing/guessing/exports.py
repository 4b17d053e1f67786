"""What a list of shipments holds beyond its headings' plain meaning: addresses, dates, units and periods."""

import re
from dataclasses import replace

from ltlgui.importing.guessing.contents import Contents
from ltlgui.importing.guessing.period_names import is_period_name, is_year
from ltlgui.importing.headings import unit_in
from ltlgui.importing.table import ADDRESS_PARTS, COUNTED, FIELDS, REQUIRED, Table
from ltlgui.importing.text import plain
from ltlgui.importing.volume_units import VOLUME_UNITS
from ltlgui.importing.words import words_of

_WIDEST = 400
_FEW_NAMES = 20
"""So few shippers may well be the terminals themselves."""
_PARTY = re.compile(r"shipper|sender|consignee|receiver|customer|absender|empfanger|remetente|destinatari|expediteur")


def free_columns(table: Table) -> list[Contents]:
    rows, used = table.sheet.head[table.first_row :], {*table.columns.values(), *table.period_columns}
    columns = (Contents(rows, at) for at in range(min(table.sheet.width, _WIDEST)) if at not in used)
    return [each for each in columns if each.cells]


def with_bare_address_parts(table: Table) -> Table:
    """In "Origin, State, Destination, State", each state belongs to the place on its left."""
    ends = {at: name for name, at in table.columns.items() if name in REQUIRED[table.kind][:2]}
    columns = dict(table.columns)
    for each in free_columns(table) if len(ends) == 2 else ():
        meanings, unknown = words_of(table.heading(each.column))
        end = ends.get(max((at for at in ends if at < each.column), default=-1))
        for part in ADDRESS_PARTS:
            if meanings - {"code"} == {part} and not unknown and f"{end}_{part}" in FIELDS[table.kind]:
                columns.setdefault(f"{end}_{part}", each.column)
    # A bare heading that stands only once may be about anything, such as the state of an order.
    lone = {name for name in columns.keys() - table.columns.keys() if _twin(name, table) not in columns}
    return replace(table, columns={name: at for name, at in columns.items() if name not in lone})


def names_a_party(heading: str) -> bool:
    return bool(_PARTY.search(plain(heading)))


def without_customers(table: Table) -> Table:
    """Where shippers or consignees outnumber their towns, the towns are the ends, and the names say nothing more."""
    rows, columns = table.sheet.head[table.first_row :], dict(table.columns)
    for end in REQUIRED[table.kind][:2]:
        own = {name: at for name, at in columns.items() if name.partition("_")[0] == end}
        towns = [name for name, at in own.items() if words_of(table.heading(at)).meanings & {"city", "postcode"}]
        parties = [name for name in (end, f"{end}_name") if name in own and name not in towns]
        parties = [name for name in parties if names_a_party(table.heading(own[name]))]
        fewest = min((len(Contents(rows, own[each]).keys) for each in towns), default=0)
        for name in parties if towns else ():
            if len(Contents(rows, own[name]).keys) > max(fewest, _FEW_NAMES):
                del columns[name]
        if end in own and end not in columns:
            columns[end] = columns.pop(min(towns, key=lambda name: name.endswith("_postcode")))
    return replace(table, columns=columns)


def _twin(name: str, table: Table) -> str:
    end, _, part = name.partition("_")
    first, second = REQUIRED[table.kind][:2]
    return f"{second if end == first else first}_{part}"


def without_half_coordinates(table: Table) -> Table:
    def is_half(name: str) -> bool:
        end, _, part = name.rpartition("_")
        return bool(end) and part in ("lat", "lon") and not {f"{end}_lat", f"{end}_lon"} <= table.columns.keys()

    return replace(table, columns={name: at for name, at in table.columns.items() if not is_half(name)})


def with_period_columns(table: Table) -> Table:
    """A column for each period takes the place of the quantity."""
    headings = [table.heading(at) for at in range(min(table.sheet.width, _WIDEST))]
    named = [at for at, heading in enumerate(headings) if heading and (is_period_name(heading) or is_year(heading))]
    rows = table.sheet.head[table.first_row :]
    periods = tuple(at for at in named if not Contents(rows, at).textual and not Contents(rows, at).dates)
    others = {name: at for name, at in table.columns.items() if at not in periods}
    if len(periods) < 2 or others.keys() & {"quantity", "date", "period"}:
        return table
    doubts = {name: doubt for name, doubt in table.doubts.items() if name in others}
    return replace(table, columns=others, period_columns=periods, doubts=doubts)


def with_dates(table: Table) -> Table:
    """Whatever stands above a column of dates, its rows belong to different periods."""
    period = plain(table.heading(table.columns["period"])) if "period" in table.columns else ""
    if period and ("date" in table.columns or "transit" in period):
        table = replace(table, columns={name: at for name, at in table.columns.items() if name != "period"})
    dated = [each for each in free_columns(table) if each.dates]
    if not dated or table.columns.keys() & {"date", "period"} or table.period_columns:
        return table
    chosen = min(dated, key=lambda each: "origin" not in words_of(table.heading(each.column)).meanings)
    return replace(table, columns={**table.columns, "date": chosen.column})


def with_unit_column(table: Table) -> Table:
    """The units of the quantity or the distance. Of several such columns, the one beside it."""
    measure = "quantity" if table.kind == "demand" else "distance"
    if "unit" in table.columns or measure not in table.columns:
        return table
    at = table.columns[measure]
    fitting = [
        each.column
        for each in free_columns(table)
        if each.units
        and all((unit_in("distance", unit) is not None) == (measure == "distance") for unit in each.units)
        and (abs(each.column - at) == 1 or "unit" in words_of(table.heading(each.column)).meanings)
        and not (each.column - 1 != at and Contents(table.sheet.head[table.first_row :], each.column - 1).numeric)
    ]
    if not fitting:
        return table
    return replace(table, columns={**table.columns, "unit": min(fitting, key=lambda each: abs(each - at - 0.5))})


def with_volume_unit_column(table: Table) -> Table:
    """The units of the volume stand beside it, or under a heading that speaks of volume."""
    if table.kind != "demand" or "volume" not in table.columns:
        return table
    for each in free_columns(table):
        belongs = each.column == table.columns["volume"] + 1 or "volume" in words_of(table.heading(each.column))[0]
        if belongs and each.units and each.units <= VOLUME_UNITS.keys():
            return replace(table, columns={**table.columns, "volume_unit": each.column})
    return table


def repeats_pairs(table: Table) -> bool:
    ends = [at for name, at in table.columns.items() if name.partition("_")[0] in REQUIRED[table.kind][:2]]
    pairs = [tuple(row[at] for at in ends) for row in table.sheet.head[table.first_row :] if any(row)]
    return len(set(pairs)) < len(pairs)


def looks_like_shipments(table: Table) -> bool:
    """A list of lanes names each pair once, or has nothing to tell its rows apart."""
    ends = [name for name in table.columns if name.partition("_")[0] in REQUIRED[table.kind][:2]]
    return repeats_pairs(table) and table.sheet.width > len(ends)


def with_counted_rows(table: Table) -> Table:
    """Where no column could hold a quantity, each row can only be one shipment."""
    if table.missing != ["quantity"] or not ("date" in table.columns or repeats_pairs(table)):
        return table
    for each in free_columns(table):
        meanings = words_of(table.heading(each.column)).meanings
        if each.amounts and not meanings & {"code", "cost", "money", "revenue"}:
            return table
    doubt = "no column holds a quantity, so each row was counted as one shipment."
    return replace(table, count_rows=True, doubts={**table.doubts, COUNTED: doubt})
