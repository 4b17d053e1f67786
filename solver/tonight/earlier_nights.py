"""The freight of earlier nights that is still on its way."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Bools, Floats
from solver.nights.dated_freight import DatedFreight
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.tonight.dated_departures import DatedLoads, day_of, leg_keys
from solver.tonight.forecast import Forecast
from solver.tonight.standing import Standing

ClosedLanes = Mapping[datetime.date, Bools]
"""What is shut on some dates."""


class SentNight(NamedTuple):
    """An earlier night, whose freight may still be on its way."""

    date: datetime.date
    routing: Routing
    """As its freight travels, with the delays that closures before tonight have caused."""
    quantity: Floats
    """For each of the routing's pairs, like `volume`."""
    volume: Floats
    usual_total: float

    def stopped_legs(self, closed: Bools, day: int) -> Bools:
        """Marks the legs that would take a closed lane so many nights after this one."""
        return closed[self.routing.legs.lane] & (day_of(leg_keys(self.routing)) == day)

    def delayed(self, stopped: Bools) -> "SentNight":
        """These legs wait a day, and so does the rest of their journeys."""
        routing = self.routing
        assert routing.leaves is not None
        waits = stopped | (routing.legs.before(stopped.astype(np.int64)) > 0)
        return self._replace(routing=replace(routing, leaves=routing.leaves + DAY * waits)) if waits.any() else self

    def loads(self, chosen: Bools | bool = True) -> DatedLoads:
        """What these legs carry, with keys as if this night were tonight."""
        pair = self.routing.legs.demand
        loads = DatedLoads.known(leg_keys(self.routing), self.quantity[pair], self.volume[pair])
        return loads.rows(chosen & self.routing.routed[pair] & (loads.quantity > 0))


def sent_nights(
    standing: Standing,
    forecast: Forecast,
    freight: DatedFreight,
    changes: Mapping[datetime.date, Routing],
    closed: ClosedLanes,
) -> list[SentNight]:
    """The freight's latest nights, with its last as the standing timetable would send it. What a night could not send
    joins the next."""
    dates, table = freight.dates, standing.routing
    pairs = table.pairs.demand_index[freight.origin, freight.destination]
    # One missing night may be a holiday. After more, nothing is known of the nights in between.
    breaks = (at for at in range(1, len(dates)) if dates[at] > night_after(dates[at - 1], 2, forecast.weekdays))
    first = max([0, len(dates) - 2 - standing.longest_days, *breaks])
    sent, left = [], np.zeros((2, len(table.routed)))
    for at in range(first, len(dates)):
        amounts, routing = left, table if at == len(dates) - 1 else changes.get(dates[at], table)
        amounts[0, pairs] += freight.quantity[at]
        amounts[1, pairs] += 0 if freight.volume is None else freight.volume[at]
        night = SentNight(dates[at], routing, amounts[0], amounts[1], forecast.usual_total(dates[at]))
        for day, later in enumerate(dates[at + 1 : -1], 1):
            night = night.delayed(night.stopped_legs(closed[later], day)) if later in closed else night
        sent.append(night)
        left = amounts * (table.routed & ~routing.routed)
    return sent


def night_after(date: datetime.date, nights: int, weekdays: frozenset[int]) -> datetime.date:
    """The date so many operating days later, or for a negative number earlier."""
    step = datetime.timedelta(1 if nights > 0 else -1)
    for _ in range(abs(nights)):
        date += step
        while date.weekday() not in weekdays:
            date += step
    return date
