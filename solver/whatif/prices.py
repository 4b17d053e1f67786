"""What a lane costs at a given load, for many lanes at once. Lanes are numbered `source * size + target`."""

import math

import numpy as np

from solver.model.arrays import Floats, Longs
from solver.model.empties import empty_trailers
from solver.model.problem import NONE, Problem
from solver.model.trailers import count_trailers

# Up to this spread, in trailers, only the four nearest counts are in doubt; above it, an integral is close enough.
_NARROW = 0.6
_NEAREST_COUNTS = np.arange(-1.0, 3.0)[:, None]


class Prices:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        lanes = problem.lanes
        self._places = lanes.source.astype(np.int64) * problem.size + lanes.target
        self.usable = problem.lane_index.ravel() != NONE
        self.per_trailer = self._spread(lanes.cost, 0.0)
        self.capacity = self._spread(lanes.capacity, 1.0)
        self.min_frequency = self._spread(lanes.min_frequency, 0.0)
        self.hours = self._spread(lanes.hours, 0.0)
        self.locked_open = self._spread(lanes.locked_open, 0.0) > 0

    def cost(self, lanes: Longs, load: Floats, variance: Floats) -> Floats:
        """For lanes that are in service."""
        return self.per_trailer[lanes] * self._trailers(lanes, load, variance)

    def include_empties(self, services: Longs, load: Floats, variance: Floats) -> None:
        """Adds to each trailer's price the empty moves that it causes or spares, at the margin."""
        problem, size = self._problem, self._problem.size
        trailers = np.zeros(size * size)
        trailers[services] = self._trailers(services, load, variance)
        empties = empty_trailers(problem, trailers[self._places])
        if empties is None:
            return
        # Shortest paths, where an empty move can also be taken back, give the worth of a trailer at each terminal.
        step = np.where(self.usable, self.per_trailer, np.inf).reshape(size, size)
        moved, lanes = empties > 0, problem.lanes
        step[lanes.target[moved], lanes.source[moved]] = -lanes.cost[moved]
        worth = np.zeros(size)
        for _ in range(size):
            worth, before = np.minimum(worth, (worth[:, None] + step).min(axis=0)), worth
            if (before - worth).max() <= 1e-9 * -worth.min():
                break
        with_empties = self.per_trailer + problem.empty_cost_factor * (worth[:, None] - worth).ravel()
        self.per_trailer = np.maximum(with_empties, 0.0)

    def _trailers(self, lanes: Longs, load: Floats, variance: Floats) -> Floats:
        capacity, least = self.capacity[lanes], self.min_frequency[lanes]
        if self._problem.trailers != "expected":
            return count_trailers(self._problem.trailers, load, variance, capacity, least)
        return _roughly_expected(load / capacity - 1e-9, np.sqrt(np.maximum(variance, 0.0)) / capacity + 1e-12, least)

    def _spread(self, values: np.ndarray, blank: float) -> Floats:
        matrix = np.full(self._problem.size**2, blank)
        matrix[self._places] = values
        return matrix


def _chance_above(z: Floats) -> Floats:
    """The normal tail to three decimals, many times faster than the exact one."""
    return 0.5 - 0.5 * np.tanh(z * (0.7978846 + 0.0356774 * z * z))


def _roughly_expected(mean: Floats, spread: Floats, least: Floats) -> Floats:
    counts = np.floor(np.maximum(mean, least)) + _NEAREST_COUNTS
    paid = np.clip(counts + 1 - least, 0.0, 1.0)
    trailers = np.maximum(least, counts[0]) + (paid * _chance_above((counts - mean) / spread)).sum(axis=0)
    if (wide := spread > _NARROW).any():
        mean, spread, least = mean[wide], spread[wide], least[wide]
        first = np.ceil(least)
        z = (first - 0.5 - mean) / spread
        beyond = spread * (np.exp(-z * z / 2) / math.sqrt(2 * math.pi) - z * _chance_above(z))
        trailers[wide] = least + (first - least) * _chance_above((first - 1 - mean) / spread) + beyond
    return trailers
