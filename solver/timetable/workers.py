"""The workers of a run: those that search, and the one that proves a bound."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from solver.model.arrays import Bools, Longs
from solver.running.progress import Progress
from solver.timetable.clock_bound import ClockBound
from solver.timetable.costing import TimetableEvaluation
from solver.timetable.search import stages
from solver.timetable.search.annealer import Annealer, Brief, Found

# Work is counted for each leg. The first anneal is short, so that a good timetable shows at once.
_FIRST_TIMING, _LONGEST_TIMING = 40, 4000
_FIRST_ROUTING, _LONGEST_ROUTING = 250, 300_000
_GROWTH = 4
# The first re-routing is always short, so that Stop soon has one. A later one takes all the time left once that is
# less than this many times its length.
_LAST_ROUTING = 16
# Temperatures and softness change only between batches, so even a short anneal needs many.
_BATCHES, _LEAST_BATCH, _LONGEST_BATCH = 300, 1500, 100_000
_LANE_SECONDS = 1.0
_LANES_PER_PRICING = 8

FreeBound = Callable[[Bools, Callable[[Progress], None]], None]
"""Proves a bound for any plan, until its first argument halts it, and reports to its second."""


@dataclass
class Board:
    """Workers only read it, and their team replaces a value whole, so no lock is needed."""

    brief: Brief
    timed: TimetableEvaluation
    """The best that has been costed."""
    best: Found | None = None
    spent: float = 0.0
    """The part of the limit on time or iterations that has gone. It stays 0 without a limit."""
    halt: Bools = field(default_factory=lambda: np.zeros(1, bool))


class Searcher:
    """`steps` yields its work every few milliseconds. Each anneal starts from the best timetable of all searchers."""

    def __init__(self, board: Board, times: Longs, seed: np.random.SeedSequence) -> None:
        self._board, self._legs = board, len(board.brief.legs.lane)
        self.annealer: Annealer | None = None
        self.found: Found | None = None
        self.steps = self._work(times, seed)

    def _work(self, times: Longs, seed: np.random.SeedSequence) -> Iterator[int]:
        board = self._board
        annealer = Annealer(board.brief, seed, board.halt)
        if not annealer.begin(times):
            return
        self.annealer, self.found = annealer, annealer.best
        yield annealer.work
        plan, length, longest = stages.TIMING, _FIRST_TIMING * self._legs, _LONGEST_TIMING * self._legs
        work_left = math.inf
        while True:
            reroutes = plan is stages.ROUTING
            spent, before = board.spent, annealer.work
            growing = reroutes and _FIRST_ROUTING * self._legs < length < longest
            last = work_left < (_LAST_ROUTING if growing else 2) * length
            last &= work_left < 2 * longest and spent < 1
            yield from self._anneal(annealer, plan, work_left if last else length, last)
            if board.spent > spent:
                work_left = max(1 - board.spent, 0.0) * (annealer.work - before) / (board.spent - spent) or math.inf
            length = min(_GROWTH * length, longest)
            if board.brief.reroutes and not reroutes and (length > _FIRST_TIMING * _GROWTH * self._legs):
                plan, length, longest = stages.ROUTING, _FIRST_ROUTING * self._legs, _LONGEST_ROUTING * self._legs

    def _anneal(self, annealer: Annealer, plan: tuple[stages.Stage, ...], work: float, last: bool) -> Iterator[int]:
        """The last one goes by the limit, so that it ends cold however fast the machine runs."""
        board, batch = self._board, int(min(max(work / _BATCHES, _LEAST_BATCH), _LONGEST_BATCH + 4 * self._legs))
        assert self.found
        annealer.resume(start := board.best if board.best and board.best.cost < self.found.cost else self.found)
        steps = annealer.anneal(plan, _since(board), batch) if last else annealer.anneal_for(plan, work, batch)
        for done in steps:
            self._publish(annealer)
            yield done
        for other in (start, annealer.best, board.best or start):
            annealer.cross(other)
        self._publish(annealer)

    def _publish(self, annealer: Annealer) -> None:
        if self.found is None or annealer.best_cost < self.found.cost:
            self.found = annealer.best


def _since(board: Board) -> Callable[[], float]:
    start = board.spent
    return lambda: (board.spent - start) / (1 - start)


class Prover:
    """`steps` yields after each part of the proof, which may take a second."""

    def __init__(self, board: Board, free_bound: FreeBound, by_clock: bool) -> None:
        self.bound = 0.0
        self.steps = self._any_plan(board, free_bound) if board.brief.reroutes else self._this_plan(board, by_clock)

    def _any_plan(self, board: Board, free_bound: FreeBound) -> Iterator[int]:
        def note(progress: Progress) -> None:
            self.bound = progress.lower_bound

        free_bound(board.halt, note)
        yield 0

    def _this_plan(self, board: Board, by_clock: bool) -> Iterator[int]:
        bound = ClockBound(board.brief.problem, board.timed.untimed, board.brief.legs)
        self.bound, unpriced = bound.value, 0
        yield 0
        while (lane := bound.loosest(board.timed)) is not None:
            bound.tighten(lane, _LANE_SECONDS if by_clock else math.inf, board.halt)
            if (unpriced := (unpriced + 1) % _LANES_PER_PRICING) == 0:
                self.bound = max(self.bound, bound.value)
            yield 0
        self.bound = max(self.bound, bound.value)
