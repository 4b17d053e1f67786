"""Puts a leg on a departure or takes it off, opens and closes departures, and keeps every sum right."""

from solver.annealing.empty_flow import add_loaded, rebalance
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Record, wide
from solver.model.problem import NONE
from solver.timetable.itineraries import DAY
from solver.timetable.search.departure_costs import (
    NO_FREIGHT,
    Load,
    joined,
    load_of,
    minimum_of,
    present_load,
    replaced,
    service_of,
)
from solver.timetable.search.departure_state import State


@inlined
def recost_lane(state: State, lane: Record, total: Load) -> None:
    totals = state.totals[0]
    if not (lane.departures or lane.locked_open):
        total, lane.quantity, lane.volume = Load(0.0, 0.0, 0.0, 0.0), 0.0, 0.0
    lane.factor, lane.size, lane.count, lane.softening = total
    paid, run, discount = service_of(state, lane, total, wide(lane.departures), NO_FREIGHT)
    totals.cost += paid - lane.paid
    totals.discount += discount - lane.discount
    if run != lane.run:
        totals.pending += add_loaded(state.empties, lane.source, lane.target, run - lane.run)
        totals.unbalanced = totals.has_empties
    lane.paid, lane.run, lane.discount = paid, run, discount


@inlined
def balance_empties(state: State) -> None:
    totals = state.totals[0]
    change, work = rebalance(state.empties, totals.estimates_empties, state.halt)
    totals.empties, totals.pending, totals.work = totals.empties + change, 0.0, totals.work + work


@inlined
def recost(state: State, number: int) -> None:
    departure, new = state.departures[number], Load(0.0, 0.0, 0.0, 0.0)
    lane = state.lanes[departure.lane]
    if departure.riders or departure.runs_anyway:
        new = load_of(state, lane, joined(departure, NO_FREIGHT), minimum_of(state, lane, number))
    else:
        departure.quantity = departure.variance = departure.volume = departure.volume_variance = 0.0
    recost_lane(state, lane, replaced(lane, present_load(departure), new))
    departure.factor, departure.size, departure.count, departure.softening = new


@inlined
def is_held(state: State, leg: int, lane: int, number: int, wait: int) -> bool:
    """Whether, on one night, a dock must be told to put the leg on this departure, or for -1 on a new one.

    By itself, a dock uses the usual time of day on the usual lane, and elsewhere a standing departure within a day.
    """
    usual, demand = state.legs[leg].usual, state.demands[state.legs[leg].demand]
    if usual != NONE and state.departures[usual].lane == lane:
        moved = number == NONE or (state.departures[number].time - state.departures[usual].time) % DAY != 0
        return number != usual and (moved or wait >= DAY)
    diverted = lane != state.entries[demand.destination, state.lanes[lane].source].start
    return wait >= DAY or not (diverted or (number != NONE and state.departures[number].fixed))


@inlined
def _free_from(state: State, leg: int) -> int:
    """On one night, when the leg's freight is ready to leave. The leg before it must be on board."""
    demand = state.demands[state.legs[leg].demand]
    if leg == demand.first_leg:
        return wide(demand.ready)
    before = state.departures[state.legs[leg - 1].departure]
    return before.time + state.lanes[before.lane].minutes_to_transfer


@inlined
def _carry(state: State, leg: int, sign: int) -> None:
    """Adds a leg's freight to its departure, or with a sign of -1 takes it off."""
    departure = state.departures[state.legs[leg].departure]
    totals, lane, demand = state.totals[0], state.lanes[departure.lane], state.demands[state.legs[leg].demand]
    quantity, volume, unit_cost = sign * demand.quantity, sign * demand.volume, lane.unit_cost
    if leg != demand.first_leg:
        state.terminals[lane.source].transferred += quantity
        unit_cost += state.terminals[lane.source].handling_cost
    totals.cost += unit_cost * quantity
    demand.legs += sign
    entry = state.entries[demand.destination, lane.source]
    entry.lane = departure.lane
    if entry.lane != entry.start:
        totals.changes += int(entry.users + sign > 0) - int(entry.users > 0)
    entry.users += sign
    totals.changes += sign * state.legs[leg].held
    opened = int(departure.riders + sign > 0) - int(departure.riders > 0)
    totals.departures += opened
    totals.unserved -= opened * departure.fixed
    lane.departures += opened
    departure.riders += sign
    lane.quantity += quantity
    lane.volume += volume
    departure.quantity += quantity
    departure.volume += volume
    departure.variance += sign * demand.variance
    departure.volume_variance += sign * demand.volume_variance
    recost(state, wide(state.legs[leg].departure))
    totals.work += 2


@inner
def load_leg(state: State, leg: int, number: int) -> None:
    departure, own = state.departures[number], state.legs[leg]
    own.departure = number
    if departure.riders:
        own.before, own.after = state.legs[departure.rider].before, departure.rider
        state.legs[own.before].after = state.legs[own.after].before = leg
    else:
        departure.rider = own.before = own.after = leg
    if state.totals[0].one_night:
        own.held = is_held(state, leg, wide(departure.lane), number, departure.time - _free_from(state, leg))
    _carry(state, leg, 1)


@inner
def unload_leg(state: State, leg: int) -> None:
    own = state.legs[leg]
    departure = state.departures[own.departure]
    state.legs[own.before].after, state.legs[own.after].before = own.after, own.before
    if departure.rider == leg:
        departure.rider = own.after
    _carry(state, leg, -1)


@inner
def open_departure(state: State, lane: int, time: int) -> int:
    totals = state.totals[0]
    number = totals.free_record
    if number == NONE:
        number = totals.records_used
        totals.records_used += 1
    else:
        totals.free_record = state.departures[number].following
    departure = state.departures[number]
    departure.lane, departure.time, departure.following = lane, time, state.lanes[lane].first_departure
    state.lanes[lane].first_departure = number
    return number


@inlined
def close_if_empty(state: State, number: int) -> None:
    departure = state.departures[number]
    if departure.riders or departure.fixed or departure.lane == NONE:
        return
    lane = state.lanes[departure.lane]
    if lane.first_departure == number:
        lane.first_departure = departure.following
    else:
        other = state.departures[lane.first_departure]
        while other.following != number:
            other = state.departures[other.following]
        other.following = departure.following
    departure.lane, departure.following = NONE, state.totals[0].free_record
    state.totals[0].free_record = number


@inlined
def departure_at(state: State, lane: int, time: int) -> int:
    """The lane's departure at this time, which is opened if need be."""
    number = wide(state.lanes[lane].first_departure)
    while number != NONE and state.departures[number].time != time:
        number = wide(state.departures[number].following)
    return open_departure(state, lane, time) if number == NONE else number
