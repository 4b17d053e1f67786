"""The scale bar. On a map it is true at the latitude of the middle of the view."""

import math

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ltlgui.analysis.figures import format_amount
from ltlgui.canvas.painting.backdrop import round_below
from ltlgui.canvas.painting.inks import lettering
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.projection import latitude_at
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.posing import EARTH_RADIUS

SCALE_BAR_ROOM = 135.0
_LONGEST = 75.0


def scale_bar(viewport: Viewport, unit: str) -> tuple[float, float]:
    """A round distance, and its length in pixels."""
    per_pixel = 1 / viewport.scale
    if viewport.geographic:
        per_pixel *= math.radians(EARTH_RADIUS[unit]) * math.cos(math.radians(latitude_at(viewport.y)))
    distance = round_below(_LONGEST * per_pixel)
    return distance, distance / per_pixel


def paint_scale_bar(painter: QPainter, picture: Picture, viewport: Viewport, middle: float) -> None:
    """It ends near the right edge, at the height of `middle`."""
    unit = picture.network.settings.distance_unit
    distance, pixels = scale_bar(viewport, unit)
    right, bottom = round(viewport.width) - 8.5, round(middle) + 1.5
    left, top = right - round(pixels), bottom - 4
    text = f"{format_amount(distance)} {unit}"
    painter.setPen(QPen(QColor(picture.theme.muted), 1))
    painter.drawPolyline([QPointF(left, top), QPointF(left, bottom), QPointF(right, bottom), QPointF(right, top)])
    painter.setFont(lettering(10))
    painter.drawText(QPointF(left - 5 - QFontMetricsF(lettering(10)).horizontalAdvance(text), bottom + 1), text)
