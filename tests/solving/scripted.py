"""Stand-ins for the solver, where a test must know just when a solve ends and how."""

import numpy as np

from ltlgui.solving import worker
from solver import Plan, Progress, Result, evaluate
from solver.running.progress import HistoryPoint


def direct_plan(size):
    return Plan(np.where(np.eye(size), -1, np.arange(size)))


def solve_until_stopped(monkeypatch, then_raise=None):
    """Reports the all-direct plan, with a bound of half its cost."""

    def run(problem, options, stop, *, on_progress, **_):
        plan = direct_plan(problem.size)
        figures = evaluate(problem, plan)
        progress = Progress(0.5, 1, figures.cost / 2, plan, figures)
        on_progress(progress)
        if then_raise:
            raise then_raise
        stop.wait()
        history = HistoryPoint(0.1, figures.cost, 0.0), HistoryPoint(0.5, figures.cost, figures.cost / 2)
        return Result(**vars(progress), status="feasible", history=history, notes=("A note from the solver.",))

    monkeypatch.setattr(worker, "run_solver", run)


def solve_to(monkeypatch, result):
    monkeypatch.setattr(worker, "run_solver", lambda *_, **__: result)
