"""Places the terminals' names so that none covers another, the most important first."""

from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ltlgui.analysis.figures import format_measure
from ltlgui.canvas.painting.inks import lettering, map_colours, translucent
from ltlgui.canvas.painting.room import Room
from ltlgui.canvas.painting.terminals import picked_out, radii
from ltlgui.canvas.scene.emphasis import emphasis, service_curves
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport
from solver.model.arrays import Bools
from solver.model.problem import NONE

_PIXELS, _HEIGHT, _WIDEST, _PADDING = 11, 14.0, 170.0, 2.5
_SIDES = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)
_MOST_INSISTED_ON = 8
_CROWD, _AREA_FOR_A_NAME = 90, 5000
_BEFORE_PRICES, _MOST_PRICES = 8, 3
_PRICE_REACHES = 8, 20, 36, 56, 80, 110
_MOST_HUBS, _HUB_SHARE = 10, 0.1
_ROOMY = 22
"""Where terminals are this many pixels apart, names leave enough of the services to be seen."""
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
    anchor: QPointF | None = None
    """For the price of a service's unused room, which belongs to no terminal: its point of the plane."""

    def moved(self, by: QPointF) -> "Label":
        leader = None if self.leader is None else self.leader.translated(by)
        return self._replace(box=self.box.translated(by), leader=leader)


@lru_cache(maxsize=4096)
def _measured(name: str, bold: bool) -> tuple[str, float]:
    metrics = QFontMetricsF(lettering(_PIXELS, bold))
    text = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, _WIDEST)
    return text, metrics.horizontalAdvance(text) + 2 * _PADDING


def _hubs(picture: Picture, seen: list[int]) -> Bools:
    """Whose names matter most: the terminals in sight that transfer most, or without transfers the break-bulks."""
    if not picture.transferred.any():
        return picture.breakbulks & ~picture.breakbulks.all()
    largest = np.sort(picture.transferred[seen])[-_MOST_HUBS:]
    return np.asarray(picture.transferred >= max(largest[0], _HUB_SHARE * picture.transferred.max()))


