"""The parts of a loading sheet: a band with a heading, and lines under it. They run on over the pages."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QStaticText

from ltlgui.canvas.painting.style import pixel_font
from ltlgui.printing.pages import LEFT, RIGHT, WIDTH, Pages, one_line, text_width
from ltlgui.theme import LIGHT

INDENT = 8.0
INNER_WIDTH = WIDTH - INDENT
_BAND, _ABOVE_LINES, _BELOW_LINES, _LEADING = 22.0, 3.0, 7.0, 1.4
_FACTS_ROW, _FEWEST_ROWS, _HANGING = 14.0, 3, 20.0


class Cell(NamedTuple):
    x: float
    """From the left of its column."""
    text: str
    room: float = INNER_WIDTH
    heads: bool = False
    """Whether it heads the lines below. It is then bold, and stays on one page with them if it can."""


class Block(NamedTuple):
    heading: str
    facts: str
    """Stands small at the right of the band, or under the heading if they do not both fit."""
    lines: Sequence[Sequence[Cell]]
    columns: int = 1
    """On each page, the lines run down one column and then down the next."""


class Placed(NamedTuple):
    """As much of a block as one page has room for."""

    top: float
    block: Block


def wrapped(parts: Iterable[str], pixels: int) -> Iterator[list[Cell]]:
    """The parts with spaces between them, on as many lines as they need. All lines but the first are indented."""
    x, text = 0.0, ""
    for part in parts:
        if text and x + text_width(f"{text} {part}", pixels) > INNER_WIDTH:
            yield [Cell(x, text)]
            x, text = _HANGING, ""
        text = f"{text} {part}" if text else part
    if text:
        yield [Cell(x, text)]


class BlockPrinter:
    def __init__(self, pixels: int, top: float, bottom: float) -> None:
        self._pixels, self._top, self._bottom = pixels, top, bottom
        self._row, self._heading_pixels = pixels * _LEADING, max(pixels, 12)
        # Each text is shaped once: a large network prints every name hundreds of times.
        self._shaped: dict[tuple[str, float, bool], QStaticText] = {}

    def paginate(self, blocks: Iterable[Block]) -> list[list[Placed]]:
        sheet: list[list[Placed]] = [[]]
        y = self._top
        for block in blocks:
            lines, heading = block.lines, block.heading
            while lines:
                band = self._band_height(heading, block.facts)
                room = int((self._bottom - y - band - _ABOVE_LINES) // self._row)
                fewest = min(math.ceil(len(lines) / block.columns), _FEWEST_ROWS)
                heads = [place for place, line in enumerate(lines[: max(room, 0) + 1]) if line and line[0].heads]
                if heads and room < len(lines) and (heads[-1] or sheet[-1]):
                    room = heads[-1]
                    fewest = 1
                if room < fewest:
                    sheet.append([])
                    y = self._top
                    continue
                fitting, lines = lines[: room * block.columns], lines[room * block.columns :]
                sheet[-1].append(Placed(y, block._replace(heading=heading, lines=fitting)))
                y += band + _ABOVE_LINES + math.ceil(len(fitting) / block.columns) * self._row + _BELOW_LINES
                heading = f"{block.heading} (continued)"
                if lines:
                    y = self._bottom
        return sheet

    def print(self, pages: Pages, placed: Placed) -> None:
        (top, block), painter = placed, pages.painter
        band, room = self._band_height(block.heading, block.facts), WIDTH - 2 * INDENT
        painter.fillRect(QRectF(LEFT, top, WIDTH, band), QColor(LIGHT.selected))
        pages.text(block.facts, RIGHT - INDENT, top + band - 6, 10, room=room, ends_there=True)
        pages.text(block.heading, LEFT + INDENT, top + 16, self._heading_pixels, bold=True, room=room)
        fonts = [pixel_font(self._pixels, bold) for bold in (False, True)]
        rows = math.ceil(len(block.lines) / block.columns)
        for number, line in enumerate(block.lines):
            across, down = divmod(number, rows)
            x, y = LEFT + INDENT + across * INNER_WIDTH / block.columns, top + band + _ABOVE_LINES + down * self._row
            for cell in line:
                painter.setFont(fonts[cell.heads])
                painter.drawStaticText(QPointF(x + cell.x, y), self._shape(cell.text, cell.room, cell.heads))

    def _band_height(self, heading: str, facts: str) -> float:
        needed = text_width(heading, self._heading_pixels, bold=True) + text_width(facts, 10) + 4 * INDENT
        return _BAND + _FACTS_ROW * (needed > WIDTH)

    def _shape(self, text: str, room: float, bold: bool) -> QStaticText:
        if (text, room, bold) not in self._shaped:
            metrics = QFontMetricsF(pixel_font(self._pixels, bold))
            shaped = QStaticText(metrics.elidedText(one_line(text), Qt.TextElideMode.ElideMiddle, room))
            shaped.setTextFormat(Qt.TextFormat.PlainText)
            self._shaped[text, room, bold] = shaped
        return self._shaped[text, room, bold]
