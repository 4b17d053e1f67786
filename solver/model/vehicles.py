"""The cheapest mix of vehicles for a fill: the one rule for evaluation, search, bound and timetable.

The cost of a fill is a staircase. From some fill on, each further stretch of it only adds the most economical vehicle,
so a short table describes it all.
"""

import functools
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints, Longs, frozen

Kinds = tuple[tuple[float, float], ...]
"""The size and the cost factor of each kind of vehicle. A size of 0 marks a kind that is not allowed."""

STANDARD: Kinds = ((1.0, 1.0),)
# Sums that agree to this many decimals are equal.
_DECIMALS = 9
_SLACK = 10.0**-_DECIMALS
# Only kinds that cost the same per unit of size, and whose sizes share no round measure, make more steps than this. The
# steps are then so fine that leaving some out costs next to nothing.
_MOST_STEPS = 20_000


class Mixes(NamedTuple):
    """The steps of the staircase, by rising size. A step serves every fill above the one before, up to its own size."""

    size: Floats
    cost: Floats
    counts: Longs
    """[step, kind]"""
    economical: int
    """The kind that is added, as often as need be, to bring a larger fill back into the table."""
    economical_size: float
    economical_cost: float

    def cheapest(self, fill: Floats) -> Longs:
        """[service, kind]: how many vehicles each fill needs."""
        further = np.maximum(np.ceil((fill - _SLACK - self.size[-1]) / self.economical_size), 0)
        step = np.searchsorted(self.size, fill - _SLACK - further * self.economical_size)
        counts = self.counts[np.minimum(step, len(self.size) - 1)]
        counts[:, self.economical] += np.minimum(further, 2.0**62).astype(np.int64)
        return counts


class LaneMixes(NamedTuple):
    """Lanes with the same vehicles and the same minimum share a table."""

    tables: tuple[Mixes, ...]
    table: Ints
    """For each lane."""
    kinds: int

    def cheapest(self, lanes: Ints, fill: Floats) -> Longs:
        """[row, kind]: the vehicles that hold each fill on its lane."""
        counts = np.zeros((len(lanes), self.kinds), np.int64)
        for number, table in enumerate(self.tables):
            own = self.table[lanes] == number
            counts[own] = table.cheapest(fill[own])
        return counts


@functools.lru_cache(maxsize=256)
def mixes(kinds: Kinds, least: int) -> Mixes:
    """Of at least `least` vehicles. Of equal costs the smallest mix wins, and then the one with the fewest vehicles."""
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
            steps = np.searchsorted(held, irregular - _SLACK) + 1
            table = frozen(held[:steps]), frozen(paid[:steps]), frozen(counts[:steps])
            return Mixes(*table, economical, float(size[economical]), float(cost[economical]))
        horizon *= 2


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
