"""Shares the threads between the searches for a timetable and its bound, and passes on what they find."""

import math

import numpy as np

from solver.model.arrays import Longs
from solver.running.scheduler import SLICE_SECONDS, Scheduler
from solver.timetable.search.departure_annealer import Annealer, Snapshot, TimingTask
from solver.timetable.search.parameters import SETTLING
from solver.timetable.timetable_run import TimetableRun
from solver.timetable.timetable_workers import AnyPlanBound, Bounder, Searcher, SharedTimetable

_BOUND_SHARE, _FIRST_SLICES_PER_LEG = 0.3, 8e-6 / SLICE_SECONDS
# What it takes to settle, tidy and cost the last timetable, which the time limit has to cover.
_ENDING_SECONDS, _ENDING_SECONDS_PER_LEG = 0.05, 8e-6
_MOST_SETTLING, _SETTLING_PER_LEG = 1_000_000, 400
# Costing a timetable of this many legs takes about a tenth of a time slice.
_LEGS_PER_SLICE = 1500


class TimetableScheduler(Scheduler[Searcher | Bounder]):
    run: TimetableRun
    shared: SharedTimetable

    def __init__(
        self, run: TimetableRun, task: TimingTask, times: Longs, seed: int, threads: int, any_plan_bound: AnyPlanBound
    ) -> None:
        """`times` is as for `Annealer.begin`."""
        assert run.timed
        super().__init__(run, SharedTimetable(task, run.timed), threads)
        self._legs = len(times)
        self.most_seconds -= min(_ENDING_SECONDS + _ENDING_SECONDS_PER_LEG * self._legs, self.most_seconds / 4)
        seeds = np.random.SeedSequence(seed % 2**64).spawn(threads)
        self._searchers = [Searcher(self.shared, times, each) for each in seeds]
        self._bounder = Bounder(self.shared, any_plan_bound, math.inf if self.in_step else 1.0)
        self._search_slices = self._bound_slices = 0.0
        self._costed: Snapshot | None = None
        self._next_costing = 0

    def solve(self) -> None:
        self.run_workers()
        self.shared.halt[0] = False
        if annealer := next((each.annealer for each in self._searchers if each.annealer), None):
            self._finish(annealer)
        self.run.offer_bound(self._bounder.bound)

    def is_over(self) -> bool:
        run = self.run
        if run.should_end() or all(each.finished for each in (*self._searchers, self._bounder)):
            return True
        return self.shared.best is not None and (run.is_optimal or run.seconds >= self.most_seconds)

    def choose(self, busy: list[Searcher | Bounder]) -> Searcher | Bounder | None:
        # The bound waits for a first good timetable, which shows it the lanes that need no more proof.
        due = self._bound_slices < _BOUND_SHARE * (self._search_slices - _FIRST_SLICES_PER_LEG * self._legs)
        order: list[Searcher | Bounder] = [*self._searchers]
        order.insert(0 if due else len(order), self._bounder)
        return next((each for each in order if each not in busy and not each.finished), None)

    def collect(self, worker: Searcher | Bounder, work: int, slices: float) -> None:
        if isinstance(worker, Bounder):
            self._bound_slices += slices
            return
        self._search_slices += slices
        if worker.best and (self.shared.best is None or worker.best.cost < self.shared.best.cost):
            self.shared.best = worker.best

    def publish(self) -> None:
        run, shared = self.run, self.shared
        if shared.best is not self._costed and shared.best and run.iterations >= self._next_costing:
            annealer = next(each.annealer for each in self._searchers if each.annealer)
            run.offer(*annealer.timetable_in(shared.best.legs))
            self._costed, shared.timed = shared.best, run.timed or shared.timed
            self._next_costing = run.iterations + min(self._legs // _LEGS_PER_SLICE, 4 + run.iterations)
        run.offer_bound(self._bounder.bound)

    def _finish(self, annealer: Annealer) -> None:
        """Crosses the searchers' best timetables, and prefers fewer departures, round times and early arrivals."""
        best = self.shared.best
        found = sorted((each.best for each in self._searchers if each.best), key=lambda each: each.cost)
        annealer.resume(found[0])
        for other in found[1:3]:
            annealer.cross(other)
        work = min(_SETTLING_PER_LEG * self._legs, _MOST_SETTLING)
        list(annealer.anneal_for([SETTLING._replace(part=1.0)], work, work // 4))
        timed = self.run.offer(*annealer.timetable_in(annealer.tidied()), wins_ties=True)
        if timed is not self.run.timed and best and best is not self._costed:
            self.run.offer(*annealer.timetable_in(best.legs))
