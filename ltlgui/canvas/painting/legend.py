"""The legend: a strip under the map that explains only what the map is showing."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QLinearGradient, QPainter

from ltlgui.analysis.formatting import format_amount, with_unit_in_brackets
from ltlgui.analysis.plan_changes import SERVICE_CHANGES
from ltlgui.canvas.painting.background import round_below
from ltlgui.canvas.painting.highlights import change_styles, locked_entries
from ltlgui.canvas.painting.labels import MARK_SIZE, paint_mark
from ltlgui.canvas.painting.services import service_colour
from ltlgui.canvas.painting.strokes import DASHED, SOLID, line_pen, paint_cross, paint_padlock
from ltlgui.canvas.painting.style import map_colours, pixel_font
from ltlgui.canvas.painting.terminals import locking_terminals, paint_terminal
from ltlgui.canvas.scene.elements import WidthScale
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.canvas.scene.visible_rankings import Kind
from ltlgui.project.matrices import Lock
from ltlgui.theme import Theme

_PIXELS, _ROW, _INSET, _BETWEEN_PARTS, _BETWEEN_ENTRIES = 11, 20.0, 7.0, 4.0, 12.0


class _Sample(NamedTuple):
    width: float
    paint: Callable[[QPainter, QLineF], None]
    """Paints the sample along the given line, which runs through the middle of its space."""


_Entry = list[str | _Sample]


def _line(colour: QColor | str, width: float, style: Qt.PenStyle = SOLID) -> _Sample:
    def paint(painter: QPainter, line: QLineF) -> None:
        painter.setPen(line_pen(colour, width, style))
        painter.drawLine(line)

    return _Sample(14 if style == SOLID else 20, paint)


def _utilisation(scene: MapScene) -> _Entry:
    def paint(painter: QPainter, line: QLineF) -> None:
        gradient = QLinearGradient(line.p1(), line.p2())
        for share in np.linspace(0, 1, 9).tolist():
            gradient.setColorAt(share, service_colour(scene, share))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(gradient)
        painter.drawRoundedRect(QRectF(line.x1(), line.y1() - 3.5, line.length(), 7), 2, 2)

    return ["Utilisation 0", _Sample(44, paint), "100%"]


def _widths(title: str, scale: WidthScale, weight: float, colour: str) -> _Entry:
    entry: _Entry = [title]
    for amount in (round_below(round_below(scale.largest) / 4), round_below(scale.largest)):
        entry += [_line(colour, weight * float(scale.width(np.array(amount)))), format_amount(amount)]
    return entry


def _hubs(theme: Theme) -> _Sample:
    def paint(painter: QPainter, line: QLineF) -> None:
        for x, radius in (3, 3), (15, 6.5):
            paint_terminal(painter, line.p1() + QPointF(x, 0), radius, True, theme)

    return _Sample(22, paint)


def _mark(text: str, kind: Kind, theme: Theme) -> _Sample:
    def paint(painter: QPainter, line: QLineF) -> None:
        painter.save()
        paint_mark(painter, line.center(), text, kind, theme)
        painter.restore()

    return _Sample(MARK_SIZE, paint)


def _entries(scene: MapScene, viewport: Viewport) -> Iterator[_Entry]:
    theme, weight = scene.theme, scene.line_scale(viewport)
    if scene.comparison is not None:
        counts = np.bincount(scene.comparison.services["change"].values, minlength=len(SERVICE_CHANGES))
        for change, (colour, style) in change_styles(theme).items():
            if counts[change]:
                yield [_line(colour, 2.5, style), f"{SERVICE_CHANGES[change]} ({counts[change]:,})"]
    if len(scene.tree.ends):
        yield _utilisation(scene)
        yield _widths(
            with_unit_in_brackets("Freight", scene.network.units.quantity), scene.freight_scale, weight, theme.muted
        )
    elif scene.comparison is None and scene.plan is not None and len(scene.plan.evaluation.services):
        yield _utilisation(scene)
        yield _widths("Trailers", scene.trailer_scale, weight, theme.muted)
        if marked := scene.display.rankings and not scene.dims_services:
            yield [_mark("1", "busiest", theme), "Busiest"]
        if scene.unused_costs.any():
            marks = [_mark("A", "wasteful", theme)] * marked
            yield [*marks, _line(map_colours(theme).waste, 6), "Most unused room"]
        if len(scene.empties.ends):
            yield [_line(map_colours(theme).empties, 2, DASHED), "Empties"]
    if len(scene.candidates):
        yield [_line(theme.muted, 1), "Candidate lane"]
    if scene.transferred.any():
        yield [_hubs(theme), "Break-bulk, by transfers"]
    elif scene.breakbulks.any():
        yield [_Sample(10, lambda p, line: paint_terminal(p, line.center(), 4.5, True, theme)), "Break-bulk"]
    if not scene.breakbulks.all():
        yield [_Sample(10, lambda p, line: paint_terminal(p, line.center(), 4.2, False, theme)), "End-of-line"]
    if len(scene.locked_lanes[Lock.OPEN]) or locking_terminals(scene) or len(locked_entries(scene)):
        yield [_Sample(13, lambda p, line: paint_padlock(p, line.center(), theme)), "Locked"]
    if len(scene.locked_lanes[Lock.CLOSED]):
        yield [_Sample(13, lambda p, line: paint_cross(p, line.center(), theme)), "Locked closed"]


class Legend:
    """Lays out the legend's entries in as many rows as the map's width needs, and paints them."""

    def __init__(self, scene: MapScene, viewport: Viewport) -> None:
        self._theme, self._width = scene.theme, viewport.width
        self._parts: list[tuple[QPointF, str | _Sample]] = []
        metrics = QFontMetricsF(pixel_font(_PIXELS))
        x = y = 0.0
        for entry in _entries(scene, viewport):
            widths = [metrics.horizontalAdvance(part) if isinstance(part, str) else part.width for part in entry]
            if x and x + sum(widths) + _BETWEEN_PARTS * (len(entry) - 1) > viewport.width - 2 * _INSET:
                x, y = 0.0, y + _ROW
            for part, width in zip(entry, widths, strict=True):
                self._parts.append((QPointF(x, y), part))
                x += width + _BETWEEN_PARTS
            x += _BETWEEN_ENTRIES - _BETWEEN_PARTS
        self.height = round(y + _ROW + 4)

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(QRectF(0, 0, self._width, self.height), QColor(self._theme.surface))
        painter.fillRect(QRectF(0, 0, self._width, 1), QColor(self._theme.border))
        painter.setFont(pixel_font(_PIXELS))
        for offset, part in self._parts:
            start = offset + QPointF(_INSET, 2.5 + _ROW / 2)
            if isinstance(part, str):
                painter.setPen(QColor(self._theme.muted))
                painter.drawText(start + QPointF(0, 4), part)
            else:
                part.paint(painter, QLineF(start, start + QPointF(part.width, 0)))
