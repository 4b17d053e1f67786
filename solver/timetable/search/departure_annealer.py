"""Drives the annealing kernels over one timetable."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.annealing.randomness import along
from solver.model.arrays import Bools, Ints, Longs, set_fields
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.timetable.itineraries import Timetable
from solver.timetable.legs import Legs, first_chances, legs_of, plan_along, timetable_of
from solver.timetable.search import parameters
from solver.timetable.search.departure_annealing import LANE, TIME, Temperatures, anneal, refresh
from solver.timetable.search.first_state import new_state, usable_lanes
from solver.timetable.search.parameters import Stage
from solver.timetable.search.snapshots import cross, install, prepare
from solver.timetable.search.tidying import tidy


class TimingTask(NamedTuple):
    """What is to be timed, and with how much freedom."""

    problem: Problem
    legs: Legs
    """Those of the plan given."""
    reroutes: bool
    fixed: Longs
    """The lanes and the times of day of the fixed departures, in two rows."""


class Snapshot(NamedTuple):
    """A timetable that the search has found."""

    cost: float
    """The search's own, for a day."""
    legs: Ints
    """[LANE] and [TIME] for each leg."""


class Annealer:
    """Holds one timetable, and anneals it."""

    def __init__(self, task: TimingTask, seed: np.random.SeedSequence, halt: Bools) -> None:
        problem, legs = task.problem, task.legs
        self._task, self._kept = task, usable_lanes(problem, legs, task.reroutes)
        self._state = new_state(problem, legs, self._kept, task.reroutes, task.fixed.shape[1], halt)
        self._totals = self._state.totals[0]
        self._best = np.full((2, len(self._state.legs)), NONE, np.int32)
        lanes, services = problem.lanes, np.unique(legs.lane)
        self._scale = float(np.mean(lanes.cost[services])) or 1.0
        fills = problem.demands.quantity[legs.demand] / problem.days / lanes.capacity[legs.lane]
        self._typical_fill = min(float(np.mean(fills)), 1.0)
        # A demand that fills a trailer by itself is worth leaving on a fixed departure too.
        dearest = 10 * problem.size * (1 + problem.empty_cost_factor) * max(lanes.cost[self._kept].max(), self._scale)
        set_fields(
            self._state.totals,
            random=seed.generate_state(1, np.uint64)[0] | np.uint64(1),
            departure_price=parameters.TIE * self._scale,
            change_price=parameters.TIE * self._scale,
            unserved_price=dearest * (1 + fills.max()),
            tolerance=parameters.TIE * self._scale / 100,
        )
        prepare(self._state, np.array([np.searchsorted(self._kept, task.fixed[LANE]), task.fixed[TIME]], np.int32))

    @property
    def work(self) -> int:
        return int(self._totals["work"])

    @property
    def best(self) -> Snapshot:
        """The best timetable since the last one was installed."""
        return Snapshot(float(self._totals["best"]), self._best.copy())

    @property
    def best_cost(self) -> float:
        return float(self._totals["best"])

    def begin(self, times: Longs) -> bool:
        """Builds a first timetable from the time of day of each of the plan's legs. Demands with -1 are placed, the
        most urgent first."""
        legs, demands = self._task.legs, self._state.demands
        given = times != NONE
        places = (demands["first_leg"][legs.demand] + legs.number)[given]
        self._best[:] = NONE
        self._best[LANE, places], self._best[TIME, places] = np.searchsorted(self._kept, legs.lane[given]), times[given]
        missing = np.unique(legs.demand[~given])
        slack = demands["allowed"] - np.bincount(legs.demand, legs.minutes)
        return self._install(missing[np.argsort(slack[missing], kind="stable")])

    def resume(self, other: Snapshot) -> None:
        self._best[:] = other.legs
        self._install(np.zeros(0, np.int32))

    def _install(self, missing: Ints) -> bool:
        self._totals["reroutes"] = self._totals["estimates_empties"] = False
        return install(self._state, self._best, missing)

    def anneal(self, stages: Sequence[Stage], progress: Callable[[], float], batch: int) -> Iterator[int]:
        """Anneals through the stages. Yields the work of each batch, until `progress` reaches 1. Every stage gets at
        least one batch."""
        state, totals, start = self._state, self._totals, 0.0
        for stage in stages:
            totals["reroutes"], totals["estimates_empties"] = stage.shares.redirect > 0, stage.estimates_empties
            shares, done = np.array(stage.shares, float), 0.0
            while done < 1:
                before, temperature = self.work, self._scale * along(stage.temperature, done)
                refresh(state, along(stage.softest, done), stage.learning, along(stage.error_allowed, done))
                # The heat that a vehicle needs to move would keep small demands from ever settling.
                temperatures = Temperatures(temperature, temperature * self._typical_fill, stage.focus)
                anneal(state, temperatures, shares, batch, self._best)
                yield self.work - before
                done = max((progress() - start) / stage.part, 0.0)
            start += stage.part

    def anneal_for(self, stages: Sequence[Stage], work: float, batch: int) -> Iterator[int]:
        before = self.work
        return self.anneal(stages, lambda: (self.work - before) / work, batch)

    def cross(self, other: Snapshot) -> None:
        """Improves the present state, which may be worse than the best, by the lanes of another."""
        self._totals["reroutes"] = self._totals["estimates_empties"] = False
        refresh(self._state, 0.0, 0.0, 0.0)
        cross(self._state, other.legs, self._best)

    def tidied(self) -> Ints:
        self.resume(self.best)
        refresh(self._state, 0.0, 0.0, 0.0)
        tidy(self._state, self._best)
        return self._best.copy()

    def plan_in(self, snapshot: Ints) -> Plan:
        problem, used = self._task.problem, snapshot[LANE] != NONE
        return plan_along(problem, self._state.legs["demand"][used], self._kept[snapshot[LANE, used]])

    def timetable_in(self, snapshot: Ints) -> tuple[Plan, Timetable]:
        """The plan and the timetable of a snapshot. It reads nothing that the kernels change, so another thread may
        call it."""
        problem, plan, times = self._task.problem, self.plan_in(snapshot), snapshot[TIME, snapshot[LANE] != NONE]
        legs = legs_of(problem, plan) if self._task.reroutes else self._task.legs
        return plan, timetable_of(problem, legs, first_chances(problem, legs, times.astype(np.int64)))
