"""Costs two scenarios and compares them, without holding up the window."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from ltlgui.analysis.comparison import Comparison, compare
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.editing.background import Background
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

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._background = Background(self)

    def ask(self, first: Scenario, second: Scenario) -> None:
        self._background.cancel()
        if first is second:
            self.answered.emit(
                Answer("Compare two scenarios. Duplicate this one, or add a baseline, in the Scenarios menu.")
            )
        elif max(len(first.network.terminals), len(second.network.terminals)) <= MOST_AT_ONCE:
            self.answered.emit(_answer(first, second))
        else:
            self.answered.emit(Answer("Comparing…"))
            self._background.start(lambda task: _answer(first, second, task.report), self.answered.emit)

    def shut_down(self) -> None:
        self._background.cancel()
        self._background.finish()


def _answer(first: Scenario, second: Scenario, end_if_cancelled: Callable[[], None] = lambda: None) -> Answer:
    try:
        plans = _costed(first), _costed(second)
    except ProblemError as error:
        return Answer(str(error))
    end_if_cancelled()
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
