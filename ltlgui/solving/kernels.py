"""Compiles the solver in the background, and holds back the changes that need it until then."""

import logging
import threading
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal, Slot
from PySide6.QtWidgets import QApplication

from ltlgui.editing.document import Document
from ltlgui.project.scenario import Scenario
from solver.compiling import DEFAULT_KERNELS, warm_up

log = logging.getLogger(__name__)


class Compilation:
    """Compiles the kernels. Numba cannot be interrupted, so it uses a daemon thread, and touches no Qt."""

    def __init__(self) -> None:
        self.steps = (0, 0)
        """How many steps are done, and how many there are. Both are 0 until the first is reported."""
        self.ended = threading.Event()
        self._started = threading.Event()

    @property
    def running(self) -> bool:
        return self._started.is_set() and not self.ended.is_set()

    def start(self) -> None:
        """Starts compiling. Only the first call does anything."""
        if not self._started.is_set():
            self._started.set()
            threading.Thread(target=self._compile, name="compilation", daemon=True).start()

    def _compile(self) -> None:
        try:
            warm_up([DEFAULT_KERNELS], self._note_step)
        except Exception:
            # The next solve meets the same error, and shows it to the user.
            log.exception("The solver could not be compiled.")
        finally:
            self.ended.set()

    def _note_step(self, done: int, total: int) -> None:
        self.steps = done, total


compilation = Compilation()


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
