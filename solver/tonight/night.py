"""One night as a planner finds it: its own freight, and what other nights put on the departures that it may ride."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Bools, Floats, Longs
from solver.model.columns import Demands
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.nights.dated_freight import DatedFreight
from solver.nights.rides import Rides
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.timetable.legs import day_starts, minutes_allowed
from solver.tonight.dated_departures import LAST_DAY, DatedLoads, day_of, keys_of, leg_keys
from solver.tonight.detours import plan_around
from solver.tonight.forecast import Forecast
from solver.tonight.standing import MOST_DELAY, Standing


class SentNight(NamedTuple):
    """An earlier night, whose freight may still be on its way."""

    date: datetime.date
    routing: Routing
    quantity: Floats
    """For each of the routing's pairs."""
    usual_total: float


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
        return _night_after(self.date, max(nights, 0), self.weekdays)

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
    closed_terminals: Collection[int] = (),
    closed_lanes: Collection[tuple[int, int]] = (),
) -> Night:
    """The night of one of the freight's dates. Its earlier dates are on their way, with their `changes`, and its later
    ones are not looked at. Nor are the nights of the history that tonight's freight could meet."""
    lanes, freight = standing.problem.lanes, freight.on({each for each in freight.dates if each <= date})
    closed = np.isin(lanes.source, [*closed_terminals]) | np.isin(lanes.target, [*closed_terminals])
    closed[[lane for ends in closed_lanes if (lane := standing.problem.lane_index[ends]) != NONE]] = True
    earlier = freight.on(freight.dates[:-1])
    past = [earlier]
    if history is not None:
        coming = {date + datetime.timedelta(days) for days in range(7)}
        past.append(history.on({*history.dates} - {*freight.dates} - coming))
    forecast = Forecast(standing, past)

    sent, on_its_way, (quantity, volume) = _earlier_nights(standing, forecast, freight, changes or {})
    everything = _one_night(standing, freight, quantity, volume)
    open_plan = plan_around(standing, everything, closed)
    travels = Routing.given(everything, open_plan, None).routed
    problem = replace(everything, demands=everything.demands.rows(travels))
    usual = Routing.given(problem, standing.routing.plan, standing.timetable)
    allowed = _minutes_allowed(usual, open_plan)
    others = _other_nights(standing, forecast, date, on_its_way, int(allowed.max(initial=0)))
    return Night(
        standing=standing,
        date=date,
        problem=problem,
        usual=usual,
        open_plan=open_plan,
        closed=closed,
        minutes_allowed=allowed,
        waiting=everything.demands.rows(~travels),
        carried_over=float((quantity - freight.quantity[-1]).sum()),
        others=DatedLoads.sum(others, DatedLoads.known(leg_keys(usual))),
        usual_total=forecast.usual_total(date),
        weekdays=forecast.weekdays,
        earlier=tuple(sent),
    )


def _night_after(date: datetime.date, nights: int, weekdays: Collection[int]) -> datetime.date:
    """The date so many operating days later, or for a negative number earlier."""
    step = datetime.timedelta(1 if nights > 0 else -1)
    for _ in range(abs(nights)):
        date += step
        while date.weekday() not in weekdays:
            date += step
    return date


def _other_nights(
    standing: Standing, forecast: Forecast, date: datetime.date, on_its_way: list[DatedLoads], minutes: int
) -> DatedLoads:
    """The standing departures of the next so many minutes, with what the nights before and after put on them."""
    apart = int(np.ptp(day_starts(standing.problem)))
    first_day, last_day = -apart // DAY, min((minutes + apart) // DAY, LAST_DAY)
    parts = [DatedLoads.known(standing.usual_loads.key + day * DAY) for day in range(first_day, last_day + 1)]
    for nights in filter(None, range(first_day - standing.longest_days, last_day - first_day + 1)):
        is_known = -len(on_its_way) <= nights < 0
        loads = on_its_way[nights] if is_known else forecast.loads(_night_after(date, nights, forecast.weekdays))
        day = day_of(loads.key) + nights
        loads = loads.rows((day >= first_day) & (day <= last_day))
        parts.append(loads._replace(key=loads.key + nights * DAY))
    return DatedLoads.sum(*parts)


def _minutes_allowed(usual: Routing, open_plan: Plan) -> Longs:
    """Nothing becomes late that can be on time. What a closure makes late is late by as few days as can be."""
    problem, arrives = usual.pairs, usual.arrival
    soonest, limit = Routing.given(problem, open_plan, None).arrival, minutes_allowed(problem)
    limit += np.maximum(-((limit - soonest) // DAY), 0) * DAY * (arrives <= limit)
    return np.clip(limit, np.maximum(arrives, soonest), np.maximum(arrives, soonest) + MOST_DELAY)


def _earlier_nights(
    standing: Standing, forecast: Forecast, freight: DatedFreight, changes: Mapping[datetime.date, Routing]
) -> tuple[list[SentNight], list[DatedLoads], Floats]:
    """The nights before the last, their loads, and the last's [quantity or volume, pair].

    What a night could not send joins the next.
    """
    dates, pairs = freight.dates, standing.routing.pairs.demand_index[freight.origin, freight.destination]
    # One missing night may be a holiday. After more, nothing is known of the nights in between.
    breaks = (at for at in range(1, len(dates)) if dates[at] > _night_after(dates[at - 1], 2, forecast.weekdays))
    first = max([0, len(dates) - 2 - standing.longest_days, *breaks])
    volume = 0 * freight.quantity[first:] if freight.volume is None else freight.volume[first:]
    amounts, sent, loads = np.stack([freight.quantity[first:], volume], axis=1), [], []
    for night, date in enumerate(dates[first:-1]):
        routing = changes.get(date, standing.routing)
        quantity = np.bincount(pairs, amounts[night, 0], len(routing.routed)).astype(float)
        sent.append(SentNight(date, routing, quantity, forecast.usual_total(date)))
        rides = Rides.of(routing, freight)
        on_board = DatedLoads.known(keys_of(rides.departure, rides.days_later), *amounts[night][:, rides.column])
        loads.append(on_board.rows(on_board.quantity > 0))
        amounts[night + 1] += amounts[night] * (standing.routing.routed & ~routing.routed)[pairs]
    return sent, loads, amounts[-1]


def _one_night(standing: Standing, freight: DatedFreight, quantity: Floats, volume: Floats) -> Problem:
    """The standing problem for one day, with this freight as its demand."""
    pairs, lanes, days, own = standing.routing.pairs, standing.problem.lanes, standing.problem.days, quantity > 0
    pair = pairs.demand_index[freight.origin[own], freight.destination[own]]
    return replace(
        pairs,
        terminals=pairs.terminals.replaced(transfer_capacity=pairs.terminals.transfer_capacity / days),
        lanes=lanes.replaced(min_frequency=lanes.min_frequency / days, max_trailers=lanes.max_trailers / days),
        demands=pairs.demands.rows(pair).replaced(quantity=quantity[own], volume=volume[own], std_dev=0.0),
        days=1,
        trailers="expected",
        empty_cost_factor=0.0,
    )
