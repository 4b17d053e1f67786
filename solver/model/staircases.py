"""The staircases of all lanes in one table, which the kernels of the searches and of the bound read."""

from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inlined
from solver.model import vehicles
from solver.model.arrays import Floats, Ints, Records
from solver.model.problem import NONE, Problem
from solver.model.vehicles import STEP

find_step = inlined(vehicles.find_step)


class Staircases(NamedTuple):
    """The steps of all lanes' staircases, and each lane's economical vehicle."""

    steps: Records
    """Those of all lanes, by rising size within each staircase."""
    first: Ints
    """Where each lane's staircase begins; -1 without vehicles."""
    size: Floats
    """Of each lane's economical vehicle in standard trailers; 1 without vehicles."""
    capacity: Floats
    cost: Floats


def staircases(problem: Problem, least: Floats | None = None) -> Staircases:
    """Joins the staircases for at least so many vehicles on each lane, by default for a day's service."""
    lanes = problem.lanes
    if not problem.vehicles:
        count = len(lanes)
        return Staircases(np.zeros(0, STEP), np.full(count, NONE, np.int32), np.ones(count), lanes.capacity, lanes.cost)
    tables, table = problem.daily_mixes if least is None else problem.lane_mixes(least)
    lengths = [len(each.steps) for each in tables]
    steps, starts = np.concatenate([each.steps for each in tables]), np.cumsum([0, *lengths[:-1]], dtype=np.int32)
    for place in ("repeat", "last"):
        steps[place] += np.repeat(starts, lengths)
    size, cost = steps["unit_size"][starts[table]], steps["unit_cost"][starts[table]]
    return Staircases(steps, starts[table], size, lanes.capacity * size, lanes.cost * cost)


@inlined
def cheapest_step(steps: Records, first: int, per_size: float, per_premium: float) -> float:
    """The least that any step costs at these prices, neither of which is negative."""
    best = np.inf
    for place in range(first, steps[first].last + 1):
        if per_size * steps[place].size >= best:
            break
        best = min(best, per_size * steps[place].size + per_premium * steps[place].premium)
    return best
