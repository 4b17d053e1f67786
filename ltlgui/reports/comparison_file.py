"""Writes a comparison: all of it as a workbook, or its changed load-plan entries as CSV."""

from pathlib import Path

from ltlgui.analysis.comparison import Comparison
from ltlgui.reports.csv_files import ENGLISH, CsvDialect, excel_csv
from ltlgui.reports.file_table import FileColumn, FileTable, file_table
from ltlgui.reports.workbook import write_tables
from ltlgui.storage.atomic import write_file

_LEGEND = (
    "Services: load, trailers and cost are those after the change, or before it for a service that is dropped.",
    "Vehicles are those of one operating day. All other amounts are per period.",
    "Changed entries: a blank next terminal means that the plan sends no such freight through that terminal.",
)


def write_comparison(comparison: Comparison, path: Path, dialect: CsvDialect = ENGLISH) -> None:
    entries = file_table("Changed entries", comparison.entries, comparison.ids, comparison.labels)
    if path.suffix.lower() != ".xlsx":
        write_file(path, excel_csv(entries, dialect))
        return
    services = file_table("Services", comparison.services, comparison.ids, comparison.labels)
    before, after = comparison.names
    headlines = filter(None, (comparison.headline, comparison.replay_headline))
    about = *headlines, comparison.inputs_text(), *comparison.warnings, f"Before: {before}", f"After: {after}"
    write_tables((_figures_table(comparison), services, entries), path, "Comparison of two plans", *about, *_LEGEND)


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
