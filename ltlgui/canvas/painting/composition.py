"""The order of the map's layers, for the screen and for export alike."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPainter

from ltlgui.canvas.painting.backdrop import paint_backdrop, shows_base_map
from ltlgui.canvas.painting.highlights import has_highlights, paint_highlights
from ltlgui.canvas.painting.labels import Label, paint_labels, paint_leaders
from ltlgui.canvas.painting.layer_cache import Painting
from ltlgui.canvas.painting.services import paint_services
from ltlgui.canvas.painting.terminals import paint_terminals
from ltlgui.canvas.painting.towns import paint_towns
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport


class Layer(NamedTuple):
    paint: Callable[[Picture, QPainter, Viewport], Painting]
    content: object
    """Changes whenever the layer must be drawn again."""
    opacity: float


def slow_layers(picture: Picture) -> list[Layer]:
    # A costed plan is a cheap key, as it compares by identity. Without a plan, only the lanes matter.
    lanes = picture.plan or (picture.network.lanes, picture.network.listed_lanes_only)
    lines = lanes, picture.points.tobytes(), picture.display, picture.table_filter
    picked = picture.selection, picture.comparison, tuple(picture.network.locked_next.items())
    return [
        Layer(paint_backdrop, (picture.theme, shows_base_map(picture)), 1.0),
        Layer(_paint_towns_and_services, (picture.theme, lines), picture.services_opacity),
        Layer(paint_highlights, (picture.theme, lines, picked), float(has_highlights(picture))),
    ]


def _paint_towns_and_services(picture: Picture, painter: QPainter, viewport: Viewport) -> Painting:
    """Towns make way for terminals. In the backdrop, they would have it drawn again whenever a terminal moves."""
    if shows_base_map(picture):
        paint_towns(painter, picture.theme, viewport, picture.points)
    yield from paint_services(picture, painter, viewport)


def paint_foreground(painter: QPainter, picture: Picture, viewport: Viewport, labels: list[Label]) -> None:
    paint_leaders(painter, picture.theme, labels)
    paint_terminals(painter, picture, viewport)
    paint_labels(painter, picture.theme, labels)


def margins(viewport: Viewport) -> QMarginsF:
    """Room for the labels at the edge."""
    side = min(viewport.width * 0.08, 70)
    return QMarginsF(side, 20, side, 20)
