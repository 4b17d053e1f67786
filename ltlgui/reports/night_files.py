"""The workbook's tables of a replay."""

from dataclasses import replace
from itertools import chain

from ltlgui.analysis.night_tables import lane_grid, limits_table, nights_table, terminal_grid, weeks_table
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.saving import Saving
from ltlgui.analysis.table import ResultTable
from ltlgui.reports.file_table import FileColumn, FileTable, file_table

GRID_HELP = (
    "In the sheets of trailers, the usual count suffices on half of that weekday's nights, and enough on nine in ten."
)


def night_files(replayed: ReplayedPlan, saving: Saving | None) -> list[FileTable]:
    """The nights, the weeks of a saving, the trailers by weekday, and any limits that were passed.

    With a saving, all are on its basis: without the timetable, unless both plans have one.
    """
    network, replayed = replayed.network, saving.ours if saving else replayed

    def file(title: str, table: ResultTable) -> FileTable:
        return file_table(title, table, network.ids, network.labels)

    files = [file("Nights", nights_table(replayed, saving)), *([file("Weeks", weeks_table(saving))] if saving else [])]
    for title, grid in (("Trailers by lane", lane_grid), ("Trailers by terminal", terminal_grid)):
        by_kind = {each.id: file(title, grid(replayed, kind)) for kind, each in enumerate(network.vehicles)}
        files.append(_stacked(by_kind) if by_kind else file(title, grid(replayed)))
    return [each for each in (*files, file("Over limits", limits_table(replayed))) if len(each)]


def _stacked(by_vehicle: dict[str, FileTable]) -> FileTable:
    """Puts like tables below each other, after a column that tells their vehicle."""
    tables = [*by_vehicle.values()]
    vehicles = FileColumn("vehicle", [id for id, table in by_vehicle.items() for _ in range(len(table))])
    alike = zip(*(table.columns for table in tables), strict=True)
    columns = (replace(same[0], cells=[*chain(*(column.cells for column in same))]) for same in alike)
    return FileTable(tables[0].title, [vehicles, *columns])
