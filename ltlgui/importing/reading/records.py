"""Gathers the cells of a list or a matrix into records, without the rows that hold no data."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from itertools import groupby, islice, permutations

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.dates import looks_like_date
from ltlgui.importing.fields import MEASURES, REQUIRED
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.guessing.cells import ColumnCells, between_ends, columns_of, is_number, unused_columns
from ltlgui.importing.guessing.questions import COUNT_ROWS, row_questions, which_column
from ltlgui.importing.reading.columns import (
    CellNumbering,
    RawColumn,
    Records,
    TextNumbering,
    any_column,
    joined,
    size,
    taken,
)
from ltlgui.importing.reading.rows import tidied
from ltlgui.importing.reading.totals import odd_cells
from ltlgui.importing.sheets.encodings import CODE_PAGES, in_words
from ltlgui.importing.sheets.sheet import HEAD_ROWS, column_letters, column_number
from ltlgui.importing.table import Table
from ltlgui.importing.text import Cell, is_null, is_total, number_key, text_of
from solver.model.problem import MAX_TERMINALS

_LAST_ROWS = 20
_BATCH = 250
"""So few rows stay in the processor's cache while their columns are read, and die before the collector sees them."""


def read_records(table: Table, context: Context) -> Records:
    """Reads a table's records, which are alike for a list and a matrix. Raises a `TableError` if it cannot."""
    sheet = table.sheet
    if not sheet.filled_rows:
        raise TableError(f"{sheet.title} is empty{f' in its first {HEAD_ROWS} rows' * (len(sheet.head) == HEAD_ROWS)}.")
    _refuse_stacked_numbers(table)
    if table.missing:
        headings = listed((quoted(table.heading(at)) for at in range(sheet.width) if table.heading(at)), 12)
        row = f", row {table.header_rows[0] + 1}" if table.header_rows else ""
        found = f"The columns are {headings}." if headings else "There is no header."
        cause = f"{sheet.title}{row}: no column was found for {listed(table.missing)}. {found}"
        if table.missing == ["quantity"] and not context.options.strict:
            amounts = [each for each in unused_columns(table) if each.amounts]
            context.ask(table, which_column(table, "quantity", cause, amounts, COUNT_ROWS))
        raise TableError(cause, "column")
    if sheet.assumed_encoding:
        page = CODE_PAGES[sheet.assumed_encoding]
        guess = f"{sheet.title} is not UTF-8, and was read as {page}."
        if sheet.readings:
            context.findings.warn(f"{guess} {in_words(sheet.readings)}", "encoding")
        else:
            (context.findings.warn if context.options.strict else context.findings.note)(guess)
    by_date = context.options.period or context.options.nights or context.options.tonight
    doubts = [each for name, each in table.doubts.items() if name != "date" or by_date]
    if table.kind == "demand" and table.layout == "list" and not (context.options.strict or table.remembered):
        doubts += filter(None, row_questions(table))
    for doubt in doubts:
        context.ask(table, doubt)
    if blocking := [each for asked, each in context.questions if asked is table and each.blocking]:
        raise TableError(blocking[0].text)
    records, watched = (
        _list_records(table, context) if table.layout == "list" else (_matrix_records(table, context), [])
    )
    records = tidied(table, records | _both_ends(table, records), watched, context)
    records = {
        name: each for name, each in records.items() if name.islower() or column_number(name) in table.wide_columns
    }
    if table.wide_columns:
        records = _unpivoted(table, records)
    if table.count_rows:
        records["quantity"] = _constant(records, 1.0)
    if table.period and not records.keys() & {"date", "period", "month", "day"}:
        records["date" if looks_like_date(table.period) else "period"] = _constant(records, table.period)
    return records


