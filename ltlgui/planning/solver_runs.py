"""Runs the solver as a project's options say, the same way for the window and for the commands."""

import threading
from collections.abc import Callable

import solver
from ltlgui.project.settings import SolverOptions
from solver import AnyOf, GapLimit, IterationLimit, Plan, Problem, Progress, Result, StopEvent, TimeLimit
from solver.running.stopping import Stop


def stop_criterion(options: SolverOptions, stop: threading.Event) -> Stop:
    criteria: list[Stop] = [StopEvent(stop)]
    if options.time_limit is not None:
        criteria.append(TimeLimit(options.time_limit))
    if options.gap_percent is not None:
        criteria.append(GapLimit(options.gap_percent))
    if options.iterations is not None:
        criteria.append(IterationLimit(options.iterations))
    return AnyOf(*criteria)


def run_solver(
    problem: Problem,
    options: SolverOptions,
    stop: threading.Event,
    *,
    start: Plan | None,
    max_changes: int | None,
    on_progress: Callable[[Progress], None],
) -> Result:
    return solver.solve(
        problem,
        stop_criterion(options, stop),
        options.seed,
        method=options.paper if options.method == "paper" else None,
        threads=options.threads,
        start=start,
        max_changes=max_changes,
        on_progress=on_progress,
    )
