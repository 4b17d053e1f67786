"""Plans by rule of thumb, to measure others against. They keep terminal types and locks, and may break limits."""

import math

import numpy as np

from solver.model.arrays import Floats, Ints, Longs
from solver.model.empties import empty_routes
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.whatif.changes import reconnect
from solver.whatif.working_plan import complete

# Where the lanes do not allow the pattern, a new service is worth a detour of this factor over the pattern's own.
_OFF_PATTERN = 3.0


def all_direct(problem: Problem) -> Plan:
    """Everything goes direct where there is a lane, and otherwise by the cheapest lanes."""
    direct = np.where(problem.lane_index != NONE, np.arange(problem.size, dtype=np.int32), NONE)
    return _completed(problem, direct, _lane_costs(problem))


def via_nearest_hub(problem: Problem) -> Plan:
    """From the origin to its nearest hub, on to the destination's nearest hub, and from there to the destination."""
    hubs, everyone, cost = choose_hubs(problem), np.arange(problem.size), _lane_costs(problem)
    if not len(hubs):
        return all_direct(problem)
    np.fill_diagonal(cost, -1.0)
    first_hub, last_hub = hubs[cost[:, hubs].argmin(axis=1)], hubs[cost[hubs].argmin(axis=0)]
    entries = np.repeat(first_hub[:, None], problem.size, axis=1)
    entries[hubs] = np.where(np.isfinite(cost[last_hub, everyone]), last_hub, NONE)
    entries[last_hub, everyone] = everyone
    pattern = np.zeros(cost.shape, bool)
    pattern[everyone, first_hub] = pattern[last_hub, everyone] = pattern[np.ix_(hubs, hubs)] = True
    return _completed(problem, entries.astype(np.int32), np.where(pattern, cost, _OFF_PATTERN * cost))


def choose_hubs(problem: Problem) -> Longs:
    """The break-bulks. Where most terminals are one, the square root of their number that lie nearest the freight."""
    size, demands = problem.size, problem.demands
    candidates = np.flatnonzero(problem.terminals.may_transfer)
    if 2 * len(candidates) <= size:
        return candidates
    distance = empty_routes(problem).cost
    distance = np.minimum(distance, 2 * distance[np.isfinite(distance)].max() + 1)
    sent = np.bincount(demands.origin, demands.quantity, size)
    received = np.bincount(demands.destination, demands.quantity, size)
    haul = sent[:, None] * distance + received[:, None] * distance.T
    hubs: list[int] = []
    nearest = np.full(size, np.inf)
    for _ in range(min(len(candidates), round(math.sqrt(size)))):
        best = np.minimum(nearest[:, None], haul[:, candidates]).sum(axis=0).argmin()
        hubs.append(candidates[best])
        nearest, candidates = np.minimum(nearest, haul[:, hubs[-1]]), np.delete(candidates, best)
    return np.sort(hubs)


def _lane_costs(problem: Problem) -> Floats:
    cost = np.full((problem.size, problem.size), np.inf)
    cost[problem.lanes.source, problem.lanes.target] = problem.lanes.cost
    return cost


def _completed(problem: Problem, entries: Ints, weight: Floats) -> Plan:
    return reconnect(problem, Plan(complete(problem, entries, weight[problem.lanes.source, problem.lanes.target])[0]))
