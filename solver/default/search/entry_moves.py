"""Moves of single entries of the plan."""

from solver.default.search.chance import allowance, below, uniform
from solver.default.search.costs import objective
from solver.default.search.guide import DRAWS, Guide
from solver.default.search.limits import demand_lateness, to_go
from solver.default.search.rerouting import OUT, best_next, keep_or_undo, move
from solver.default.search.state import State, wide
from solver.kernels.compilation import inlined, inner, kernel
from solver.model.problem import NONE

# The dice choose the next terminal to try: one from the guide, the destination itself, the start plan's, that of a
# random service, or else the best of all services.
_GUIDED, _DIRECT, _BACK, _ANY_SERVICE = 0.05, 0.07, 0.09, 0.6
_ENTRIES_PER_TERMINAL = 8


@inner
def try_entries(state: State, guide: Guide, temperature: float) -> None:
    """Several at one terminal, whose lanes are then in the cache."""
    totals, size = state.totals[0], len(state.terminals)
    terminal = below(totals, size)
    for _ in range(_ENTRIES_PER_TERMINAL):
        destination = below(totals, size)
        entry = state.entries[destination, terminal]
        if not entry.movable:
            continue
        dice, only, services = uniform(totals), NONE, state.terminals[terminal].services_out
        if dice < _GUIDED:
            only = wide(guide.neighbours[OUT, terminal, below(totals, DRAWS)])
        elif dice < _DIRECT:
            only = destination
        elif dice < _BACK and entry.start != NONE:
            only = wide(entry.start)
        elif dice < _ANY_SERVICE and services:
            only = wide(state.services[OUT, terminal, below(totals, services)])
        if only == NONE or state.lanes[terminal, only].exists:
            # Now and then an entry without freight turns at random, for the sake of paths that no price would find.
            idle_turn = entry.users == 0 and dice < _GUIDED
            _try_entry(state, destination, terminal, only, 1e300 if idle_turn else allowance(totals, temperature))


@kernel
def hasten(state: State, destination: int) -> None:
    """Offers the entries that late freight for the destination passes their services, and then every lane."""
    entries, size = state.entries[destination], len(state.terminals)
    for origin in range(size):
        for first, last in ((NONE, 0), (0, size)):
            stop = origin
            while stop != destination and _is_late(state, destination, origin) and not state.halt[0]:
                for only in range(first, last if entries[stop].movable else first):
                    if only == NONE or state.lanes[stop, only].exists:
                        _try_entry(state, destination, stop, only, 0.0)
                stop = wide(entries[stop].next)
    state.totals[0].work += size


@inlined
def _is_late(state: State, destination: int, origin: int) -> bool:
    demand = state.demands[destination, origin]
    if demand.quantity == 0:
        return False
    hours, legs = to_go(state, destination, origin, wide(state.entries[destination, origin].next))
    return demand_lateness(demand, hours, legs) > 0


@inlined
def _try_entry(state: State, destination: int, terminal: int, only: int, allowed: float) -> None:
    totals = state.totals[0]
    following = best_next(state, destination, terminal, only, allowed)
    if following != NONE:
        ceiling, changes = objective(totals) + allowed + totals.tolerance, totals.changes
        move(state, destination, terminal, following)
        keep_or_undo(state, ceiling, changes)
