"""The lines at the top of the map that say what it shows, and warn where that could mislead."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ltlgui.analysis.figures import format_count
from ltlgui.canvas.painting.inks import lettering
from ltlgui.canvas.painting.strokes import paint_plate
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport

OUT_OF_DATE = "Plan out of date: the network has changed."
_HEIGHT = 22.0


class MapNotice(NamedTuple):
    text: str
    tone: Literal["text", "warning", "danger"] = "text"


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
    elif len(picture.drawn_lanes) < len(picture.shown_lanes):
        yield MapNotice(f"The busiest {len(picture.drawn_lanes):,} of {len(picture.shown_lanes):,} services")
    elif plan is not None and len(picture.shown_lanes) < len(plan.evaluation.services):
        yield MapNotice(f"Filtered: {len(picture.shown_lanes):,} of {len(plan.evaluation.services):,} services")


def paint_notices(painter: QPainter, picture: Picture, viewport: Viewport, shown: list[MapNotice]) -> None:
    """Side by side while they fit."""
    theme, x, y = picture.theme, 6.5, 6.5
    for text, tone in shown:
        font = lettering(11, bold=tone != "text")
        metrics = QFontMetricsF(font)
        text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, viewport.width - 32)
        width = metrics.horizontalAdvance(text) + 18
        if x > 7 and x + width > viewport.width - 6:
            x, y = 6.5, y + _HEIGHT + 4
        box, ink = QRectF(x, y, width, _HEIGHT), getattr(theme, tone)
        fill, edge = (theme.surface, theme.border) if tone == "text" else (getattr(theme, f"{tone}_surface"), ink)
        paint_plate(painter, box, 5, fill, 0.94, edge)
        painter.setPen(QColor(ink))
        painter.setFont(font)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        x += width + 4


def paint_invitation(painter: QPainter, picture: Picture, viewport: Viewport, title: str, text: str) -> None:
    """For a network with no terminals. It keeps out of the way of a base map."""
    box = QRectF(0, 0, min(380, viewport.width - 20), 104)
    box.moveCenter(viewport.rect.center())
    if viewport.geographic:
        box.moveTop(10)
    paint_plate(painter, box, 10, picture.theme.surface, 0.9, picture.theme.border)
    for words, font, colour, room in (
        (title, lettering(16, bold=True), picture.theme.text, box.adjusted(12, 12, -12, -64)),
        (text, lettering(12), picture.theme.muted, box.adjusted(12, 40, -12, -10)),
    ):
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, words)
