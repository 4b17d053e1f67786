"""Moves over the set of services: open some lanes, close others, and let the freight find its way again."""

from solver.default.search import tuning
from solver.default.search.costs import billed_load, no_freight, objective
from solver.default.search.loading import IN, load_lane
from solver.default.search.next_terminal import best_next, keep_or_undo, move, packed, unpacked
from solver.default.search.state import JOURNAL_LENGTH, QUEUE, State
from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Ints, wide
from solver.model.problem import NONE

OPEN, CLOSE = range(2)


@kernel
def try_services(state: State, steps: Ints, allowed: float) -> None:
    """Opens and closes lanes, and lets the freight descend to new paths. Each step is (OPEN or CLOSE, source, target).
    All is undone if the objective rises by more than `allowed`.

    A lane to open is paid for in advance, and one to close takes a penalty that drives its freight away.
    """
    totals = state.totals[0]
    before, changes = objective(totals), totals.changes
    ceiling = before + allowed
    penalty, to_gain = (
        tuning.CLOSING_PENALTY * totals.scale / totals.typical_freight,
        tuning.DESCENT_GAIN * totals.scale,
    )
    for action in (CLOSE, OPEN):
        for step in steps:
            if step[0] == action:
                _begin_step(state, action, wide(step[1]), wide(step[2]), penalty)
    while totals.queue_head < totals.queue_tail:
        descend_one_wave(state)
        prospect = objective(totals)
        for step in steps:
            lane = state.lanes[step[1], step[2]]
            if step[0] == CLOSE and lane.users:
                fill = billed_load(totals, lane, no_freight(0)) * lane.per_unit
                prospect -= penalty * lane.load + lane.cost * max(0.0, lane.trailers - fill)
        if prospect > ceiling + to_gain or state.halt[0]:
            clear_queue(state)
        to_gain /= 2
    for step in steps:
        source, target = wide(step[1]), wide(step[2])
        lane = state.lanes[source, target]
        if step[0] == OPEN:
            load_lane(state, source, target, no_freight(-1))
        else:
            lane.unit_price, lane.closing = lane.unit_cost, False
            totals.cost -= penalty * lane.load
    totals.last_change = objective(totals) - before
    keep_or_undo(state, ceiling, changes)


@inlined
def _begin_step(state: State, action: int, source: int, target: int, penalty: float) -> None:
    lane = state.lanes[source, target]
    if action == OPEN:
        load_lane(state, source, target, no_freight(1))
    else:
        lane.unit_price, lane.closing = lane.unit_cost + penalty, True
        state.totals[0].cost += penalty * lane.load
    transfers = state.terminals[target].transfers
    for destination in range(0 if transfers else target, len(state.terminals) if transfers else target + 1):
        if action == OPEN:
            enqueue(state, source, destination, target)
        elif state.entries[source, destination].next == target:
            enqueue(state, source, destination, source)


_WRAP = JOURNAL_LENGTH - 1


@inlined
def enqueue(state: State, terminal: int, destination: int, only: int) -> None:
    """Queues an entry whose best next terminal may have changed. `only` is the one next terminal to try, or the
    terminal itself to try them all."""
    totals, entry = state.totals[0], state.entries[terminal, destination]
    if entry.movable and not entry.queued and totals.queue_tail - totals.queue_head < JOURNAL_LENGTH:
        entry.queued = only == terminal
        state.journal[QUEUE, totals.queue_tail & _WRAP] = packed(terminal, destination, only)
        totals.queue_tail += 1


@inlined
def _enqueue_feeders(state: State, terminal: int, destination: int) -> None:
    """Queues the terminals with a service to this one: those that use it may now want to leave, and the others to
    come."""
    if state.entries[terminal, destination].receives:
        for place in range(state.terminals[terminal].services_in):
            feeder = wide(state.services[IN, terminal, place])
            enqueue(
                state, feeder, destination, feeder if state.entries[feeder, destination].next == terminal else terminal
            )


@inner
def descend_one_wave(state: State) -> None:
    """Gives each entry queued so far its best next terminal. One that is stuck on a closing lane queues its feeders,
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
