"""The towns on the base map, lettered faintly and only where there is room."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ltlgui.canvas.painting.inks import lettering
from ltlgui.canvas.scene.towns import towns_in_view
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.theme import Theme
from solver.model.arrays import Floats

_PIXELS = 10
_ROOM_FOR_A_TOWN = 105, 42
_ROOM_FOR_A_TERMINAL = 110, 20
"""Across and down, in pixels. A terminal's own name may stand on either side of it."""
_MOST_LETTERED = 60


def paint_towns(painter: QPainter, theme: Theme, viewport: Viewport, terminals: Floats) -> None:
    """`terminals` are points of the plane, which the towns keep clear of."""
    towns, pixels = towns_in_view(viewport)
    if not len(towns):
        return
    crowding = np.abs(pixels[:, None] - viewport.to_screen(terminals)) < _ROOM_FOR_A_TERMINAL
    free = np.count_nonzero(crowding[..., 0] & crowding[..., 1], axis=1) == 0
    font, colour = lettering(_PIXELS), QColor(theme.muted)
    painter.save()
    painter.setFont(font)
    painter.setBrush(colour)
    for _ in range(_MOST_LETTERED):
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
