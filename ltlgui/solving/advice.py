"""Looks for the best single changes to a plan, beside the window."""

from PySide6.QtCore import QObject, QThread, Signal, Slot

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.solving.worker import STACK_BYTES
from solver.whatif.suggestions import Suggestion, best_changes


class Adviser(QObject):
    """Only the latest question is answered."""

    answered = Signal()
    failed = Signal(object)
    """With an unexpected exception."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.plan: CostedPlan | None = None
        self.suggestions: list[Suggestion] | None = None
        """For `plan`; None until they are found."""
        self._search: _Search | None = None

    def ask(self, plan: CostedPlan | None) -> None:
        if plan is self.plan:
            return
        if self._search:
            self._search.requestInterruption()
        self.plan, self.suggestions, self._search = plan, None, None
        if plan is not None:
            self._search = _Search(plan, self)
            self._search.finished.connect(self._collect)
            self._search.start(QThread.Priority.LowPriority)

    def shut_down(self) -> None:
        self.ask(None)
        for search in self.findChildren(_Search):
            search.wait()

    @Slot()
    def _collect(self) -> None:
        search = self.sender()
        if not isinstance(search, _Search):
            return
        search.wait()
        search.deleteLater()
        if search is self._search:
            self._search, self.suggestions = None, search.found
            self.answered.emit()
            if search.error:
                self.failed.emit(search.error)


class _Search(QThread):
    def __init__(self, plan: CostedPlan, parent: QObject) -> None:
        super().__init__(parent)
        self.setStackSize(STACK_BYTES)
        self._plan = plan
        self.found: list[Suggestion] = []
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.found = best_changes(self._plan.problem, self._plan.plan, cancelled=self.isInterruptionRequested)
        except Exception as error:
            self.error = error
