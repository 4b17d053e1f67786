"""The map as an image, or on any other painter."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ltlgui.canvas.painting.label_placement import place_labels
from ltlgui.canvas.painting.layers import margins, paint_foreground, slow_layers
from ltlgui.canvas.painting.legend import Legend
from ltlgui.canvas.painting.notices import NOTICES_HEIGHT, notices, paint_notices
from ltlgui.canvas.painting.ranking_lists import RankingLists
from ltlgui.canvas.painting.style import pixel_font
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.errors import InputError
from ltlgui.theme.images import write_image

_TITLE_HEIGHT = 40


def whole_network(scene: MapScene, width: float = 1400, height: float = 900) -> Viewport:
    """The view that leaves room for the notices, the legend and the rankings in an image of this size."""
    viewport = Viewport(width, height, scene.network.geographic)
    viewport = viewport.fitted(scene.points, margins(viewport))
    viewport = replace(viewport, height=height - _height_outside(scene, viewport))
    return viewport.fitted(scene.points, margins(viewport))


def _height_outside(scene: MapScene, viewport: Viewport) -> float:
    return NOTICES_HEIGHT + Legend(scene, viewport).height + RankingLists(scene, viewport).height


def paint_map(painter: QPainter, scene: MapScene, viewport: Viewport) -> None:
    """Paints the notices, the map, the legend and the rankings, down from the painter's origin."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_notices(painter, scene, viewport, list(notices(scene)))
    painter.translate(0, NOTICES_HEIGHT)
    painter.save()
    painter.setClipRect(viewport.rect)
    for layer in slow_layers(scene):
        painter.setOpacity(layer.opacity)
        for _ in layer.paint(scene, painter, viewport) if layer.opacity else ():
            pass
    painter.setOpacity(1)
    paint_foreground(painter, scene, viewport, place_labels(scene, viewport))
    painter.restore()
    painter.translate(0, viewport.height)
    legend, lists = Legend(scene, viewport), RankingLists(scene, viewport)
    legend.paint(painter)
    painter.translate(0, legend.height)
    painter.fillRect(QRectF(0, 0, viewport.width, lists.height), QColor(scene.theme.surface))
    lists.paint(painter, lists.height)
    painter.restore()


def export_map(scene: MapScene, path: Path, viewport: Viewport | None = None, title: str = "") -> None:
    """Writes the map as PNG or SVG, by the ending; without a viewport, the whole network. Needs a QGuiApplication."""
    if path.suffix.lower() not in (".png", ".svg"):
        raise InputError(f"{path.name}: the map can be saved as .png or .svg.")
    shown, title = viewport or whole_network(scene), " ".join(title.split())
    heading = QRectF(0, 0, shown.width, _TITLE_HEIGHT * bool(title))

    def paint(painter: QPainter) -> None:
        font, room = pixel_font(20, bold=True), heading.adjusted(8, 6, -8, 0)
        painter.fillRect(heading, QColor(scene.theme.surface))
        painter.setFont(font)
        painter.setPen(QColor(scene.theme.text))
        text = QFontMetricsF(font).elidedText(title, Qt.TextElideMode.ElideRight, room.width())
        painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
        painter.translate(0, heading.height())
        paint_map(painter, scene, shown)

    size = QSizeF(shown.width, heading.height() + shown.height + _height_outside(scene, shown)).toSize()
    write_image(path, size, title or "Load plan", paint)
