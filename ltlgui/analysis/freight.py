"""Follows the freight: through terminals, onto lanes and along paths."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.figures import format_amount, format_count
from ltlgui.project.network import Network
from solver.model.arrays import Floats
from solver.model.problem import NONE


def sent_and_received(network: Network, places: ArrayLike) -> tuple[float, float]:
    quantity = network.demand.quantity
    return float(quantity[np.asarray(places)].sum()), float(quantity[:, np.asarray(places)].sum())


def handled(network: Network, costed: CostedPlan | None = None) -> Floats:
    """What each terminal loads and unloads. Freight that it transfers counts twice."""
    quantity = network.demand.quantity
    return quantity.sum(axis=0) + quantity.sum(axis=1) + (2 * costed.evaluation.transferred if costed else 0)


def describe_freight(network: Network) -> str:
    quantity, terminals = network.demand.quantity, format_count(len(network.terminals), "terminal")
    if not quantity.any():
        return f"{terminals}, no demand yet."
    demands = format_count(int(np.count_nonzero(quantity)), "demand")
    text = (
        f"{terminals}, {demands}, {format_amount(quantity.sum())} {network.units.fill('{any_quantity} per {period}')}."
    )
    idle = int((handled(network) == 0).sum())
    return f"{text} No freight starts or ends at {format_count(idle, 'terminal')}." if idle else text


def riders(costed: CostedPlan, source: int, target: int) -> np.ndarray:
    """The demands whose path takes this lane, largest first."""
    demands, following = costed.problem.demands, costed.plan.next
    bound_there = (following[source] == target) & (costed.evaluation.freight[source] > 0)
    moving = np.flatnonzero(bound_there[demands.destination])
    place = demands.origin[moving]
    # A demand takes only the legs that it was costed for, so it stops at a dead end or a loop.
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
    """A demand's share of each leg, with the handling at the leg's start."""
    problem, lanes = costed.problem, legs(costed, demand)
    rates = _rates(costed)[lanes]
    rates[1:] += problem.terminals.handling_cost[problem.lanes.source[lanes[1:]]]
    return np.asarray(problem.demands.quantity[demand] * rates)


def path_costs(costed: CostedPlan, rows: NDArray[Any] | slice = slice(None)) -> Floats:
    """Each of these demands' share of the plan's cost. Those of all the demands add up to it."""
    problem, rates = costed.problem, _rates(costed)
    place, destination = problem.demands.origin[rows].copy(), problem.demands.destination[rows]
    transfers, delivered = costed.evaluation.transfers[rows], costed.evaluation.delivered[rows]
    per_unit = np.where(delivered, 0.0, np.nan)
    for leg in range(transfers.max(initial=0) + 1):
        moving = np.flatnonzero(delivered & (transfers >= leg))
        here = place[moving]
        place[moving] = costed.plan.next[here, destination[moving]]
        per_unit[moving] += rates[problem.lane_index[here, place[moving]]]
        per_unit[moving] += problem.terminals.handling_cost[here] * (leg > 0)
    return per_unit * problem.demands.quantity[rows]


def _rates(costed: CostedPlan) -> Floats:
    """What a unit pays on each lane. Trailers that carry nothing are shared out in step with the line-haul."""
    figures = costed.evaluation
    loaded = figures.load > 0
    carried = figures.lane_cost[loaded].sum()
    markup = (figures.line_haul + figures.empties) / carried if carried else 1.0
    return np.asarray(np.divide(figures.lane_cost * markup, figures.load, out=np.zeros(len(loaded)), where=loaded))
