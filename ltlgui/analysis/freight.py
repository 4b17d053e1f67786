"""Follows the freight through terminals, onto lanes and along paths, with its costs and detours."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_amount, format_count, format_share
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, lane_distances
from solver.model.arrays import Bools, Floats, Ints
from solver.model.problem import NONE

_NEGLIGIBLE = 0.005


def sent_and_received(network: Network, places: ArrayLike) -> tuple[float, float]:
    quantity = network.demand.quantity
    return float(quantity[np.asarray(places)].sum()), float(quantity[:, np.asarray(places)].sum())


def freight_handled(network: Network, costed: CostedPlan | None = None) -> Floats:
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
    idle = int((freight_handled(network) == 0).sum())
    return f"{text} No freight starts or ends at {format_count(idle, 'terminal')}." if idle else text


def demands_on_lane(costed: CostedPlan, source: int, target: int) -> np.ndarray:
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
    per_unit, per_volume = (each[lanes] for each in _rates(costed))
    per_unit[1:] += problem.terminals.handling_cost[problem.lanes.source[lanes[1:]]]
    return np.asarray(problem.demands.quantity[demand] * per_unit + problem.demands.volume[demand] * per_volume)


def path_costs(costed: CostedPlan, rows: NDArray[Any] | slice = slice(None)) -> Floats:
    """Each of these demands' share of the plan's cost. Those of all the demands add up to it."""
    problem, (per_unit, per_volume) = costed.problem, _rates(costed)
    quantity, volume = problem.demands.quantity[rows], problem.demands.volume[rows]
    costs = np.where(costed.evaluation.delivered[rows], 0.0, np.nan)
    for leg, (moving, here, there) in enumerate(_walk(costed, rows)):
        lanes, handling = problem.lane_index[here, there], problem.terminals.handling_cost[here] * (leg > 0)
        costs[moving] += quantity[moving] * (per_unit[lanes] + handling) + volume[moving] * per_volume[lanes]
    return costs


def lanes_taken(costed: CostedPlan, rows: NDArray[Any]) -> Bools:
    """The lanes that these demands take, marked by [from, to]."""
    taken = np.zeros((costed.problem.size,) * 2, bool)
    for _, here, there in _walk(costed, rows):
        taken[here, there] = True
    return taken


def entries_used(costed: CostedPlan, rows: NDArray[Any]) -> Bools:
    """The load-plan entries that these demands use, marked by [terminal, destination]."""
    used, destination = np.zeros((costed.problem.size,) * 2, bool), costed.problem.demands.destination[rows]
    for moving, here, _ in _walk(costed, rows):
        used[here, destination[moving]] = True
    return used


def takes_any(costed: CostedPlan, lanes: Bools) -> Bools:
    """For each demand, whether its path has one of the lanes that are marked by [from, to]."""
    takes = np.zeros(len(costed.problem.demands), bool)
    for moving, here, there in _walk(costed, slice(None)):
        takes[moving] |= lanes[here, there]
    return takes


def _walk(costed: CostedPlan, rows: NDArray[Any] | slice) -> Iterator[tuple[NDArray[Any], Ints, Ints]]:
    """Follows delivered demands leg by leg. Yields those still on their way, with the ends of their legs."""
    place, destination = costed.problem.demands.origin[rows].copy(), costed.problem.demands.destination[rows]
    transfers, delivered = costed.evaluation.transfers[rows], costed.evaluation.delivered[rows]
    for leg in range(transfers.max(initial=0) + 1):
        moving = np.flatnonzero(delivered & (transfers >= leg))
        here = place[moving]
        place[moving] = costed.plan.next[here, destination[moving]]
        yield moving, here, place[moving]


def _rates(costed: CostedPlan) -> tuple[Floats, Floats]:
    """What a unit of quantity and one of volume pay on each lane. The measure that fills the trailers pays for them.

    Trailers that carry nothing are shared out in step with the line-haul.
    """
    figures = costed.evaluation
    loaded, bulky = figures.load > 0, figures.filled_by_volume
    carried = figures.lane_cost[loaded].sum()
    markup = (figures.line_haul + figures.empties) / carried if carried else 1.0
    for_volume = np.where(bulky, figures.lane_cost - costed.problem.lanes.unit_cost * figures.load, 0.0)
    per_unit = np.divide(figures.lane_cost - for_volume, figures.load, out=np.zeros(len(loaded)), where=loaded)
    return markup * per_unit, markup * np.divide(for_volume, figures.volume, out=np.zeros(len(loaded)), where=bulky)


def path_distance(network: Network, path: Sequence[int]) -> float:
    stops = np.array(path, int)
    return float(lane_distances(network, (stops[:-1], stops[1:])).sum())


def shortest_distances(network: Network, destination: int) -> Floats:
    """The distance from each terminal to this one over open lanes, even through terminals that may not transfer."""
    usable = candidate_lanes(network) & (network.lanes.lock != Lock.CLOSED)
    lengths = np.full(usable.shape, np.inf)
    lengths[usable] = lane_distances(network, np.nonzero(usable))
    np.fill_diagonal(lengths, 0)
    known = lengths[:, destination]
    while ((shorter := (lengths + known).min(axis=1)) < known * (1 - 1e-9)).any():
        known = shorter
    return known


def detour(distance: float, shortest: float) -> float:
    """The extra distance as a share of the shortest way. NaN where that has no length."""
    return max(distance / shortest - 1, 0.0) if 0 < shortest < np.inf else np.nan


def distance_text(network: Network, distance: float, shortest: float) -> str:
    length, share = f"{distance:,.{0 if distance >= 100 else 1}f} {network.units.distance}", detour(distance, shortest)
    if np.isnan(share):
        return length
    return f"{length}, " + (f"a detour of {format_share(share)}" if share >= _NEGLIGIBLE else "no detour")
