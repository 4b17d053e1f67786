"""Completes a plan and its timetable, so that every pair of terminals has a route, also one that had no freight."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.model.arrays import Bools, Floats, Ints, Longs
from solver.model.flows import follow_freight
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import may_transfer
from solver.model.trailers import SLACK
from solver.timetable.itineraries import DAY, Timetable
from solver.timetable.legs import Legs, legs_of, minutes_allowed, ready_times, timetable_of


@dataclass(frozen=True, eq=False)
class Routing:
    """How the freight of each pair travels."""

    pairs: Problem
    """The problem with one unit of demand for each pair, under that pair's limits."""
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

    `pairs` is as in `Routing`. Without `mend`, the problem's own demand keeps whatever faults it has in the plan.
    """
    given = Routing.given(pairs, plan, timetable)
    has_demand = _has_demand(problem, pairs)
    routes = _Routes(pairs, plan)
    if not mend:
        routes.leave_as_given(has_demand)
    services = given.services_for(problem)
    # An entry that leads to a dead end is kept if the way on can be found, and else chosen anew.
    for required in (np.where(plan.next == NONE, pairs.locked_next_matrix, plan.next), pairs.locked_next_matrix):
        routes.grow(services, required)
    table = Routing.given(pairs, Plan(routes.next), timetable)
    if table.leaves is None:
        return table
    untimed = np.zeros(len(pairs.demands), bool)
    untimed[table.legs.demand[table.leaves < table.legs.free_from(table.leaves)]] = True
    leaves = _with_first_departures(table, table.leaves, untimed & (mend | ~has_demand))
    return Routing(pairs, table.plan, table.legs, leaves)


def _has_demand(problem: Problem, pairs: Problem) -> Bools:
    return problem.demand_index[pairs.demands.origin, pairs.demands.destination] != NONE


class _Routes:
    """The trees into each destination as they grow. Every matrix is [terminal, destination]."""

    def __init__(self, pairs: Problem, plan: Plan) -> None:
        demands, lanes, terminals = pairs.demands, pairs.lanes, pairs.terminals
        self._pairs, self._hubs, self.next = pairs, may_transfer(pairs), plan.next.copy()
        self._ends = demands.origin, demands.destination
        flows, legs = follow_freight(pairs, plan), legs_of(pairs, plan)
        handling = np.where(legs.number > 0, terminals.handling_cost[lanes.source[legs.lane]], 0.0)
        cost = np.bincount(legs.demand, pairs.full_rate[legs.lane] + handling, len(demands))
        arrives = flows.last_stop == demands.destination
        self._cost = self._by_pair(np.where(arrives, cost, np.inf), 0.0)
        self._hours, self._legs = self._by_pair(flows.hours, 0.0), self._by_pair(flows.legs, 0.0)
        self._most_hours = self._by_pair(pairs.hour_limits * (1 + SLACK), np.inf)
        self._most_legs = self._by_pair(demands.max_transfers + 1, np.inf)
        self._open = np.isinf(self._cost)
        self._rate, self._stuck_at = pairs.full_rate, flows.last_stop

    def _by_pair(self, values: Floats | Ints, on_diagonal: float) -> Floats:
        matrix = np.full((self._pairs.size,) * 2, on_diagonal)
        matrix[self._ends] = values
        return matrix

    def leave_as_given(self, chosen: Bools) -> None:
        """Keeps these pairs' paths, even if they break off."""
        legs, goal = legs_of(self._pairs, Plan(self.next)), self._pairs.demands.destination
        own = chosen[legs.demand]
        self._open[self._pairs.lanes.source[legs.lane[own]], goal[legs.demand[own]]] = False
        self._open[self._stuck_at[chosen], goal[chosen]] = False

    def grow(self, services: Bools, required: Ints) -> None:
        """Routes all that it can. Being on time counts most, and then using only services."""
        any_lane = np.ones(len(services), bool)
        for keeps_limits in (True, False):
            while any(self._extend(usable, required, keeps_limits) for usable in (services, any_lane)):
                pass

    def _extend(self, usable: Bools, required: Ints, keeps_limits: bool) -> bool:
        """Joins terminals to the trees by one of these lanes: the cheapest way, or without limits the quickest.
        False if none could be joined."""
        pairs, lanes, grown = self._pairs, self._pairs.lanes, False
        # The break-bulks go first, since the others' freight may then use their new routes.
        for here in sorted(np.flatnonzero(self._open.any(axis=1)).tolist(), key=lambda each: not self._hubs[each]):
            out = pairs.lane_index[here]
            if not len(out := out[out != NONE][usable[out[out != NONE]]][:, None]):
                continue
            goals, there = np.flatnonzero(self._open[here]), lanes.target[out]
            transferred, locked = there != goals, required[here, goals]
            cost = self._rate[out] + self._cost[there, goals] + transferred * pairs.terminals.handling_cost[there]
            hours = lanes.hours[out] + self._hours[there, goals] + transferred * pairs.terminals.handling_hours[there]
            legs = self._legs[there, goals] + 1
            allowed = np.isfinite(cost) & (self._hubs[there] | ~transferred) & ((locked == NONE) | (locked == there))
            if keeps_limits:
                allowed &= (hours <= self._most_hours[here, goals]) & (legs <= self._most_legs[here, goals])
            found = np.flatnonzero(allowed.any(axis=0))
            best, joined = (
                np.where(allowed, cost if keeps_limits else hours, np.inf).argmin(axis=0)[found],
                goals[found],
            )
            self.next[here, joined], self._open[here, joined] = there[best, 0], False
            for matrix, values in ((self._cost, cost), (self._hours, hours), (self._legs, legs)):
                matrix[here, joined] = values[best, found]
            grown |= bool(len(found))
        return grown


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
