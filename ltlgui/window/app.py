"""Starts the application and its main window."""

import gc
import logging
import os
import signal
import sys
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer, Slot
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from ltlgui import __version__
from ltlgui.solving.kernels import compilation
from ltlgui.theme.styling import apply_theme
from ltlgui.window.main_window import MainWindow
from ltlgui.window.preferences import Preferences, UserFolders

# Each of Qt's calls into Python may wait this long for a busy thread to give up the GIL. Python's 5 ms would stutter.
SWITCH_SECONDS = 0.0005
COLLECT_MS = 500


class Application(QApplication):
    def __init__(self, folders: UserFolders) -> None:
        super().__init__(sys.argv[:1])
        self.setApplicationName("ltlgui")
        self.setApplicationVersion(__version__)
        self.setDesktopFileName("ltlgui")
        self.setWindowIcon(QIcon(str(files("resources") / "icons" / "ltlgui.png")))
        apply_theme(self, Preferences(folders.settings).theme)
        self.window = MainWindow(folders)
        self.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        sys.setswitchinterval(SWITCH_SECONDS)
        _Collector(self)

    def begin(self, path: Path | None) -> None:
        """The work that can wait until the window is on screen."""
        self.window.workspace.convergence.prepare()
        # The objects made so far live as long as the window, so later garbage collections need not look at them.
        gc.freeze()
        if path is not None:
            self.window.filing.open(path)
        compilation.start()
        self.window.autosave.offer_recovery()

    def event(self, event: QEvent) -> bool:
        # This is how macOS passes on a double-clicked file.
        if isinstance(event, QFileOpenEvent) and event.file():
            return self.window.filing.open(Path(event.file()))
        return super().event(event)

    @Slot()
    def _follow_system_theme(self) -> None:
        if self.window.preferences.theme == "system":
            apply_theme(self, "system")


class _Collector(QObject):
    """Collects garbage on the GUI thread only: on any other, it could destroy Qt's objects there."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        timer = QTimer(self, interval=COLLECT_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    @Slot()
    def _collect(self) -> None:
        due = [age for age, count in enumerate(gc.get_count()) if count > gc.get_threshold()[age]]
        if due:
            gc.collect(max(due))


def run(path: Path | None) -> int:
    application = Application(UserFolders.standard())
    window = application.window
    window.faults.catch_everything()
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
