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
        self._shaped: dict[tuple[str, float], QStaticText] = {}

    def paginate(self, blocks: Iterable[Block]) -> list[list[Placed]]:
        sheet: list[list[Placed]] = [[]]
        y = self._top
        for block in blocks:
            lines, heading = block.lines, block.heading
            while lines:
                band = self._band_height(heading, block.facts)
                room = int((self._bottom - y - band - _ABOVE_LINES) // self._row)
                if room < min(math.ceil(len(lines) / block.columns), _FEWEST_ROWS):
                    sheet.append([])
                    y = self._top
                    continue
                fitting, lines = lines[: room * block.columns], lines[room * block.columns :]
                sheet[-1].append(Placed(y, block._replace(heading=heading, lines=fitting)))
                y += band + _ABOVE_LINES + math.ceil(len(fitting) / block.columns) * self._row + _BELOW_LINES
                heading = f"{block.heading} (continued)"
        return sheet

    def print(self, pages: Pages, placed: Placed) -> None:
        (top, block), painter = placed, pages.painter
        band, room = self._band_height(block.heading, block.facts), WIDTH - 2 * INDENT
        painter.fillRect(QRectF(LEFT, top, WIDTH, band), QColor(LIGHT.selected))
        pages.text(block.facts, RIGHT - INDENT, top + band - 6, 10, room=room, ends_there=True)
        pages.text(block.heading, LEFT + INDENT, top + 16, self._heading_pixels, bold=True, room=room)
        painter.setFont(pixel_font(self._pixels))
        rows = math.ceil(len(block.lines) / block.columns)
        for number, line in enumerate(block.lines):
            across, down = divmod(number, rows)
            x, y = LEFT + INDENT + across * INNER_WIDTH / block.columns, top + band + _ABOVE_LINES + down * self._row
            for cell in line:
                painter.drawStaticText(QPointF(x + cell.x, y), self._shape(cell.text, cell.room))

    def _band_height(self, heading: str, facts: str) -> float:
        needed = text_width(heading, self._heading_pixels, bold=True) + text_width(facts, 10) + 4 * INDENT
        return _BAND + _FACTS_ROW * (needed > WIDTH)

    def _shape(self, text: str, room: float) -> QStaticText:
        if (text, room) not in self._shaped:
            cut = QFontMetricsF(pixel_font(self._pixels)).elidedText(one_line(text), Qt.TextElideMode.ElideMiddle, room)
            self._shaped[text, room] = shaped = QStaticText(cut)
            shaped.setTextFormat(Qt.TextFormat.PlainText)
        return self._shaped[text, room]
