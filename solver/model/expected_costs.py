"""Expected trailers and vehicles as kernels, for the searches and the bounds. They keep five digits."""

import math

import numpy as np

from solver.kernels.compilation import inlined, inner
from solver.model import trailers as rule
from solver.model.arrays import Records, wide
from solver.model.problem import NONE
from solver.model.staircases import find_step

REACH = 5.0
"""Beyond this many standard deviations, a probability counts as 0 or 1."""
BLURRED = 0.8
"""From this spread on, rounding up adds half a trailer."""
ERROR = 1e-5
"""The results are off by less than this part of a trailer, for each trailer and once more."""
_STEPS = 128
_TAILS = np.array([rule.normal_tail(k / _STEPS - REACH) for k in range(int(2 * REACH * _STEPS) + 2)])


@inlined
def normal_tail(z: float) -> float:
    """The probability beyond z standard deviations, from a table."""
    place = (min(max(z, -REACH), REACH) + REACH) * _STEPS
    step = np.uint32(place)
    return _TAILS[step] + (place - step) * (_TAILS[step + 1] - _TAILS[step])


_whole_trailers = inlined(rule.whole_trailers)
_expected_trailers = inner(rule.expected_rule(normal_tail, reach=REACH, blurred=BLURRED, smooth=8.0))
_climbs = inlined(rule.climbs_rule(normal_tail, _expected_trailers))


@inlined
def expected_trailers(fill: float, variance: float, least: float) -> float:
    # Loads drift by rounding in a search, so only half of the rule's slack is used, and a tiny variance is none.
    if variance < 1e-12:
        return _whole_trailers(fill + rule.SLACK / 2, least)
    return _expected_trailers(fill, math.sqrt(variance), least)


@inner
def expected_mix(steps: Records, first: int, fill: float, variance: float) -> tuple[float, float]:
    """The mean cost and size of the cheapest mix. All four amounts are in the staircase's units."""
    if variance < 1e-12:
        place, further = find_step(steps, first, fill - rule.SLACK / 2 / steps[first].unit_size)
        return steps[place].cost + further, steps[place].size + further
    cost, size, spread = steps[first].cost, steps[first].size, math.sqrt(variance)
    for place in range(first + 1, steps[first].last + 1):
        below, step = steps[place - 1], steps[place]
        if fill + REACH * spread < below.size:
            break
        climbs = _climbs(fill - below.size, spread, place >= step.repeat)
        cost, size = cost + climbs * (step.cost - below.cost), size + climbs * (step.size - below.size)
    return cost, size


@inlined
def expected_runs(
    steps: Records, first: int, least: float, load: tuple[float, float], per_unit: float
) -> tuple[float, float]:
    """For a load's mean and variance: the economical vehicles that a lane pays for, and its size in standard trailers.

    `per_unit` is the part of such a vehicle that a unit fills. Without vehicles, `first` is -1 and `least` counts.
    """
    fill, variance = load[0] * per_unit, load[1] * per_unit * per_unit
    if first == NONE:
        count = expected_trailers(fill, variance, least)
        return count, count
    cost, size = expected_mix(steps, wide(first), fill, variance)
    return cost, size * steps[first].unit_size


@inlined
def max_runs(one: tuple[float, float], other: tuple[float, float]) -> tuple[float, float]:
    """Of the runs by quantity and by volume, those that cost more."""
    return other if other[0] > one[0] or (other[0] == one[0] and other[1] > one[1]) else one
