"""The map as an image, or on any other painter."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from ltlgui.canvas.composition import margins, paint_foreground, slow_layers
from ltlgui.canvas.labels import place_labels
from ltlgui.canvas.notices import notices
from ltlgui.canvas.picture import Picture
from ltlgui.canvas.viewport import Viewport
from ltlgui.project.errors import InputError
from ltlgui.storage.atomic import write_file

_PNG_PIXEL_RATIO = 2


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
    encode = {".png": _png, ".svg": _svg}.get(path.suffix.lower())
    if encode is None:
        raise InputError(f"{path.name}: the map can be saved as .png or .svg.")
    buffer = QBuffer()
    encode(picture, viewport or whole_network(picture), buffer)
    write_file(path, bytes(buffer.data().data()))


def _png(picture: Picture, viewport: Viewport, buffer: QBuffer) -> None:
    image = QImage(viewport.rect.size().toSize() * _PNG_PIXEL_RATIO, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_PNG_PIXEL_RATIO)
    with QPainter(image) as painter:
        paint_map(painter, picture, viewport)
    image.save(buffer, "PNG")  # type: ignore[call-overload]


def _svg(picture: Picture, viewport: Viewport, buffer: QBuffer) -> None:
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(QSize(round(viewport.width), round(viewport.height)))
    generator.setViewBox(QRectF(viewport.rect))
    generator.setTitle("Load plan")
    with QPainter(generator) as painter:
        paint_map(painter, picture, viewport)
