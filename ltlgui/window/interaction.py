"""What goes before and around a command."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget


def finish_typing(window: QWidget) -> None:
    """Commits the text of the field being typed in. A shortcut or a menu would leave it uncommitted."""
    if isinstance(field := window.focusWidget(), QLineEdit):
        field.clearFocus()


@contextmanager
def busy() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()
