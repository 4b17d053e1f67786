"""The cheapest flow of empty trailers that balances every terminal."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.problem import Problem


class Routes(NamedTuple):
    """The cheapest way for an empty trailer between any two terminals, at the full cost per trailer."""

    cost: Floats
    first_stop: Ints


_routes: WeakKeyDictionary[Problem, Routes] = WeakKeyDictionary()


def empty_routes(problem: Problem) -> Routes:
    if problem not in _routes:
        size = problem.size
        cost = np.full((size, size), np.inf)
        cost[problem.lanes.source, problem.lanes.target] = problem.full_cost
        np.fill_diagonal(cost, 0.0)
        first_stop = np.tile(np.arange(size, dtype=np.int32), (size, 1))
        for stop in range(size):
            via = cost[:, stop, None] + cost[stop]
            # The margin keeps a direct move where a detour ties with it but for rounding.
            better = via * (1 + 1e-12) < cost
            np.copyto(cost, via, where=better)
            np.copyto(first_stop, first_stop[:, stop, None], where=better)
        _routes[problem] = Routes(cost, first_stop)
    return _routes[problem]


def empty_trailers(problem: Problem, trailers: Floats) -> Floats | None:
    """Empty trailers on each lane, given the loaded ones; None if the lanes cannot bring them back."""
    lanes = problem.lanes
    surplus = np.zeros(problem.size)
    np.add.at(surplus, lanes.target, trailers)
    np.subtract.at(surplus, lanes.source, trailers)
    noise = 1e-12 * trailers.sum()
    givers, takers = np.flatnonzero(surplus > noise), np.flatnonzero(surplus < -noise)
    empties = np.zeros(len(lanes))
    if not len(givers) or not len(takers):
        return empties
    routes = empty_routes(problem)
    moved = _transport(routes.cost[np.ix_(givers, takers)], surplus[givers], -surplus[takers])
    if moved is None:
        return None
    for giver, taker in zip(*np.nonzero(moved > noise), strict=True):
        here, goal = givers[giver], takers[taker]
        while here != goal:
            there = routes.first_stop[here, goal]
            empties[problem.lane_index[here, there]] += moved[giver, taker]
            here = there
    return empties


def _transport(cost: Floats, supply: Floats, need: Floats) -> Floats | None:
    """The trailers moved from each giver to each taker."""
    import highspy  # Slow to load, and most problems have no empties.

    givers, takers = np.nonzero(np.isfinite(cost))
    count = len(givers)
    if count == 0:
        return None
    prices = cost[givers, takers]
    unit, money = supply.mean(), prices.mean() or 1.0
    amounts = np.concatenate([supply, need * supply.sum() / need.sum()]) / unit
    program = highspy.Highs()
    for option, value in (("output_flag", False), ("presolve", "off"), ("dual_feasibility_tolerance", 1e-10)):
        program.setOptionValue(option, value)
    nothing = np.zeros(0, np.int32)
    program.addRows(len(amounts), amounts, amounts, 0, nothing, nothing, np.zeros(0))
    rows = np.column_stack([givers, len(supply) + takers]).ravel().astype(np.int32)
    starts = np.arange(0, 2 * count, 2, dtype=np.int32)
    bounds = np.zeros(count), np.full(count, np.inf)
    program.addCols(count, prices / money, *bounds, 2 * count, starts, rows, np.ones(2 * count))
    program.run()
    if program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    moved = np.zeros(cost.shape)
    moved[givers, takers] = unit * np.array(program.getSolution().col_value)
    return moved
