"""The one move that all others are made of: give an entry another next terminal. Moves can be undone."""

import numpy as np

from solver.default.search.costs import (
    lane_change,
    objective,
    stop_change,
    with_sign,
)
from solver.default.search.lateness import lateness, link_child, unlink_child
from solver.default.search.loading import OUT, balance_empties, load_path
from solver.default.search.state import (
    JOURNAL_LENGTH,
    LOG,
    NOT_LATE,
    Freight,
    State,
)
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import wide
from solver.model.problem import NONE

_BITS = 10  # enough for MAX_TERMINALS
_MASK = (1 << _BITS) - 1


@inlined
def packed(terminal: int, destination: int, next_terminal: int) -> int:
    return (terminal << 2 * _BITS) | (destination << _BITS) | next_terminal


@inlined
def unpacked(code: int) -> tuple[int, int, int]:
    return (code >> 2 * _BITS) & _MASK, (code >> _BITS) & _MASK, code & _MASK


@inner
def reroute(state: State, terminal: int, destination: int, next_terminal: int) -> None:
    """Gives an entry another next terminal, and moves its freight. The caller has made sure that `next_terminal` does
    not lead back to `terminal`."""
    totals, entries, terminals = state.totals[0], state.entries[:, destination], state.terminals
    entry = entries[terminal]
    if totals.has_limits:
        if entry.users:
            totals.lateness += lateness(state, terminal, destination, next_terminal)
            totals.lateness -= lateness(state, terminal, destination, wide(entry.next))
        unlink_child(state, terminal, destination, entry.next)
        link_child(state, terminal, destination, next_terminal)
    if entry.users:
        totals.stamp += 1
        stop = terminal
        while stop != destination:
            stop = entries[stop].next
            terminals[stop].mark = totals.stamp
        junction = next_terminal
        while terminals[junction].mark != totals.stamp:
            junction = entries[junction].next
        if totals.has_stop_rules:
            totals.changes += int(next_terminal != entry.start) - int(entry.next != entry.start)
        for sign in (-1, 1):
            load_path(state, terminal, destination, junction, with_sign(entry, sign))
            entry.next = next_terminal
    entry.next = next_terminal


@inlined
def move(state: State, terminal: int, destination: int, next_terminal: int) -> None:
    """Reroutes, and logs the way back. A full log drops the move."""
    totals = state.totals[0]
    if totals.logged < JOURNAL_LENGTH:
        state.journal[LOG, totals.logged] = packed(terminal, destination, state.entries[terminal, destination].next)
        totals.logged += 1
        reroute(state, terminal, destination, next_terminal)


@inner
def keep_or_undo(state: State, ceiling: float, changes_before: int) -> None:
    """Keeps the logged moves if they bring the objective to at most `ceiling`."""
    totals = state.totals[0]
    keep = totals.changes <= max(totals.max_changes, changes_before) and objective(totals) <= ceiling
    keep = keep and not totals.dry_run
    balances = keep and totals.has_empties and not totals.estimates_empties
    if balances:
        balance_empties(state)
        keep = objective(totals) <= ceiling
    if not keep:
        for place in range(totals.logged - 1, -1, -1):
            terminal, destination, next_terminal = unpacked(state.journal[LOG, place])
            reroute(state, terminal, destination, next_terminal)
        if balances:
            balance_empties(state)
    totals.logged = 0


@inlined
def best_next(state: State, terminal: int, destination: int, only: int, ceiling: float) -> int:
    """The service out of `terminal` (or the lane to `only`) that changes the objective least, if by under `ceiling`.

    An entry without freight is judged as if it had some, which keeps the way through it worth trying.
    """
    totals, entries, terminals = state.totals[0], state.entries[:, destination], state.terminals
    entry = entries[terminal]
    freight, sign = with_sign(entry, 1), -1
    if entry.users == 0:
        freight, sign = Freight(totals.typical_freight, 0.0, totals.typical_volume, 0.0, 1), 1
    on_old_path = with_sign(freight, sign)

    totals.stamp += 1
    stamp, saving, here, steps = totals.stamp, 0.0, terminal, 0
    terminals[terminal].mark, terminals[terminal].saving = stamp, -np.inf
    while here != destination:
        there = entries[here].next
        saving += sign * lane_change(state, here, there, on_old_path)
        terminals[there].mark, terminals[there].saving = stamp, saving
        if totals.has_stop_rules and there != destination:
            saving += sign * stop_change(state, there, destination, on_old_path)
        here = there
        steps += 1

    late_now = 0.0
    if totals.has_limits and totals.lateness > NOT_LATE and entry.users:
        late_now = lateness(state, terminal, destination, wide(entry.next))
    best = NONE
    for place in range(terminals[terminal].services_out if only == NONE else 1):
        next_terminal = wide(state.services[OUT, terminal, place]) if only == NONE else only
        if next_terminal == entry.next or not entries[next_terminal].receives:
            continue
        change = lane_change(state, terminal, next_terminal, freight)
        here = next_terminal
        while terminals[here].mark != stamp:
            there = entries[here].next
            change += lane_change(state, here, there, freight)
            if totals.has_stop_rules:
                change += stop_change(state, here, destination, freight)
            here = there
            steps += 1
        steps += 1
        change -= terminals[here].saving + totals.lateness_price * late_now
        if totals.has_stop_rules:
            change += totals.change_price * (int(next_terminal != entry.start) - int(entry.next != entry.start))
        if change < ceiling and totals.has_limits and entry.users:
            change += totals.lateness_price * lateness(state, terminal, destination, next_terminal)
        if change < ceiling:
            best, ceiling = next_terminal, change
    totals.work += steps + 2
    totals.last_change = ceiling
    return best
