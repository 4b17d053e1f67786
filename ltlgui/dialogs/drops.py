"""Reads and accepts what is dropped on a window, or pasted into it."""

from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QDropEvent


def accept_as_copy(event: QDropEvent) -> None:
    """Accepts a drop as a copy, since after a move its source would delete the file or the cells."""
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()


def local_paths(dropped: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in dropped.urls() if url.isLocalFile()]
