"""Two timetables of one plan differ lane by lane, so each can take over the lanes that the other does better."""

from solver.kernels.compilation import inner, kernel
from solver.model.arrays import Ints
from solver.model.problem import NONE
from solver.timetable.search.annealing import LANE, TIME, save_if_best
from solver.timetable.search.costs import objective
from solver.timetable.search.journal import lift, put_on, take_off
from solver.timetable.search.loading import departure_at
from solver.timetable.search.moves import recreate
from solver.timetable.search.state import State, wide
from solver.timetable.search.windows import admits


@kernel
def cross(state: State, other: Ints, best: Ints) -> None:
    """`other` is a snapshot. A lane is taken over only if that saves something."""
    for lane in range(len(state.lanes)):
        count = _list_riders(state, lane, other)
        if count:
            _take_over(state, lane, count, other)
    save_if_best(state, best)


@inner
def _list_riders(state: State, lane: int, other: Ints) -> int:
    """0 if the lane has the same times in both, or other freight."""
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
    """Freight that the other's time does not suit here is placed anew."""
    ceiling = objective(state.totals[0]) - state.totals[0].tolerance
    for place in range(count):
        # Lifting overwrites only the items that have been read.
        leg = wide(state.items[place].number)
        if admits(state, leg, wide(other[TIME, leg])):
            take_off(state, leg)
            put_on(state, leg, departure_at(state, lane, wide(other[TIME, leg])))
        else:
            lift(state, wide(state.legs[leg].demand))
    recreate(state, ceiling, 0.0)
