"""Waits for background work that a command cannot go on without, while the window stays alive."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer, Slot
from PySide6.QtWidgets import QApplication, QProgressBar, QProgressDialog, QWidget

from ltlgui.editing.background import Background, Task
from ltlgui.panels.text import plain_label
from solver import ProblemError

# A shorter wait than this shows no dialog, which would only flash.
DIALOG_DELAY_MS = 400

T = TypeVar("T")


class _WaitDialog(QProgressDialog):
    def __init__(self, background: Background, text: str, window: QWidget) -> None:
        super().__init__(window)
        self._background = background
        self.setWindowTitle("LTL Load Planner")
        self.setMinimumWidth(60 * self.fontMetrics().averageCharWidth())
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setLabel(plain_label(text))
        self._bar = QProgressBar(maximum=0, textVisible=False)
        self.setBar(self._bar)
        background.progressed.connect(self._show_progress)
        background.running_changed.connect(self._end_if_idle)

    @Slot(str, float)
    def _show_progress(self, _: str, share: float) -> None:
        self._bar.setMaximum(100 if share else 0)
        self._bar.setValue(round(100 * share))

    @Slot()
    def _end_if_idle(self) -> None:
        if not self._background.running:
            self.accept()


def wait_for(background: Background, text: str, window: QWidget) -> bool:
    """Waits for the work, while the user can only cancel the wait. Returns whether the work has ended."""
    if background.running:
        loop = QEventLoop()
        background.running_changed.connect(loop.quit)
        QTimer.singleShot(DIALOG_DELAY_MS, loop, loop.quit)
        with wait_cursor():
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if background.running:
        dialog = _WaitDialog(background, text, window)
        dialog.exec()
        dialog.deleteLater()
    return not background.running


def result_of(work: Callable[[Task], T], background: Background, text: str, window: QWidget) -> T | None:
    """Runs work and waits for its result, or raises its `ProblemError`. None if it is cancelled or replaced."""
    results: list[T] = []
    refusals: list[ProblemError] = []
    background.cancel()
    background.start(work, results.append, refusals.append)
    if not wait_for(background, text, window):
        background.cancel()
    if refusals:
        raise refusals[0]
    return results[0] if results else None


@contextmanager
def wait_cursor() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()
