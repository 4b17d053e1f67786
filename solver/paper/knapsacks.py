"""The Lagrangian relaxation at w = 0, lane by lane: (24) to (28).

A commodity's *worth* on the lane (i, j) is (v_j − v_i) / q, what the multipliers pay for carrying a unit of it. Both
knapsacks take commodities in order of worth, so either solution is told by a *price*: all that is worth more is taken.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inner, kernel, vectorised
from solver.model.arrays import Bools, Floats, Ints
from solver.model.problem import Problem


class Subproblems(NamedTuple):
    """The data of every LG_ij. Commodities are grouped by destination."""

    source: Ints
    target: Ints
    fixed_cost: Floats
    """a·f, for each lane."""
    unit_cost: Floats
    """a / e."""
    paid_load: Floats
    """f·e, the load that the minimum frequency pays for anyway."""
    origin: Ints
    destination: Ints
    quantity: Floats


class Relaxed(NamedTuple):
    """A solution of LG, and the room to work it out in."""

    value: Floats
    """min(0, π¹, π²), for each lane. y_ij is 1 where it is negative."""
    price: Floats
    leeway: Floats
    """A served lane's term of (29) and (30)."""
    carries: Bools
    """[lane, destination] gives y_ij^d, on served lanes."""
    net_outflow: Floats
    """[terminal, commodity] gives Σ x_nj − Σ x_in."""
    worth: Floats
    share: Floats
    """x_ij^od on the lane in hand."""
    items: Ints


def pose_subproblems(problem: Problem) -> Subproblems:
    lanes, demands = problem.lanes, problem.demands
    order = np.argsort(demands.destination, kind="stable")
    return Subproblems(
        lanes.source.copy(),
        lanes.target.copy(),
        lanes.cost * lanes.min_frequency,
        lanes.cost / lanes.capacity,
        lanes.capacity * lanes.min_frequency,
        demands.origin[order],
        demands.destination[order],
        demands.quantity[order],
    )


def blank_solution(problem: Problem) -> Relaxed:
    lanes, commodities = len(problem.lanes), len(problem.demands)
    return Relaxed(
        value=np.zeros(lanes),
        price=np.zeros(lanes),
        leeway=np.zeros(lanes),
        carries=np.zeros((lanes, problem.size), bool),
        net_outflow=np.zeros((problem.size, commodities)),
        worth=np.zeros(commodities),
        share=np.zeros(commodities),
        items=np.zeros(commodities, np.int32),
    )


@kernel
def solve_lanes(data: Subproblems, multipliers: Floats, relaxed: Relaxed, first: int, last: int) -> None:
    """Solves these lanes' subproblems. `multipliers[terminal, commodity]` is v / q. Adds the flows of these lanes to
    `relaxed.net_outflow`."""
    for lane in range(first, last):
        leaving, arriving = multipliers[data.source[lane]], multipliers[data.target[lane]]
        # Any price gives a lower bound on both knapsacks, and the last one shows most lanes to be closed still.
        price = relaxed.price[lane]
        value = idle_cost(data, lane, price) - surplus(leaving, arriving, data.quantity, price)
        if value < 0:
            _find_worth(leaving, arriving, relaxed.worth)
            price = _solve_knapsacks(data, relaxed, lane)
            value = idle_cost(data, lane, price) - surplus(leaving, arriving, data.quantity, price)
        relaxed.price[lane], relaxed.value[lane] = price, min(0.0, value)
        if value < 0:
            _take_shares(data, relaxed, lane)
            _record_flows(data, relaxed, lane)


@inner
def idle_cost(data: Subproblems, lane: int, price: float) -> float:
    """The part of the minimum frequency's cost that is not recovered by selling its room at this price."""
    return data.fixed_cost[lane] - price * data.paid_load[lane]


@vectorised
def surplus(leaving: Floats, arriving: Floats, quantity: Floats, price: float) -> float:
    """What the commodities are worth beyond the price."""
    total = 0.0
    for k in range(len(quantity)):
        excess = arriving[k] - leaving[k] - price
        total += quantity[k] * (excess if excess > 0 else 0.0)
    return total


