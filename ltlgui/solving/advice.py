"""Looks for the best single changes to a plan, beside the window."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.outcome import least_saving_of_note
from ltlgui.editing.background import Background

if TYPE_CHECKING:
    from solver.whatif.suggestions import Suggestion


class Adviser(QObject):
    """Only the latest question is answered."""

    answered = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.plan: CostedPlan | None = None
        self.suggestions: list[Suggestion] | None = None
        """The best changes to `plan`, or None until they are found."""
        self._background = Background(self)

    def ask(self, plan: CostedPlan | None) -> None:
        if plan is self.plan:
            return
        self._background.cancel()
        self.plan, self.suggestions = plan, None
        if plan is not None:
            from solver.whatif.suggestions import best_changes  # Loads numba, which is slow.

            self._background.start(
                lambda task: best_changes(plan.problem, plan.plan, cancelled=lambda: task.cancelled), self._answer
            )

    def shut_down(self) -> None:
        self.ask(None)
        self._background.finish()

    def _answer(self, suggestions: list["Suggestion"]) -> None:
        least = least_saving_of_note(self.plan) if self.plan else 0.0
        self.suggestions = [each for each in suggestions if each.saving > least]
        self.answered.emit()
