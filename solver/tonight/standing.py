"""The standing timetable, as every night starts from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.model.arrays import Bools, Floats
from solver.model.problem import Problem, ProblemError
from solver.model.runs import kinds_of, least_runs
from solver.nights.dated_freight import DatedFreight
from solver.nights.rides import Rides
from solver.nights.routing_table import Routing
from solver.timetable.costing import evaluate_timetable
from solver.timetable.itineraries import DAY, Timetable
from solver.timetable.legs import day_starts
from solver.timetable.plain_bound import terminal_prices
from solver.tonight.dated_departures import LAST_DAY, DatedLoads, dated_runs, keys_of

MOST_DELAY = 2 * DAY
"""Freight with more time to spare still arrives at most this much later than usual."""
_PRICE_SAMPLES, _TRAILER_SPREAD = 8, 0.15


@dataclass(frozen=True, eq=False)
class Standing:
    problem: Problem
    routing: Routing
    """The routing table, with its timetable."""
    services: Bools

    @cached_property
    def timetable(self) -> Timetable:
        timetable = self.routing.timetable
        assert timetable is not None
        return timetable

    @cached_property
    def longest_days(self) -> int:
        """How many days after its date freight may still leave a terminal."""
        days = (self.routing.arrival.max(initial=0) + MOST_DELAY + np.ptp(day_starts(self.problem))) // DAY
        if days > LAST_DAY // 2:
            raise ProblemError("Some freight travels for over three weeks. Check the lanes' hours and the speed.")
        return int(days)

    @cached_property
    def least(self) -> Floats:
        """For each lane, the vehicles that it runs on every night."""
        return np.where(self.services, least_runs(self.problem), 0.0)

    @cached_property
    def mean_night(self) -> DatedFreight:
        """The demand of one day, as the only row of a freight without dates."""
        demands, days = self.problem.demands, self.problem.days
        return DatedFreight(
            (), demands.origin, demands.destination, demands.quantity[None] / days, demands.volume[None] / days
        )

    @cached_property
    def usual_loads(self) -> DatedLoads:
        """The standing departures, as those of day 0, with the demand's mean freight."""
        night = self.mean_night
        rides = Rides.of(self.routing, night)
        assert night.volume is not None
        amounts = night.quantity[0, rides.column], night.volume[0, rides.column]
        return DatedLoads.sum(DatedLoads.known(keys_of(rides.departure, 0), *amounts))

    @cached_property
    def usual_runs(self) -> Floats:
        """[departure, kind], for `usual_loads`."""
        return dated_runs(self.problem, self.usual_loads, self.least)

    @cached_property
    def typical_cost(self) -> float:
        """That of the mean vehicle that the timetable runs."""
        runs, cost = self.usual_runs, self.problem.lanes.cost[self.usual_loads.as_loads().lane]
        return float(cost @ runs @ kinds_of(self.problem)[1] / runs.sum()) if runs.any() else 0.0

    @cached_property
    def empties_prices(self) -> Floats:
        """For each terminal: one more trailer on a lane adds its target's price to the empties, less its source's.

        Empties are balanced over many nights, so the prices are those of the usual trailers. They jump where a terminal
        is nearly in balance, so they are averaged over the chance of a few weeks.
        """
        problem, timetable = self.problem, self.timetable
        if not problem.empty_cost_factor:
            return np.zeros(problem.size)
        usual, random = evaluate_timetable(problem, self.routing.plan, timetable).trailers, np.random.default_rng(0)
        spread = _TRAILER_SPREAD * np.sqrt(np.maximum(usual - problem.days * self.least, 0) * problem.days)
        samples = (np.maximum(usual + spread * random.standard_normal(len(usual)), 0) for _ in range(_PRICE_SAMPLES))
        return problem.empty_cost_factor * np.mean([terminal_prices(problem, each) for each in samples], axis=0)
