"""Puts a lifted demand back: on its cheapest departures, and when re-routing on the best of the paths open to it."""

import math

from solver.annealing.randomness import below, uniform
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Record, wide
from solver.model.problem import NONE
from solver.timetable.itineraries import DAY, LAST_MINUTE
from solver.timetable.search import parameters
from solver.timetable.search.boarding import is_held, open_departure
from solver.timetable.search.departure_costs import NO_FREIGHT, Load, fill_of, joined, minimum_of, present_load, rise
from solver.timetable.search.departure_state import HUB_SERVICES, LANE_TO, State
from solver.timetable.search.journal import put_on
from solver.timetable.search.windows import drift


@inner
def place(state: State, number: int, budget: float, noise: float) -> bool:
    """Puts a demand on its cheapest departures. False if no way costs less than `budget`. Each departure's cost is
    blurred by up to `noise`."""
    totals, demand = state.totals[0], state.demands[number]
    entry, best, best_legs = state.entries[demand.destination, demand.origin], budget, 0
    # The entry is this demand's to choose if no other freight follows it.
    free = totals.reroutes and not (entry.users or entry.locked)
    choices = (
        state.terminals[demand.origin].hub_services + 1 + (uniform(totals) < parameters.NEW_SERVICE) if free else 0
    )
    for choice in range(-1, choices):
        lane = wide(entry.lane) if choice < 0 else way_out(state, wide(demand.origin), wide(demand.destination), choice)
        if choice >= 0 and lane == entry.lane:
            continue
        legs, unit_cost, slack = _trace(state, demand, lane, choice >= 0)
        if legs:
            cost = unit_cost + _time_path(state, demand, legs, slack, best - unit_cost, noise)
            if cost < best:
                best, best_legs = cost, legs
                _choose(state, legs)
    if best_legs:
        _load_path(state, demand, best_legs)
    return best_legs > 0


@inlined
def way_out(state: State, terminal: int, destination: int, choice: int) -> int:
    """A lane out of the terminal, or -1. The choices are its services to break-bulks, then the direct lane, and last
    a lane to a random break-bulk, which may open a service."""
    services = state.terminals[terminal].hub_services
    if choice < services:
        return wide(state.links[HUB_SERVICES, terminal, choice])
    target = destination if choice == services else below(state.totals[0], len(state.terminals))
    usable = target == destination or state.terminals[target].transfers
    return wide(state.links[LANE_TO, terminal, target]) if usable else NONE


@inlined
def any_way_out(state: State, terminal: int, destination: int) -> int:
    totals, usual = state.totals[0], state.terminals[terminal].hub_services + 1
    choice = usual if uniform(totals) < parameters.NEW_SERVICE else below(totals, usual)
    return way_out(state, terminal, destination, choice)


@inlined
def _trace(state: State, demand: Record, number: int, explores: bool) -> tuple[int, float, int]:
    """Follows the plan from a first lane. Gives the legs, or 0 if a rule forbids the path; what the path costs apart
    from vehicles; and the minutes that the demand may wait on it."""
    totals, entry = state.totals[0], state.entries[demand.destination, demand.origin]
    unit_cost, hours, slack = 0.0, 0.0, demand.allowed
    for legs in range(1, demand.most_legs + 1):
        totals.work += 1
        if number == NONE:
            break
        lane = state.lanes[number]
        state.path[legs - 1].lane = number
        hours += lane.hours
        unit_cost += lane.unit_cost * demand.quantity + (
            totals.change_price if not entry.users and number != entry.start else 0
        )
        if totals.reroutes and (
            hours > demand.max_hours
            or fill_of(lane, lane.quantity + demand.quantity, lane.volume + demand.volume) > lane.max_fill
        ):
            break
        if lane.target == demand.destination:
            slack -= lane.minutes_to_end
            return legs if slack >= 0 else 0, unit_cost, slack
        stop, entry = state.terminals[lane.target], state.entries[demand.destination, lane.target]
        hours += stop.handling_hours
        unit_cost += stop.handling_cost * demand.quantity
        slack -= lane.minutes_to_transfer
        number = wide(entry.lane)
        if totals.reroutes:
            if not stop.transfers or stop.transferred + demand.quantity > stop.capacity or _loops(state, legs):
                break
            if explores and not (entry.users or entry.locked) and uniform(totals) < parameters.EXPLORING:
                number = any_way_out(state, wide(lane.target), wide(demand.destination))
    return 0, 0.0, 0


