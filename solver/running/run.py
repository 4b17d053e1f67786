"""The record of one run, shared by the methods: clock, best plan, best bound, history and reports."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver.model.broken_rules import BrokenRule
from solver.model.evaluation import Evaluation, evaluate
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem, digest_of
from solver.running.progress import OPTIMAL_GAP_PERCENT, HistoryPoint, Progress, Result, Status
from solver.running.stopping import Stop

REPORT_SECONDS = 0.1
MAX_HISTORY = 2000


class Run:
    """The clock, the best plan and the best bound of a run. Only the thread that called `solve` may use it."""

    def __init__(
        self,
        problem: Problem,
        stop: Stop,
        on_progress: Callable[[Progress], None] | None,
        start: Plan | None = None,
        max_changes: int | None = None,
    ) -> None:
        self.posed = problem
        self.problem = problem.by_day
        """What the methods work on. Plans are costed on the problem as it was posed."""
        self.start, self.max_changes = start, max_changes
        self.start_cost = math.inf
        self.stop = stop
        self.iterations = 0
        self.notes: list[str] = []
        self.proofs: tuple[BrokenRule, ...] = ()
        """Why no plan can exist, once that is proven."""
        self.independent_costs: list[float] = []
        """What searches that knew nothing of each other ended with, the cheapest first."""
        self.nearest_miss: Evaluation | None = None
        self._digest = digest_of(problem)
        self._best = Progress()
        self._on_progress = on_progress
        self._history: list[HistoryPoint] = []
        self._history_step = 0.0
        self._started = time.perf_counter()
        self._reported = -math.inf

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def cost(self) -> float:
        return self._best.cost

    @property
    def plan(self) -> Plan | None:
        return self._best.plan

    @property
    def lower_bound(self) -> float:
        return self._best.lower_bound

    def discount(self, seconds: float) -> None:
        """Takes time spent on compilation off the clock."""
        self._started += seconds

    def offer_start(self) -> int:
        """Offers the start plan, if there is one. Returns in how many places it breaks the rules."""
        if self.start is None:
            return 0
        evaluation = self.offer_plan(self.start)
        self.start_cost = evaluation.cost
        return evaluation.broken_count

    def offer_plan(self, plan: Plan, counts_as_miss: bool = True) -> Evaluation:
        """Keeps the plan, without its idle entries, if it breaks no rule and is the cheapest yet."""
        evaluation = evaluate(self.posed, plan)
        if self.start is not None and self.max_changes is not None:
            changed = (plan.next != self.start.next) & (evaluation.freight > 0)
            if changed.sum() > self.max_changes:
                return evaluation
        if not evaluation.valid:
            if counts_as_miss and (not self.nearest_miss or evaluation.broken_count <= self.nearest_miss.broken_count):
                self.nearest_miss = evaluation
        elif evaluation.cost < self.cost:
            used = Plan(np.where(evaluation.freight > 0, plan.next, NONE))
            self._best = replace(self._best, plan=used, evaluation=evaluation)
            self.offer_bound(self.lower_bound)
        return evaluation

    def offer_bound(self, bound: float) -> None:
        # Only rounding is forgiven: a bound truly above a plan's cost must show, so that tests can catch it.
        bound = max(self.lower_bound, float(bound))
        if self.cost < bound <= self.cost * (1 + 1e-9):
            bound = self.cost
        self._best = replace(self._best, lower_bound=bound)

    def should_end(self) -> bool:
        """Whether the run is over. Call this often: it also keeps the history and reports progress."""
        progress = self._snapshot()
        self._record(progress)
        if self._on_progress and progress.seconds - self._reported >= REPORT_SECONDS:
            self._reported = progress.seconds
            self._on_progress(progress)
        return bool(self.proofs) or progress.gap_percent <= OPTIMAL_GAP_PERCENT or self.stop(progress)

    def standing_at(self, seconds: float) -> HistoryPoint | None:
        return next((point for point in reversed(self._history) if point.seconds <= seconds), None)

    def result(self) -> Result:
        last = self._snapshot()
        status: Status
        if last.plan is not None:
            status, conflicts = "optimal" if last.gap_percent <= OPTIMAL_GAP_PERCENT else "feasible", self.proofs[:0]
        elif self.proofs:
            status, conflicts = "infeasible", self.proofs
        else:
            status, conflicts = "no_plan", self.nearest_miss.broken_rules if self.nearest_miss else ()
        history = (*self._history, HistoryPoint(last.seconds, last.cost, last.lower_bound))
        if self._on_progress:
            self._on_progress(last)
        return Result(
            **vars(last),
            status=status,
            history=history,
            notes=tuple(self.notes),
            conflicts=conflicts,
            problem_digest=self._digest,
        )

    def _snapshot(self) -> Progress:
        return replace(self._best, seconds=self.seconds, iterations=self.iterations)

    def _record(self, progress: Progress) -> None:
        point = HistoryPoint(progress.seconds, progress.cost, progress.lower_bound)
        if self._history:
            last = self._history[-1]
            if last[1:] == point[1:] or point.seconds - last.seconds < self._history_step:
                return
        self._history.append(point)
        if len(self._history) >= MAX_HISTORY:
            self._history = self._history[::2]
            self._history_step = point.seconds / MAX_HISTORY
