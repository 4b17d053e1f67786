"""Chooses the tables of a file, and settles what only the tables of an import together can tell."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby, pairwise
from pathlib import Path

from ltlgui.importing.dates import period_named
from ltlgui.importing.fields import FIELDS, MEASURES, REQUIRED, Kind
from ltlgui.importing.findings import Findings, TableError, listed, quoted
from ltlgui.importing.guessing import matrices
from ltlgui.importing.guessing.cells import Known, columns_of, is_number
from ltlgui.importing.guessing.kinds import GOOD, Scored, best_reading, guess_table, kind_answer, kind_named
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.headings import proposals, unit_in
from ltlgui.importing.remembering import remembered_table
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.importing.sheets.sheet import MAX_ROWS, Sheet, SheetPart
from ltlgui.importing.table import KIND, Doubt, Table
from ltlgui.importing.text import name_key, number_key
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.project.readings import SavedReading

_REMEMBERED = 10.0
"""The score of a reading that the user has accepted before."""


def known_terminals(network: Network, tables: Iterable[Table]) -> Known:
    names = {*network.ids, *network.labels}
    for table in (each for each in tables if each.kind == "terminals"):
        cells = columns_of(table.sheet, table.first_row)
        names.update(*(cells[at].cells for name, at in table.columns.items() if name in ("id", "name")))
    return frozenset(map(number_key, names))


def open_tables(
    path: Path, encoding: str | None = None, separator: str | None = None, remembered: Sequence[SavedReading] = ()
) -> list[Sheet]:
    """A sheet for each table. Where the encoding is not clear, one that the project remembers for such a file holds."""
    for reading in () if encoding else (each for each in reversed(remembered) if "encoding" in each.choices):
        with suppress(InputError):
            (sheet, *_) = open_sheets(path, str(reading.choices["encoding"]), separator, unless_utf8=True)
            if remembered_table(sheet, [reading]):
                return parts_of(sheet) if sheet.separator else open_tables(path)
    return [part for sheet in open_sheets(path, encoding, separator) for part in parts_of(sheet)]


def parts_of(sheet: Sheet) -> list[Sheet]:
    """Splits a sheet into the tables that stand below or beside each other, each with its header."""
    try:
        headers = [row for row in sheet.filled_rows if _is_header(sheet.head[row])]
    except InputError:
        return [sheet]  # SavedReading it will say why.
    tops = [0]
    for above, row in pairwise(headers):
        blank = [each for each in range(max(above + 2, row - 4), row) if not any(sheet.head[each])]
        if [*map(name_key, sheet.head[row])] != [*map(name_key, sheet.head[above])] and row > above + 1:
            tops.append(blank[-1] + 1 if blank else row)
    if len(tops) > 1:
        return [SheetPart(sheet, range(top, end), range(sheet.width)) for top, end in pairwise([*tops, MAX_ROWS])]
    filled = [bool(each.cells) for each in columns_of(sheet, 0)] if headers else []
    blocks = [list(block) for is_filled, block in groupby(range(len(filled)), filled.__getitem__) if is_filled]
    spans = [range(block[0], block[-1] + 1) for block in blocks]
    if len(spans) > 1 and all(_is_header(sheet.head[headers[0]][each.start : each.stop]) for each in spans):
        return [SheetPart(sheet, range(MAX_ROWS), each) for each in spans]
    return [sheet]


def _is_header(row: list[str]) -> bool:
    """Whether it names all that some kind of table needs."""
    cells = list(filter(None, row[:50]))
    if len(cells) < 2 or any(cell[0].isdigit() and is_number(cell) for cell in cells):
        return False
    for kind in ("terminals", "lanes", "vehicles"):
        named = [{each.field for each in proposals(kind, cell) if not each.loose} for cell in cells]
        needs = {"id", "capacity"} if kind == "vehicles" else {*REQUIRED[kind]}
        named = [each | {"id"} if "name" in each else each for each in named]
        if needs <= set().union(*named) and sum(map(bool, named)) >= min(len(cells), 2 + (kind == "terminals")):
            return True
    return False


def sheets_for(sheets: Sequence[Sheet], kind: Kind) -> list[Sheet]:
    """The sheets of one file that hold this kind of table. Raises a `TableError` if the user must choose."""
    if len(sheets) == 1:
        return list(sheets)
    filled = [sheet for sheet in sheets if not sheet.hidden and sheet.filled_rows]
    chosen = [table.sheet for table in choose_tables(sheets) if table.kind == kind]
    if chosen or len(filled) == 1:
        return chosen or filled
    names = listed((quoted(sheet.name) for sheet in sheets), 12)
    raise TableError(f"{sheets[0].file}: choose the sheet that holds the {kind}. The sheets are {names}.", "sheet")


def choose_tables(
    sheets: Sequence[Sheet], known: Known = frozenset(), remembered: Sequence[SavedReading] = ()
) -> list[Table]:
    """The tables of one file. Of several sheets that hold the same thing, the best reading is taken."""
    filled = [sheet for sheet in sheets if not sheet.hidden and sheet.filled_rows]
    as_before = {
        sheet: Scored(_REMEMBERED, table) for sheet in filled if (table := remembered_table(sheet, remembered))
    }
    readings = [as_before.get(sheet) or best_reading(sheet, known) for sheet in filled]
    if len(filled) == 1:
        return [readings[0].table]
    if more := known_terminals(Network(), (each.table for each in readings if each.score >= GOOD)) - known:
        readings = [as_before.get(sheet) or best_reading(sheet, known | more) for sheet in filled]
    tables = [beside_weights(each.table, [other.table for other in readings]) for each in readings]
    chosen: list[Table] = []
    for score, table in sorted(
        zip((each.score for each in readings), tables, strict=True),
        key=lambda each: (not _plainly_named(each[1]), -each[0]),
    ):
        rivals = [each for each in chosen if each.kind == table.kind]
        # A further sheet is read only if it adds a measure and says so plainly: "Fixed link cost" does not.
        adds = table.measures and not any(table.measures & each.measures for each in rivals)
        plainly = _plainly_named(table) or (table.layout == "list" and "quantity" not in table.measures)
        # A sheet for each month, or for each terminal's dated shipments, is one history.
        continues = table.kind == "demand" and all(
            each.dated and same_headings(each, table) for each in (table, *rivals)
        )
        good = (score + (kind_named(table.sheet.name) == table.kind) / 4 >= GOOD) and not table.missing
        if good and (
            not rivals or continues or (adds and plainly and (table.kind == "demand" or _plainly_named(table)))
        ):
            chosen.append(table)
    # A sheet named for its kind is kept even if it lacks a column, so that the user hears why it cannot be read.
    lacking = FIELDS.keys() - {table.kind for table in chosen}
    chosen += [guess_table(sheet, kind) for sheet in filled for kind in lacking if sheet.name.lower() == kind]
    return sorted(chosen, key=lambda table: filled.index(table.sheet))


def same_headings(one: Table, other: Table) -> bool:
    if "list" not in (one.layout, other.layout):
        return one.measure == other.measure
    headings = [{name: name_key(each.heading(at)) for name, at in each.columns.items()} for each in (one, other)]
    return headings[0] == headings[1]


def _plainly_named(table: Table) -> bool:
    return kind_named(table.sheet.name) == table.kind and not words_of(table.sheet.name).unknown


def settled(table: Table, others: Sequence[Table]) -> Table:
    """Corrects a guessed kind by the other tables. Distances are the same both ways, and freight hardly ever is."""
    if not matrices.is_unnamed(table):
        return beside_weights(table, others)
    lanes = replace(guess_table(table.sheet, "lanes"), decimal=table.decimal, read_hidden_rows=table.read_hidden_rows)
    answers = (kind_answer("Demand", table), *matrices.measure_answers(lanes))
    kinds = {each.kind for each in others if each.sheet is not table.sheet and not matrices.is_unnamed(each)}
    if matrices.is_symmetric(table) and "lanes" not in kinds and "demand" in kinds:
        doubt = "nothing says what the matrix holds. It is the same both ways, so it was read as distances."
        return replace(lanes, doubts={KIND: Doubt(doubt, answers, remedy="kind")})
    return table.doubting(
        KIND, Doubt("nothing says what the matrix holds, so it was read as demand.", answers, False, "kind")
    )


def counts_by_volume(table: Table) -> bool:
    """Whether the table has only a volume, which is then taken for its quantity."""
    meanings = words_of(_quantity_title(table)).meanings
    return "volume" in meanings and "weight" not in meanings and "volume" not in table.columns


def as_volumes(table: Table) -> Table:
    moved = table.with_column("volume", table.columns["quantity"]) if table.columns else table.with_measure("volume")
    return moved.with_unit("quantity", None).with_unit("volume", unit_in("volume", _quantity_title(table)))


def beside_weights(table: Table, others: Sequence[Table]) -> Table:
    """Reads a table of volumes alone as the volumes of the freight, if another table has its quantities."""
    if not counts_by_volume(table) or table.dated:
        return table
    quantities = [each for each in others if _quantity_title(each) and not counts_by_volume(each)]
    return as_volumes(table) if quantities and not any("volume" in each.columns for each in quantities) else table


def _quantity_title(table: Table) -> str:
    if "quantity" in table.columns:
        return table.heading(table.columns["quantity"])
    titles = matrices.titles(table) if table.measure == "quantity" else []
    return next((each for each in titles if matrices.measure_in("demand", each)), "")


def tell_of_unread(sheets: Sequence[Sheet], tables: Sequence[Table], findings: Findings) -> None:
    """Tells of a file's unread sheets: with a warning for one that could change the totals, and else a note."""
    file, read = sheets[0].file, [table for table in tables if table.sheet.file == sheets[0].file]
    freight = [each.sheet.name for each in read if "quantity" in each.measures and not period_named(each.sheet.name)]
    if len(freight) > 1:
        findings.warn(f"{file}: the freight of several sheets was added up: {listed(map(quoted, freight))}.", "sheet")
    unread = [sheet for sheet in sheets if sheet.name and sheet.title not in {table.sheet.title for table in read}]
    if unread:
        findings.note(f"{file}: sheets not read: {listed((quoted(sheet.name) for sheet in unread), 12)}.")
    # A workbook with settings is one of our own, and its other sheets hold results.
    for sheet in unread if all(each.kind != "settings" for each in read) else ():
        try:
            score, table = best_reading(sheet)
        except InputError:
            continue
        if score < GOOD or table.kind not in ("terminals", *MEASURES) or sheet.filled_rows[-1] < table.first_row:
            continue
        alike = [each for each in read if each.kind == table.kind and same_headings(each, table)]
        if any(
            each.layout == "list" or (each.kind == "demand" and matrices.is_unnamed(each) == matrices.is_unnamed(table))
            for each in alike
        ):
            findings.warn(f"{file}: not read, though laid out like a sheet that was: {quoted(sheet.name)}.", "sheet")
        elif table.kind in MEASURES and (table.dated or all(each.kind != "demand" for each in tables)):
            findings.warn(f"{file}: not read, though it may hold the demand: {quoted(sheet.name)}.", "sheet")