@inlined
def _loops(state: State, legs: int) -> bool:
    reached, found = state.lanes[state.path[legs - 1].lane].target, False
    for earlier in range(legs - 1):
        found |= state.lanes[state.path[earlier].lane].source == reached
    return found


@inlined
def _time_path(state: State, demand: Record, legs: int, slack: int, budget: float, noise: float) -> float:
    """A shortest path over the legs' departures. A label is a way to have come so far, which no other beats both in
    cost and in minutes waited. A new departure, -1, leaves without a wait."""
    totals, unhindered = state.totals[0], wide(demand.ready)
    cheapest = 0.0
    for place in range(legs):
        stop = state.path[place]
        lane, so_far = state.lanes[stop.lane], cheapest
        stop.labels, cheapest, number = 0, math.inf, NONE
        while True:
            totals.work += 1
            parents, cost = state.path[place - 1].labels if place else 1, 0.0
            if _wait(state, number, unhindered) <= slack:
                cost = _boarding_cost(state, lane, number, demand) + noise * (uniform(totals) - 0.5)
            else:
                parents = 0
            for parent in range(parents):
                waited = state.labels[place - 1, parent].waited if place else 0
                total = cost + (state.labels[place - 1, parent].cost if place else so_far)
                wait = _wait(state, number, unhindered + waited)
                if totals.one_night and is_held(state, demand.first_leg + place, wide(stop.lane), number, wait):
                    total += totals.change_price
                waited += wait
                if waited <= slack and total < budget:
                    _add_label(state, place, total, waited if place < legs - 1 else 0, number, parent)
                    cheapest = min(cheapest, total)
            number = wide(lane.first_departure if number == NONE else state.departures[number].following)
            if number == NONE:
                break
        if not stop.labels:
            break
        unhindered += lane.minutes_to_transfer
    return cheapest


@inlined
def _wait(state: State, number: int, free: int) -> int:
    """The minutes that freight which is free at this time waits for a departure. A new one, -1, leaves at once."""
    if number == NONE:
        return 0
    wait = state.departures[number].time - free
    if state.totals[0].one_night:
        return wait if wait >= 0 else LAST_MINUTE
    return wait % DAY


@inlined
def _boarding_cost(state: State, lane: Record, number: int, demand: Record) -> float:
    totals = state.totals[0]
    old, freight, extra = Load(0.0, 0.0, 0.0, 0.0), joined(demand, NO_FREIGHT), totals.departure_price
    if number != NONE:
        departure = state.departures[number]
        old, freight = present_load(departure), joined(demand, departure)
        extra = 0.0 if departure.riders else extra - totals.unserved_price * departure.fixed
    return extra + rise(state, lane, old, freight, minimum_of(state, lane, number))


@inlined
def _add_label(state: State, place: int, cost: float, waited: int, departure: int, parent: int) -> None:
    stop = state.path[place]
    slot = wide(stop.labels)
    for other in range(stop.labels):
        label = state.labels[place, other]
        if label.cost <= cost and label.waited <= waited:
            return
        if cost <= label.cost and waited <= label.waited:
            slot = min(slot, other)
    if slot < parameters.MOST_LABELS:
        label = state.labels[place, slot]
        label.cost, label.waited, label.departure, label.parent = cost, waited, departure, parent
        stop.labels = max(stop.labels, slot + 1)


@inlined
def _choose(state: State, legs: int) -> None:
    """Keeps the path just timed as the best. The last leg has one label, since waiting no longer matters there."""
    slot = 0
    for place in range(legs - 1, -1, -1):
        stop, label = state.path[place], state.labels[place, slot]
        stop.chosen_lane, stop.chosen_departure, slot = stop.lane, label.departure, wide(label.parent)


@inlined
def _load_path(state: State, demand: Record, legs: int) -> None:
    free, one_night = wide(demand.ready), state.totals[0].one_night
    for place in range(legs):
        stop = state.path[place]
        number = wide(stop.chosen_departure)
        if number == NONE:
            number = open_departure(state, wide(stop.chosen_lane), free if one_night else free % DAY)
        put_on(state, demand.first_leg + place, number)
        free += _wait(state, number, free) + state.lanes[stop.chosen_lane].minutes_to_transfer
    for place in range(legs - 1, -1, -1):
        if state.path[place].chosen_departure == NONE and not one_night:
            drift(state, wide(state.legs[demand.first_leg + place].departure))
