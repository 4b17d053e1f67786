"""Qt's layouts take no spacing as they are made."""

from typing import TypeVar

from PySide6.QtWidgets import QLayout

Layout = TypeVar("Layout", bound=QLayout)


def spaced(layout: Layout, spacing: int) -> Layout:
    layout.setSpacing(spacing)
    return layout
