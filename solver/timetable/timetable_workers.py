"""The workers of a run: those that search, and the one that proves a bound."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from solver.model.arrays import Bools, Longs
from solver.running.progress import Progress
from solver.running.scheduler import SharedState, Worker
from solver.timetable.clock_bound import new_clock_bound
from solver.timetable.costing import TimetableEvaluation
from solver.timetable.search.departure_annealer import Annealer, Snapshot, TimingTask
from solver.timetable.search.parameters import ROUTING, TIMING, Stage

# Work is counted for each leg. The first anneal is short, so that a good timetable shows at once.
_FIRST_TIMING, _LONGEST_TIMING = 40, 4000
_FIRST_ROUTING, _LONGEST_ROUTING = 250, 300_000
_GROWTH = 4
# The first re-routing is always short, so that Stop soon has one. A later one takes all the time left once that is
# less than this many times its length.
_LAST_ROUTING = 16
# Temperatures and softness change only between batches, so even a short anneal needs many.
_BATCHES, _LEAST_BATCH, _LONGEST_BATCH = 300, 1500, 100_000
# The searchers end their last anneal a little early, so that each can still learn from the others.
_END = 0.99
_LANES_PER_PRICING = 8

AnyPlanBound = Callable[[Bools, Callable[[Progress], None]], None]
"""Proves a bound for any plan, until its first argument halts it, and reports to its second."""


@dataclass
class SharedTimetable(SharedState):
    """The best timetable so far."""

    task: TimingTask
    timed: TimetableEvaluation
    """The best that has been costed."""
    best: Snapshot | None = None


class Searcher(Worker[SharedTimetable]):
    """One thread's search: anneals of growing length, each from the best timetable of all searchers."""

    slice_work = 400_000

    def __init__(self, shared: SharedTimetable, times: Longs, seed: np.random.SeedSequence) -> None:
        super().__init__(shared)
        self._times, self._seed, self._legs = times, seed, len(times)
        self.annealer: Annealer | None = None
        self.best: Snapshot | None = None

    def work(self) -> Iterator[int]:
        shared = self.shared
        annealer = Annealer(shared.task, self._seed, shared.halt)
        if not annealer.begin(self._times):
            return
        self.annealer, self.best = annealer, annealer.best
        yield annealer.work
        stages, length, longest = TIMING, _FIRST_TIMING * self._legs, _LONGEST_TIMING * self._legs
        work_left = math.inf
        while True:
            reroutes = stages is ROUTING
            spent, before = shared.spent, annealer.work
            growing = reroutes and _FIRST_ROUTING * self._legs < length < longest
            last = work_left < (_LAST_ROUTING if growing else 2) * length
            last &= work_left < 2 * longest and spent < _END
            yield from self._anneal(annealer, stages, work_left if last else length, last)
            if shared.spent > spent:
                work_left = (
                    max(_END - shared.spent, 0.0) * (annealer.work - before) / (shared.spent - spent) or math.inf
                )
            length = min(_GROWTH * length, longest)
            if shared.task.reroutes and not reroutes and (length > _FIRST_TIMING * _GROWTH * self._legs):
                stages, length, longest = ROUTING, _FIRST_ROUTING * self._legs, _LONGEST_ROUTING * self._legs

    def _anneal(self, annealer: Annealer, stages: tuple[Stage, ...], work: float, last: bool) -> Iterator[int]:
        """One anneal, crossed with other timetables at its end. The last one is paced by the limit, so that it ends
        cold however fast the machine runs."""
        shared, batch = self.shared, int(min(max(work / _BATCHES, _LEAST_BATCH), _LONGEST_BATCH + 4 * self._legs))
        assert self.best
        annealer.resume(start := shared.best if shared.best and shared.best.cost < self.best.cost else self.best)
        steps = annealer.anneal(stages, _since(shared), batch) if last else annealer.anneal_for(stages, work, batch)
        for done in steps:
            self._keep_best(annealer)
            yield done
        for other in (start, annealer.best, shared.best or start):
            annealer.cross(other)
        self._keep_best(annealer)

    def _keep_best(self, annealer: Annealer) -> None:
        if self.best is None or annealer.best_cost < self.best.cost:
            self.best = annealer.best


def _since(shared: SharedTimetable) -> Callable[[], float]:
    start = shared.spent
    return lambda: (shared.spent - start) / (_END - start)


class Bounder(Worker[SharedTimetable]):
    """Proves the lower bound. One of its steps may take as long as `lane_seconds`."""

    def __init__(self, shared: SharedTimetable, any_plan_bound: AnyPlanBound, lane_seconds: float) -> None:
        super().__init__(shared)
        self.bound, self._any_plan_bound, self._lane_seconds = 0.0, any_plan_bound, lane_seconds

    def work(self) -> Iterator[int]:
        shared = self.shared
        if shared.task.reroutes:
            self._any_plan_bound(shared.halt, self._note)
            return
        bound = new_clock_bound(shared.task.problem, shared.timed.untimed, shared.task.legs)
        self.bound, unpriced = bound.value, 0
        yield 0
        while (lane := bound.loosest(shared.timed)) is not None:
            bound.tighten(lane, self._lane_seconds, shared.halt)
            if (unpriced := (unpriced + 1) % _LANES_PER_PRICING) == 0:
                self.bound = max(self.bound, bound.value)
            yield 0
        self.bound = max(self.bound, bound.value)

    def _note(self, progress: Progress) -> None:
        self.bound = progress.lower_bound
