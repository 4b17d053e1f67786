"""The one move that all others are made of: give an entry another next terminal. Moves can be undone."""

import numpy as np

from solver.default.search.balancing import rebalance
from solver.default.search.costs import (
    changes_change,
    lane_change,
    objective,
    overflow,
    overflow_change,
    stop_change,
    trailers_for,
)
from solver.default.search.limits import adopt, disown, lateness
from solver.default.search.state import EMPTY_COST, EMPTY_FLOW, JOURNAL_LENGTH, LOG, NOT_LATE, State, wide
from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Ints
from solver.model.problem import NONE

OUT, IN = range(2)
_BITS = 10  # enough for MAX_TERMINALS
_MASK = (1 << _BITS) - 1


@inlined
def packed(terminal: int, destination: int, next_terminal: int) -> int:
    return (terminal << 2 * _BITS) | (destination << _BITS) | next_terminal


@inlined
def unpacked(code: int) -> tuple[int, int, int]:
    return (code >> 2 * _BITS) & _MASK, (code >> _BITS) & _MASK, code & _MASK


@inlined
def load_lane(state: State, source: int, target: int, freight: float, variance: float, users: int) -> None:
    totals, lane = state.totals[0], state.lanes[source, target]
    leaving, arriving = state.terminals[source], state.terminals[target]
    if lane.users == 0:
        state.services[OUT, source, leaving.services_out] = target
        state.services[IN, target, arriving.services_in] = source
        leaving.services_out += 1
        arriving.services_in += 1
    lane.users += users
    excess = lane.load - lane.max_load
    if lane.users:
        lane.load += freight
        lane.variance += variance
        trailers = trailers_for(totals, lane, lane.load, lane.variance)
    else:
        lane.load = lane.variance = trailers = 0.0
        leaving.services_out -= 1
        arriving.services_in -= 1
        _strike(state.services[OUT, source], target, leaving.services_out)
        _strike(state.services[IN, target], source, arriving.services_in)
    if totals.has_lane_limits:
        totals.overflow += overflow(totals, lane.load - lane.max_load) - overflow(totals, excess)
    more = trailers - lane.trailers
    lane.trailers = trailers
    totals.cost += lane.cost * more + lane.toll * freight
    if totals.has_empties:
        leaving.surplus -= more
        arriving.surplus += more
        totals.pending += more * (arriving.guiding_price - leaving.guiding_price)


@inner
def _strike(row: Ints, terminal: int, last: int) -> None:
    place = 0
    while row[place] != terminal:
        place += 1
    row[place] = row[last]


@inlined
def _load_path(
    state: State, origin: int, destination: int, end: int, freight: float, variance: float, users: int
) -> None:
    totals, entries = state.totals[0], state.entries[:, destination]
    here = origin
    while True:
        there = entries[here].next
        load_lane(state, here, there, freight, variance, users)
        totals.work += 3
        if there == end:
            return
        entry = entries[there]
        if totals.has_stop_rules:
            totals.overflow += overflow_change(
                totals, state.terminals[there].transferred - state.terminals[there].capacity, freight
            )
            totals.changes += changes_change(entry, users)
            state.terminals[there].transferred += freight
        entry.users += users
        entry.freight = entry.freight + freight if entry.users else 0.0
        entry.variance = entry.variance + variance if entry.users else 0.0
        here = there


@inner
def reroute(state: State, terminal: int, destination: int, next_terminal: int) -> None:
    """The caller has made sure that `next_terminal` does not lead back to `terminal`."""
    totals, entries, terminals = state.totals[0], state.entries[:, destination], state.terminals
    entry = entries[terminal]
    if totals.has_limits:
        if entry.users:
            totals.lateness += lateness(state, terminal, destination, next_terminal)
            totals.lateness -= lateness(state, terminal, destination, wide(entry.next))
        disown(state, terminal, destination, entry.next)
        adopt(state, terminal, destination, next_terminal)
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
            _load_path(
                state, terminal, destination, junction, sign * entry.freight, sign * entry.variance, sign * entry.users
            )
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
        rebalance(state)
        keep = objective(totals) <= ceiling
    if not keep:
        for place in range(totals.logged - 1, -1, -1):
            terminal, destination, next_terminal = unpacked(state.journal[LOG, place])
            reroute(state, terminal, destination, next_terminal)
        if balances:
            rebalance(state)
    totals.logged = 0


