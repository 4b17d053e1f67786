"""What only the tables of an import together can tell: what an unnamed matrix holds, and which sheets were missed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ltlgui.importing.findings import Findings, listed, quoted
from ltlgui.importing.guessing.exports import repeats_pairs
from ltlgui.importing.guessing.lists import filled_rows
from ltlgui.importing.guessing.matrices import matrix_titles, measure_in
from ltlgui.importing.guessing.tables import guess_kind, guess_table, same_headings
from ltlgui.importing.guessing.volumes import beside_weights
from ltlgui.importing.numbers import read_number
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import KIND, MEASURES, NUMERIC_FIELDS, Table
from ltlgui.importing.text import number_key
from ltlgui.project.errors import InputError

_SAMPLE = 30


def settled(table: Table, others: Sequence[Table]) -> Table:
    """For a table whose kind was guessed. Distances are the same both ways, and freight hardly ever is."""
    bare_pairs = table.kind == "lanes" and table.layout == "list" and not table.columns.keys() & NUMERIC_FIELDS
    if bare_pairs and repeats_pairs(table) and len(others) == 1:
        shipments = guess_table(table.sheet, "demand")
        return table if shipments.missing else shipments
    if not _is_unnamed_matrix(table):
        return beside_weights(table, others)
    kinds = {each.kind for each in others if each.sheet is not table.sheet and not _is_unnamed_matrix(each)}
    if _is_symmetric(table) and "lanes" not in kinds and "demand" in kinds:
        lanes = guess_table(table.sheet, "lanes")
        doubt = "nothing says what the matrix holds. It is the same both ways, so it was read as distances."
        return replace(lanes, doubts={KIND: doubt}, decimal=table.decimal, read_hidden_rows=table.read_hidden_rows)
    doubt = "nothing says what the matrix holds, so it was read as demand."
    return replace(table, doubts={**table.doubts, KIND: doubt})


def _is_unnamed_matrix(table: Table) -> bool:
    if table.kind != "demand" or table.layout == "list" or table.period:
        return False
    titles = matrix_titles(table.sheet, table.header_rows, table.label_columns)
    return not any(measure_in("demand", title) for title in titles)


def _is_symmetric(table: Table) -> bool:
    """Within a tenth, since a road may be longer one way. Half of the matrix may be blank."""
    head, at = table.sheet.head, max(table.label_columns, default=-1)
    rows = filled_rows(table.sheet, table.first_row)[:_SAMPLE]
    across = {number_key(table.heading(column)): column for column in range(at + 1, table.sheet.width)}
    columns = {row: across.get(number_key(head[row][at])) if at >= 0 else place for place, row in enumerate(rows)}
    known = {row: column for row, column in columns.items() if column is not None}
    readings = [[read_number(head[row][column]) for column in known.values()] for row in known]
    cells = np.array([[each and (each.with_point or each.with_comma) for each in row] for row in readings], float)
    both = (cells > 0) & (cells.T > 0)
    if not both.any():
        return bool((cells > 0).any())
    return bool(np.isclose(cells[both], cells.T[both], rtol=0.1).mean() > 0.9)


def tell_of_unread(sheets: Sequence[Sheet], tables: Sequence[Table], findings: Findings) -> None:
    """`sheets` are those of one file. A sheet that could change the totals gets a warning, and any other a note."""
    read = [table for table in tables if table.sheet.file == sheets[0].file]
    unread = [sheet for sheet in sheets if sheet.name and sheet.title not in {table.sheet.title for table in read}]
    if not unread:
        return
    findings.note(f"{sheets[0].file}: sheets not read: {listed((quoted(sheet.name) for sheet in unread), 12)}.")
    twins, freight = [], []
    for sheet in unread:
        try:
            kind = guess_kind(sheet)
            table = kind and guess_table(sheet, kind)
        except InputError:
            continue
        if not table or table.kind not in ("terminals", *MEASURES) or not filled_rows(sheet, table.first_row):
            continue
        if any(each.kind == table.kind and each.layout == "list" and same_headings(each, table) for each in read):
            twins.append(quoted(sheet.name))
        elif table.kind == "demand" and not table.missing and any(same_headings(each, table) for each in read):
            twins += [quoted(sheet.name)] * (_is_unnamed_matrix(table) == any(map(_is_unnamed_matrix, read)))
        elif table.kind in MEASURES and all(each.kind != "demand" for each in tables):
            freight.append(quoted(sheet.name))
    if twins:
        findings.warn(f"{sheets[0].file}: not read, though laid out like a sheet that was: {listed(twins)}.", "sheet")
    if freight:
        findings.warn(f"{sheets[0].file}: not read, though it may hold the demand: {listed(freight)}.", "sheet")
