"""Writes a comparison: all of it as a workbook, or its changed load-plan entries as CSV."""

from pathlib import Path

from ltlgui.analysis.comparison import Comparison
from ltlgui.analysis.fleet import FLEET_COLUMNS
from ltlgui.analysis.table import select_columns
from ltlgui.reports.csv_files import ENGLISH, CsvDialect, excel_csv
from ltlgui.reports.file_table import FileColumn, FileTable, file_table
from ltlgui.reports.workbook import write_tables
from ltlgui.storage.atomic import write_file


def write_comparison(
    comparison: Comparison, first_name: str, second_name: str, path: Path, dialect: CsvDialect = ENGLISH
) -> None:
    keys = "terminal", "destination", "next_before", "next_after", "freight_before", "freight_after"
    entries = file_table(
        "Changed entries", select_columns(comparison.entries, *keys), comparison.ids, comparison.labels
    )
    if path.suffix.lower() != ".xlsx":
        write_file(path, excel_csv(entries, dialect))
        return
    services = select_columns(comparison.services, "change", "from", "to", "load", "trailers", "cost", *FLEET_COLUMNS)
    tables = _figures_table(comparison), file_table("Services", services, comparison.ids, comparison.labels), entries
    legend = f"Before: {first_name}", f"After: {second_name}", "A blank next terminal: that plan has no such freight."
    write_tables(tables, path, "Comparison of two plans", comparison.inputs_text(), *legend)


def _figures_table(comparison: Comparison) -> FileTable:
    figures = comparison.figures

    def amounts(key: str, field: str) -> FileColumn:
        values = [(getattr(each, field), 100 if each.figure.style == "share" else 1) for each in figures]
        return FileColumn(
            key, [None if value is None else round(value * scale, 3) for value, scale in values], "number"
        )

    names = FileColumn("figure", [each.figure.label + ", %" * (each.figure.style == "share") for each in figures])
    columns = amounts("before", "first"), amounts("after", "second"), amounts("change", "change")
    return FileTable("Key figures", [names, *columns])
