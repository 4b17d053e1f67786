"""Qt's layouts, each made in one call."""

from typing import Any, TypeVar

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QVBoxLayout, QWidget

Layout = TypeVar("Layout", bound=QLayout)
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | int
"""A number beside a widget or layout is its share of the spare room. A number alone is that of an empty space."""
TAB_SPACING: dict[str, Any] = {"margins": (6, 4, 4, 2), "spacing": 4}


def spaced(layout: Layout, spacing: int) -> Layout:
    layout.setSpacing(spacing)
    return layout


def across(*items: Item, **spacing: Any) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, **spacing)


def down(*items: Item, **spacing: Any) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, **spacing)


def _filled(
    layout: QBoxLayout, items: tuple[Item, ...], margins: tuple[int, ...] = (), spacing: int = -1
) -> QBoxLayout:
    if margins:
        layout.setContentsMargins(*margins)
    for item in items:
        part, share = item if isinstance(item, tuple) else (item, 0)
        if isinstance(part, int):
            layout.addStretch(part)
        elif isinstance(part, QLayout):
            layout.addLayout(part, share)
        else:
            layout.addWidget(part, share)
    return spaced(layout, spacing)
