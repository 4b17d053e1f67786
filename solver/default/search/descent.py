"""Descent from a queue of entries whose best next terminal may have changed."""

from solver.default.search.rerouting import IN, best_next, move, packed, unpacked
from solver.default.search.state import JOURNAL_LENGTH, QUEUE, State, wide
from solver.kernels.compilation import inlined, inner
from solver.model.problem import NONE

_WRAP = JOURNAL_LENGTH - 1


@inlined
def enqueue(state: State, destination: int, terminal: int, only: int) -> None:
    """`only` is the one next terminal to try, or the terminal itself to try them all."""
    totals, entry = state.totals[0], state.entries[destination, terminal]
    if entry.movable and not entry.queued and totals.queue_tail - totals.queue_head < JOURNAL_LENGTH:
        entry.queued = only == terminal
        state.journal[QUEUE, totals.queue_tail & _WRAP] = packed(destination, terminal, only)
        totals.queue_tail += 1


@inlined
def _enqueue_feeders(state: State, destination: int, terminal: int) -> None:
    """Those that send freight here may now want to leave, and the others to come."""
    if state.entries[destination, terminal].receives:
        for place in range(state.terminals[terminal].services_in):
            feeder = wide(state.services[IN, terminal, place])
            enqueue(
                state, destination, feeder, feeder if state.entries[destination, feeder].next == terminal else terminal
            )


@inner
def descend_one_wave(state: State, shunned_toll: float) -> None:
    """Takes the entries queued so far. One that is stuck on a lane whose toll is at least `shunned_toll` stirs up its
    feeders, since its other services may all lead back to it until they have moved."""
    totals = state.totals[0]
    wave_end = totals.queue_tail
    while totals.queue_head < wave_end and not state.halt[0]:
        destination, terminal, only = unpacked(state.journal[QUEUE, totals.queue_head & _WRAP])
        totals.queue_head += 1
        entry = state.entries[destination, terminal]
        if only == terminal:
            entry.queued, only = False, NONE
        elif state.lanes[terminal, entry.next].toll >= shunned_toll:
            only = NONE
        following = best_next(state, destination, terminal, only, -totals.tolerance)
        if following != NONE and totals.logged < JOURNAL_LENGTH:
            move(state, destination, terminal, following)
            _enqueue_feeders(state, destination, terminal)
        elif state.lanes[terminal, entry.next].toll >= shunned_toll and entry.receives:
            for place in range(state.terminals[terminal].services_in):
                feeder = wide(state.services[IN, terminal, place])
                if state.entries[destination, feeder].next == terminal:
                    enqueue(state, destination, feeder, feeder)


@inner
def clear_queue(state: State) -> None:
    totals = state.totals[0]
    while totals.queue_head < totals.queue_tail:
        destination, terminal, _ = unpacked(state.journal[QUEUE, totals.queue_head & _WRAP])
        state.entries[destination, terminal].queued = False
        totals.queue_head += 1
