"""Costs two scenarios and compares them, without holding up the window."""

from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal, Slot

from ltlgui.analysis.comparison import Comparison, compare
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario
from solver import ProblemError

# Up to this many terminals the answer comes sooner than a "Comparing…" could be read.
MOST_AT_ONCE = 100


class Answer(NamedTuple):
    """Without a comparison, the remark says why; with one, it is a warning or empty."""

    remark: str
    comparison: Comparison | None = None


class Comparer(QObject):
    answered = Signal(object)
    """With an `Answer` to the latest question."""
    _ended = Signal(int, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1, "compare")
        self._question = 0
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def ask(self, first: Scenario, second: Scenario) -> None:
        self._question += 1
        if first is second:
            self.answered.emit(
                Answer("Compare two scenarios. Duplicate this one, or add a baseline, in the Scenarios menu.")
            )
        elif max(len(first.network.terminals), len(second.network.terminals)) <= MOST_AT_ONCE:
            self.answered.emit(_answer(first, second))
        else:
            self.answered.emit(Answer("Comparing…"))
            task = self._thread.submit(self._answer_if_latest, self._question, first, second)
            task.add_done_callback(partial(self._ended.emit, self._question))

    def shut_down(self) -> None:
        self._question += 1
        self._thread.shutdown()

    def _answer_if_latest(self, question: int, first: Scenario, second: Scenario) -> Answer | None:
        return _answer(first, second) if question == self._question else None

    @Slot(int, object)
    def _deliver(self, question: int, task: Future[Answer | None]) -> None:
        if question == self._question:
            self.answered.emit(task.result())


def _answer(first: Scenario, second: Scenario) -> Answer:
    try:
        plans = _costed(first), _costed(second)
    except ProblemError as error:
        return Answer(str(error))
    return Answer(" ".join(filter(None, map(_caveat, (first, second), plans))), compare(*plans))


def _costed(scenario: Scenario) -> CostedPlan:
    try:
        costed = CostedPlan.of(scenario)
    except ProblemError as error:
        raise InputError(f"The plan of “{scenario.name}” cannot be costed. {error}") from None
    if costed is None:
        raise InputError(f"“{scenario.name}” has no plan yet. Solve it, or choose Solve All in the Scenarios menu.")
    return costed


def _caveat(scenario: Scenario, costed: CostedPlan) -> str:
    if not costed.evaluation.delivered.all():
        return f"“{scenario.name}” strands freight, so its cost is too low."
    if costed.out_of_date:
        return f"“{scenario.name}” is out of date: these figures are its old plan at the new inputs."
    return "" if costed.evaluation.valid else f"“{scenario.name}” breaks rules."
