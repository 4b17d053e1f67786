"""Places the terminals' names so that none covers another, the most important first."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ltlgui.canvas.geometry import within
from ltlgui.canvas.inks import lettering, map_colours, translucent
from ltlgui.canvas.picture import Picture
from ltlgui.canvas.terminals import picked_out, radii
from ltlgui.canvas.viewport import Viewport

_PIXELS, _HEIGHT, _WIDEST, _PADDING = 11, 14.0, 170.0, 2.5
_CELL = 2.0
_SIDES = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)
_MOST_INSISTED_ON = 8
_CROWD = 90
_STAND_OFF, _MOST_LEADERS = (16, 32), 30
# A name that stands off must not seem to belong to the terminal beside it.
_CLEAR_OF_OTHERS = 12.0


class Label(NamedTuple):
    terminal: int
    text: str
    box: QRectF
    bold: bool
    leader: QLineF | None
    """To the terminal, where the name had to stand off from it."""


class _Room:
    """Which cells of the frame are taken: a row is the bits of one integer, which makes a test a few operations."""

    def __init__(self, viewport: Viewport, anchor: tuple[float, float]) -> None:
        # The cells move with the map, so that labels keep their sides while it is panned.
        self._left, self._top = (each % _CELL - 40 * _CELL for each in anchor)
        self._rows = [0] * int(viewport.height / _CELL + 80)

    def _cells(self, x: float, y: float, width: float, height: float) -> tuple[range, int]:
        column, row = int((x - self._left) / _CELL), int((y - self._top) / _CELL)
        return range(row, row + int(height / _CELL) + 2), ((4 << int(width / _CELL)) - 1) << column

    def is_free(self, x: float, y: float, width: float, height: float) -> bool:
        rows, bits = self._cells(x, y, width, height)
        return not any(self._rows[row] & bits for row in rows)

    def take(self, x: float, y: float, width: float, height: float) -> None:
        rows, bits = self._cells(x, y, width, height)
        for row in rows:
            self._rows[row] |= bits


@lru_cache(maxsize=4096)
def _measured(name: str, bold: bool) -> tuple[str, float]:
    metrics = QFontMetricsF(lettering(_PIXELS, bold))
    text = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, _WIDEST)
    return text, metrics.horizontalAdvance(text) + 2 * _PADDING


def place_labels(picture: Picture, viewport: Viewport) -> list[Label]:
    """A name that finds no room is left out, until the view is closer."""
    points = viewport.to_screen(picture.points)
    seen = np.flatnonzero(within(points, viewport.rect))
    if not len(seen):
        return []
    places, sizes, breakbulks = points.tolist(), radii(picture, viewport).tolist(), picture.breakbulks.tolist()
    picked = [k for k in picked_out(picture)[:_MOST_INSISTED_ON] if k in seen]
    rest = seen[np.lexsort((-picture.throughput[seen], ~picture.breakbulks[seen]))].tolist()
    crowded, mixed = len(seen) > _CROWD, not all(breakbulks)
    # In a crowd a hub's name matters more than the small terminals behind it, which show faintly through it.
    names, hubs, everything = (_Room(viewport, places[0]) for _ in range(3))
    for k in rest:
        (x, y), half = places[k], sizes[k] - 1
        for room in (hubs, everything) if breakbulks[k] else (everything,):
            room.take(x - half, y - half, 2 * half, 2 * half)

    labels = []
    for rank, k in enumerate(dict.fromkeys(picked + rest if picture.display.labels else picked)):
        hub = mixed and breakbulks[k]
        text, width = _measured(picture.network.terminals[k].label, k in picked)
        reach = sizes[k] * 1.2 + 6 if k in picked else sizes[k] + 3.2
        tries = [(everything, 0), (hubs, 0)] if hub else [(everything, 0)]
        tries += [(everything, further) for further in _STAND_OFF if rank < _MOST_LEADERS]
        tries += [(names, 0)] if k in picked else []
        free = (
            (corner, further)
            for room, further in tries
            for corner in _corners(places[k], reach + further, width, viewport)
            if _is_clear(room, corner, width, _CLEAR_OF_OTHERS if further else 0)
        )
        if (found := next(free, None)) is None:
            continue
        (x, y), further = found
        box = QRectF(x, y, width, _HEIGHT)
        labels.append(Label(k, text, box, k in picked, _leader(places[k], sizes[k], box) if further else None))
        air = 14 if crowded and not hub else 0
        everything.take(x - air, y - air, width + 2 * air, _HEIGHT + 2 * air)
        for room in (hubs, names):
            room.take(x, y, width, _HEIGHT)
    return labels


def _is_clear(room: _Room, corner: tuple[float, float], width: float, air: float) -> bool:
    return room.is_free(corner[0] - air, corner[1] - air / 2, width + 2 * air, _HEIGHT + air)


def _leader(place: list[float], radius: float, box: QRectF) -> QLineF:
    x, y = place
    line = QLineF(min(max(x, box.left()), box.right()), min(max(y, box.top()), box.bottom()), x, y)
    line.setLength(line.length() - radius)
    return line


def _corners(place: list[float], reach: float, width: float, viewport: Viewport) -> list[tuple[float, float]]:
    corners = []
    for east, south in _SIDES:
        x = place[0] + east * (reach * (0.5 if south else 1) + width / 2) - width / 2
        y = place[1] + south * (reach + _HEIGHT / 2) - _HEIGHT / 2
        if 0 <= x <= viewport.width - width and 0 <= y <= viewport.height - _HEIGHT:
            corners.append((x, y))
    return corners


def paint_labels(painter: QPainter, picture: Picture, labels: list[Label]) -> None:
    painter.setPen(QPen(QColor(picture.theme.text), 0.8))
    painter.drawLines([label.leader for label in labels if label.leader is not None])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(translucent(map_colours(picture.theme).land, 0.86))
    for label in labels:
        painter.drawRoundedRect(label.box, 3, 3)
    painter.setPen(QColor(picture.theme.text))
    for label in labels:
        painter.setFont(lettering(_PIXELS, label.bold))
        painter.drawText(label.box.topLeft() + QPointF(_PADDING, _PIXELS), label.text)
