"""The default method: gives the workers time slices on the threads, and passes on what they find."""

import math
import time
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

from solver.default.allocation import CoreAllocator
from solver.default.search.guide import guide_by_nearness, guide_by_relaxation
from solver.default.staircases import staircases
from solver.default.workers import IDLE, Candidate, SharedState, Worker
from solver.model.arrays import Ints
from solver.model.broken_rules import BrokenRule
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.model.shortest_paths import ShortestPaths
from solver.running.run import Run
from solver.running.slicing import run_slices
from solver.running.stopping import limits

_SLICE_SECONDS = 0.02
# Under a limit on iterations a time slice is a fixed amount of work, of about the same length.
_SLICE_WORK = 2_000_000
_WORK_PER_YIELD = 3000


class Scheduler:
    """One iteration is a time slice on every thread. Under a limit on iterations the threads keep in step, so that what
    each sees of the others does not depend on the clock."""

    def __init__(self, run: Run, cheapest: ShortestPaths, first: Ints, seed: int, threads: int) -> None:
        self._run, self._threads = run, threads
        self._most_seconds, self._most_iterations = limits(run.stop)
        self._in_step = math.isfinite(self._most_iterations)
        self._shared = SharedState(run.problem, cheapest, guide_by_nearness(run.problem), _ceiling(run.problem))
        start = None if run.start is None else run.start.next
        self._allocator = CoreAllocator(self._shared, threads, seed, first, start, run.max_changes, self._in_step)
        self._busy: dict[Future[tuple[int, float]], Worker] = {}
        self._slices = 0
        self._found: dict[tuple[Worker, bool], Candidate] = {}
        """Each worker's cheapest exact candidate and latest estimate, until they are costed."""
        self._next_look = self._next_guide = 0.0
        self._publish()

    def solve(self) -> None:
        run = self._run
        if self._allocator.root is None:
            run.notes.append(
                "Too many terminals may transfer freight for the full lower bound to fit in memory, so a cheaper one "
                "is used. It is valid but weak; marking end-of-line terminals would tighten it."
            )
        with ThreadPoolExecutor(self._threads, "solver") as pool:
            try:
                dispatch = partial(self._dispatch, pool)
                run_slices(self._busy, self._in_step, run.should_end, dispatch, self._collect, self._pass_on)
            finally:
                self._shared.halt[0] = True
        self._collect(list(self._busy))
        self._next_look = 0.0
        self._pass_on()

    def _dispatch(self, pool: ThreadPoolExecutor) -> None:
        while len(self._busy) < self._threads and (worker := self._allocator.choose(list(self._busy.values()))):
            # Short time slices at first, so that a small problem is over before anyone has waited.
            seconds = min(_SLICE_SECONDS, 0.002 + self._run.seconds / 10)
            limit = (math.inf, _SLICE_WORK) if self._in_step else (seconds, math.inf)
            self._busy[pool.submit(_run_slice, worker, *limit)] = worker

    def _collect(self, futures: list[Future[tuple[int, float]]]) -> None:
        run, allocator = self._run, self._allocator
        for future in futures:
            worker, (work, seconds) = self._busy.pop(future), future.result()
            for candidate in worker.candidates:
                kind = worker, candidate.exact
                if not candidate.exact or candidate.cost < self._found.setdefault(kind, candidate).cost:
                    self._found[kind] = candidate
            worker.candidates.clear()
            if worker is allocator.root:
                self._hear_root()
            if not self._shared.halt[0]:
                allocator.account(worker, work, 1.0 if self._in_step else seconds / _SLICE_SECONDS)
            self._slices += 1
        if self._in_step:
            run.iterations += bool(futures)
        else:
            run.iterations = self._slices // self._threads

    def _hear_root(self) -> None:
        root, shared = self._allocator.root, self._shared
        assert root is not None
        self._offer_bound(root.bound)
        if root.relaxed and (root.finished or self._in_step or self._run.seconds >= self._next_guide):
            began = time.perf_counter()
            shared.relaxed, root.relaxed = root.relaxed, None
            shared.guide = guide_by_relaxation(shared.problem, shared.relaxed.usage, shared.relaxed.values)
            self._next_guide = self._run.seconds + 20 * (time.perf_counter() - began)

    def _pass_on(self) -> None:
        run = self._run
        # Costing a large plan takes a while, and must not crowd out the work itself.
        if self._found and (self._in_step or run.seconds >= self._next_look):
            began = time.perf_counter()
            for candidate in sorted(self._found.values(), key=lambda each: each.cost):
                if run.plan is None or candidate.cost < run.cost * (1 - 1e-12):
                    run.offer_plan(Plan(candidate.next_terminals))
            self._found.clear()
            self._next_look = run.seconds + 20 * (time.perf_counter() - began)
        if self._allocator.branching:
            self._offer_bound(self._allocator.branching.bound)
        self._publish()

    def _offer_bound(self, bound: float) -> None:
        run = self._run
        if bound < self._shared.ceiling or run.plan is not None:
            run.offer_bound(min(bound, self._shared.ceiling))
        else:
            example = run.nearest_miss.broken_rules if run.nearest_miss else ()
            message = "No plan can keep all the rules at once, although each demand could on its own."
            if example:
                message += " The nearest plan found breaks those that follow."
            run.proofs = (BrokenRule(example[0].rule if example else "path", message), *example)

    def _publish(self) -> None:
        run, shared = self._run, self._shared
        if run.plan is not None and run.cost < shared.cost:
            shared.best = run.plan.next
        shared.cost, shared.bound = run.cost, run.lower_bound
        shared.spent = (
            run.iterations / max(self._most_iterations, 1)
            if self._in_step
            else run.seconds / max(self._most_seconds, 1e-9)
        )


def _run_slice(worker: Worker, seconds: float, most_work: float) -> tuple[int, float]:
    began, total = time.perf_counter(), 0
    for work in worker.steps:
        total += work + _WORK_PER_YIELD
        if work == IDLE or total >= most_work or time.perf_counter() - began >= seconds or worker.shared.halt[0]:
            break
    else:
        worker.finished = True
    return total, time.perf_counter() - began


def _ceiling(problem: Problem) -> float:
    """Twice what the dearest plan could cost."""
    lanes, demands, stairs = problem.lanes, problem.demands, staircases(problem)
    freight = demands.quantity.sum() + 10 * math.sqrt((demands.std_dev**2).sum())
    volume = demands.volume.sum() + 10 * math.sqrt(demands.volume_variance.sum())
    trailers = lanes.min_frequency + 2 + lanes.fill(freight, volume) / stairs.size
    way_back = problem.empty_cost_factor * problem.size * problem.full_cost.max() * stairs.size
    by_unit = problem.terminals.handling_cost.sum() + lanes.unit_cost.sum()
    return 2 * float(trailers @ (stairs.cost + way_back) + freight * by_unit) + 1
