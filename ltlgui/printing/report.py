"""The PDF report: two pages for a manager, a loading sheet for each dock, and last the solver's progress."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import QBuffer

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import quality_sentence
from ltlgui.printing.convergence_page import print_convergence, record_plot
from ltlgui.printing.loading_sheets import LoadingSheets
from ltlgui.printing.overview_page import print_overview
from ltlgui.printing.pages import local_paper, open_pages
from ltlgui.printing.rankings_page import print_rankings
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario
from ltlgui.storage.atomic import write_file

STALE_TIMETABLE = "The timetable is out of date, so no times are printed."


class PdfReport:
    """A report that any thread can print. Make it on the `QApplication`'s thread, which its plot needs."""

    def __init__(
        self, scenario: Scenario, title: str = "", terminal: str | None = None, with_sheets: bool = True
    ) -> None:
        """Prepares the report, or with a `terminal`, by id, only its loading sheet.

        Raises a `ProblemError` that names the cause.
        """
        costed = CostedPlan.of(scenario)
        if costed is None or scenario.solution is None:
            raise InputError(f"The scenario {scenario.name} has no plan to report. Solve it first.")
        self._title, self._scenario, self._costed = title or "Load plan", scenario.name, costed
        self._solution, self._paper = scenario.solution, local_paper()
        self._lacking = STALE_TIMETABLE if scenario.timetable_out_of_date else ""
        self._with_sheets = with_sheets
        self._only = None if terminal is None else scenario.network.index[terminal]
        self._plot = record_plot(costed, scenario.solution) if terminal is None else None

    def printed(self, on_sheet: Callable[[int], None] | None = None) -> bytes:
        """The PDF. `on_sheet` is told how many terminals are done, and may raise to end the printing."""
        costed, title, today = self._costed, self._title, date.today().isoformat()
        warning = quality_sentence(costed) if costed.out_of_date or not costed.evaluation.valid else self._lacking
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        with open_pages(buffer, self._paper, title, f"{title} · {self._scenario} · {today}", warning) as pages:
            if self._only is None:
                print_overview(pages, title, f"The load plan of the scenario {self._scenario}, {today}.", costed)
                print_rankings(pages, costed)
            if self._with_sheets:
                sheets = LoadingSheets(costed, pages.bottom, self._only)
                if self._only is None:
                    sheets.print_index(pages)
                sheets.print_sheets(pages, on_sheet)
            if self._plot is not None:
                print_convergence(pages, self._solution, self._plot)
        return bytes(buffer.data().data())


def write_pdf(scenario: Scenario, path: Path, title: str = "", terminal: str | None = None) -> None:
    write_file(path, PdfReport(scenario, title, terminal).printed())
