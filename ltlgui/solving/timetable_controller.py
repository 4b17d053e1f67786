"""Makes the timetable of the scenario on screen, beside the window."""

import threading
from dataclasses import replace

from PySide6.QtCore import QObject, Signal, Slot

from ltlgui.editing.background import Background, Task
from ltlgui.planning.timing import run_timetable, search_outcome, with_timetable
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario
from ltlgui.project.scenario_list import add_under_free_name
from ltlgui.solving.controller import SolveController
from ltlgui.solving.kernels import compilation
from solver import ProblemError, Progress, TimetableResult


class TimetableController(QObject):
    """The result is stored as one undo step. If the scenario's inputs, plan or timetable change meanwhile, the search
    ends and keeps nothing. Showing another scenario leaves it running."""

    running_changed = Signal()
    progressed = Signal()
    reported = Signal(str)
    """With a sentence for the status bar."""

    def __init__(self, controller: SolveController, parent: QObject) -> None:
        super().__init__(parent)
        self._controller, self._document = controller, controller.document
        self._background = Background(self)
        self._stop = threading.Event()
        self._latest = [Progress()]
        self.scenario: Scenario | None = None
        """The one being timed."""
        self._background.running_changed.connect(self.running_changed)
        self._background.progressed.connect(self.progressed)
        self._document.about_to_open.connect(self.abandon)
        self._document.project_changed.connect(self._follow_project)

    @property
    def running(self) -> bool:
        return self._background.running

    @property
    def progress(self) -> Progress:
        return self._latest[0]

    def start(self, reroute: bool) -> None:
        scenario, options = self._document.scenario, self._document.project.solver
        if self.running:
            return
        if self._controller.running or scenario.solution is None:
            self._document.refused.emit("A timetable is made for a finished plan. Solve first, or let it end.")
            return
        # The task gets values of its own, so that one which was abandoned cannot disturb the next.
        stop, latest = threading.Event(), [Progress()]
        self.scenario, self._stop, self._latest = scenario, stop, latest

        def note(progress: Progress) -> None:
            latest[0] = progress

        def work(_: Task) -> TimetableResult:
            return run_timetable(scenario, pose(scenario.network), options, stop, reroute=reroute, on_progress=note)

        compilation.start()
        self._background.start(work, self._store, self._refuse)

    @Slot()
    def stop(self) -> None:
        """Returns at once; the best timetable so far follows."""
        self._stop.set()

    @Slot()
    def abandon(self) -> None:
        self._stop.set()
        if self.running:
            self._background.cancel()

    def shut_down(self) -> None:
        self.abandon()
        self._background.finish()

    def _target(self) -> Scenario | None:
        """The scenario being timed, under whatever name it has by now."""
        timed, scenarios = self.scenario, self._document.project.scenarios
        assert timed is not None
        named = [each for each in scenarios if each.name == timed.name]
        return next((each for each in named or scenarios if _same_task(each, timed)), None)

    @Slot()
    def _follow_project(self) -> None:
        if self.running and self._target() is None:
            self.abandon()
            self._document.refused.emit("The search for a timetable has ended, because its scenario has changed.")

    def _store(self, result: TimetableResult) -> None:
        document, target = self._document, self._target()
        if result.evaluation is None:
            document.refused.emit(
                "\n".join(["There is no timetable.", *(each.message for each in result.conflicts[:3])])
            )
        elif target is not None:
            timed = with_timetable(target, result)
            self.reported.emit(search_outcome(target, result))
            if target.name != document.project.today or timed.solution is target.solution:
                document.edit_scenario("Make timetable", timed)
                return
            # Today's plan records what is really run, so its re-routed plan becomes a scenario of its own.
            with document.telling_refusal():
                copy = replace(timed, name=f"{timed.name}, re-routed")
                document.edit("Make timetable", add_under_free_name(document.project, copy))

    def _refuse(self, error: ProblemError) -> None:
        self._document.refused.emit(str(error))


def _same_task(first: Scenario, second: Scenario) -> bool:
    same_inputs = first.network is second.network or first.network.fingerprint == second.network.fingerprint
    return same_inputs and first.solution is second.solution and first.schedule is second.schedule
