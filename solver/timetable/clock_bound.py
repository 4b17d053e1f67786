"""A lower bound on every timetable of one plan.

Each lane is bounded on its own, as if all its freight could use all its spare time there. The empties tie the lanes
together, so they are replaced by a price on each terminal's surplus of trailers.
"""

import math
from collections.abc import Iterator

import numpy as np

from solver.default.bounds.expected.load_choice import new_load_choice
from solver.model.arrays import Bools, Floats, set_fields
from solver.model.evaluation import Evaluation
from solver.model.problem import Problem
from solver.model.runs import kinds_of, least_runs
from solver.model.staircases import staircases
from solver.timetable.itineraries import DAY
from solver.timetable.lane_bounds import FORGIVEN, Arcs, split_price
from solver.timetable.lane_partition import Partition, partition_price
from solver.timetable.lane_program import unsplit_price, useful_times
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
        self._empties_price = trailer_prices(problem, runs @ self._sizes) if problem.vehicles else np.zeros(len(runs))
        self._prices = np.ones_like(runs)
        """[lane, kind]"""
        if problem.vehicles:
            self._prices = np.maximum(
                problem.lanes.cost[:, None] * factors + self._empties_price[:, None] * self._sizes, 0
            )
        self._least, self._fewest = (runs * self._prices).sum(axis=1), least_runs(problem)
        self._timed_prices = np.zeros(len(runs))
        self.split: dict[int, Arcs] = {}
        """The lanes whose bound may yet be tightened."""
        for lane, arcs in _arcs(problem, legs):
            if self._bound_roughly(lane, arcs, runs[lane]):
                self.split[lane] = arcs

    def _bound_roughly(self, lane: int, arcs: Arcs, together: Floats) -> bool:
        """Sets the lane's first bound, given what it runs with one departure. True if a closer look may pay."""
        sizes, prices = self._vehicles(lane)
        meet, price = split_price(arcs, sizes, prices)
        price = max(price, self._fewest[lane] * prices.min())
        if self._problem.vehicles:
            self._least[lane] = min(price, self._least[lane]) if meet else price
        elif not meet:
            self._least[lane] = max(price, self._least[lane])
        return not meet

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
        self._timed_prices[lanes] = (runs * self._prices[lanes]).sum(axis=1)
        above = self._timed_prices[lanes] - self._least[lanes] * (1 + 1e-9)
        above *= 1 if problem.vehicles else problem.lanes.cost[lanes]
        return int(lanes[above.argmax()]) if (above > 0).any() else None

    def tighten(self, lane: int, seconds: float, halt: Bools) -> None:
        arcs, known = self.split.pop(lane), float(self._least[lane])
        self._least[lane] = unsplit_price(arcs, *self._vehicles(lane), known, seconds, halt)

    def _vehicles(self, lane: int) -> tuple[Floats, Floats]:
        allowed = self._problem.allowed_vehicles[lane]
        return self._sizes[allowed], self._prices[lane, allowed]


class ExpectedClockBound(ClockBound):
    """The same under expected trailers. Sharing freight among departures never lowers its expected cost."""

    def __init__(self, problem: Problem, untimed: Evaluation, legs: Legs) -> None:
        self._stairs = staircases(problem, np.ones(len(problem.lanes)))
        self._choice = new_load_choice(int(np.bincount(legs.lane).max()), self._stairs.steps)
        super().__init__(problem, untimed, legs)

    def _bound_roughly(self, lane: int, arcs: Arcs, together: Floats) -> bool:
        departures, cheapest, shift = _fewest_departures(arcs), self._vehicles(lane)[1].min(), self._empties_price[lane]
        one_departure = price = self._least[lane]
        if shift:
            # Other departures cost no less, but may run another size: at most as much room as that cost can buy.
            paid = together @ kinds_of(self._problem)[1] * self._problem.lanes.cost[lane]
            price = paid * (1 + min(shift, 0) / self._problem.full_cost[lane])
        price = max(price, max(departures, 2) * cheapest)
        self._least[lane] = price if departures > 1 else min(price, one_departure)
        # With a minimum above one, the sizes run depend on which departure is the fullest.
        return bool(cheapest > 0 and (self._fewest[lane] <= 1 if shift else departures > 1))

    def tighten(self, lane: int, seconds: float, halt: Bools) -> None:
        arcs, stairs, demands, shift = (
            self.split.pop(lane),
            self._stairs,
            self._problem.demands,
            self._empties_price[lane],
        )
        size, own_cost = stairs.size[lane], stairs.cost[lane] if self._problem.vehicles else 1.0
        variation = (demands.std_dev / demands.quantity)[arcs.demand] ** 2 * self._problem.days
        by_quantity, by_volume = arcs.by_quantity / size, arcs.by_volume / size
        amounts = np.array([by_quantity, variation * by_quantity**2, by_volume, variation * by_volume**2])
        set_fields(self._choice.terms, cost=max(own_cost + shift * size, 0), own_cost=own_cost, unit_size=size, least=1)
        set_fields(self._choice.terms, first_step=stairs.first[lane], max_fill=np.inf, measures=1 + by_volume.any())
        # A timetable with more departures than the present one's price would buy is dearer than that.
        known = self._timed_prices[lane]
        most = int(known / self._vehicles(lane)[1].min() + 1e-6) if shift else 1
        partition = Partition(useful_times(arcs), amounts, _fewest_departures(arcs), most)
        self._least[lane] = max(self._least[lane], min(partition_price(self._choice, partition, known, halt), known))


def new_clock_bound(problem: Problem, untimed: Evaluation, legs: Legs) -> ClockBound:
    return (ExpectedClockBound if problem.trailers == "expected" else ClockBound)(problem, untimed, legs)


def _fewest_departures(arcs: Arcs) -> int:
    """How many it takes to suit every leg, as the trailers that they would need for next to no freight."""
    light = np.full(len(arcs.opens), 2 * FORGIVEN)
    meet, trailers = split_price(arcs._replace(by_quantity=light, by_volume=light), np.ones(1), np.ones(1))
    return 1 if meet else round(trailers)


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
        demand,
    )
    used, starts, counts = (each.tolist() for each in np.unique(lane, return_index=True, return_counts=True))
    for number, start, count in zip(used, starts, counts, strict=True):
        if count > 1:
            yield number, Arcs._make(each[start : start + count] for each in arcs)
