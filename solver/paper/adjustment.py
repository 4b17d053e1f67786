"""The multiplier adjustment for w, which prices the rule of one next terminal: (29) to (35)."""

import numpy as np

from solver.kernels.compilation import kernel
from solver.model.arrays import Floats, Ints
from solver.paper.knapsacks import Relaxed, Subproblems, idle_cost, surplus


def choose_tree_multipliers(data: Subproblems, relaxed: Relaxed) -> Floats:
    """Chooses w for each [terminal, destination]: (31)."""
    size = relaxed.carries.shape[1]
    served = np.flatnonzero(relaxed.value < 0)
    source = data.source[served]
    # (29) and (30): how far costs may shift before a knapsack would swap two items.
    leeway = np.full(size, np.inf)
    np.minimum.at(leeway, source, relaxed.leeway[served])
    # (32) and (33): how much may be charged in all before a lane would close.
    budget = np.full(size, np.inf)
    np.minimum.at(budget, source, -relaxed.value[served])
    # (34), counting lanes.
    lanes_used = np.zeros((size, size))
    np.add.at(lanes_used, source, relaxed.carries[served])
    np.fill_diagonal(lanes_used, 0)
    wanted = np.where(lanes_used >= 2, np.maximum(0, np.minimum(leeway, budget))[:, None], 0.0)
    return np.diff(np.minimum(wanted.cumsum(axis=1), budget[:, None]), prepend=0.0)


def adjustment_gain(data: Subproblems, multipliers: Floats, relaxed: Relaxed, tree_multipliers: Floats) -> float:
    """In place of (35): how much (12) rises from w = 0, with w kept only at the terminals where it helps."""
    gain = -tree_multipliers.sum(axis=1)
    first_commodity = np.searchsorted(data.destination, np.arange(len(gain) + 1)).astype(np.int32)
    _add_lane_gains(data, multipliers, relaxed, tree_multipliers, first_commodity, gain)
    return float(np.maximum(gain, 0).sum())


@kernel
def _add_lane_gains(
    data: Subproblems, multipliers: Floats, relaxed: Relaxed, charges: Floats, first_commodity: Ints, gain: Floats
) -> None:
    """Bounds (13) at the knapsack's price. A destination pays its w or stays off the lane. Closed lanes stay so."""
    for lane in range(len(relaxed.value)):
        if relaxed.value[lane] < 0:
            source, price = data.source[lane], relaxed.price[lane]
            leaving, arriving = multipliers[source], multipliers[data.target[lane]]
            value = idle_cost(data, lane, price)
            for destination in range(len(gain)):
                first, last = first_commodity[destination], first_commodity[destination + 1]
                earned = surplus(leaving[first:last], arriving[first:last], data.quantity[first:last], price)
                value += min(0.0, charges[source, destination] - earned)
            gain[source] += min(0.0, value) - relaxed.value[lane]
