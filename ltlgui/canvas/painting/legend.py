"""The legend: a strip along the bottom that explains only what the map is showing."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QLinearGradient, QPainter

from ltlgui.analysis.figures import format_amount
from ltlgui.canvas.painting.backdrop import round_below
from ltlgui.canvas.painting.highlights import locked_entries
from ltlgui.canvas.painting.inks import lettering, map_colours
from ltlgui.canvas.painting.scale_bar import SCALE_BAR_ROOM
from ltlgui.canvas.painting.services import service_colour
from ltlgui.canvas.painting.strokes import DASHED, SOLID, line_pen, paint_cross, paint_padlock, paint_plate
from ltlgui.canvas.painting.terminals import locking_terminals, paint_terminal
from ltlgui.canvas.scene.picture import Picture, WidthScale
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.matrices import Lock

_PIXELS, _ROW, _INSET, _MARGIN, _BETWEEN_PARTS, _BETWEEN_ENTRIES = 11, 17.0, 7.0, 6.0, 4.0, 13.0


class _Sample(NamedTuple):
    width: float
    paint: Callable[[QPainter, QLineF], None]
    """Paints the sample along the given line, which runs through the middle of its space."""


_Entry = list[str | _Sample]


def _line(colour: str, width: float, style: Qt.PenStyle = SOLID) -> _Sample:
    def paint(painter: QPainter, line: QLineF) -> None:
        painter.setPen(line_pen(colour, width, style))
        painter.drawLine(line)

    return _Sample(14 if style == SOLID else 20, paint)


def _utilisation(picture: Picture) -> _Entry:
    def paint(painter: QPainter, line: QLineF) -> None:
        gradient = QLinearGradient(line.p1(), line.p2())
        for share in np.linspace(0, 1, 9).tolist():
            gradient.setColorAt(share, service_colour(picture, share))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(gradient)
        painter.drawRoundedRect(QRectF(line.x1(), line.y1() - 3.5, line.length(), 7), 2, 2)

    return ["Utilisation 0", _Sample(56, paint), "100%"]


def _widths(title: str, scale: WidthScale, weight: float, colour: str) -> _Entry:
    entry: _Entry = [title]
    for amount in (round_below(round_below(scale.largest) / 4), round_below(scale.largest)):
        entry += [_line(colour, weight * float(scale.width(np.array(amount)))), format_amount(amount)]
    return entry


def _entries(picture: Picture, weight: float) -> Iterator[_Entry]:
    theme = picture.theme
    if picture.comparison is not None:
        yield [_line(theme.good, 2.5), f"{len(picture.comparison.added):,} added"]
        yield [_line(theme.danger, 2, DASHED), f"{len(picture.comparison.dropped):,} dropped"]
    if len(picture.tree.ends):
        yield _utilisation(picture)
        yield _widths("Freight", picture.freight_scale, weight, theme.muted)
    elif picture.comparison is None and picture.plan is not None and len(picture.plan.evaluation.services):
        yield _utilisation(picture)
        yield _widths("Trailers", picture.trailer_scale, weight, theme.muted)
        if len(picture.empties.ends):
            yield [_line(map_colours(theme).empties, 2, DASHED), "Empties"]
    if picture.breakbulks.any():
        yield [_Sample(10, lambda p, line: paint_terminal(p, line.center(), 4.5, True, theme)), "Break-bulk"]
    if not picture.breakbulks.all():
        yield [_Sample(10, lambda p, line: paint_terminal(p, line.center(), 4.2, False, theme)), "End-of-line"]
    if len(picture.locked_lanes[Lock.OPEN]) or locking_terminals(picture) or len(locked_entries(picture)):
        yield [_Sample(13, lambda p, line: paint_padlock(p, line.center(), theme)), "Locked"]
    if len(picture.locked_lanes[Lock.CLOSED]):
        yield [_Sample(13, lambda p, line: paint_cross(p, line.center(), theme)), "Locked closed"]


class Legend:
    """Its entries flow like words, into as many rows as the width needs."""

    def __init__(self, picture: Picture, viewport: Viewport) -> None:
        self._theme = picture.theme
        self._parts: list[tuple[QPointF, str | _Sample]] = []
        metrics = QFontMetricsF(lettering(_PIXELS))
        room = viewport.width - SCALE_BAR_ROOM - 2 * _INSET - _MARGIN
        x = y = widest = 0.0
        for entry in _entries(picture, picture.weight(viewport)):
            widths = [metrics.horizontalAdvance(part) if isinstance(part, str) else part.width for part in entry]
            if x and x + sum(widths) + _BETWEEN_PARTS * (len(entry) - 1) > room:
                x, y = 0.0, y + _ROW
            for part, width in zip(entry, widths, strict=True):
                self._parts.append((QPointF(x, y), part))
                widest = max(widest, x + width)
                x += width + _BETWEEN_PARTS
            x += _BETWEEN_ENTRIES - _BETWEEN_PARTS
        height = y + _ROW + 6
        self.box = QRectF(_MARGIN, viewport.height - _MARGIN - height, widest + 2 * _INSET, height)

    def paint(self, painter: QPainter) -> None:
        if not self._parts:
            return
        paint_plate(painter, self.box.translated(0.5, 0.5), 5, self._theme.surface, 0.92, self._theme.border)
        painter.setFont(lettering(_PIXELS))
        for offset, part in self._parts:
            start = self.box.topLeft() + offset + QPointF(_INSET, 3.5 + _ROW / 2)
            if isinstance(part, str):
                painter.setPen(QColor(self._theme.muted))
                painter.drawText(start + QPointF(0, 4), part)
            else:
                part.paint(painter, QLineF(start, start + QPointF(part.width, 0)))
