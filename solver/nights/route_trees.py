"""Fills the holes in a plan: it joins each terminal that has no way to a destination to that destination's tree."""

import numpy as np

from solver.model.arrays import Bools, Floats, Ints
from solver.model.flows import follow_freight
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.model.trailers import SLACK
from solver.timetable.legs import legs_of


class RouteTrees:
    """The trees into each destination as they grow. Every matrix is [terminal, destination].

    `pairs` has a demand for every pair of terminals, with that pair's limits.
    """

    def __init__(self, pairs: Problem, plan: Plan) -> None:
        demands, lanes, terminals = pairs.demands, pairs.lanes, pairs.terminals
        self._pairs, self._hubs, self._given, self._next = pairs, pairs.is_hub, plan, plan.next.copy()
        flows, legs = follow_freight(pairs, plan), legs_of(pairs, plan)
        self._rate, self._last_stop, self._given_legs = pairs.full_rate, flows.last_stop, legs
        handling = np.where(legs.number > 0, terminals.handling_cost[lanes.source[legs.lane]], 0.0)
        cost = np.bincount(legs.demand, self._rate[legs.lane] + handling, len(demands))
        self._cost = self._by_pair(np.where(flows.last_stop == demands.destination, cost, np.inf), 0.0)
        self._hours, self._legs = self._by_pair(flows.hours, 0.0), self._by_pair(flows.legs, 0.0)
        self._most_hours = self._by_pair(pairs.hour_limits * (1 + SLACK), np.inf)
        self._most_legs = self._by_pair(demands.max_transfers + 1, np.inf)
        self._unrouted = np.isinf(self._cost)

    def _by_pair(self, values: Floats | Ints, on_diagonal: float) -> Floats:
        matrix = np.full((self._pairs.size,) * 2, on_diagonal)
        matrix[self._pairs.demands.origin, self._pairs.demands.destination] = values
        return matrix

    def leave_as_given(self, chosen: Bools) -> None:
        """Keeps these pairs' paths, even if they break off."""
        legs, goal = self._given_legs, self._pairs.demands.destination
        own = chosen[legs.demand]
        self._unrouted[self._pairs.lanes.source[legs.lane[own]], goal[legs.demand[own]]] = False
        self._unrouted[self._last_stop[chosen], goal[chosen]] = False

    def grown(self, services: Bools, usable: Bools, quickest: bool = False) -> Plan:
        """Routes all that it can over the usable lanes. Keeping the limits counts most, then using only services, and
        then the cost. With `quickest`, only the hours count."""
        pairs, given = self._pairs, self._given.next
        locked = pairs.locked_next_matrix
        locked = np.where(np.isin(pairs.lanes_of(locked), np.flatnonzero(usable)), locked, NONE)
        choices = [usable] if quickest else [services & usable, usable]
        # An entry that leads to a dead end is kept if the way on can be found, and else chosen anew.
        for required in (np.where(given == NONE, locked, given), locked):
            for keeps_limits in (False,) if quickest else (True, False):
                while any(self._extend(lanes, required, keeps_limits) for lanes in choices):
                    pass
        return Plan(self._next)

    def _extend(self, usable: Bools, required: Ints, keeps_limits: bool) -> bool:
        """Joins terminals to the trees by one of these lanes: the cheapest way, or without limits the quickest.
        False if none could be joined."""
        pairs, lanes, grew = self._pairs, self._pairs.lanes, False
        # The break-bulks go first, since the others' freight may then use their new routes.
        for here in sorted(np.flatnonzero(self._unrouted.any(axis=1)).tolist(), key=lambda each: not self._hubs[each]):
            out = pairs.lane_index[here][pairs.lane_index[here] != NONE]
            if not len(out := out[usable[out], None]):
                continue
            goals, there = np.flatnonzero(self._unrouted[here]), lanes.target[out]
            transferred, wanted = there != goals, required[here, goals]
            cost = self._rate[out] + self._cost[there, goals] + transferred * pairs.terminals.handling_cost[there]
            hours = lanes.hours[out] + self._hours[there, goals] + transferred * pairs.terminals.handling_hours[there]
            legs = self._legs[there, goals] + 1
            allowed = np.isfinite(cost) & (self._hubs[there] | ~transferred) & ((wanted == NONE) | (wanted == there))
            if keeps_limits:
                allowed &= (hours <= self._most_hours[here, goals]) & (legs <= self._most_legs[here, goals])
            found = np.flatnonzero(allowed.any(axis=0))
            best = np.where(allowed, cost if keeps_limits else hours, np.inf).argmin(axis=0)[found]
            self._next[here, goals[found]], self._unrouted[here, goals[found]] = there[best, 0], False
            for matrix, values in ((self._cost, cost), (self._hours, hours), (self._legs, legs)):
                matrix[here, goals[found]] = values[best, found]
            grew |= bool(len(found))
        return grew
