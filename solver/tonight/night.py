"""One night as a planner finds it: its own freight, and what other nights put on the departures that it may ride."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.model.arrays import Bools, Floats, Longs
from solver.model.columns import Demands
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.nights.dated_freight import DatedFreight
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.timetable.legs import day_starts, minutes_allowed
from solver.tonight.dated_departures import LAST_DAY, DatedLoads, day_of, lane_of, leg_keys
from solver.tonight.detours import plan_around
from solver.tonight.earlier_nights import ClosedLanes, SentNight, night_after, sent_nights
from solver.tonight.forecast import Forecast
from solver.tonight.standing import MOST_DELAY, Standing


@dataclass(frozen=True, eq=False)
class Night:
    standing: Standing
    date: datetime.date
    problem: Problem
    """Its demands are the freight that travels tonight, and its period is one day."""
    usual: Routing
    """That freight by the standing timetable."""
    open_plan: Plan
    """The routing table, going round what is closed."""
    closed: Bools
    """For each lane."""
    minutes_allowed: Longs
    """For each demand, the last minute at which a change may bring it in."""
    waiting: Demands
    """The freight that has no way tonight."""
    carried_over: float
    """The quantity that had no way last night, and is part of tonight's."""
    others: DatedLoads
    """Every departure that tonight's freight might ride, with the freight of the other nights."""
    usual_total: float
    """The quantity of such a weekday."""
    weekdays: frozenset[int]
    earlier: tuple[SentNight, ...]
    """Those whose freight is known, up to last night."""

    def date_in(self, nights: int) -> datetime.date:
        """That of the night so many after this one."""
        return night_after(self.date, max(nights, 0), self.weekdays)

    @cached_property
    def blocked(self) -> Bools:
        """For each demand, whether its usual path is not the one that is open."""
        legs, lanes = self.usual.legs, self.problem.lanes
        following = self.open_plan.next[lanes.source[legs.lane], self.problem.demands.destination[legs.demand]]
        return np.bincount(legs.demand, following != lanes.target[legs.lane], len(self.problem.demands)) > 0

    def loads(self, routing: Routing) -> DatedLoads:
        """All departures, with tonight's freight on board."""
        demand, demands = routing.legs.demand, self.problem.demands
        own = DatedLoads.known(leg_keys(routing), demands.quantity[demand], demands.volume[demand])
        return DatedLoads.sum(self.others, own)


def night_of(
    standing: Standing,
    freight: DatedFreight,
    date: datetime.date,
    *,
    history: DatedFreight | None = None,
    changes: Mapping[datetime.date, Routing] | None = None,
    closures: ClosedLanes | None = None,
) -> Night:
    """The night of one of the freight's dates. Its earlier dates are on their way, with their `changes`, and its later
    ones are not looked at. Nor are the nights of the history that tonight's freight could meet."""
    freight, closures = freight.on({each for each in freight.dates if each <= date}), closures or {}
    closed = closures.get(date, np.zeros(len(standing.problem.lanes), bool))
    earlier = freight.on(freight.dates[:-1])
    past = [earlier]
    if history is not None:
        coming = {date + datetime.timedelta(days) for days in range(7)}
        past.append(history.on({*history.dates} - {*freight.dates} - coming))
    forecast = Forecast(standing, past)

    *sent, own = sent_nights(standing, forecast, freight, changes or {}, closures)
    everything = _one_night(standing, own.quantity, own.volume)
    open_plan = plan_around(standing, everything, closed)
    travels = Routing.given(everything, open_plan, None).routed
    problem = replace(everything, demands=everything.demands.rows(travels))
    usual = Routing.given(problem, standing.routing.plan, standing.timetable)
    allowed = _minutes_allowed(usual, open_plan)
    others = _other_nights(standing, forecast, date, sent, closures, int(allowed.max(initial=0)))
    return Night(
        standing=standing,
        date=date,
        problem=problem,
        usual=usual,
        open_plan=open_plan,
        closed=closed,
        minutes_allowed=allowed,
        waiting=everything.demands.rows(~travels),
        carried_over=float(sent[-1].quantity[standing.routing.routed & ~sent[-1].routing.routed].sum())
        if sent
        else 0.0,
        others=DatedLoads.sum(others, DatedLoads.known(leg_keys(usual))),
        usual_total=forecast.usual_total(date),
        weekdays=forecast.weekdays,
        earlier=tuple(sent),
    )


