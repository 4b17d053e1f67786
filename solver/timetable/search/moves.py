"""The moves that lift some demands and place them again."""

import math

from solver.annealing.randomness import below, uniform
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import wide
from solver.model.problem import NONE
from solver.timetable.itineraries import DAY
from solver.timetable.search import parameters
from solver.timetable.search.departure_costs import fill_of, objective, step_of
from solver.timetable.search.departure_state import State, sort_items
from solver.timetable.search.journal import keep_or_undo, lift, shift
from solver.timetable.search.placing import any_way_out, place
from solver.timetable.search.windows import admits


@inlined
def next_rider(state: State, number: int) -> int:
    """A leg on board. The ring turns on, so that each gets its turn."""
    departure = state.departures[number]
    for _ in range(1 + below(state.totals[0], 3)):
        departure.rider = state.legs[departure.rider].after
    return wide(departure.rider)


@inner
def any_departure_of(state: State, lane: int) -> int:
    """A random departure of the lane that has freight, or -1."""
    skip, number = below(state.totals[0], state.lanes[lane].departures), wide(state.lanes[lane].first_departure)
    while number != NONE:
        skip -= state.departures[number].riders > 0
        if skip < 0:
            break
        number = wide(state.departures[number].following)
    return number


@inlined
def along_path(state: State, leg: int) -> int:
    """The departure of any leg of the same demand."""
    demand = state.demands[state.legs[leg].demand]
    return wide(state.legs[demand.first_leg + below(state.totals[0], demand.legs)].departure)


@inlined
def lift_rider(state: State, departure: int) -> None:
    lift(state, wide(state.legs[next_rider(state, departure)].demand))


@inner
def recreate(state: State, ceiling: float, noise: float) -> None:
    """Places the lifted demands, mostly the largest first, and gives up as soon as that costs too much."""
    totals = state.totals[0]
    if totals.lifted > 1:
        blur = parameters.ORDER_BLUR * uniform(totals) ** 2
        for each in range(totals.lifted):
            item = state.items[each]
            item.key = blur * uniform(totals) - math.log(state.demands[item.number].quantity)
        sort_items(state, totals.lifted)
    for each in range(totals.lifted):
        if not place(state, wide(state.items[each].number), ceiling - objective(totals) + noise, noise):
            ceiling = -math.inf
            break
    keep_or_undo(state, ceiling)


@inner
def lift_with_others(state: State, number: int) -> None:
    """Lifts a rider, and a few others from departures that it might take instead, so that they can change places."""
    totals, leg = state.totals[0], next_rider(state, number)
    demand, lane = state.demands[state.legs[leg].demand], wide(state.departures[along_path(state, leg)].lane)
    lift(state, wide(state.legs[leg].demand))
    if totals.reroutes and uniform(totals) < parameters.OTHER_PATH:
        lane = any_way_out(state, wide(demand.origin), wide(demand.destination))
        if lane != NONE and state.lanes[lane].target != demand.destination and uniform(totals) < 0.5:
            lane = wide(state.entries[demand.destination, state.lanes[lane].target].lane)
    for _ in range(1 + below(totals, parameters.MOST_OTHERS)):
        other = NONE if lane == NONE else any_departure_of(state, lane)
        if other != NONE:
            lift_rider(state, other)


@inner
def lift_last_step(state: State, number: int) -> None:
    """Lifts riders until the departure needs one step less of its vehicles, or none."""
    departure = state.departures[number]
    lane = state.lanes[departure.lane]
    below_step = step_of(state, lane, fill_of(lane, departure.quantity, departure.volume))[4]
    while departure.riders and fill_of(lane, departure.quantity, departure.volume) > below_step:
        lift_rider(state, number)


@inner
def push(state: State, number: int) -> None:
    """Moves a departure by force, and lifts the riders that it no longer suits."""
    totals, departure = state.totals[0], state.departures[number]
    if departure.fixed or not state.terminals[state.lanes[departure.lane].source].transfers:
        return
    time = (departure.time + int(DAY / 2 * (2 * uniform(totals) - 1) ** 3) + below(totals, 61) - 30) % DAY
    leg = wide(departure.rider)
    for _ in range(departure.riders):
        following = wide(state.legs[leg].after)
        if not admits(state, leg, time):
            lift(state, wide(state.legs[leg].demand))
        leg = following
    shift(state, number, time)


@inner
def redirect(state: State, number: int, ceiling: float, noise: float) -> None:
    """Gives another next terminal to all the freight that leaves with a rider for the same destination."""
    lane = state.lanes[state.departures[number].lane]
    source, destination = (
        wide(lane.source),
        wide(state.demands[state.legs[next_rider(state, number)].demand].destination),
    )
    entry, other = state.entries[destination, source], any_way_out(state, source, destination)
    if (
        entry.locked
        or other in (wide(NONE), wide(entry.lane))
        or not _is_promising(state, destination, wide(entry.lane), other)
    ):
        return
    number = wide(lane.first_departure)
    while number != NONE:
        leg = wide(state.departures[number].rider)
        for _ in range(state.departures[number].riders):
            demand, leg = wide(state.legs[leg].demand), wide(state.legs[leg].after)
            if state.demands[demand].destination == destination:
                lift(state, demand)
        state.totals[0].work += state.departures[number].riders // 2
        number = wide(state.departures[number].following)
    entry.lane, entry.locked = other, True
    recreate(state, ceiling, noise)
    entry.locked = False


@inlined
def _is_promising(state: State, destination: int, old: int, new: int) -> bool:
    """Whether to try a new way. Lifting all the freight is slow, so a way that is much longer than the present one is
    seldom tried."""
    allowed = 1 - parameters.DETOUR * math.log(1 - uniform(state.totals[0]))
    return _length(state, destination, new) <= allowed * _length(state, destination, old)


@inlined
def _length(state: State, destination: int, number: int) -> float:
    """What a unit costs on full trailers from this lane on."""
    length = 0.0
    for _ in range(len(state.path)):
        if number == NONE:
            break
        lane = state.lanes[number]
        length += lane.cost * lane.per_quantity + lane.unit_cost
        if lane.target == destination:
            return length
        length += state.terminals[lane.target].handling_cost
        number = wide(state.entries[destination, lane.target].lane)
    return math.inf
