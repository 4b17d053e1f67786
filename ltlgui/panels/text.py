"""Labels, buttons and tooltips that never take a user's names for markup."""

import html
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton


def plain_label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """A label of plain text, in one of the roles of `ltlgui.theme.styling`."""
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    label.setProperty("role", role)
    return label


def push_button(text: str, tip: str = "", act: Callable[[], object] | None = None) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(tooltip(tip))
    if act is not None:
        button.clicked.connect(act)
    return button


def tooltip(text: str) -> str:
    """The text escaped and marked as rich text, which Qt wraps."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")
