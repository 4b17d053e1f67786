"""Finds the header of a list, and the field of each column."""

import re
from dataclasses import replace

from ltlgui.importing.dates import looks_like_date
from ltlgui.importing.findings import listed, quoted
from ltlgui.importing.guessing import exports
from ltlgui.importing.guessing.contents import Contents, fields_by_content, is_number
from ltlgui.importing.headings import EXACT, Fit, fits, unit_in
from ltlgui.importing.numbers import UNITS
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import ADDRESS_PARTS, EVERY_COLUMN, FIELDS, MEASURES, NUMERIC_FIELDS, REQUIRED, Kind, Table
from ltlgui.importing.text import is_null, name_key, plain
from ltlgui.importing.words import TYPES, by_key, is_hub_flag, words_of

TITLE_ROWS = 40
"""How far down a header is looked for."""
_LABELS = {"id", "name", "origin", "destination", "from", "to", "terminal", "next"}
_WIDEST_LIST = 200


def filled_rows(sheet: Sheet, start: int = 0) -> list[int]:
    return [number for number, row in enumerate(sheet.head) if number >= start and any(row)]


def is_units_row(cells: list[str]) -> bool:
    """Such as "kg", "(min)" or "-" under the headings, or the rule under the header of a Markdown table."""

    def is_unit(cell: str) -> bool:
        bare = plain(cell).strip("()[] ")
        return is_null(bare) or bool(re.fullmatch(r"[-:=+ ]+|%|degrees", bare)) or bare.partition("/")[0] in UNITS

    return all(map(is_unit, cells))


def recognised_header(sheet: Sheet, kind: Kind) -> int | None:
    """The row that reads most like a header of this kind."""
    best: tuple[int, float] | None = None
    for number in filled_rows(sheet)[:TITLE_ROWS]:
        cells = list(filter(None, sheet.head[number][:_WIDEST_LIST]))
        # The first row of data ends the search: a terminal may well be called Centre or Destination.
        numbers = sum(map(is_number, cells))
        if numbers and best and best[1] >= EXACT:
            break
        scores: dict[str, float] = {}
        for cell in cells:
            if fit := max(fits(kind, cell), key=lambda each: each.score, default=None):
                scores[fit.field] = max(scores.get(fit.field, 0), 0 if fit.loose and numbers else fit.score)
        known = sum(score > 0 for score in scores.values())
        alone = len(cells) == 1 and not any(sum(map(bool, row)) > 1 for row in sheet.head[:TITLE_ROWS])
        enough = known >= 2 or (known == 1 and not numbers and (len(cells) > 1 or alone) and max(scores.values()) > 3)
        if enough and (best is None or sum(scores.values()) > best[1]):
            best = number, sum(scores.values())
    return None if best is None else best[0] + _has_subheadings(sheet, best[0])


def _has_subheadings(sheet: Sheet, row: int) -> bool:
    below = [cell for cell in sheet.head[row + 1] if cell] if row + 1 < len(sheet.head) else []
    meanings = [words_of(cell) for cell in below if len(cell) > 3]
    known = sum(bool(each.meanings) and not each.unknown for each in meanings)
    return known >= max(3, len(below) * 0.6) and not any(map(is_number, below)) and not is_units_row(below)


def guess_list(sheet: Sheet, kind: Kind, header_row: int | None = None, exact: bool = False) -> Table:
    """A `header_row` of -1 means that there is none. `exact` takes only headings that are wholly understood."""
    if header_row is None:
        recognised = recognised_header(sheet, kind)
        header_row = _unknown_header(sheet) if recognised is None else recognised
    if not 0 <= header_row < len(sheet.head):
        return _by_content(Table(sheet, kind, first_row=_first_wide_row(sheet)))
    below = filled_rows(sheet, header_row + 1)
    units_row = sheet.head[below[0]] if below and is_units_row(sheet.head[below[0]]) else None
    table = Table(sheet, kind, header_rows=(header_row,), first_row=below[0] + 1 if units_row else header_row + 1)
    table = _by_headings(table, sheet.head[header_row], exact)
    if table.missing and header_row > 0:
        grouped = _by_headings(table, _grouped_headings(sheet, header_row), exact)
        table = table if grouped.missing else grouped
    # Terminals may be called s, t and m, but no unit stands under the heading of a label.
    if units_row and any(units_row[at].strip("-:=+ ") for name, at in table.columns.items() if name in _LABELS):
        table, units_row = replace(table, first_row=header_row + 1), None
    if kind == "demand":
        table = exports.with_period_columns(table)
    if not table.columns or (table.missing and not exact):
        table = _by_content(table)
    if kind == "terminals" and not exact:
        table = _with_own_names(_with_codes(table))
    if kind in MEASURES:
        table = exports.without_half_coordinates(exports.with_bare_address_parts(table))
        table = exports.with_unit_column(exports.with_volume_unit_column(table))
    if kind == "vehicles" and "cost_factor" not in table.columns and table.columns.keys() & {"capacity", "volume"}:
        # Beside a payload, a size is a length or a class.
        table = table.with_column("size", None)
    if kind == "lanes" and "volume" in table.columns and not _says_trailer_volume(table):
        doubt = f"column {table.column_name(table.columns['volume'])} was taken for what one trailer holds."
        table = replace(table, doubts={**table.doubts, "volume": doubt})
    if kind == "demand" and not exact:
        table = exports.with_counted_rows(exports.with_dates(exports.without_customers(table)))
    units = {
        name: unit_in(name, table.heading(column), units_row[column] if units_row else "")
        for name, column in table.columns.items()
    }
    return replace(table, units={name: unit for name, unit in units.items() if unit})


