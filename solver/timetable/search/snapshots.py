"""Puts a stored timetable into the state: as a whole, or only the lanes that it does better."""

import math

from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Ints, wide
from solver.model.problem import NONE
from solver.timetable.search.boarding import (
    balance_empties,
    close_if_empty,
    departure_at,
    load_leg,
    recost_lane,
    unload_leg,
)
from solver.timetable.search.departure_annealing import LANE, TIME, save_if_best, write_snapshot
from solver.timetable.search.departure_costs import Load, objective, true_cost
from solver.timetable.search.departure_state import State
from solver.timetable.search.journal import keep_or_undo, lift, put_on, take_off
from solver.timetable.search.moves import recreate
from solver.timetable.search.placing import place
from solver.timetable.search.windows import admits


@kernel
def prepare(state: State, fixed: Ints) -> None:
    """Charges for the lanes that are locked open, and opens the `fixed` departures, which are a snapshot's two rows."""
    for lane in state.lanes:
        recost_lane(state, lane, Load(0.0, 0.0, 0.0, 0.0))
    for each in range(fixed.shape[1]):
        state.departures[departure_at(state, wide(fixed[LANE, each]), wide(fixed[TIME, each]))].fixed = True
        state.totals[0].unserved += 1


@kernel
def install(state: State, snapshot: Ints, missing: Ints) -> bool:
    """Loads a timetable. The demands in `missing` have no legs in the snapshot, and are placed on the plan's paths in
    that order. The snapshot is then complete, and is the best so far. False if some demand cannot be on time."""
    totals = state.totals[0]
    _clear(state)
    for leg in range(len(state.legs)):
        if snapshot[LANE, leg] != NONE:
            load_leg(state, leg, departure_at(state, wide(snapshot[LANE, leg]), wide(snapshot[TIME, leg])))
    estimates, totals.estimates_empties = totals.estimates_empties, True
    for number in missing:
        if not place(state, wide(number), math.inf, 0.0):
            return False
        keep_or_undo(state, math.inf)
    totals.estimates_empties = estimates
    if totals.has_empties:
        balance_empties(state)
    write_snapshot(state, snapshot)
    totals.best = true_cost(totals)
    return True


@inlined
def _clear(state: State) -> None:
    for demand in state.demands:
        for leg in range(demand.first_leg, demand.first_leg + demand.legs):
            unload_leg(state, wide(leg))
    for number in range(state.totals[0].records_used - 1, -1, -1):
        close_if_empty(state, number)


@kernel
def cross(state: State, other: Ints, best: Ints) -> None:
    """Takes over from the snapshot `other` each lane on which that saves something."""
    for lane in range(len(state.lanes)):
        count = _list_riders(state, lane, other)
        if count:
            _take_over(state, lane, count, other)
    save_if_best(state, best)


@inner
def _list_riders(state: State, lane: int, other: Ints) -> int:
    """Lists the lane's legs, and returns their number: 0 if the lane has the same times in both, or other freight."""
    count, differs, number = 0, False, wide(state.lanes[lane].first_departure)
    while number != NONE:
        departure = state.departures[number]
        leg = wide(departure.rider)
        for _ in range(departure.riders):
            if other[LANE, leg] != lane:
                return 0
            differs |= other[TIME, leg] != departure.time
            state.items[count].number = leg
            count, leg = count + 1, wide(state.legs[leg].after)
        number = wide(departure.following)
    state.totals[0].work += count
    return count if differs else 0


@inner
def _take_over(state: State, lane: int, count: int, other: Ints) -> None:
    """Gives a lane the other's times. Freight that they do not suit is placed anew."""
    ceiling = objective(state.totals[0]) - state.totals[0].tolerance
    for each in range(count):
        # Lifting overwrites only the items that have been read.
        leg = wide(state.items[each].number)
        if admits(state, leg, wide(other[TIME, leg])):
            take_off(state, leg)
            put_on(state, leg, departure_at(state, lane, wide(other[TIME, leg])))
        else:
            lift(state, wide(state.legs[leg].demand))
    recreate(state, ceiling, 0.0)
