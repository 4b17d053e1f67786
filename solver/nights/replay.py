"""Costs a plan or a timetable on dated freight, night by night. Every replayed figure comes from here."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from solver.model.arrays import Bools, Floats, Ints, Longs
from solver.model.broken_rules import MOST_EXPLAINED, BrokenRule
from solver.model.empties import empty_trailers
from solver.model.problem import Problem
from solver.model.runs import kinds_of, least_runs, whole_runs
from solver.model.trailers import SLACK
from solver.nights.dated_freight import DatedFreight
from solver.nights.rides import Rides
from solver.nights.route_faults import RouteFaults, route_faults
from solver.nights.routing_table import Routing
from solver.timetable.daily_runs import with_minimum
from solver.timetable.itineraries import DAY


@dataclass(frozen=True, eq=False)
class Replay:
    """What a plan would have cost and done. A night's figures are those of what leaves the terminals on that night."""

    problem: Problem
    dates: tuple[datetime.date, ...]
    lanes: Ints
    """The lanes that ran on some night. The columns of the next four arrays follow them."""
    load: Floats
    """[night, lane], like `fill` and `lane_cost`."""
    fill: Floats
    vehicles: Floats
    """[night, lane, kind]. Without vehicles the one kind is the standard trailer."""
    lane_cost: Floats
    is_service: Bools
    """For each of `lanes`, whether it is a service of the plan, which runs its minimum on every night."""
    transferred: Floats
    """[night, terminal]"""
    empty_trailers: Floats
    """For each lane of the problem, in a period."""
    late: Floats
    """For each night, the quantity picked up then that arrives late. `unrouted` never arrives, and costs nothing."""
    unrouted: Floats
    broken_count: int
    """A fault counts on each night on which its pair has freight."""
    broken_rules: tuple[BrokenRule, ...]
    """The first hundred, each once."""

    @property
    def trailers(self) -> Floats:
        """[night, lane]. With vehicles, their size in standard trailers."""
        return self.vehicles @ kinds_of(self.problem)[0]

    @property
    def line_haul_by_night(self) -> Floats:
        return self.lane_cost.sum(axis=1)

    @property
    def handling_by_night(self) -> Floats:
        return self.transferred @ self.problem.terminals.handling_cost

    @property
    def cost_by_night(self) -> Floats:
        """The empties are balanced over all nights together, so each night bears an equal share."""
        return self.line_haul_by_night + self.handling_by_night + self.empties / self.problem.days

    @property
    def line_haul(self) -> float:
        """Per period, like `handling`, `empties` and `cost`."""
        return self.problem.days * math.fsum(self.line_haul_by_night) / len(self.dates)

    @property
    def handling(self) -> float:
        return self.problem.days * math.fsum(self.handling_by_night) / len(self.dates)

    @property
    def empties(self) -> float:
        return self.problem.empty_cost_factor * float(self.empty_trailers @ self.problem.full_cost)

    @property
    def cost(self) -> float:
        return self.line_haul + self.handling + self.empties

    @property
    def services(self) -> Ints:
        return self.lanes[self.is_service]

    @property
    def valid(self) -> bool:
        return self.broken_count == 0

    @property
    def lanes_over_limit(self) -> Bools:
        """[night, lane]: where the fill passes a night's share of `max_trailers`."""
        return self.fill > self.problem.lanes.max_trailers[self.lanes] / self.problem.days * (1 + SLACK)

    @property
    def hubs_over_limit(self) -> Bools:
        """[night, terminal]: where the transfers pass a night's share of `transfer_capacity`."""
        return self.transferred > self.problem.terminals.transfer_capacity / self.problem.days * (1 + SLACK)


