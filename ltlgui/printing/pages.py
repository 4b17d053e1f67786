"""The pages of a PDF: their paper, their footer and their few kinds of text. Lengths are 96ths of an inch."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QIODevice, QLineF, QLocale, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPageSize, QPainter, QPdfWriter, QPen

from ltlgui import __version__
from ltlgui.canvas.painting.style import pixel_font
from ltlgui.importing.places.lookup import main_country
from ltlgui.project.network import Network
from ltlgui.theme import LIGHT

LEFT, TOP, WIDTH = 50.0, 48.0, 694.0
RIGHT = LEFT + WIDTH
"""The text is as wide on Letter as on A4, and stands in the middle of either."""
_FOOT = 62.0
_LETTER_COUNTRIES = frozenset(["BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE"])


def bottom_of(paper: QPageSize) -> float:
    """Where the text ends, above the footer."""
    return paper.sizePixels(96).height() - _FOOT


def text_width(text: str, pixels: int, bold: bool = False) -> float:
    return QFontMetricsF(pixel_font(pixels, bold)).horizontalAdvance(text)


def one_line(text: str) -> str:
    return " ".join(text.split())


class Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, footer: str, warning: str) -> None:
        self.painter = painter
        self._writer, self._footer, self._warning = writer, footer, warning
        self.bottom = bottom_of(writer.pageLayout().pageSize())
        self.number = 0

    def turn(self) -> None:
        """Starts a page; call it for the first one too. Sheets are handed out singly, so each carries the warning."""
        if self.number:
            self._writer.newPage()
        self.number += 1
        self.rule(self.bottom + 14)
        self.text(self._footer, LEFT, self.bottom + 30, 9, LIGHT.muted, room=WIDTH - 70)
        self.text(f"Page {self.number}", RIGHT, self.bottom + 30, 9, LIGHT.muted, ends_there=True)
        self.text(self._warning, LEFT, TOP - 14, 10, LIGHT.danger, bold=True)

    def text(
        self,
        text: str,
        x: float,
        baseline: float,
        pixels: int,
        colour: str = LIGHT.text,
        *,
        bold: bool = False,
        room: float = WIDTH,
        ends_there: bool = False,
    ) -> None:
        font = pixel_font(pixels, bold)
        text = QFontMetricsF(font).elidedText(one_line(text), Qt.TextElideMode.ElideMiddle, room)
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))
        self.painter.drawText(QPointF(x - text_width(text, pixels, bold) if ends_there else x, baseline), text)

    def paragraph(self, text: str, top: float, colour: str = LIGHT.text) -> float:
        """Prints wrapped text, and returns the height on the page at which it ends."""
        self.painter.setFont(pixel_font(11))
        self.painter.setPen(QColor(colour))
        room, flags = QRectF(LEFT, top, WIDTH, 62), Qt.TextFlag.TextWordWrap
        self.painter.drawText(room, flags, text)
        return min(self.painter.boundingRect(room, flags, text).bottom(), room.bottom())

    def rule(self, y: float, left: float = LEFT, right: float = RIGHT) -> None:
        self.painter.setPen(QPen(QColor(LIGHT.border), 0.7))
        self.painter.drawLine(QLineF(left, y, right, y))


@contextmanager
def open_pages(device: QIODevice, paper: QPageSize, title: str, footer: str, warning: str) -> Iterator[Pages]:
    writer = QPdfWriter(device)
    writer.setPageSize(paper)
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(title)
    writer.setCreator(f"LTL Load Planner {__version__}")
    with QPainter(writer) as painter:
        painter.translate((writer.width() - WIDTH) / 2 - LEFT, 0)
        yield Pages(writer, painter, footer, warning)


def local_paper(network: Network | None = None) -> QPageSize:
    """Letter where the user's locale or the network's country has it, and else A4."""
    # On Linux the paper has a locale of its own, which Qt does not read.
    named = os.environ.get("LC_ALL") or os.environ.get("LC_PAPER")
    country = (QLocale(named) if named else QLocale.system()).name().partition("_")[2]
    letter = country in _LETTER_COUNTRIES or (network is not None and main_country(network) in _LETTER_COUNTRIES)
    return QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
