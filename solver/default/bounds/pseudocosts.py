"""How much branching on each lane has raised the bound, as a guess at how much it will."""

import numpy as np

from solver.default.bounds.relaxation import Relaxation
from solver.model.arrays import Bools, Floats, Longs
from solver.model.problem import NONE

_MEMORY = 8
# As numbers of trials: the weight of a trial on the opposite lane, and of the mean over all lanes.
_OPPOSITE, _MEAN = 0.5, 0.5
_OPTIMISM = 1.2


class Pseudocosts:
    """Arrays of rises have [0] for closing a lane and [1] for opening it."""

    def __init__(self, relaxation: Relaxation) -> None:
        lanes, size = relaxation.lanes, len(relaxation.first_into)
        self._rates, self._trials = np.zeros((2, len(lanes))), np.zeros(len(lanes))
        index = np.full((size, size), NONE)
        index[lanes["source"], lanes["target"]] = np.arange(len(lanes))
        opposite = index[lanes["target"], lanes["source"]]
        self._opposite = np.where(opposite == NONE, np.arange(len(lanes)), opposite)

    def record(self, lane: int, usage: float, rises: Floats) -> None:
        self._trials[lane] = min(self._trials[lane] + 1, _MEMORY)
        self._rates[:, lane] += (rises / _changes(usage) - self._rates[:, lane]) / self._trials[lane]

    def expected(self, lanes: Longs, usage: Floats) -> tuple[Floats, Bools]:
        """The rises, and whether each rests on enough trials."""
        tried, opposite = self._trials > 0, self._opposite[lanes]
        mean = self._rates[:, tried].mean(axis=1, keepdims=True) if tried.any() else np.ones((2, 1))
        own, other = self._trials[lanes], _OPPOSITE * self._trials[opposite]
        rates = own * self._rates[:, lanes] + other * self._rates[:, opposite] + _MEAN * _OPTIMISM * mean
        return rates / (own + other + _MEAN) * _changes(usage), own + other >= 1


def score(rises: Floats) -> Floats:
    """The weaker child holds the bound back, so it counts for more."""
    return rises.min(axis=0) ** 1.5 * rises.max(axis=0)


def _changes(usage: Floats | float) -> Floats:
    return np.array([usage, 1 - usage]) ** 0.7
