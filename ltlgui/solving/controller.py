"""Solve and Stop for the open document."""

import time
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.editing.document import Document
from ltlgui.project.plan_replacement import find_unchanged, ready_to_solve, with_plan
from ltlgui.project.scenario import Project, Scenario
from ltlgui.solving.attempt import Attempt
from ltlgui.solving.worker import Job, WorkerOwner
from solver import Problem, ProblemError, Progress, Result

# After showing a plan, the next one waits this many times as long as that took, so that the window stays responsive.
PAUSE_FACTOR = 4
LEAST_PAUSE_MS = 100
# If the solver has not answered this long after Stop, its best plan so far is stored without it.
STOP_TIMEOUT_MS = 800
HEARTBEAT_MS = 500


class SolveController(WorkerOwner):
    """Runs a solve. It shows the best plan while that improves, and stores it at the end as one undo step.

    An edit of the network ends the solve and keeps its best plan, which the edit then puts out of date. Undoing an
    edit, or opening another project, ends it and keeps nothing. Showing another scenario leaves it running.
    """

    running_changed = Signal(bool)
    progressed = Signal()
    """`attempt` has news, or time has passed without any."""
    finished = Signal(object)
    """With the `Result`, after it was stored; None if the solve ended without one."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent or document)
        self.document = document
        self.attempt: Attempt | None = None
        """The running solve, or else the last."""
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._show_best)
        self._stop_timeout = QTimer(self, singleShot=True, interval=STOP_TIMEOUT_MS)
        self._stop_timeout.timeout.connect(self.stop_now)
        self._heartbeat = QTimer(self, interval=HEARTBEAT_MS)
        self._heartbeat.timeout.connect(self.progressed)
        self._on_screen: Progress | None = None
        document.about_to_edit.connect(self._keep_best_before_edit)
        document.about_to_open.connect(self._forget)
        document.project_changed.connect(self._follow_project)

    def start(self, start_from_shown: bool = False, max_changes: int | None = None) -> None:
        if self.running or not self._copy_if_protected():
            return
        before = self.document.shown
        shown = before if start_from_shown else None
        options = self.document.project.solver
        job = Job(self.document.network, options, shown.plan if shown else None, max_changes if shown else None)
        self.attempt = Attempt(job, self.document.scenario, before)
        worker = self._new_worker([job])
        worker.job_started.connect(self._begin)
        worker.job_progressed.connect(self._record)
        worker.job_finished.connect(self._finish)
        worker.job_failed.connect(self._fail)
        worker.start()
        self._heartbeat.start()
        self.running_changed.emit(True)

    def stop(self) -> None:
        """Asks the solve to end. The result follows, even if the solver is held up by the compiler."""
        if self._worker and not self._stop_timeout.isActive():
            self._worker.stop()
            self._stop_timeout.start()

    @Slot()
    def stop_now(self) -> None:
        """Stores the best plan reported so far, without waiting for the solver's last word."""
        self._end(self._result_so_far())

    def interrupt(self, cause: str) -> None:
        """Stops now for something else that the user does, and says so. `cause` begins the sentence."""
        if self.running:
            kept = " Its best plan was kept." * (self._result_so_far() is not None)
            self.stop_now()
            self._tell(f"{cause} stopped the solve.{kept} Press Solve to start again.")

    def _tell(self, text: str) -> None:
        # The edit that is about to follow would take the notice down again.
        QTimer.singleShot(0, self, lambda: self.document.refused.emit(text))

    def abandon(self) -> None:
        self._end(None)

    @property
    def solving_on_screen(self) -> bool:
        return self.running and self.attempt_on_screen() is not None

    def attempt_on_screen(self) -> Attempt | None:
        """The attempt, while the scenario on screen is the one that it is about and has no newer plan."""
        return self.attempt if self._target() is self.document.scenario else None

    def best_so_far(self) -> Scenario | None:
        """The scenario being solved, as it would be stored if the solve ended now."""
        return self._scenario_with(self._result_so_far()) if self.running else None

    def _copy_if_protected(self) -> bool:
        """Switches to a copy of a scenario whose plan must be kept. False if no scenario can be added."""
        project = self.document.project
        try:
            self.document.edit("Duplicate the plan", ready_to_solve(project))
        except ProblemError as refusal:
            self.document.refused.emit(str(refusal))
            return False
        if self.document.project is not project and project.current != project.today:
            self._tell(
                f"A copy is being solved, since a plan that is cheaper before timing may be dearer to run. "
                f"“{project.current}” keeps its re-routed plan and its timetable."
            )
        return True

    def _result_so_far(self) -> Result | None:
        if self.attempt is None or self.attempt.progress.plan is None:
            return None
        return Result(**vars(self.attempt.progress), status="feasible", history=tuple(self.attempt.history))

    def _target(self) -> Scenario | None:
        """The scenario being solved, unless it is gone or has changed."""
        return find_unchanged(self.document.project, self.attempt.scenario) if self.attempt else None

    def _scenario_with(self, result: Result | None) -> Scenario | None:
        if self.attempt is None or result is None or (target := self._target()) is None:
            return None
        solution = self.attempt.solution(result)
        return None if solution is None else replace(target, solution=solution)

    def _end(self, result: Result | None) -> None:
        if self._worker is None or self.attempt is None:
            return
        self._worker.stop()
        self._worker = self._on_screen = None
        for timer in (self._pause, self._stop_timeout, self._heartbeat):
            timer.stop()
        self.attempt.result = result
        if solved := self._scenario_with(result):
            with self.document.telling_refusal():
                self.document.edit("Solve", with_plan(self.document.project, solved))
        self.document.show_live(None)
        self.running_changed.emit(False)
        self.finished.emit(result)

    @Slot(int, object)
    def _begin(self, _: int, problem: Problem) -> None:
        if self._from_current_worker() and self.attempt:
            self.attempt.problem = problem
            self.progressed.emit()

    @Slot(int, object)
    def _record(self, _: int, progress: Progress) -> None:
        if self._from_current_worker() and self.attempt:
            self.attempt.record(progress)
            self.progressed.emit()
            if not self._pause.isActive():
                self._show_best()

    @Slot(int, object)
    def _finish(self, _: int, result: Result) -> None:
        if self._from_current_worker():
            self._end(result)

    @Slot(int, object)
    def _fail(self, _: int, error: Exception) -> None:
        if self._from_current_worker():
            self.stop_now()
            if isinstance(error, ProblemError):
                self.document.refused.emit(str(error))
            else:
                self.failed.emit(error)

    @Slot()
    def _show_best(self) -> None:
        if not self.running or self.attempt is None or self._target() is not self.document.scenario:
            return
        problem, best = self.attempt.problem, self.attempt.best_known(self.attempt.progress)
        if problem is None or best.plan is None or best.evaluation is None:
            return
        if self._on_screen is None or best.plan is not self._on_screen.plan:
            self._on_screen = best
            started = time.perf_counter()
            live = CostedPlan(self.document.network, problem, best.plan, best.evaluation, best.lower_bound)
            self.document.show_live(live)
            self._pause.start(max(LEAST_PAUSE_MS, round(1000 * PAUSE_FACTOR * (time.perf_counter() - started))))

    @Slot(object)
    def _keep_best_before_edit(self, edited: Project) -> None:
        if self.attempt and find_unchanged(edited, self.attempt.scenario) is None:
            self.interrupt("Your edit")

    @Slot()
    def _forget(self) -> None:
        self._end(None)
        self.attempt = None

    @Slot()
    def _follow_project(self) -> None:
        if not self.running or self.attempt is None:
            return
        if (target := self._target()) is None:
            self._end(None)
            self._tell("The solve was stopped, because the scenario that it worked on has changed or is gone.")
            return
        self.attempt.scenario, self._on_screen = target, None
        if target is self.document.scenario:
            self._show_best()
        else:
            self.document.show_live(None)
