"""The least that a lane can cost, given the arcs of the clock within which its freight must leave.

The freight whose arcs lie within one stretch of the clock needs vehicles of its own there. So stretches that do not
overlap add up, and a dynamic program finds the dearest way to cut the clock into stretches.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inlined, kernel
from solver.model.arrays import Floats, Ints, Longs
from solver.timetable.itineraries import DAY

# Loads this close to a vehicle's size are taken to fit, which covers the rounding that each departure is forgiven.
FORGIVEN = 1e-6
_CELLS_PER_TRAILER, _MOST_CELLS = 200, 20_000
# Cuts that close only after several days can prove one vehicle more.
_MOST_TURNS = 3
_MOST_STEPS = 3_000_000


class Arcs(NamedTuple):
    """For each leg of a lane, the arc of the clock within which it must leave, and its fill."""

    opens: Longs
    length: Longs
    by_quantity: Floats
    """A day's fill, like `by_volume`."""
    by_volume: Floats
    demand: Ints


class PriceTable(NamedTuple):
    """The least price of any vehicles that hold a fill. Their sizes are rounded up to whole cells, so it is a bound."""

    prices: Floats
    cells_per_trailer: float
    rate: float
    """The least price for each trailer of room."""


@kernel
def split_price(arcs: Arcs, sizes: Floats, prices: Floats) -> tuple[bool, float]:
    """Whether all the freight can leave together, and the least price of two departures or more."""
    fill = max(arcs.by_quantity.sum(), arcs.by_volume.sum())
    table, cheapest = _price_table(fill, sizes, prices), prices.min()
    least = np.inf
    for kind in range(len(sizes)):
        least = min(least, prices[kind] + max(_price(table, fill - sizes[kind]), cheapest))
    # No departure is the worse for waiting until some arc closes, so only those times count.
    rank = np.zeros(2 * DAY + 1, np.int64)
    for leg in range(len(arcs.opens)):
        if _binds(arcs, leg):
            closes = (arcs.opens[leg] + arcs.length[leg]) % DAY
            rank[closes + 1] = rank[closes + 1 + DAY] = 1
    for minute in range(2 * DAY):
        rank[minute + 1] += rank[minute]
    times = rank[DAY]
    within, missing = np.zeros((2, times, times + 1)), np.zeros(times, np.bool_)
    for leg in range(len(arcs.opens)):
        if _binds(arcs, leg):
            first = rank[arcs.opens[leg]]
            count = rank[arcs.opens[leg] + arcs.length[leg] + 1] - first
            within[0, first % times, count] += arcs.by_quantity[leg]
            within[1, first % times, count] += arcs.by_volume[leg]
            for time in range(first + count, first + times):
                missing[time % times] = True
    meet = times == 0 or not missing.all()
    return meet, least if meet else max(least, _dearest_cuts(within, table, sizes, prices))


@inlined
def _binds(arcs: Arcs, leg: int) -> bool:
    return arcs.length[leg] < DAY - 1 and max(arcs.by_quantity[leg], arcs.by_volume[leg]) > FORGIVEN


@kernel
def _price_table(fill: float, sizes: Floats, prices: Floats) -> PriceTable:
    cells = max(np.floor(min(_CELLS_PER_TRAILER, _MOST_CELLS / (fill + 1))), 1.0)
    table, rate = np.zeros(int(min(fill * cells, _MOST_CELLS)) + 2), np.inf
    for kind in range(len(sizes)):
        rate = min(rate, prices[kind] / sizes[kind])
    for cell in range(1, len(table)):
        table[cell] = np.inf
        for kind in range(len(sizes)):
            table[cell] = min(
                table[cell], prices[kind] + table[max(cell - int(np.ceil(sizes[kind] * cells - 1e-9)), 0)]
            )
    return PriceTable(table, cells, rate)


@inlined
def _price(table: PriceTable, fill: float) -> float:
    fill = max(fill - FORGIVEN, 0.0)
    cell = min(np.ceil(fill * table.cells_per_trailer), len(table.prices) - 1)
    return max(table.prices[int(cell)], table.rate * fill)


@kernel
def _dearest_cuts(within: Floats, table: PriceTable, sizes: Floats, prices: Floats) -> float:
    """The highest price of stretches of the clock that do not overlap. `within` gives the fills by [measure, first
    time, number of times] of the arcs that hold exactly those times."""
    times = within.shape[1]
    price, ending = np.zeros((times, times)), np.zeros((2, times))
    held = np.zeros((2, times))
    for count in range(1, times):
        for first in range(times):
            last = (first + count - 1) % times
            for measure in range(2):
                ending[measure, last] += within[measure, first, count]
                held[measure, first] += ending[measure, last]
            price[first, count] = _price(table, max(held[0, first], held[1, first]))
    best, dearest = 0.0, np.zeros(_MOST_TURNS * times + 1)
    for start in range(0, times, 1 + _MOST_TURNS * times**3 // _MOST_STEPS):
        for end in range(1, len(dearest)):
            dearest[end] = 0.0
            for count in range(1, min(end + 1, times)):
                dearest[end] = max(dearest[end], dearest[end - count] + price[(start + end - count) % times, count])
        for turns in range(1, _MOST_TURNS + 1):
            best = max(best, dearest[turns * times] / turns)
    # Vehicles of one kind come whole.
    return prices[0] * np.ceil(best / prices[0] - FORGIVEN) if len(sizes) == 1 and prices[0] > 0 else best
