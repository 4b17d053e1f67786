"""How many trailers a service runs: the one rule for evaluation, search and what-if.

A service's fill is its load in trailers, and `least` its minimum frequency. The functions keep to what numba can
compile, so that the search builds its kernels from these very ones, while evaluation needs no compiler.
"""

import functools
import math
from collections.abc import Callable

import numpy as np

from solver.model.arrays import Amount, Floats
from solver.model.problem import TrailerCounting

SLACK = 1e-9
"""Rounding up forgives this part of a trailer, and a limit this part of itself."""


def fractional_trailers(fill: Amount, least: Amount) -> Amount:
    return np.maximum(least, fill)


def whole_trailers(fill: Amount, least: Amount) -> Amount:
    return np.maximum(least, np.ceil(fill - SLACK))


def expected_rule(
    tail: Callable[[float], float], reach: float, blurred: float, smooth: float
) -> Callable[[float, float, float], float]:
    """The mean of `whole_trailers` for a normal fill with a spread above 0, as precisely as the caller needs it.

    `tail(z)` is the probability beyond z standard deviations, and counts as 0 or 1 beyond `reach`. From a spread of
    `blurred` trailers, rounding up adds half a trailer. From a spread of `smooth`, an integral replaces the sum.
    """

    def expected_trailers(fill: float, spread: float, least: float) -> float:
        lowest, highest = fill - reach * spread, fill + reach * spread
        if highest <= np.floor(least) or (spread > blurred and lowest > least):
            return max(least, fill + 0.5) if lowest > least else least
        if spread > smooth:
            first = np.ceil(least)
            z = (first - 0.5 - fill) / spread
            density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
            # The last term is Euler and Maclaurin's correction of the integral.
            beyond = spread * (density - z * tail(z)) - density / (24 * spread)
            return least + (first - least) * tail(z - 0.5 / spread) + beyond
        # Each further trailer counts with the probability that it is needed.
        count = max(np.floor(least), np.ceil(lowest))
        total = max(least, count)
        while count < highest and count + 1 > count:
            total += (count + 1 - max(count, least)) * tail((count - fill) / spread)
            count += 1
        return total

    return expected_trailers


def climbs_rule(
    tail: Callable[[float], float], expected_trailers: Callable[[float, float, float], float]
) -> Callable[[float, float, bool], float]:
    """How often, on average, a normal fill climbs a step of the vehicles' staircase that it passes by `beyond`.

    A step that repeats is climbed again with each further economical vehicle, just as plain trailers are counted.
    """

    def climbs(beyond: float, spread: float, repeats: bool) -> float:
        return expected_trailers(beyond, spread, 0.0) if repeats else tail(-beyond / spread)

    return climbs


def normal_tail(z: float) -> float:
    return 0.5 * math.erfc(z / math.sqrt(2))


# These keep nine digits. The answers are remembered, since a changed plan has most of its services as before.
_exact_trailers = expected_rule(normal_tail, reach=8.0, blurred=1.2, smooth=200.0)
_expected_trailers = functools.lru_cache(maxsize=8192)(_exact_trailers)
exact_climbs = climbs_rule(normal_tail, _exact_trailers)


def count_trailers(counting: TrailerCounting, fill: Floats, spread: Floats, least: Floats) -> Floats:
    """The trailers of many services at once."""
    trailers = (fractional_trailers if counting == "fractional" else whole_trailers)(fill, least)
    if counting == "expected":
        uncertain = spread > 0
        trailers[uncertain] = list(
            map(_expected_trailers, *(each[uncertain].tolist() for each in (fill, spread, least)))
        )
    return trailers
