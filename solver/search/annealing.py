"""One batch of simulated annealing."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.compilation import inlined, inner, kernel
from solver.problem import NONE
from solver.search.chance import allowance, below, uniform
from solver.search.costs import objective
from solver.search.guide import DRAWS, Guide
from solver.search.rerouting import OUT, best_next, keep_or_undo, move
from solver.search.service_moves import MOST_STEPS, propose, try_services
from solver.search.state import State, wide


class Heat(NamedTuple):
    service_temperature: float
    entry_temperature: float
    service_share: float
    """Of the work, for moves over services; the rest moves single entries."""
    toll: float


@kernel
def anneal(state: State, guide: Guide, heat: Heat, work: int, best: Ints, P: Floats, S: Floats) -> None:
    """Keeps in `best` the cheapest plan met that breaks no rule."""
    totals = state.totals[0]
    steps = np.zeros((MOST_STEPS, 3), np.int32)
    end, credit = totals.work + work, 0.0
    while totals.work < end:
        before = totals.work
        totals.work += 2
        if credit > 0:
            u = uniform(totals) * P[16]
            kind = 0
            while u > P[10 + kind]:
                kind += 1
            count = propose(state, guide, kind, steps, P)
            if count:
                old = objective(totals)
                try_services(state, steps[:count], allowance(totals, heat.service_temperature), heat.toll)
                S[kind, 0] += 1
                S[kind, 1] += totals.work - before
                S[kind, 2] += max(0.0, old - objective(totals))
                S[kind, 3] += abs(old - objective(totals)) > 1e-6
            credit -= (totals.work - before) * (1 - heat.service_share)
        else:
            _try_entries(state, guide, heat.entry_temperature, P)
            credit += (totals.work - before) * heat.service_share
        if 8 * (totals.work - totals.saved_at) > best.size or totals.work >= end:
            _save_if_best(state, best)


@inner
def _try_entries(state: State, guide: Guide, temperature: float, P: Floats) -> None:
    totals, size = state.totals[0], len(state.terminals)
    terminal = below(totals, size)
    for _ in range(8):
        destination = below(totals, size)
        entry = state.entries[destination, terminal]
        if not entry.movable:
            continue
        dice, only = uniform(totals), NONE
        if dice < P[6]:
            only = wide(guide.neighbours[OUT, terminal, below(totals, DRAWS)])
        elif dice < 1.5 * P[6]:
            only = destination if entry.start == NONE else wide(entry.start)
        elif dice < P[7] and state.terminals[terminal].services_out:
            only = wide(state.services[OUT, terminal, below(totals, state.terminals[terminal].services_out)])
        if only != NONE and not state.lanes[terminal, only].exists:
            continue
        allowed = allowance(totals, temperature)
        # Now and then an entry without freight turns at random, for the sake of paths that no price would find.
        following = best_next(
            state, destination, terminal, only, 1e300 if entry.users == 0 and dice < P[6] else allowed
        )
        if following != NONE:
            ceiling, changes = objective(totals) + allowed + totals.tolerance, totals.changes
            move(state, destination, terminal, following)
            keep_or_undo(state, ceiling, changes)


@inlined
def _save_if_best(state: State, best: Ints) -> None:
    totals = state.totals[0]
    cost = totals.cost + totals.empties
    lawful = totals.lateness < 0.5 and totals.overflow < 0.005 and totals.changes <= totals.max_changes
    if lawful and cost < totals.best - totals.tolerance:
        totals.best, totals.saved_at = cost, totals.work
        for destination in range(len(best)):
            for terminal in range(len(best)):
                best[destination, terminal] = state.entries[destination, terminal].next
