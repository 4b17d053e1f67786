"""When a run ends. A criterion is any function of a `Progress`; a run also ends by itself at `optimal`."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass

from solver.running.progress import Progress

Stop = Callable[[Progress], bool]


@dataclass(frozen=True)
class TimeLimit:
    """Ends the run after so many seconds. The one-time compilation does not count."""

    seconds: float

    def __call__(self, progress: Progress) -> bool:
        return progress.seconds >= self.seconds


@dataclass(frozen=True)
class IterationLimit:
    """Limits work instead of time, so that the same problem, seed and threads give the same plan."""

    iterations: int

    def __call__(self, progress: Progress) -> bool:
        return progress.iterations >= self.iterations


@dataclass(frozen=True)
class GapLimit:
    """Ends the run once the gap is at most this."""

    percent: float

    def __call__(self, progress: Progress) -> bool:
        return progress.gap_percent <= self.percent


@dataclass(frozen=True)
class StopEvent:
    """Ends the run when another thread sets the event."""

    event: threading.Event

    def __call__(self, progress: Progress) -> bool:
        return self.event.is_set()


class AnyOf:
    """Ends the run as soon as one of its criteria does."""

    def __init__(self, *criteria: Stop) -> None:
        self.criteria = criteria

    def __call__(self, progress: Progress) -> bool:
        return any(criterion(progress) for criterion in self.criteria)


def limits(stop: Stop) -> tuple[float, float]:
    """The seconds and the iterations that a criterion allows, so that a search can pace itself."""
    if isinstance(stop, AnyOf):
        each = [(math.inf, math.inf), *map(limits, stop.criteria)]
        return min(seconds for seconds, _ in each), min(iterations for _, iterations in each)
    seconds = stop.seconds if isinstance(stop, TimeLimit) else math.inf
    return seconds, stop.iterations if isinstance(stop, IterationLimit) else math.inf
