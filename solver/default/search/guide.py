"""Which lanes the search should try: by the lower bound's solution where there is one, else by nearness."""

from typing import NamedTuple

import numpy as np

from solver.default.search.state import Places
from solver.model.arrays import Bools, Floats, Ints, Singles
from solver.model.problem import Problem

DRAWS = 128


class Guide(NamedTuple):
    """The lanes that moves should try, as tables to draw from."""

    usage: Singles
    """[source, target]: how far the lane is open in the relaxation, from 0 to 1."""
    neighbours: Places
    """[0, source] holds targets and [1, target] sources, each as often as the lane deserves a try."""
    lanes: Ints
    """Lanes as source × size + target, likewise."""

    def within(self, region: Bools) -> "Guide":
        source, target = np.divmod(self.lanes, len(region))
        inside = self.lanes[region[source] & region[target]]
        return self._replace(lanes=inside) if len(inside) else self


def nearness(problem: Problem) -> Floats:
    """For each lane, a weight that falls with its rank by cost at either end."""
    lanes, hubs = problem.lanes, problem.is_hub
    cost = np.full((problem.size, problem.size), np.inf)
    cost[lanes.source, lanes.target] = lanes.cost
    outward = np.where(hubs, cost, np.inf).argsort(axis=1, kind="stable").argsort(axis=1)
    inward = np.where(hubs[:, None], cost, np.inf).argsort(axis=0, kind="stable").argsort(axis=0)
    rank = np.minimum(outward, inward)[lanes.source, lanes.target]
    demand = problem.demand_index[lanes.source, lanes.target]
    fill = np.where(demand >= 0, problem.demands.quantity[demand], 0) / (lanes.capacity * lanes.min_frequency + 1e-300)
    return np.maximum(1 / (1 + (rank / 3) ** 2), np.minimum(fill, 1) ** 2)


def guide_by_nearness(problem: Problem) -> Guide:
    return _guide(problem, np.zeros(len(problem.lanes)), nearness(problem))


def guide_by_relaxation(problem: Problem, usage: Floats, values: Floats) -> Guide:
    """Favours the lanes that the relaxation opens, or nearly does. `values` are what opening each lane would add to the
    bound, as a part of a typical service's cost."""
    near = nearness(problem)
    nearly_open = np.exp(-np.maximum(values, 0) / 0.02) * np.sqrt(near)
    return _guide(problem, usage, usage**0.6 + 0.02 * nearly_open + 0.006 * near)


def _guide(problem: Problem, usage: Floats, promise: Floats) -> Guide:
    """Builds the tables. `usage` and the positive `promise` are given for each lane."""
    size, pairs = problem.size, (problem.lanes.source, problem.lanes.target)
    weights, opened = np.zeros((size, size)), np.zeros((size, size), np.float32)
    weights[pairs], opened[pairs] = promise, usage
    neighbours = np.array([[_draws(row, DRAWS) for row in matrix] for matrix in (weights, weights.T)], np.uint16)
    return Guide(opened, neighbours, _draws(weights.ravel(), DRAWS * max(size, 64)).astype(np.int32))


def _draws(weights: Floats, count: int) -> Ints:
    running = np.cumsum(weights)
    return np.minimum(np.searchsorted(running, (np.arange(count) + 0.5) * running[-1] / count), len(weights) - 1)
