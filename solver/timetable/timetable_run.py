"""The record of one run of `schedule`."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.running.progress import OPTIMAL_GAP_PERCENT, Progress, Result
from solver.running.run import Run
from solver.running.stopping import Stop
from solver.timetable.costing import TimetableEvaluation, evaluate_timetable
from solver.timetable.itineraries import DepartureTime, Timetable


@dataclass(frozen=True, kw_only=True)
class TimetableResult(Result):
    """The outcome of `schedule`. Its cost is the timetable's, and its bound holds for every timetable that the run was
    free to choose."""

    evaluation: TimetableEvaluation | None = None

    @property
    def timetable(self) -> Timetable | None:
        return self.evaluation.timetable if self.evaluation else None


class TimetableRun(Run):
    """A run whose plans come with timetables."""

    def __init__(
        self,
        problem: Problem,
        stop: Stop,
        on_progress: Callable[[Progress], None] | None,
        fixed: Collection[DepartureTime],
    ) -> None:
        super().__init__(problem, stop, on_progress)
        self.timed: TimetableEvaluation | None = None
        self.unserved = self._fixed = frozenset(fixed)
        """The fixed departures that the best timetable does not run."""

    def offer(self, plan: Plan, timetable: Timetable, wins_ties: bool = False) -> TimetableEvaluation:
        """Keeps a valid timetable that runs more of the fixed departures, or as many at less cost."""
        timed = evaluate_timetable(self.posed, plan, timetable)
        unserved = self._fixed - timed.departures.numbers().keys() if self._fixed else self._fixed
        cost = timed.cost * (1 - 1e-9 * wins_ties)
        if not timed.valid:
            self.nearest_miss = timed
        elif (len(unserved), cost, not wins_ties) < (len(self.unserved), self.cost, True):
            self.timed, self.unserved = timed, unserved
            self._best = replace(self._best, plan=plan, evaluation=timed)
            self.offer_bound(self.lower_bound)
        return timed

    def should_end(self) -> bool:
        """Whether the run is over. A closed gap does not end it, since a timetable of the same cost may be tidier."""
        return super().should_end() and self.stop(self._snapshot())

    @property
    def is_optimal(self) -> bool:
        return math.isfinite(self.cost) and self._best.gap_percent <= OPTIMAL_GAP_PERCENT and not self.unserved

    def result(self) -> TimetableResult:
        return TimetableResult(**vars(super().result()))
