"""The Lagrangian's multipliers: where they start, and the step of those that price the empties."""

from typing import NamedTuple

import numpy as np

from solver.default.bounds.relaxation import (
    HOUR_PRICES,
    ORIGINS,
    SURPLUS_PRICES,
    THROUGHPUT,
    Relaxation,
    demand_order,
    typical_load,
)
from solver.kernels.compilation import inner
from solver.model.arrays import Floats, Singles, aligned_zeros
from solver.model.problem import Problem
from solver.model.shortest_paths import ShortestPaths

_FIRST_VOLUME_SHARE = 0.5


class Multipliers(NamedTuple):
    """The prices of the relaxed rules: by [row, demand], by [row, terminal], and by lane."""

    demands: Singles
    terminals: Floats
    volume_shares: Floats
    """A lane's two limits, on quantity and on volume, are relaxed to their weighted mean. This is the volume's weight
    on each lane. It is empty without volume."""


def multiplier_count(problem: Problem) -> int:
    return (int(problem.is_hub.sum()) + 4) * len(problem.demands)


def first_multipliers(problem: Problem, relaxation: Relaxation, trees: ShortestPaths, scale: float) -> Multipliers:
    """The potentials of the shortest paths on full trailers, whose cost they prove as a bound."""
    order, hubs = demand_order(problem), np.flatnonzero(problem.is_hub)
    origin, destination = problem.demands.origin[order], problem.demands.destination[order]
    to_go = trees.length * typical_load(problem) / scale
    to_go = np.minimum(to_go, to_go[np.isfinite(to_go)].max()).astype(np.float32)
    multipliers = zero_multipliers(relaxation)
    potentials = multipliers.demands[:, : len(order)]
    whole_way = to_go[origin, destination]
    for row, hub in enumerate(hubs):
        potentials[row] = -np.minimum(to_go[hub, destination], whole_way)
    potentials[len(hubs) + ORIGINS] = -whole_way
    if problem.has_volume:
        density = relaxation.lanes["density"]
        multipliers.volume_shares[:] = _FIRST_VOLUME_SHARE * (density > 0)
        volume_share = multipliers.volume_shares.mean()
        potentials[: len(hubs) + HOUR_PRICES] *= 1 + volume_share * (
            np.median(density) * relaxation.volume_ratio[: len(order)] - 1
        )
    return multipliers


def zero_multipliers(relaxation: Relaxation) -> Multipliers:
    rows = relaxation.hubs + HOUR_PRICES + len(relaxation.limits)
    return Multipliers(
        aligned_zeros((rows, len(relaxation.quantity)), np.float32),
        np.zeros((2, len(relaxation.first_into) - 1)),
        np.zeros(len(relaxation.lanes) if len(relaxation.volume_ratio) else 0),
    )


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
    """Steps the prices of the terminals' surpluses of trailers, which stand for the empties in the bound.

    No two prices may differ by more than an empty trailer's way between them. Hildreth's method projects the step onto
    that set; its duals are the flow of empties, which changes little from one step to the next.
    """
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
                    giver_step, taker_step = stride / throughput[giver], stride / throughput[taker]
                    more = max(excess / (giver_step + taker_step), -empties[giver, taker])
                    empties[giver, taker] += more
                    prices[giver] -= giver_step * more
                    prices[taker] += taker_step * more
    # The projection is only approximate, and the bound needs prices that are truly in the set.
    for giver in range(size):
        for taker in range(size):
            prices[giver] = min(prices[giver], prices[taker] + costs[giver, taker])
