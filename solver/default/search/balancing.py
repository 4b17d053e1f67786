"""Keeps the flow of empty trailers optimal as the plan changes, by successive shortest paths.

The flow's cost is convex, so its dual prices never overstate what a move costs. The search judges moves by those
prices, and comes here only for the few that pass, or only between batches.
"""

import numpy as np

from solver.default.search.state import EMPTY_COST, EMPTY_FLOW, State
from solver.kernels.compilation import inner
from solver.model.problem import NONE

_NOISE = 1e-9


@inner
def rebalance(state: State) -> None:
    state.totals[0].pending = 0.0
    for giver in range(len(state.terminals)):
        while state.terminals[giver].surplus > _NOISE and not state.halt[0]:
            taker = _nearest_taker(state, giver)
            if taker == NONE:
                break
            _send(state, giver, taker)
    for terminal in state.terminals:
        terminal.guiding_price = terminal.mean_price if state.totals[0].estimates_empties else terminal.surplus_price


@inner
def _nearest_taker(state: State, giver: int) -> int:
    """Dijkstra on reduced costs. It leaves the path in `reached_from`, and the prices fit for using it."""
    terminals, cost, flow = state.terminals, state.matrices[EMPTY_COST], state.matrices[EMPTY_FLOW]
    for terminal in terminals:
        terminal.distance, terminal.settled = np.inf, False
    terminals[giver].distance = 0.0
    here = giver
    while terminals[here].surplus >= -_NOISE:
        terminals[here].settled = True
        state.totals[0].work += len(terminals) // 2
        so_far, price = terminals[here].distance, terminals[here].surplus_price
        nearest, least = NONE, np.inf
        for there in range(len(terminals)):
            other = terminals[there]
            if other.settled:
                continue
            step = 0.0 if flow[there, here] > 0 else max(0.0, cost[here, there] + other.surplus_price - price)
            if so_far + step < other.distance:
                other.distance, other.reached_from = so_far + step, here
            if other.distance < least:
                nearest, least = there, other.distance
        if nearest == NONE:
            return NONE
        here = nearest
    for terminal in terminals:
        if terminal.settled:
            terminal.surplus_price += terminals[here].distance - terminal.distance
    return here


@inner
def _send(state: State, giver: int, taker: int) -> None:
    terminals, cost, flow = state.terminals, state.matrices[EMPTY_COST], state.matrices[EMPTY_FLOW]
    trailers = min(terminals[giver].surplus, -terminals[taker].surplus)
    there = taker
    while there != giver:
        here = terminals[there].reached_from
        if flow[there, here] > 0:
            trailers = min(trailers, flow[there, here])
        there = here
    there = taker
    while there != giver:
        here = terminals[there].reached_from
        if flow[there, here] > 0:
            flow[there, here] -= trailers
            state.totals[0].empties -= trailers * cost[there, here]
        else:
            flow[here, there] += trailers
            state.totals[0].empties += trailers * cost[here, there]
        there = here
    terminals[giver].surplus -= trailers
    terminals[taker].surplus += trailers
