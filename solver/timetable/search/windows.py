"""When a leg may leave, and how far a departure may move, while everything else stays as it is."""

from solver.annealing.randomness import below, uniform
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import wide
from solver.timetable.itineraries import DAY, LAST_MINUTE
from solver.timetable.search import parameters
from solver.timetable.search.departure_state import State


@inlined
def window(state: State, leg: int) -> tuple[int, int]:
    """The first minute at which the leg may leave, after midnight on the day that its freight is ready, and for how
    many more minutes it may."""
    demand = state.demands[state.legs[leg].demand]
    earliest, last = wide(demand.ready), demand.first_leg + demand.legs - 1
    for earlier in range(demand.first_leg, leg):
        departure = state.departures[state.legs[earlier].departure]
        earliest += (departure.time - earliest) % DAY + state.lanes[departure.lane].minutes_to_transfer
    departure = state.departures[state.legs[last].departure]
    latest = demand.ready + demand.allowed - state.lanes[departure.lane].minutes_to_end
    for later in range(last, leg, -1):
        latest -= (latest - departure.time) % DAY
        departure = state.departures[state.legs[later - 1].departure]
        latest -= state.lanes[departure.lane].minutes_to_transfer
    state.totals[0].work += 1
    return earliest, latest - earliest


@inlined
def admits(state: State, leg: int, time: int) -> bool:
    opens, length = window(state, leg)
    return (time - opens) % DAY <= length


@inner
def drift(state: State, number: int) -> None:
    """Moves a departure as far as its riders let it, or a part of the way. That costs nothing, and lets others join.

    Where all its freight starts, no time is better than the earliest; where all of it ends, none than the latest.
    """
    totals, departure = state.totals[0], state.departures[number]
    if departure.fixed:
        return
    back = ahead = to_earliest = to_latest = DAY - 1
    all_start = all_end = True
    leg = wide(departure.rider)
    for _ in range(departure.riders):
        demand = state.demands[state.legs[leg].demand]
        opens, length = window(state, leg)
        waits = (departure.time - opens) % DAY
        to_earliest = min(to_earliest, waits)
        if demand.allowed < LAST_MINUTE:
            to_latest = min(to_latest, (length - waits) % DAY)
        if length < DAY - 1:
            back, ahead = min(back, waits), min(ahead, length - waits)
        all_start &= leg == demand.first_leg
        all_end &= leg == demand.first_leg + demand.legs - 1
        leg = wide(state.legs[leg].after)
    lane, draw = state.lanes[departure.lane], uniform(totals)
    makes_room = all_start != all_end and uniform(totals) < parameters.MAKING_ROOM
    if not state.terminals[lane.source].transfers or (makes_room and all_start):
        step = -to_earliest
    elif not state.terminals[lane.target].transfers or makes_room:
        step = to_latest if to_latest < DAY - 1 else min(ahead, below(totals, DAY))
    else:
        step = -back if draw < 0.3 else ahead if draw < 0.6 else below(totals, back + ahead + 1) - back
    departure.time = (departure.time + step) % DAY
