"""Standing timetables and nights for the tests of tonight's changes."""

import datetime
from dataclasses import replace

import numpy as np

from solver import Demands, IterationLimit, schedule, solve
from solver.nights.dated_freight import DatedFreight
from solver.nights.replay import replay
from solver.nights.routing_table import Routing, routing_table
from solver.tonight.night import night_of
from solver.tonight.standing import Standing

TONIGHT = datetime.date(2026, 3, 2)


def dates(first, count):
    return tuple(TONIGHT + datetime.timedelta(first + day) for day in range(count))


def standing_for(problem, plan, timetable):
    """Pairs without demand have no limits."""
    origin, destination = np.nonzero(~np.eye(problem.size, dtype=bool))
    own, limits = problem.demand_index[origin, destination], ("max_hours", "max_transfers", "service_days")
    given = {key: np.where(own < 0, np.inf, getattr(problem.demands, key)[own]) for key in limits}
    pairs = replace(problem, demands=Demands(origin, destination, quantity=1, **given))
    routing = routing_table(problem, pairs, plan, timetable)
    return Standing(problem, routing, routing.services_for(problem))


def solved_standing(problem):
    """None if no valid timetable is found at once."""
    if (problem.hour_limits < 0).any() or (plan := solve(problem, IterationLimit(1), threads=1).plan) is None:
        return None
    timetable = schedule(problem, plan, IterationLimit(1), threads=1).timetable
    return timetable and standing_for(problem, plan, timetable)


def lone_night(standing, freight, closures=None):
    """A night between nights that are known to have no freight, so that nothing about it is a forecast."""
    nothing = DatedFreight(dates(-40, 14), freight.origin, freight.destination, np.zeros((14, len(freight.origin))))
    return night_of(standing, freight, TONIGHT, history=nothing, closures=closures)


def replayed(standing, freight, routing=None):
    """The replay of the lone night, and of enough empty ones for all its freight to arrive."""
    padded = (None if each is None else np.pad(each, ((0, 19), (0, 0))) for each in (freight.quantity, freight.volume))
    nights = DatedFreight(dates(0, 20), freight.origin, freight.destination, *padded)
    changes = routing and {TONIGHT: Routing.given(standing.routing.pairs, routing.plan, routing.timetable)}
    return replay(standing.problem, standing.routing, standing.services, nights, changes)


def random_night(problem, seed):
    """Freight about the demand's size, for nearly every pair."""
    random, demands = np.random.default_rng(seed), problem.demands
    origin, destination = np.nonzero(random.random((problem.size,) * 2) < 0.85)
    quantity = random.choice(demands.quantity, len(origin)) / problem.days * random.uniform(0.2, 2.5, len(origin))
    volume = quantity * random.uniform(1, 5, len(origin)) if problem.has_volume else None
    return DatedFreight.from_rows([TONIGHT] * len(origin), origin, destination, quantity, volume)
