"""Breaks a plan's figures down by demand."""

from itertools import pairwise

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from solver.model.problem import NONE


def riders(costed: CostedPlan, source: int, target: int) -> np.ndarray:
    """The demands whose path takes this lane, largest first."""
    demands, following = costed.problem.demands, costed.plan.next
    bound_there = (following[source] == target) & (costed.evaluation.freight[source] > 0)
    moving = np.flatnonzero(bound_there[demands.destination])
    place = demands.origin[moving]
    # Each takes the legs that it was costed for, so none runs on past a dead end or round a loop.
    legs_left = costed.evaluation.transfers[moving] + 1
    found = [moving[:0]]
    while len(moving):
        found.append(moving[place == source])
        there = following[place, demands.destination[moving]]
        going = (place != source) & (legs_left > 1) & (there != NONE)
        moving, place, legs_left = moving[going], there[going], legs_left[going] - 1
    aboard = np.concatenate(found)
    return aboard[np.argsort(-demands.quantity[aboard], kind="stable")]


def legs(costed: CostedPlan, demand: int) -> np.ndarray:
    """The lanes that a demand takes, as far as it gets."""
    demands = costed.problem.demands
    destination = int(demands.destination[demand])
    lanes = []
    for here, there in pairwise(costed.plan.path(int(demands.origin[demand]), destination)):
        if costed.evaluation.freight[here, destination] == 0:
            break
        lanes.append(costed.problem.lane_index[here, there])
    return np.array(lanes, int)


def leg_costs(costed: CostedPlan, demand: int) -> np.ndarray:
    """A demand's share of each leg: line-haul by its part of the load, empties in step with that, and handling."""
    problem, figures, lanes = costed.problem, costed.evaluation, legs(costed, demand)
    quantity = problem.demands.quantity[demand]
    with_empties = 1 + figures.empties / figures.line_haul if figures.line_haul else 1
    costs = figures.lane_cost[lanes] * quantity / figures.load[lanes] * with_empties
    costs[1:] += quantity * problem.terminals.handling_cost[problem.lanes.source[lanes[1:]]]
    return costs
