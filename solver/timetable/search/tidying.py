"""Gives a timetable round times and early arrivals, where that does not raise its cost."""

import math

import numpy as np

from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Floats, Ints, wide
from solver.model.problem import NONE
from solver.timetable.itineraries import DAY
from solver.timetable.search.departure_annealing import write_snapshot
from solver.timetable.search.departure_costs import objective
from solver.timetable.search.departure_state import State
from solver.timetable.search.journal import keep_or_undo, put_on, take_off
from solver.timetable.search.windows import window

_ROUND_MINUTES = 15, 5, 1
_MOST_PASSES = 6


@kernel
def tidy(state: State, snapshot: Ints) -> None:
    """Tidies every departure and leg. A departure that leaves sooner lets those after it do so too, so it takes several
    passes."""
    tallies = np.zeros((2, 2 * DAY + 1))
    for _ in range(_MOST_PASSES):
        changes = 0
        for number in range(state.totals[0].records_used):
            if state.departures[number].riders and not state.departures[number].fixed:
                changes += _retime(state, number, tallies)
        for demand in state.demands:
            for leg in range(demand.first_leg, demand.first_leg + demand.legs):
                changes += _leave_earlier(state, wide(leg))
        if not changes:
            break
    write_snapshot(state, snapshot)


@inner
def _retime(state: State, number: int, tallies: Floats) -> bool:
    """Takes the roundest local time that suits every rider, and of those the one with the least waiting.

    The tallies hold, for each minute, the change in the riders that it does not suit and the freight that gets ready.
    """
    departure, quantity = state.departures[number], 0.0
    for minute in range(2 * DAY + 1):
        tallies[0, minute] = tallies[1, minute] = 0.0
    leg = wide(departure.rider)
    for _ in range(departure.riders):
        opens, length = window(state, leg)
        if length < DAY - 1:
            tallies[0, opens % DAY + length + 1] += 1
            tallies[0, opens % DAY + DAY] -= 1
        tallies[1, opens % DAY] += state.demands[state.legs[leg].demand].quantity
        quantity += state.demands[state.legs[leg].demand].quantity
        leg = wide(state.legs[leg].after)
    for minute in range(1, 2 * DAY):
        tallies[0, minute] += tallies[0, minute - 1]
    _block_others(state, number, tallies)
    ahead, before = state.terminals[state.lanes[departure.lane].source].minutes_ahead, departure.time
    best, least, waiting = len(_ROUND_MINUTES), math.inf, 0.0
    for time in range(DAY):
        # This is the mean wait, but for a constant.
        waiting += 1 - DAY * tallies[1, time] / quantity if tallies[1, time] else 1
        if not (tallies[0, time] or tallies[0, time + DAY]):
            rank = 0 if (time + ahead) % _ROUND_MINUTES[0] == 0 else 1 if (time + ahead) % _ROUND_MINUTES[1] == 0 else 2
            if rank < best or (rank == best and waiting < least - 1e-6):
                best, least, departure.time = rank, waiting, time
    return departure.time != before


@inlined
def _block_others(state: State, number: int, tallies: Floats) -> None:
    """Rules out the times of the lane's other departures. Two departures at one time would be one, whose vehicles may
    leave the empties worse off."""
    other = wide(state.lanes[state.departures[number].lane].first_departure)
    while other != NONE:
        tallies[0, state.departures[other].time] += other != number
        other = wide(state.departures[other].following)


@inner
def _leave_earlier(state: State, leg: int) -> bool:
    """Moves a leg to an earlier departure that has room for it."""
    totals, own = state.totals[0], state.departures[state.legs[leg].departure]
    lane = state.lanes[own.lane]
    if lane.departures < 2:
        return False
    opens, number = window(state, leg)[0], wide(lane.first_departure)
    while number != NONE:
        other = state.departures[number]
        if (other.time - opens) % DAY < (own.time - opens) % DAY or (
            other.time == own.time and other.riders > own.riders
        ):
            ceiling = objective(totals) + totals.tolerance
            take_off(state, leg)
            put_on(state, leg, number)
            if keep_or_undo(state, ceiling):
                return True
        number = wide(other.following)
    return False
