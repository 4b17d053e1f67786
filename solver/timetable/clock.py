"""A problem's times in whole minutes. Times of day are those of Greenwich, unless they are called local."""

import numpy as np

from solver.model.arrays import Floats, Longs
from solver.model.problem import Problem
from solver.model.trailers import SLACK
from solver.timetable.itineraries import DAY, LAST_MINUTE

NO_LIMIT = 1000 * LAST_MINUTE


def whole_minutes(hours: Floats) -> Longs:
    """Rounded down, so that a path within its limit in hours is within it in minutes too."""
    return np.minimum(np.floor(60 * hours + 1e-6), LAST_MINUTE).astype(np.int64)


def minutes_ahead(problem: Problem) -> Longs:
    """For each terminal, how far its clocks are ahead of Greenwich."""
    return np.rint(60 * problem.terminals.utc_offset).astype(np.int64)


def ready_times(problem: Problem) -> Longs:
    """For each demand, the time of day from which its minutes count."""
    ready = np.rint(60 * problem.terminals.ready_time).astype(np.int64) - minutes_ahead(problem)
    return ready[problem.demands.origin] % DAY


def minutes_allowed(problem: Problem) -> Longs:
    """For each demand, the last minute at which it may arrive, or `NO_LIMIT`."""
    return np.minimum(np.floor(60 * (problem.hour_limits * (1 + SLACK))), NO_LIMIT).astype(np.int64)


def lane_minutes(problem: Problem) -> tuple[Longs, Longs]:
    """For each lane, how long a leg takes: for freight that ends at its target, and for freight that is transferred."""
    lanes = problem.lanes
    return whole_minutes(lanes.hours), whole_minutes(lanes.hours + problem.terminals.handling_hours[lanes.target])
