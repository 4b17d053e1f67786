"""The PDF report."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import QBuffer

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import verdict
from ltlgui.printing.loading_sheets import LoadingSheets
from ltlgui.printing.overview import print_overview
from ltlgui.printing.pages import open_pages
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario
from ltlgui.storage.atomic import write_file


def write_pdf(scenario: Scenario, path: Path, on_sheet: Callable[[int], None] | None = None) -> None:
    """Needs a `QApplication` and its thread. Raises a `ProblemError` that names the cause.

    `on_sheet` is told how many terminals are done. If it raises, no file is written.
    """
    costed = CostedPlan.of(scenario)
    if costed is None or scenario.solution is None:
        raise InputError(f"The scenario {scenario.name} has no plan to report. Solve it first.")
    title = f"Load plan: {scenario.name}"
    warning = verdict(costed) if costed.out_of_date or not costed.evaluation.valid else ""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    with open_pages(buffer, title, f"{title} · {date.today().isoformat()}", warning) as pages:
        print_overview(pages, title, costed, scenario.solution)
        sheets = LoadingSheets(costed)
        sheets.print_index(pages, pages_before=1)
        sheets.print_sheets(pages, on_sheet)
    write_file(path, bytes(buffer.data().data()))
