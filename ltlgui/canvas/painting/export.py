"""The map as an image, or on any other painter."""

from pathlib import Path

from PySide6.QtGui import QPainter

from ltlgui.canvas.painting.composition import margins, paint_foreground, slow_layers
from ltlgui.canvas.painting.labels import place_labels
from ltlgui.canvas.painting.notices import notices
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.errors import InputError
from ltlgui.theme.images import write_image


def whole_network(picture: Picture, width: float = 1400, height: float = 900) -> Viewport:
    viewport = Viewport(width, height, picture.network.geographic)
    return viewport.fitted(picture.points, margins(picture, viewport))


def paint_map(painter: QPainter, picture: Picture, viewport: Viewport) -> None:
    """All at once, into the rectangle from the painter's origin to the viewport's size."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setClipRect(viewport.rect)
    for layer in slow_layers(picture):
        painter.setOpacity(layer.opacity)
        for _ in layer.paint(picture, painter, viewport) if layer.opacity else ():
            pass
    painter.setOpacity(1)
    paint_foreground(painter, picture, viewport, place_labels(picture, viewport), list(notices(picture)))
    painter.restore()


def export_map(picture: Picture, path: Path, viewport: Viewport | None = None) -> None:
    """PNG or SVG, by the ending. Without a viewport it shows the whole network. It needs a QGuiApplication."""
    if path.suffix.lower() not in (".png", ".svg"):
        raise InputError(f"{path.name}: the map can be saved as .png or .svg.")
    shown = viewport or whole_network(picture)
    write_image(path, shown.rect.size().toSize(), "Load plan", lambda painter: paint_map(painter, picture, shown))
