"""Completes a plan and its timetable, so that every pair of terminals has a route, also one that had no freight."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.model.arrays import Bools, Longs
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.nights.route_trees import RouteTrees
from solver.timetable.itineraries import DAY, Timetable
from solver.timetable.legs import Legs, legs_of, minutes_allowed, ready_times, timetable_of


@dataclass(frozen=True, eq=False)
class Routing:
    """How the freight of each pair travels."""

    pairs: Problem
    """Its demands are the pairs, with their limits."""
    plan: Plan
    legs: Legs
    leaves: Longs | None
    """For each leg, the minute of its itinerary, or -1. None without a timetable."""

    @classmethod
    def given(cls, pairs: Problem, plan: Plan, timetable: Timetable | None) -> "Routing":
        """The plan and the timetable as they are."""
        demands, legs = pairs.demands, legs_of(pairs, plan)
        stops = demands.origin[legs.demand], demands.destination[legs.demand], pairs.lanes.source[legs.lane]
        return cls(pairs, plan, legs, None if timetable is None else timetable.minutes_of(*stops))

    @cached_property
    def routed(self) -> Bools:
        """For each pair, whether its path reaches its destination."""
        legs, reached = self.legs, np.zeros(len(self.pairs.demands), bool)
        reached[legs.demand[self.pairs.lanes.target[legs.lane] == self.pairs.demands.destination[legs.demand]]] = True
        return reached

    @cached_property
    def arrival(self) -> Longs:
        """For each pair, the minute at which its last leg ends. Without a timetable, nothing waits."""
        legs, minutes = self.legs, np.zeros(len(self.pairs.demands), np.int64)
        leaves = legs.before(legs.minutes) if self.leaves is None else self.leaves
        minutes[legs.demand[legs.last]] = (leaves + legs.minutes)[legs.last]
        return minutes

    @property
    def late(self) -> Bools:
        return self.routed & (self.arrival > minutes_allowed(self.pairs))

    @property
    def timetable(self) -> Timetable | None:
        return None if self.leaves is None else timetable_of(self.pairs, self.legs, self.leaves)

    def services_for(self, problem: Problem) -> Bools:
        """Marks the lanes that the problem's demand rides on its way to its destinations, or that are locked open."""
        used = problem.lanes.locked_open.copy()
        used[self.legs.lane[(_has_demand(problem, self.pairs) & self.routed)[self.legs.demand]]] = True
        return used


def routing_table(
    problem: Problem, pairs: Problem, plan: Plan, timetable: Timetable | None = None, *, mend: bool = True
) -> Routing:
    """Keeps every route of the plan, and gives the other pairs theirs: over its services where those keep the rules.

    `pairs` is as in `RouteTrees`. Without `mend`, the problem's own demand keeps whatever faults it has in the plan.
    """
    has_demand, trees = _has_demand(problem, pairs), RouteTrees(pairs, plan)
    if not mend:
        trees.leave_as_given(has_demand)
    services = Routing.given(pairs, plan, None).services_for(problem)
    table = Routing.given(pairs, trees.grown(services, np.ones(len(services), bool)), timetable)
    if table.leaves is None:
        return table
    untimed = np.zeros(len(pairs.demands), bool)
    untimed[table.legs.demand[table.leaves < table.legs.free_from(table.leaves)]] = True
    leaves = _with_first_departures(table, table.leaves, untimed & (mend | ~has_demand))
    return Routing(pairs, table.plan, table.legs, leaves)


def _has_demand(problem: Problem, pairs: Problem) -> Bools:
    return problem.demand_index[pairs.demands.origin, pairs.demands.destination] != NONE


def _with_first_departures(table: Routing, given: Longs, untimed: Bools) -> Longs:
    """Puts these pairs on the first departure of each leg. Freight that this would make late leaves at once."""
    pairs, legs, leaves = table.pairs, table.legs, given.copy()
    ready, timed = ready_times(pairs)[legs.demand], ~untimed[legs.demand] & (given >= 0)
    lane_start = legs.lane.astype(np.int64) * 2 * DAY
    times = np.unique((lane_start + (ready + given) % DAY)[timed])
    # Each departure stands twice, a day apart, so that the next one is found past midnight too.
    times = np.sort(np.concatenate([times, times + DAY, [np.iinfo(np.int64).max]]))
    spare = minutes_allowed(pairs) - np.bincount(legs.demand, legs.minutes, len(pairs.demands)).astype(np.int64)
    for number in range(legs.number.max(initial=0) + 1):
        own = np.flatnonzero(untimed[legs.demand] & (legs.number == number))
        free, pair = legs.free_from(leaves)[own], legs.demand[own]
        time = lane_start[own] + (ready[own] + free) % DAY
        wait = times[np.searchsorted(times, time)] - time
        wait[(wait >= DAY) | ((wait > spare[pair]) & (spare[pair] >= 0))] = 0
        leaves[own], spare[pair] = free + wait, spare[pair] - wait
    return leaves