def replay(
    problem: Problem,
    routing: Routing,
    services: Bools,
    freight: DatedFreight,
    changes: Mapping[datetime.date, Routing] | None = None,
) -> Replay:
    """Runs each date of the freight as a night. `services` marks the lanes that run their minimum on every night, and
    `changes` gives some dates a routing of their own."""
    lanes, nights, routings = (
        problem.lanes,
        len(freight.dates),
        [(changes or {}).get(d, routing) for d in freight.dates],
    )
    pairs = routing.pairs.demand_index[freight.origin, freight.destination]
    distinct = {each: (Rides.of(each, freight), route_faults(each, pairs)) for each in set(routings)}
    rides, faults = [distinct[each][0] for each in routings], [distinct[each][1] for each in routings]
    departures = np.unique(np.concatenate([each.departure for each in set(rides)]))
    quantity, volume, transferred = _loads(problem, freight, rides, departures)

    lane = (departures // DAY).astype(np.int32)
    fill = np.maximum(quantity / lanes.capacity[lane], volume / lanes.volume[lane])
    used = np.union1d(lane[quantity.any(axis=0)], np.flatnonzero(services)).astype(np.int32)

    def by_lane(amounts: Floats) -> Floats:
        sums, runs = np.zeros((nights, len(used), *amounts.shape[2:])), np.isin(lane, used)
        np.add.at(sums.swapaxes(0, 1), np.searchsorted(used, lane[runs]), amounts[:, runs].swapaxes(0, 1))
        return sums

    load, least = by_lane(quantity), np.where(services, least_runs(problem), 0.0)[used]
    lane_fill = np.maximum(load / lanes.capacity[used], by_lane(volume) / lanes.volume[used])
    if routing.leaves is None:
        vehicles = whole_runs(problem, used, lane_fill, least)
    else:
        vehicles = with_minimum(problem, used, by_lane(whole_runs(problem, lane, fill, np.zeros(len(lane)))), least)
    size, factor = kinds_of(problem)

    trailers = np.zeros(len(lanes))
    trailers[used] = problem.days * (vehicles @ size).mean(axis=0)
    empties = empty_trailers(problem, trailers) if problem.empty_cost_factor else np.zeros(len(lanes))
    count, broken = _broken_rules(freight, faults)
    if empties is None:
        broken.append(BrokenRule("empties", "Empty trailers cannot be brought back over the candidate lanes."))
        count, empties = count + 1, np.zeros(len(lanes))
    return Replay(
        problem=problem,
        dates=freight.dates,
        lanes=used,
        load=load,
        fill=lane_fill,
        vehicles=vehicles,
        lane_cost=lanes.cost[used] * (vehicles @ factor) + lanes.unit_cost[used] * load,
        is_service=services[used],
        transferred=transferred,
        empty_trailers=empties,
        late=np.array([row[each.late].sum() for row, each in zip(freight.quantity, faults, strict=True)]),
        unrouted=np.array([row[each.unrouted].sum() for row, each in zip(freight.quantity, faults, strict=True)]),
        broken_count=count,
        broken_rules=tuple(broken),
    )


def _loads(
    problem: Problem, freight: DatedFreight, rides: list[Rides], departures: Longs
) -> tuple[Floats, Floats, Floats]:
    """The quantity and the volume by [night, departure], and the transfers by [night, terminal]."""
    nights, count = len(rides), len(departures)
    quantity, volume = np.zeros((2, nights * count))
    transferred = np.zeros(nights * problem.size)
    places = {each: np.searchsorted(departures, each.departure) for each in set(rides)}
    for night, each in enumerate(rides):
        # The last night is followed by the first, so that no freight is left on its way.
        leaves_on, amounts = (night + each.days_later) % nights, freight.quantity[night, each.column]
        cells = leaves_on * count + places[each]
        np.add.at(quantity, cells, amounts)
        if freight.volume is not None:
            np.add.at(volume, cells, freight.volume[night, each.column])
        hubs = problem.lanes.source[each.departure[each.transfer] // DAY]
        np.add.at(transferred, leaves_on[each.transfer] * problem.size + hubs, amounts[each.transfer])
    return quantity.reshape(nights, count), volume.reshape(nights, count), transferred.reshape(nights, problem.size)


def _broken_rules(freight: DatedFreight, faults: list[RouteFaults]) -> tuple[int, list[BrokenRule]]:
    count, first = 0, dict[int, BrokenRule]()
    for date, quantity, each in zip(freight.dates, freight.quantity, faults, strict=True):
        faulty = np.flatnonzero((each.number > 0) & (quantity > 0))
        count += int(each.number[faulty].sum())
        for column in faulty[:MOST_EXPLAINED].tolist():
            if column not in first and len(first) < MOST_EXPLAINED:
                first[column] = each.explain(column, f"{date}, ")
    return count, [*first.values()]
