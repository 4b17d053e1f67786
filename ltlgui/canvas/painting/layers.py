"""The order of the map's layers, for the screen and for export alike."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPainter

from ltlgui.canvas.painting.background import paint_background, paint_towns, shows_base_map
from ltlgui.canvas.painting.highlights import has_highlights, paint_highlights
from ltlgui.canvas.painting.labels import Label, paint_labels, paint_leaders
from ltlgui.canvas.painting.layer_cache import PaintSteps
from ltlgui.canvas.painting.services import paint_services
from ltlgui.canvas.painting.terminals import paint_terminals
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport


class Layer(NamedTuple):
    paint: Callable[[MapScene, QPainter, Viewport], PaintSteps]
    content: object
    """Changes whenever the layer must be drawn again."""
    opacity: float


def slow_layers(scene: MapScene) -> list[Layer]:
    # A costed plan is a cheap key, as it compares by identity. Without a plan, only the lanes matter.
    lanes = scene.plan or (scene.network.lanes, scene.network.listed_lanes_only)
    lines = lanes, scene.points.tobytes(), scene.display, scene.table_filter
    picked = scene.selection, scene.comparison, tuple(scene.network.locked_next.items())
    return [
        Layer(paint_background, (scene.theme, shows_base_map(scene)), 1.0),
        Layer(_paint_towns_and_services, (scene.theme, lines), scene.services_opacity),
        Layer(paint_highlights, (scene.theme, lines, picked), float(has_highlights(scene))),
    ]


def _paint_towns_and_services(scene: MapScene, painter: QPainter, viewport: Viewport) -> PaintSteps:
    """Paints the towns with the services: they avoid terminals, so the background would be redrawn on every move."""
    if shows_base_map(scene):
        paint_towns(painter, scene.theme, viewport, scene.points)
    yield from paint_services(scene, painter, viewport)


def paint_foreground(painter: QPainter, scene: MapScene, viewport: Viewport, labels: list[Label]) -> None:
    paint_leaders(painter, scene.theme, labels)
    paint_terminals(painter, scene, viewport)
    paint_labels(painter, scene.theme, labels)


def margins(viewport: Viewport) -> QMarginsF:
    """The margins round a fitted network, which leave room for the labels at its edge."""
    side = min(viewport.width * 0.08, 70)
    return QMarginsF(side, 20, side, 20)
