"""Changes to a timetable by hand."""

from collections.abc import Mapping

from solver.model.problem import Problem
from solver.timetable.clock import ready_times
from solver.timetable.costing import TimetableEvaluation
from solver.timetable.itineraries import DAY, Timetable
from solver.timetable.legs import first_chances, timetable_of


def with_departures_at(problem: Problem, timed: TimetableEvaluation, times: Mapping[int, int]) -> Timetable:
    """Moves departures, given by number, to other local times. All freight stays on its departures, so what misses one
    waits for the next day's, and may be late. A departure moved onto another of its lane joins it."""
    moved = timed.departures.leaves.copy()
    moved[[*times]] = [*times.values()]
    leaves = timed.leaves + (moved - timed.departures.leaves)[timed.departure]
    of_day = (ready_times(problem)[timed.legs.demand] + leaves) % DAY
    return timetable_of(problem, timed.legs, first_chances(problem, timed.legs, of_day))
