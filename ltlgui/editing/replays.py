"""Replays plans off the GUI thread, and remembers the last few."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, SignalInstance

from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.editing.background import Background
from ltlgui.project.scenario import Scenario
from solver import ProblemError

MOST_REMEMBERED = 4
"""Enough for a plan and today's, each with and without its timetable."""

T = TypeVar("T")


def replay_inputs(scenario: Scenario) -> tuple[object, ...]:
    """All that a replay depends on. These are immutable, so the same objects give the same replay."""
    schedule = scenario.schedule if scenario.is_timed else None
    return scenario.network, scenario.solution and scenario.solution.plan, schedule and schedule.timetable


def _same(first: Sequence[object], second: Sequence[object]) -> bool:
    return [*map(id, first)] == [*map(id, second)]


class ReplayCache:
    """Stands in for `ReplayedPlan.of`, on any thread but the GUI's. A second caller waits for the first."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._known: deque[tuple[Sequence[object], ReplayedPlan | None]] = deque(maxlen=MOST_REMEMBERED)

    def __call__(self, scenario: Scenario) -> ReplayedPlan | None:
        inputs, known = replay_inputs(scenario), self._known
        with self._lock:
            if (entry := next((each for each in known if _same(each[0], inputs)), None)) is None:
                known.append(entry := (inputs, ReplayedPlan.of(scenario)))
            return entry[1]

    def clear(self) -> None:
        self._known = deque(maxlen=MOST_REMEMBERED)


class LatestResult(Generic[T]):
    """A result that is worked out in the background, and only given out for the inputs that it came from.

    One piece of work runs at a time, so a burst of edits costs two of them, and not one each.
    """

    def __init__(self, parent: QObject, ready: SignalInstance) -> None:
        self._background, self._ready = Background(parent), ready
        self._known: tuple[Sequence[object], T | ProblemError] | None = None

    @property
    def running(self) -> bool:
        return self._background.running

    def get(self, inputs: Sequence[object], work: Callable[[], T]) -> T | ProblemError | None:
        """The result, or why there is none. None means: ask again after `ready`."""
        if self._known and _same(self._known[0], inputs):
            return self._known[1]
        if not self.running:
            keep = partial(self._keep, inputs)
            self._background.start(lambda _: work(), keep, keep)
        return None

    def clear(self) -> None:
        self._background.cancel()
        self._known = None

    def shut_down(self) -> None:
        self.clear()
        self._background.finish()

    def _keep(self, inputs: Sequence[object], result: T | ProblemError) -> None:
        self._known = inputs, result
        self._ready.emit()
