"""Draws changes to the set of services, favouring the lanes that the guide does."""

import numpy as np

from solver.annealing.randomness import below, uniform
from solver.default.search import tuning
from solver.default.search.costs import billed_load, no_freight
from solver.default.search.guide import DRAWS, Guide
from solver.default.search.loading import IN, OUT
from solver.default.search.service_moves import CLOSE, OPEN
from solver.default.search.state import State
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Ints, wide

MOST_STEPS = 8
"""A proposal is up to this many rows of (OPEN or CLOSE, source, target)."""

# All but ADD close a service a→b, or the mirror image of what follows. SWING opens a→c instead; SPLIT opens a→c→b;
# MERGE replaces a→b→c by a→c; CROSS trades ends with d→c; SLIDE opens a lane from a neighbour of a to near b.
ADD, DROP, SWING, SPLIT, MERGE, CROSS, SLIDE = range(7)
_KINDS = np.repeat([ADD, DROP, SWING, SPLIT, MERGE, CROSS, SLIDE], tuning.PROPOSAL_ODDS)


@inner
def propose(state: State, guide: Guide, steps: Ints) -> int:
    """Draws a move over services. Fills `steps` and returns their number; 0 if the draw gave nothing worth trying."""
    totals = state.totals[0]
    kind = _KINDS[below(totals, len(_KINDS))]
    source, target = divmod(wide(guide.lanes[below(totals, len(guide.lanes))]), len(state.terminals))
    if kind == ADD:
        count = _step(state, steps, 0, OPEN, source, target)
    else:
        side = below(totals, 2)
        kept = source if uniform(totals) < 0.5 else target
        loose = _served_neighbour(state, side, kept)
        source, target = (kept, loose) if side == OUT else (loose, kept)
        count, lane = _step(state, steps, 0, CLOSE, source, target), state.lanes[source, target]
        busy = billed_load(totals, lane, no_freight(0)) * lane.per_unit > max(lane.least, 1.0) * (
            1 + 0.3 * uniform(totals)
        )
        if (
            count == 0
            or uniform(totals) < tuning.LEFT_ALONE * guide.usage[source, target]
            or (busy and uniform(totals) < tuning.LEFT_ALONE)
        ):
            return 0
        if kind != DROP:
            count = _replacement(state, guide, kind, side, kept, loose, steps)
    if uniform(totals) < tuning.BOTH_WAYS:
        for place in range(count):
            count = _step(state, steps, count, wide(steps[place, 0]), wide(steps[place, 2]), wide(steps[place, 1]))
    return count


@inner
def _replacement(state: State, guide: Guide, kind: int, side: int, kept: int, loose: int, steps: Ints) -> int:
    """What takes the place of the service between `kept` and `loose`, which the first step closes."""
    totals = state.totals[0]
    tries = 1 + below(totals, 4)
    # `drawn` comes from the guide. `implied` only completes the shape, so the guide has yet to have its say.
    drawn = implied = closed = (kept, kept)
    if kind == MERGE:
        other = _served_neighbour(state, side, loose)
        implied, closed = (kept, other), (loose, other)
    elif kind == SLIDE:
        other = _served_neighbour(state, below(totals, 2), kept)
        drawn = other, _promising_neighbour(state, guide, side, other, loose, tries + 2)
    else:
        other = _promising_neighbour(state, guide, side, kept, loose, tries)
        drawn = kept, other
        if kind == SPLIT:
            implied = other, loose
        elif kind == CROSS:
            partner = _served_neighbour(state, IN - side, other)
            implied, closed = (partner, loose), (partner, other)
    if side == IN:
        drawn, implied, closed = (drawn[1], drawn[0]), (implied[1], implied[0]), (closed[1], closed[0])
    count = _step(state, steps, 1, OPEN, implied[0], implied[1])
    if count > 1 and uniform(totals) > 0.3 + 3 * guide.usage[implied]:
        return 0
    count = _step(state, steps, count, OPEN, drawn[0], drawn[1])
    count = _step(state, steps, count, CLOSE, closed[0], closed[1])
    return count if count > (2 if kind in (SPLIT, MERGE) else 1) else 0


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
    """The far end of a random service, or the terminal itself if it has none on that side."""
    count = state.terminals[terminal].services_out if side == OUT else state.terminals[terminal].services_in
    return wide(state.services[side, terminal, below(state.totals[0], count)]) if count else terminal


@inlined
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
