"""Tells of a failure before the window is there. An application that was double-clicked has no standard error.

This module loads Qt only where it is safe, since Qt may be what failed.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from ltlgui.system.alerts import show_alert
from ltlgui.system.log_file import LogFile, standard_log_folder
from ltlgui.system.runtime import runtime_advice

HEADLINE = "LTL Load Planner could not start."
_LONGEST_CAUSE = 1000


def report_start_failure(cause: str, error: BaseException | None = None) -> None:
    """Logs a failure to start, and shows it unless someone is reading standard error in a terminal."""
    with closing(LogFile(standard_log_folder())) as log_file:
        log_file.note("The window could not start", error, cause)
    if sys.stderr is not None and sys.stderr.isatty():
        return
    advice = runtime_advice(error) if error else ""
    text = "\n\n".join(filter(None, (cause[:_LONGEST_CAUSE], advice, log_file.whereabouts)))
    if not (error and _shown_by_qt(text)) and not _has_no_screen():
        show_alert(HEADLINE, text)


@contextmanager
def reporting_qt_abort() -> Iterator[None]:
    """Reports Qt's abort within the block. Without a display or its plugin, Qt ends the process at once."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    said: list[str] = []

    def hear(kind: QtMsgType, _: object, message: str) -> None:
        said.append(message.strip())
        if sys.stderr is not None:
            with suppress(OSError):
                print(message, file=sys.stderr, flush=True)
        if kind == QtMsgType.QtFatalMsg:
            report_start_failure("\n".join(said))

    before = qInstallMessageHandler(hear)
    try:
        yield
    finally:
        qInstallMessageHandler(before)


def _shown_by_qt(text: str) -> bool:
    try:
        from PySide6.QtCore import Qt, QTimer
        from PySide6.QtWidgets import QApplication, QMessageBox
    except (ImportError, OSError):
        return False
    with reporting_qt_abort():
        application = QApplication.instance() or QApplication(sys.argv[:1])
    box = QMessageBox(QMessageBox.Icon.Critical, "LTL Load Planner", f"{HEADLINE}\n\n{text}")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    if _has_no_screen():
        QTimer.singleShot(0, application, box.accept)
    box.exec()
    return True


def _has_no_screen() -> bool:
    """Whether Qt runs off screen, where nobody could close a message."""
    return os.environ.get("QT_QPA_PLATFORM", "").startswith(("offscreen", "minimal"))
