"""What a drag does. A gesture starts when it is made, changes the document only when it ends, and can be cancelled."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ltlgui.canvas.geometry import within
from ltlgui.canvas.inks import translucent
from ltlgui.canvas.pointing import terminal_at
from ltlgui.canvas.projection import coordinates
from ltlgui.canvas.stage import MapState
from ltlgui.canvas.strokes import DASHED, line_pen, paint_arrows
from ltlgui.canvas.terminal_edits import move_terminals
from ltlgui.canvas.terminals import paint_halo
from ltlgui.editing.selection import Selection
from solver.model.arrays import Floats


class Gesture:
    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, stage: MapState, start: QPointF) -> None:
        self._stage, self._pixel = stage, start
        # On the plane, since the view may be zoomed in the middle of a drag.
        self._start = stage.viewport.to_plane(start)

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
        self._stage.look(self._stage.viewport.panned(pixel - self._pixel))
        super().move(pixel)


class SelectBox(Gesture):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, stage: MapState, start: QPointF, adding: bool) -> None:
        super().__init__(stage, start)
        self._kept = stage.document.selection.terminals if adding else frozenset()

    def _box(self) -> QRectF:
        return QRectF(QPointF(*self._stage.viewport.to_screen(self._start)), self._pixel).normalized()

    def end(self) -> None:
        stage = self._stage
        inside = np.flatnonzero(within(stage.viewport.to_screen(stage.picture.points), self._box()))
        stage.document.select(Selection(self._kept | {stage.document.network.ids[k] for k in inside}))

    def paint(self, painter: QPainter) -> None:
        accent = self._stage.picture.theme.accent
        painter.setPen(QPen(QColor(accent), 1))
        painter.setBrush(translucent(accent, 0.12))
        painter.drawRect(self._box())


class MoveTerminals(Gesture):
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, stage: MapState, start: QPointF, grabbed: int) -> None:
        super().__init__(stage, start)
        document = stage.document
        if (id := document.network.ids[grabbed]) not in document.selection.terminals:
            document.select(replace(document.selection, terminals=frozenset({id}), lane=None, demand=None))
        self._ids = sorted(document.selection.terminals)
        self._places, self._before = document.network.places(self._ids), stage.picture.points
        stage.look(stage.viewport)

    def _points(self) -> Floats:
        points = self._before.copy()
        points[self._places] += self._stage.viewport.to_plane(self._pixel) - self._start
        return points

    def move(self, pixel: QPointF) -> None:
        super().move(pixel)
        self._stage.preview_move(self._points())

    def end(self) -> None:
        viewport, points = self._stage.viewport, self._points()[self._places]
        self._stage.preview_move(None)
        if not np.array_equal(points, self._before[self._places]):
            places = (coordinates(point, viewport.geographic, 1 / viewport.scale) for point in points)
            move_terminals(self._stage.document, dict(zip(self._ids, places, strict=True)))

    def cancel(self) -> None:
        self._stage.preview_move(None)


class Reroute(Gesture):
    """While a tree is shown, draws a new arrow from a terminal to its next."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, stage: MapState, start: QPointF, source: int) -> None:
        super().__init__(stage, start)
        self._source = source

    def _target(self) -> int | None:
        target = terminal_at(self._stage.picture, self._stage.viewport, self._pixel)
        return None if target == self._source else target

    def end(self) -> None:
        ids, destination = self._stage.document.network.ids, self._stage.document.selection.destination
        if destination is not None and (target := self._target()) is not None:
            self._stage.next_terminal_requested.emit(ids[self._source], destination, ids[target])

    def paint(self, painter: QPainter) -> None:
        picture, viewport, target = self._stage.picture, self._stage.viewport, self._target()
        points = viewport.to_screen(picture.points)
        end = np.array(self._pixel.toTuple()) if target is None else points[target]
        pen = line_pen(picture.theme.text, 2.5, DASHED)
        for _ in paint_arrows(painter, np.array([[points[self._source], end]]), pen, viewport.rect, np.array([6.0])):
            pass
        if target is not None:
            paint_halo(painter, QPointF(*end), 7, picture.theme)
