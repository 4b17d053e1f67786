"""The prices of the terminals' surpluses of trailers, which stand for the empties in the bound."""

import numpy as np

from solver.default.bounds.multipliers import Multipliers
from solver.default.bounds.relaxation import (
    SURPLUS_PRICES,
    THROUGHPUT,
    Relaxation,
)
from solver.kernels.compilation import inner
from solver.model.arrays import Floats

_PROJECTIONS = 3


@inner
def step_surplus_prices(
    relaxation: Relaxation,
    centre: Multipliers,
    direction: Multipliers,
    stride: np.float32,
    empties: Floats,
    trial: Multipliers,
) -> None:
    """No two prices may differ by more than an empty trailer's way between them. Hildreth's method projects the step
    onto that set; its duals are the flow of empties, which changes little from one step to the next."""
    prices, costs = trial.terminals[SURPLUS_PRICES], relaxation.empty_costs
    size, throughput = len(prices), relaxation.terminal_facts[THROUGHPUT]
    for terminal in range(size):
        prices[terminal] = direction.terminals[SURPLUS_PRICES, terminal]
    for giver in range(size):
        for taker in range(size):
            prices[giver] -= empties[giver, taker]
            prices[taker] += empties[giver, taker]
    for terminal in range(size):
        prices[terminal] = centre.terminals[SURPLUS_PRICES, terminal] + stride / throughput[terminal] * prices[terminal]
    for _ in range(_PROJECTIONS if stride > 0 else 0):
        for giver in range(size):
            for taker in range(size):
                excess = prices[giver] - prices[taker] - costs[giver, taker]
                if excess > 0 or empties[giver, taker] > 0:
                    giver_reach, taker_reach = stride / throughput[giver], stride / throughput[taker]
                    more = max(excess / (giver_reach + taker_reach), -empties[giver, taker])
                    empties[giver, taker] += more
                    prices[giver] -= giver_reach * more
                    prices[taker] += taker_reach * more
    # The projection is only approximate, and the bound needs prices that are truly in the set.
    for giver in range(size):
        for taker in range(size):
            prices[giver] = min(prices[giver], prices[taker] + costs[giver, taker])