def _says_trailer_volume(table: Table) -> bool:
    """Outside a network folder's own headings, a lane's bare "volume" might be its freight."""
    own_headings = "from" in table.columns and plain(table.heading(table.columns["from"])) == "from"
    return own_headings or plain(table.heading(table.columns["volume"])) != "volume"


def _with_codes(table: Table) -> Table:
    """A carrier may have a word of its own for the code that stands before the name."""
    rows, columns = table.sheet.head[table.first_row :], dict(table.columns)
    if "id" in columns:
        if "name" in columns or "code" in words_of(table.heading(columns["id"])).meanings:
            return table
        columns["name"] = columns["id"]
    codes = Contents(rows, 0)
    unknown = table.header_rows and 0 not in table.columns.values() and not words_of(table.heading(0)).meanings
    if unknown and codes.textual and codes.distinct and all(re.fullmatch(r"\S{1,8}", cell) for cell in codes.cells):
        return replace(table, columns=columns | {"id": 0})
    return table


def _with_own_names(table: Table) -> Table:
    """Beside an id and a city, a column headed "Depot" holds the names. Beside an id, a postcode is no name."""
    if {"id", "name"} <= table.columns.keys() and words_of(table.heading(table.columns["name"]))[0] == {"postcode"}:
        return replace(
            table, columns={"postcode" if name == "name" else name: at for name, at in table.columns.items()}
        )
    if not {"id", "name"} <= table.columns.keys() or "city" not in words_of(table.heading(table.columns["name"]))[0]:
        return table
    for each in exports.free_columns(table):
        if words_of(table.heading(each.column)) == ({"terminal"}, 0) and each.textual and each.distinct:
            return replace(table, columns={**table.columns, "name": each.column, "city": table.columns["name"]})
    return table