def _both_ends(table: Table, records: Records) -> Records:
    """The origin and the destination, where one cell holds both."""
    if (column := records.pop("lane", None)) is None:
        return {}
    if not (between := between_ends([*filter(None, column.texts[:200])])):
        raise TableError(f"{column.place(0)} does not hold two ends, as “Tulsa -> Omaha” does.", "column")
    halves = [[*between.split(text, 1), ""] for text in column.texts]
    ends = (replace(column, values=[each[side] for each in halves]) for side in (0, 1))
    return {end: joined([each], str) for end, each in zip(table.ends, ends, strict=True)}


def _constant(records: Records, value: Cell) -> RawColumn:
    other = any_column(records)
    return replace(other, values=[value], codes=np.zeros_like(other.codes))


def _unpivoted(table: Table, records: Records) -> Records:
    """A record for each filled cell of the wide columns. A blank cell is no freight."""
    periods = [records.pop(column_letters(at)) for at in table.wide_columns]
    count, starts = size(records), np.cumsum([0, *(len(each.values) for each in periods)])
    rows, places = np.tile(periods[0].rows, len(periods)), np.concatenate([each.places for each in periods])
    codes = np.concatenate([each.codes + start for each, start in zip(periods, starts, strict=False)]).astype(np.int32)
    headings: list[Cell] = [table.heading(at) for at in table.wide_columns]
    long = {
        name: replace(
            each, codes=np.tile(each.codes, len(periods)), rows=rows, places=np.tile(each.places, len(periods))
        )
        for name, each in records.items()
    }
    long["quantity"] = RawColumn(table, [value for each in periods for value in each.values], codes, rows, places)
    long["date" if all(map(looks_like_date, headings)) else table.wide_field] = RawColumn(
        table, headings, np.repeat(np.arange(len(periods), dtype=np.int32), count), rows, places
    )
    return taken(long, ~long["quantity"].where(is_null))


def _list_records(
    table: Table, context: Context, at_the_end: Collection[int] = ()
) -> tuple[Records, list[ColumnCells]]:
    """Reads a list's records, and finds the columns in which some row is called a total.

    Those are found in the first rows and the last, since looking at every cell of a long file would take too long.
    """
    sheet, ends = table.sheet, {at for name, at in table.columns.items() if name.partition("_")[0] in table.ends}
    width, usual = _widths(table)
    others = [each for each in columns_of(sheet, table.first_row)[:width] if each.at not in ends]
    watched = [
        each for each in others if each.at in at_the_end or any(map(is_total, {*each.cells})) or odd_cells(table, each)
    ]
    lettered = (*table.wide_columns, *(each.at for each in watched), *(each.column for each in table.filters))
    columns = {**table.columns, **{column_letters(at): at for at in lettered}}
    numbering = {name: TextNumbering() if sheet.separator else CellNumbering() for name in columns}
    last_rows: list[list[Cell]] = []
    rows, number = islice(sheet.rows(), table.first_row, None), table.first_row
    while batch := list(islice(rows, _BATCH)):
        context.progress(f"Reading {sheet.title}", number / sheet.row_count)
        if set(map(len, batch)) != {width}:
            _even_out(table, batch, number, (width, usual), context)
        cells = list(zip(*batch, strict=False))
        for name, at in columns.items():
            numbering[name].add(cells[at])
        number, last_rows = number + len(batch), last_rows[-_LAST_ROWS:] + batch[-_LAST_ROWS:]
    totals = {each.at for each in others for row in last_rows if is_total(text_of(row[each.at]))}
    if not totals <= {each.at for each in watched}:
        return _list_records(table, context, totals)
    numbers = np.arange(table.first_row, number, dtype=np.int32)
    _tell_of_unused_columns(table, context)
    return {
        name: RawColumn(table, *numbering[name].finish(), numbers, np.full(len(numbers), at, np.int32))
        for name, at in columns.items()
    }, watched


