"""The History page: what the plan would have cost on real nights, and what it saves against today's plan."""

import datetime
from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.cautions import Caution
from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.replayed_night import ReplayedNight
from ltlgui.canvas.small_map import SmallMap
from ltlgui.dialogs.nights_dialog import NightsDialog
from ltlgui.editing.replays import LatestResult
from ltlgui.panels.history.back_test import BackTestPanel
from ltlgui.panels.history.cards import ReplayedCostCard, SavingCard
from ltlgui.panels.history.cost_chart import CostChart
from ltlgui.panels.history.figures import HistoryFigures
from ltlgui.panels.history.heading import HistoryHeading
from ltlgui.panels.history.tables import NightTables
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.caution_card import CautionCard
from ltlgui.panels.scenarios.page_parts import PAGE_SPACING, EmptyState, keep_as_scenario
from ltlgui.planning.history_changes import for_nights
from ltlgui.project.operating_days import describe, night_dates
from ltlgui.solving.controller import SolveController
from ltlgui.solving.timetable_controller import TimetableController
from ltlgui.window.menus import Menus
from ltlgui.window.pages.page import Page, reveal, splitter

_NO_HISTORY = (
    "Import shipments with their dates, to see what a plan would have cost on those nights, and what it saves."
)
_OUT_OF_DATE = "The plan is out of date: these figures are those of the old plan at the new inputs. Solve again."


class HistoryPage(Page):
    title, purpose = "History", "Replay the plan on the nights that you really had, and see what it saves."
    import_wanted, solve_wanted = Signal(), Signal()
    _worked_out = Signal()

    def __init__(self, controller: SolveController, timetables: TimetableController) -> None:
        super().__init__()
        self._controller = controller
        self._document = document = controller.document
        self._latest = LatestResult[HistoryFigures](self, self._worked_out)
        self.figures: HistoryFigures | None = None
        """Those on screen."""
        self._date: datetime.date | None = None
        """The night on the map."""
        self.heading, self.caution, self.empty = HistoryHeading(document), CautionCard(wide=True), EmptyState("")
        self.saving, self.cost, self.chart = SavingCard(), ReplayedCostCard(), CostChart()
        self.tables, self.night_map = NightTables(document), SmallMap(document)
        self.back_test = BackTestPanel(controller, timetables)
        self.tables.setTabToolTip(self.tables.addTab(self.back_test, "Back-test"), "What tonight's changes are worth")
        self._lay_out()
        LazyRefresh(self, self._refresh, document.project_changed, controller.running_changed, self._worked_out)
        document.about_to_open.connect(self._forget)
        self.empty.button.clicked.connect(self._ask_for_what_is_missing)
        self.saving.import_today.clicked.connect(self._import_todays_plan)
        self.heading.plan_for.clicked.connect(self._ask_for_nights)
        for chooser in (self.chart, self.tables):
            chooser.night_chosen.connect(self.show_night)

    def _lay_out(self) -> None:
        rows = splitter(self.chart, self.tables, grows=1, vertical=True)
        columns = splitter(rows, self.night_map)
        for panes, sizes in ((rows, [1900, 3100]), (columns, [6000, 4000])):
            panes.setProperty("role", "")
            panes.setHandleWidth(6)
            panes.setStretchFactor(0, 1)
            panes.setStretchFactor(1, 1)
            panes.setSizes(sizes)
        self.cost.setMinimumWidth(17 * self.fontMetrics().height())
        self._body = QWidget()
        cards = across((self.saving, 1), self.cost, spacing=6)
        self._body.setLayout(down(self.caution, cards, (columns, 1), margins=(0, 0, 0, 0), spacing=6))
        self.setLayout(down(self.heading, (self._body, 1), (self.empty, 1), **PAGE_SPACING))

    def add_to_menus(self, menus: Menus) -> None:
        menus.add(menus.plan, "Replay on the H&istory", partial(reveal, self))

    def shut_down(self) -> None:
        self._latest.shut_down()
        self.back_test.shut_down()

    @Slot(int)
    def show_night(self, number: int) -> None:
        if self.figures is None:
            return
        cost, shown = self.figures.cost, self.night_map.state.night
        self._date = cost.replayed.nights.dates[number]
        if shown is None or (shown.replayed, shown.number) != (cost.replayed, number):
            self.night_map.state.set_night(ReplayedNight(cost.costed, cost.replayed, number))
        self.chart.mark(number)
        self.tables.mark(number)

    def _refresh(self) -> None:
        project, history = self._document.project, self._document.network.history
        self.heading.setVisible(history is not None and project.scenario.solution is not None)
        if history is None:
            self._say(_NO_HISTORY, "Import Shipments…")
        elif self._controller.solving_on_screen:
            self._say("The plan will be replayed when the solve has ended.")
        elif project.scenario.solution is None:
            self._say(f"Solve, to see what a plan would have cost on the history: {describe(history)}.", "Solve")
        else:
            work = partial(HistoryFigures.of, project, self._document.replays)
            if isinstance(outcome := self._latest.get(HistoryFigures.inputs(project), work), HistoryFigures):
                self._show(outcome)
            else:
                nights = format_count(len(night_dates(history)), "night")
                self._say(f"The plan cannot be replayed. {outcome}" if outcome else f"Replaying {nights}…")

    def _say(self, text: str, action: str = "") -> None:
        """Shows a sentence in place of the figures."""
        self._show(None)
        self.empty.text.setText(text)
        self.empty.button.setText(action)
        self.empty.button.setVisible(bool(action))
        self.empty.button.setEnabled(self._document.network.history is None or not self._controller.running)

    def _show(self, figures: HistoryFigures | None) -> None:
        changed, self.figures = figures is not self.figures, figures
        if changed:
            self.chart.show_figures(figures)
            self.tables.show_figures(figures)
        if figures is None:
            self.night_map.state.set_night(None)
        elif changed:
            cost, dates = figures.cost, figures.cost.replayed.nights.dates
            self.saving.show_saving(figures.saving, self._document.project)
            self.cost.show_cost(cost, figures.saving)
            is_today = self._document.project.today == self._document.project.current
            self.caution.show_caution(
                Caution(_OUT_OF_DATE) if cost.costed.out_of_date and not is_today else cost.caution_about("this plan")
            )
            dearest = int(cost.replayed.replay.cost_by_night.argmax())
            self.show_night(dates.index(self._date) if self._date in dates else dearest)
        self._body.setVisible(figures is not None)
        self.empty.setVisible(figures is None)

    @Slot()
    def _forget(self) -> None:
        self._latest.clear()
        self._date = None
        self._say("")

    @Slot()
    def _ask_for_what_is_missing(self) -> None:
        (self.solve_wanted if self._document.network.history else self.import_wanted).emit()

    @Slot()
    def _import_todays_plan(self) -> None:
        """An import turns to the plan that it read, but the saving is that of the scenario which was here."""
        asking = self._document.scenario.id
        self.import_wanted.emit()  # Returns once the dialog is closed.
        if back := next((each for each in self._document.project.scenarios if each.id == asking), None):
            self._document.switch_to(back.name)
            reveal(self)

    @Slot()
    def _ask_for_nights(self) -> None:
        def add(dates: list[datetime.date]) -> None:
            keep_as_scenario(self._document, for_nights(self._document.scenario, dates))

        if history := self._document.network.history:
            weekday = (self._date or night_dates(history)[0]).weekday()
            NightsDialog(self._document.network, weekday, add, self).open()
