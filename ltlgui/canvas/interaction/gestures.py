"""What a drag does. A gesture starts when it is made, changes the document only when it ends, and can be cancelled."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ltlgui.canvas.interaction.hover import terminal_at
from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.canvas.painting.strokes import DASHED, line_pen, paint_arrows
from ltlgui.canvas.painting.style import translucent
from ltlgui.canvas.painting.terminals import paint_halo
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.projection import coordinates
from ltlgui.editing.selection import Selection
from ltlgui.editing.terminal_edits import move_terminals
from solver.model.arrays import Floats


class Gesture:
    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, state: MapState, start: QPointF) -> None:
        self._state, self._pixel = state, start
        # The start is kept in the network's coordinates, not in pixels, since the view may be zoomed during a drag.
        self._start = state.viewport.to_plane(start)

    @property
    def hint(self) -> str:
        """What the map says while it lasts."""
        return ""

    def move(self, pixel: QPointF) -> None:
        self._pixel = pixel

    def end(self) -> None:
        pass

    def cancel(self) -> None:
        pass

    def paint(self, painter: QPainter) -> None:
        pass


class Pan(Gesture):
    cursor = Qt.CursorShape.ClosedHandCursor

    def move(self, pixel: QPointF) -> None:
        self._state.set_viewport(self._state.viewport.panned(pixel - self._pixel))
        super().move(pixel)


class PanByTerminal(Pan):
    """Pans by a drag that starts on a terminal. In a crowd of them that often happens, so Select moves none."""

    @property
    def hint(self) -> str:
        rerouting = ". To re-route, click the destination first" * (self._state.scene.plan is not None)
        return f"To move a terminal, choose Draw{rerouting}"


class SelectBox(Gesture):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, state: MapState, start: QPointF, adding: bool) -> None:
        super().__init__(state, start)
        self._kept = state.document.selection.terminals if adding else frozenset()

    def _box(self) -> QRectF:
        return QRectF(QPointF(*self._state.viewport.to_screen(self._start)), self._pixel).normalized()

    def end(self) -> None:
        state = self._state
        inside = np.flatnonzero(within(state.viewport.to_screen(state.scene.points), self._box()))
        state.document.select(Selection(self._kept | {state.document.network.ids[k] for k in inside}))

    def paint(self, painter: QPainter) -> None:
        accent = self._state.scene.theme.accent
        painter.setPen(QPen(QColor(accent), 1))
        painter.setBrush(translucent(accent, 0.12))
        painter.drawRect(self._box())


class MoveTerminals(Gesture):
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, state: MapState, start: QPointF, grabbed: int) -> None:
        super().__init__(state, start)
        document = state.document
        if (id := document.network.ids[grabbed]) not in document.selection.terminals:
            document.select(replace(document.selection, terminals=frozenset({id}), lane=None, demand=None))
        self._ids = sorted(document.selection.terminals)
        self._places, self._before = document.network.places(self._ids), state.scene.points
        state.set_viewport(state.viewport)

    def _points(self) -> Floats:
        points = self._before.copy()
        points[self._places] += self._state.viewport.to_plane(self._pixel) - self._start
        return points

    def move(self, pixel: QPointF) -> None:
        super().move(pixel)
        self._state.preview_move(self._points())

    def end(self) -> None:
        viewport, points = self._state.viewport, self._points()[self._places]
        self._state.preview_move(None)
        under = terminal_at(self._state.scene, viewport, self._pixel)
        if under is not None and under not in self._places:
            label = self._state.document.network.labels[under]
            self._state.document.refused.emit(f"Nothing was moved, as it would lie on top of {label}.")
        elif not np.array_equal(points, self._before[self._places]):
            places = (coordinates(point, viewport.geographic, 1 / viewport.scale) for point in points)
            move_terminals(self._state.document, dict(zip(self._ids, places, strict=True)))

    def cancel(self) -> None:
        self._state.preview_move(None)


class _DrawArrow(Gesture):
    """Draws an arrow from one terminal to another."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, state: MapState, start: QPointF, source: int) -> None:
        super().__init__(state, start)
        self._source = source

    def _target(self) -> int | None:
        target = terminal_at(self._state.scene, self._state.viewport, self._pixel)
        return None if target == self._source else target

    def paint(self, painter: QPainter) -> None:
        scene, viewport, target = self._state.scene, self._state.viewport, self._target()
        points = viewport.to_screen(scene.points)
        end = np.array(self._pixel.toTuple()) if target is None else points[target]
        pen = line_pen(scene.theme.text, 2.5, DASHED)
        for _ in paint_arrows(painter, np.array([[points[self._source], end]]), pen, viewport.rect, np.array([6.0])):
            pass
        if target is not None:
            paint_halo(painter, QPointF(*end), 7, scene.theme)


class Reroute(_DrawArrow):
    """While a tree is shown, draws a new arrow from a terminal to its next."""

    def end(self) -> None:
        ids, destination = self._state.document.network.ids, self._state.document.selection.destination
        if destination is not None and (target := self._target()) is not None:
            self._state.next_terminal_requested.emit(ids[self._source], destination, ids[target])


class DrawLane(_DrawArrow):
    def end(self) -> None:
        if (target := self._target()) is not None:
            ids = self._state.document.network.ids
            self._state.lane_drawn.emit(ids[self._source], ids[target])
