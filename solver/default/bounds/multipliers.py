"""The Lagrangian's multipliers, and where they start."""

from typing import NamedTuple

import numpy as np

from solver.default.bounds.relaxation import HOUR_PRICES, ORIGINS, Relaxation, demand_order, typical_load
from solver.model.arrays import Floats, Singles, aligned_zeros
from solver.model.problem import Problem
from solver.model.shortest_paths import ShortestPaths, may_transfer

_FIRST_VOLUME_SHARE = 0.5


class Multipliers(NamedTuple):
    demands: Singles
    terminals: Floats
    volume_shares: Floats
    """A lane's two limits, on quantity and on volume, are relaxed to their weighted mean. This is the volume's weight
    on each lane. It is empty without volume."""


def multiplier_count(problem: Problem) -> int:
    return (int(may_transfer(problem).sum()) + 4) * len(problem.demands)


def first_multipliers(problem: Problem, relaxation: Relaxation, trees: ShortestPaths, scale: float) -> Multipliers:
    """From the shortest paths at the cost of full trailers, which they prove as a bound."""
    order, hubs = demand_order(problem), np.flatnonzero(may_transfer(problem))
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
            np.median(density) * relaxation.bulk[: len(order)] - 1
        )
    return multipliers


def zero_multipliers(relaxation: Relaxation) -> Multipliers:
    rows = relaxation.hubs + HOUR_PRICES + len(relaxation.limits)
    return Multipliers(
        aligned_zeros((rows, len(relaxation.quantity)), np.float32),
        np.zeros((2, len(relaxation.first_into) - 1)),
        np.zeros(len(relaxation.lanes) if len(relaxation.bulk) else 0),
    )
