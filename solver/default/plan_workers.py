"""What the workers of the default method know of each other."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from solver.default.search.guide import Guide
from solver.model.arrays import Floats, Ints, Longs, Singles
from solver.model.problem import Problem
from solver.model.shortest_paths import ShortestPaths
from solver.running.progress import LOOSE_GAP_PERCENT, gap_percent
from solver.running.scheduler import SharedState, Worker


class Relaxed(NamedTuple):
    """The solution of the lower bound's relaxation, averaged over its last iterations."""

    usage: Floats
    """How far each lane is open."""
    values: Floats
    """What opening each lane would add to the bound, as a part of a typical service's cost."""
    flows: tuple[Ints, Longs, Singles] | None = None
    """Lanes, destinations and the freight there, up to a common factor. Only a bound with whole demands has them."""


@dataclass
class SharedPlan(SharedState):
    """The best plan and bound so far, and what guides the search."""

    problem: Problem
    cheapest: ShortestPaths
    """At the cost of full trailers."""
    guide: Guide
    ceiling: float
    """No plan costs more, so a bound above this proves that there is none."""
    relaxed: Relaxed | None = None
    best: Ints | None = None
    """The best plan's next terminals."""
    cost: float = math.inf
    bound: float = 0.0

    @property
    def is_loose(self) -> bool:
        return gap_percent(self.cost, self.bound) > LOOSE_GAP_PERCENT


class Candidate(NamedTuple):
    """A plan that a worker has found, before it is costed."""

    cost: float
    next_terminals: Ints
    exact: bool = True
    """Otherwise the cost is a hopeful estimate, or infinite for a plan that breaks a rule."""


class PlanWorker(Worker[SharedPlan]):
    """A worker that may find plans. They wait in `candidates` until the scheduler collects them."""

    slice_work, work_per_yield = 2_000_000, 3000

    def __init__(self, shared: SharedPlan) -> None:
        super().__init__(shared)
        self.candidates: list[Candidate] = []

    @property
    def has_work(self) -> bool:
        return not self.finished

    @property
    def bound_in_hand(self) -> float:
        return math.inf
