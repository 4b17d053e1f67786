"""Unexpected errors: logged, shown, and survived."""

import faulthandler
import logging
import platform
import sys
import tempfile
import threading
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QUrl, Signal, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from ltlgui import __version__
from ltlgui.dialogs import prompts

LOG_NAME = "ltlgui.log"
LOG_BYTES = 2**20

log = logging.getLogger("ltlgui")


class FaultReporter(QObject):
    _caught = Signal(object)

    def __init__(self, folder: Path, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._handler = _log_handler(folder)
        self.log_file = Path(self._handler.baseFilename)
        self.dialog: QMessageBox | None = None
        log.addHandler(self._handler)
        # An error may come from another thread, or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def catch_everything(self) -> None:
        """Routes every uncaught exception here, from any thread, and logs hard crashes too."""
        sys.excepthook = self._catch
        threading.excepthook = lambda fault: self._catch(fault.exc_type, fault.exc_value, fault.exc_traceback)
        faulthandler.enable(self.log_file.with_name("crashes.log").open("a"))

    def shut_down(self) -> None:
        log.removeHandler(self._handler)
        self._handler.close()

    @Slot(object)
    def report(self, error: BaseException) -> None:
        log.error("Unexpected error in version %s on %s", __version__, platform.platform(), exc_info=error)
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
        detail = f"Your work is still open, and you can save it.\n\nThe details are in {self.log_file}"
        headline = f"Something went wrong: {type(error).__name__}: {str(error)[:300]}"
        self.dialog = prompts.message_box(self._window, QMessageBox.Icon.Critical, headline, detail)
        self.dialog.setDetailedText(_details(error))
        self.dialog.addButton("Show Log Folder", prompts.Role.ActionRole).clicked.connect(self.show_log_folder)
        self.dialog.setDefaultButton(self.dialog.addButton("Close", prompts.Role.RejectRole))
        self.dialog.setModal(False)
        self.dialog.show()


def _details(error: BaseException) -> str:
    return "".join(traceback.format_exception(error))


def _log_handler(folder: Path) -> RotatingFileHandler:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / LOG_NAME).touch()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="ltlgui-"))
    handler = RotatingFileHandler(folder / LOG_NAME, maxBytes=LOG_BYTES, backupCount=1, encoding="utf-8", delay=True)
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    return handler
