"""Places the labels, the most important first, so that none covers another or can be taken for a neighbour's."""

from collections.abc import Iterator
from functools import reduce
from itertools import islice, product
from operator import or_
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from ltlgui.canvas.painting.labels import HEIGHT, MARK_SIZE, Label, measured
from ltlgui.canvas.painting.terminals import radii, selected_terminals
from ltlgui.canvas.scene.emphasis import emphasis, service_curves
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.canvas.scene.visible_rankings import Kind, Ranked, rankings
from solver.model.arrays import Bools, Floats

_SIDES = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)
_MOST_SELECTED = 8
_CROWD, _AREA_FOR_A_NAME, _MOST_TRIED = 90, 5000, 150
_MOST_HUBS, _HUB_SHARE, _MAJOR_HUB_SHARE = 10, 0.1, 0.5
_ROOMY = 22
"""Where terminals are this many pixels apart, names leave enough of the services to be seen."""
_LEADER_LENGTHS, _MOST_LEADERS = (10, 20, 34), 30
_ALL_LEADER_LENGTHS = (*_LEADER_LENGTHS, 48, 64)
_MARK_REACHES = 0, 9, 18, 30, 44
_PLAINLY_NEARER = 5.0
"""A name has no need of a leader if it is this much nearer to its terminal than to any that it could be taken for."""
_BESIDE, _BESIDE_A_HUB = 6.0, 11.0
"""Even with a leader, a name keeps this far from other terminals."""
_CELL = 2.0


class OccupancyGrid:
    """Records which cells of the frame are taken. A row is the bits of one integer, which makes a test quick."""

    def __init__(self, viewport: Viewport, anchor: tuple[float, float]) -> None:
        # The cells move with the map, so that labels keep their sides while it is panned.
        self._left, self._top = (each % _CELL - 40 * _CELL for each in anchor)
        self._rows, self._columns = [0] * int(viewport.height / _CELL + 80), int(viewport.width / _CELL + 80)

    def _cells(self, x: float, y: float, width: float, height: float) -> tuple[range, int]:
        column, row = int((x - self._left) / _CELL), int((y - self._top) / _CELL)
        return range(row, row + int(height / _CELL) + 2), ((4 << int(width / _CELL)) - 1) << column

    def is_free(self, x: float, y: float, width: float, height: float) -> bool:
        rows, bits = self._cells(x, y, width, height)
        return not reduce(or_, self._rows[rows.start : rows.stop], 0) & bits

    def take_points(self, points: Floats) -> None:
        cells = ((points - (self._left, self._top)) / _CELL).astype(int)
        for column, row in cells[((cells >= 0) & (cells < (self._columns, len(self._rows)))).all(axis=1)].tolist():
            self._rows[row] |= 1 << column

    def take(self, x: float, y: float, width: float, height: float) -> None:
        rows, bits = self._cells(x, y, width, height)
        for row in rows:
            self._rows[row] |= bits


class _Placement(NamedTuple):
    avoiding: OccupancyGrid
    further: int
    """How far the name stands off from its terminal, with a leader."""
    on_lines: bool
    last_resort: bool = False
    beside_hubs: bool = False
    """Whether, as the very last resort, the name may stand where it could be read as a hub's."""


def _hubs(scene: MapScene, seen: list[int]) -> Bools:
    """The terminals to name first: those in sight that transfer most, or without transfers the break-bulks."""
    if not scene.transferred.any():
        return scene.breakbulks & ~scene.breakbulks.all()
    largest = np.sort(scene.transferred[seen])[-_MOST_HUBS:]
    return np.asarray(scene.transferred >= max(largest[0], _HUB_SHARE * scene.transferred.max()))


