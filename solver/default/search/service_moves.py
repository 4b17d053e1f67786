"""Moves over the set of services: open some lanes, close others, and let the freight find its way again."""

from solver.default.search import tuning
from solver.default.search.costs import billed_load, nothing, objective
from solver.default.search.descent import clear_queue, descend_one_wave, enqueue
from solver.default.search.loading import load_lane
from solver.default.search.rerouting import keep_or_undo
from solver.default.search.state import State
from solver.kernels.compilation import inlined, kernel
from solver.model.arrays import Ints, wide

OPEN, CLOSE = range(2)


@kernel
def try_services(state: State, steps: Ints, allowed: float) -> None:
    """Each step is (OPEN or CLOSE, source, target). All is undone if the objective rises by more than `allowed`.

    A lane to open is paid for in advance, and one to close takes a toll that drives its freight away.
    """
    totals = state.totals[0]
    before, changes = objective(totals), totals.changes
    ceiling = before + allowed
    toll, hope = tuning.TOLL * totals.scale / totals.typical_freight, tuning.HOPE * totals.scale
    for action in (CLOSE, OPEN):
        for step in steps:
            if step[0] == action:
                _begin_step(state, action, wide(step[1]), wide(step[2]), toll)
    while totals.queue_head < totals.queue_tail:
        descend_one_wave(state)
        prospect = objective(totals)
        for step in steps:
            lane = state.lanes[step[1], step[2]]
            if step[0] == CLOSE and lane.users:
                fill = billed_load(totals, lane, nothing(0)) * lane.per_unit
                prospect -= toll * lane.load + lane.cost * max(0.0, lane.trailers - fill)
        if prospect > ceiling + hope or state.halt[0]:
            clear_queue(state)
        hope /= 2
    for step in steps:
        source, target = wide(step[1]), wide(step[2])
        lane = state.lanes[source, target]
        if step[0] == OPEN:
            load_lane(state, source, target, nothing(-1))
        else:
            lane.toll, lane.closing = lane.usual_toll, False
            totals.cost -= toll * lane.load
    totals.last_change = objective(totals) - before
    keep_or_undo(state, ceiling, changes)


@inlined
def _begin_step(state: State, action: int, source: int, target: int, toll: float) -> None:
    lane = state.lanes[source, target]
    if action == OPEN:
        load_lane(state, source, target, nothing(1))
    else:
        lane.toll, lane.closing = lane.usual_toll + toll, True
        state.totals[0].cost += toll * lane.load
    transfers = state.terminals[target].transfers
    for destination in range(0 if transfers else target, len(state.terminals) if transfers else target + 1):
        if action == OPEN:
            enqueue(state, source, destination, target)
        elif state.entries[source, destination].next == target:
            enqueue(state, source, destination, source)
