# ruff: noqa: SIM102, SIM109
"""Moves over the set of services: open some lanes, close others, and let the freight find its way again."""

import numpy as np

from solver.arrays import Floats, Ints
from solver.compilation import inlined, inner
from solver.search.chance import below, uniform
from solver.search.costs import objective
from solver.search.descent import descend, enqueue
from solver.search.guide import DRAWS, Guide
from solver.search.rerouting import IN, OUT, keep_or_undo, load_lane
from solver.search.state import State, wide

OPEN, CLOSE = range(2)
MOST_STEPS = 12
"""A proposal is up to this many rows of (OPEN or CLOSE, source, target)."""

ADD, DROP, SWING, SPLIT, MERGE, CROSS, SLIDE = range(7)


@inlined
def _step(state: State, steps: Ints, count: int, action: int, source: int, target: int) -> int:
    """Adds the step unless it would do nothing."""
    lane = state.lanes[source, target]
    if not lane.exists or lane.locked_open or (lane.users > 0) == (action == OPEN):
        return count
    for place in range(count):
        if steps[place, 1] == source and steps[place, 2] == target:
            return count
    steps[count, 0], steps[count, 1], steps[count, 2] = action, source, target
    return count + 1


@inlined
def _served_neighbour(state: State, side: int, terminal: int) -> int:
    """A random one, or the terminal itself if it has no service on that side."""
    count = state.terminals[terminal].services_out if side == OUT else state.terminals[terminal].services_in
    return wide(state.services[side, terminal, below(state.totals[0], count)]) if count else terminal


@inner
def _promising_neighbour(state: State, guide: Guide, side: int, terminal: int, near: int, tries: int) -> int:
    """The far end of a promising unused lane, if possible close to `near`."""
    best, least = terminal, np.inf
    for _ in range(tries):
        other = wide(guide.neighbours[side, terminal, below(state.totals[0], DRAWS)])
        lane = state.lanes[terminal, other] if side == OUT else state.lanes[other, terminal]
        apart = state.lanes[near, other].cost if state.lanes[near, other].exists else 1e300
        if lane.exists and lane.users == 0 and apart < least:
            best, least = other, apart
    return best


@inner
def propose(state: State, guide: Guide, kind: int, steps: Ints, P: Floats) -> int:
    """Fills `steps` and returns their number; 0 if the dice gave nothing worth trying."""
    totals, size = state.totals[0], len(state.terminals)
    source, target = divmod(guide.lanes[below(totals, len(guide.lanes))], size)
    if kind == ADD:
        count = _step(state, steps, 0, OPEN, source, target)
    else:
        side = below(totals, 2)
        kept = below(totals, size) if uniform(totals) < 0.5 else (source if side == OUT else target)
        loose = _served_neighbour(state, side, kept)
        source, target = (kept, loose) if side == OUT else (loose, kept)
        count = _step(state, steps, 0, CLOSE, source, target)
        if count == 0 or uniform(totals) < P[0] * guide.usage[source, target]:
            return 0
        lane = state.lanes[source, target]
        if lane.load * lane.per_unit > lane.least * (1 + P[1] * uniform(totals)) and uniform(totals) < 0.95:
            return 0
        if kind != DROP:
            count = _replacement(state, guide, kind, side, kept, loose, steps, P)
    if uniform(totals) < P[2]:
        for place in range(count):
            count = _step(state, steps, count, steps[place, 0], steps[place, 2], steps[place, 1])
    return count


@inner
def _replacement(
    state: State, guide: Guide, kind: int, side: int, kept: int, loose: int, steps: Ints, P: Floats
) -> int:
    """What takes the place of the service between `kept` and `loose`, which the first step closes."""
    totals = state.totals[0]
    tries = 1 + below(totals, int(P[3]))
    first, second, third = (OPEN, kept, kept), (OPEN, kept, kept), (OPEN, kept, kept)
    if kind == MERGE:
        other = _served_neighbour(state, side, loose)
        first, second = (OPEN, kept, other), (CLOSE, loose, other)
    elif kind == SLIDE:
        other = _served_neighbour(state, below(totals, 2), kept)
        first = OPEN, other, _promising_neighbour(state, guide, side, other, loose, tries + 2)
    else:
        other = _promising_neighbour(state, guide, side, kept, loose, tries)
        first = OPEN, kept, other
        if kind == SPLIT:
            second = OPEN, other, loose
        elif kind == CROSS:
            partner = _served_neighbour(state, IN - side, other)
            second, third = (OPEN, partner, loose), (CLOSE, partner, other)
    count = 1
    for action, near, far in (first, second, third):
        source, target = (near, far) if side == OUT else (far, near)
        if action == OPEN and near != far and not state.lanes[source, target].users:
            if uniform(totals) > P[4] + P[5] * guide.usage[source, target] and (
                kind == MERGE or (near != kept and kind != SLIDE)
            ):
                return 0
        count = _step(state, steps, count, action, source, target)
    return count if count > 1 + int(kind == SPLIT or kind == MERGE) else 0


@inner
def try_services(state: State, steps: Ints, allowed: float, toll: float) -> bool:
    """A lane to open is paid for in advance, and one to close takes a toll that drives its freight away."""
    totals = state.totals[0]
    ceiling, changes = objective(totals) + allowed, totals.changes
    for action in (CLOSE, OPEN):
        for step in steps:
            if step[0] != action:
                continue
            source, target = wide(step[1]), wide(step[2])
            lane = state.lanes[source, target]
            if action == OPEN:
                load_lane(state, source, target, 0.0, 0.0, 1)
            else:
                lane.toll += toll
                totals.cost += toll * lane.load
            transfers = state.terminals[target].transfers
            for destination in range(0 if transfers else target, len(state.terminals) if transfers else target + 1):
                if action == OPEN:
                    enqueue(state, destination, source, target)
                elif state.entries[destination, source].next == target:
                    enqueue(state, destination, source, source)
    descend(state, toll)
    for step in steps:
        source, target = wide(step[1]), wide(step[2])
        lane = state.lanes[source, target]
        if step[0] == OPEN:
            load_lane(state, source, target, 0.0, 0.0, -1)
        else:
            lane.toll = state.terminals[target].handling_cost
            totals.cost -= toll * lane.load
    return keep_or_undo(state, ceiling, changes)
