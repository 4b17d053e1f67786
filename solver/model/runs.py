"""What runs on a day for given freight: the one rule for a plan's services and a timetable's departures.

Without vehicles the one kind is the standard trailer.
"""

import functools
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.problem import Problem, TrailerCounting
from solver.model.trailers import count_trailers, exact_climbs
from solver.model.vehicles import Kinds, mixes


class Loads(NamedTuple):
    """The freight of some services or departures, in a period."""

    lane: Ints
    quantity: Floats
    variance: Floats
    volume: Floats
    volume_variance: Floats


class DailyFill(NamedTuple):
    """The fill of some services or departures on one day, by the measure that counts, and their minimum."""

    lane: Ints
    mean: Floats
    spread: Floats
    """The standard deviation, which is 0 unless trailers are `expected`."""
    least: Floats

    def enough_on(self, problem: Problem, share_of_days: float) -> Floats:
        """[row, kind]: the whole trailers or the vehicles that are enough on this share of the days."""
        fill = self.mean + NormalDist().inv_cdf(share_of_days) * self.spread
        return whole_runs(problem, self.lane, np.maximum(fill, 0), self.least)


def kinds_of(problem: Problem) -> tuple[Floats, Floats]:
    """The sizes and the cost factors."""
    return (problem.vehicles.size, problem.vehicles.cost_factor) if problem.vehicles else (np.ones(1), np.ones(1))


def least_runs(problem: Problem) -> Floats:
    """For each lane, how many vehicles a service runs on a day at the least. Plain trailers may be a fraction."""
    return problem.least_vehicles if problem.vehicles else problem.lanes.min_frequency / problem.days


def count_runs(problem: Problem, counting: TrailerCounting, loads: Loads, least: Floats) -> tuple[Floats, DailyFill]:
    """[row, kind]: what runs on a day, or on the mean day. Of quantity and volume, the dearer measure holds."""
    lanes, days, (size, factor) = problem.lanes, problem.days, kinds_of(problem)

    def by_measure(amount: Floats, variance: Floats, room: Floats) -> tuple[Floats, DailyFill]:
        spread = np.sqrt(variance / days) / room[loads.lane] * (counting == "expected")
        fill = DailyFill(loads.lane, amount / days / room[loads.lane], spread, least)
        return _runs(problem, counting, fill), fill

    runs, fill = by_measure(loads.quantity, loads.variance, lanes.capacity)
    if problem.has_volume:
        other_runs, other = by_measure(loads.volume, loads.volume_variance, lanes.volume)
        cost, held = (np.round(other_runs @ each - runs @ each, 13) for each in (factor, size))
        holds = np.where(cost != 0, cost, np.where(held != 0, held, other.mean - fill.mean)) > 0
        runs[holds], fill.mean[holds], fill.spread[holds] = other_runs[holds], other.mean[holds], other.spread[holds]
    return runs, fill


def whole_runs(problem: Problem, lane: Ints, fill: Floats, least: Floats) -> Floats:
    """[..., row, kind]: the whole trailers or the cheapest vehicles for fills that are known, given as [..., row]."""
    rows = DailyFill(np.resize(lane, fill.size), fill.ravel(), np.zeros(fill.size), np.resize(least, fill.size))
    runs = _runs(problem, "whole", rows)
    return runs.reshape(*fill.shape, runs.shape[1])


def _runs(problem: Problem, counting: TrailerCounting, fill: DailyFill) -> Floats:
    if not problem.vehicles:
        return count_trailers(counting, fill.mean, fill.spread, fill.least)[:, None]
    runs = np.zeros((len(fill.lane), len(problem.vehicles)))
    choices, choice = problem.vehicle_choices(fill.least, fill.lane)
    for number, (kinds, least) in enumerate(choices):
        own = choice == number
        runs[own] = mixes(kinds, least).cheapest(fill.mean[own])
        for row in np.flatnonzero(own & (fill.spread > 0)):
            runs[row] = _mean_mix(kinds, least, fill.mean[row], fill.spread[row])
    return runs


@functools.lru_cache(maxsize=8192)
def _mean_mix(kinds: Kinds, least: int, fill: float, spread: float) -> Floats:
    """The mean number of each kind. It is remembered, since a changed plan has most of its services as before."""
    steps, counts, _ = mixes(kinds, least)
    unit, repeat, sizes = steps[0]["unit_size"], steps[0]["repeat"], steps["size"].tolist()
    fill, spread = float(fill / unit), float(spread / unit)
    climbs = [exact_climbs(fill - size, spread, step + 1 >= repeat) for step, size in enumerate(sizes[:-1])]
    return np.maximum(counts[0] + climbs @ np.diff(counts, axis=0), 0)
