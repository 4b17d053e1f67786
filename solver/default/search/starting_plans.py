"""Rough plans to anneal from, drawn at random around the solution of the relaxation."""

from collections.abc import Generator

import numpy as np

from solver.default.plan_workers import SharedPlan
from solver.default.search import tuning
from solver.default.search.guide import nearness
from solver.model.arrays import Ints
from solver.model.plan import Plan
from solver.model.problem import NONE
from solver.model.shortest_paths import blank_trees, grow_trees
from solver.running.presolve import repaired


def rounded_plan(shared: SharedPlan, random: np.random.Generator) -> Generator[int, None, Ints]:
    """A random rounding of the relaxation. Each entry takes about its busiest lane, where the relaxation has flows. The
    others take the shortest paths over promising lanes."""
    problem, lanes, relaxed = shared.problem, shared.problem.lanes, shared.relaxed
    usage, trees = nearness(problem) if relaxed is None else relaxed.usage, blank_trees(problem.size)
    closed = ~lanes.locked_open & (usage < random.uniform(*tuning.ROUNDING, len(lanes)))
    binds = np.minimum(lanes.min_frequency, 1) if problem.trailers == "fractional" else 1
    per_unit = problem.full_cost / lanes.capacity * (1 + 30 * binds * closed * (1 - usage)) + lanes.unit_cost
    yield from grow_trees(problem, per_unit, problem.terminals.handling_cost, trees)
    if relaxed is None or relaxed.flows is None:
        return trees.next
    lane, destination, freight = relaxed.flows
    order = np.argsort(freight * random.uniform(0.7, 1, len(freight)), kind="stable")
    order = order[~closed[lane[order]]]
    busiest = np.full_like(trees.next, NONE)
    # Of several values for one entry, the last is the one that stays.
    busiest[lanes.source[lane[order]], destination[order]] = lanes.target[lane[order]]
    return repaired(problem, Plan(busiest), trees.next)