class _Placer:
    def __init__(self, scene: MapScene, viewport: Viewport, seen: list[int], ranked_ends: list[int]) -> None:
        self._scene, self._viewport = scene, viewport
        self._points, self._radii = viewport.to_screen(scene.points), radii(scene, viewport)
        self._places, self._sizes = self._points.tolist(), self._radii.tolist()
        self._is_hub = _hubs(scene, seen)
        self._is_large = self._is_hub | (scene.transferred > 0)
        self._is_large[ranked_ends] = True
        # A name is tried first on the side away from the middle of the network, where there are fewer services.
        self._outward = np.where(scene.points[:, 0] < scene.points[:, 0].mean(), -1, 1).tolist()
        self._crowded, self._roomy = len(seen) > _CROWD, scene.spacing * viewport.scale > _ROOMY
        # These record what is taken by labels, by labels and large terminals, by labels and all terminals, and the
        # space round hubs. Most names must avoid all terminals, but an important one may hide small ones if it has to.
        self._labels, self._large, self._everything, self._near_hubs = (
            OccupancyGrid(viewport, self._places[0]) for _ in range(4)
        )
        # Under a busy plan, the names of small terminals keep off the bold services, and those of hubs try to.
        self._lines = OccupancyGrid(viewport, self._places[0])
        if scene.bend and scene.services_opacity == 1:
            bold = scene.services.where(emphasis(scene, viewport).bold)
            self._lines.take_points(service_curves(scene, bold, viewport, 48).reshape(-1, 2))
        for k in seen:
            (x, y), half = self._places[k], self._sizes[k] - 1
            for room in (self._everything, self._large)[: 1 + self._is_large[k]]:
                room.take(x - half, y - half, 2 * half, 2 * half)
            if self._crowded and self._is_hub[k]:
                self._near_hubs.take(x - half - 12, y - half - 8, 2 * half + 24, 2 * half + 16)

    def name(self, k: int, picked: bool, may_have_leader: bool) -> Label | None:
        bold = picked or bool(self._is_hub[k] and self._scene.plan is not None)
        text, width = measured(self._scene.network.terminals[k].label, bold)
        place, size, important = self._places[k], self._sizes[k], picked or self._is_hub[k]
        reach = size * 1.2 + 6 if picked else size + 3.2
        # In a crowd, a name above or below a small terminal could be any of its neighbours'.
        sides = [
            (self._outward[k] * east, south) for east, south in _SIDES if important or not (self._crowded and south)
        ]
        for room, further, on_lines, last, beside_hubs in self._placements(k, picked, may_have_leader):
            for corner in _corners(place, sides, reach + further, width, self._viewport):
                if not (
                    room.is_free(*corner, width, HEIGHT)
                    and (on_lines or self._lines.is_free(*corner, width, HEIGHT))
                    and (important or self._near_hubs.is_free(*corner, width, HEIGHT))
                ):
                    continue
                box = QRectF(*corner, width, HEIGHT)
                if last:
                    clear = beside_hubs or not (
                        self._is_beside_another_hub(k, box) or self._crosses_a_label(place, box)
                    )
                else:
                    clear = not self._is_ambiguous(k, box, led=further > 0, among_large=room is not self._everything)
                if clear:
                    self._reserve(box, air=14 if self._crowded and not important else 0)
                    leader = self._lead(place, size, box) if further else None
                    return Label(QPointF(*self._scene.points[k]), text, box, leader, k, bold)
        return None

    def _placements(self, k: int, picked: bool, may_have_leader: bool) -> Iterator[_Placement]:
        """The ways to try placing a name, the best first."""
        important = picked or self._is_hub[k]
        rooms = (self._everything, self._large)[: 1 + (important or (self._is_large[k] and self._crowded))]
        reaches, lines = (
            (0, *_LEADER_LENGTHS * (picked or may_have_leader)),
            (False, True)[: 1 + (important or self._roomy)],
        )
        if self._crowded:
            # Here it matters more that a name is near its terminal than that every small one can be seen.
            yield from (_Placement(room, further, on) for further, on, room in product(reaches, lines, rooms))
        else:
            yield from (_Placement(room, further, on) for room, further, on in product(rooms, reaches, lines))
        # A lesser hub is better unnamed than taken for another.
        transferred = self._scene.transferred
        needed = picked or bool(transferred[k] >= _MAJOR_HUB_SHARE * transferred.max())
        last_rooms = (self._large, self._labels)[: 2 if picked else int(important)]
        for room, beside in product(last_rooms, (False, True)[: 1 + needed]):
            yield from (_Placement(room, further, True, True, beside) for further in _ALL_LEADER_LENGTHS)

    def _distances(self, box: QRectF) -> Floats:
        """How far each terminal's edge is from the box."""
        outside = np.abs(self._points - box.center().toTuple()) - (box.width() / 2, box.height() / 2)
        return np.asarray(np.hypot(*np.maximum(outside, 0).T) - self._radii)

    def _is_beside_another_hub(self, k: int, box: QRectF) -> bool:
        return bool(np.delete((self._distances(box) < _BESIDE_A_HUB) & self._is_hub, k).any())

    def _is_ambiguous(self, k: int, box: QRectF, led: bool, among_large: bool) -> bool:
        """Whether the name could be read as another terminal's."""
        away = self._distances(box)
        rivals = away < (np.where(self._is_hub, _BESIDE_A_HUB, _BESIDE) if led else away[k] + _PLAINLY_NEARER)
        rivals[k] = False
        if among_large or (self._is_hub[k] and not self._roomy):
            rivals &= self._is_large
        return bool(rivals.any()) or (led and self._crosses_a_label(self._places[k], box))

    def _crosses_a_label(self, place: list[float], box: QRectF) -> bool:
        return not all(self._labels.is_free(x, y, 0, 0) for x, y in _points_along(_leader(place, 0, box)).tolist())

    def mark(self, entry: Ranked, kind: Kind) -> Label | None:
        """Places the mark of a ranked service: on the service, or else as near as there is room, with a line to it."""
        scene, viewport = self._scene, self._viewport
        (curve,) = service_curves(scene, scene.services.where(np.array([entry.service])), viewport, 40)
        along = curve if scene.bend else np.linspace(curve[0], curve[1], 41)
        # The arrowhead is past the middle, so the mark goes before it if it can.
        along = along[np.argsort(np.abs(np.arange(41) - 16), kind="stable")]
        places = along[within(along, viewport.rect)][:24:3].tolist()
        for room, reach in product((self._everything, self._large, self._labels), _MARK_REACHES):
            for place in places[: 2 if reach else None]:
                sides = list(_SIDES) if reach else [(0, 0)]
                for corner in _corners(place, sides, reach, MARK_SIZE, viewport):
                    if room.is_free(*corner, MARK_SIZE, MARK_SIZE) and self._is_apart(place, corner, room, reach):
                        self._reserve(box := QRectF(*corner, MARK_SIZE, MARK_SIZE), air=0)
                        leader = self._lead(place, 0, box) if reach else None
                        return Label(QPointF(*viewport.to_plane(QPointF(*place))), entry.mark, box, leader, marks=kind)
        return None

    def _is_apart(self, place: list[float], corner: tuple[float, float], room: OccupancyGrid, reach: int) -> bool:
        """Whether a mark beside its service keeps off other services and names. As a last resort, any place does."""
        if not reach or room is self._labels:
            return True
        box = QRectF(*corner, MARK_SIZE, MARK_SIZE)
        return self._lines.is_free(*corner, MARK_SIZE, MARK_SIZE) and not self._crosses_a_label(place, box)

    def _lead(self, place: list[float], radius: float, box: QRectF) -> QLineF:
        """A line from the box to the place, which later labels must not cover."""
        line = _leader(place, radius, box)
        for room in (self._everything, self._large):
            room.take_points(_points_along(line))
        return line

    def _reserve(self, box: QRectF, air: float) -> None:
        x, y, width, height = box.x(), box.y(), box.width(), box.height()
        self._everything.take(x - air, y - air, width + 2 * air, height + 2 * air)
        for room in (self._large, self._labels):
            room.take(x, y, width, height)


