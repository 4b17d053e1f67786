"""A lower bound on every timetable of one plan.

Each lane is bounded on its own, as if all its freight could use all its spare time there. The empties tie the lanes
together, so they are replaced by a price on each terminal's surplus of trailers.
"""

import math
from collections.abc import Iterator

import numpy as np

from solver.model.arrays import Bools, Floats
from solver.model.evaluation import Evaluation
from solver.model.problem import Problem
from solver.model.runs import kinds_of, least_runs
from solver.timetable.itineraries import DAY
from solver.timetable.lane_bounds import Arcs, split_price
from solver.timetable.lane_program import unsplit_price
from solver.timetable.legs import Legs, minutes_allowed, ready_times
from solver.timetable.plain_bound import costs_per_unit, runs_together, trailer_prices


class ClockBound:
    """The bound of one plan's timetables. It is higher than `plain_bound` where a lane's freight cannot all meet.

    Without vehicles, more trailers never cost less. So the lanes are bounded in trailers, and the empties are priced
    afterwards, at the fewest that each can run.
    """

    def __init__(self, problem: Problem, untimed: Evaluation, legs: Legs) -> None:
        self._problem, self._untimed_costs = problem, costs_per_unit(problem, untimed)
        runs, (self._sizes, factors) = runs_together(problem, untimed), kinds_of(problem)
        self._prices = np.ones_like(runs)
        """[lane, kind]"""
        if problem.vehicles:
            empties_price = trailer_prices(problem, runs @ self._sizes)
            self._prices = np.maximum(problem.lanes.cost[:, None] * factors + empties_price[:, None] * self._sizes, 0)
        self._least = (runs * self._prices).sum(axis=1)
        self.split: dict[int, Arcs] = {}
        """The lanes whose freight cannot all leave together, until they are tightened."""
        fewest = least_runs(problem)
        for lane, arcs in _arcs(problem, legs):
            sizes, prices = self._vehicles(lane)
            meet, price = split_price(arcs, sizes, prices)
            price = max(price, fewest[lane] * prices.min())
            if problem.vehicles:
                self._least[lane] = min(price, self._least[lane]) if meet else price
            elif not meet:
                self._least[lane] = max(price, self._least[lane])
            if not meet:
                self.split[lane] = arcs

    @property
    def value(self) -> float:
        problem, least = self._problem, self._least
        if not problem.vehicles:
            least = least * np.maximum(problem.lanes.cost + trailer_prices(problem, least), 0)
        return problem.days * math.fsum(least) + self._untimed_costs

    def loosest(self, timed: Evaluation) -> int | None:
        """Of the lanes in `split`, the one on which this timetable is the furthest above the bound."""
        problem, lanes = self._problem, np.array([*self.split], np.int64)
        runs = (timed.vehicles[lanes] if problem.vehicles else timed.trailers[lanes, None]) / problem.days
        above = (runs * self._prices[lanes]).sum(axis=1) - self._least[lanes] * (1 + 1e-9)
        above *= 1 if problem.vehicles else problem.lanes.cost[lanes]
        return int(lanes[above.argmax()]) if (above > 0).any() else None

    def tighten(self, lane: int, seconds: float, halt: Bools) -> None:
        arcs, known = self.split.pop(lane), float(self._least[lane])
        self._least[lane] = unsplit_price(arcs, *self._vehicles(lane), known, seconds, halt)

    def _vehicles(self, lane: int) -> tuple[Floats, Floats]:
        allowed = self._problem.allowed_vehicles[lane]
        return self._sizes[allowed], self._prices[lane, allowed]


def _arcs(problem: Problem, legs: Legs) -> Iterator[tuple[int, Arcs]]:
    """When the freight may leave, for each lane with several legs."""
    lanes, demands = problem.lanes, problem.demands
    slack = minutes_allowed(problem) - np.bincount(legs.demand, legs.minutes).astype(np.int64)
    order = np.argsort(legs.lane, kind="stable")
    lane, demand = legs.lane[order], legs.demand[order]
    arcs = Arcs(
        (ready_times(problem)[demand] + legs.before(legs.minutes)[order]) % DAY,
        np.maximum(slack[demand], 0),
        demands.quantity[demand] / problem.days / lanes.capacity[lane],
        demands.volume[demand] / problem.days / lanes.volume[lane],
    )
    used, starts, counts = (each.tolist() for each in np.unique(lane, return_index=True, return_counts=True))
    for number, start, count in zip(used, starts, counts, strict=True):
        if count > 1:
            yield number, Arcs._make(each[start : start + count] for each in arcs)
