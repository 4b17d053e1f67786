"""The exports that need no Qt. The project file holds every scenario, and the others the current one."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.project.errors import InputError
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Project
from ltlgui.reports.csv_files import ENGLISH, CsvDialect, excel_csv, plain_csv
from ltlgui.reports.file_table import FileTable
from ltlgui.reports.graphs import write_geojson, write_graphml
from ltlgui.reports.network_folder import write_folder, write_folder_template
from ltlgui.reports.plan_files import PLAN_TABLES, ROUTING
from ltlgui.reports.reported_plan import todays_scenario
from ltlgui.reports.workbook import write_workbook, write_workbook_template
from ltlgui.storage.atomic import atomic_write, write_file
from ltlgui.storage.project_file import SUFFIX, write_project


@dataclass(frozen=True)
class Format:
    key: str
    title: str
    suffix: str
    """Empty for a folder."""
    write: Callable[[Project, Path], None]
    """Raises a `ProblemError` that names the cause, and then leaves an old file as it was."""
    needs_plan: bool = False


def _write_folder(project: Project, path: Path) -> None:
    solution = project.scenario.solution
    write_folder(project.scenario.network, path, solution.plan if solution else None)


def _write_workbook(project: Project, path: Path) -> None:
    write_workbook(project.scenario, path, todays_scenario(project))


def plan_table(name: str) -> Callable[[CostedPlan], FileTable]:
    if name not in PLAN_TABLES:
        raise InputError(f"There is no table {name!r}. The tables are {', '.join(PLAN_TABLES)}.")
    return PLAN_TABLES[name]


def export_table(table: str, project: Project, path: Path, dialect: CsvDialect = ENGLISH) -> None:
    """Writes one of the plan's tables, as CSV for Excel. The routing table, for a TMS, is written like plan.csv."""
    make = plan_table(table)
    costed = CostedPlan.of(project.scenario)
    if costed is None:
        raise InputError(f"The scenario {project.current} has no plan to export. Solve it first.")
    write_file(path, plain_csv(make(costed)) if table == ROUTING else excel_csv(make(costed), dialect))


def _write_model(project: Project, path: Path) -> None:
    from solver.exact.mps import write_mps  # Loads HiGHS, which no other export needs.

    with atomic_write(path) as stream:
        write_mps(pose(project.scenario.network), stream)


def _table_title(key: str) -> str:
    return "Routing table" if key == ROUTING else key.replace("-", " ").capitalize()


FOLDER = Format("folder", "Network folder", "", _write_folder)
FORMATS = (
    Format("workbook", "Excel workbook", ".xlsx", _write_workbook),
    *(
        Format(key, f"{_table_title(key)} as CSV", ".csv", partial(export_table, key), needs_plan=True)
        for key in PLAN_TABLES
    ),
    Format("geojson", "GeoJSON", ".geojson", lambda project, path: write_geojson(project.scenario, path)),
    Format("graphml", "GraphML", ".graphml", lambda project, path: write_graphml(project.scenario, path)),
    Format("model", "Exact model as MPS", ".mps", _write_model),
    Format("project", "Project file", SUFFIX, write_project),
    FOLDER,
)


def export(project: Project, path: Path | str) -> None:
    """Writes the project in the first format that has the path's ending, or else as a network folder."""
    path = Path(path)
    next((each for each in FORMATS if each.suffix == path.suffix.lower()), FOLDER).write(project, path)


def write_output(project: Project, path: Path) -> None:
    """Writes a command's OUTPUT: a project file if it ends in .ltlplan, else a network folder."""
    (write_project if path.suffix.lower() == SUFFIX else _write_folder)(project, path)


def export_template(path: Path | str) -> None:
    """Writes empty tables to fill in: a workbook if the path ends in .xlsx, else a network folder."""
    path = Path(path)
    (write_workbook_template if path.suffix.lower() == ".xlsx" else write_folder_template)(path)
