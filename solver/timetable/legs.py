"""The legs that a plan makes its demands travel, and the itineraries that follow from their times of day."""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Bools, Ints, Longs
from solver.model.flows import follow_freight
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.timetable.clock import lane_minutes, ready_times
from solver.timetable.itineraries import DAY, Timetable


class Legs(NamedTuple):
    """By demand, and then along its path. A path that breaks off has its legs as far as it gets."""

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


def timetable_of(problem: Problem, legs: Legs, leaves: Longs) -> Timetable:
    demands = problem.demands
    origin, destination = demands.origin[legs.demand], demands.destination[legs.demand]
    return Timetable(origin, destination, problem.lanes.source[legs.lane], leaves)


def first_chances(problem: Problem, legs: Legs, times: Longs) -> Longs:
    """The minute at which each leg leaves, if it takes the first departure at its time of day that it can catch."""
    free = np.where(legs.number > 0, np.roll(times + legs.minutes, 1), ready_times(problem)[legs.demand])
    waits = (times - free) % DAY
    return legs.before(waits + legs.minutes) + waits
