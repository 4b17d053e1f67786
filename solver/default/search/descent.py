"""Descent from a queue of entries whose best next terminal may have changed."""

from solver.default.search.loading import IN
from solver.default.search.rerouting import best_next, move, packed, unpacked
from solver.default.search.state import JOURNAL_LENGTH, QUEUE, State
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import wide
from solver.model.problem import NONE

_WRAP = JOURNAL_LENGTH - 1


@inlined
def enqueue(state: State, terminal: int, destination: int, only: int) -> None:
    """`only` is the one next terminal to try, or the terminal itself to try them all."""
    totals, entry = state.totals[0], state.entries[terminal, destination]
    if entry.movable and not entry.queued and totals.queue_tail - totals.queue_head < JOURNAL_LENGTH:
        entry.queued = only == terminal
        state.journal[QUEUE, totals.queue_tail & _WRAP] = packed(terminal, destination, only)
        totals.queue_tail += 1


@inlined
def _enqueue_feeders(state: State, terminal: int, destination: int) -> None:
    """Those that send freight here may now want to leave, and the others to come."""
    if state.entries[terminal, destination].receives:
        for place in range(state.terminals[terminal].services_in):
            feeder = wide(state.services[IN, terminal, place])
            enqueue(
                state, feeder, destination, feeder if state.entries[feeder, destination].next == terminal else terminal
            )


@inner
def descend_one_wave(state: State) -> None:
    """Takes the entries queued so far. One that is stuck on a lane that is closing stirs up its feeders,
    since its other services may all lead back to it until they have moved."""
    totals = state.totals[0]
    wave_end = totals.queue_tail
    while totals.queue_head < wave_end and not state.halt[0]:
        terminal, destination, only = unpacked(state.journal[QUEUE, totals.queue_head & _WRAP])
        totals.queue_head += 1
        entry = state.entries[terminal, destination]
        if only == terminal:
            entry.queued, only = False, NONE
        elif state.lanes[terminal, entry.next].closing:
            only = NONE
        next_terminal = best_next(state, terminal, destination, only, -totals.tolerance)
        if next_terminal != NONE and totals.logged < JOURNAL_LENGTH:
            move(state, terminal, destination, next_terminal)
            _enqueue_feeders(state, terminal, destination)
        elif state.lanes[terminal, entry.next].closing and entry.receives:
            for place in range(state.terminals[terminal].services_in):
                feeder = wide(state.services[IN, terminal, place])
                if state.entries[feeder, destination].next == terminal:
                    enqueue(state, feeder, destination, feeder)


@inner
def clear_queue(state: State) -> None:
    totals = state.totals[0]
    while totals.queue_head < totals.queue_tail:
        terminal, destination, _ = unpacked(state.journal[QUEUE, totals.queue_head & _WRAP])
        state.entries[terminal, destination].queued = False
        totals.queue_head += 1
