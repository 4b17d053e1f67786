"""A thread that solves a list of jobs, one after the other."""

import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, QThread, Signal, Slot

from ltlgui.planning.solver_runs import run_solver
from ltlgui.project.network import Network
from ltlgui.project.posing import pose
from ltlgui.project.settings import SolverOptions
from ltlgui.solving.kernels import compilation
from solver import Plan, Result

# macOS gives a QThread a stack of 512 KB, which is too little for the compiler and for HiGHS.
STACK_BYTES = 16 * 2**20
_NICENESS = 5


@dataclass(frozen=True)
class Job:
    network: Network
    options: SolverOptions
    start: Plan | None = None
    max_changes: int | None = None


class SolveWorker(QThread):
    """Solves jobs in turn. Signals carry the job's number first, and go to `@Slot` methods. `wait` to close."""

    job_started = Signal(int, object)
    """With the `Problem`, once it is posed."""
    job_progressed = Signal(int, object)
    """With a `Progress`, at most about ten times a second."""
    job_finished = Signal(int, object)
    """With the `Result`."""
    job_failed = Signal(int, object)
    """With the exception: a `ProblemError` is for the user to read, any other is a fault. The next job still runs."""

    def __init__(self, jobs: Sequence[Job], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = tuple(jobs)
        self._stop = threading.Event()
        self.setStackSize(STACK_BYTES)

    def stop(self) -> None:
        """Ends the job at work with its best plan, and skips the others."""
        self._stop.set()

    def run(self) -> None:
        compilation.start()
        _lower_priority()
        for number, job in enumerate(self.jobs):
            try:
                self.job_finished.emit(number, self._solve(number, job))
            except Exception as error:
                self.job_failed.emit(number, error)
            if self._stop.is_set():
                return

    def _solve(self, number: int, job: Job) -> Result:
        self.job_started.emit(number, problem := pose(job.network))
        report = partial(self.job_progressed.emit, number)
        return run_solver(
            problem, job.options, self._stop, start=job.start, max_changes=job.max_changes, on_progress=report
        )


def _lower_priority() -> None:
    """Lowers the priority of this thread and those that it starts. Only Linux needs it to favour the window."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(_NICENESS)


class WorkerOwner(QObject):
    """Listens to one worker at a time. A worker that it has let go of runs on, and reports, until it notices."""

    failed = Signal(object)
    """With an unexpected exception."""

    _worker: SolveWorker | None = None

    @property
    def running(self) -> bool:
        return self._worker is not None

    def abandon(self) -> None:
        """Lets go of the worker, and keeps nothing."""
        raise NotImplementedError

    def shut_down(self) -> None:
        self.abandon()
        for worker in self.findChildren(SolveWorker):
            worker.wait()

    def _new_worker(self, jobs: Sequence[Job]) -> SolveWorker:
        self._worker = SolveWorker(jobs, self)
        self._worker.finished.connect(self._release_worker)
        return self._worker

    def _from_current_worker(self) -> bool:
        return self._worker is not None and self.sender() is self._worker

    def _note_worker_ended(self) -> None:
        self.abandon()

    @Slot()
    def _release_worker(self) -> None:
        worker = self.sender()
        if self._from_current_worker():
            self._note_worker_ended()
        if isinstance(worker, SolveWorker):
            worker.wait()
            worker.deleteLater()
