"""The departures that dated freight rides under one routing."""

from dataclasses import dataclass

import numpy as np

from solver.model.arrays import Bools, Longs
from solver.model.problem import NONE
from solver.nights.dated_freight import DatedFreight
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.timetable.legs import days_and_times


@dataclass(frozen=True, eq=False)
class Rides:
    """One entry for each leg of each pair that has a route."""

    column: Longs
    """The pair's, in the freight."""
    departure: Longs
    """Its lane times `DAY`, plus the minutes into its terminal's day. Without a timetable a lane has one."""
    days_later: Longs
    """Than the freight's date."""
    transfer: Bools

    @classmethod
    def of(cls, routing: Routing, freight: DatedFreight) -> "Rides":
        legs, pairs = routing.legs, routing.pairs.demand_index[freight.origin, freight.destination]
        column = np.full(len(routing.pairs.demands), NONE)
        column[pairs] = np.arange(len(pairs))
        own = np.flatnonzero(((column != NONE) & routing.routed)[legs.demand])
        days, times = np.zeros((2, len(legs.lane)), np.int64)
        if routing.leaves is not None:
            days, times = days_and_times(routing.pairs, legs, routing.leaves)
        departure = legs.lane[own].astype(np.int64) * DAY + times[own]
        return cls(column[legs.demand[own]], departure, days[own], legs.number[own] > 0)
