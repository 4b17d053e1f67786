"""Proves a tiny problem by costing every plan, where branching has not done so at once."""

import math
from collections.abc import Iterator
from itertools import islice, product

import numpy as np

from solver.default.plan_workers import Candidate, PlanWorker, SharedPlan
from solver.model.arrays import Ints
from solver.model.evaluation import evaluate
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem

MOST_PLANS, MOST_TERMINALS = 10_000, 10
_WORK_PER_PLAN = 30_000


class Enumerator(PlanWorker):
    """The worker that goes through all plans. It ends at once if there are too many."""

    def __init__(self, shared: SharedPlan) -> None:
        super().__init__(shared)
        self.bound = 0.0
        """In the end the least cost, which is infinite if no plan is valid."""

    @property
    def bound_in_hand(self) -> float:
        return -math.inf

    def work(self) -> Iterator[int]:
        problem, forests, count = self.shared.problem, [], 1
        destinations = np.unique(problem.demands.destination)
        for destination in destinations.tolist():
            forests.append([*islice(_trees(problem, destination), MOST_PLANS // max(count, 1) + 1)])
            count *= len(forests[-1])
            if count > MOST_PLANS:
                return
            yield 1000 * len(forests[-1])
        following, least = np.full((problem.size, problem.size), NONE, np.int32), math.inf
        for trees in product(*forests):
            following[:, destinations] = np.transpose(trees)
            evaluation = evaluate(problem, Plan(following))
            if evaluation.valid and evaluation.cost < least:
                least = evaluation.cost
                self.candidates.append(Candidate(least, following.copy()))
            yield _WORK_PER_PLAN
        self.bound = least * (1 - 1e-9)


def _trees(problem: Problem, destination: int) -> Iterator[Ints]:
    """Every way to bring in the destination's freight, with no entry that carries none."""
    following, locked = np.full(problem.size, NONE, np.int32), problem.locked_next_matrix[:, destination]
    receives = problem.is_hub | (np.arange(problem.size) == destination)

    def grow(waiting: list[int]) -> Iterator[Ints]:
        waiting = [each for each in waiting if each != destination and following[each] == NONE]
        if not waiting:
            yield following.copy()
            return
        here = waiting[0]
        for there in np.flatnonzero(receives & (problem.lane_index[here] != NONE)).tolist():
            end = there
            while following[end] != NONE:
                end = following[end]
            if end != here and locked[here] in (NONE, there):
                following[here] = there
                yield from grow([there, *waiting])
                following[here] = NONE

    return grow(problem.demands.origin[problem.demands.destination == destination].tolist())
