"""Tells of what a sheet holds besides the table that was read from it."""

from itertools import groupby

from ltlgui.importing.context import Context
from ltlgui.importing.findings import Findings, TableError, listed
from ltlgui.importing.guessing.contents import Contents, is_number
from ltlgui.importing.guessing.exports import free_columns
from ltlgui.importing.guessing.lists import filled_rows
from ltlgui.importing.guessing.period_names import is_period_name
from ltlgui.importing.headings import fits
from ltlgui.importing.table import MEASURES, REQUIRED, Table
from ltlgui.importing.words import words_of

_ADVICE = "Put each on a sheet or in a file of its own."


def tell_of_unused_columns(table: Table, context: Context) -> None:
    unused, findings = free_columns(table), context.findings
    if not unused or table.kind not in ("terminals", "vehicles", *MEASURES):
        return
    tell = findings.warn if context.options.strict else findings.note
    tell(f"{table.sheet.title}: columns not used: {listed((table.column_name(each.column) for each in unused), 10)}.")
    weighty = [f"{table.column_name(each.column)} holds {what}" for each in unused if (what := _weighty(table, each))]
    if weighty:
        findings.warn(f"{table.sheet.title}: not used, though it could change the totals: {listed(weighty)}.", "column")


def _weighty(table: Table, column: Contents) -> str:
    """What the column holds, if that may tell rows apart that were added up or taken for alike."""
    heading = table.heading(column.column)
    meanings = words_of(heading).meanings
    if table.kind not in MEASURES:
        return ""
    if table.kind == "demand" and column.numeric and is_period_name(heading) and table.period_columns:
        return "a period"
    if len(set(column.cells)) < 2:
        return ""
    if len(column.units) > 1 or ("unit" in meanings and column.textual and "unit" not in table.columns):
        return "units"
    if "region" in meanings and column.textual and not any(name.endswith("_region") for name in table.columns):
        return "states"
    if table.kind == "demand" and not table.dated and (column.dates or all(map(is_period_name, column.cells[:60]))):
        return "dates"
    return ""


def refuse_stacked_numbers(table: Table) -> None:
    """Such as a count, then coordinates, then a matrix, with nothing but their widths to tell them apart."""
    head = table.sheet.head
    if table.header_rows or table.layout != "list":
        return
    rows = [(number, " ".join(head[number]).split()) for number in filled_rows(table.sheet)]
    if not all(is_number(word) for _, words in rows for word in words[:50]):
        return
    blocks = [[number for number, _ in block] for width, block in groupby(rows, lambda row: len(row[1])) if width > 1]
    if len(blocks) > 1 and all(len(block) > 1 for block in blocks):
        spans = listed(f"rows {block[0] + 1} to {block[-1] + 1}" for block in blocks)
        raise TableError(f"{table.sheet.title} holds several tables, one below the other: {spans}. {_ADVICE}")


def tell_of_second_table(table: Table, findings: Findings) -> None:
    """It explains the errors that the rows of a second table cause."""
    head = table.sheet.head
    for row in filled_rows(table.sheet, table.first_row + 2) if table.header_rows and table.layout == "list" else ():
        if head[row] == head[table.header_rows[-1]] or any(map(is_number, head[row])):
            continue
        for kind in ("terminals", *MEASURES):
            fields = {fit.field for cell in head[row][:50] for fit in fits(kind, cell) if not fit.loose}
            if len(fields) > 2 and fields >= set(REQUIRED[kind]):
                findings.errors.insert(0, f"{table.sheet.title} holds a second table from row {row + 1}. {_ADVICE}")
                return
