"""Moves of single entries of the plan."""

from solver.annealing.randomness import allowance, below, uniform
from solver.default.search import tuning
from solver.default.search.costs import objective
from solver.default.search.guide import DRAWS, Guide
from solver.default.search.lateness import demand_lateness, to_go
from solver.default.search.loading import OUT
from solver.default.search.next_terminal import best_next, keep_or_undo, move, reroute
from solver.default.search.state import State
from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Floats, Ints, wide
from solver.model.problem import NONE


@inner
def try_entries(state: State, guide: Guide, temperature: float) -> None:
    totals, size = state.totals[0], len(state.terminals)
    terminal = below(totals, size)
    for _ in range(tuning.ENTRIES_PER_TERMINAL):
        destination = below(totals, size)
        entry = state.entries[terminal, destination]
        if not entry.movable:
            continue
        draw, only, services = uniform(totals), NONE, state.terminals[terminal].services_out
        if draw < tuning.GUIDED:
            only = wide(guide.neighbours[OUT, terminal, below(totals, DRAWS)])
        elif draw < tuning.DIRECT:
            only = destination
        elif draw < tuning.BACK and entry.start != NONE:
            only = wide(entry.start)
        elif draw < tuning.ANY_SERVICE and services:
            only = wide(state.services[OUT, terminal, below(totals, services)])
        if only == NONE or (
            only != entry.next and state.entries[only, destination].receives and state.lanes[terminal, only].exists
        ):
            # Now and then an entry without freight takes any next terminal, to find paths that no price would.
            at_random = entry.users == 0 and draw < tuning.GUIDED
            _try_entry(state, terminal, destination, only, 1e300 if at_random else allowance(totals, temperature))


@kernel
def try_moves(state: State, moves: Ints, allowed: float, changes: Floats) -> None:
    """Prices moves, and makes those that pay. Each move is (terminal, destination, next). It is made if it adds less
    than `allowed` to the objective.

    `changes` gets what each adds, if that is less than its value on entry.
    """
    for place in range(len(moves)):
        terminal, destination, only = wide(moves[place, 0]), wide(moves[place, 1]), wide(moves[place, 2])
        if best_next(state, terminal, destination, only, changes[place]) != NONE:
            changes[place] = state.totals[0].last_change
            if changes[place] < allowed and state.entries[terminal, destination].users:
                reroute(state, terminal, destination, only)


@kernel
def repair_lateness(state: State, destination: int) -> None:
    """Offers the entries that late freight for the destination passes their services, and then every lane."""
    entries, size = state.entries[:, destination], len(state.terminals)
    for origin in range(size):
        for first, last in ((NONE, 0), (0, size)):
            stop = origin
            while stop != destination and _is_late(state, origin, destination) and not state.halt[0]:
                for only in range(first, last if entries[stop].movable else first):
                    if only == NONE or state.lanes[stop, only].exists:
                        _try_entry(state, stop, destination, only, 0.0)
                stop = wide(entries[stop].next)
    state.totals[0].work += size


@inlined
def _is_late(state: State, origin: int, destination: int) -> bool:
    demand = state.demands[origin, destination]
    if demand.quantity == 0:
        return False
    hours, legs = to_go(state, origin, destination, wide(state.entries[origin, destination].next))
    return demand_lateness(demand, hours, legs) > 0


@inlined
def _try_entry(state: State, terminal: int, destination: int, only: int, allowed: float) -> None:
    totals = state.totals[0]
    next_terminal = best_next(state, terminal, destination, only, allowed)
    if next_terminal != NONE:
        ceiling, changes = objective(totals) + allowed + totals.tolerance, totals.changes
        move(state, terminal, destination, next_terminal)
        keep_or_undo(state, ceiling, changes)
