"""The strip above the map that says what it shows, and warns where that could mislead."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ltlgui.analysis.figures import format_count
from ltlgui.canvas.painting.inks import lettering
from ltlgui.canvas.painting.scale_bar import SCALE_BAR_ROOM, paint_scale_bar
from ltlgui.canvas.painting.strokes import paint_plate
from ltlgui.canvas.painting.terminals import picked_out
from ltlgui.canvas.scene.parts import MOST_DRAWN
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.posing import candidate_lanes

OUT_OF_DATE = "Plan out of date: the network has changed."
NOTICES_HEIGHT = 23


class MapNotice(NamedTuple):
    text: str
    tone: Literal["text", "muted", "accent", "warning", "danger"] = "text"


def notices(picture: Picture) -> Iterator[MapNotice]:
    plan = picture.plan
    if picture.out_of_date:
        yield MapNotice(OUT_OF_DATE, "warning")
    elif plan is not None and not plan.evaluation.valid:
        yield MapNotice(f"Not a valid plan: {format_count(plan.evaluation.broken_count, 'broken rule')}", "danger")
    if picture.destination is not None:
        name = picture.network.terminals[picture.destination].label
        if plan is None:
            yield MapNotice(f"Solve to see how freight reaches {name}")
        else:
            yield MapNotice(f"Freight for {name}" if len(picture.tree.ends) else f"No freight moves towards {name}")
    elif plan is not None and picture.comparison is None:
        yield _about_services(picture, len(plan.evaluation.services))
    elif plan is None and picture.network.terminals:
        yield _about_lanes(picture)


def _about_services(picture: Picture, count: int) -> MapNotice:
    shown = len(picture.shown_lanes)
    own = [f"to and from {picture.network.labels[picked_out(picture)[0]]}"] if len(picture.own_services.ends) else []
    if picture.path:
        ends = picture.network.places(picture.selection.demand or ())
        return MapNotice(f"The way of the freight from {picture.network.pair_name(*ends)}")
    if picture.is_filtered or own:
        conditions = [*own, *picture.display.services.conditions(picture.table_filter)]
        return MapNotice(
            f"{len(picture.own_services.ends) or shown:,} of {count:,} services: {', '.join(conditions)}", "accent"
        )
    if len(picture.drawn_lanes) < shown:
        return MapNotice(f"The busiest {len(picture.drawn_lanes):,} of {shown:,} services")
    return MapNotice(format_count(count, "service") + ", the busiest in bold" * bool(picture.bend), "muted")


def _about_lanes(picture: Picture) -> MapNotice:
    drawn, count = len(picture.candidates), int(candidate_lanes(picture.network).sum())
    if picture.table_filter and (picture.table_filter.candidates or picture.network.listed_lanes_only):
        return MapNotice(f"{drawn:,} of {count:,} lanes: {picture.table_filter.condition}", "accent")
    if not picture.network.listed_lanes_only:
        return MapNotice("A plan may use a lane between any two terminals", "muted")
    return MapNotice(
        format_count(count, "listed lane") + f", the shortest {drawn:,} drawn" * (drawn == MOST_DRAWN), "muted"
    )


def paint_notices(painter: QPainter, picture: Picture, viewport: Viewport, shown: list[MapNotice]) -> None:
    """A strip as wide as the map, with the scale bar at its end. The first notice has the first claim on the room."""
    theme, x, end = picture.theme, 6.0, viewport.width - SCALE_BAR_ROOM
    painter.fillRect(QRectF(0, 0, viewport.width, NOTICES_HEIGHT), QColor(theme.surface))
    painter.fillRect(QRectF(0, NOTICES_HEIGHT - 1, viewport.width, 1), QColor(theme.border))
    for text, tone in shown:
        alarming = tone in ("warning", "danger")
        font, padding = lettering(11, bold=tone != "muted"), 8 if alarming else 2
        metrics = QFontMetricsF(font)
        text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, max(end - x - 2 * padding, 0))
        box, ink = (
            QRectF(x, 2.5, metrics.horizontalAdvance(text) + 2 * padding, NOTICES_HEIGHT - 6),
            getattr(theme, tone),
        )
        if alarming and text:
            paint_plate(painter, box, 4, getattr(theme, f"{tone}_surface"), 1, ink)
        painter.setPen(QColor(ink))
        painter.setFont(font)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        x += box.width() + 10
    paint_scale_bar(painter, picture, viewport, NOTICES_HEIGHT / 2)


def paint_invitation(painter: QPainter, picture: Picture, viewport: Viewport, title: str, text: str) -> None:
    """For a network with no terminals. It keeps out of the way of a base map."""
    box = QRectF(0, 0, min(380, viewport.width - 20), 104)
    box.moveCenter(viewport.rect.center())
    if viewport.geographic:
        box.moveBottom(viewport.height - 10)
    paint_plate(painter, box, 10, picture.theme.surface, 0.9, picture.theme.border)
    for words, font, colour, room in (
        (title, lettering(16, bold=True), picture.theme.text, box.adjusted(12, 12, -12, -64)),
        (text, lettering(12), picture.theme.muted, box.adjusted(12, 40, -12, -10)),
    ):
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, words)
