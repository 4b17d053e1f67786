"""Puts freight on lanes and paths, or takes it off, and keeps the running totals."""

from solver.annealing.empty_flow import COST, TRAILERS, add_loaded, rebalance
from solver.default.search.costs import (
    changes_change,
    lane_overflow,
    no_freight,
    overflow_change,
    room_of,
    softened_fraction,
    trailers_for,
)
from solver.default.search.lateness import lateness, link_child
from solver.default.search.state import (
    Freight,
    State,
)
from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Ints, Record
from solver.model.problem import NONE

OUT, IN = range(2)


@inlined
def load_lane(state: State, source: int, target: int, freight: Freight) -> None:
    totals, lane = state.totals[0], state.lanes[source, target]
    leaving, arriving = state.terminals[source], state.terminals[target]
    if lane.users == 0:
        state.services[OUT, source, leaving.services_out] = target
        state.services[IN, target, arriving.services_in] = source
        leaving.services_out += 1
        arriving.services_in += 1
    lane.users += freight.users
    if totals.has_plain_lanes and lane.users:
        lane.load += freight.quantity
        trailers = softened_fraction(totals, lane, lane.load * lane.per_unit)
        totals.cost += lane.cost * (trailers - lane.trailers) + lane.unit_price * freight.quantity
        lane.trailers = trailers
        return
    if totals.has_lane_limits:
        totals.overflow -= lane.limit_weight * lane_overflow(totals, lane, no_freight(0))
    if lane.users:
        trailers, room = trailers_for(state, lane, freight)
        lane.load += freight.quantity
    else:
        lane.load = trailers = room = 0.0
        leaving.services_out -= 1
        arriving.services_in -= 1
        _remove(state.services[OUT, source], target, leaving.services_out)
        _remove(state.services[IN, target], source, arriving.services_in)
    if totals.has_measures:
        _add_measures(lane, freight)
    if totals.has_lane_limits:
        totals.overflow += lane.limit_weight * lane_overflow(totals, lane, no_freight(0))
    if totals.has_empties:
        totals.pending += add_loaded(state.empties, source, target, room - room_of(totals, lane))
    totals.cost += lane.cost * (trailers - lane.trailers) + lane.unit_price * freight.quantity
    lane.trailers = trailers
    if totals.has_vehicles:
        lane.room = room


@inlined
def _add_measures(carrier: Record, freight: Freight) -> None:
    """Adds variance and volume to a lane or an entry. One that has no users left is cleared, which sheds the
    rounding."""
    used = carrier.users > 0
    carrier.variance = carrier.variance + freight.variance if used else 0.0
    carrier.volume = carrier.volume + freight.volume if used else 0.0
    carrier.volume_variance = carrier.volume_variance + freight.volume_variance if used else 0.0


@inlined
def _load_entry(totals: Record, entry: Record, freight: Freight) -> None:
    entry.users += freight.users
    entry.quantity = entry.quantity + freight.quantity if entry.users else 0.0
    if totals.has_measures:
        _add_measures(entry, freight)


@inner
def _remove(row: Ints, terminal: int, last: int) -> None:
    place = 0
    while row[place] != terminal:
        place += 1
    row[place] = row[last]


@inlined
def load_path(state: State, origin: int, destination: int, end: int, freight: Freight) -> None:
    totals, entries = state.totals[0], state.entries[:, destination]
    here = origin
    while True:
        there = entries[here].next
        load_lane(state, here, there, freight)
        totals.work += 3
        if there == end:
            return
        if totals.has_stop_rules:
            totals.overflow += overflow_change(totals, state.terminals[there], freight.quantity)
            totals.changes += changes_change(entries[there], freight.users)
            totals.transfer_charges += state.terminals[there].transfer_price * freight.quantity
            state.terminals[there].transferred += freight.quantity
        _load_entry(totals, entries[there], freight)
        here = there


@inlined
def balance_empties(state: State) -> None:
    totals = state.totals[0]
    change, work = rebalance(state.empties, totals.estimates_empties, state.halt)
    totals.empties, totals.pending, totals.work = totals.empties + change, 0.0, totals.work + work


@kernel
def install(state: State, next_terminals: Ints) -> None:
    """Loads a plan afresh, which also sheds the rounding that has built up."""
    totals, size = state.totals[0], len(state.terminals)
    totals.cost = totals.lateness = totals.overflow = totals.empties = totals.transfer_charges = 0.0
    totals.changes = totals.logged = 0
    for number, terminal in enumerate(state.terminals):
        terminal.transferred = state.empties.terminals[number].surplus = 0.0
        terminal.services_out = terminal.services_in = 0
    for first in range(size):
        for second in range(size):
            lane, entry = state.lanes[first, second], state.entries[second, first]
            lane.load = lane.trailers = lane.room = entry.quantity = 0.0
            lane.users = entry.users = 0
            _add_measures(lane, no_freight(0))
            _add_measures(entry, no_freight(0))
            entry.next = second if next_terminals[second, first] == NONE else next_terminals[second, first]
            state.children[second, first].first_child = NONE
            if lane.locked_open:
                load_lane(state, first, second, no_freight(1))
            # The old flow of empties stays optimal for its prices, and is a good start.
            empty = state.empties.routes[TRAILERS, first, second]
            totals.empties += empty * state.empties.routes[COST, first, second]
            add_loaded(state.empties, first, second, empty)
    for destination in range(size):
        _load_tree(state, destination)
    if totals.has_empties:
        balance_empties(state)


@inner
def _load_tree(state: State, destination: int) -> None:
    totals, entries = state.totals[0], state.entries[:, destination]
    for origin in range(len(entries)):
        entry, demand = entries[origin], state.demands[origin, destination]
        if entry.next != origin:
            link_child(state, origin, destination, entry.next)
        if demand.quantity > 0:
            if totals.has_stop_rules:
                totals.changes += changes_change(entry, 1)
            volume_variance = demand.variance * (demand.volume / demand.quantity) ** 2
            freight = Freight(demand.quantity, demand.variance, demand.volume, volume_variance, 1)
            _load_entry(totals, entry, freight)
            load_path(state, origin, destination, destination, freight)
    if totals.has_limits:
        for terminal in range(len(entries)):
            if entries[terminal].next == destination and entries[terminal].users:
                totals.lateness += lateness(state, terminal, destination, destination)
