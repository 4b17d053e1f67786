"""Makes the timetable of the scenario on screen, beside the window."""

import threading
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from ltlgui.editing.background import Background, Task
from ltlgui.planning.timing import run_timetable, search_outcome, with_timetable
from ltlgui.project.plan_replacement import find_unchanged, with_plan
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario
from ltlgui.solving.controller import SolveController
from ltlgui.solving.kernels import compilation
from solver import ProblemError, Progress, TimetableResult


class TimetableController(QObject):
    """Searches for a timetable and stores it as one undo step, unless its scenario changes meanwhile."""

    running_changed = Signal()
    progressed = Signal()

    def __init__(self, controller: SolveController, parent: QObject) -> None:
        super().__init__(parent)
        self._controller, self._document = controller, controller.document
        self._background = Background(self)
        self._stop = threading.Event()
        self._latest = [Progress()]
        self.scenario: Scenario | None = None
        """The one being timed."""
        self.options = self._document.project.solver
        """Those of the search, which an edit meanwhile does not change."""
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

    @property
    def preparing(self) -> bool:
        """Whether the search has yet to begin, as while its kernels are compiled."""
        return self.running and not self.progress.iterations

    def start(self, reroute: bool) -> None:
        scenario, options = self._document.scenario, self._document.project.solver
        if self.running:
            return
        if self._controller.running or scenario.solution is None:
            self._document.refused.emit("A timetable is made for a finished plan. Solve first, or let it end.")
            return
        # The task gets values of its own, so that one which was abandoned cannot disturb the next.
        stop, latest = threading.Event(), [Progress()]
        self.scenario, self.options, self._stop, self._latest = scenario, options, stop, latest

        def note(progress: Progress) -> None:
            latest[0] = progress

        def work(_: Task) -> TimetableResult:
            return run_timetable(scenario, pose(scenario.network), options, stop, reroute=reroute, on_progress=note)

        compilation.start()
        self._background.start(work, partial(self._store, reroute), self._refuse)

    @Slot()
    def stop(self) -> None:
        """Asks the search to end. The best timetable so far follows, unless the search has not begun."""
        if self.preparing:
            # The timetable that a search starts from can cost several times what its plan does.
            self.abandon()
            self._document.reported.emit("The search had not begun, so no timetable was made.")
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
        """The scenario being timed, unless it is gone or has changed."""
        assert self.scenario is not None
        found = find_unchanged(self._document.project, self.scenario)
        return found if found and found.schedule is self.scenario.schedule else None

    @Slot()
    def _follow_project(self) -> None:
        if self.running and self._target() is None:
            self.abandon()
            self._document.refused.emit("The search for a timetable has ended, because its scenario has changed.")

    def _store(self, reroute: bool, result: TimetableResult) -> None:
        document, target = self._document, self._target()
        if result.evaluation is None:
            document.refused.emit(
                "\n".join(["There is no timetable.", *(each.message for each in result.conflicts[:3])])
            )
        elif target is not None:
            self._document.reported.emit(search_outcome(target, result))
            with document.telling_refusal():
                document.edit("Make timetable", with_plan(document.project, with_timetable(target, result, reroute)))

    def _refuse(self, error: ProblemError) -> None:
        self._document.refused.emit(str(error))
