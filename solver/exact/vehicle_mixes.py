"""The part of the program that chooses each service's vehicles.

A service runs the cheapest mix for its fill, even where a larger one would save empties elsewhere. Free counts of each
vehicle could not say that, so a service chooses one step of the staircase of mixes, and its fill must lie on that step.
"""

from typing import NamedTuple

import numpy as np

from solver.exact.filling import LEAST_LAST_LOAD, Fill, most_filled
from solver.exact.program import Program
from solver.model.arrays import Bools, Floats, Longs
from solver.model.problem import Problem
from solver.model.trailers import SLACK
from solver.model.vehicles import Mixes


class _Steps(NamedTuple):
    size: Floats
    cost: Floats
    least_fill: Floats
    repeats: Bools
    """Whether the step recurs with each further economical vehicle."""


def count_steps(problem: Problem) -> int:
    mixes = problem.daily_mixes
    return int(np.array([len(_steps(table).size) for table in mixes.tables], int)[mixes.table].sum())


def add_vehicles(program: Program, problem: Problem, served: Longs, fills: list[Fill]) -> Longs:
    """Gives the columns of the sizes run, in standard trailers. With empties, `fills` is the one exact fill."""
    lanes, mixes = problem.lanes, problem.daily_mixes
    pairs = lanes.source, lanes.target
    trailers = program.columns("trailers", pairs)
    one_mix, held = (program.rows(name, pairs, lower=0, upper=0) for name in ("one_mix", "held"))
    repeating = program.rows("repeating", pairs, upper=0)
    # Without empties no larger mix is ever worth its cost, so nothing need forbid one.
    needed = program.rows("needed", pairs, lower=0) if problem.empty_cost_factor else np.full(len(lanes), -1)
    program.add(one_mix, served, -1)
    program.add(held, trailers, -1)
    for fill in fills:
        fits = program.rows(f"load{fill.suffix}", pairs, lower=-SLACK)
        program.add(fits, trailers)
        fill.add_to(program, fits, -1)
        fill.add_to(program, needed)

    size = np.array([each.steps[0]["unit_size"] for each in mixes.tables])[mixes.table]
    cost = np.array([each.steps[0]["unit_cost"] for each in mixes.tables])[mixes.table]
    most = np.ceil(most_filled(problem) / size)
    further = program.columns("further", pairs, cost=lanes.cost * cost, upper=most, integer=True)
    program.add(held, further, size)
    program.add(needed, further, -size)
    program.add(repeating, further)
    for number, steps in enumerate(map(_steps, mixes.tables)):
        own = np.flatnonzero(mixes.table == number)
        lane, step = np.repeat(own, len(steps.size)), np.tile(np.arange(len(steps.size)), len(own))
        keys = lanes.source[lane], lanes.target[lane], step
        mix = program.columns("mix", keys, cost=lanes.cost[lane] * steps.cost[step], upper=1, integer=True)
        program.add(one_mix[lane], mix)
        program.add(held[lane], mix, steps.size[step])
        program.add(needed[lane], mix, -steps.least_fill[step])
        program.add(repeating[lane], mix, -most[lane] * steps.repeats[step])
    return trailers


def _steps(table: Mixes) -> _Steps:
    """Restates a staircase in standard trailers."""
    steps = table.steps
    size, cost = steps["size"] * steps["unit_size"], steps["cost"] * steps["unit_cost"]
    return _Steps(size, cost, np.append(0, size[:-1] + LEAST_LAST_LOAD), np.arange(len(size)) >= steps["repeat"])
