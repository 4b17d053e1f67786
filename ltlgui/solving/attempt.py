"""What is known about one press of Solve."""

import time
from dataclasses import dataclass, field

from ltlgui.project.scenario import Scenario
from ltlgui.solving.kernels import compilation
from ltlgui.solving.worker import Job
from solver import Problem, Progress, Result
from solver.running.progress import HistoryPoint
from solver.running.run import MAX_HISTORY

HELD_UP_SECONDS = 1.5


@dataclass
class Attempt:
    """`problem` is None until it is posed, `result` until it has ended."""

    job: Job
    scenario: Scenario
    cost_before: float | None
    """The cost of the scenario's plan before the solve, if that plan was valid and up to date."""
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

    def record(self, progress: Progress) -> None:
        self.progress = progress
        point = HistoryPoint(progress.seconds, progress.cost, progress.lower_bound)
        if len(self.history) > 1 and self.history[-2][1:] == point[1:]:
            self.history.pop()
        elif len(self.history) >= MAX_HISTORY:
            del self.history[1::2]
        self.history.append(point)
