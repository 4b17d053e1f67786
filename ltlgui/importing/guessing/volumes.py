"""Tells the freight's volume from its quantity, since people also say "volume" for how much freight there is."""

from collections.abc import Sequence

from ltlgui.importing.guessing.matrices import matrix_titles, measure_in
from ltlgui.importing.headings import unit_in
from ltlgui.importing.table import Table
from ltlgui.importing.words import words_of


def counts_by_volume(table: Table) -> bool:
    """Whether the table has only a volume, which is then taken for its quantity."""
    meanings = words_of(_quantity_title(table)).meanings
    return "volume" in meanings and "weight" not in meanings and "volume" not in table.columns


def as_volumes(table: Table) -> Table:
    unit = unit_in("volume", _quantity_title(table))
    if table.layout != "list":
        return table.with_measure("volume").with_unit("volume", unit)
    return table.with_column("volume", table.columns["quantity"]).with_unit("volume", unit)


def beside_weights(table: Table, others: Sequence[Table]) -> Table:
    """Beside a table of other quantities, one of volumes alone holds the volumes of that freight."""
    if not counts_by_volume(table) or table.dated:
        return table
    quantities = [each for each in others if _quantity_title(each) and not counts_by_volume(each)]
    return as_volumes(table) if quantities and not any("volume" in each.columns for each in quantities) else table


def _quantity_title(table: Table) -> str:
    if table.kind != "demand":
        return ""
    if table.layout == "list":
        return table.heading(table.columns["quantity"]) if "quantity" in table.columns else ""
    titles = matrix_titles(table.sheet, table.header_rows, table.label_columns) if table.measure == "quantity" else []
    return next((each for each in titles if measure_in("demand", each)), "")