class _Placer:
    def __init__(self, picture: Picture, viewport: Viewport, seen: list[int]) -> None:
        self._picture, self._viewport = picture, viewport
        self._places, self._sizes = viewport.to_screen(picture.points).tolist(), radii(picture, viewport).tolist()
        self._is_hub = _hubs(picture, seen).tolist()
        # A name is tried first on the side away from the middle of the network, where there are fewer services.
        self._outward = np.where(picture.points[:, 0] < picture.points[:, 0].mean(), -1, 1).tolist()
        self._crowded, self._roomy = len(seen) > _CROWD, picture.spacing * viewport.scale > _ROOMY
        # These record what is taken by names, by names and hubs, by names and all terminals, and the space round hubs.
        # Most names must avoid all terminals, but a hub's name may hide small ones if it has to.
        self._names, self._hubs, self._everything, self._near_hubs = (Room(viewport, self._places[0]) for _ in range(4))
        # Under a busy plan, the names of small terminals keep off the bold services, and those of hubs try to.
        self._lines = Room(viewport, self._places[0])
        if picture.bend and picture.services_opacity == 1:
            bold = picture.services.where(emphasis(picture, viewport).bold)
            self._lines.take_points(service_curves(picture, bold, viewport, 48).reshape(-1, 2))
        for k in seen:
            (x, y), half = self._places[k], self._sizes[k] - 1
            for room in (
                (self._hubs, self._everything) if self._is_hub[k] or picture.transferred[k] else (self._everything,)
            ):
                room.take(x - half, y - half, 2 * half, 2 * half)
            if self._crowded and self._is_hub[k]:
                self._near_hubs.take(x - half - 12, y - half - 8, 2 * half + 24, 2 * half + 16)

    def place(self, k: int, picked: bool, may_stand_off: bool) -> Label | None:
        bold = picked or (self._is_hub[k] and self._picture.plan is not None)
        text, width = _measured(self._picture.network.terminals[k].label, bold)
        place, size, important = self._places[k], self._sizes[k], picked or self._is_hub[k]
        reach = size * 1.2 + 6 if picked else size + 3.2
        tries = [(self._everything, 0), (self._hubs, 0)] if self._is_hub[k] else [(self._everything, 0)]
        tries += [(self._names, 0)] if picked else [(self._everything, by) for by in _STAND_OFF if may_stand_off]
        # In a crowd, a name above or below a small terminal could be any of its neighbours'.
        sides = [
            (self._outward[k] * east, south) for east, south in _SIDES if important or not (self._crowded and south)
        ]
        for (room, further), on_lines in product(tries, (False, True)[: 1 + (important or self._roomy)]):
            for corner in _corners(place, sides, reach + further, width, self._viewport):
                clear = _is_clear(room, corner, width, _CLEAR_OF_OTHERS if further else 0)
                clear = clear and (on_lines or self._lines.is_free(*corner, width, _HEIGHT))
                if clear and (important or _is_clear(self._near_hubs, corner, width, 0)):
                    box = QRectF(*corner, width, _HEIGHT)
                    self._reserve(*corner, width, air=14 if self._crowded and not important else 0)
                    return Label(k, text, box, bold, self._lead(place, size, box) if further else None)
        return None

    def price(self, service: int) -> Label | None:
        """Beside the middle of the service, or else as near as there is room, with a line to it."""
        picture, viewport, loss = self._picture, self._viewport, self._picture.unused_costs[service]
        amount = format_measure(round(loss) if loss >= 100 else loss, picture.network.units.money)
        text, width = _measured(f"{amount} unused", True)
        (curve,) = service_curves(picture, picture.services.where(np.array([service])), viewport, 10)
        along = (curve if picture.bend else np.linspace(curve[0], curve[1], 11))[[5, 4, 6, 3, 7]]
        for reach, place in product(_PRICE_REACHES, along[within(along, viewport.rect)].tolist()):
            for corner in _corners(place, list(_SIDES), reach, width, viewport):
                if _is_clear(self._everything, corner, width, 2) and self._lines.is_free(*corner, width, _HEIGHT):
                    self._reserve(*corner, width, air=0)
                    box, anchor = QRectF(*corner, width, _HEIGHT), QPointF(*viewport.to_plane(QPointF(*place)))
                    return Label(NONE, text, box, True, self._lead(place, 0, box), anchor)
        return None

    def _lead(self, place: list[float], radius: float, box: QRectF) -> QLineF:
        """A line from the box to the place, which later names must not cover."""
        x, y = place
        line = QLineF(min(max(x, box.left()), box.right()), min(max(y, box.top()), box.bottom()), x, y)
        line.setLength(line.length() - radius)
        self._everything.take_points(np.linspace(line.p1().toTuple(), line.p2().toTuple(), int(line.length() / 4) + 2))
        return line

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
    ranked = seen[
        np.lexsort((-picture.throughput[seen], ~picture.breakbulks[seen], -picture.transferred[seen]))
    ].tolist()
    placer = _Placer(picture, viewport, ranked)
    wanted = enumerate(dict.fromkeys(picked + ranked if picture.display.labels else picked))
    labels = (placer.place(k, k in picked, may_stand_off=rank < _MOST_LEADERS) for rank, k in wanted)
    most = max(int(np.ptp(points[seen], axis=0).prod() / _AREA_FOR_A_NAME), 12) if len(seen) > _CROWD else None
    placed = islice(filter(None, labels), most)
    # The prices come after the names of the largest hubs, and before those of the rest.
    first = list(islice(placed, _BEFORE_PRICES))
    wasteful = emphasis(picture, viewport).wasteful[:_MOST_PRICES] if picture.services_opacity == 1 else ()
    return [*first, *filter(None, map(placer.price, wasteful)), *placed]


def _is_clear(room: Room, corner: tuple[float, float], width: float, air: float) -> bool:
    return room.is_free(corner[0] - air, corner[1] - air / 2, width + 2 * air, _HEIGHT + air)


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

    def shift(label: Label) -> QPointF:
        if label.anchor is None:
            return QPointF(*shifts[label.terminal])
        point = np.array(label.anchor.toTuple())
        return QPointF(*(viewport.to_screen(point) - placed_for.to_screen(point)))

    return [label.moved(shift(label)) for label in labels]


def paint_labels(painter: QPainter, picture: Picture, labels: list[Label]) -> None:
    painter.setPen(QPen(QColor(picture.theme.text), 0.8))
    painter.drawLines([label.leader for label in labels if label.leader is not None and label.anchor is None])
    painter.setPen(Qt.PenStyle.NoPen)
    theme, plate = picture.theme, translucent(map_colours(picture.theme).land, 0.86)
    for label in labels:
        painter.setBrush(plate if label.anchor is None else QColor(theme.danger))
        painter.drawRoundedRect(label.box, 3, 3)
    painter.setPen(QPen(QColor(theme.danger), 1.3))
    painter.setBrush(QColor(theme.danger))
    for leader in (label.leader for label in labels if label.leader is not None and label.anchor is not None):
        painter.drawLine(leader)
        painter.drawEllipse(leader.p2(), 1.8, 1.8)
    for label in labels:
        painter.setPen(QColor(theme.text if label.anchor is None else theme.surface))
        painter.setFont(lettering(_PIXELS, label.bold))
        painter.drawText(label.box.topLeft() + QPointF(_PADDING, _PIXELS), label.text)
