"""Keeps the flow of empty trailers optimal while a search changes the loaded ones, by successive shortest paths.

The flow's cost is convex, so its dual prices never overstate what a move costs. A search judges moves by those prices,
and rebalances only after the few that pass, or only between batches.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Bools, Floats, Records, record_type
from solver.model.empties import empty_routes
from solver.model.problem import NONE, Problem

_NOISE = 1e-9
# Prices are averaged over this many batches. The latest alone would swing a plan from one imbalance to its opposite.
_PRICE_MEMORY = 20
COST, TRAILERS = range(2)

_TERMINAL = record_type(
    surplus=np.float64,  # trailers that the flow has yet to account for
    price=np.float64,  # the flow's dual price
    mean_price=np.float64,  # its average over the last batches
    guiding_price=np.float64,  # whichever of the two the moves go by
    distance=np.float64,
    reached_from=np.int32,
    settled=np.bool_,
)


class EmptyFlow(NamedTuple):
    """A minimum-cost flow of empty trailers, with its dual prices."""

    terminals: Records
    routes: Floats
    """[COST] and [TRAILERS], each by [giver, taker]."""


def new_empty_flow(problem: Problem, dearest_trailer: float) -> EmptyFlow:
    """A flow with no trailers yet. A route that does not exist costs more than any detour could."""
    routes = np.zeros((2, problem.size, problem.size))
    if problem.empty_cost_factor:
        cost = problem.empty_cost_factor * empty_routes(problem).cost
        routes[COST] = np.minimum(cost, 100 * problem.size * (max(cost[np.isfinite(cost)].max(), dearest_trailer) or 1))
    return EmptyFlow(np.zeros(problem.size, _TERMINAL), routes)


@inlined
def trailer_price(flow: EmptyFlow, source: int, target: int) -> float:
    """What one more loaded trailer on a lane adds to the empties, by the guiding prices."""
    return flow.terminals[target].guiding_price - flow.terminals[source].guiding_price


@inlined
def add_loaded(flow: EmptyFlow, source: int, target: int, trailers: float) -> float:
    """Notes more loaded trailers on a lane, and returns what they are expected to add to the empties."""
    flow.terminals[source].surplus -= trailers
    flow.terminals[target].surplus += trailers
    return trailers * trailer_price(flow, source, target)


@inlined
def average_prices(flow: EmptyFlow, batches: int) -> None:
    """Takes the present prices into their means, after so many batches."""
    for terminal in flow.terminals:
        terminal.mean_price += (terminal.price - terminal.mean_price) / min(batches, _PRICE_MEMORY)


@inlined
def choose_prices(flow: EmptyFlow, by_means: bool) -> None:
    """Sets the prices that guide the moves."""
    for terminal in flow.terminals:
        terminal.guiding_price = terminal.mean_price if by_means else terminal.price


@inner
def rebalance(flow: EmptyFlow, by_means: bool, halt: Bools) -> tuple[float, int]:
    """Sends every surplus to where trailers are short. Returns the change in the flow's cost, and the work done."""
    change, work = 0.0, 0
    for giver in range(len(flow.terminals)):
        while flow.terminals[giver].surplus > _NOISE and not halt[0]:
            taker, settled = _nearest_taker(flow, giver)
            work += settled * (len(flow.terminals) // 2)
            if taker == NONE:
                break
            change += _send(flow, giver, taker)
    choose_prices(flow, by_means)
    return change, work


@inlined
def _nearest_taker(flow: EmptyFlow, giver: int) -> tuple[int, int]:
    """Dijkstra's algorithm on reduced costs. Returns the taker, and the number of terminals settled on the way.

    It leaves the path in `reached_from`, and the prices fit for using it.
    """
    terminals, cost, moved = flow.terminals, flow.routes[COST], flow.routes[TRAILERS]
    for terminal in terminals:
        terminal.distance, terminal.settled = np.inf, False
    terminals[giver].distance = 0.0
    here, settled = giver, 0
    while terminals[here].surplus >= -_NOISE:
        terminals[here].settled, settled = True, settled + 1
        so_far, price = terminals[here].distance, terminals[here].price
        nearest, least = NONE, np.inf
        for there in range(len(terminals)):
            other = terminals[there]
            if other.settled:
                continue
            step = 0.0 if moved[there, here] > 0 else max(0.0, cost[here, there] + other.price - price)
            if so_far + step < other.distance:
                other.distance, other.reached_from = so_far + step, here
            if other.distance < least:
                nearest, least = there, other.distance
        if nearest == NONE:
            return NONE, settled
        here = nearest
    for terminal in terminals:
        if terminal.settled:
            terminal.price += terminals[here].distance - terminal.distance
    return here, settled


@inlined
def _send(flow: EmptyFlow, giver: int, taker: int) -> float:
    """Sends as many trailers as the path allows, and returns the change in cost."""
    terminals, cost, moved = flow.terminals, flow.routes[COST], flow.routes[TRAILERS]
    trailers, change = min(terminals[giver].surplus, -terminals[taker].surplus), 0.0
    there = taker
    while there != giver:
        here = terminals[there].reached_from
        if moved[there, here] > 0:
            trailers = min(trailers, moved[there, here])
        there = here
    there = taker
    while there != giver:
        here = terminals[there].reached_from
        if moved[there, here] > 0:
            moved[there, here] -= trailers
            change -= trailers * cost[there, here]
        else:
            moved[here, there] += trailers
            change += trailers * cost[here, there]
        there = here
    terminals[giver].surplus -= trailers
    terminals[taker].surplus += trailers
    return change
