"""What every open lane runs at least: max(`least_trailers`, `spare_trailers` + load / capacity)."""

import math

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.problem import Problem
from solver.model.staircases import Staircases


def least_trailers(problem: Problem) -> Floats:
    lanes = problem.lanes
    if problem.trailers == "fractional" or _rides_free(problem):
        return lanes.min_frequency
    # Any freight needs a whole trailer, and a normal load is above 0 at least half the time.
    for_any_freight = 1.0 if problem.trailers == "whole" else 0.5
    return np.where(lanes.locked_open, lanes.min_frequency, np.maximum(lanes.min_frequency, for_any_freight))


def first_steps(problem: Problem, stairs: Staircases) -> Ints:
    """The least step of each lane's staircase that an open lane can be on: any freight needs a vehicle."""
    if not problem.vehicles or _rides_free(problem):
        return stairs.first
    return stairs.first + ((stairs.steps["size"][stairs.first] == 0) & ~problem.lanes.locked_open)


def _rides_free(problem: Problem) -> bool:
    """Whether some demand is so small that rounding up might forgive it."""
    return bool(problem.demands.quantity.min() < 1e-8 * problem.lanes.capacity.max())


def spare_trailers(problem: Problem) -> Floats:
    """Under `expected`, a load that varies leaves part of a trailer empty on average, however well it is chosen.

    That part is at most a half and grows with the spread. Loads more than half a trailer below the minimum frequency
    are covered by the frequency, and a larger load has at least the spread of the steadiest demands that make it up.
    """
    lanes, demands = problem.lanes, problem.demands
    if problem.trailers != "expected":
        return np.zeros(len(lanes))
    spread = _least_spread(problem, demands.quantity, demands.std_dev**2, lanes.capacity)
    if problem.has_volume:
        bulky, limited = demands.volume > 0, np.isfinite(lanes.volume)
        room = np.where(limited, lanes.volume, 1.0)
        by_volume = _least_spread(problem, demands.volume[bulky], demands.volume_variance[bulky], room)
        spread = np.where(limited, np.minimum(spread, by_volume), spread)
    spreads, which = np.unique(np.floor(np.minimum(spread, 1.0) * 100) / 100, return_inverse=True)
    return np.array([_least_rounding(each) for each in spreads])[which]


def _least_spread(problem: Problem, means: Floats, variances: Floats, room: Floats) -> Floats:
    """In trailers of this `room`, for each lane."""
    steadiest = np.argsort(variances / means)
    mean, variance = (np.append(0.0, np.cumsum(each[steadiest])) for each in (means, variances))
    load = np.maximum(problem.lanes.min_frequency - 0.5, 0.0) * room
    return np.asarray(np.sqrt(np.interp(load, mean, variance)) / room)


def _least_rounding(spread: float) -> float:
    """The least of E[ceil(X)] − E[X] over the means of a normal X, from the sawtooth's Fourier series."""
    if spread < 0.02:
        return 0.0
    points = 2000
    mean, wave = np.arange(points)[:, None] / points, np.arange(1, 100)
    terms = np.sin(2 * math.pi * wave * mean) * np.exp(-2 * (math.pi * wave * spread) ** 2) / (math.pi * wave)
    # The function falls no faster than the mean rises, so one step covers what lies between the points.
    return max(0.0, 0.5 + float(terms.sum(axis=1).min()) - 1 / points)
