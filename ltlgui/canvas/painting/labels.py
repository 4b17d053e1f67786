"""Paints the labels: the terminals' names, and the marks of the ranked services."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ltlgui.canvas.painting.style import map_colours, pixel_font, translucent
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.canvas.scene.visible_rankings import Kind
from ltlgui.theme import Theme

HEIGHT = MARK_SIZE = 14.0
_PIXELS, _WIDEST, _PADDING = 11, 170.0, 2.5


class Label(NamedTuple):
    anchor: QPointF
    """The point of the plane that it belongs to."""
    text: str
    box: QRectF
    leader: QLineF | None
    """A line to that point, where the place of the box alone does not tell it."""
    terminal: int | None = None
    bold: bool = False
    marks: Kind | None = None
    """The ranking of the service that it marks, if it is no name."""

    def moved(self, by: QPointF) -> "Label":
        leader = None if self.leader is None else self.leader.translated(by)
        return self._replace(box=self.box.translated(by), leader=leader)


@lru_cache(maxsize=4096)
def measured(name: str, bold: bool) -> tuple[str, float]:
    """The name as it is shown, and the width of its box."""
    metrics = QFontMetricsF(pixel_font(_PIXELS, bold))
    text = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, _WIDEST)
    return text, metrics.horizontalAdvance(text) + 2 * _PADDING


def moved_with_view(labels: list[Label], placed_for: Viewport, viewport: Viewport) -> list[Label]:
    """Each label on the same side of its point as before, which is far quicker than placing them again."""
    anchors = np.reshape([label.anchor.toTuple() for label in labels], (-1, 2))
    shifts = (viewport.to_screen(anchors) - placed_for.to_screen(anchors)).tolist()
    return [label.moved(QPointF(*shift)) for label, shift in zip(labels, shifts, strict=True)]


def paint_leaders(painter: QPainter, theme: Theme, labels: list[Label]) -> None:
    # A pale edge tells a leader from the services that it crosses.
    for pen in QPen(QColor(map_colours(theme).land), 3), QPen(QColor(theme.text), 1):
        painter.setPen(pen)
        painter.drawLines([label.leader for label in labels if label.leader is not None and label.marks is None])
    for label in labels:
        if label.leader is not None and label.marks is not None:
            colour, background = _mark_colour(label.marks, theme), QColor(theme.surface)
            for pen in QPen(background, 2.6), QPen(colour, 1):
                painter.setPen(pen)
                painter.drawLine(label.leader)
            painter.setPen(QPen(background, 1))
            painter.setBrush(colour)
            painter.drawEllipse(label.leader.p2(), 2.2, 2.2)


def paint_labels(painter: QPainter, theme: Theme, labels: list[Label]) -> None:
    names = [label for label in labels if label.marks is None]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(translucent(map_colours(theme).land, 0.86))
    for label in names:
        painter.drawRoundedRect(label.box, 3, 3)
    painter.setPen(QColor(theme.text))
    for label in names:
        painter.setFont(pixel_font(_PIXELS, label.bold))
        painter.drawText(label.box.topLeft() + QPointF(_PADDING, _PIXELS), label.text)
    for label in labels:
        if label.marks is not None:
            paint_mark(painter, label.box.center(), label.text, label.marks, theme)


def paint_mark(painter: QPainter, at: QPointF, text: str, kind: Kind, theme: Theme) -> None:
    box = QRectF(at.x() - MARK_SIZE / 2, at.y() - MARK_SIZE / 2, MARK_SIZE, MARK_SIZE)
    painter.setBrush(_mark_colour(kind, theme))
    painter.setPen(QPen(QColor(theme.surface), 1))
    painter.drawEllipse(box)
    painter.setFont(pixel_font(_PIXELS - 1, bold=True))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _mark_colour(kind: Kind, theme: Theme) -> QColor:
    return QColor(theme.danger if kind == "wasteful" else theme.accent)
