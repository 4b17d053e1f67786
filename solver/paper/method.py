"""The whole method: subgradient iterations and heuristics side by side, in short rounds of a fixed amount of work."""

import functools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.columns import Demands, Lanes, Terminals
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.paper.heuristics import Heuristics
from solver.paper.link_moves import route_over
from solver.paper.options import PaperMethod
from solver.paper.subgradient_method import Ascent
from solver.running.presolve import repaired
from solver.running.run import Run
from solver.running.stopping import limits

# Each is about 20 ms: pairs of lane and commodity for the bound, entries examined for the heuristics.
ROUND_PAIRS = 25_000_000
ROUND_ENTRIES = 120_000
STEP_PAIRS = 100_000
"""What a subgradient step costs beside its lanes."""
MOST_THREADS = 8


def solve_by_paper(run: Run, settings: PaperMethod, seed: int, threads: int, start: Plan | None) -> None:
    """Runs the method on a problem that passed `check_supported` and has demand, once the run has a first plan."""
    problem, threads = run.problem, min(threads, MOST_THREADS)
    next_terminals = route_over(problem, True)
    if start is not None:
        next_terminals = repaired(problem, start, next_terminals)
    ascent = Ascent(problem, settings)
    searches = [Heuristics(problem, random, next_terminals) for random in np.random.default_rng(seed).spawn(threads)]
    lane_count, lanes_solved, offered = len(problem.lanes), 0, run.cost
    round_lanes = ROUND_PAIRS * lane_count // (lane_count * len(problem.demands) + STEP_PAIRS)
    most_lanes = limits(run.stop)[1] * lane_count
    with ThreadPoolExecutor(threads) as pool:
        while not run.should_end():
            lanes = int(max(1, min(round_lanes, most_lanes - lanes_solved)))
            entries, usage = ROUND_ENTRIES * lanes // round_lanes, ascent.usage.copy()
            tasks: list[Callable[[], None]] = [functools.partial(each.advance, entries, usage) for each in searches]
            # Once the bound has settled the heuristics get its thread, and the count of iterations runs on as if not.
            if not ascent.settled:
                tasks[max(1, threads - 1) :] = [functools.partial(ascent.advance, lanes, run.cost)]
            for task in [pool.submit(task) for task in tasks]:
                task.result()
            lanes_solved += lanes
            run.iterations = lanes_solved // lane_count
            best = min(searches, key=lambda each: each.best_cost)
            if best.best_cost < offered:
                offered = best.best_cost
                run.offer_plan(Plan(best.best))
            run.offer_bound(ascent.bound)


def compile_paper_kernels() -> None:
    """Compiles the kernels, or loads them from the cache, by using each on a tiny problem."""
    pairs = np.nonzero(~np.eye(3, dtype=bool))
    problem = Problem(Terminals("ABC"), Lanes(*pairs, cost=1, capacity=3), Demands(*pairs, quantity=1))
    ascent = Ascent(problem, PaperMethod())
    ascent.advance(len(problem.lanes), upper_bound=6.0)
    Heuristics(problem, np.random.default_rng(0), route_over(problem, True)).advance(20_000, ascent.usage)
