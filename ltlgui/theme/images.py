"""Saves any drawing as PNG or SVG."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QRect, QSize
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from ltlgui.storage.atomic import write_file
from ltlgui.storage.xml_text import spelt_for_xml

_PNG_PIXEL_RATIO = 2


def write_image(path: Path, size: QSize, title: str, paint: Callable[[QPainter], None]) -> None:
    """Saves a drawing: as SVG if the path ends so, else as PNG."""
    buffer = QBuffer()
    canvas: QSvgGenerator | QImage
    if path.suffix.lower() == ".svg":
        canvas = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        canvas.setOutputDevice(buffer)
        canvas.setResolution(96)
        canvas.setSize(size)
        canvas.setViewBox(QRect(0, 0, size.width(), size.height()))
        canvas.setTitle(title)
    else:
        canvas = QImage(size * _PNG_PIXEL_RATIO, QImage.Format.Format_RGB32)
        canvas.setDevicePixelRatio(_PNG_PIXEL_RATIO)
    with QPainter(canvas) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint(painter)
    if isinstance(canvas, QImage):
        QImageWriter(buffer, b"png").write(canvas)
    data = bytes(buffer.data().data())
    # Qt writes a name's control characters into the SVG as they are.
    write_file(path, data if isinstance(canvas, QImage) else spelt_for_xml(data.decode()).encode())
