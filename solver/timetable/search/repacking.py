"""Chooses all the departures of one lane afresh, while those of the other lanes stay.

Each leg on the lane may then leave within an arc of the clock. The pass goes once round the clock, starting just after
a time at which some leg must leave. It runs a departure whenever a leg can wait no longer, and fills the vehicles up
with the most urgent of the others. If freight could be split, that would be the best way from the right start.

Expected trailers have no steps to fill. There a departure takes a random share of the freight, and a packing is first
judged by its number of departures in place of their cost factor.
"""

from solver.annealing.randomness import below, uniform
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Record, wide
from solver.model.problem import NONE
from solver.model.trailers import SLACK
from solver.timetable.itineraries import DAY
from solver.timetable.search import parameters
from solver.timetable.search.boarding import departure_at
from solver.timetable.search.departure_costs import fill_of, step_of
from solver.timetable.search.departure_state import State, sort_items
from solver.timetable.search.journal import keep_or_undo, put_on, take_off
from solver.timetable.search.windows import drift, window

_END = DAY - 1


@inner
def repack(state: State, number: int, ceiling: float) -> None:
    totals, lane = state.totals[0], state.lanes[number]
    # Half of the passes run against the clock.
    direction = 1 if uniform(totals) < 0.5 else -1
    count, factor_now = _gather(state, lane, direction)
    if not count:
        return
    cut = _cut(state, count)
    _rank(state, count, cut)
    if _pack(state, lane, count) > factor_now + SLACK and uniform(totals) > parameters.DEARER_PACKING:
        return
    for place in range(count):
        item = state.items[place]
        departure = departure_at(state, number, direction * (cut + 1 + item.time) % DAY)
        if departure != state.legs[item.number].departure:
            take_off(state, wide(item.number))
            put_on(state, wide(item.number), departure)
    if keep_or_undo(state, ceiling):
        departure = wide(lane.first_departure)
        while departure != NONE:
            drift(state, departure)
            departure = wide(state.departures[departure].following)


@inlined
def _gather(state: State, lane: Record, direction: int) -> tuple[int, float]:
    """Lists the legs with their arcs, but for those on fixed departures. Gives their number and their cost factor."""
    count, factor, number = 0, 0.0, wide(lane.first_departure)
    while number != NONE:
        departure = state.departures[number]
        leg = wide(departure.rider)
        for _ in range(0 if departure.fixed else departure.riders):
            item, demand = state.items[count], state.demands[state.legs[leg].demand]
            opens, length = window(state, leg)
            length = min(length, _END)
            item.opens = (opens if direction > 0 else -opens - length) % DAY
            item.closes = item.opens + length
            item.number, item.quantity, item.volume = leg, demand.quantity, demand.volume
            count, leg = count + 1, wide(state.legs[leg].after)
        factor += 0.0 if departure.fixed else departure.count if state.totals[0].varies else departure.factor
        number = wide(departure.following)
    return count, factor


@inlined
def _cut(state: State, count: int) -> int:
    """The end of some arc. Going on to the first end of an arc that misses it tends to lead to a better one."""
    totals = state.totals[0]
    cut = wide(state.items[below(totals, count)].closes)
    for _ in range(below(totals, 3)):
        step = DAY
        for place in range(count):
            item = state.items[place]
            if (cut - item.opens) % DAY > item.closes - item.opens:
                step = min(step, (item.closes - cut) % DAY)
        cut += step
    return cut % DAY


@inlined
def _rank(state: State, count: int, cut: int) -> None:
    """Restates the arcs from the cut, and sorts them by urgency. An arc across the cut then opens after it closes."""
    totals, largest = state.totals[0], 0.0
    for place in range(count):
        largest = max(largest, state.items[place].quantity)
    blur, large_first = DAY * uniform(totals) ** 3, DAY * uniform(totals) ** 2 / largest
    for place in range(count):
        item = state.items[place]
        item.opens, item.closes = (item.opens - cut - 1) % DAY, (item.closes - cut - 1) % DAY
        item.key = _deadline(item) + blur * uniform(totals) - large_first * item.quantity
    sort_items(state, count)


@inlined
def _deadline(item: Record) -> int:
    return wide(item.closes) if item.opens <= item.closes else _END


@inlined
def _pack(state: State, lane: Record, count: int) -> float:
    """Gives each item its time, and returns the cost factor of all the departures."""
    totals, total, time = state.totals[0], 0.0, _END
    for place in range(count):
        state.items[place].time, time = NONE, min(time, _deadline(state.items[place]))
    while time < DAY:
        quantity = volume = 0.0
        for place in range(count):
            item = state.items[place]
            if item.time == NONE and _deadline(item) == time:
                item.time, quantity, volume = time, quantity + item.quantity, volume + item.volume
        room = step_of(state, lane, fill_of(lane, quantity, volume))[1]
        # A larger vehicle now may save a whole one later.
        while totals.has_vehicles and uniform(totals) < parameters.LARGER_VEHICLE:
            room = step_of(state, lane, room + 1e-6)[1]
        if totals.varies:
            room = fill_of(lane, lane.quantity, lane.volume) * 1.5 * uniform(totals)
        following = DAY
        for place in range(count):
            item = state.items[place]
            if item.time == NONE:
                there = item.opens <= time or time <= item.closes < item.opens
                if there and fill_of(lane, quantity + item.quantity, volume + item.volume) <= room + SLACK / 4:
                    item.time, quantity, volume = time, quantity + item.quantity, volume + item.volume
                else:
                    following = min(following, _deadline(item))
        total += 1.0 if totals.varies else step_of(state, lane, fill_of(lane, quantity, volume))[0]
        totals.work += 1 + count // 2
        time = following
    return total
