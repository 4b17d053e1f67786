"""`schedule`, which finds a plan's timetable and a lower bound."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

import numpy as np

from solver.compiling import schedule_kernels
from solver.model.arrays import Bools, Longs
from solver.model.broken_rules import hour_limit
from solver.model.evaluation import Evaluation, evaluate
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem, ProblemError
from solver.running.progress import Progress
from solver.running.stopping import AnyOf, IterationLimit, Stop, TimeLimit, limits
from solver.solving import cores, solve, wait_for
from solver.timetable.itineraries import DAY, LAST_MINUTE, DepartureTime, Timetable
from solver.timetable.legs import (
    Legs,
    first_chances,
    legs_of,
    minutes_ahead,
    minutes_allowed,
    ready_times,
    timetable_of,
)
from solver.timetable.plain_bound import plain_bound
from solver.timetable.timetable_run import TimetableResult, TimetableRun

_MOST_NAMED = 5
# With re-routing, one thread proves the bound for this part of the limit, or without a limit for so many seconds.
_BOUND_SHARE, _BOUND_SECONDS = 0.25, 30.0


def schedule(
    problem: Problem,
    plan: Plan,
    stop: Stop,
    seed: int = 0,
    *,
    threads: int | None = None,
    reroute: bool = False,
    start: Timetable | None = None,
    fixed: Collection[tuple[int, int, int]] = (),
    on_progress: Callable[[Progress], None] | None = None,
) -> TimetableResult:
    """Searches for the cheapest timetable of a valid plan, and proves a lower bound, until `stop` says so or the
    timetable is optimal. It works like `solve`.

    With `reroute` it may also change next terminals. Freight that `start` brings in on time begins on its departures
    there. Each of `fixed` is (source, target, minutes after midnight at the source): that departure stays, and runs.
    """
    if threads is not None and threads < 1:
        raise ProblemError(f"threads is {threads}; it must be at least 1.")
    untimed = evaluate(problem, plan)
    check_plan(problem, untimed)
    plan = Plan(np.where(untimed.freight > 0, plan.next, NONE))
    legs, departures = legs_of(problem, plan), sorted({DepartureTime(*each) for each in fixed})
    if np.bincount(legs.demand, legs.minutes).max(initial=0) >= LAST_MINUTE / 2:
        raise ProblemError("Some freight travels for more than 100,000 years. Check the lanes' hours and the speed.")
    pinned, times = _fixed(problem, untimed, departures), _times(problem, legs, start)

    run = TimetableRun(problem, stop, on_progress, departures)
    # This needs no kernel, so there is a timetable to show during the compilation.
    at_once = legs.before(legs.minutes)
    run.offer(plan, timetable_of(problem, legs, at_once))
    if start is not None:
        kept = np.where(times == NONE, ready_times(problem)[legs.demand] + at_once, times) % DAY
        run.offer(plan, timetable_of(problem, legs, first_chances(problem, legs, kept)), wins_ties=True)
    if not (reroute and len(legs.lane)):
        run.offer_bound(plain_bound(problem, untimed))
    kernels = schedule_kernels(problem, reroute)
    if run.timed and len(legs.lane) and all(wait_for(each, run) for each in kernels):
        from solver.timetable.search.departure_annealer import TimingTask
        from solver.timetable.timetable_scheduler import TimetableScheduler

        task, any_plan_bound = (
            TimingTask(problem, legs, reroute, pinned),
            partial(_bound_of_any_plan, problem, plan, stop, seed),
        )
        TimetableScheduler(run, task, times, seed, threads or cores(), any_plan_bound).solve()
    for source, target, time in sorted(run.unserved):
        name = f"{problem.pair_name(source, target)} at {time // 60:02}:{time % 60:02}"
        run.notes.append(
            f"The fixed departure from {name} does not run: no freight was found that it brings in on time."
        )
    if reroute and run.lower_bound:
        run.notes.append(
            "After re-routing, the gap is measured against every possible plan, as if no freight ever had to wait. "
            "A search without re-routing gives a closer one."
        )
    return run.result()


def check_plan(problem: Problem, untimed: Evaluation) -> None:
    """Raises a `ProblemError` that says why the plan can have no timetable."""
    demands = problem.demands
    if len(early := np.flatnonzero(problem.hour_limits < 0)):
        pair = problem.pair_name(demands.origin[early[0]], demands.destination[early[0]])
        others = f" So {'is' if len(early) == 2 else 'are'} {len(early) - 1:,} more." if len(early) > 1 else ""
        raise ProblemError(
            f"The freight from {pair} is due before it is ready: {hour_limit(problem, early[0])[1]}.{others} "
            "Raise its service_days, or change ready_time, due_time or utc_offset."
        )
    if count := untimed.broken_count:
        lines = [f"  {rule.message}" for rule in untimed.broken_rules[:_MOST_NAMED]]
        lines += [f"  There are {count - _MOST_NAMED:,} more."] * (count > _MOST_NAMED)
        places = f"{count:,} place{'s' * (count != 1)}"
        heading = f"The plan breaks the rules in {places}, so it has no timetable. Solve from this plan to repair it."
        raise ProblemError("\n".join([heading, *lines]))


def _fixed(problem: Problem, untimed: Evaluation, departures: list[DepartureTime]) -> Longs:
    columns, ahead = [], minutes_ahead(problem)
    for source, target, time in departures:
        if source not in range(problem.size) or target not in range(problem.size):
            raise ProblemError("A fixed departure names an unknown terminal.")
        name, lane = problem.pair_name(source, target), problem.lane_index[source, target]
        if time not in range(DAY):
            raise ProblemError(f"The fixed departure from {name} is at minute {time}; a day has 0 to {DAY - 1}.")
        if lane == NONE or not untimed.load[lane]:
            raise ProblemError(f"A departure from {name} is fixed, but the plan sends no freight that way.")
        columns.append((lane, (time - ahead[source]) % DAY))
    return np.array(columns, np.int64).reshape(-1, 2).T


def _times(problem: Problem, legs: Legs, start: Timetable | None) -> Longs:
    """Each leg's time of day in `start`, or -1 for all the legs of a demand that it does not bring in on time."""
    if start is None:
        return np.full(len(legs.lane), NONE, np.int64)
    demands = problem.demands
    leaves = start.minutes_of(
        demands.origin[legs.demand], demands.destination[legs.demand], problem.lanes.source[legs.lane]
    )
    times = (ready_times(problem)[legs.demand] + leaves) % DAY
    late = first_chances(problem, legs, times) + legs.minutes > minutes_allowed(problem)[legs.demand]
    return np.where(np.isin(legs.demand, legs.demand[late | (leaves < 0)]), NONE, times)


def _bound_of_any_plan(
    problem: Problem, plan: Plan, stop: Stop, seed: int, halt: Bools, on_progress: Callable[[Progress], None]
) -> None:
    seconds, iterations = limits(stop)
    share: Stop = TimeLimit(min(_BOUND_SHARE * seconds, _BOUND_SECONDS))
    if math.isfinite(iterations):
        share = IterationLimit(math.ceil(min(_BOUND_SHARE * iterations, 50 * _BOUND_SECONDS)))
    ending = AnyOf(share, lambda _: bool(halt[0]))
    solve(_cheaper_than_timed(problem), ending, seed, threads=1, start=plan, on_progress=on_progress)


def _cheaper_than_timed(problem: Problem) -> Problem:
    """A problem in which no plan costs more than any of its timetables does here. A further departure may pay for
    itself in empties, if they are dearer than loaded trailers or if it makes for larger vehicles."""
    factor = 0.0 if problem.vehicles else min(problem.empty_cost_factor, 1.0)
    return replace(
        problem, trailers="expected" if problem.trailers == "expected" else "whole", empty_cost_factor=factor
    )
