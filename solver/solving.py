"""`solve`, which finds a plan and a lower bound, and the notes that go with its result."""

import os
import time
from collections.abc import Callable

import numpy as np

from solver.compiling import WarmUp, solve_kernels
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem, ProblemError
from solver.paper.options import PaperMethod
from solver.running.progress import LOOSE_GAP_PERCENT, Progress, Result, gap_percent
from solver.running.run import Run
from solver.running.stopping import Stop

# First plans take less than this on all but the largest networks, so even a run that is stopped at once has one.
_GRACE_SECONDS = 0.25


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
    if threads is not None and threads < 1:
        raise ProblemError(f"threads is {threads}; it must be at least 1.")
    if max_changes is not None and (start is None or max_changes < 0):
        raise ProblemError("A limit on changes must be 0 or more, and needs a start plan to count them from.")
    if method is not None:
        from solver.paper.options import check_supported

        check_supported(problem, max_changes)

    run = Run(problem, stop, on_progress, start, max_changes)
    faults = run.offer_start()
    if not len(problem.demands):
        _settle_without_freight(run)
    elif not (faults and max_changes == 0):
        # These need no kernel, so there is a plan to show during the compilation.
        run.offer_plan(Plan(np.where(problem.lane_index != NONE, np.arange(problem.size), NONE)), counts_as_miss=False)
        if all(wait_for(each, run) for each in solve_kernels(problem, method is not None)):
            _search(run, method, seed, threads or cores())
    if faults:
        run.notes.insert(0, repair_note(run, faults))
    run.notes += gap_notes(run)
    return run.result()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _settle_without_freight(run: Run) -> None:
    evaluation = run.offer_plan(Plan(np.full((run.problem.size,) * 2, NONE)))
    run.proofs = evaluation.broken_rules
    run.offer_bound(evaluation.cost)


def wait_for(kernels: WarmUp, run: Run) -> bool:
    """Waits for the compilation, off the clock. False if the run was stopped meanwhile."""
    while True:
        began = time.perf_counter()
        ready = kernels.ready(0.05)
        run.discount(time.perf_counter() - began)
        if ready or run.should_end():
            return ready


def _search(run: Run, method: PaperMethod | None, seed: int, threads: int) -> None:
    from solver.default.plan_scheduler import PlanScheduler
    from solver.running.presolve import presolve

    steps = presolve(run, run.start)
    try:
        while not (run.should_end() and run.seconds > _GRACE_SECONDS):
            next(steps)
        return
    except StopIteration as finished:
        cheapest, first = finished.value
    if run.should_end():
        return
    if method is None:
        PlanScheduler(run, cheapest, first, seed, threads).solve()
    else:
        from solver.paper.method import solve_by_paper

        solve_by_paper(run, method, seed % 2**64, threads, run.start)


_WIDE_GAP_PERCENT, _AGREEING_PERCENT = 1.5, 1.0
# A smaller change over half a run is not worth a longer one.
_STILL_MOVING_PERCENT = 0.05


def repair_note(run: Run, faults: int) -> str:
    outcome = "It was repaired." if run.plan is not None else "No repair was found."
    if run.plan is None and run.max_changes is not None and not run.proofs:
        outcome = f"No repair was found within {run.max_changes:,} change{'s' * (run.max_changes != 1)}."
    return f"The start plan broke the rules in {faults:,} place{'s' * (faults != 1)}. {outcome}"


def gap_notes(run: Run) -> list[str]:
    """What is known about a wide gap. How a gap divides between the plan and the bound is not known, so none of these
    guesses at that."""
    if run.plan is None or run.cost <= run.lower_bound * (1 + _WIDE_GAP_PERCENT / 100):
        return []
    notes = []
    if run.max_changes is not None:
        notes.append("Part of this gap may be the price of limiting the changes: the lower bound allows any number.")
    if gap_percent(run.cost, run.lower_bound) > LOOSE_GAP_PERCENT and len(costs := run.independent_costs) > 1:
        apart = gap_percent(costs[-1], costs[0])
        verdict = (
            "agree on the cost" if apart <= _AGREEING_PERCENT else "disagree, so a longer run may find a cheaper plan"
        )
        notes.append(f"Independent searches {verdict}: {len(costs)} ended within {apart:.1f}% of each other.")
    if halfway := run.standing_at(run.seconds / 2):
        changes = {
            "the cost fell": 100 * (1 - run.cost / halfway.cost) if halfway.cost < float("inf") else 0.0,
            "the lower bound rose": 100 * (run.lower_bound / halfway.lower_bound - 1) if halfway.lower_bound else 0.0,
        }
        if moved := [f"{what} by {by:.2f}%" for what, by in changes.items() if by >= _STILL_MOVING_PERCENT]:
            notes.append(f"In the second half of the run {' and '.join(moved)}. A longer run may narrow the gap.")
    return notes