def _first_wide_row(sheet: Sheet) -> int:
    """The first that is no title."""
    rows = filled_rows(sheet)
    counts = [sum(map(bool, sheet.head[number])) for number in rows]
    usual = sorted(counts)[len(counts) // 2] if counts else 0
    return next((number for number, count in zip(rows, counts, strict=True) if count > usual / 2), 0)


def _unknown_header(sheet: Sheet) -> int:
    """A first row of nothing but words above a column of numbers is a header, in whatever language."""
    first = _first_wide_row(sheet)
    cells = sheet.head[first] if sheet.head else []
    if any(is_number(cell) or looks_like_date(cell) for cell in cells):
        return -1
    below = sheet.head[first + 1 :]
    worded = [column for column, cell in enumerate(cells) if not is_null(cell)]
    return first if any(Contents(below, column).numeric for column in worded) else -1


def _grouped_headings(sheet: Sheet, header_row: int) -> list[str]:
    """With "Origin" above "Code" and "Name", the headings are "Origin Code" and "Origin Name"."""
    group, headings = "", []
    for above, cell in zip(sheet.head[header_row - 1], sheet.head[header_row], strict=True):
        group = above or (group if words_of(cell).meanings <= {"code", "name", *ADDRESS_PARTS} else "")
        headings.append(f"{group} {cell}".strip() if group != cell else cell)
    return headings


def _by_headings(table: Table, headings: list[str], exact: bool) -> Table:
    rows = table.sheet.head[table.first_row :]
    candidates: list[tuple[Fit, int]] = []
    for column, heading in enumerate(headings):
        contents = Contents(rows, column)
        flag = table.kind == "terminals" and is_hub_flag(heading, contents.cells)
        for fit in [Fit("type", 5, False)] if flag else fits(table.kind, heading):
            if (flag or _suits(fit, contents)) and not (exact and fit.loose and fit.field not in REQUIRED[table.kind]):
                repeats = fit.field in ("id", "name") and fit.score < EXACT and not contents.distinct
                # A column headed "Load" may hold the loads' numbers.
                amount = fit.field in ("quantity", "volume")
                serial = amount and fit.score < EXACT and contents.whole and not contents.amounts
                candidates.append((fit._replace(score=fit.score * (0.6 if repeats or serial else 1)), column))
    columns: dict[str, int] = {}
    doubts = {}
    for fit, column in sorted(candidates, key=lambda each: -each[0].score):
        if fit.field not in columns and column not in columns.values():
            columns[fit.field] = column
            if fit.loose and fit.field in ("cost", "hours", "capacity", "quantity", "volume"):
                doubts[fit.field] = f"column {table.column_name(column)} was taken for the {_name(table, fit.field)}."
    for name, column in columns.items():
        others = {at: fit for fit, at in candidates if fit.field == name and at not in columns.values()}
        exactly = [fit.score == EXACT for fit, at in candidates if at == column and fit.field == name]
        twice = any(fit.score == EXACT for fit, at in candidates if fit.field == name and at in others)
        if others and (twice or (name in NUMERIC_FIELDS and not (exact and any(exactly)))):
            rivals = listed(quoted(headings[at]) for at in others)
            doubts[name] = f"the {_name(table, name)} was taken from column {table.column_name(column)}, not {rivals}."
    if {"lat", "lon"} <= columns.keys():
        columns = {name: column for name, column in columns.items() if name not in ("x", "y")}
    return replace(table, columns=columns, doubts=doubts)


def _name(table: Table, field: str) -> str:
    return FIELDS[table.kind][field].lower()


def _suits(fit: Fit, contents: Contents) -> bool:
    """A heading that is only a synonym must also stand over the right kind of cells."""
    if fit.score == EXACT:
        return True
    if fit.field == "type":
        return any(name_key(cell) in by_key(TYPES) for cell in contents.cells)
    if fit.field == "date":
        return contents.dates or fit.score > 3
    if fit.field in ("quantity", "volume") and contents.textual and not any(map(is_number, contents.cells[:60])):
        return False
    if fit.field in ("quantity", "volume") and contents.money:
        return False
    if fit.field.endswith(("_lat", "_lon")):
        return contents.numeric
    if contents.dates and (fit.loose or fit.score < 3):
        return fit.field == "period"
    return not (fit.field in NUMERIC_FIELDS and (contents.dates or (fit.loose and contents.textual)))


def _by_content(table: Table) -> Table:
    """Fills in what the headings left open, from the columns whose headings mean nothing else."""
    rows = table.sheet.head[table.first_row :]
    # "Terminal A" and "Terminal B" are the two ends, though neither says which.
    harmless = {"terminal", "city"} if table.kind in MEASURES and len(table.missing) > 1 else {"unit"}
    free = [
        Contents(rows, column)
        for column in range(min(table.sheet.width, _WIDEST_LIST))
        if column not in (*table.columns.values(), *table.period_columns)
        and not (table.columns and words_of(table.heading(column)).meanings - harmless)
    ]
    if not table.columns:
        found = fields_by_content(table.kind, free)
    elif table.missing == ["quantity"]:
        # Numbers that count the rows stand before the ends.
        last = max(table.columns.values())
        amounts = [each.column for each in free if each.amounts]
        amounts = amounts or [each.column for each in free if each.numeric and each.column > last]
        found = {"quantity": amounts[0]} if len(amounts) == 1 else {}
    else:
        guessed = fields_by_content(table.kind, free) if len(table.missing) > 1 else {}
        labels = [each.column for each in free if each.cells and (each.textual or each.whole)]
        if table.missing == ["id"] and labels:
            guessed = {"id": labels[0]}
        found = {name: column for name, column in guessed.items() if name in table.missing}
    if not found:
        return table
    guesses = listed((f"{table.column_name(at)} as {_name(table, name)}" for name, at in found.items()), 8)
    cause = "some headings are not known" if table.header_rows else "there is no header"
    doubt = {EVERY_COLUMN: f"{cause}, so columns were read by their content: {guesses}."}
    return replace(table, columns={**table.columns, **found}, doubts={**table.doubts, **doubt})
