"""The default method: shares the threads between the bound and the searches, and passes on what they find."""

import math
import time

from solver.default.allocation import CoreAllocator
from solver.default.plan_workers import Candidate, PlanWorker, SharedPlan
from solver.default.search.guide import guide_by_nearness, guide_by_relaxation
from solver.model.arrays import Ints
from solver.model.broken_rules import BrokenRule
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.model.shortest_paths import ShortestPaths
from solver.model.staircases import staircases
from solver.running.run import Run
from solver.running.scheduler import Scheduler


class PlanScheduler(Scheduler[PlanWorker]):
    shared: SharedPlan

    def __init__(self, run: Run, cheapest: ShortestPaths, first: Ints, seed: int, threads: int) -> None:
        problem = run.problem
        super().__init__(run, SharedPlan(problem, cheapest, guide_by_nearness(problem), _ceiling(problem)), threads)
        start = None if run.start is None else run.start.next
        self._allocator = CoreAllocator(self.shared, threads, seed, first, start, run.max_changes, self.in_step)
        self._found: dict[tuple[PlanWorker, bool], Candidate] = {}
        """Each worker's cheapest exact candidate and latest estimate, until they are costed."""
        self._next_costing = self._next_guide = 0.0
        self._share_best()

    def solve(self) -> None:
        run = self.run
        if self._allocator.root is None:
            run.notes.append(
                "Too many terminals may transfer freight for the full lower bound to fit in memory, so a cheaper one "
                "is used. It is valid but weak; marking end-of-line terminals would tighten it."
            )
        self.run_workers()
        self._next_costing = 0.0
        self.publish()
        # Searches that begin with one plan are not independent.
        if run.cost < run.start_cost * 0.99:
            costs = [each.own_cost for each in self._allocator.searchers]
            run.independent_costs = sorted(cost for cost in costs if cost < math.inf and run.max_changes is None)

    def choose(self, busy: list[PlanWorker]) -> PlanWorker | None:
        return self._allocator.choose(busy)

    def collect(self, worker: PlanWorker, work: int, slices: float) -> None:
        for candidate in worker.candidates:
            kind = worker, candidate.exact
            if not candidate.exact or candidate.cost < self._found.setdefault(kind, candidate).cost:
                self._found[kind] = candidate
        worker.candidates.clear()
        if worker is self._allocator.root:
            self._collect_root()
        if not self.shared.halt[0]:
            self._allocator.account(worker, work, slices)

    def _collect_root(self) -> None:
        root, shared = self._allocator.root, self.shared
        assert root is not None
        self._offer_bound(root.bound)
        if root.relaxed and (root.finished or self.in_step or self.run.seconds >= self._next_guide):
            began = time.perf_counter()
            shared.relaxed, root.relaxed = root.relaxed, None
            shared.guide = guide_by_relaxation(shared.problem, shared.relaxed.usage, shared.relaxed.values)
            self._next_guide = self.run.seconds + 20 * (time.perf_counter() - began)

    def publish(self) -> None:
        run = self.run
        # Costing a large plan takes a while, and must not crowd out the work itself.
        if self._found and (self.in_step or run.seconds >= self._next_costing):
            began = time.perf_counter()
            for candidate in sorted(self._found.values(), key=lambda each: each.cost):
                if run.plan is None or candidate.cost < run.cost * (1 - 1e-12):
                    run.offer_plan(Plan(candidate.next_terminals))
            self._found.clear()
            self._next_costing = run.seconds + 20 * (time.perf_counter() - began)
        if self._allocator.branching:
            self._offer_bound(max(self._allocator.branching.bound, self._allocator.enumerator.bound))
        self._share_best()

    def _offer_bound(self, bound: float) -> None:
        run = self.run
        if bound < self.shared.ceiling or run.plan is not None:
            run.offer_bound(min(bound, self.shared.ceiling))
        else:
            example = run.nearest_miss.broken_rules if run.nearest_miss else ()
            message = "No plan can keep all the rules at once, although each demand could on its own."
            if example:
                message += " The nearest plan found breaks those that follow."
            run.proofs = (BrokenRule(example[0].rule if example else "path", message), *example)

    def _share_best(self) -> None:
        run, shared = self.run, self.shared
        if run.plan is not None and run.cost < shared.cost:
            shared.best = run.plan.next
        shared.cost, shared.bound = run.cost, run.lower_bound


def _ceiling(problem: Problem) -> float:
    """Twice what the dearest plan could cost."""
    lanes, demands, stairs = problem.lanes, problem.demands, staircases(problem)
    freight = demands.quantity.sum() + 10 * math.sqrt((demands.std_dev**2).sum())
    volume = demands.volume.sum() + 10 * math.sqrt(demands.volume_variance.sum())
    trailers = lanes.min_frequency + 2 + lanes.fill(freight, volume) / stairs.size
    way_back = problem.empty_cost_factor * problem.size * problem.full_cost.max() * stairs.size
    by_unit = problem.terminals.handling_cost.sum() + lanes.unit_cost.sum()
    return 2 * float(trailers @ (stairs.cost + way_back) + freight * by_unit) + 1
