"""Writes a comparison: all of it as a workbook, or its changed load-plan entries as CSV."""

from pathlib import Path

from ltlgui.analysis.comparison import Comparison
from ltlgui.analysis.table import Column, ResultTable
from ltlgui.reports.csv_files import excel_csv
from ltlgui.reports.workbook import write_tables
from ltlgui.storage.atomic import write_file
from solver.model.arrays import Ints


def write_comparison(comparison: Comparison, first_name: str, second_name: str, path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        write_file(path, excel_csv(_entries_table(comparison)))
        return
    tables = _figures_table(comparison), _services_table(comparison), _entries_table(comparison)
    legend = f"Before: {first_name}", f"After: {second_name}", "A blank next terminal: that plan has no such freight."
    write_tables(tables, path, "Comparison of two plans", *legend)


def _figures_table(comparison: Comparison) -> ResultTable:
    figures = comparison.figures

    def amounts(key: str, field: str) -> Column:
        values = [(getattr(each, field), 100 if each.style == "share" else 1) for each in figures]
        return Column(key, [None if value is None else round(value * scale, 3) for value, scale in values], "number")

    names = Column("figure", [each.name + ", %" * (each.style == "share") for each in figures])
    columns = amounts("before", "first"), amounts("after", "second"), amounts("change", "change")
    return ResultTable("Key figures", [names, *columns])


def _services_table(comparison: Comparison) -> ResultTable:
    services, label = (
        (*comparison.added, *comparison.dropped),
        dict(zip(comparison.ids, comparison.labels, strict=True)),
    )
    columns = [
        Column("change", ["Added"] * len(comparison.added) + ["Dropped"] * len(comparison.dropped)),
        Column("from", [label[each.source] for each in services]),
        Column("to", [label[each.target] for each in services]),
        *(Column(key, [getattr(each, key) for each in services], "amount") for key in ("load", "trailers", "cost")),
    ]
    return ResultTable("Services", columns)


def _entries_table(comparison: Comparison) -> ResultTable:
    entries = comparison.entries

    def terminals(key: str, places: Ints) -> list[Column]:
        kinds = {key: comparison.ids}
        if comparison.labels != comparison.ids:
            kinds[f"{key}_name"] = comparison.labels
        return [Column(name, [texts[k] if k >= 0 else None for k in places.tolist()]) for name, texts in kinds.items()]

    columns = [
        *terminals("terminal", entries.terminal),
        *terminals("destination", entries.destination),
        *terminals("next_before", entries.first_next),
        *terminals("next_after", entries.second_next),
        Column("freight_before", entries.first_freight.tolist(), "amount"),
        Column("freight_after", entries.second_freight.tolist(), "amount"),
    ]
    return ResultTable("Changed entries", columns)
