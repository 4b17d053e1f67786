"""Restates a problem as the search's records."""

from itertools import chain
from typing import Any

import numpy as np

from solver.default.search.state import EMPTY_COST
from solver.model.arrays import Bools, Ints, Longs, Records
from solver.model.empties import empty_routes
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import may_transfer
from solver.model.trailers import SLACK
from solver.timetable.clock import lane_minutes, minutes_ahead, minutes_allowed, ready_times
from solver.timetable.fleet import kinds_of, least_runs, spare_kinds
from solver.timetable.legs import Legs
from solver.timetable.search import state as records
from solver.timetable.search import tuning
from solver.timetable.search.state import LANE_TO, State


def usable_lanes(problem: Problem, legs: Legs, reroutes: bool) -> Longs:
    """The lanes that the state holds, in its order."""
    lanes = problem.lanes
    return np.arange(len(lanes)) if reroutes else np.union1d(legs.lane, np.flatnonzero(lanes.locked_open))


def new_state(problem: Problem, legs: Legs, kept: Longs, reroutes: bool, fixed_count: int, halt: Bools) -> State:
    """The state has no departures yet, and every demand is lifted."""
    size, demands = problem.size, _demands(problem, legs, reroutes)
    room, longest = int(demands["most_legs"].sum()), int(demands["most_legs"].max())
    lanes, steps = _lanes(problem, kept)
    state = State(
        np.zeros(1, records.TOTALS),
        _terminals(problem),
        lanes,
        demands,
        np.zeros(room, records.LEG),
        # A move frees the departures that it has emptied only when it ends.
        np.zeros(2 * room + fixed_count, records.DEPARTURE),
        np.zeros((size, size), records.ENTRY),
        steps,
        np.full((3, size, size), NONE, np.int32),
        np.zeros((3, size, size)),
        np.zeros(longest, records.STOP),
        np.zeros((longest, tuning.MOST_LABELS), records.LABEL),
        np.zeros(len(demands), records.ITEM),
        np.zeros(3 * room + 8, records.CHANGE),
        halt,
    )
    state.legs["demand"] = np.repeat(np.arange(len(demands)), demands["most_legs"])
    state.links[LANE_TO][lanes["source"], lanes["target"]] = np.arange(len(kept))
    _route(problem, legs, state.entries, state.links[LANE_TO])
    fill(state.totals, free_record=NONE, has_vehicles=bool(problem.vehicles), has_empties=problem.empty_cost_factor > 0)
    if problem.empty_cost_factor:
        cost = problem.empty_cost_factor * empty_routes(problem).cost
        stranding = 100 * size * (max(cost[np.isfinite(cost)].max(), problem.full_cost.max()) or 1.0)
        state.matrices[EMPTY_COST] = np.minimum(cost, stranding)
    return state


def fill(table: Records, **columns: Any) -> Records:
    for name, values in columns.items():
        table[name] = values
    return table


def _terminals(problem: Problem) -> Records:
    given = problem.terminals
    return fill(
        np.zeros(problem.size, records.TERMINAL),
        handling_cost=given.handling_cost,
        handling_hours=given.handling_hours,
        capacity=given.transfer_capacity / problem.days * (1 + SLACK / 2),
        minutes_ahead=minutes_ahead(problem),
        transfers=may_transfer(problem),
    )


def _demands(problem: Problem, legs: Legs, reroutes: bool) -> Records:
    given, most = problem.demands, np.bincount(legs.demand)
    if reroutes:
        most = np.minimum(most + tuning.FURTHER_LEGS, np.floor(given.max_transfers) + 1).astype(np.int64)
    return fill(
        np.zeros(len(given), records.DEMAND),
        origin=given.origin,
        destination=given.destination,
        first_leg=np.cumsum(most) - most,
        most_legs=most,
        ready=ready_times(problem),
        allowed=minutes_allowed(problem),
        max_hours=problem.hour_limits * (1 + SLACK / 2),
        quantity=given.quantity / problem.days,
        volume=given.volume / problem.days,
    )


def _lanes(problem: Problem, kept: Longs) -> tuple[Records, Records]:
    """With the tables of their steps."""
    given, mixes = problem.lanes, problem.lane_mixes(0)
    tables = [
        [
            *zip(each.size, each.cost, each.counts.sum(axis=1), strict=True),
            (each.economical_size, each.economical_cost, 1),
        ]
        for each in mixes.tables
    ]
    starts = np.cumsum([0, *map(len, tables)])
    (size, factor), spare, (ending, transferred) = kinds_of(problem), spare_kinds(problem), lane_minutes(problem)
    columns = {
        "source": given.source,
        "target": given.target,
        "first_step": starts[mixes.table],
        "last_step": starts[mixes.table + 1] - 2,
        "minutes_to_end": ending,
        "minutes_to_transfer": transferred,
        "hours": given.hours,
        "toll": given.unit_cost,
        "max_fill": given.max_trailers / problem.days * (1 + SLACK / 2),
        "cost": given.cost,
        "per_quantity": 1 / given.capacity,
        "per_volume": 1 / given.volume,
        "least": least_runs(problem),
        "spare_factor": factor[spare],
        "spare_size": size[spare],
        "locked_open": given.locked_open,
    }
    lanes = fill(np.zeros(len(kept), records.LANE), **{name: values[kept] for name, values in columns.items()})
    return fill(lanes, first_departure=NONE), np.array([*chain(*tables)], records.STEP)


def _route(problem: Problem, legs: Legs, entries: Records, lane_to: Ints) -> None:
    """An entry without freight starts with its lock, or else with the direct lane."""
    locked, terminals = problem.locked_next_matrix, np.arange(problem.size)
    start = np.full((problem.size,) * 2, NONE)
    source, target = problem.lanes.source[legs.lane], problem.lanes.target[legs.lane]
    start[source, problem.demands.destination[legs.demand]] = lane_to[source, target]
    idle = lane_to[terminals[:, None], np.where(locked == NONE, terminals, locked)]
    fill(entries, lane=np.where(start == NONE, idle, start).T, start=start.T, locked=(locked != NONE).T)
