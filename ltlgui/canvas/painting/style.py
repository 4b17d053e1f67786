"""The map's colours and fonts."""

import threading
from functools import cache
from typing import NamedTuple

from PySide6.QtGui import QColor, QFont

from ltlgui.theme import Theme


class MapColours(NamedTuple):
    sea: str
    land: str
    coast: str
    state: str
    border: str
    grid: str
    empties: str
    waste: str
    """The glow round a service that loses much on unused room."""


_LIGHT = MapColours("#dfe9f2", "#fbfbf9", "#bccbd9", "#dfe2e5", "#b4bcc6", "#eceff2", "#9a4f9e", "#ffb08e")
_DARK = MapColours("#141a22", "#232b35", "#37434f", "#333d49", "#505c6b", "#2b343f", "#dd94d5", "#9c4a28")


def map_colours(theme: Theme) -> MapColours:
    return _DARK if theme.dark else _LIGHT


def translucent(colour: QColor | str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def pixel_font(pixels: int, bold: bool = False) -> QFont:
    """A font sized in pixels and unhinted, so that text takes the same room on a screen, in an image and on paper."""
    return _font(pixels, bold, threading.current_thread() is threading.main_thread())


@cache
def _font(pixels: int, bold: bool, for_gui_thread: bool) -> QFont:
    """Makes a font for one kind of thread. Two threads must not share one, and reports print in the background."""
    font = QFont()
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    # With ligatures, a search of a PDF for "Springfield" finds nothing.
    font.setFeature(QFont.Tag("liga"), 0)
    return font