@inlined
def best_next(state: State, terminal: int, destination: int, only: int, ceiling: float) -> int:
    """The service out of `terminal` (or the lane to `only`) that changes the objective least, if by under `ceiling`.

    An entry without freight is judged as if it had some, which keeps the way through it worth trying.
    """
    totals, entries, terminals = state.totals[0], state.entries[:, destination], state.terminals
    entry = entries[terminal]
    freight, variance, users, sign = entry.freight, entry.variance, entry.users, -1
    if users == 0:
        freight, users, sign = totals.typical_freight, 1, 1

    totals.stamp += 1
    stamp, saving, here, steps = totals.stamp, 0.0, terminal, 0
    terminals[terminal].mark, terminals[terminal].saving = stamp, -np.inf
    while here != destination:
        there = entries[here].next
        saving += sign * lane_change(state, here, there, sign * freight, sign * variance, sign * users)
        terminals[there].mark, terminals[there].saving = stamp, saving
        if totals.has_stop_rules and there != destination:
            saving += sign * stop_change(state, there, destination, sign * freight, sign * users)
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
        change = lane_change(state, terminal, next_terminal, freight, variance, users)
        here = next_terminal
        while terminals[here].mark != stamp:
            there = entries[here].next
            change += lane_change(state, here, there, freight, variance, users)
            if totals.has_stop_rules:
                change += stop_change(state, here, destination, freight, users)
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


@kernel
def install(state: State, next_terminals: Ints) -> None:
    """Loads a plan afresh, which also sheds the rounding that has built up."""
    totals, size = state.totals[0], len(state.terminals)
    totals.cost = totals.lateness = totals.overflow = totals.empties = 0.0
    totals.changes = totals.logged = 0
    for terminal in state.terminals:
        terminal.transferred = terminal.surplus = 0.0
        terminal.services_out = terminal.services_in = 0
    for first in range(size):
        for second in range(size):
            lane, entry = state.lanes[first, second], state.entries[second, first]
            lane.load = lane.variance = lane.trailers = entry.freight = entry.variance = 0.0
            lane.users = entry.users = 0
            entry.next = second if next_terminals[second, first] == NONE else next_terminals[second, first]
            state.families[second, first].child = NONE
            if lane.locked_open:
                load_lane(state, first, second, 0.0, 0.0, 1)
            # The old flow of empties stays optimal for its prices, and is a good start.
            empty = state.matrices[EMPTY_FLOW, first, second]
            totals.empties += empty * state.matrices[EMPTY_COST, first, second]
            state.terminals[first].surplus -= empty
            state.terminals[second].surplus += empty
    for destination in range(size):
        _load_tree(state, destination)
    if totals.has_empties:
        rebalance(state)


@inner
def _load_tree(state: State, destination: int) -> None:
    totals, entries = state.totals[0], state.entries[:, destination]
    for origin in range(len(entries)):
        entry, demand = entries[origin], state.demands[origin, destination]
        if entry.next != origin:
            adopt(state, origin, destination, entry.next)
        if demand.quantity > 0:
            if totals.has_stop_rules:
                totals.changes += changes_change(entry, 1)
            entry.users += 1
            entry.freight += demand.quantity
            entry.variance += demand.variance
            _load_path(state, origin, destination, destination, demand.quantity, demand.variance, 1)
    if totals.has_limits:
        for terminal in range(len(entries)):
            if entries[terminal].next == destination and entries[terminal].users:
                totals.lateness += lateness(state, terminal, destination, destination)
