"""Points and segments on screen, many at a time. A segment is a row of two points."""

import numpy as np
import shiboken6
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPolygonF

from solver.model.arrays import Bools, Floats


def polygon(points: Floats) -> QPolygonF:
    """Makes a polygon by filling Qt's memory: a QPointF for each point of a coast takes longer than drawing it."""
    result = QPolygonF()
    result.resize(len(points))
    if len(points):
        memory = shiboken6.VoidPtr(result.data(), points.size * 8, True)  # type: ignore[call-arg, arg-type]
        np.frombuffer(memory, np.float64)[:] = points.ravel()  # type: ignore[call-overload]
    return result


def lines(segments: Floats) -> list[QLineF]:
    return [QLineF(*row) for row in segments.reshape(-1, 4).tolist()]


def within(points: Floats, rect: QRectF) -> Bools:
    x, y = points.T
    return (x >= rect.left()) & (x <= rect.right()) & (y >= rect.top()) & (y <= rect.bottom())


def lengths_and_directions(segments: Floats) -> tuple[Floats, Floats, Floats]:
    """Each segment's length, its unit vector, and the unit vector to its right."""
    step = segments[:, 1] - segments[:, 0]
    length = np.hypot(step[:, 0], step[:, 1])
    ahead = step / np.maximum(length, 1e-9)[:, None]
    return length, ahead, ahead[:, ::-1] * (-1, 1)


def offset_right(segments: Floats, offset: Floats | float) -> Floats:
    """Shifts each segment to its right like traffic, so that the two directions of a lane lie side by side."""
    return segments + (lengths_and_directions(segments)[2] * np.reshape(offset, (-1, 1)))[:, None]


def curved(segments: Floats, bend: float, steps: int) -> Floats:
    """Turns each segment into an arc, by [line, point], that bulges to its right by `bend` of its length."""
    along = np.linspace(0, 1, steps + 1 if bend else 2)[:, None]
    start, step = segments[:, :1], segments[:, 1:] - segments[:, :1]
    return start + step * along + step[..., ::-1] * (-1, 1) * (4 * bend * along * (1 - along))


def segments_of(curves: Floats) -> Floats:
    """The segments of all these curves, those of one curve together."""
    return np.stack([curves[:, :-1], curves[:, 1:]], axis=2).reshape(-1, 2, 2)


def clipped(segments: Floats, rect: QRectF) -> tuple[Floats, Bools]:
    """The part of each segment inside `rect`, and whether it has one."""
    start, step = segments[:, 0], segments[:, 1] - segments[:, 0]
    safe_step = np.where(np.abs(step) < 1e-9, 1e-9, step)
    near, far = ((rect.left(), rect.top()) - start) / safe_step, ((rect.right(), rect.bottom()) - start) / safe_step
    enters, leaves = np.minimum(near, far).max(axis=1).clip(0, 1), np.maximum(near, far).min(axis=1).clip(0, 1)
    return np.stack([start + step * enters[:, None], start + step * leaves[:, None]], axis=1), enters < leaves


def distances(segments: Floats, point: QPointF) -> Floats:
    length, ahead, _ = lengths_and_directions(segments)
    away = (point.x(), point.y()) - segments[:, 0]
    along = np.clip((away * ahead).sum(axis=1), 0, length)
    return np.hypot(*(away - ahead * along[:, None]).T)