@inner
def _solve_knapsacks(data: Subproblems, relaxed: Relaxed, lane: int) -> float:
    """The price in the better of (26) and (27)."""
    # (26) takes all that is worth more than a / e. If that meets (21), then π¹ ≤ π².
    if _load_above(relaxed.worth, data.quantity, data.unit_cost[lane]) >= data.paid_load[lane]:
        return data.unit_cost[lane]
    # (27) takes all that is worth anything. If that meets (23), then π² ≤ π¹.
    if _load_above(relaxed.worth, data.quantity, 0.0) <= data.paid_load[lane]:
        return 0.0
    # Otherwise both stop at exactly f·e, at the same critical item, and π¹ = π².
    floor = 0.8 * relaxed.price[lane]
    if _load_above(relaxed.worth, data.quantity, floor) <= data.paid_load[lane]:
        floor = 0.0
    count = 0
    for k in range(len(relaxed.worth)):
        relaxed.items[count] = k
        count += relaxed.worth[k] > floor
    critical = _critical_worth(relaxed.worth, data.quantity, relaxed.items[:count], data.paid_load[lane])
    return min(critical, data.unit_cost[lane])


@inner
def _critical_worth(worth: Floats, quantity: Floats, items: Ints, room: float) -> float:
    """The worth of the item at which a sorted list would fill the room. Quickselect saves the sorting."""
    count, pivot = len(items), 0.0
    while count:
        pivot = worth[items[count // 2]]
        above = level = 0.0
        for k in items[:count]:
            above += quantity[k] * (worth[k] > pivot)
            level += quantity[k] * (worth[k] == pivot)
        if above <= room <= above + level:
            break
        side = 1.0 if above > room else -1.0
        if side < 0:
            room -= above + level
        kept = 0
        for k in items[:count]:
            items[kept] = k
            kept += side * (worth[k] - pivot) > 0
        count = kept
    return pivot


@inner
def _take_shares(data: Subproblems, relaxed: Relaxed, lane: int) -> None:
    """Commodities worth exactly the price share what room is left."""
    price, worth = relaxed.price[lane], relaxed.worth
    above = _load_above(worth, data.quantity, price)
    level = _load_above(worth, data.quantity, np.nextafter(price, 0.0)) - above
    part = min(1.0, max(0.0, data.paid_load[lane] - above) / level) if level > 0 else 0.0
    for k in range(len(worth)):
        relaxed.share[k] = 1.0 if worth[k] > price else part if worth[k] == price else 0.0


@inner
def _record_flows(data: Subproblems, relaxed: Relaxed, lane: int) -> None:
    for destination in range(relaxed.carries.shape[1]):
        relaxed.carries[lane, destination] = False
    dearest_in_1 = dearest_in_2 = -np.inf
    cheapest_out_1 = cheapest_out_2 = np.inf
    for k, share in enumerate(relaxed.share):
        cost_2 = -data.quantity[k] * relaxed.worth[k]
        cost_1 = cost_2 + data.quantity[k] * data.unit_cost[lane]
        if share > 0:
            relaxed.net_outflow[data.source[lane], k] += share
            relaxed.net_outflow[data.target[lane], k] -= share
            relaxed.carries[lane, data.destination[k]] = True
            dearest_in_1, dearest_in_2 = max(dearest_in_1, cost_1), max(dearest_in_2, cost_2)
        else:
            cheapest_out_1, cheapest_out_2 = min(cheapest_out_1, cost_1), min(cheapest_out_2, cost_2)
    relaxed.leeway[lane] = min(cheapest_out_1 - dearest_in_1, cheapest_out_2 - dearest_in_2)


@vectorised
def _find_worth(leaving: Floats, arriving: Floats, worth: Floats) -> None:
    for k in range(len(worth)):
        worth[k] = arriving[k] - leaving[k]


@vectorised
def _load_above(worth: Floats, quantity: Floats, price: float) -> float:
    load = 0.0
    for k in range(len(worth)):
        load += quantity[k] * (worth[k] > price)
    return load
