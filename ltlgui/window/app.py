"""Starts the application and its main window."""

import gc
import logging
import os
import signal
import sys
from contextlib import closing
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Slot
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from ltlgui import __version__
from ltlgui.solving.kernels import compilation
from ltlgui.system.log_file import LogFile
from ltlgui.theme.styling import apply_theme
from ltlgui.window.main_window import MainWindow
from ltlgui.window.preferences import UserFolders
from ltlgui.window.responsiveness import keep_responsive
from ltlgui.window.start_failure import reporting_qt_abort


def words_for_qt() -> list[str]:
    """The command line for Qt, which drops its words from the files that macOS asks to open.

    Options are left out, which Qt might take for its own.
    """
    words = [*sys.argv[1:], *sys.orig_argv[1:]] if sys.platform == "darwin" else []
    return [*sys.argv[:1], *(word for word in words if not word.startswith("-"))]


class Application(QApplication):
    def __init__(self, folders: UserFolders) -> None:
        with reporting_qt_abort():
            super().__init__(words_for_qt())
        self.setApplicationName("ltlgui")
        self.setApplicationVersion(__version__)
        self.setDesktopFileName("ltlgui")
        self.setWindowIcon(QIcon(str(files("resources") / "icons" / "ltlgui.png")))
        # The style comes last. Under it, Qt would restyle a panel each time that it is put into a larger one.
        self.window = MainWindow(folders)
        apply_theme(self, self.window.preferences.theme)
        self.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        keep_responsive(self)

    def begin(self, path: Path | None) -> None:
        """Does the work that can wait until the window is on screen."""
        self.window.plan_page.side.plot.prepare()
        # The objects made so far live as long as the window, so later garbage collections need not look at them.
        gc.freeze()
        if path is not None:
            self.window.files.open(path)
        compilation.start()
        self.window.autosave.offer_recovery()

    def event(self, event: QEvent) -> bool:
        # This is how macOS passes on a double-clicked file.
        if isinstance(event, QFileOpenEvent) and event.file():
            return self.window.files.open(Path(event.file()))
        return super().event(event)

    @Slot()
    def _follow_system_theme(self) -> None:
        if self.window.preferences.theme == "system":
            apply_theme(self, "system")


def run(path: Path | None) -> int:
    folders = UserFolders.standard()
    with closing(LogFile(folders.logs)) as log_file:
        log_file.record_crashes()
    application = Application(folders)
    window = application.window
    window.errors.catch_everything()
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    window.show()
    application.processEvents()
    QTimer.singleShot(0, window, lambda: application.begin(path))
    status = application.exec()
    if compilation.running:
        # The compiler cannot be interrupted, and would crash if Python shut down while it runs.
        logging.shutdown()
        os._exit(status)
    return status
