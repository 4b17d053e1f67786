"""Gives the workers time slices on the threads, and passes on what they find."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import numpy as np

from solver.model.arrays import Bools, Longs
from solver.running.slicing import run_slices
from solver.running.stopping import limits
from solver.timetable.record import TimetableRun
from solver.timetable.search.annealer import Annealer, Brief, Found
from solver.timetable.search.stages import SETTLING
from solver.timetable.workers import Board, FreeBound, Prover, Searcher

_SLICE_SECONDS, _SLICE_WORK = 0.02, 400_000
_PROVER_SHARE, _FIRST_SECONDS_PER_LEG = 0.3, 8e-6
# What it takes to settle, tidy and cost the last timetable, which the time limit has to cover.
_ENDING_SECONDS, _ENDING_SECONDS_PER_LEG = 0.05, 8e-6
_MOST_SETTLING, _SETTLING_PER_LEG = 1_000_000, 400
# Costing a timetable of this many legs takes about a tenth of a time slice.
_LEGS_PER_SLICE = 1500
# The searchers end their last anneal a little early, so that each can still learn from the others.
_END = 0.99

Worker = Searcher | Prover


class Team:
    """One iteration is a time slice on every thread. Under a limit on iterations the threads keep in step, so that what
    each sees of the others does not depend on the clock."""

    def __init__(
        self,
        run: TimetableRun,
        brief: Brief,
        times: Longs,
        seed: int,
        threads: int,
        free_bound: FreeBound,
    ) -> None:
        """`times` is as for `Annealer.begin`."""
        assert run.timed
        self._run, self._threads, self._board = run, threads, Board(brief, run.timed)
        seconds, self._most_iterations = limits(run.stop)
        self._most_seconds = seconds - min(_ENDING_SECONDS + _ENDING_SECONDS_PER_LEG * len(times), seconds / 4)
        self._in_step = math.isfinite(self._most_iterations)
        seeds = np.random.SeedSequence(seed % 2**64).spawn(threads)
        self._searchers = [Searcher(self._board, times, each) for each in seeds]
        self._prover = Prover(self._board, free_bound, not self._in_step)
        self._idle: list[Worker] = [*self._searchers, self._prover]
        self._busy: dict[Future[tuple[float, bool]], Worker] = {}
        self._slices, self._searched, self._proved = 0, 0.0, 0.0
        self._costed: Found | None = None
        self._next_costing = 0

    def work(self) -> None:
        with ThreadPoolExecutor(self._threads, "timetable") as pool:
            try:
                dispatch = partial(self._dispatch, pool)
                run_slices(self._busy, self._in_step, self._is_over, dispatch, self._collect, self._pass_on)
            finally:
                self._board.halt[0] = True
        self._collect(list(self._busy))
        self._board.halt[0] = False
        if annealer := next((each.annealer for each in self._searchers if each.annealer), None):
            self._finish(annealer)
        self._run.offer_bound(self._prover.bound)

    def _is_over(self) -> bool:
        run = self._run
        if run.should_end() or not (self._busy or self._idle):
            return True
        return self._board.best is not None and (run.is_optimal or run.seconds >= self._most_seconds)

    def _dispatch(self, pool: ThreadPoolExecutor) -> None:
        while self._idle and len(self._busy) < self._threads:
            # The prover waits for a first good timetable, which shows it the lanes that need no more proof.
            due = self._proved < _PROVER_SHARE * (
                self._searched - _FIRST_SECONDS_PER_LEG * len(self._board.brief.legs.lane)
            )
            order: list[Worker] = [self._prover, *self._searchers] if due else [*self._searchers, self._prover]
            worker = next(each for each in order if each in self._idle)
            self._idle.remove(worker)
            seconds = min(_SLICE_SECONDS, 0.002 + self._run.seconds / 10)
            limit = (math.inf, _SLICE_WORK * (worker is not self._prover)) if self._in_step else (seconds, math.inf)
            self._busy[pool.submit(_run_slice, worker.steps, self._board.halt, *limit)] = worker

    def _collect(self, futures: list[Future[tuple[float, bool]]]) -> None:
        run, board = self._run, self._board
        for future in futures:
            worker, (seconds, goes_on) = self._busy.pop(future), future.result()
            self._idle += [worker] * goes_on
            self._slices += 1
            if isinstance(worker, Prover):
                self._proved += _SLICE_SECONDS if self._in_step else seconds
                continue
            self._searched += _SLICE_SECONDS if self._in_step else seconds
            if worker.found and (board.best is None or worker.found.cost < board.best.cost):
                board.best = worker.found
        run.iterations = run.iterations + bool(futures) if self._in_step else self._slices // self._threads
        spent = run.iterations / max(self._most_iterations, 1)
        board.spent = (spent if self._in_step else run.seconds / max(self._most_seconds, 1e-9)) / _END

    def _pass_on(self) -> None:
        run, board = self._run, self._board
        if board.best is not self._costed and board.best and run.iterations >= self._next_costing:
            annealer = next(each.annealer for each in self._searchers if each.annealer)
            run.offer(*annealer.timetable_in(board.best.snapshot))
            self._costed, board.timed = board.best, run.timed or board.timed
            self._next_costing = run.iterations + min(len(board.brief.legs.lane) // _LEGS_PER_SLICE, 4 + run.iterations)
        run.offer_bound(self._prover.bound)

    def _finish(self, annealer: Annealer) -> None:
        """Of equal costs, the timetable with fewer departures, round times and early arrivals."""
        board, legs = self._board, len(self._board.brief.legs.lane)
        found = sorted((each.found for each in self._searchers if each.found), key=lambda each: each.cost)
        annealer.resume(found[0])
        for other in found[1:3]:
            annealer.cross(other)
        work = min(_SETTLING_PER_LEG * legs, _MOST_SETTLING)
        list(annealer.anneal_for([SETTLING._replace(part=1.0)], work, work // 4))
        timed = self._run.offer(*annealer.timetable_in(annealer.tidied()), wins_ties=True)
        if timed is not self._run.timed and board.best and board.best is not self._costed:
            self._run.offer(*annealer.timetable_in(board.best.snapshot))


def _run_slice(steps: Iterator[int], halt: Bools, seconds: float, most_work: float) -> tuple[float, bool]:
    """How long it took, and whether there is more to do."""
    began, total = time.perf_counter(), 0
    for work in steps:
        total += work
        if total >= most_work or time.perf_counter() - began >= seconds or halt[0]:
            return time.perf_counter() - began, True
    return time.perf_counter() - began, False
