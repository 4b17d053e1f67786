"""The ways into the import dialog: the menu, the clipboard, and a drop on the window."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from ltlgui.dialogs.drops import local_paths
from ltlgui.dialogs.importing import run_import
from ltlgui.dialogs.reoptimise_dialog import ReoptimiseDialog
from ltlgui.storage.project_file import SUFFIX
from ltlgui.window.control_behaviour import finish_typing
from ltlgui.window.file_commands import FileCommands
from ltlgui.window.preferences import Preferences


class ImportCommands(QObject):
    imported = Signal()

    def __init__(self, files: FileCommands, preferences: Preferences, window: QWidget) -> None:
        super().__init__(window)
        self._files, self._preferences, self._window = files, preferences, window

    def from_files(self) -> None:
        self._run()

    def from_clipboard(self) -> None:
        contents = QGuiApplication.clipboard().mimeData()
        if contents and can_take(contents):
            self.take(contents)
        elif contents and contents.text().strip():
            self._run(text=contents.text())
        else:
            self._files.document.refused.emit("The clipboard is empty. Copy a table in your spreadsheet first.")

    def take(self, dropped: QMimeData) -> None:
        """A project or a folder is opened, and anything else imported."""
        paths = local_paths(dropped)
        if is_project(paths):
            act: Callable[[], object] = partial(self._files.open, paths[0])
        else:
            act = partial(self._run, paths, None if paths else dropped.text())
        # The program that the drop came from is blocked until this returns, so any dialog is opened afterwards.
        QTimer.singleShot(0, self, act)

    def _run(self, paths: Sequence[Path] = (), text: str | None = None) -> None:
        finish_typing(self._window)
        if done := run_import(self._files.document, self._window, paths, text, self._preferences):
            self.imported.emit()
            if done.new_nights:
                ReoptimiseDialog(done.new_nights, partial(self._files.controller.start, True), self._window).open()


def is_project(paths: Sequence[Path]) -> bool:
    """Whether they are one project or folder, which is opened and not imported."""
    return len(paths) == 1 and (paths[0].is_dir() or paths[0].suffix.lower() == SUFFIX)


def can_take(dropped: QMimeData) -> bool:
    return bool(local_paths(dropped)) or "\t" in dropped.text()
