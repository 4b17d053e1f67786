"""Guesses the kind and the layout of a sheet, and which sheets of a workbook to read."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.guessing import matrices
from ltlgui.importing.guessing.contents import Contents, is_number
from ltlgui.importing.guessing.exports import looks_like_shipments
from ltlgui.importing.guessing.lists import filled_rows, guess_list, recognised_header
from ltlgui.importing.guessing.period_names import is_period_name
from ltlgui.importing.guessing.volumes import beside_weights
from ltlgui.importing.headings import speaks_of_vehicles
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import EVERY_COLUMN, MEASURES, Kind, Layout, Table
from ltlgui.importing.text import name_key
from ltlgui.importing.words import words_of

_ENDS = ("origin", "destination")
_KIND_WORDS: dict[Kind, set[str]] = {
    "settings": {"setting"},
    "locks": {"lock"},
    "plan": {"plan"},
    "demand": {"quantity", "weight", "volume", "count", "spread"},
    "lanes": {"lanes", "distance", "time", "cost", "km", "mi", "h"},
    "terminals": {"terminal", "city"},
    "prefixes": {"prefix"},
}
"""The most specific first: a list of demand also has all that a list of lanes needs."""


def guess_table(
    sheet: Sheet, kind: Kind, layout: Layout | None = None, header_row: int | None = None, exact: bool = False
) -> Table:
    """`layout` and `header_row` (-1 for none) are guessed unless given. See `guess_list` for `exact`."""
    table = _guess_layout(sheet, kind, layout, header_row, exact)
    doubts = dict(table.doubts)
    above = [row for row in sheet.head[: min(table.header_rows, default=table.first_row)] if _is_data(row)]
    if above and header_row is None:
        doubts["header"] = f"{len(above):,} of the rows above the header look like data, and were left out."
    if "hours" in (table.measure, *table.columns) and "hours" not in table.units:
        doubts.setdefault("hours", "the travel time has no unit in its heading, so plain numbers were read as hours.")
    name = sheet.name or PurePath(sheet.file).stem
    undated = kind == "demand" and not table.dated
    return replace(table, doubts=doubts, period=name if undated and is_period_name(name) else "")


def _is_data(row: list[str]) -> bool:
    filled = list(filter(None, row[:20]))
    return len(filled) >= 3 and any(map(is_number, filled))


def _guess_layout(sheet: Sheet, kind: Kind, layout: Layout | None, header_row: int | None, exact: bool) -> Table:
    if kind not in MEASURES or layout == "list":
        return guess_list(sheet, kind, header_row, exact)
    labels = _matrix_labels(sheet)
    if header_row is not None and (labels is None or header_row != labels[0][0]):
        labels = None
    if labels is None and layout is None:
        as_list = guess_list(sheet, kind, header_row, exact)
        headed = not as_list.missing and recognised_header(sheet, kind) is not None
        if headed and (EVERY_COLUMN not in as_list.doubts or _has_end_headings(sheet)):
            return as_list
        plain = header_row != -1 and matrices.looks_like_matrix(sheet, matrices.plain_labels(sheet, header_row))
        if not plain and not matrices.is_bare_matrix(sheet):
            return as_list
    if labels is None:
        bare = header_row == -1 or (header_row is None and matrices.is_bare_matrix(sheet))
        labels = ((), ()) if bare else matrices.plain_labels(sheet, header_row)
    table = matrices.matrix_table(sheet, kind, labels)
    return table if layout is None else replace(table, layout=layout)


def _matrix_labels(sheet: Sheet) -> matrices.Labels | None:
    """A row of a short list may mirror a column by chance, but then it has an origin and a destination."""
    labels = matrices.mirrored_labels(sheet)
    if labels is None or labels[0][0] == 0 or not _has_end_headings(sheet):
        return labels
    pairs, row = guess_list(sheet, "lanes", exact=True), labels[0][0]
    ends = [sheet.head[row][at] for name, at in pairs.columns.items() if name.removesuffix("_name") in ("from", "to")]
    return None if pairs.first_row <= row and all(ends) else labels


def _has_end_headings(sheet: Sheet) -> bool:
    pairs = guess_list(sheet, "lanes", exact=True)
    return not pairs.missing and EVERY_COLUMN not in pairs.doubts


def _named_kind(name: str) -> Kind | None:
    meanings = words_of(name).meanings
    return next((kind for kind, words in _KIND_WORDS.items() if meanings & words), None)


def guess_kind(sheet: Sheet) -> Kind | None:
    """By its header, or else by its titles, or else by its content."""
    if not filled_rows(sheet):
        return None
    named = _named_kind(sheet.name) or _named_kind(PurePath(sheet.file).stem)
    if labels := _matrix_labels(sheet):
        kinds = map(_named_kind, matrices.matrix_titles(sheet, *labels))
        return next((kind for kind in kinds if kind in MEASURES), "demand")
    headed = [kind for kind in _KIND_WORDS if recognised_header(sheet, kind) is not None]
    complete = [kind for kind in headed if not guess_list(sheet, kind, exact=True).missing]
    if _holds_vehicles(sheet, complete):
        return "vehicles"
    if "prefixes" in complete and _holds_prefixes(sheet):
        return "prefixes"
    complete = [kind for kind in complete if kind != "prefixes"]
    if named in complete and (named != "terminals" or not {"demand", "lanes", "plan"} & set(complete)):
        return named
    if unnamed := [kind for kind in complete if kind != "locks"]:
        pairs = unnamed[0] == "lanes" or (unnamed[0] == "terminals" and _lists_pairs(sheet))
        return "demand" if pairs and _holds_freight(sheet) else unnamed[0]
    if named or sheet.name:
        return named
    return _kind_by_content(sheet)


def _holds_vehicles(sheet: Sheet, rivals: Sequence[Kind]) -> bool:
    """Shipments and lanes may name a vehicle too, but they have two ends, and terminals have a place."""
    if (header := recognised_header(sheet, "vehicles")) is None:
        return False
    if any((recognised_header(sheet, kind) or 0) < header for kind in rivals):
        return False
    headings = sheet.head[header]
    if any(words_of(each).meanings & {*_ENDS, "terminal", "city", "lat", "x"} for each in headings):
        return False
    table = guess_list(sheet, "vehicles", header, exact=True)
    titles = (
        sheet.name or PurePath(sheet.file).stem,
        table.heading(table.columns["id"]) if "id" in table.columns else "",
    )
    return len(table.columns) > 1 and ("cost_factor" in table.columns or any(map(speaks_of_vehicles, titles)))


def _holds_freight(sheet: Sheet) -> bool:
    """Lanes have a measure that their headings name, and are not listed again for each date."""
    lanes, demand = guess_list(sheet, "lanes"), guess_list(sheet, "demand")
    if demand.missing:
        return False
    if demand.count_rows:
        return looks_like_shipments(demand) and (demand.dated or not _measures(lanes))
    unsure = EVERY_COLUMN in lanes.doubts or looks_like_shipments(demand)
    return not _measures(lanes) or (demand.dated and unsure)


def _lists_pairs(sheet: Sheet) -> bool:
    """Whether two columns name the same places, though never in the same row."""
    demand = guess_list(sheet, "demand")
    if demand.missing or {"lat", "x"} & guess_list(sheet, "terminals").columns.keys():
        return False
    rows = sheet.head[demand.first_row :]
    ends = [Contents(rows, at) for name, at in demand.columns.items() if name in _ENDS]
    if len(ends) < 2 or not ends[0].keys & ends[1].keys:
        return False
    return sum(row[ends[0].column] == row[ends[1].column] for row in rows if any(row)) < len(ends[0].cells) / 3


def _holds_prefixes(sheet: Sheet) -> bool:
    """A list of depots has postcodes too, but whole ones, and names each depot once."""
    table = guess_list(sheet, "prefixes", exact=True)
    if EVERY_COLUMN in table.doubts or {"lat", "x"} & guess_list(sheet, "terminals").columns.keys():
        return False
    codes, depots = (Contents(sheet.head[table.first_row :], table.columns[name]) for name in ("prefix", "terminal"))
    named = "prefix" in words_of(table.heading(codes.column)).meanings or "last_prefix" in table.columns
    return named or not depots.distinct or all(len(cell) <= 3 for cell in codes.cells)


def _kind_by_content(sheet: Sheet) -> Kind:
    terminals = guess_list(sheet, "terminals")
    rows = sheet.head[terminals.first_row :]
    labels = [Contents(rows, at) for name, at in terminals.columns.items() if name in ("id", "name")]
    ends = [Contents(rows, at).keys for name, at in guess_list(sheet, "demand").columns.items() if name in _ENDS]
    if len(ends) == 2 and len(ends[0] & ends[1]) > len(ends[1]) / 2:
        return "demand"
    return "terminals" if labels and all(each.distinct for each in labels) else "demand"


def sheets_for(sheets: Sequence[Sheet], kind: Kind) -> list[Sheet]:
    """The sheets of one file that hold this kind of table. Raises a `TableError` if the user must choose."""
    if len(sheets) == 1:
        return list(sheets)
    filled = [sheet for sheet in sheets if not sheet.hidden and filled_rows(sheet)]
    chosen = [table.sheet for table in choose_tables(sheets) if table.kind == kind]
    if chosen or len(filled) == 1:
        return chosen or filled
    names = listed((quoted(sheet.name) for sheet in sheets), 12)
    raise TableError(f"{sheets[0].file}: choose the sheet that holds the {kind}. The sheets are {names}.", "sheet")


def choose_tables(sheets: Sequence[Sheet]) -> list[Table]:
    """The tables of one file. Of several sheets that hold the same thing, the most plainly named is read."""
    tables = [guess_table(sheet, kind) for sheet in sheets if not sheet.hidden and (kind := guess_kind(sheet))]
    if len(sheets) == 1:
        return tables
    tables = [beside_weights(table, tables) for table in tables]
    chosen: list[Table] = []
    for table in sorted(tables, key=_plainness, reverse=True):
        rivals = [each for each in chosen if each.kind == table.kind]
        # A further sheet is read only if it adds a measure and says so plainly: "Fixed link cost" does not.
        adds = table.kind in MEASURES and not any(_measures(table) & _measures(each) for each in rivals)
        # A sheet for each month is one history.
        adds_period = all(is_period_name(each.sheet.name) and same_headings(each, table) for each in (table, *rivals))
        if (table.kind == "demand" and not table.missing and adds_period) or (
            not table.missing and (not rivals or (adds and _measures(table) and _plainness(table)[0]))
        ):
            chosen.append(table)
    kinds = {table.kind for table in chosen}
    # A sheet named for its kind is kept even if it lacks a column, so that the user hears why it cannot be read.
    chosen += [table for table in tables if table.kind not in kinds and table.sheet.name.lower() == table.kind]
    return [table for table in tables if table in chosen]


def same_headings(one: Table, other: Table) -> bool:
    if "list" not in (one.layout, other.layout):
        return one.measure == other.measure
    headings = [{name: name_key(each.heading(at)) for name, at in each.columns.items()} for each in (one, other)]
    return headings[0] == headings[1]


def _plainness(table: Table) -> tuple[bool, bool, int]:
    name = table.sheet.name
    plainly_named = _named_kind(name) == table.kind and not words_of(name).unknown
    return plainly_named, not table.doubts, len(table.columns)


def _measures(table: Table) -> set[str]:
    fields = {"cost" if name == "cost_per_distance" else name for name in (table.measure, *table.columns)}
    return fields & set(MEASURES.get(table.kind, ()))
