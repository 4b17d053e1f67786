"""Logs and shows unexpected errors, which the window survives."""

import sys
import threading
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QUrl, Signal, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from ltlgui.dialogs import prompts
from ltlgui.system.log_file import LogFile
from ltlgui.system.runtime import runtime_advice


class ErrorReporter(QObject):
    _caught = Signal(object)

    def __init__(self, folder: Path, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._log = LogFile(folder)
        self.log_file = self._log.path
        self.dialog: QMessageBox | None = None
        # An error may come from another thread, or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def catch_everything(self) -> None:
        """Routes every uncaught exception here, from any thread, and logs hard crashes too."""
        sys.excepthook = self._catch
        threading.excepthook = lambda fault: self._catch(fault.exc_type, fault.exc_value, fault.exc_traceback)
        self._log.record_crashes()

    def shut_down(self) -> None:
        self._log.close()

    @Slot(object)
    def report(self, error: BaseException) -> None:
        self._log.note("Unexpected error", error)
        self._caught.emit(error)

    def show_log_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self.log_file.parent))

    def _catch(self, kind: type[BaseException], error: BaseException | None, _: TracebackType | None) -> None:
        self.report(error or kind())

    @Slot(object)
    def _show(self, error: BaseException) -> None:
        # A repeated fault is shown once. One in painting comes with every frame, and would keep the user from saving.
        if self.dialog is not None and (self.dialog.isVisible() or self.dialog.detailedText() == _details(error)):
            return
        if self.dialog is not None:
            self.dialog.deleteLater()
        sentences = runtime_advice(error), "Your work is still open, and you can save it.", self._log.whereabouts
        detail = "\n\n".join(filter(None, sentences))
        headline = f"Something went wrong: {type(error).__name__}: {str(error)[:300]}"
        self.dialog = prompts.message_box(self._window, QMessageBox.Icon.Critical, headline, detail)
        self.dialog.setDetailedText(_details(error))
        self.dialog.addButton("Show Log Folder", prompts.Role.ActionRole).clicked.connect(self.show_log_folder)
        self.dialog.setDefaultButton(self.dialog.addButton("Close", prompts.Role.RejectRole))
        self.dialog.setModal(False)
        self.dialog.show()


def _details(error: BaseException) -> str:
    return "".join(traceback.format_exception(error))
