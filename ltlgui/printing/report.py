"""The PDF report: a few pages for a manager, a loading sheet for each dock, and last the solver's progress."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import QBuffer

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import quality_sentence, units_sentence
from ltlgui.printing.convergence_page import print_convergence, record_plot
from ltlgui.printing.headlines import print_planned_saving, print_title
from ltlgui.printing.loading_sheets import LoadingSheets
from ltlgui.printing.overview_page import print_overview
from ltlgui.printing.pages import Pages, local_paper, open_pages
from ltlgui.printing.rankings_page import print_rankings
from ltlgui.printing.replay_page import print_replay
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario
from ltlgui.reports.reported_plan import ReportedPlan, assumptions_sentence
from ltlgui.storage.atomic import write_file
from ltlgui.theme import LIGHT

STALE_TIMETABLE = "The timetable is out of date, so no times are printed."


class PdfReport:
    """A report that any thread can print. Make it on the `QApplication`'s thread, which its plot needs."""

    def __init__(
        self,
        scenario: Scenario,
        title: str = "",
        terminal: str | None = None,
        with_sheets: bool = True,
        today: Scenario | None = None,
    ) -> None:
        """Prepares the report, or with a `terminal`, by id, only its loading sheet. `today` holds today's plan.

        Raises a `ProblemError` that names the cause.
        """
        costed = CostedPlan.of(scenario)
        if costed is None or scenario.solution is None:
            raise InputError(f"The scenario {scenario.name} has no plan to report. Solve it first.")
        self._title, self._scenario, self._costed = title or "Load plan", scenario, costed
        self._today = today
        self._solution, self._paper = scenario.solution, local_paper(costed.network)
        self._lacking = STALE_TIMETABLE if scenario.timetable_out_of_date else ""
        self._with_sheets = with_sheets
        self._only = None if terminal is None else scenario.network.index[terminal]
        self._plot = record_plot(costed, scenario.solution) if terminal is None else None

    def printed(self, on_sheet: Callable[[int], None] | None = None) -> bytes:
        """The PDF. `on_sheet` is told how many terminals are done, and may raise to end the printing."""
        costed, title, name, day = self._costed, self._title, self._scenario.name, date.today().isoformat()
        warning = quality_sentence(costed) if costed.out_of_date or not costed.evaluation.valid else self._lacking
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        with open_pages(buffer, self._paper, title, f"{title} · {name} · {day}", warning) as pages:
            if self._only is None:
                self._print_for_managers(pages, f"The load plan of the scenario {name}, {day}.")
            if self._with_sheets:
                sheets = LoadingSheets(costed, pages.bottom, self._only)
                if self._only is None:
                    sheets.print_index(pages)
                sheets.print_sheets(pages, on_sheet)
            if self._plot is not None:
                print_convergence(pages, self._solution, self._plot)
        return bytes(buffer.data().data())

    def _print_for_managers(self, pages: Pages, subtitle: str) -> None:
        reported, units = ReportedPlan.of(self._scenario, self._today), units_sentence(self._costed.network)
        assert reported is not None
        y = print_title(pages, self._title, f"{subtitle}\n{units}")
        # The first page has one basis. If that leaves the timetable out, the next does too, but for one sentence.
        timed = reported.saving is None or reported.saving.timed
        if not timed and self._scenario.is_timed:
            reported = ReportedPlan.of(replace(self._scenario, schedule=None), self._today) or reported
        if not reported.replayed and (assumed := assumptions_sentence(self._costed.network)):
            y = pages.paragraph(assumed, y + 2, LIGHT.warning)
        if reported.replayed:
            print_replay(pages, y, reported)
            y = print_title(pages, "The plan", f"From here on, figures are as planned, and not replayed.\n{units}")
        elif reported.planned_saving:
            y = print_planned_saving(pages, y, reported.planned_saving)
        print_overview(pages, y, self._costed, timed)
        print_rankings(pages, self._costed)


def write_pdf(
    scenario: Scenario, path: Path, title: str = "", terminal: str | None = None, today: Scenario | None = None
) -> None:
    write_file(path, PdfReport(scenario, title, terminal, today=today).printed())
