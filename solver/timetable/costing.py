"""Costs a timetable. Every figure about one that a user sees comes from here."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints, Longs
from solver.model.broken_rules import MOST_EXPLAINED, BrokenRule, hour_limit, is_late
from solver.model.empties import empty_trailers
from solver.model.evaluation import Evaluation, evaluate, vehicle_counts
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.model.runs import DailyFill, Loads, kinds_of
from solver.timetable.daily_runs import daily_runs, departure_runs
from solver.timetable.itineraries import DAY, DepartureTime, Timetable
from solver.timetable.legs import (
    NO_LIMIT,
    Legs,
    first_chances,
    legs_of,
    minutes_ahead,
    minutes_allowed,
    ready_times,
    timetable_of,
    whole_minutes,
)


class Departures(NamedTuple):
    """A timetable's departures, by lane and then by time. Amounts are those of one day, and times are local, in
    minutes."""

    lane: Ints
    source: Ints
    target: Ints
    leaves: Longs
    """After midnight at the source."""
    arrives: Longs
    """After the same day's midnight at the target, so 1,500 is 01:00 on the next day."""
    load: Floats
    volume: Floats
    fill: Floats
    vehicles: Longs | Floats
    """[departure, kind]. Without vehicles the one kind is the standard trailer. Under `expected` these are means."""
    trailers: Floats
    """The vehicles' size in standard trailers."""
    cost: Floats

    def name(self, departure: int) -> DepartureTime:
        return DepartureTime(int(self.source[departure]), int(self.target[departure]), int(self.leaves[departure]))

    def numbers(self) -> dict[DepartureTime, int]:
        names = map(DepartureTime, self.source.tolist(), self.target.tolist(), self.leaves.tolist())
        return {name: number for number, name in enumerate(names)}


@dataclass(frozen=True, eq=False, kw_only=True)
class TimetableEvaluation(Evaluation):
    """What a timetable costs and does. `hours` still leaves out the waiting."""

    timetable: Timetable
    untimed: Evaluation
    """The plan's own."""
    departures: Departures
    legs: Legs
    leaves: Longs
    """For each leg, the minute of its itinerary."""
    departure: Longs
    """For each leg."""
    departure_fill: DailyFill
    """For each departure."""
    arrival: Longs
    """For each demand, the minute at which it arrives."""
    spare_minutes: Floats
    """For each demand. They are negative if it is late, and infinite if it has no limit."""


def evaluate_timetable(problem: Problem, plan: Plan, timetable: Timetable) -> TimetableEvaluation:
    """Costs a timetable, and checks its rules. Works on any plan and any timetable. Rows for legs that the plan does
    not make are ignored."""
    lanes, demands, untimed = problem.lanes, problem.demands, evaluate(problem, plan)
    legs = legs_of(problem, plan)
    leaves = timetable.minutes_of(
        demands.origin[legs.demand], demands.destination[legs.demand], lanes.source[legs.lane]
    )
    departures, departure, departure_fill = _departures(problem, legs, leaves)
    runs = daily_runs(problem, untimed.services, departures.lane, departures.vehicles) * problem.days
    size, factor = kinds_of(problem)
    trailers, lane_cost = runs @ size, lanes.cost * (runs @ factor) + lanes.unit_cost * untimed.load

    arrival, allowed = np.zeros(len(demands), np.int64), minutes_allowed(problem)
    arrival[legs.demand[legs.last]] = (leaves + legs.minutes)[legs.last]
    spare = np.where(allowed < NO_LIMIT, allowed - arrival, np.inf)
    kept = [rule for rule in untimed.broken_rules if rule.rule != "empties"]
    count = untimed.broken_count - len(untimed.broken_rules) + len(kept)
    # Freight that would be late even without waiting has broken its rule in the plan already.
    late = np.flatnonzero((spare < 0) & ~is_late(problem, untimed.hours))
    missed = np.flatnonzero(leaves < legs.free_from(leaves))
    kept += _missed(problem, legs, leaves, missed[:MOST_EXPLAINED]) + _late(problem, spare, late[:MOST_EXPLAINED])
    empties = empty_trailers(problem, trailers) if problem.empty_cost_factor else np.zeros(len(lanes))
    if empties is None:
        kept.append(BrokenRule("empties", "Empty trailers cannot be brought back over the candidate lanes."))
        count, empties = count + 1, np.zeros(len(lanes))
    timed: dict[str, Any] = {
        "line_haul": math.fsum(lane_cost[untimed.services]),
        "empties": problem.empty_cost_factor * float((empties * problem.full_cost).sum()),
        "trailers": trailers,
        "utilisation": np.divide(untimed.fill, trailers, out=np.zeros(len(lanes)), where=trailers > 0),
        "lane_cost": lane_cost,
        "empty_trailers": empties,
        "vehicles": vehicle_counts(problem, runs),
        "broken_count": count + len(missed) + len(late),
        "broken_rules": tuple(kept),
    }
    return TimetableEvaluation(
        **(vars(untimed) | timed),
        timetable=timetable,
        untimed=untimed,
        departures=departures,
        legs=legs,
        leaves=leaves,
        departure=departure,
        departure_fill=departure_fill,
        arrival=arrival,
        spare_minutes=spare,
    )


