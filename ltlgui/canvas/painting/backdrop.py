"""What lies under the network: the base map, or squared paper."""

import math

import numpy as np
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ltlgui.canvas.painting.inks import MapColours, map_colours
from ltlgui.canvas.painting.layer_cache import Painting
from ltlgui.canvas.scene.base_map import outlines
from ltlgui.canvas.scene.geometry import polygon
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport

_STATES_FROM_SCALE = 3.0


def shows_base_map(picture: Picture) -> bool:
    return picture.network.geographic and picture.display.base_map


def paint_backdrop(picture: Picture, painter: QPainter, viewport: Viewport) -> Painting:
    colours = map_colours(picture.theme)
    painter.fillRect(viewport.rect, QColor(colours.sea if shows_base_map(picture) else colours.land))
    if shows_base_map(picture):
        yield from paint_base_map(painter, colours, viewport)
    elif not viewport.geographic:
        _paint_grid(painter, colours, viewport)


def round_below(amount: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on that is no more than `amount`."""
    power = 10.0 ** math.floor(math.log10(amount))
    return power * max(step for step in (1, 2, 5) if step * power <= amount * (1 + 1e-9))


def paint_base_map(painter: QPainter, colours: MapColours, viewport: Viewport) -> Painting:
    # A line no wider than one pixel of the device is drawn many times faster than any other.
    hairline = 1 / painter.device().devicePixelRatioF()
    for name, fill, line in (
        ("land", colours.land, colours.coast),
        ("states", None, colours.state),
        ("lakes", colours.sea, colours.coast),
        ("islands", colours.land, colours.coast),
        ("borders", None, colours.border),
    ):
        if name == "states" and viewport.scale < _STATES_FROM_SCALE:
            continue
        painter.setPen(QPen(QColor(line), hairline))
        painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
        for points in outlines(name, viewport):
            if fill:
                painter.drawPolygon(polygon(points))
            else:
                painter.drawPolyline(polygon(points))
            yield


def _paint_grid(painter: QPainter, colours: MapColours, viewport: Viewport) -> None:
    step = round_below(110 / viewport.scale)
    first = viewport.to_screen(np.ceil(viewport.corners()[0] / step) * step) % (step * viewport.scale)
    across = np.arange(first[0], viewport.width, step * viewport.scale).round() + 0.5
    down = np.arange(first[1], viewport.height, step * viewport.scale).round() + 0.5
    painter.setPen(QPen(QColor(colours.grid), 1))
    painter.drawLines([QLineF(x, 0, x, viewport.height) for x in across])
    painter.drawLines([QLineF(0, y, viewport.width, y) for y in down])
