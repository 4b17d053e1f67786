"""What a run reports while it works, and when it ends."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from solver.model.broken_rules import BrokenRule
from solver.model.evaluation import Evaluation
from solver.model.plan import Plan

OPTIMAL_GAP_PERCENT = 0.01
LOOSE_GAP_PERCENT = 8.0
"""A wider gap says little about what could still be saved: most of it is usually the bound's weakness."""

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]


def gap_percent(cost: float, lower_bound: float) -> float:
    """(cost − lower bound) / lower bound. Infinite while there is no plan, or no bound above 0 for one that costs."""
    if cost <= lower_bound < math.inf:
        return 0.0
    return 100 * (cost - lower_bound) / lower_bound if 0 < lower_bound < math.inf else math.inf


class HistoryPoint(NamedTuple):
    """The best cost and bound at one moment of a run."""

    seconds: float
    cost: float
    """Infinite before the first plan."""
    lower_bound: float


@dataclass(frozen=True)
class Progress:
    """An immutable snapshot, safe to hand to another thread. `plan` is the same object until a better one is found."""

    seconds: float = 0.0
    iterations: int = 0
    lower_bound: float = 0.0
    plan: Plan | None = None
    evaluation: Evaluation | None = None

    @property
    def cost(self) -> float:
        """Infinite without a plan."""
        return self.evaluation.cost if self.evaluation else math.inf

    @property
    def gap_percent(self) -> float:
        return gap_percent(self.cost, self.lower_bound)


@dataclass(frozen=True, kw_only=True)
class Result(Progress):
    """The outcome of a run. A plan in it breaks no rule."""

    status: Status
    history: tuple[HistoryPoint, ...] = ()
    notes: tuple[str, ...] = ()
    """Sentences for the user: a start that was repaired, a cheaper bound, what is known about a wide gap."""
    conflicts: tuple[BrokenRule, ...] = ()
    """Why there is no plan: proofs if `infeasible`, what the nearest miss breaks if `no_plan`."""
    problem_digest: str = field(default="", repr=False)
    """Equal for runs on the same problem, which is the only one that the lower bound holds for."""