def _departures(problem: Problem, legs: Legs, leaves: Longs) -> tuple[Departures, Longs, DailyFill]:
    """The departures, that of each leg, and how the fill of each varies."""
    lanes, demands, ahead = problem.lanes, problem.demands, minutes_ahead(problem)
    local = (ready_times(problem)[legs.demand] + leaves + ahead[lanes.source[legs.lane]]) % DAY
    keys, departure = np.unique(legs.lane.astype(np.int64) * DAY + local, return_inverse=True)
    lane, time = (keys // DAY).astype(np.int32), keys % DAY
    source, target = lanes.source[lane], lanes.target[lane]
    amounts = demands.quantity, demands.std_dev**2, demands.volume, demands.volume_variance
    loads = Loads(lane, *(np.bincount(departure, each[legs.demand], len(keys)).astype(float) for each in amounts))
    load, volume = loads.quantity / problem.days, loads.volume / problem.days
    fill = np.maximum(load / lanes.capacity[lane], volume / lanes.volume[lane])
    (runs, daily_fill), (size, factor) = departure_runs(problem, loads), kinds_of(problem)
    vehicles = runs if problem.trailers == "expected" else np.rint(runs).astype(np.int64)
    arrives = time + whole_minutes(lanes.hours[lane]) + ahead[target] - ahead[source]
    cost = lanes.cost[lane] * (runs @ factor) + lanes.unit_cost[lane] * load
    departures = Departures(lane, source, target, time, arrives, load, volume, fill, vehicles, runs @ size, cost)
    return departures, departure, daily_fill


def _pair(problem: Problem, demand: int) -> tuple[int, int]:
    return int(problem.demands.origin[demand]), int(problem.demands.destination[demand])


def _missed(problem: Problem, legs: Legs, leaves: Longs, cases: Longs) -> list[BrokenRule]:
    rules, free = [], legs.free_from(leaves)
    for leg in cases.tolist():
        pair, stop = _pair(problem, legs.demand[leg]), int(problem.lanes.source[legs.lane[leg]])
        name = problem.terminals.names[stop]
        if leaves[leg] < 0:
            cause = f"has no departure from {name}"
        else:
            cause = f"leaves {name} at minute {leaves[leg]:,}, but cannot before minute {free[leg]:,}"
        rules.append(BrokenRule("departure", f"{problem.pair_name(*pair)} {cause}.", pair, stop))
    return rules


def _late(problem: Problem, spare: Floats, cases: Longs) -> list[BrokenRule]:
    rules = []
    for demand in cases.tolist():
        pair, (rule, limit), minutes = _pair(problem, demand), hour_limit(problem, demand), int(-spare[demand])
        message = f"{problem.pair_name(*pair)} arrives {minutes:,} minute{'s' * (minutes != 1)} late; {limit}."
        rules.append(BrokenRule(rule, message, pair))
    return rules


def with_departures_at(problem: Problem, timed: TimetableEvaluation, times: Mapping[int, int]) -> Timetable:
    """Moves departures, given by number, to other local times. All freight stays on its departures, so what misses one
    waits for the next day's, and may be late. A departure moved onto another of its lane joins it."""
    moved = timed.departures.leaves.copy()
    moved[[*times]] = [*times.values()]
    leaves = timed.leaves + (moved - timed.departures.leaves)[timed.departure]
    of_day = (ready_times(problem)[timed.legs.demand] + leaves) % DAY
    return timetable_of(problem, timed.legs, first_chances(problem, timed.legs, of_day))
