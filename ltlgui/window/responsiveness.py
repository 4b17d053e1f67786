"""Keeps the window responsive while a solve has every core."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer, Slot
from threadpoolctl import threadpool_limits

from ltlgui.solving.kernels import compilation

# Each of Qt's calls into Python may wait this long for a busy thread to give up the GIL. Python's 5 ms would stutter.
SWITCH_SECONDS = 0.0005
# Windows waits in whole milliseconds, so there anything less is no wait at all, and the waiting thread would spin.
WINDOWS_SWITCH_SECONDS = 0.001
COLLECT_MS = 500


def switch_seconds() -> float:
    return WINDOWS_SWITCH_SECONDS if sys.platform == "win32" else SWITCH_SECONDS


def keep_responsive(application: QObject) -> None:
    sys.setswitchinterval(switch_seconds())
    # Numpy would spread a long dot product over helper threads, and then wait up to 0.1 s for them to get a core.
    threadpool_limits(1, user_api="blas")
    _Collector(application)


class _Collector(QObject):
    """Collects garbage on the GUI thread only: on any other, it could destroy Qt's objects there."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._kernels_set_aside = False
        gc.disable()
        timer = QTimer(self, interval=COLLECT_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    @Slot()
    def _collect(self) -> None:
        if compilation.ended.is_set() and not self._kernels_set_aside:
            # The compiler's objects live for good, and a full collection would spend 0.2 s on looking through them.
            gc.freeze()
            self._kernels_set_aside = True
        due = [age for age, count in enumerate(gc.get_count()) if count > gc.get_threshold()[age]]
        if due:
            gc.collect(max(due))
