"""Makes the icons that Linux, Windows and macOS bundles need from resources/icons/ltlgui.svg.

python -m build_spec.make_icons
"""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

SOURCE = Path(__file__).parents[1] / "resources" / "icons" / "ltlgui.svg"
WINDOWS_SIZES = 16, 24, 32, 48, 64, 256
MAC_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512}


def png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(SOURCE)).render(painter)
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def ico() -> bytes:
    """Qt writes only one size into a file, and both containers are no more than a list of PNG images."""
    directory, images = struct.pack("<3H", 0, 1, len(WINDOWS_SIZES)), b""
    for size in WINDOWS_SIZES:
        image, offset = png(size), 6 + 16 * len(WINDOWS_SIZES) + len(images)
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        images += image
    return directory + images


def icns() -> bytes:
    def chunk(kind: bytes, content: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(content)) + content

    return chunk(b"icns", b"".join(chunk(kind, png(size)) for kind, size in MAC_SIZES.items()))


def main() -> None:
    application = QGuiApplication(["make_icons", "-platform", "offscreen"])
    for suffix, content in ((".png", png(256)), (".ico", ico()), (".icns", icns())):
        SOURCE.with_suffix(suffix).write_bytes(content)
    application.shutdown()


if __name__ == "__main__":
    main()