def place_labels(scene: MapScene, viewport: Viewport) -> list[Label]:
    """Places the names and the marks. A name that finds no room is left out, until the view is closer."""
    points = viewport.to_screen(scene.points)
    seen = np.flatnonzero(within(points, viewport.rect))
    if not len(seen):
        return []
    picked = [k for k in selected_terminals(scene)[:_MOST_SELECTED] if k in seen]
    ranked = seen[np.lexsort((-scene.throughput[seen], ~scene.breakbulks[seen], -scene.transferred[seen]))].tolist()
    shown = rankings(scene, viewport) if not scene.dims_services else []
    marked = [(entry, ranking.kind) for ranking in shown for entry in ranking.entries if entry.mark]
    bold_changes = scene.changes.ends[: len(scene.changes.width)].tolist()
    ends = [k for pair in (*(entry.terminals for entry, _ in marked), *bold_changes) for k in pair if k in seen]
    placer = _Placer(scene, viewport, ranked, ends)
    order = list(dict.fromkeys(picked + ranked[:_MOST_HUBS] + ends + ranked if scene.display.labels else picked))
    names = (
        placer.name(k, k in picked, may_have_leader=rank < _MOST_LEADERS) for rank, k in enumerate(order[:_MOST_TRIED])
    )
    # The hubs' names go before the marks, which may stand anywhere along their services.
    first = [*filter(None, islice(names, len(picked) + _MOST_HUBS))]
    marks = [*filter(None, (placer.mark(*each) for each in marked))]
    most = max(int(np.ptp(points[seen], axis=0).prod() / _AREA_FOR_A_NAME), 12) if len(seen) > _CROWD else len(seen)
    return [*first, *islice(filter(None, names), max(most - len(first), 0)), *marks]


def _leader(place: list[float], radius: float, box: QRectF) -> QLineF:
    x, y = place
    line = QLineF(min(max(x, box.left()), box.right()), min(max(y, box.top()), box.bottom()), x, y)
    line.setLength(line.length() - radius)
    return line


def _points_along(line: QLineF) -> Floats:
    return np.linspace((line.x1(), line.y1()), (line.x2(), line.y2()), int(line.length() / 4) + 2)


def _corners(
    place: list[float], sides: list[tuple[int, int]], reach: float, width: float, viewport: Viewport
) -> list[tuple[float, float]]:
    corners = []
    for east, south in sides:
        x = place[0] + east * (reach * (0.5 if south else 1) + width / 2) - width / 2
        y = place[1] + south * (reach + HEIGHT / 2) - HEIGHT / 2
        if 0 <= x <= viewport.width - width and 0 <= y <= viewport.height - HEIGHT:
            corners.append((x, y))
    return corners
