"""Gives a scenario a timetable, by search or by hand, the same way for the window and for the commands."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

import solver
from ltlgui.analysis.formatting import format_count, format_measure
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.planning.solver_runs import stop_criterion
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario, Schedule, Solution
from ltlgui.project.settings import SolverOptions
from ltlgui.project.times import hours_of, read_time
from solver import Problem, Progress, TimetableResult
from solver.model.problem import NONE
from solver.timetable.costing import with_departures_at
from solver.timetable.itineraries import DAY, DepartureTime


def run_timetable(
    scenario: Scenario,
    problem: Problem,
    options: SolverOptions,
    stop: threading.Event,
    *,
    reroute: bool,
    on_progress: Callable[[Progress], None],
) -> TimetableResult:
    """Searches from the scenario's timetable, even a stale one. Fixed departures stay on lanes still in use."""
    assert scenario.solution is not None
    plan, old = scenario.solution.plan, scenario.schedule
    before = solver.evaluate(problem, plan)
    wanted = old.fixed if old else frozenset()
    fixed = [each for each in wanted if (lane := problem.lane_index[each[:2]]) != NONE and before.load[lane]]
    result = solver.schedule(
        problem,
        plan,
        stop_criterion(options, stop),
        options.seed,
        threads=options.threads,
        reroute=reroute,
        start=old.timetable if old else None,
        fixed=fixed,
        on_progress=on_progress,
    )
    notes = []
    if dropped := len(wanted) - len(fixed):
        notes.append(f"Released {format_count(dropped, 'fixed departure')} on lanes that the plan no longer uses.")
    if changes := _changes(scenario, result):
        cost = format_measure(before.cost, scenario.network.units.money)
        lines = format_count(changes, "line")
        notes.append(f"Re-routing changed {lines} of the load plan, which cost {cost} before that.")
    return replace(result, notes=(*notes, *result.notes))


def _changes(scenario: Scenario, result: TimetableResult) -> int:
    if scenario.solution is None or result.plan is None:
        return 0
    return int(np.count_nonzero((result.plan.next != NONE) & (result.plan.next != scenario.solution.plan.next)))


def with_timetable(scenario: Scenario, result: TimetableResult, reroute: bool) -> Scenario:
    """Gives the scenario the timetable that was found, and its plan if that was re-routed."""
    if result.evaluation is None or result.plan is None or scenario.solution is None:
        return scenario
    fingerprint, old = scenario.network.fingerprint, scenario.schedule
    if _changes(scenario, result):
        scenario = scenario.improved(Solution(result.plan, fingerprint, "rerouted"))
    assert scenario.solution is not None
    bound = result.lower_bound
    if old and scenario.is_timed and old.lower_bound and old.lower_bound > bound:
        bound, reroute = old.lower_bound, old.bound_covers_all_plans
    fixed = frozenset(old.fixed & result.evaluation.departures.numbers().keys() if old else ())
    timetable, plan = result.evaluation.timetable, scenario.solution.plan
    return replace(scenario, schedule=Schedule(timetable, plan, fingerprint, bound, fixed, result.notes, reroute))


def search_outcome(before: Scenario, result: TimetableResult) -> str:
    old, money = TimedPlan.of(before) if before.is_timed else None, before.network.units.money
    if old is None or not old.evaluation.valid:
        return f"Made a timetable in {result.seconds:.1f} s, with all freight on time."
    if result.cost >= old.evaluation.cost * (1 - 1e-9):
        return "The search found no cheaper timetable."
    return f"The new timetable saves {format_measure(old.evaluation.cost - result.cost, money)}."


def read_departure_time(text: str) -> int:
    """Reads a time of day as minutes after midnight."""
    try:
        return round(60 * hours_of(read_time(text))) % DAY
    except ValueError as error:
        raise InputError(f"The departure's time {error}.") from None


def with_moved(timed: TimedPlan, times: Mapping[int, int]) -> Schedule:
    """Moves departures, given by number, to other local times, and fixes them there."""
    old = {number: timed.evaluation.departures.name(number) for number in times}
    new = {DepartureTime(source, target, times[number]) for number, (source, target, _) in old.items()}
    timetable = with_departures_at(timed.problem, timed.evaluation, times)
    return replace(timed.schedule, timetable=timetable, fixed=timed.schedule.fixed - {*old.values()} | new, notes=())


def with_fixed(timed: TimedPlan, wanted: Mapping[int, bool]) -> Schedule:
    """Fixes or releases departures, given by number."""
    names = {timed.evaluation.departures.name(number): fixed for number, fixed in wanted.items()}
    kept = timed.schedule.fixed - names.keys()
    return replace(timed.schedule, fixed=frozenset({*kept, *(name for name, fixed in names.items() if fixed)}))
