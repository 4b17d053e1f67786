"""Weighs the field that a heading proposes against the cells under it, and against the other fields."""

from dataclasses import replace

import numpy as np

from ltlgui.importing.cell_words import CANCELLED, TYPES, by_key, is_cancel_flag, is_hub_flag
from ltlgui.importing.dates import day_text, read_date
from ltlgui.importing.fields import MEASURES, NUMERIC_FIELDS, REQUIRED, Kind
from ltlgui.importing.guessing.cells import ColumnCells, Known, columns_of, is_number, unused_columns
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.headings import EXACT, EXPORT_FIELDS, ProposedField, proposals
from ltlgui.importing.places.candidates import SAME_PLACE_KM, Address, candidates
from ltlgui.importing.places.gazetteer import kilometres
from ltlgui.importing.table import Table
from ltlgui.importing.text import name_key, plain

_NO_STATUS = {"origin", "destination", "party", "cost"}
_FEW_NAMES = 20
"""So few shippers may well be the terminals themselves."""


def proposals_for(kind: Kind, heading: str, column: ColumnCells, exact: bool) -> list[ProposedField]:
    if kind == "terminals" and is_hub_flag(heading, column.cells):
        return [ProposedField("type", EXACT)]
    if exact:
        sure = (each for each in proposals(kind, heading) if not each.loose or each.field in REQUIRED[kind])
        return [each for each in sure if each.field not in EXPORT_FIELDS]
    # In an export a quantity counts pieces, so it must give way to a weight.
    found = [each for each in proposals(kind, heading) if each[:2] != ("quantity", EXACT)]
    if kind == "demand" and len(column.keys) <= _FEW_NAMES and not words_of(heading).meanings & _NO_STATUS:
        # A status needs no heading, and one such as "Void" needs no more than a mark in its cells.
        words = (cell for cell in set(column.cells) if 3 < len(cell) < 25 and CANCELLED.search(plain(cell)))
        if (is_cancel_flag(heading) and len(column.keys) <= 2) or (any(words) and column.towns < 0.3):
            found.append(ProposedField("status", 4))
    return found


def support_for(proposal: ProposedField, column: ColumnCells, heading: str) -> float:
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
            # Under a plain heading it stays as a last resort, so that its bad cells are named.
            plainly = field == "distance" or "weight" in words_of(heading).meanings or heading.lower() == "quantity"
            return 0.1 * (plainly and not proposal.loose and not column.money)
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


def support_as_end(
    proposal: ProposedField,
    column: ColumnCells,
    heading: str,
    proposed: list[tuple[ProposedField, ColumnCells]],
    ends: tuple[str, ...],
    known: Known,
) -> float:
    """What the cells say to an end: it resolves to terminals or towns, or recurs at the other end."""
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


def without_contradictions(table: Table, headings: list[str], known: Known) -> Table:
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
    """Drops the names or codes beside an end's town, unless they can be terminals'."""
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
                at = columns.pop(name)
                columns |= {f"{end}_region": at} if "region" in own[name].meanings else {}
    if end in own and end not in columns:
        columns[end] = columns.pop(min(towns, key=lambda name: name.endswith("_postcode")))
    return replace(table, columns=columns)