def _widths(table: Table) -> tuple[int, int]:
    """The table's, and that of most rows: each may end in a separator."""
    needed = max((*table.columns.values(), *table.wide_columns, *(each.column for each in table.filters))) + 1
    if not table.sheet.separator:
        return max(table.sheet.width, needed), table.sheet.width
    rows = list(islice(table.sheet.rows(), table.first_row + 200))
    lengths = Counter(len(row) for row in rows[table.first_row :] if row)
    usual = max(lengths, key=lambda length: (lengths[length], -length), default=0)
    return max(len(rows[table.header_rows[-1]]) if table.header_rows else usual, needed), usual


def _even_out(table: Table, batch: list[list[Cell]], first: int, widths: tuple[int, int], context: Context) -> None:
    """Pads short rows, and tells of long ones: a separator inside a value shifts everything after it."""
    width, title = widths[0], table.sheet.title
    advice = f"A name or a number that holds {quoted(table.sheet.separator)} needs quotation marks around it."
    for number, row in enumerate(batch, first + 1):
        if len(row) < width:
            row.extend([""] * (width - len(row)))
        elif table.sheet.separator and any(map(text_of, row[width:])):
            fault = f"{title}, row {number} has {len(row)} cells for {width} columns"
            if context.options.skip_bad_rows and table.kind in MEASURES:
                context.findings.warn(f"{fault}, and was left out.")
                row[:] = [""] * width
            else:
                context.findings.error(f"{fault}. {advice}")
                context.findings.remedies.update({"bad_rows"} if table.kind in MEASURES else ())
        elif table.sheet.separator and len(row) > max(widths) and any(row):
            context.findings.warn(f"{title}: some rows end in more separators than the others. {advice}")


def _matrix_records(table: Table, context: Context) -> Records:
    sheet, head = table.sheet, table.sheet.head
    grid = list(islice(sheet.rows(), HEAD_ROWS))
    beyond = any(any(map(text_of, row)) for row in islice(sheet.rows(), HEAD_ROWS, None))
    if beyond or sheet.width > HEAD_ROWS:
        raise TableError(f"{sheet.title} is a matrix of more than {MAX_TERMINALS} terminals, the most supported.")
    if max(table.label_columns, default=0) >= sheet.width or bool(table.label_columns) != bool(table.header_rows):
        raise TableError(f"{sheet.title} has too few rows or columns for a matrix with these labels.")
    rows, columns = _matrix_body(table, context)
    if not rows or not columns:
        raise TableError(f"{sheet.title}: the matrix has no cells.", "column")
    row_of, column_of = (each.ravel().astype(np.int32) for each in np.meshgrid(rows, columns, indexing="ij"))
    down, across = (each.ravel().astype(np.int32) for each in np.indices((len(rows), len(columns))))
    numbering = CellNumbering()
    numbering.add([grid[row][at] if at < len(grid[row]) else "" for row in rows for at in columns])
    records = {table.measure: RawColumn(table, *numbering.finish(), row_of, column_of)}
    sides = [
        RawColumn(table, [head[row][at] for row in rows], down, row_of, np.full_like(down, at))
        for at in table.label_columns
    ]
    tops = [
        RawColumn(table, [head[row][at] for at in columns], across, np.full_like(across, row), column_of)
        for row in table.header_rows
    ]
    # Where only one edge has codes beside the names, they stand for the same places on the other.
    both, one = sorted((sides, tops), key=len, reverse=True)
    for known, other in permutations(both) if (len(both), len(one)) == (2, 1) else ():
        beside = dict(zip(map(number_key, known.texts), other.texts, strict=True))
        if len(one) == 1 and beside.keys() >= {*map(number_key, one[0].texts)}:
            one.append(replace(one[0], values=[beside[number_key(each)] for each in one[0].texts]))
    for end, labels in zip(
        REQUIRED[table.kind], (sides, tops) if table.layout == "matrix" else (tops, sides), strict=False
    ):
        # Of a code and a name, the code is the shorter.
        labels.sort(key=lambda each: (not all(map(str.isdigit, each.texts[:2])), sum(map(len, each.texts))))
        records |= dict(zip((end, f"{end}_name"), labels, strict=False))
    return records


