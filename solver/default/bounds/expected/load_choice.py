"""The items and the costs of one lane's subproblem, as arrays that the kernels change in place."""

import math
from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Floats, Longs, Record, Records, aligned_zeros, record_type
from solver.model.expected_costs import expected_runs, max_runs

# Rows of the items. The fill and the variance of measure m are rows FILL + 2m and VARIANCE + 2m.
VALUE, FILL, VARIANCE, VOLUME, VOLUME_VARIANCE, RIDES, RIDES_IN_BEST, DEMAND = range(8)
MOST_ENUMERATED = 6
COLUMNS, ROWS = 12, 5
"""Of the grid over a measure's fill and variance."""
MOST_DEPTH = 256
LINKS = 5
"""The prices that tie the items to the grids: one for each of their four sums, and one for the measures' balance."""

TERMS = record_type(
    cost=np.float64,  # of the economical vehicle, with what it adds to the empties
    own_cost=np.float64,  # without that
    unit_size=np.float64,  # of that vehicle, in standard trailers
    least=np.float64,  # the minimum frequency, if there are no vehicles
    first_step=np.int64,
    max_fill=np.float64,
    may_idle=np.bool_,  # it runs even with no freight
    measures=np.int64,
    volume_share=np.float64,  # the weight of the volume in the local search, from which the proof starts
    variance_price=np.float64,  # what a unit of variance is taken to cost when items are sorted
    count=np.int64,
    best=np.float64,  # the value of the items that ride in the best choice, like the next two
    best_size=np.float64,  # in standard trailers
    best_fill=np.float64,
    reserve=np.int64,  # so many of the first items gain nothing by riding, and are seldom looked at
    reserve_ratio=np.dtype((np.float64, 2)),  # their most variance for a unit of fill, by each measure
    dearer=np.int64,  # the measure that is taken to cost more, or -1 if that does not matter
    work=np.int64,
    nodes=np.int64,
)
NODE = record_type(
    box=np.dtype((np.float64, (4, 2))),  # the least and the most of each sum
    prices=np.dtype((np.float64, LINKS)),
    fixed=np.dtype((np.float64, 5)),  # the `Sums` of the items that must ride
    free=np.int64,  # the items from here on are fixed, as `RIDES` says
    decided=np.int64,  # 0 or 1 for the item at `free`, or -1 to leave it as it is
)


class Sums(NamedTuple):
    """The totals of some items."""

    value: float
    fill: float
    variance: float
    volume: float
    volume_variance: float


NO_ITEMS = Sums(0.0, 0.0, 0.0, 0.0, 0.0)


class LoadChoice(NamedTuple):
    """One lane's subproblem, and the memory to solve it in. Fills are in the lane's economical vehicles."""

    terms: Records
    """One record."""
    items: Floats
    """[row, item]"""
    steps: Records
    """Of the vehicles' staircases."""
    keys: Longs
    """Two rows for sorting."""
    gains: Floats
    """The same memory as the second of those."""
    grids: Floats
    """[measure, row, point]: see `cost_grid`."""
    basis: Floats
    """See `master_program`."""
    nodes: Records


def new_load_choice(most_items: int, steps: Records) -> LoadChoice:
    size = 64 + most_items - most_items % 8
    keys = np.zeros((2, size), np.int64)
    return LoadChoice(
        np.zeros(1, TERMS),
        aligned_zeros((8, size), np.float64),
        steps,
        keys,
        keys[1].view(np.float64),
        aligned_zeros((2, 8, 64), np.float64),
        aligned_zeros((16, 16), np.float64),
        np.zeros(MOST_DEPTH, NODE),
    )


@inlined
def with_item(sums: Sums, items: Floats, item: int, share: float) -> Sums:
    return Sums(
        sums.value + share * items[VALUE, item],
        sums.fill + share * items[FILL, item],
        sums.variance + share * items[VARIANCE, item],
        sums.volume + share * items[VOLUME, item],
        sums.volume_variance + share * items[VOLUME_VARIANCE, item],
    )


@inner
def swap_items(items: Floats, one: int, other: int) -> None:
    for row in range(len(items)):
        items[row, one], items[row, other] = items[row, other], items[row, one]


@inlined
def _runs(terms: Record, steps: Records, fill: float, variance: float) -> tuple[float, float]:
    # A load that hardly varies is costed as a certain one, a little lighter, so that it never costs too much.
    lighter = 2e-9 + 6 * math.sqrt(max(variance, 0.0)) if variance < 1e-12 else 0.0
    return expected_runs(steps, terms.first_step, terms.least, (fill - lighter, variance), 1.0)


@inner
def value_of(terms: Record, steps: Records, sums: Sums) -> tuple[float, float]:
    """The objective for items with these totals, and the size of the vehicles that they need."""
    terms.work += 150 * terms.measures if terms.first_step < 0 else 400 * terms.measures
    if max(sums.fill, sums.volume) > terms.max_fill:
        return np.inf, 0.0
    # A lane that runs only for freight may be left empty here too, at what the lightest load that varies would cost.
    variance = sums.variance if sums.fill > 0 or terms.may_idle else 1e-11
    runs = _runs(terms, steps, sums.fill, variance)
    if terms.measures == 2:
        runs = max_runs(runs, _runs(terms, steps, sums.volume, sums.volume_variance))
    return sums.value + terms.own_cost * runs[0] + (terms.cost - terms.own_cost) * runs[1] / terms.unit_size, runs[1]


@inner
def keep_if_best(terms: Record, steps: Records, items: Floats, sums: Sums) -> bool:
    """Keeps the items that `RIDES` marks, whose totals are `sums`, if they are the best choice yet."""
    value, size = value_of(terms, steps, sums)
    if value >= terms.best:
        return False
    terms.best, terms.best_size, terms.best_fill = value, size, max(sums.fill, sums.volume)
    for item in range(terms.count):
        items[RIDES_IN_BEST, item] = items[RIDES, item]
    return True


@inner
def try_all(terms: Record, steps: Records, items: Floats, first: int, last: int, others: Sums) -> Sums:
    """Tries every choice of the items from `first` up to `last`, beside the `others`. Leaves the best in `RIDES`, and
    returns its totals."""
    best, best_choice, best_sums = np.inf, 0, others
    for choice in range(1 << (last - first)):
        sums = others
        for item in range(first, last):
            sums = with_item(sums, items, item, float(choice >> (item - first) & 1))
        value = value_of(terms, steps, sums)[0]
        if value < best:
            best, best_choice, best_sums = value, choice, sums
    for item in range(first, last):
        items[RIDES, item] = best_choice >> (item - first) & 1
    keep_if_best(terms, steps, items, best_sums)
    return best_sums
