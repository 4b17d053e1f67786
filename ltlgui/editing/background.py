"""The one way to do slow work off the GUI thread. Only the solver has threads of its own."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from solver import ProblemError

POLL_MS = 15

T = TypeVar("T")


class Task(threading.Thread):
    """One piece of work, which is given this object to report through.

    It is a daemon and not a QThread, which would have to be waited for: some work, such as loading a sheet, cannot be
    interrupted, and Cancel must not wait for it.
    """

    def __init__(self, work: Callable[["Task"], object], after: "Task | None") -> None:
        super().__init__(daemon=True)
        self._work, self._after = work, after
        self.cancelled = False
        self.progress = "", 0.0
        self.result: Any = None
        self.error: Exception | None = None

    def report(self, doing: str = "", share: float = 0.0) -> None:
        """Tells how far the work is. If it was cancelled, this ends it by raising."""
        if self.cancelled:
            raise CancelledError
        self.progress = doing, share

    def run(self) -> None:
        if self._after is not None:
            self._after.join()
            self._after = None
        try:
            self.report()
            self.result = self._work(self)
        except Exception as error:
            self.error = error


class _QueuedTask(NamedTuple):
    """A task with its callbacks, kept apart so that its thread never holds a widget's last reference."""

    task: Task
    then: Callable[[Any], object]
    refused: Callable[[ProblemError], object] | None


class Background(QObject):
    """Runs its tasks one after the other. They may read immutable values, but neither the document nor a widget."""

    progressed = Signal(str, float)
    """With what the task at work last reported."""
    running_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._queue: deque[_QueuedTask] = deque()
        self._cancelled: list[Task] = []
        # A repeating timer would not fire while a callback that it called is showing a dialog.
        self._timer = QTimer(self, singleShot=True, interval=POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def running(self) -> bool:
        return bool(self._queue)

    def start(
        self,
        work: Callable[[Task], T],
        then: Callable[[T], object],
        refused: Callable[[ProblemError], object] | None = None,
    ) -> None:
        """Queues work. On the GUI thread `then` gets its result or `refused` its `ProblemError`; others raise."""
        task = Task(work, self._queue[-1].task if self._queue else None)
        task.start()
        self._queue.append(_QueuedTask(task, then, refused))
        self._timer.start()
        self.running_changed.emit()

    @Slot()
    def cancel(self) -> None:
        """Cancels the tasks so far. None of them answers, and later ones do not wait for them."""
        tasks = [*self._cancelled, *(queued.task for queued in self._queue)]
        for task in tasks:
            task.cancelled = True
        self._cancelled = [task for task in tasks if task.is_alive()]
        self._queue.clear()
        self.running_changed.emit()

    def finish(self) -> None:
        """Blocks until every thread has ended, cancelled or not, and delivers the results."""
        while self._cancelled:
            self._cancelled.pop().join()
        while self._queue:
            self._queue[0].task.join()
            self._poll()

    @Slot()
    def _poll(self) -> None:
        if not self._queue:
            return
        self._timer.start()
        task, then, refused = self._queue[0]
        if task.is_alive():
            self.progressed.emit(*task.progress)
            return
        self._queue.popleft()
        self.running_changed.emit()
        if task.error is None:
            then(task.result)
        elif refused is not None and isinstance(task.error, ProblemError):
            refused(task.error)
        else:
            raise task.error
