"""Runs one task at a time off the GUI thread."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from ltlgui.importing.reading.context import Progress

POLL_MS = 30


class _CancelledError(Exception):
    pass


class _Task(threading.Thread):
    """Not a QThread, which must be waited for: loading a sheet cannot be interrupted, and Cancel must not wait."""

    def __init__(self, work: Callable[[Progress], Any], then: Callable[[Any], None]) -> None:
        super().__init__(daemon=True)
        self._work, self.then = work, then
        self.cancelled = False
        self.state = "", 0.0
        self.result: Any = None
        self.fault: Exception | None = None

    def run(self) -> None:
        try:
            self.result = self._work(self._report)
        except _CancelledError:
            pass
        except Exception as fault:
            self.fault = fault

    def _report(self, doing: str, share: float) -> None:
        if self.cancelled:
            raise _CancelledError
        self.state = doing, share


class Background(QObject):
    progressed = Signal(str, float)
    running_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._task: _Task | None = None
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def running(self) -> bool:
        return self._task is not None

    def start(self, work: Callable[[Progress], Any], then: Callable[[Any], None]) -> None:
        """Cancels the task before. `then` gets the result on the GUI thread."""
        self._become(_Task(work, then))

    def cancel(self) -> None:
        self._become(None)

    def _become(self, task: _Task | None) -> None:
        if self._task is not None:
            self._task.cancelled = True
        self._task = task
        if task is None:
            self._timer.stop()
        else:
            task.start()
            self._timer.start()
        self.running_changed.emit()

    @Slot()
    def _poll(self) -> None:
        if (task := self._task) is None:
            return
        if task.is_alive():
            self.progressed.emit(*task.state)
            return
        self._become(None)
        if task.fault is not None:
            raise task.fault
        task.then(task.result)
