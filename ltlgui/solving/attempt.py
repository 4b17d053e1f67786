"""What is known about one press of Solve."""

import time
from dataclasses import dataclass, field, replace

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_count, format_measure, format_share, rounded_like
from ltlgui.project.scenario import Scenario, Solution
from ltlgui.project.settings import SolverOptions
from ltlgui.solving.kernels import compilation
from ltlgui.solving.worker import Job
from solver import Problem, Progress, Result
from solver.running.progress import HistoryPoint
from solver.running.run import MAX_HISTORY

HELD_UP_SECONDS = 1.5
_ROUNDING = 1e-9
_WORTH_CHANGING = 0.001


@dataclass
class Attempt:
    """One solve. `problem` is None until it is posed, and `result` until it has ended."""

    job: Job
    scenario: Scenario
    earlier: CostedPlan | None
    """The scenario's plan before the solve, costed at the inputs being solved."""
    problem: Problem | None = None
    progress: Progress = field(default_factory=Progress)
    history: list[HistoryPoint] = field(default_factory=list)
    result: Result | None = None
    started: float = field(default_factory=time.monotonic)

    @property
    def preparing(self) -> bool:
        """Whether kernels are being compiled. For the paper's method the only sign is that the solver's clock lags."""
        lag = time.monotonic() - self.started - self.progress.seconds
        return compilation.running or (not self.progress.iterations and lag > HELD_UP_SECONDS)

    @property
    def cost_before(self) -> float | None:
        """The earlier plan's cost, or None unless that still keeps every rule."""
        return self.earlier.evaluation.cost if self.earlier and self.earlier.evaluation.valid else None

    def falls_short(self, found: Progress) -> bool:
        """Whether the earlier plan is still valid, and cheaper than the solver's."""
        return self.cost_before is not None and self.cost_before < found.cost * (1 - _ROUNDING)

    def changes_sentence(self, found: Progress) -> str:
        """What re-optimising has changed, and what that saves. Empty for a solve from scratch."""
        if self.job.start is None or found.plan is None:
            return ""
        before, units = self.cost_before, self.job.network.units
        count = int(((found.plan.next != self.job.start.next) & (found.plan.next >= 0)).sum())
        if self.falls_short(found) or not count:
            return "No change was found that pays, so keep the plan as it is."
        made = f"Re-optimising made {format_count(count, 'change')} to the plan"
        if not before:
            return f"{made}, which now keeps every rule."
        saved = format_measure(rounded_like(before - found.cost, before), units.money)
        share = 1 - found.cost / before
        small = " That is hardly worth it: Undo brings the old plan back." * (share < _WORTH_CHANGING)
        return f"{made}, for a saving of {saved} per {units.period} ({format_share(share, 2)}).{small}"

    def best_known(self, found: Progress) -> Progress:
        """The cheaper plan and the higher bound, of the solver's and the earlier ones."""
        if self.earlier is None:
            return found
        if self.falls_short(found):
            found = replace(found, plan=self.earlier.plan, evaluation=self.earlier.evaluation)
        bound = self.earlier.lower_bound or 0.0
        return replace(found, lower_bound=bound) if found.lower_bound < bound <= found.cost * (1 + _ROUNDING) else found

    def solution(self, result: Result) -> Solution | None:
        """The solution to store. A plan that is still valid is never lost to a worse one, nor a bound to a weaker."""
        found, old = Solution.from_result(result, self.job.network, self.job.options.method), self.scenario.solution
        if found is None:
            return None
        if old is not None and self.falls_short(result):
            stale = old.fingerprint != found.fingerprint
            found = replace(old, fingerprint=found.fingerprint, history=(), notes=()) if stale else old
        return replace(found, lower_bound=self.best_known(result).lower_bound)

    def record(self, progress: Progress) -> None:
        self.progress = progress
        point = HistoryPoint(progress.seconds, progress.cost, progress.lower_bound)
        if len(self.history) > 1 and self.history[-2][1:] == point[1:]:
            self.history.pop()
        elif len(self.history) >= MAX_HISTORY:
            del self.history[1::2]
        self.history.append(point)


def share_done(progress: Progress, options: SolverOptions) -> float | None:
    """How far a search is towards its nearer limit, from 0 to 1. None if it has no limit."""
    used = (progress.seconds, options.time_limit), (progress.iterations, options.iterations)
    return max((min(done / limit, 1.0) for done, limit in used if limit), default=None)
