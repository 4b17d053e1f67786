"""A lane's knapsack as records, and the order of its items."""

from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Floats, Ints, Longs, Records, unsigned

FREE, IN, OUT = range(3)
MOST_DEPTH = 64
INDEX_MASK = (1 << 20) - 1  # enough for a demand between all pairs of MAX_TERMINALS


ITEM = np.dtype(
    [
        ("load", np.float64),  # of the whole bundle, for a leader
        ("rate", np.float64),
        ("own_load", np.float64),
        ("own_rate", np.float64),
        ("share", np.float64),  # the part that rides in the best solution
        ("demand", np.int32),
        ("leader", np.int32),  # -1 for a leader, and for an item that needs none
        ("end", np.int32),  # the items of a leader stand between it and this place
        ("rank", np.int32),
        ("state", np.int8),
        ("bundled", np.bool_),
    ],
    align=True,
)
BRANCH = np.dtype([("bound", np.float64), ("item", np.int32), ("other", np.int32)])
TERMS = np.dtype(
    [
        ("cost", np.float64),  # per trailer
        ("capacity", np.float64),
        ("least", np.float64),
        ("max_load", np.float64),
        ("premium_cost", np.float64),  # what a step of the vehicles' staircase pays for its premium
        ("first_step", np.int64),
        ("cutoff", np.float64),  # items that gain less per unit are left out; unlimited freight stands for them
        (
            "split_threshold",
            np.float64,
        ),  # smaller items may be split, which costs the bound little and saves much branching
        ("tolerance", np.float64),
        ("most_nodes", np.int64),
        ("count", np.int64),
        ("paying", np.int64),  # how many of the best items would pay for a full trailer
        ("load", np.float64),  # of those and of the items that are IN, like `value`
        ("value", np.float64),
        ("whole", np.bool_),
    ],
    align=True,
)


class Knapsack(NamedTuple):
    """One lane's knapsack, and the memory to solve it in."""

    terms: Records
    """One record."""
    items: Records
    by_rank: Ints
    rates: Floats
    """By rank, like `loads`, which is 0 for an item that is not free to ride on its own."""
    loads: Floats
    keys: Longs
    """Two rows for sorting. The second is the same memory as `rates`."""
    branches: Records
    steps: Records


def new_knapsack(most_items: int, steps: Records) -> Knapsack:
    size = most_items + 1
    keys = np.zeros((2, size), np.int64)
    rates, branches = keys[1].view(np.float64), np.zeros(MOST_DEPTH, BRANCH)
    return Knapsack(
        np.zeros(1, TERMS), np.zeros(size, ITEM), np.zeros(size, np.int32), rates, np.zeros(size), keys, branches, steps
    )


@inlined
def bundle(items: Records, leader: int, end: int) -> None:
    """Finds the items that bring their leader's mean rate lowest, by Dinkelbach's iteration."""
    first = items[leader]
    first.end, riding = end, -1
    while True:
        load, value, count = first.own_load, first.own_load * first.own_rate, 0
        for place in range(leader + 1, end):
            item = items[place]
            item.bundled = item.bundled and item.rate < first.rate
            if item.bundled:
                load, value, count = load + item.load, value + item.load * item.rate, count + 1
        first.load, first.rate = load, value / load
        if count == riding or count == 0:
            return
        riding = count


@inner
def sort_by_gain(keys: Longs, count: int) -> int:
    """Sorts items by the positive gains in the memory of `keys[1]`, the best first. Returns the row of `keys` whose
    lowest bits then hold their places. It is a merge sort of the gains' bits as integers."""
    for place in range(count):
        key, hole = (keys[1, place] & ~INDEX_MASK) | place, place
        while hole & 3 and keys[0, hole - 1] < key:
            keys[0, hole] = keys[0, hole - 1]
            hole -= 1
        keys[0, hole] = key
    width, side = 4, 0
    while width < count:
        old, new = keys[side], keys[1 - side]
        for first in range(0, count, 2 * width):
            middle, end = min(first + width, count), min(first + 2 * width, count)
            left, right = first, middle
            for place in range(first, end):
                one = old[unsigned(left)] if left < middle else -1
                other = old[unsigned(right)] if right < end else -1
                new[unsigned(place)] = max(one, other)
                left, right = left + (one > other), right + (one <= other)
        width, side = 2 * width, 1 - side
    return side


@inner
def rank(knapsack: Knapsack) -> None:
    """Sorts the items by their rates, the best first."""
    terms, count = knapsack.terms[0], knapsack.terms[0].count
    for place in range(count):
        knapsack.rates[place] = -knapsack.items[place].rate
    side = sort_by_gain(knapsack.keys, count)
    for place in range(count):
        knapsack.by_rank[place] = knapsack.keys[side, place] & INDEX_MASK

    terms.paying, terms.load, terms.value = 0, 0.0, 0.0
    for place in range(count):
        item = knapsack.items[unsigned(knapsack.by_rank[place])]
        load = 0.0 if item.bundled else item.load
        item.rank, knapsack.rates[place], knapsack.loads[place] = place, item.rate, load
        if item.rate * terms.capacity < -terms.cost:
            terms.paying, terms.load, terms.value = place + 1, terms.load + load, terms.value + load * item.rate
    knapsack.rates[count], knapsack.loads[count] = -terms.cutoff, np.inf
