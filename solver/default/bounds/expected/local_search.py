"""A good choice of items, quickly: the best prefix by rate, improved by single flips and by trying a core in full.

It sorts and flips by the first measure alone, so with volume that should be a weighted mean of the two.
"""

import math

import numpy as np

from solver.default.bounds.expected.load_choice import (
    FILL,
    NO_ITEMS,
    RIDES,
    RIDES_IN_BEST,
    VALUE,
    VARIANCE,
    LoadChoice,
    Sums,
    keep_if_best,
    swap_items,
    try_all,
    value_of,
    with_item,
)
from solver.default.bounds.knapsack_items import INDEX_MASK, sort_by_gain
from solver.kernels.compilation import inlined, kernel
from solver.model.arrays import Floats, Record, Records

# Prefixes are costed this far apart at the least, in trailers, and further where their variance smooths the cost.
_PREFIX_STEP = 0.04
_MOST_PASSES, _CORE = 3, 4
# A smaller price, as a part of a trailer's cost, would sort the items much as no price does.
_LEAST_VARIANCE_PRICE = 0.2


@kernel
def search_locally(choice: LoadChoice) -> None:
    """Leaves the choice in `terms.best`, and learns `terms.variance_price` from it for the next time."""
    terms, items, steps = choice.terms[0], choice.items, choice.steps
    terms.best = np.inf
    if terms.count <= _CORE:
        try_all(terms, steps, items, 0, terms.count, NO_ITEMS)
        return
    # A load of many trailers hardly feels its variance, while one near a single trailer pays much for it.
    for variance_price in (0.0, terms.variance_price):
        _try_prefixes(choice, variance_price)
        if not terms.variance_price:
            break
    sums = NO_ITEMS
    for item in range(terms.count):
        items[RIDES, item] = items[RIDES_IN_BEST, item]
        sums = with_item(sums, items, item, items[RIDES, item])
    for _ in range(_MOST_PASSES):
        before = terms.best
        sums = _improve(terms, steps, items, choice.gains, sums)
        if terms.best > before - 1e-4 * terms.cost:
            break


@inlined
def _try_prefixes(choice: LoadChoice, variance_price: float) -> None:
    terms, items = choice.terms[0], choice.items
    for item in range(terms.count):
        gain = -(items[VALUE, item] + variance_price * items[VARIANCE, item]) / items[FILL, item]
        choice.gains[item] = max(gain, 1e-30)
    order = choice.keys[sort_by_gain(choice.keys, terms.count)]
    sums = best_sums = NO_ITEMS
    best, length, costed = value_of(terms, choice.steps, sums)[0], 0, 0.0
    for place in range(terms.count):
        sums = with_item(sums, items, order[place] & INDEX_MASK, 1.0)
        if sums.fill >= costed + _PREFIX_STEP * (1 + 4 * sums.variance) or place == terms.count - 1:
            value, costed = value_of(terms, choice.steps, sums)[0], sums.fill
            if value < best:
                best, length, best_sums = value, place + 1, sums
    terms.work += 200 * terms.count
    if best < terms.best:
        for place in range(terms.count):
            items[RIDES, order[place] & INDEX_MASK] = place < length
        keep_if_best(terms, choice.steps, items, best_sums)


@inlined
def _improve(terms: Record, steps: Records, items: Floats, doubts: Floats, sums: Sums) -> Sums:
    """Flips the items that the cost's slopes do not rule out, and then tries every choice of the most doubtful few.

    The slopes miss by about the square of an item's size, so that is what its reduced cost is measured against.
    """
    value, spread = terms.best, math.sqrt(max(sums.variance, 1e-4))
    lighter = Sums(sums.value, sums.fill - 0.1 * spread, sums.variance, sums.volume, sums.volume_variance)
    wider = Sums(sums.value, sums.fill, sums.variance + 0.1 * spread**2, sums.volume, sums.volume_variance)
    per_fill = (value - value_of(terms, steps, lighter)[0]) / (0.1 * spread)
    per_variance = (value_of(terms, steps, wider)[0] - value) / (0.1 * spread**2)
    if _LEAST_VARIANCE_PRICE * terms.cost < abs(per_variance) < np.inf and sums.fill > 0:
        terms.variance_price = per_variance
    for item in range(terms.count):
        fill, variance, sign = items[FILL, item], items[VARIANCE, item], 1 - 2 * items[RIDES, item]
        reduced = sign * (items[VALUE, item] + per_fill * fill + per_variance * variance)
        doubts[item] = abs(reduced) / (fill * (fill + variance))
        if reduced * spread < terms.cost * fill * (fill + variance):
            flipped = with_item(sums, items, item, sign)
            flipped_value = value_of(terms, steps, flipped)[0]
            if flipped_value < value:
                sums, value, items[RIDES, item] = flipped, flipped_value, 1 - items[RIDES, item]
    for place in range(_CORE):
        least = place
        for item in range(place + 1, terms.count):
            least = item if doubts[item] < doubts[least] else least
        swap_items(items, place, least)
        doubts[least] = doubts[place]
    sums = NO_ITEMS
    for item in range(_CORE, terms.count):
        sums = with_item(sums, items, item, items[RIDES, item])
    terms.work += 100 * terms.count
    return try_all(terms, steps, items, 0, _CORE, sums)