def _matrix_body(table: Table, context: Context) -> tuple[list[int], list[int]]:
    """The rows and columns of the cells. Those past the last label hold sums or remarks."""
    head, title = table.sheet.head, table.sheet.title
    rows = [row for row in table.sheet.filled_rows if row >= table.first_row]
    columns = [
        at
        for at in range(table.sheet.width)
        if at not in table.label_columns and (table.heading(at) or any(head[row][at] for row in rows))
    ]
    if not table.header_rows or not table.label_columns:
        return rows, columns
    side = {number_key(head[row][at]) for row in rows for at in table.label_columns} - {""}
    top = {number_key(head[row][at]) for row in table.header_rows for at in columns} - {""}

    def is_remark(at: int) -> bool:
        if number_key(table.heading(at)) in side:
            return False
        cells = [head[row][at] for row in rows if not is_null(head[row][at])]
        return bool(cells) and not any(map(is_number, cells))

    def is_footer(row: int) -> bool:
        labels = [head[row][at] for at in table.label_columns if head[row][at]]
        return not labels or not (any(head[row][at] for at in columns) or number_key(labels[0]) in top)

    dropped = [f"column {table.column_name(at)}" for at in columns if is_remark(at)]
    columns = [at for at in columns if not is_remark(at)]
    while columns and not table.heading(columns[-1]):
        dropped.append(f"column {table.column_name(columns.pop())}")
    while rows and is_footer(rows[-1]):
        dropped.append(f"row {rows.pop() + 1}")
    if dropped:
        context.findings.warn(f"{title}: left out, as no part of the matrix: {listed(dropped)}.")
    return rows, columns


def _tell_of_unused_columns(table: Table, context: Context) -> None:
    unused, findings = unused_columns(table), context.findings
    if not unused or table.kind not in ("terminals", "vehicles", *MEASURES):
        return
    tell = findings.warn if context.options.strict else findings.note
    tell(f"{table.sheet.title}: columns not used: {listed((table.column_name(each.at) for each in unused), 10)}.")
    if weighty := [f"{table.column_name(each.at)} holds {what}" for each in unused if (what := _weighty(table, each))]:
        findings.warn(f"{table.sheet.title}: not used, though it could change the totals: {listed(weighty)}.", "column")


def _weighty(table: Table, column: ColumnCells) -> str:
    """What the column holds, if that is a cost, or may tell rows apart that were added up or taken for alike."""
    meanings, have = table.meanings(column.at), table.columns.keys()
    if table.kind not in MEASURES or len(column.keys) < 2:
        return "a cost" * (table.kind == "vehicles" and column.numeric and bool(meanings & {"cost", "money"}))
    if table.kind == "lanes" and column.numeric and meanings & {"cost", "time", "distance"}:
        return "a value of each lane" * (len(table.measures) < 3)
    if (len(column.units) > 1 or ("unit" in meanings and column.textual)) and "unit" not in have:
        return "units"
    return "states" * ("region" in meanings and column.textual and not any(name.endswith("_region") for name in have))


def _refuse_stacked_numbers(table: Table) -> None:
    """Refuses blocks of bare numbers, such as a count, coordinates and a matrix, that only their widths tell apart."""
    rows = [(number, " ".join(table.sheet.head[number]).split()) for number in table.sheet.filled_rows]
    if (
        table.header_rows
        or table.layout != "list"
        or not all(is_number(word) for _, words in rows for word in words[:50])
    ):
        return
    blocks = [[number for number, _ in block] for width, block in groupby(rows, lambda row: len(row[1])) if width > 1]
    if len(blocks) > 1 and all(len(block) > 1 for block in blocks):
        spans = listed(f"rows {block[0] + 1} to {block[-1] + 1}" for block in blocks)
        raise TableError(f"{table.sheet.title} holds several tables, one below the other: {spans}. Give each a header.")
