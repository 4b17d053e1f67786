"""The least that a lane can cost under expected trailers, when its freight is shared among departures.

Every leg takes one departure. That rule is relaxed with a price for each leg. A departure at a given time is then the
subproblem of the default method's bound: of the legs that the time suits, choose those whose prices most outweigh the
expected cost of carrying them. Steps along an average of subgradients set the prices, and a proof gives the bound.
"""

from typing import NamedTuple

import numpy as np

from solver.default.bounds.expected.load_choice import DEMAND, FILL, RIDES_IN_BEST, VALUE, LoadChoice
from solver.default.bounds.expected.local_search import search_locally
from solver.default.bounds.expected.proof import prove
from solver.model.arrays import Bools, Floats

_ITERATIONS, _PATIENCE, _BLEND = 150, 6, 0.25
_PRECISION, _MOST_NODES = 1e-3, 200
# Even the lightest leg may decide when a departure leaves, so its price moves as if it filled this much more.
_LEAST_WEIGHT = 0.02


class Partition(NamedTuple):
    """One lane's legs, and how many departures they may have."""

    suits: Bools
    """[time, leg], for the times that no other beats."""
    amounts: Floats
    """For each leg, four rows: the mean and the variance of its fill, by quantity and by volume."""
    fewest: int
    most_at_one_time: int
    """1 wherever two departures that suit the same legs might as well be one."""


def partition_price(choice: LoadChoice, lane: Partition, known_price: float, halt: Bools) -> float:
    """A lower bound on the lane's price. `choice` has its terms, and some timetable pays `known_price` for it."""
    weight = np.maximum(lane.amounts[0], lane.amounts[2]) + _LEAST_WEIGHT
    centre = prices = 0.5 * choice.terms["cost"][0] * (weight - _LEAST_WEIGHT)
    best, direction, step, failures = -np.inf, np.zeros(len(weight)), 1.0, 0
    for iteration in range(_ITERATIONS):
        value, taken = _lagrangian(choice, lane, prices, None)
        direction += (_BLEND if iteration else 1) * (1 - taken - direction)
        failures = 0 if value > best else failures + 1
        if value > best:
            best, centre = value, prices
        step *= 0.6 if failures % _PATIENCE == _PATIENCE - 1 else 1.05 if not failures else 1
        norm = weight @ direction**2
        if best >= known_price * (1 - _PRECISION) or norm < 1e-12 or halt[0]:
            break
        prices = centre + step * (known_price - best) / max(norm, _LEAST_WEIGHT) * weight * direction
    return _lagrangian(choice, lane, centre, halt)[0]


def _lagrangian(choice: LoadChoice, lane: Partition, prices: Floats, proof_halt: Bools | None) -> tuple[float, Floats]:
    """The value at these prices, and how many departures take each leg. Only with `proof_halt` is it proven."""
    terms, items = choice.terms[0], choice.items
    values, taken = np.zeros(len(lane.suits)), np.zeros(lane.suits.shape)
    for time, suits in enumerate(lane.suits):
        legs = np.flatnonzero(suits if proof_halt is not None else suits & (prices > 0))
        terms["count"] = count = len(legs)
        items[VALUE, :count], items[FILL : FILL + 4, :count], items[DEMAND, :count] = (
            -prices[legs],
            lane.amounts[:, legs],
            legs,
        )
        search_locally(choice)
        values[time] = (
            terms["best"] if proof_halt is None else prove(choice, np.inf, _PRECISION, _MOST_NODES, proof_halt)
        )
        taken[time, items[DEMAND, :count].astype(int)] = items[RIDES_IN_BEST, :count]
    order = np.argsort(values, kind="stable").repeat(lane.most_at_one_time)
    most = lane.most_at_one_time if lane.most_at_one_time > 1 else len(order)
    run = order[: min(max(lane.fewest, np.count_nonzero(values[order] < 0)), most)]
    return float(prices.sum() + values[run].sum()), taken[run].sum(axis=0)
