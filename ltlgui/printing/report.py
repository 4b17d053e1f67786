"""The PDF report."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import QBuffer

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import verdict
from ltlgui.printing.loading_sheets import LoadingSheets
from ltlgui.printing.overview import print_overview, record_plot
from ltlgui.printing.pages import open_pages
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario
from ltlgui.storage.atomic import write_file


class PdfReport:
    """Make it on the `QApplication`'s thread, which the plot needs. Then any thread can print it."""

    def __init__(self, scenario: Scenario) -> None:
        """Raises a `ProblemError` that names the cause."""
        costed = CostedPlan.of(scenario)
        if costed is None or scenario.solution is None:
            raise InputError(f"The scenario {scenario.name} has no plan to report. Solve it first.")
        self._title, self._costed, self._solution = f"Load plan: {scenario.name}", costed, scenario.solution
        self._plot = record_plot(costed, scenario.solution)

    def printed(self, on_sheet: Callable[[int], None] | None = None) -> bytes:
        """`on_sheet` is told how many terminals are done, and may raise to end the printing."""
        title, costed = self._title, self._costed
        warning = verdict(costed) if costed.out_of_date or not costed.evaluation.valid else ""
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        with open_pages(buffer, title, f"{title} · {date.today().isoformat()}", warning) as pages:
            print_overview(pages, title, costed, self._solution, self._plot)
            sheets = LoadingSheets(costed)
            sheets.print_index(pages, pages_before=1)
            sheets.print_sheets(pages, on_sheet)
        return bytes(buffer.data().data())


def write_pdf(scenario: Scenario, path: Path) -> None:
    write_file(path, PdfReport(scenario).printed())
