"""What planning each night's changes would have saved on the history's latest weeks."""

from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.formatting import format_count
from ltlgui.editing.background import Background, Task
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.table.view import TableView
from ltlgui.panels.tonight.waiting_state import WaitingState
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.planning.history_back_test import HistoryBackTest, latest_nights, seconds_a_night
from ltlgui.project.accepted_nights import ChangeLimits
from ltlgui.project.scenario import Scenario
from ltlgui.solving.controller import SolveController
from ltlgui.solving.timetable_controller import TimetableController
from ltlgui.solving.tonight_controller import wait_for_kernels
from solver import ProblemError


class BackTestPanel(QWidget):
    """Its result, and a run, last only as long as the network, plan, timetable and limits that they are for."""

    def __init__(self, controller: SolveController, timetables: TimetableController) -> None:
        super().__init__()
        self._document = document = controller.document
        self._background = Background(self)
        self._tested: Scenario | None = None
        self._limits = ChangeLimits()
        self._wanted = False
        """Whether to run once the timetable is made."""
        self.outcome: HistoryBackTest | ProblemError | None = None
        self.empty, self.view, self._body = WaitingState(controller, timetables), TableView(), QWidget()
        self.headline, self.text, self.basis = wrapping_label("saving"), wrapping_label(), wrapping_label("muted")
        words = down(self.headline, self.text, self.basis, 1, margins=(6, 6, 0, 0), spacing=6)
        self._body.setLayout(across((words, 2), (self.view, 3), margins=(0, 0, 0, 0), spacing=10))
        self.setLayout(down(self._body, self.empty, margins=(4, 4, 4, 2)))
        self._timetables = timetables
        runs = timetables.running_changed, self._background.running_changed
        self._refresher = LazyRefresh(self, self._refresh, document.project_changed, *runs)
        document.project_changed.connect(self._drop_if_stale)
        document.about_to_open.connect(self.cancel)
        self._background.progressed.connect(self.empty.show_progress)

    def shut_down(self) -> None:
        self.cancel()
        self._background.finish()

    @Slot()
    def cancel(self) -> None:
        self._tested, self.outcome, self._wanted = None, None, False
        self._background.cancel()

    def start(self) -> None:
        self._wanted = self.empty.make_timetable()
        self._refresher.request()

    @Slot()
    def _drop_if_stale(self) -> None:
        old, new = self._tested, self._document.scenario
        same = old and old.network is new.network and old.solution is new.solution and old.schedule is new.schedule
        if old and not (same and self._limits == self._document.project.change_limits):
            self.cancel()

    def _refresh(self) -> None:
        self._drop_if_stale()
        scenario, outcome = self._document.scenario, self.outcome
        if scenario.network.history is None:
            return
        if self._wanted and not self._timetables.running:
            self._wanted = False
            if scenario.is_timed:
                self._tested, self._limits = scenario, self._document.project.change_limits
                self._background.start(partial(_run, scenario, self._limits), self._keep, self._keep)
        if isinstance(outcome, HistoryBackTest):
            for label, text in zip((self.headline, self.text, self.basis), outcome.sentences, strict=True):
                label.setText(text)
            self.view.set_columns([*outcome.table.values()])
        elif outcome:
            self.empty.say(f"The back-test cannot be run. {outcome}")
        elif self._background.running:
            self.empty.say("Planning each night in turn…", "Cancel", self.cancel, busy=True)
        elif not (self._wanted and self.empty.lacks_timetable()):
            self.empty.say(_offer(scenario), "Run the Back-test", self.start)
        self._body.setVisible(isinstance(outcome, HistoryBackTest))
        self.empty.setVisible(not isinstance(outcome, HistoryBackTest))

    def _keep(self, outcome: HistoryBackTest | ProblemError | None) -> None:
        self.outcome = outcome
        self._refresher.request()


def _offer(scenario: Scenario) -> str:
    count = len(latest_nights(scenario.network))
    question = f"What would the Tonight page's changes have saved on the last {format_count(count, 'night')}?"
    first = ", after a timetable is made" * (not scenario.is_timed)
    return f"{question} It takes about {count * seconds_a_night(scenario.network):,.0f} s to find out{first}."


def _run(scenario: Scenario, limits: ChangeLimits, task: Task) -> HistoryBackTest | None:
    wait_for_kernels(task)

    def report(done: int, nights: int) -> None:
        task.report(f"Planning night {min(done + 1, nights)} of {nights}…", done / nights)

    return HistoryBackTest.of(scenario, limits, lambda: task.cancelled, report)
