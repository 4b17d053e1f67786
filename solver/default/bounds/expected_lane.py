"""One lane's part of the Lagrangian under expected trailers: which demands are looked at, and how closely."""

import numpy as np

from solver.default.bounds.expected.load_choice import (
    DEMAND,
    FILL,
    RIDES_IN_BEST,
    VALUE,
    VARIANCE,
    VOLUME,
    VOLUME_VARIANCE,
    LoadChoice,
)
from solver.default.bounds.knapsack_items import Knapsack
from solver.default.bounds.lane_subproblem import LanePrices
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Floats, Record, Records, unsigned

EVERY_DEMAND = -1e20
"""A cutoff that leaves no demand out."""
# The local search sees the demands that fill this many trailers beyond its last choice, and at least so many in all.
_RESERVE_TRAILERS, _LEAST_ITEMS = 1.0, 48


@inlined
def pose_lane(
    demands: Records, lane: Record, prices: LanePrices, dual: Record, knapsack: Knapsack, choice: LoadChoice
) -> None:
    """Poses the lane for the local search: by one measure, and with the collected demands that pass its cutoff."""
    terms = choice.terms[0]
    terms.cost, terms.own_cost, terms.unit_size = prices.cost, lane.cost, lane.size
    terms.least, terms.first_step, terms.may_idle = lane.min_frequency, lane.first_step, lane.locked_open
    terms.max_fill, terms.measures, terms.count = lane.max_load / lane.capacity, 1, 0
    terms.volume_share, terms.variance_price = 1 - prices.per_quantity, dual.variance_price
    _take_items(knapsack, dual.cutoff, np.inf, choice)
    _measure_items(demands, lane, terms, choice.items)


@inlined
def complete_lane(demands: Records, lane: Record, dual: Record, knapsack: Knapsack, choice: LoadChoice) -> None:
    """Adds what a proof needs: the other demands, and both measures."""
    _take_items(knapsack, -np.inf, dual.cutoff, choice)
    choice.terms[0].measures = 2 if lane.density else 1
    _measure_items(demands, lane, choice.terms[0], choice.items)


@inner
def _take_items(knapsack: Knapsack, least_gain: float, most_gain: float, choice: LoadChoice) -> None:
    """Adds the collected demands whose gain for each unit is above the one limit, and at most the other."""
    terms, items = choice.terms[0], choice.items
    for place in range(knapsack.terms[0].count):
        found, item = knapsack.items[place], unsigned(terms.count)
        if least_gain < -found.own_rate <= most_gain:
            items[VALUE, item], items[DEMAND, item] = found.own_load * found.own_rate, found.demand
            items[RIDES_IN_BEST, item], terms.count = 0.0, terms.count + 1


@inner
def _measure_items(demands: Records, lane: Record, terms: Record, items: Floats) -> None:
    """Sets the items' fills and variances: by both measures, or by their weighted mean."""
    per_unit, both = 1 / lane.capacity, terms.measures - 1
    share = terms.volume_share if lane.density and not both else 0.0
    for item in range(terms.count):
        demand = demands[unsigned(items[DEMAND, item])]
        by_volume = demand.volume_ratio * lane.density * per_unit
        first, second = per_unit + share * (by_volume - per_unit), by_volume * both
        items[FILL, item], items[VARIANCE, item] = first * demand.quantity, first * first * demand.variance
        items[VOLUME, item], items[VOLUME_VARIANCE, item] = second * demand.quantity, second * second * demand.variance


@inlined
def adapt_cutoff(lane: Record, dual: Record, choice: LoadChoice) -> bool:
    """Moves the lane's cutoff towards what the local search has needed. False if that left too much out."""
    terms, fill = choice.terms[0], 0.0
    for item in range(terms.count):
        fill += choice.items[FILL, item]
    spare, full_price = fill - terms.best_fill, terms.cost / lane.capacity
    enough = dual.cutoff <= 0 or terms.count == 0 or spare > 0.1 * _RESERVE_TRAILERS or terms.best_fill == 0
    if spare > 2 * _RESERVE_TRAILERS and terms.count > 2 * _LEAST_ITEMS:
        dual.cutoff = min(dual.cutoff + 0.05 * full_price, 0.85 * full_price)
    elif spare < _RESERVE_TRAILERS or terms.count < _LEAST_ITEMS:
        dual.cutoff = max(dual.cutoff - (0.05 if enough else 0.25) * full_price, 0.0)
    dual.variance_price = terms.variance_price
    return enough
