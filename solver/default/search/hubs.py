"""Plans built around a few hubs, and moves that open, close or shift a hub with all its freight.

They know only the distances. What they return may break any limit, and is annealed afterwards.
"""

import numpy as np

from solver.default.plan_workers import SharedPlan
from solver.model.arrays import Floats, Ints, Longs
from solver.model.flows import follow_freight
from solver.model.plan import Plan
from solver.model.problem import NONE
from solver.running.presolve import repaired

_CLUSTERING_PASSES = 5


def hub_plan(shared: SharedPlan, count: int, random: np.random.Generator) -> Ints:
    """Each terminal belongs to the nearest of `count` hubs. Freight passes the hubs of both its ends, or only one of
    the two where no more is allowed."""
    problem, everyone = shared.problem, np.arange(shared.problem.size)
    hubs = _choose_hubs(shared, count, random)
    own = hubs[_distances(shared)[:, hubs].argmin(axis=1)]
    own[hubs] = hubs
    by_origin, by_destination = np.meshgrid(own, own, indexing="ij")
    if np.median(problem.demands.max_transfers) >= 2:
        following = np.where(by_origin == everyone[:, None], by_destination, by_origin)
    else:
        following = by_origin if random.random() < 0.5 else by_destination
    return _valid(shared, np.where(following == everyone[:, None], everyone, following))


def with_hub_changed(shared: SharedPlan, next_terminals: Ints, random: np.random.Generator) -> Ints:
    """Draws a hub by the freight that it transfers, and a terminal near it. That one takes the hub's place; or all its
    freight, which closes the hub; or the freight of the terminals nearer to it, which opens a second hub."""
    problem, everyone, distance = shared.problem, np.arange(shared.problem.size), _distances(shared)
    transferred = follow_freight(problem, Plan(next_terminals)).transferred
    if not transferred.any():
        return next_terminals
    hub = random.choice(problem.size, p=transferred**2 / (transferred**2).sum())
    others = np.flatnonzero(problem.is_hub & (everyone != hub))
    if not len(others):
        return next_terminals
    other = others[distance[hub, others].argsort(kind="stable")[min(random.geometric(0.3), len(others)) - 1]]
    following, kind = np.where(next_terminals == everyone[:, None], NONE, next_terminals), random.random()
    if kind < 0.6:
        swapped = np.append(everyone, NONE)
        swapped[[hub, other]] = other, hub
        return _valid(shared, swapped[following[np.ix_(swapped[:-1], swapped[:-1])]])
    feeds = (following == hub) & (everyone != hub)
    if kind > 0.8:
        feeds &= (distance[:, other] < distance[:, hub])[:, None]
    onward = np.where(following[hub] == other, following[other], following[hub])
    following[other] = np.where(feeds.any(axis=0), onward, following[other])
    feeds[other] = False
    return _valid(shared, np.where(feeds, other, following))


def _choose_hubs(shared: SharedPlan, count: int, random: np.random.Generator) -> Longs:
    """Medians of random clusters, each drawn towards the middle of the network, where its freight is bound."""
    problem, distance = shared.problem, _distances(shared)
    candidates, demands = np.flatnonzero(problem.is_hub), problem.demands
    ends = np.append(demands.origin, demands.destination)
    weight = np.sqrt(np.bincount(ends, np.tile(demands.quantity, 2), problem.size)) + 1e-9 * demands.quantity.min()
    to_middle = random.uniform(0.2, 0.8) * np.average(distance[:, candidates], axis=0, weights=weight)
    hubs = random.choice(candidates, min(count, len(candidates)), replace=False)
    for _ in range(_CLUSTERING_PASSES):
        nearest = distance[:, hubs].argmin(axis=1)
        for place in np.unique(nearest):
            own = nearest == place
            haul = np.average(distance[np.ix_(own, candidates)], axis=0, weights=weight[own]) + to_middle
            haul[np.isin(candidates, np.delete(hubs, place))] = np.inf
            hubs[place] = candidates[haul.argmin()]
    return hubs


def _distances(shared: SharedPlan) -> Floats:
    length = shared.cheapest.length
    return np.minimum(length, 2 * length[np.isfinite(length)].max() + 1)


def _valid(shared: SharedPlan, following: Ints | Longs) -> Ints:
    """The cheapest paths take over wherever a lane, a terminal's type, a lock or a loop is in the way."""
    following = np.where(np.eye(len(following), dtype=bool), NONE, following)
    return repaired(shared.problem, Plan(following), shared.cheapest.next)
