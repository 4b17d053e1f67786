"""Restates a problem as the search's records."""

from typing import Any

import numpy as np

from solver.annealing.empty_flow import new_empty_flow
from solver.model.arrays import Bools, Ints, Longs, Records, set_fields
from solver.model.problem import NONE, Problem
from solver.model.runs import kinds_of, least_runs
from solver.model.staircases import staircases
from solver.model.trailers import SLACK
from solver.timetable.daily_runs import spare_kinds
from solver.timetable.legs import Legs, lane_minutes, minutes_ahead, minutes_allowed, ready_times
from solver.timetable.search import departure_state as records
from solver.timetable.search import parameters
from solver.timetable.search.departure_state import LANE_TO, State


def usable_lanes(problem: Problem, legs: Legs, reroutes: bool) -> Longs:
    """The lanes that the state holds, in its order."""
    lanes = problem.lanes
    return np.arange(len(lanes)) if reroutes else np.union1d(legs.lane, np.flatnonzero(lanes.locked_open))


def new_state(problem: Problem, legs: Legs, kept: Longs, reroutes: bool, fixed_count: int, halt: Bools) -> State:
    """A state that has no departures yet, and in which every demand is lifted."""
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
        new_empty_flow(problem, problem.full_cost.max()),
        np.zeros(longest, records.STOP),
        np.zeros((longest, parameters.MOST_LABELS), records.LABEL),
        np.zeros(len(demands), records.ITEM),
        np.zeros(3 * room + 8, records.CHANGE),
        halt,
    )
    state.legs["demand"] = np.repeat(np.arange(len(demands)), demands["most_legs"])
    state.links[LANE_TO][lanes["source"], lanes["target"]] = np.arange(len(kept))
    _route(problem, legs, state.entries, state.links[LANE_TO])
    set_fields(
        state.totals, free_record=NONE, has_vehicles=bool(problem.vehicles), has_empties=problem.empty_cost_factor > 0
    )
    state.totals["varies"] = problem.trailers == "expected"
    return state


def _terminals(problem: Problem) -> Records:
    given = problem.terminals
    return set_fields(
        np.zeros(problem.size, records.TERMINAL),
        handling_cost=given.handling_cost,
        handling_hours=given.handling_hours,
        capacity=given.transfer_capacity / problem.days * (1 + SLACK / 2),
        minutes_ahead=minutes_ahead(problem),
        transfers=problem.is_hub,
    )


def _demands(problem: Problem, legs: Legs, reroutes: bool) -> Records:
    given, most = problem.demands, np.bincount(legs.demand)
    if reroutes:
        most = np.clip(np.floor(given.max_transfers) + 1, most, most + parameters.FURTHER_LEGS).astype(np.int64)
    return set_fields(
        np.zeros(len(given), records.DEMAND),
        origin=given.origin,
        destination=given.destination,
        first_leg=np.cumsum(most) - most,
        most_legs=most,
        ready=ready_times(problem),
        allowed=minutes_allowed(problem),
        max_hours=problem.hour_limits * (1 + SLACK / 2),
        quantity=given.quantity / problem.days,
        variance=given.std_dev**2 / problem.days,
        volume=given.volume / problem.days,
        volume_variance=given.volume_variance / problem.days,
    )


def _lanes(problem: Problem, kept: Longs) -> tuple[Records, Records]:
    """The lanes' records, and the steps of their staircases."""
    given, least = problem.lanes, np.zeros((1 + records.MOST_SHARING, len(problem.lanes)))
    if problem.trailers == "expected":
        least[1:] = problem.least_vehicles - np.arange(records.MOST_SHARING)[:, None]
        least = np.maximum(least, 1)
    stairs = staircases(problem, least)
    first_steps = np.broadcast_to(stairs.first, least.shape)
    (size, factor), spare, (ending, transferred) = kinds_of(problem), spare_kinds(problem), lane_minutes(problem)
    columns: dict[str, Any] = {
        "source": given.source,
        "target": given.target,
        "first_step": first_steps[0],
        "fullest_first_step": first_steps[1:].T,
        "minutes_to_end": ending,
        "minutes_to_transfer": transferred,
        "hours": given.hours,
        "unit_cost": given.unit_cost,
        "max_fill": given.max_trailers / problem.days * (1 + SLACK / 2),
        "cost": given.cost,
        "per_quantity": 1 / given.capacity,
        "per_volume": 1 / given.volume,
        "least": least_runs(problem),
        "spare_factor": factor[spare],
        "spare_size": size[spare],
        "locked_open": given.locked_open,
    }
    lanes = set_fields(np.zeros(len(kept), records.LANE), **{name: values[kept] for name, values in columns.items()})
    return set_fields(lanes, first_departure=NONE), stairs.steps


def _route(problem: Problem, legs: Legs, entries: Records, lane_to: Ints) -> None:
    """Sets each entry's lane by the plan. An entry without freight starts with its lock, or else with the direct
    lane."""
    locked, terminals = problem.locked_next_matrix, np.arange(problem.size)
    start = np.full((problem.size,) * 2, NONE)
    source, target = problem.lanes.source[legs.lane], problem.lanes.target[legs.lane]
    start[source, problem.demands.destination[legs.demand]] = lane_to[source, target]
    idle = lane_to[terminals[:, None], np.where(locked == NONE, terminals, locked)]
    set_fields(entries, lane=np.where(start == NONE, idle, start).T, start=start.T, locked=(locked != NONE).T)
