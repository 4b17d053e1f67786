"""How many trailers a service runs for its load."""

import math

import numpy as np

from solver.model.arrays import Floats
from solver.model.problem import TrailerCounting

SLACK = 1e-9
# Beyond this many standard deviations a normal tail is below 1e-15.
_TAIL = 8.0
# Above this spread, in trailers, the sum over trailer counts equals its integral to nine digits.
_SMOOTH = 200.0

_erfc = np.vectorize(math.erfc, otypes=[float])


def count_trailers(
    counting: TrailerCounting, load: Floats, variance: Floats, capacity: Floats, min_frequency: Floats
) -> Floats:
    """For lanes that are in service."""
    full = load / capacity
    if counting == "fractional":
        return np.maximum(min_frequency, full)
    trailers = np.maximum(min_frequency, np.ceil(full - SLACK))
    if counting == "expected":
        spread = np.sqrt(variance) / capacity
        for chosen, count in (((spread > 0) & (spread <= _SMOOTH), _summed), (spread > _SMOOTH, _integrated)):
            if chosen.any():
                trailers[chosen] = count(full[chosen], spread[chosen], min_frequency[chosen])
    return trailers


def _chance_above(count: Floats, mean: Floats, spread: Floats) -> Floats:
    return 0.5 * _erfc((count - mean) / (spread * math.sqrt(2)))


def _summed(mean: Floats, spread: Floats, least: Floats) -> Floats:
    """Adds up the chance that each further trailer is needed, skipping those that always are."""
    count = np.maximum(np.floor(least), np.floor(mean - _TAIL * spread))
    total = np.maximum(least, count)
    going = np.arange(len(mean))
    while len(going):
        k = count[going]
        total[going] += (k + 1 - np.maximum(k, least[going])) * _chance_above(k, mean[going], spread[going])
        count[going] += 1
        going = going[(k < mean[going] + _TAIL * spread[going]) & (k + 1 > k)]
    return total


def _integrated(mean: Floats, spread: Floats, least: Floats) -> Floats:
    first = np.ceil(least)
    z = (first - 0.5 - mean) / spread
    beyond = spread * (np.exp(-z * z / 2) / math.sqrt(2 * math.pi) - z * _chance_above(first - 0.5, mean, spread))
    return least + (first - least) * _chance_above(first - 1, mean, spread) + beyond
