"""HiGHS on the exact program, in a process of its own, because it can overrun its time limit by minutes."""

import math
import multiprocessing
import time
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np

from ltlgui.importing.opening import open_input
from ltlgui.project.posing import pose
from solver import Evaluation, Problem, evaluate
from solver.exact.model import Model, count_variables
from solver.exact.routing import Formulation
from solver.running.progress import OPTIMAL_GAP_PERCENT, HistoryPoint

GRACE_SECONDS = 1.0


def read_problem(path: Path) -> Problem:
    return pose(open_input(path).scenario.network)


def formulations(problem: Problem, most_variables: int) -> list[Formulation]:
    """Those that suit HiGHS: paths where transfers are limited, and otherwise arcs, by demand or by destination."""
    if problem.trailers == "expected":
        return []
    if np.isfinite(problem.demands.max_transfers).all() and count_variables(problem, "paths") <= most_variables:
        return ["paths"]
    arcs: list[Formulation] = ["strong", "compact"]
    return [each for each in arcs if count_variables(problem, each) <= most_variables]


def run_highs(path: Path, formulation: Formulation, seconds: float, threads: int) -> HistoryPoint:
    """Where HiGHS stood when it ended, or was ended. Building the program is not on its clock."""
    return watch(partial(_solve, path, formulation, seconds, threads), seconds, f"{path.name} ({formulation})")


def watch(solve: Callable[[Connection], None], seconds: float, name: str) -> HistoryPoint:
    """`solve` sends a first point as its clock starts, then any news, and None at its end."""
    context = multiprocessing.get_context("spawn")
    reports, reporter = context.Pipe(duplex=False)
    process = context.Process(target=solve, args=(reporter,), daemon=True)
    process.start()
    reporter.close()
    try:
        last: HistoryPoint = reports.recv()
        deadline = time.perf_counter() + seconds + GRACE_SECONDS
        while (left := deadline - time.perf_counter()) > 0 and reports.poll(left):
            if (report := reports.recv()) is None:
                return last
            last = report
        return last._replace(seconds=seconds)
    except EOFError:
        raise RuntimeError(f"HiGHS died on {name}; lower --most-variables.") from None
    finally:
        process.kill()
        process.join()


def _solve(path: Path, formulation: Formulation, seconds: float, threads: int, reporter: Connection) -> None:
    problem = read_problem(path)
    model = Model(problem, formulation)
    # A solution may run more trailers than its routing needs, so its plan is costed like ours.
    follow(model.program.load(), lambda values: evaluate(problem, model.plan(values)), seconds, threads, reporter)


def follow(highs: Any, costed: Callable[[Any], Evaluation], seconds: float, threads: int, reporter: Connection) -> None:
    """Runs HiGHS, and reports as `watch` expects. `costed` evaluates the columns' values."""
    # HiGHS divides the gap by the cost, and we by the bound.
    gap = OPTIMAL_GAP_PERCENT / (100 + OPTIMAL_GAP_PERCENT)
    for option, value in {"time_limit": seconds, "threads": threads, "parallel": "on", "mip_rel_gap": gap}.items():
        highs.setOptionValue(option, value)
    began, best = time.perf_counter(), HistoryPoint(0.0, math.inf, 0.0)

    def report(cost: float, bound: float) -> None:
        nonlocal best
        best = HistoryPoint(time.perf_counter() - began, min(cost, best.cost), max(bound, best.lower_bound))
        reporter.send(best)

    def on_plan(event: Any) -> None:
        evaluation = costed(event.data_out.mip_solution)
        report(evaluation.cost if evaluation.valid else math.inf, event.data_out.mip_dual_bound)

    def on_check(event: Any) -> None:
        if event.data_out.mip_dual_bound > best.lower_bound:
            report(math.inf, event.data_out.mip_dual_bound)

    highs.cbMipImprovingSolution.subscribe(on_plan)
    highs.cbMipInterrupt.subscribe(on_check)
    reporter.send(best)
    highs.run()
    report(math.inf, highs.getInfo().mip_dual_bound)
    reporter.send(None)
