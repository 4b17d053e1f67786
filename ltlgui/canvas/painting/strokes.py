"""Paints the shapes that the map is made of: lines in batches, arrows, and small signs."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ltlgui.canvas.painting.layer_cache import PaintSteps
from ltlgui.canvas.painting.style import translucent
from ltlgui.canvas.scene.geometry import clipped, lengths_and_directions, lines, polygon, segments_of, within
from ltlgui.theme import Theme
from solver.model.arrays import Floats

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_BATCH = 32
_HEAD_AT, _SHORTEST_WITH_HEAD = 0.6, 26


def line_pen(colour: QColor | str, width: float, style: Qt.PenStyle = SOLID) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap)


def paint_lines(painter: QPainter, segments: Floats, pen: QPen, frame: QRectF) -> PaintSteps:
    parts, seen = clipped(segments, frame.adjusted(-10, -10, 10, 10))
    parts = parts[seen]
    for start in range(0, len(parts), _BATCH):
        painter.setPen(pen)
        painter.drawLines(lines(parts[start : start + _BATCH]))
        yield


def paint_curve(painter: QPainter, curve: Floats, pen: QPen, frame: QRectF, head: bool = True) -> PaintSteps:
    """One smooth line, with half an arrowhead like those of `paint_half_arrows`."""
    parts, seen = clipped(segments_of(curve[None]), frame.adjusted(-20, -20, 20, 20))
    if not seen.any():
        return
    first, last = np.flatnonzero(seen)[[0, -1]]
    # Only the stretch in sight is given to Qt, which is slow with lines that are far longer than the window.
    stretch = np.vstack([parts[first, 0], curve[first + 1 : last + 1], parts[last, 1]])
    painter.setPen(pen)
    painter.drawPolyline(polygon(stretch))
    if head and np.hypot(*(stretch[-1] - stretch[0])) > _SHORTEST_WITH_HEAD:
        at = int(_HEAD_AT * (len(stretch) - 1))
        yield from _fill(painter, _half_arrowheads(stretch[None, at : at + 2], pen.widthF()), pen.color())
    yield


def paint_half_arrows(painter: QPainter, segments: Floats, pen: QPen, frame: QRectF) -> PaintSteps:
    """Lines with half an arrowhead on the right, so that it does not cover the opposite direction on the left.

    The head is part of the way along what can be seen, so that heads neither pile up at a hub nor leave the frame.
    """
    yield from paint_lines(painter, segments, pen, frame)
    parts, seen = clipped(segments, frame)
    headed = parts[seen & (lengths_and_directions(parts)[0] > _SHORTEST_WITH_HEAD)]
    yield from _fill(painter, _half_arrowheads(headed, pen.widthF()), pen.color())


def _half_arrowheads(parts: Floats, width: float) -> Floats:
    length, ahead, right = lengths_and_directions(parts)
    long = min(3 + 4 * width, 5.5 + 1.8 * width)
    wide = 0.38 * long
    tip = parts[:, 0] + ahead * (length * _HEAD_AT + long / 2)[:, None] + right * width / 2
    return np.stack([tip, tip - ahead * long + right * wide, tip - ahead * long], axis=1)


def paint_arrows(painter: QPainter, segments: Floats, pen: QPen, frame: QRectF, clearance: Floats) -> PaintSteps:
    """Arrows that stop `clearance` short of their end. A long one has its head early, away from the crowd at a hub."""
    length, ahead, right = lengths_and_directions(segments)
    width = pen.widthF()
    long = np.minimum(min(3 + 4 * width, 6.5 + 1.7 * width), np.maximum(length - clearance, 0) * 0.7)[:, None]
    early = length > 5 * (long[:, 0] + clearance)
    tip = segments[:, 1] - ahead * np.where(early, length * 0.35, clearance)[:, None]
    base = tip - ahead * long
    shafts = np.stack([segments[:, 0], np.where(early[:, None], segments[:, 1], base + ahead * 0.5)], axis=1)
    yield from paint_lines(painter, shafts, pen, frame)
    heads = np.stack([tip, base + right * long * 0.42, base - right * long * 0.42], axis=1)
    yield from _fill(painter, heads[within(tip, frame.adjusted(-20, -20, 20, 20))], pen.color())


def _fill(painter: QPainter, shapes: Floats, colour: QColor) -> PaintSteps:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    for count, shape in enumerate(shapes, 1):
        painter.drawConvexPolygon(polygon(shape))
        if count % _BATCH == 0:
            yield


def paint_rounded_box(painter: QPainter, box: QRectF, radius: float, fill: str, opacity: float, edge: str = "") -> None:
    """A rounded box to write on, through which the map shows a little."""
    painter.setPen(QPen(QColor(edge), 1) if edge else Qt.PenStyle.NoPen)
    painter.setBrush(translucent(fill, opacity))
    painter.drawRoundedRect(box, radius, radius)


def paint_padlock(painter: QPainter, at: QPointF, theme: Theme) -> None:
    _paint_badge(painter, at, theme.text, theme)
    painter.drawRoundedRect(QRectF(at.x() - 1.8, at.y() - 4, 3.6, 6), 1.8, 1.8)
    painter.fillRect(QRectF(at.x() - 3.2, at.y() - 1, 6.4, 4.8), QColor(theme.text))


def paint_cross(painter: QPainter, at: QPointF, theme: Theme) -> None:
    _paint_badge(painter, at, theme.danger, theme)
    painter.drawLines([QLineF(at - reach, at + reach) for reach in (QPointF(2.8, 2.8), QPointF(2.8, -2.8))])


def _paint_badge(painter: QPainter, at: QPointF, colour: str, theme: Theme) -> None:
    painter.setPen(QPen(QColor(colour), 0.8))
    painter.setBrush(QColor(theme.surface))
    painter.drawEllipse(at, 6.5, 6.5)
    painter.setPen(QPen(QColor(colour), 1.3))