def closed_lanes(problem: Problem, terminals: Collection[int], lanes: Collection[tuple[int, int]] = ()) -> Bools:
    """Marks these lanes, and every lane into or out of these terminals."""
    closed = np.isin(problem.lanes.source, [*terminals]) | np.isin(problem.lanes.target, [*terminals])
    closed[[lane for ends in lanes if (lane := problem.lane_index[ends]) != NONE]] = True
    return closed


def _other_nights(
    standing: Standing,
    forecast: Forecast,
    date: datetime.date,
    sent: list[SentNight],
    closures: ClosedLanes,
    minutes: int,
) -> DatedLoads:
    """The standing departures of the next so many minutes, with what the nights before and after put on them.

    A departure that is closed tonight has the freight that waits for it.
    """
    apart = int(np.ptp(day_starts(standing.problem)))
    first_day, last_day = -apart // DAY, min((minutes + apart) // DAY, LAST_DAY)
    parts = [DatedLoads.known(standing.usual_loads.key + day * DAY) for day in range(first_day, last_day + 1)]
    for nights in filter(None, range(first_day - standing.longest_days, last_day - first_day + 1)):
        if not -len(sent) <= nights < 0:
            loads = forecast.loads(night_after(date, nights, forecast.weekdays))
            # A forecast knows no journeys, so only the leg that a closure stops is put off.
            for day, night in enumerate(sent, -len(sent)):
                if night.date in closures:
                    stopped = closures[night.date][lane_of(loads.key)] & (day_of(loads.key) + nights == day)
                    loads = loads._replace(key=loads.key + DAY * stopped)
        elif date in closures:
            stopped = sent[nights].stopped_legs(closures[date], -nights)
            loads = DatedLoads.sum(sent[nights].delayed(stopped).loads(), sent[nights].loads(stopped))
        else:
            loads = sent[nights].loads()
        day_tonight = day_of(loads.key) + nights
        loads = loads.rows((day_tonight >= first_day) & (day_tonight <= last_day))
        parts.append(loads._replace(key=loads.key + nights * DAY))
    return DatedLoads.sum(*parts)


def _minutes_allowed(usual: Routing, open_plan: Plan) -> Longs:
    """Nothing becomes late that can be on time. What a closure makes late is late by as few days as can be."""
    problem, arrives = usual.pairs, usual.arrival
    soonest, limit = Routing.given(problem, open_plan, None).arrival, minutes_allowed(problem)
    limit += np.maximum(-((limit - soonest) // DAY), 0) * DAY * (arrives <= limit)
    return np.clip(limit, np.maximum(arrives, soonest), np.maximum(arrives, soonest) + MOST_DELAY)


def _one_night(standing: Standing, quantity: Floats, volume: Floats) -> Problem:
    """The standing problem for one day, with this freight of each pair as its demand."""
    pairs, lanes, days, own = standing.routing.pairs, standing.problem.lanes, standing.problem.days, quantity > 0
    return replace(
        pairs,
        terminals=pairs.terminals.replaced(transfer_capacity=pairs.terminals.transfer_capacity / days),
        lanes=lanes.replaced(min_frequency=lanes.min_frequency / days, max_trailers=lanes.max_trailers / days),
        demands=pairs.demands.rows(own).replaced(quantity=quantity[own], volume=volume[own], std_dev=0.0),
        days=1,
        trailers="expected",
        empty_cost_factor=0.0,
    )
