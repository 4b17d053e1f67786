"""Several solves in a row, beside the window: for a sweep, and for all scenarios."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, Signal, Slot

from ltlgui.analysis.formatting import format_count
from ltlgui.editing.document import Document
from ltlgui.project.plan_replacement import find_unchanged, with_plan
from ltlgui.project.scenario import Scenario, Solution
from ltlgui.solving.controller import SolveController
from ltlgui.solving.worker import Job, WorkerOwner
from solver import ProblemError, Progress, Result


class Batch(WorkerOwner):
    """Solves copies of scenarios, each from its own plan, and changes nothing. Opening another project abandons it."""

    changed = Signal()
    """It has started, moved on or ended."""
    ended = Signal()
    """It has run its course or been stopped, and was not abandoned."""
    solved = Signal(int, object, str)
    """A scenario's number, its `Solution` or None, and a remark: why there is none, or that it was cut short."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.scenarios: Sequence[Scenario] = ()
        self.number = 0
        """The place in `scenarios` of the one being solved."""
        self.share_done = 0.0
        self.stopping = False
        self._seconds = 1.0
        document.about_to_open.connect(self.abandon)

    def start(self, scenarios: Sequence[Scenario], seconds_each: float, seeds: int = 1) -> None:
        """Starts the solves, which take turns with this many seeds."""
        self.abandon()
        self.scenarios, self._seconds = scenarios, seconds_each
        self.number, self.share_done, self.stopping = 0, 0.0, False
        options = replace(self.document.project.solver, time_limit=seconds_each)
        jobs = []
        for number, each in enumerate(scenarios):
            start = each.solution.plan if each.solution else None
            jobs.append(Job(each.network, replace(options, seed=options.seed + number % seeds), start))
        worker = self._new_worker(jobs)
        worker.job_progressed.connect(self._note_progress)
        worker.job_finished.connect(self._finish)
        worker.job_failed.connect(self._fail)
        worker.start()
        self.changed.emit()

    @Slot()
    def stop(self) -> None:
        """Ends the solve at work with its best plan, and skips the rest."""
        if self._worker:
            self.stopping = True
            self._worker.stop()

    @Slot()
    def abandon(self) -> None:
        if self._worker:
            self.stop()
            self._worker = None
            self.changed.emit()

    def _advance(self, done: float) -> None:
        self.number, self.share_done = min(int(done), len(self.scenarios) - 1), done / len(self.scenarios)
        self.changed.emit()

    @Slot(int, object)
    def _note_progress(self, number: int, progress: Progress) -> None:
        if self._from_current_worker():
            self._advance(number + min(progress.seconds / self._seconds, 0.99))

    @Slot(int, object)
    def _finish(self, number: int, result: Result) -> None:
        if not self._from_current_worker() or self._worker is None:
            return
        job = self._worker.jobs[number]
        if result.plan is not None:
            remark = "Stopped early." * (self.stopping and result.status != "optimal")
        else:
            verdict = "Proven impossible." if result.status == "infeasible" else "No plan found in time."
            remark = " ".join([verdict, *(conflict.message for conflict in result.conflicts[:1])])
        self.solved.emit(number, Solution.from_result(result, job.network, job.options.method), remark)
        self._advance(number + 1)

    @Slot(int, object)
    def _fail(self, number: int, error: Exception) -> None:
        if self._from_current_worker():
            self.solved.emit(number, None, str(error) if isinstance(error, ProblemError) else "The solver failed.")
            self._advance(number + 1)
            if not isinstance(error, ProblemError):
                self.stop()
                self.failed.emit(error)

    def _note_worker_ended(self) -> None:
        self._worker = None
        self.changed.emit()
        self.ended.emit()


class SolveAll(Batch):
    """Stores each plan as one undo step, unless its scenario was changed meanwhile: the user's work comes first."""

    def __init__(self, controller: SolveController, parent: QObject) -> None:
        super().__init__(controller.document, parent)
        self._controller = controller
        self.stored = 0
        self.failures: list[str] = []
        """A sentence for each scenario that got no new plan."""
        self.solved.connect(self._store)
        self.ended.connect(self._report)

    def solve(self, names: Sequence[str], seconds_each: float) -> None:
        self._controller.interrupt("Solve All")
        self.stored, self.failures = 0, []
        self.start([each for each in self.document.project.scenarios if each.name in names], seconds_each)

    @Slot(int, object, str)
    def _store(self, number: int, solution: Solution | None, remark: str) -> None:
        solved, project, attempt = self.scenarios[number], self.document.project, self._controller.attempt
        target = find_unchanged(project, solved)
        being_solved = self._controller.running and attempt is not None and attempt.scenario.id == solved.id
        if solution is None:
            self.failures.append(f"{solved.name}: {remark}")
        elif target is None or being_solved:
            self.failures.append(f"{solved.name}: It was changed meanwhile, and is left as it is.")
        else:
            with self.document.telling_refusal():
                self.document.edit(f"Solve {target.name}", with_plan(project, target.improved(solution)))
                self.stored += 1

    @Slot()
    def _report(self) -> None:
        self.document.reported.emit(
            summary := f"Solved {self.stored} of {format_count(len(self.scenarios), 'scenario')}."
        )
        if self.failures:
            self.document.refused.emit("\n".join([summary, *self.failures]))
