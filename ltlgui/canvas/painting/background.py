"""Paints what lies under the network: the base map with its towns, or a grid."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ltlgui.canvas.painting.layer_cache import PaintSteps
from ltlgui.canvas.painting.style import MapColours, map_colours, pixel_font
from ltlgui.canvas.scene.base_map import outlines
from ltlgui.canvas.scene.geometry import polygon
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.towns import towns_in_view
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.theme import Theme
from solver.model.arrays import Floats

_STATES_FROM_SCALE = 3.0
_TOWN_PIXELS = 10
_ROOM_FOR_A_TOWN = 105, 42
_ROOM_FOR_A_TERMINAL = 110, 20
"""Across and down, in pixels. A terminal's own name may stand on either side of it."""
_MOST_TOWN_NAMES = 60


def shows_base_map(scene: MapScene) -> bool:
    return scene.network.geographic and scene.display.base_map


def paint_background(scene: MapScene, painter: QPainter, viewport: Viewport) -> PaintSteps:
    colours = map_colours(scene.theme)
    painter.fillRect(viewport.rect, QColor(colours.sea if shows_base_map(scene) else colours.land))
    if shows_base_map(scene):
        yield from paint_base_map(painter, colours, viewport)
    elif not viewport.geographic:
        _paint_grid(painter, colours, viewport)


def round_below(amount: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on that is no more than `amount`."""
    power = 10.0 ** math.floor(math.log10(amount))
    return power * max(step for step in (1, 2, 5) if step * power <= amount * (1 + 1e-9))


def paint_base_map(painter: QPainter, colours: MapColours, viewport: Viewport) -> PaintSteps:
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


def paint_towns(painter: QPainter, theme: Theme, viewport: Viewport, terminals: Floats) -> None:
    """Names the towns in view, faintly and only where they keep clear of `terminals`, which are points of the plane."""
    towns, pixels = towns_in_view(viewport)
    if not len(towns):
        return
    crowding = np.abs(pixels[:, None] - viewport.to_screen(terminals)) < _ROOM_FOR_A_TERMINAL
    free = np.count_nonzero(crowding[..., 0] & crowding[..., 1], axis=1) == 0
    font, colour = pixel_font(_TOWN_PIXELS), QColor(theme.muted)
    painter.save()
    painter.setFont(font)
    painter.setBrush(colour)
    for _ in range(_MOST_TOWN_NAMES):
        if not free.any():
            break
        first = int(free.argmax())
        free &= ~(np.abs(pixels - pixels[first]) < _ROOM_FOR_A_TOWN).all(axis=1)
        point, name = QPointF(*pixels[first]), gazetteer().names[towns[first]]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.drawEllipse(point, 1.6, 1.6)
        painter.setPen(colour)
        name = QFontMetricsF(font).elidedText(name, Qt.TextElideMode.ElideRight, _ROOM_FOR_A_TOWN[0] - 10)
        painter.drawText(point + QPointF(4, 3.5), name)
    painter.restore()
