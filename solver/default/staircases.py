"""What the vehicles of each lane cost, in a form that the kernels of both search and bound can read.

Sizes and costs are in units of the lane's most economical vehicle. That vehicle is then to a lane what the trailer is
without vehicles, and the other kinds only add steps in between.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inlined
from solver.model.arrays import Floats, Ints, Records, unsigned, wide
from solver.model.problem import NONE, Problem
from solver.model.trailers import SLACK
from solver.model.vehicles import Mixes

STEP = np.dtype(
    [
        ("size", np.float64),
        ("cost", np.float64),
        ("holds", np.float64),  # the size, with what the model forgives
        ("premium", np.float64),  # the cost beyond that of the same room on the economical vehicle
        ("hump", np.float64),  # the cost beyond the staircase's convex envelope
        ("unit", np.float64),  # the economical vehicle's size in standard trailers
        ("repeat", np.int32),  # the steps from this one to `last` come again with each further economical vehicle
        ("last", np.int32),
    ]
)


class Staircases(NamedTuple):
    steps: Records
    """Those of all lanes, by rising size within each staircase."""
    first: Ints
    """Where each lane's staircase begins; -1 without vehicles."""
    size: Floats
    """Of each lane's economical vehicle in standard trailers; 1 without vehicles."""
    capacity: Floats
    cost: Floats


def staircases(problem: Problem) -> Staircases:
    lanes = problem.lanes
    if not problem.vehicles:
        count = len(lanes)
        return Staircases(np.zeros(0, STEP), np.full(count, NONE, np.int32), np.ones(count), lanes.capacity, lanes.cost)
    tables, table, _ = problem.daily_mixes
    parts: list[Records] = []
    for mixes in tables:
        parts.append(_steps(mixes, sum(map(len, parts))))
    first = np.cumsum([0, *map(len, parts)], dtype=np.int32)[table]
    size, cost = np.array([(mixes.economical_size, mixes.economical_cost) for mixes in tables])[table].T
    return Staircases(np.concatenate(parts), first, size, lanes.capacity * size, lanes.cost * cost)


def _steps(mixes: Mixes, offset: int) -> Records:
    size, cost = mixes.size / mixes.economical_size, mixes.cost / mixes.economical_cost
    # The stretch that repeats is written out once more, so that each of its steps follows the right one.
    again = size + 1 > size[-1] + SLACK
    steps = np.zeros(len(size) + again.sum(), STEP)
    steps["size"], steps["cost"] = np.append(size, size[again] + 1), np.append(cost, cost[again] + 1)
    steps["holds"] = steps["size"] + SLACK / mixes.economical_size
    steps["unit"] = mixes.economical_size
    premium = steps["cost"] - steps["size"]
    steps["premium"] = np.where(premium > 1e-12, premium, 0.0)
    steps["hump"] = steps["premium"] - _envelope(steps["size"], steps["premium"])
    steps["repeat"], steps["last"] = offset + len(size), offset + len(steps) - 1
    return steps


def _envelope(size: Floats, premium: Floats) -> Floats:
    """The greatest convex function below the premiums. It falls to their least, and stays there."""
    corners, end = [0], int(premium.argmin())
    while (at := corners[-1]) < end:
        slopes = (premium[at + 1 : end + 1] - premium[at]) / (size[at + 1 : end + 1] - size[at])
        corners.append(at + 1 + int(slopes.argmin()))
    return np.interp(size, size[corners], premium[corners])


@inlined
def find_step(steps: Records, first: int, fill: float) -> tuple[int, float]:
    """The step that holds the fill, and the further economical vehicles that run beside it."""
    low, high = unsigned(first), unsigned(steps[first].last)
    further = max(0.0, np.ceil(fill - steps[high].size))
    while low < high:
        middle = unsigned((low + high) >> 1)
        below = steps[middle].size < fill - further
        low, high = (unsigned(middle + 1), high) if below else (low, middle)
    return wide(low), further


@inlined
def cheapest_step(steps: Records, first: int, per_size: float, per_premium: float) -> float:
    """The least that any step costs at these prices, neither of which is negative."""
    best = np.inf
    for place in range(first, steps[first].last + 1):
        if per_size * steps[place].size >= best:
            break
        best = min(best, per_size * steps[place].size + per_premium * steps[place].premium)
    return best
