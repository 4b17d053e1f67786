"""Holds back what needs the solver's kernels until they are compiled, so that the window does not freeze."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal, Slot
from PySide6.QtWidgets import QApplication

from ltlgui.editing.document import Document
from ltlgui.project.scenario import Scenario
from ltlgui.solving.kernels import compilation

POLL_MS = 100


class HeldChange(NamedTuple):
    title: str
    make: Callable[[], None]
    scenario: Scenario
    """The one on screen when the user asked. The change is made to no other."""


class ChangeDeferrer(QObject):
    """Holds a change until the solver is ready; only one, as a second would be chosen without seeing it."""

    changed = Signal()
    """The gate has opened, or `held` is new."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.held: HeldChange | None = None
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._poll)
        document.about_to_open.connect(self.drop)

    def solver_ready(self) -> bool:
        """Whether the kernels are compiled. If not, `changed` will tell when they are."""
        if compilation.ended.is_set():
            return True
        compilation.start()
        self._timer.start()
        return False

    def make_when_ready(self, title: str, make: Callable[[], None]) -> None:
        """Makes the change now, or once the solver is ready. Its `ProblemError` is told to the user."""
        self._give_up("you asked for another change")
        if self.solver_ready():
            with self._document.telling_refusal():
                make()
        else:
            self.held = HeldChange(title, make, self._document.scenario)
            self.changed.emit()

    @Slot()
    def drop(self) -> None:
        if self.held:
            self.held = None
            self.changed.emit()

    def _give_up(self, cause: str) -> None:
        if held := self.held:
            self.drop()
            self._document.refused.emit(f"“{held.title}” was not done: {cause} while the solver was being prepared.")

    @Slot()
    def _poll(self) -> None:
        if self.held and self.held.scenario is not self._document.scenario:
            self._give_up("the scenario changed")
        # An open dialog or menu was made for the scenario as it is, which must not change under it.
        if compilation.ended.is_set() and not (QApplication.activeModalWidget() or QApplication.activePopupWidget()):
            self._timer.stop()
            held, self.held = self.held, None
            self.changed.emit()
            if held:
                self.make_when_ready(held.title, held.make)
