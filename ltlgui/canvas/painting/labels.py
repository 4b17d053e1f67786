"""Places the terminals' names so that none covers another, the most important first."""

from functools import lru_cache, reduce
from itertools import islice
from operator import or_
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ltlgui.canvas.painting.inks import lettering, map_colours, translucent
from ltlgui.canvas.painting.terminals import picked_out, radii
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport

_PIXELS, _HEIGHT, _WIDEST, _PADDING = 11, 14.0, 170.0, 2.5
_CELL = 2.0
_SIDES = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)
_MOST_INSISTED_ON = 8
_CROWD, _AREA_FOR_A_NAME = 90, 5000
_STAND_OFF, _MOST_LEADERS = (16, 32), 30
# A name set away from its terminal keeps this far from other terminals, so that it is not taken for theirs.
_CLEAR_OF_OTHERS = 12.0


class Label(NamedTuple):
    terminal: int
    text: str
    box: QRectF
    bold: bool
    leader: QLineF | None
    """A line to the terminal, if there was no room for the name right beside it."""

    def moved(self, by: QPointF) -> "Label":
        leader = None if self.leader is None else self.leader.translated(by)
        return self._replace(box=self.box.translated(by), leader=leader)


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
        return not reduce(or_, self._rows[rows.start : rows.stop], 0) & bits

    def take(self, x: float, y: float, width: float, height: float) -> None:
        rows, bits = self._cells(x, y, width, height)
        for row in rows:
            self._rows[row] |= bits


@lru_cache(maxsize=4096)
def _measured(name: str, bold: bool) -> tuple[str, float]:
    metrics = QFontMetricsF(lettering(_PIXELS, bold))
    text = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, _WIDEST)
    return text, metrics.horizontalAdvance(text) + 2 * _PADDING


class _Placer:
    def __init__(self, picture: Picture, viewport: Viewport, seen: list[int]) -> None:
        self._picture, self._viewport = picture, viewport
        self._places, self._sizes = viewport.to_screen(picture.points).tolist(), radii(picture, viewport).tolist()
        self._is_hub = (picture.breakbulks & ~picture.breakbulks.all()).tolist()
        # A name is tried first on the side away from the middle of the network, where there are fewer services.
        self._outward = np.where(picture.points[:, 0] < picture.points[:, 0].mean(), -1, 1).tolist()
        self._crowded = len(seen) > _CROWD
        # These record what is taken by names, by names and hubs, by names and all terminals, and the space round hubs.
        # Most names must avoid all terminals, but a hub's name may hide small ones if it has to.
        self._names, self._hubs, self._everything, self._near_hubs = (
            _Room(viewport, self._places[0]) for _ in range(4)
        )
        for k in seen:
            (x, y), half = self._places[k], self._sizes[k] - 1
            for room in (self._hubs, self._everything) if self._is_hub[k] else (self._everything,):
                room.take(x - half, y - half, 2 * half, 2 * half)
            if self._crowded and self._is_hub[k]:
                self._near_hubs.take(x - half - 12, y - half - 8, 2 * half + 24, 2 * half + 16)

    def place(self, k: int, picked: bool, may_stand_off: bool) -> Label | None:
        text, width = _measured(self._picture.network.terminals[k].label, picked)
        place, size, important = self._places[k], self._sizes[k], picked or self._is_hub[k]
        reach = size * 1.2 + 6 if picked else size + 3.2
        tries = [(self._everything, 0), (self._hubs, 0)] if self._is_hub[k] else [(self._everything, 0)]
        tries += [(self._names, 0)] if picked else [(self._everything, by) for by in _STAND_OFF if may_stand_off]
        # In a crowd, a name above or below a small terminal could be any of its neighbours'.
        sides = [
            (self._outward[k] * east, south) for east, south in _SIDES if important or not (self._crowded and south)
        ]
        for room, further in tries:
            for corner in _corners(place, sides, reach + further, width, self._viewport):
                clear = _is_clear(room, corner, width, _CLEAR_OF_OTHERS if further else 0)
                if clear and (important or _is_clear(self._near_hubs, corner, width, 0)):
                    box = QRectF(*corner, width, _HEIGHT)
                    self._reserve(*corner, width, air=14 if self._crowded and not important else 0)
                    return Label(k, text, box, picked, _leader(place, size, box) if further else None)
        return None

    def _reserve(self, x: float, y: float, width: float, air: float) -> None:
        self._everything.take(x - air, y - air, width + 2 * air, _HEIGHT + 2 * air)
        for room in (self._hubs, self._names):
            room.take(x, y, width, _HEIGHT)


def place_labels(picture: Picture, viewport: Viewport) -> list[Label]:
    """A name that finds no room is left out, until the view is closer."""
    points = viewport.to_screen(picture.points)
    seen = np.flatnonzero(within(points, viewport.rect))
    if not len(seen):
        return []
    picked = [k for k in picked_out(picture)[:_MOST_INSISTED_ON] if k in seen]
    ranked = seen[np.lexsort((-picture.throughput[seen], ~picture.breakbulks[seen]))].tolist()
    placer = _Placer(picture, viewport, ranked)
    wanted = enumerate(dict.fromkeys(picked + ranked if picture.display.labels else picked))
    labels = (placer.place(k, k in picked, may_stand_off=rank < _MOST_LEADERS) for rank, k in wanted)
    most = max(int(np.ptp(points[seen], axis=0).prod() / _AREA_FOR_A_NAME), 12) if len(seen) > _CROWD else None
    return list(islice(filter(None, labels), most))


def _is_clear(room: _Room, corner: tuple[float, float], width: float, air: float) -> bool:
    return room.is_free(corner[0] - air, corner[1] - air / 2, width + 2 * air, _HEIGHT + air)


def _leader(place: list[float], radius: float, box: QRectF) -> QLineF:
    x, y = place
    line = QLineF(min(max(x, box.left()), box.right()), min(max(y, box.top()), box.bottom()), x, y)
    line.setLength(line.length() - radius)
    return line


def _corners(
    place: list[float], sides: list[tuple[int, int]], reach: float, width: float, viewport: Viewport
) -> list[tuple[float, float]]:
    corners = []
    for east, south in sides:
        x = place[0] + east * (reach * (0.5 if south else 1) + width / 2) - width / 2
        y = place[1] + south * (reach + _HEIGHT / 2) - _HEIGHT / 2
        if 0 <= x <= viewport.width - width and 0 <= y <= viewport.height - _HEIGHT:
            corners.append((x, y))
    return corners


def carried_along(labels: list[Label], picture: Picture, placed_for: Viewport, viewport: Viewport) -> list[Label]:
    """Each name on the same side of its terminal as before, which is far quicker than placing them again."""
    shifts = (viewport.to_screen(picture.points) - placed_for.to_screen(picture.points)).tolist()
    return [label.moved(QPointF(*shifts[label.terminal])) for label in labels]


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
