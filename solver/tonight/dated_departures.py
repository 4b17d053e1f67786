"""The departures of single days around tonight, with their freight and what they run.

One number, its key, names such a departure: by its lane, its day, and the minutes into that day. A terminal's day
begins when its freight is ready, and day 0 is tonight's.
"""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints, Longs
from solver.model.problem import Problem
from solver.model.runs import Loads, count_runs, whole_runs
from solver.model.trailers import SLACK
from solver.nights.routing_table import Routing
from solver.timetable.daily_runs import fullest_departures, with_minimum
from solver.timetable.itineraries import DAY
from solver.timetable.legs import day_starts, days_and_times, minutes_ahead

FIRST_DAY, LAST_DAY = -4, 59
"""Where terminals' days begin at different times, tonight's freight can catch a departure of the day before."""
_DAYS = LAST_DAY - FIRST_DAY + 1


def keys_of(departure: Longs, day: Longs | int) -> Longs:
    """`departure` is as in `Rides`."""
    lane, time = np.divmod(departure, DAY)
    return (lane * _DAYS + day - FIRST_DAY) * DAY + time


def leg_keys(routing: Routing) -> Longs:
    """The departure of each leg of tonight's freight."""
    assert routing.leaves is not None
    days, times = days_and_times(routing.pairs, routing.legs, routing.leaves)
    return keys_of(routing.legs.lane.astype(np.int64) * DAY + times, days)


def lane_of(key: Longs) -> Ints:
    return (key // DAY // _DAYS).astype(np.int32)


def day_of(key: Longs) -> Longs:
    return key // DAY % _DAYS + FIRST_DAY


def minute_of(problem: Problem, key: Longs) -> Longs:
    """When each leaves, in minutes after the midnight in Greenwich with which tonight's date begins."""
    return day_starts(problem)[problem.lanes.source[lane_of(key)]] + day_of(key) * DAY + key % DAY


def local_minute_of(problem: Problem, key: Longs) -> Longs:
    """The same by the clock of its terminal."""
    return minute_of(problem, key) + minutes_ahead(problem)[problem.lanes.source[lane_of(key)]]


class DatedLoads(NamedTuple):
    """Freight on some departures. The variances belong to the part that is not known yet."""

    key: Longs
    quantity: Floats
    volume: Floats
    variance: Floats
    volume_variance: Floats
    estimated: Floats
    """The part of the quantity that is a forecast."""

    @classmethod
    def known(cls, key: Longs, quantity: Floats | float = 0.0, volume: Floats | float = 0.0) -> "DatedLoads":
        nothing = np.zeros(len(key))
        return cls(key, nothing + quantity, nothing + volume, nothing, nothing, nothing)

    @classmethod
    def sum(cls, *parts: "DatedLoads") -> "DatedLoads":
        """Each departure once, by rising key."""
        keys, *amounts = map(np.concatenate, zip(*parts, strict=True))
        key, place = np.unique(keys, return_inverse=True)
        return cls(key, *(np.bincount(place, each, len(key)).astype(float) for each in amounts))

    def rows(self, chosen: np.ndarray) -> "DatedLoads":
        return DatedLoads._make(each[chosen] for each in self)

    def as_loads(self) -> Loads:
        return Loads(lane_of(self.key), self.quantity, self.variance, self.volume, self.volume_variance)


def fill_of(problem: Problem, loads: DatedLoads) -> Floats:
    lane = lane_of(loads.key)
    return np.maximum(loads.quantity / problem.lanes.capacity[lane], loads.volume / problem.lanes.volume[lane])


def minimum_shares(problem: Problem, loads: DatedLoads, service: Longs, least: Floats) -> tuple[Longs, Floats]:
    """The fullest departure of each service, and what the others that run leave to it of the lane's `least`."""
    fullest, _ = fullest_departures(problem, loads.as_loads(), service)
    runs = fill_of(problem, loads) > SLACK
    others = np.bincount(np.searchsorted(service[fullest], service), runs, len(fullest)) - runs[fullest]
    return fullest, least[lane_of(loads.key[fullest])] - others


def dated_runs(problem: Problem, loads: DatedLoads, least: Floats, service: Longs | None = None) -> Floats:
    """[departure, kind]: what runs, as a replay would count it. Where freight is not known yet, it is the mean.

    The departures of one `service`, by default of one lane and day, share that lane's `least`. The fullest runs what
    they lack of it.
    """
    service = loads.key // DAY if service is None else service
    lane, varies = lane_of(loads.key), loads.variance > 0
    fullest, share = minimum_shares(problem, loads, service, least)
    runs = whole_runs(problem, lane, fill_of(problem, loads), np.zeros(len(lane)))
    at_least = np.ones(len(lane))
    at_least[fullest] = np.maximum(share, 1)
    runs[varies] = count_runs(problem, "expected", loads.rows(varies).as_loads(), at_least[varies])[0]
    total = np.zeros((len(fullest), runs.shape[1]))
    np.add.at(total, np.searchsorted(service[fullest], service), runs)
    runs[fullest] += with_minimum(problem, lane[fullest], total, least[lane[fullest]]) - total
    return runs
