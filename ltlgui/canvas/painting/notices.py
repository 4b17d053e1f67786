"""The strip above the map: what the map shows, any warning about it, and the scale bar."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from ltlgui.analysis.formatting import format_amount, format_count
from ltlgui.canvas.painting.background import round_below
from ltlgui.canvas.painting.strokes import paint_rounded_box
from ltlgui.canvas.painting.style import pixel_font
from ltlgui.canvas.painting.terminals import selected_terminals
from ltlgui.canvas.scene.elements import MOST_DRAWN
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.projection import latitude_at
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.posing import EARTH_RADIUS, candidate_lanes

OUT_OF_DATE = "Plan out of date: the network has changed."
NOTICES_HEIGHT = 23
SCALE_BAR_ROOM = 135.0
_LONGEST_SCALE_BAR = 75.0


class MapNotice(NamedTuple):
    text: str
    tone: Literal["text", "muted", "accent", "warning", "danger"] = "text"


def notices(scene: MapScene) -> Iterator[MapNotice]:
    plan = scene.plan
    if scene.night is not None:
        yield MapNotice(scene.night.title)
        return
    if scene.out_of_date:
        yield MapNotice(OUT_OF_DATE, "warning")
    elif plan is not None and not plan.evaluation.valid:
        yield MapNotice(format_count(plan.evaluation.broken_count, "broken rule"), "danger")
    if scene.destination is not None:
        name = scene.network.terminals[scene.destination].label
        if plan is None:
            yield MapNotice(f"Solve to see how freight reaches {name}")
        else:
            yield MapNotice(f"Freight for {name}" if len(scene.tree.ends) else f"No freight moves towards {name}")
    elif scene.comparison is not None:
        count, bold = len(scene.comparison.services["change"].values), len(scene.changes.width)
        largest = f"; the {bold} largest by cost are in bold" * (bold < len(scene.changes.ends))
        yield MapNotice(f"{format_count(count, 'changed service')}{largest}", "muted")
    elif plan is not None:
        yield _about_services(scene, len(plan.evaluation.services))
    elif plan is None and scene.network.terminals:
        yield _about_lanes(scene)


def _about_services(scene: MapScene, count: int) -> MapNotice:
    shown = len(scene.shown_lanes)
    own = [f"to and from {scene.network.labels[selected_terminals(scene)[0]]}"] if len(scene.own_services.ends) else []
    if scene.path:
        ends = scene.network.places(scene.selection.demand or ())
        return MapNotice(f"The way of the freight from {scene.network.pair_name(*ends)}")
    if scene.is_filtered or own:
        conditions = [*own, *scene.display.services.conditions(scene.table_filter)]
        return MapNotice(
            f"{len(scene.own_services.ends) or shown:,} of {count:,} services: {', '.join(conditions)}", "accent"
        )
    if len(scene.drawn_lanes) < shown:
        return MapNotice(f"The busiest {len(scene.drawn_lanes):,} of {shown:,} services")
    return MapNotice(format_count(count, "service") + ", the busiest in bold" * bool(scene.bend), "muted")


def _about_lanes(scene: MapScene) -> MapNotice:
    drawn, count = len(scene.candidates), int(candidate_lanes(scene.network).sum())
    if scene.table_filter and (scene.table_filter.candidates or scene.network.listed_lanes_only):
        return MapNotice(f"{drawn:,} of {count:,} lanes: {scene.table_filter.condition}", "accent")
    if not scene.network.listed_lanes_only:
        return MapNotice("A plan may use a lane between any two terminals", "muted")
    return MapNotice(
        format_count(count, "listed lane") + f", the shortest {drawn:,} drawn" * (drawn == MOST_DRAWN), "muted"
    )


def paint_notices(painter: QPainter, scene: MapScene, viewport: Viewport, shown: list[MapNotice]) -> None:
    """Paints the strip, with the scale bar at its end. Where room is short, that goes first, and then the text."""
    has_scale_bar = sum(_box_width(each) + 10 for each in shown) <= viewport.width - SCALE_BAR_ROOM
    theme, x, end = scene.theme, 6.0, viewport.width - (SCALE_BAR_ROOM if has_scale_bar else 4)
    painter.fillRect(QRectF(0, 0, viewport.width, NOTICES_HEIGHT), QColor(theme.surface))
    painter.fillRect(QRectF(0, NOTICES_HEIGHT - 1, viewport.width, 1), QColor(theme.border))
    for text, tone in shown:
        alarming = tone in ("warning", "danger")
        font, padding = _font_and_padding(tone)
        metrics = QFontMetricsF(font)
        text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, max(end - x - 2 * padding, 0))
        box, colour = (
            QRectF(x, 2.5, metrics.horizontalAdvance(text) + 2 * padding, NOTICES_HEIGHT - 6),
            getattr(theme, tone),
        )
        if alarming and text:
            paint_rounded_box(painter, box, 4, getattr(theme, f"{tone}_surface"), 1, colour)
        painter.setPen(QColor(colour))
        painter.setFont(font)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        x += box.width() + 10
    if has_scale_bar:
        paint_scale_bar(painter, scene, viewport, NOTICES_HEIGHT / 2)


def _font_and_padding(tone: str) -> tuple[QFont, int]:
    return pixel_font(11, bold=tone != "muted"), 8 if tone in ("warning", "danger") else 2


def _box_width(notice: MapNotice) -> float:
    font, padding = _font_and_padding(notice.tone)
    return QFontMetricsF(font).horizontalAdvance(notice.text) + 2 * padding


def paint_empty_message(painter: QPainter, scene: MapScene, viewport: Viewport, title: str, text: str) -> None:
    """Paints the message for a network with no terminals, out of the way of a base map."""
    box = QRectF(0, 0, min(380, viewport.width - 20), 104)
    box.moveCenter(viewport.rect.center())
    if viewport.geographic:
        box.moveBottom(viewport.height - 10)
    paint_rounded_box(painter, box, 10, scene.theme.surface, 0.9, scene.theme.border)
    for words, font, colour, room in (
        (title, pixel_font(16, bold=True), scene.theme.text, box.adjusted(12, 12, -12, -64)),
        (text, pixel_font(12), scene.theme.muted, box.adjusted(12, 40, -12, -10)),
    ):
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, words)


def scale_bar(viewport: Viewport, unit: str) -> tuple[float, float]:
    """A round distance and its length in pixels. On a map it is true at the latitude of the middle of the view."""
    per_pixel = 1 / viewport.scale
    if viewport.geographic:
        per_pixel *= math.radians(EARTH_RADIUS[unit]) * math.cos(math.radians(latitude_at(viewport.y)))
    distance = round_below(_LONGEST_SCALE_BAR * per_pixel)
    return distance, distance / per_pixel


def paint_scale_bar(painter: QPainter, scene: MapScene, viewport: Viewport, middle: float) -> None:
    """Paints the scale bar near the right edge, at the height of `middle`."""
    unit = scene.network.settings.distance_unit
    distance, pixels = scale_bar(viewport, unit)
    right, bottom = round(viewport.width) - 8.5, round(middle) + 1.5
    left, top = right - round(pixels), bottom - 4
    text = f"{format_amount(distance)} {unit}"
    painter.setPen(QPen(QColor(scene.theme.muted), 1))
    painter.drawPolyline([QPointF(left, top), QPointF(left, bottom), QPointF(right, bottom), QPointF(right, top)])
    painter.setFont(pixel_font(10))
    painter.drawText(QPointF(left - 5 - QFontMetricsF(pixel_font(10)).horizontalAdvance(text), bottom + 1), text)
