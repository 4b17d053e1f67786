"""Gathers the cells of a list or a matrix into records, without the rows that hold no data."""

import re
from array import array
from collections import Counter, defaultdict
from itertools import count, islice
from operator import itemgetter

import numpy as np

from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.guessing.contents import is_number
from ltlgui.importing.guessing.lists import filled_rows
from ltlgui.importing.reading.columns import RawColumn, Records, left_out, size, taken
from ltlgui.importing.reading.context import Context
from ltlgui.importing.sheets.decoding import CODE_PAGES
from ltlgui.importing.sheets.sheet import HEAD_ROWS
from ltlgui.importing.table import REQUIRED, Table
from ltlgui.importing.text import Cell, is_null, number_key, text_of
from solver.model.problem import MAX_TERMINALS

_BATCH = 2000
_FOOTER = re.compile(r"```.*|#.*|[-=_*]{3,}|.*\w[:：].+|\(.*\)|\S+( \S+){3,}")


def read_records(table: Table, context: Context) -> Records:
    """A matrix gives the same fields as a list would. Raises a `TableError` if the table cannot be read at all."""
    sheet = table.sheet
    if not filled_rows(sheet):
        raise TableError(f"{sheet.title} is empty{f' in its first {HEAD_ROWS} rows' * (len(sheet.head) == HEAD_ROWS)}.")
    if table.missing:
        headings = listed((quoted(table.heading(at)) for at in range(sheet.width) if table.heading(at)), 12)
        row = f", row {table.header_rows[0] + 1}" if table.header_rows else ""
        found = f"The columns are {headings}." if headings else "There is no header."
        raise TableError(f"{sheet.title}{row}: no column was found for {listed(table.missing)}. {found}", "column")
    if sheet.assumed_encoding:
        page = CODE_PAGES[sheet.assumed_encoding]
        tell = context.findings.warn if context.options.strict else context.findings.note
        tell(f"{sheet.title} is not UTF-8, and was read as {page}.")
    for doubt in table.doubts.values():
        context.findings.warn(f"{sheet.title}: {doubt}", "column")
    return _list_records(table, context) if table.layout == "list" else _matrix_records(table, context)


def _list_records(table: Table, context: Context) -> Records:
    sheet = table.sheet
    width, usual = _widths(table)
    numbering: dict[str, dict[Cell, int]] = {name: defaultdict(count().__next__) for name in table.columns}
    codes = {name: array("i") for name in table.columns}
    rows, number = islice(sheet.rows(), table.first_row, None), table.first_row
    while batch := list(islice(rows, _BATCH)):
        context.progress(f"Reading {sheet.title}", number / sheet.row_count)
        if set(map(len, batch)) != {width}:
            _even_out(table, batch, number, (width, usual), context)
        for name, at in table.columns.items():
            codes[name].extend(map(numbering[name].__getitem__, map(itemgetter(at), batch)))
        number += len(batch)
    numbers = np.arange(table.first_row, number, dtype=np.int32)
    records = {
        name: RawColumn(
            table, list(numbering[name]), np.array(codes[name], np.int32), numbers, np.full(len(numbers), at, np.int32)
        )
        for name, at in table.columns.items()
    }
    _note_unused_columns(table, context)
    return _without_footer(_without_filler(table, records), context)


def _widths(table: Table) -> tuple[int, int]:
    """The table's, and that of most rows: each may end in a separator."""
    needed = max(table.columns.values()) + 1
    if not table.sheet.separator:
        return max(table.sheet.width, needed), table.sheet.width
    rows = list(islice(table.sheet.rows(), table.first_row + 200))
    lengths = Counter(len(row) for row in rows[table.first_row :] if row)
    usual = max(lengths, key=lambda length: (lengths[length], -length), default=0)
    return max(len(rows[table.header_rows[-1]]) if table.header_rows else usual, needed), usual


def _even_out(table: Table, batch: list[list[Cell]], first: int, widths: tuple[int, int], context: Context) -> None:
    """A row with too many cells has a separator inside a value, and everything after it is in the wrong column."""
    width, title = widths[0], table.sheet.title
    advice = f"A name or a number that holds {quoted(table.sheet.separator)} needs quotation marks around it."
    for number, row in enumerate(batch, first + 1):
        if len(row) < width:
            row.extend([""] * (width - len(row)))
        elif table.sheet.separator and any(map(text_of, row[width:])):
            context.findings.error(f"{title}, row {number} has {len(row)} cells for {width} columns. {advice}")
        elif table.sheet.separator and len(row) > max(widths) and any(row):
            context.findings.warn(f"{title}: some rows end in more separators than the others. {advice}")


def _note_unused_columns(table: Table, context: Context) -> None:
    rows = table.sheet.head[table.first_row :]
    used = set(table.columns.values())
    unused = [at for at in range(table.sheet.width) if at not in used and any(row[at] for row in rows)]
    if unused and table.kind in ("terminals", "demand", "lanes"):
        tell = context.findings.warn if context.options.strict else context.findings.note
        tell(f"{table.sheet.title}: columns not used: {listed(map(table.column_name, unused), 10)}.")


def _without_filler(table: Table, records: Records) -> Records:
    """Empty rows, and the header again where files were joined end to end."""
    empty = np.ones(size(records), bool)
    header = empty & (bool(table.header_rows) and len(records) > 1)
    for name, column in sorted(records.items(), key=lambda each: len(each[1].values)):
        if empty.any():
            empty &= column.where(lambda text: is_null(text) and text.upper() != "NA")
        if header.any():
            header &= column.where(table.heading(table.columns[name]).__eq__)
    return taken(records, ~(empty | header))


def _without_footer(records: Records, context: Context) -> Records:
    """Lines of prose under the table, such as its source."""
    end = size(records)
    while end and len(records) > 1:
        filled = [text for column in records.values() if (text := column.text(end - 1))]
        if len(filled) != 1 or not _FOOTER.fullmatch(filled[0][:200]):
            break
        end -= 1
    footer = np.arange(size(records)) >= end
    if footer.any():
        context.findings.warn(left_out(next(iter(records.values())), footer, "text under the table"))
    return taken(records, ~footer)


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
    numbering: dict[Cell, int] = defaultdict(count().__next__)
    codes = [numbering[grid[row][at] if at < len(grid[row]) else ""] for row in rows for at in columns]
    records = {table.measure: RawColumn(table, list(numbering), np.array(codes, np.int32), row_of, column_of)}
    sides = [
        RawColumn(table, [head[row][at] for row in rows], down, row_of, np.full_like(down, at))
        for at in table.label_columns
    ]
    tops = [
        RawColumn(table, [head[row][at] for at in columns], across, np.full_like(across, row), column_of)
        for row in table.header_rows
    ]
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
    rows = filled_rows(table.sheet, table.first_row)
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
