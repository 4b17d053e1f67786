"""The legs that a plan makes its demands travel, their times in whole minutes, and the itineraries that follow.

Times of day are those of Greenwich, unless they are called local.
"""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Bools, Floats, Ints, Longs
from solver.model.flows import follow_freight
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.model.trailers import SLACK
from solver.timetable.itineraries import DAY, LAST_MINUTE, Timetable

NO_LIMIT = 1000 * LAST_MINUTE


def whole_minutes(hours: Floats) -> Longs:
    """Hours as minutes, rounded down, so that a path within its limit in hours is within it in minutes too."""
    return np.minimum(np.floor(60 * hours + 1e-6), LAST_MINUTE).astype(np.int64)


def minutes_ahead(problem: Problem) -> Longs:
    """For each terminal, how far its clocks are ahead of Greenwich."""
    return np.rint(60 * problem.terminals.utc_offset).astype(np.int64)


def day_starts(problem: Problem) -> Longs:
    """For each terminal, when its freight is ready and its day begins, in minutes from that date's midnight."""
    return np.rint(60 * problem.terminals.ready_time).astype(np.int64) - minutes_ahead(problem)


def ready_times(problem: Problem) -> Longs:
    """For each demand, the time of day from which its minutes count."""
    return day_starts(problem)[problem.demands.origin] % DAY


def minutes_allowed(problem: Problem) -> Longs:
    """For each demand, the last minute at which it may arrive, or `NO_LIMIT`."""
    return np.minimum(np.floor(60 * (problem.hour_limits * (1 + SLACK))), NO_LIMIT).astype(np.int64)


def lane_minutes(problem: Problem) -> tuple[Longs, Longs]:
    """For each lane, how long a leg takes: for freight that ends at its target, and for freight that is transferred."""
    lanes = problem.lanes
    return whole_minutes(lanes.hours), whole_minutes(lanes.hours + problem.terminals.handling_hours[lanes.target])


class Legs(NamedTuple):
    """The legs of all demands, by demand and then along its path. A path that breaks off has its legs as far as it
    gets."""

    demand: Ints
    lane: Ints
    number: Ints
    """The place in its path, from 0."""
    last: Bools
    minutes: Longs
    """From leaving until the freight has arrived, and has been handled if it goes on."""

    def before(self, amounts: Longs) -> Longs:
        """For each leg, the sum of `amounts` over the earlier legs of its path."""
        sums = np.zeros(len(amounts), np.int64)
        for number in range(1, self.number.max(initial=0) + 1):
            own = np.flatnonzero(self.number == number)
            sums[own] = sums[own - 1] + amounts[own - 1]
        return sums

    def free_from(self, leaves: Longs) -> Longs:
        """For each leg, the first minute at which it could leave, given when the leg before it leaves."""
        return np.where(self.number > 0, np.roll(leaves + self.minutes, 1), 0)


def legs_of(problem: Problem, plan: Plan) -> Legs:
    demands, lanes = problem.demands, problem.lanes
    counts = follow_freight(problem, plan).legs
    demand = np.repeat(np.arange(len(demands), dtype=np.int32), counts)
    number = (np.arange(len(demand)) - (np.cumsum(counts) - counts)[demand]).astype(np.int32)
    lane, goal = np.zeros(len(demand), np.int32), demands.destination[demand]
    for place in range(counts.max(initial=0)):
        own = np.flatnonzero(number == place)
        here = lanes.target[lane[own - 1]] if place else demands.origin[demand[own]]
        lane[own] = problem.lane_index[here, plan.next[here, goal[own]]]
    ending, transferred = lane_minutes(problem)
    minutes = np.where(lanes.target[lane] == goal, ending[lane], transferred[lane])
    return Legs(demand, lane, number, number == counts[demand] - 1, minutes)


def plan_along(problem: Problem, demand: Ints, lane: Ints | Longs) -> Plan:
    """The plan in which these demands ride these lanes, with no other entry."""
    following = np.full((problem.size, problem.size), NONE)
    following[problem.lanes.source[lane], problem.demands.destination[demand]] = problem.lanes.target[lane]
    return Plan(following)


def timetable_of(problem: Problem, legs: Legs, leaves: Longs) -> Timetable:
    demands = problem.demands
    origin, destination = demands.origin[legs.demand], demands.destination[legs.demand]
    return Timetable(origin, destination, problem.lanes.source[legs.lane], leaves)


def days_and_times(problem: Problem, legs: Legs, leaves: Longs) -> tuple[Longs, Longs]:
    """When each leg leaves: on which of its terminal's days after the freight's date, and how far into that day."""
    starts = day_starts(problem)
    return np.divmod(
        starts[problem.demands.origin[legs.demand]] + leaves - starts[problem.lanes.source[legs.lane]], DAY
    )


def first_chances(problem: Problem, legs: Legs, times: Longs) -> Longs:
    """The minute at which each leg leaves, if it takes the first departure at its time of day that it can catch."""
    free = np.where(legs.number > 0, np.roll(times + legs.minutes, 1), ready_times(problem)[legs.demand])
    waits = (times - free) % DAY
    return legs.before(waits + legs.minutes) + waits
