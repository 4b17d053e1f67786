"""Runs workers in short time slices on a pool of threads, for the default method and for timetables."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from concurrent.futures import ALL_COMPLETED, FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np

from solver.model.arrays import Bools
from solver.running.run import Run
from solver.running.stopping import limits

SLICE_SECONDS = 0.02
_POLL_SECONDS = 0.02
IDLE = -1
"""What a worker yields when it has to wait for another."""


@dataclass(kw_only=True)
class SharedState:
    """What the workers of a run know of each other. Only the scheduler writes, and it replaces a value whole, so no
    lock is needed."""

    spent: float = 0.0
    """The part of the limit on time or iterations that has gone. It stays 0 without a limit."""
    halt: Bools = field(default_factory=lambda: np.zeros(1, bool))
    """One flag, which the kernels watch."""


Shared = TypeVar("Shared", bound=SharedState)


class Worker(ABC, Generic[Shared]):
    """A job that can be paused: its generator yields the work done, every few milliseconds."""

    slice_work = 0
    """Under a limit on iterations, a time slice is this much work, which takes about `SLICE_SECONDS`."""
    work_per_yield = 0
    """What the Python between two kernel calls counts for."""

    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        self.finished = False
        self.steps = self.work()

    @abstractmethod
    def work(self) -> Iterator[int]: ...

    def run_slice(self, seconds: float, most_work: float) -> tuple[int, float]:
        """Works until either limit is reached. Returns the work done and the seconds taken."""
        began, total = time.perf_counter(), 0
        for work in self.steps:
            total += work + self.work_per_yield
            if work == IDLE or total >= most_work or time.perf_counter() - began >= seconds or self.shared.halt[0]:
                break
        else:
            self.finished = True
        return total, time.perf_counter() - began


AnyWorker = TypeVar("AnyWorker", bound=Worker)


class Scheduler(ABC, Generic[AnyWorker]):
    """Keeps the threads busy until the run ends. A subclass chooses the workers, and passes on what they find.

    One iteration is a time slice on every thread. Under a limit on iterations the threads keep in step, so that what
    each sees of the others does not depend on the clock.
    """

    def __init__(self, run: Run, shared: SharedState, threads: int) -> None:
        self.most_seconds, self._most_iterations = limits(run.stop)
        self.in_step = math.isfinite(self._most_iterations)
        self.run, self.shared, self._threads = run, shared, threads
        self._busy: dict[Future[tuple[int, float]], AnyWorker] = {}
        self._slices = 0

    @abstractmethod
    def choose(self, busy: list[AnyWorker]) -> AnyWorker | None:
        """The worker that gets a free thread."""

    @abstractmethod
    def collect(self, worker: AnyWorker, work: int, slices: float) -> None:
        """Takes in what a worker has found in a time slice, which lasted `slices` times the usual length."""

    @abstractmethod
    def publish(self) -> None:
        """Passes the news on to the run and to the workers, while those go on working."""

    def is_over(self) -> bool:
        return self.run.should_end()

    def run_workers(self) -> None:
        with ThreadPoolExecutor(self._threads, "solver") as pool:
            try:
                while not self.is_over():
                    self._take_turn(pool)
            finally:
                self.shared.halt[0] = True
        self._collect(list(self._busy))

    def _take_turn(self, pool: ThreadPoolExecutor) -> None:
        if not (self.in_step and self._busy):
            self._dispatch(pool)
        done, running = wait(self._busy, _POLL_SECONDS, ALL_COMPLETED if self.in_step else FIRST_COMPLETED)
        if not (self.in_step and running):
            self._collect([future for future in self._busy if future in done])
            if not self.in_step:
                self._dispatch(pool)
            self.publish()

    def _dispatch(self, pool: ThreadPoolExecutor) -> None:
        while len(self._busy) < self._threads and (worker := self.choose(list(self._busy.values()))):
            # Short time slices at first, so that a small problem is over before anyone has waited.
            seconds = min(SLICE_SECONDS, 0.002 + self.run.seconds / 10)
            limit = (math.inf, worker.slice_work) if self.in_step else (seconds, math.inf)
            self._busy[pool.submit(worker.run_slice, *limit)] = worker

    def _collect(self, futures: list[Future[tuple[int, float]]]) -> None:
        run = self.run
        for future in futures:
            work, seconds = future.result()
            self.collect(self._busy.pop(future), work, 1.0 if self.in_step else seconds / SLICE_SECONDS)
        self._slices += len(futures)
        if self.in_step:
            run.iterations += bool(futures)
            self.shared.spent = run.iterations / max(self._most_iterations, 1)
        else:
            run.iterations = self._slices // self._threads
            self.shared.spent = run.seconds / max(self.most_seconds, 1e-9)
