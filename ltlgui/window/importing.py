"""The ways into the import dialog: the menu, the clipboard, and a drop on the window."""

import importlib
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Qt, QTimer
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtWidgets import QWidget

from ltlgui.project.project_file import SUFFIX
from ltlgui.window.filing import Filing
from ltlgui.window.interaction import finish_typing


class Importing(QObject):
    def __init__(self, filing: Filing, window: QWidget) -> None:
        super().__init__(window)
        self._filing, self._window = filing, window

    def from_files(self) -> None:
        self._run()

    def from_clipboard(self) -> None:
        contents = QGuiApplication.clipboard().mimeData()
        if contents and can_take(contents):
            self.take(contents)
        elif contents and contents.text().strip():
            self._run(text=contents.text())
        else:
            self._filing.document.refused.emit("The clipboard is empty. Copy a table in your spreadsheet first.")

    def take(self, dropped: QMimeData) -> None:
        """A project or a folder is opened, and anything else imported."""
        paths = _paths(dropped)
        if len(paths) == 1 and (paths[0].is_dir() or paths[0].suffix.lower() == SUFFIX):
            act: Callable[[], object] = partial(self._filing.open, paths[0])
        else:
            act = partial(self._run, paths, None if paths else dropped.text())
        # The program that the drop came from hangs until it is over, so dialogs come afterwards.
        QTimer.singleShot(0, self, act)

    def _run(self, paths: Sequence[Path] = (), text: str | None = None) -> None:
        run_import = importlib.import_module("ltlgui.dialogs.importing").run_import
        finish_typing(self._window)
        run_import(self._filing.document, self._window, paths, text)


def can_take(dropped: QMimeData) -> bool:
    return bool(_paths(dropped)) or "\t" in dropped.text()


def accept_as_copy(event: QDropEvent) -> None:
    """If a drop is accepted as a move, its source deletes the file or the cells."""
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()


def _paths(dropped: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in dropped.urls() if url.isLocalFile()]
