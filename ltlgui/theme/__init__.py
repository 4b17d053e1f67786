"""The look of the application. Views paint with `current()` and repaint on `signals.changed`."""

from PySide6.QtCore import QObject, Signal

from ltlgui.theme.colours import DARK, LIGHT, Theme

__all__ = ["DARK", "LIGHT", "Theme", "current", "signals", "use"]


class _Signals(QObject):
    changed = Signal()


signals = _Signals()
_current = LIGHT


def current() -> Theme:
    return _current


def use(theme: Theme) -> None:
    global _current
    if theme is not _current:
        _current = theme
        signals.changed.emit()
