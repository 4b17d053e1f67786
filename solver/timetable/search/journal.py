"""A move notes its changes here, so that it can be undone if it does not pay."""

from solver.kernels.compilation import inlined, inner
from solver.model.arrays import wide
from solver.timetable.search.boarding import balance_empties, close_if_empty, load_leg, unload_leg
from solver.timetable.search.departure_costs import objective
from solver.timetable.search.departure_state import State

_LOADED, _UNLOADED, _SHIFTED = range(3)


@inlined
def _note(state: State, kind: int, number: int, before: int) -> None:
    change = state.journal[state.totals[0].logged]
    change.kind, change.number, change.before = kind, number, before
    state.totals[0].logged += 1


@inlined
def put_on(state: State, leg: int, departure: int) -> None:
    _note(state, _LOADED, leg, departure)
    load_leg(state, leg, departure)


@inlined
def take_off(state: State, leg: int) -> None:
    _note(state, _UNLOADED, leg, wide(state.legs[leg].departure))
    unload_leg(state, leg)


@inlined
def shift(state: State, departure: int, time: int) -> None:
    _note(state, _SHIFTED, departure, wide(state.departures[departure].time))
    state.departures[departure].time = time


@inner
def lift(state: State, number: int) -> None:
    """Takes a demand off all its departures, and lists it to be placed again."""
    totals, demand = state.totals[0], state.demands[number]
    state.items[totals.lifted].number = number
    totals.lifted += 1
    # From the last leg back, so that undoing it loads them in their order.
    for leg in range(demand.first_leg + demand.legs - 1, demand.first_leg - 1, -1):
        take_off(state, wide(leg))


@inner
def keep_or_undo(state: State, ceiling: float) -> bool:
    """Keeps the move if the objective is at most `ceiling`, and else undoes it.

    The dual prices of the empties never overstate a move's cost, so only a move that passes by them is balanced.
    """
    totals = state.totals[0]
    kept, balanced = objective(totals) <= ceiling, False
    if kept and totals.unbalanced and not totals.estimates_empties:
        balance_empties(state)
        kept, balanced = objective(totals) <= ceiling and not state.halt[0], True
    if not kept:
        _undo(state)
        if balanced:
            balance_empties(state)
    for place in range(totals.logged):
        if state.journal[place].kind != _SHIFTED:
            close_if_empty(state, wide(state.journal[place].before))
    totals.logged, totals.lifted, totals.unbalanced = 0, 0, False
    return kept


@inlined
def _undo(state: State) -> None:
    for place in range(state.totals[0].logged - 1, -1, -1):
        change = state.journal[place]
        if change.kind == _LOADED:
            unload_leg(state, wide(change.number))
        elif change.kind == _UNLOADED:
            load_leg(state, wide(change.number), wide(change.before))
        else:
            state.departures[change.number].time = change.before
