"""The cheapest mix of vehicles for a fill: the one rule for evaluation, search, bound and timetable.

The cost of a fill is a staircase. From some fill on, each further stretch of it only adds the most economical vehicle,
so a short table describes it all. Its sizes and costs are in units of that vehicle, which is then to a lane what the
trailer is without vehicles.
"""

import functools
from typing import Any, NamedTuple

import numpy as np

from solver.model.arrays import Amount, Floats, Ints, Longs, Records, frozen, record_type, set_fields

Kinds = tuple[tuple[float, float], ...]
"""The size and the cost factor of each kind of vehicle. A size of 0 marks a kind that is not allowed."""

STANDARD: Kinds = ((1.0, 1.0),)
# Sums that agree to this many decimals are equal.
_DECIMALS = 9
_SLACK = 10.0**-_DECIMALS
# Only kinds that cost the same per unit of size, and whose sizes share no round measure, make more steps than this. The
# steps are then so fine that leaving some out costs next to nothing.
_MOST_STEPS = 20_000


STEP = record_type(
    size=np.float64,
    cost=np.float64,
    count=np.float64,  # of its vehicles
    holds=np.float64,  # the size, with what the model forgives
    premium=np.float64,  # the cost beyond that of the same room on the economical vehicle
    above_envelope=np.float64,  # the cost beyond the staircase's convex envelope
    unit_size=np.float64,  # the economical vehicle's size in standard trailers
    unit_cost=np.float64,  # and its cost factor
    repeat=np.int32,  # the steps from this one to `last` come again with each further economical vehicle
    last=np.int32,
)


def find_step(steps: Records, first: int, fill: Amount) -> tuple[Any, Amount]:
    """The step that holds a fill, and the further economical vehicles that run beside it.

    The staircase begins at `first`. The bisection has no branch on the fill, so that it serves an array of fills as
    well as a kernel.
    """
    last = steps[first]["last"]
    further = np.maximum(0.0, np.ceil(fill - steps[last]["size"]))
    step, span = first, last - first
    while span > 0:
        half = (span + 1) >> 1
        step, span = step + half * (steps[step + half - 1]["size"] < fill - further), span - half
    return step, further


class Mixes(NamedTuple):
    """One staircase, by rising size. A step serves every fill above the one before, up to its own size."""

    steps: Records
    counts: Longs
    """[step, kind]"""
    economical: int
    """The kind that is added, as often as need be, to bring a larger fill back into the table."""

    def cheapest(self, fill: Floats) -> Longs:
        """[service, kind]: how many vehicles each fill needs."""
        step, further = find_step(self.steps, 0, (fill - _SLACK) / self.steps[0]["unit_size"])
        counts: Longs = self.counts[step]
        counts[:, self.economical] += np.minimum(further, 2.0**62).astype(np.int64)
        return counts


class LaneMixes(NamedTuple):
    """The staircases of all lanes. Lanes with the same vehicles and the same minimum share one."""

    tables: tuple[Mixes, ...]
    table: Ints
    """For each lane."""


@functools.lru_cache(maxsize=256)
def mixes(kinds: Kinds, least: int) -> Mixes:
    """The staircase of the cheapest mixes of at least `least` vehicles. Of equal costs the smallest mix wins, and then
    the one with the fewest vehicles."""
    size, cost = np.array(kinds).T
    allowed = np.flatnonzero(size)
    economical = int(min(allowed, key=lambda kind: (round(cost[kind] / size[kind], 12), -size[kind])))
    singles = np.eye(len(kinds), dtype=np.int64)[allowed]
    counts = np.zeros((1, len(kinds)), np.int64)
    for _ in range(least):
        counts = _undominated((counts[:, None] + singles).reshape(-1, len(kinds)), size, cost)
    horizon = (least + 3) * size.max()
    while True:
        for single in singles:
            for power in range(int(np.log2((horizon + size.max()) / (single @ size))) + 1):
                counts = np.concatenate([counts, counts + (single << power)])
                counts = _undominated(counts[counts @ size <= horizon + size.max()], size, cost)
        held, paid = np.round(counts @ size, _DECIMALS), np.round(counts @ cost, _DECIMALS)
        irregular = _last_irregular(held, paid, size[economical], cost[economical], horizon)
        # A pattern that has held over the size of the largest vehicle holds for ever, by induction.
        if irregular <= horizon - size.max() or 2 * len(counts) > _MOST_STEPS:
            return _staircase(counts[: np.searchsorted(held, irregular - _SLACK) + 1], size, cost, economical)
        horizon *= 2


def _staircase(counts: Longs, size: Floats, cost: Floats, economical: int) -> Mixes:
    """Builds the table. The stretch that repeats is written out once more, so that each of its steps follows the right
    one."""
    held, unit_size, unit_cost = np.round(counts @ size, _DECIMALS), size[economical], cost[economical]
    again = counts[held + unit_size > held[-1] + _SLACK] + (np.arange(len(size)) == economical)
    repeat, counts = len(counts), np.concatenate([counts, again])
    held, paid = np.round(counts @ size, _DECIMALS) / unit_size, np.round(counts @ cost, _DECIMALS) / unit_cost
    premium = np.where(paid - held > 1e-12, paid - held, 0.0)
    steps = set_fields(np.zeros(len(counts), STEP), size=held, cost=paid, count=counts.sum(axis=1), premium=premium)
    set_fields(steps, holds=held + _SLACK / unit_size, above_envelope=premium - _envelope(held, premium))
    set_fields(steps, unit_size=unit_size, unit_cost=unit_cost, repeat=repeat, last=len(counts) - 1)
    return Mixes(steps, frozen(counts), economical)


def _envelope(size: Floats, premium: Floats) -> Floats:
    """The greatest convex function below the premiums. It falls to their least, and stays there."""
    corners, end = [0], int(premium.argmin())
    while (at := corners[-1]) < end:
        slopes = (premium[at + 1 : end + 1] - premium[at]) / (size[at + 1 : end + 1] - size[at])
        corners.append(at + 1 + int(slopes.argmin()))
    return np.interp(size, size[corners], premium[corners])


def _undominated(counts: Longs, size: Floats, cost: Floats) -> Longs:
    """The best mix of each size, unless a larger one is cheaper; by rising size."""
    held, paid = np.round(counts @ size, _DECIMALS), np.round(counts @ cost, _DECIMALS)
    order = np.lexsort((counts.sum(axis=1), paid, held))
    order = order[np.append(True, np.diff(held[order]) > 0)]
    order = order[paid[order] <= np.minimum.accumulate(paid[order][::-1])[::-1]]
    stride = 1 + len(order) // _MOST_STEPS
    return counts[order[(len(order) - 1) % stride :: stride]]


def _last_irregular(held: Floats, paid: Floats, size: float, cost: float, horizon: float) -> float:
    """The largest fill up to `horizon` whose mix is not that of a smaller fill plus the vehicle given."""
    fills = np.minimum(np.concatenate([held, held + size]), horizon)
    step, before = (np.searchsorted(held, each - 2 * _SLACK).clip(max=len(held) - 1) for each in (fills, fills - size))
    differs = np.abs(held[step] - held[before] - size) + np.abs(paid[step] - paid[before] - cost) > 10 * _SLACK
    return float(fills[differs].max(initial=size))
