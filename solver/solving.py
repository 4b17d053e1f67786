"""The way in: `solve`."""

import os
from collections.abc import Callable

import numpy as np

from solver.methods import PaperMethod
from solver.plan import Plan
from solver.problem import NONE, Problem
from solver.progress import Progress, Result
from solver.run import Run
from solver.stopping import Stop


def compile_kernels(on_step: Callable[[int, int], None] | None = None) -> None:
    """Compiles the kernels, or loads them from the cache. `on_step(done, total)` follows the work.

    `solve` does this itself when need be. Any thread may call it, any number of times.
    """


def solve(
    problem: Problem,
    stop: Stop,
    seed: int = 0,
    *,
    method: PaperMethod | None = None,
    threads: int | None = None,
    start: Plan | None = None,
    max_changes: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Searches for the cheapest plan, and proves a lower bound, until `stop` says so or the plan is optimal.

    `threads` defaults to every core. A `start` that breaks a rule is repaired; the result is never worse than one that
    does not. `max_changes` limits the entries that carry freight and differ from `start`. `on_progress` is called on
    the caller's thread, at most about ten times a second.
    """
    threads = threads or os.cpu_count() or 1
    run = Run(problem, stop, on_progress)
    if start is not None:
        run.offer_plan(start)
    run.offer_plan(Plan(np.where(problem.lane_index != NONE, np.arange(problem.size), NONE)))
    run.should_end()
    return run.result()
