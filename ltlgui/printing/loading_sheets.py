"""A sheet for each terminal's dock: freight for these destinations goes on the trailer to X."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QStaticText

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.figures import format_amount, format_share
from ltlgui.analysis.table import natural_order
from ltlgui.canvas.painting.inks import lettering
from ltlgui.printing.pages import BOTTOM, LEFT, RIGHT, TOP, WIDTH, Pages, one_line, text_width
from ltlgui.theme import LIGHT

_FIRST_BAND, _BAND, _ABOVE_NAMES, _BELOW_NAMES, _INDENT = TOP + 66, 22.0, 3.0, 7.0, 8.0
_INDEX_COLUMNS, _INDEX_ROW = 3, 16.0
_INDEX_ROWS = int((BOTTOM - TOP - 40) / _INDEX_ROW)


class _TrailerBlock(NamedTuple):
    """A service and its destinations, or as many of them as the page has room for."""

    lane: int
    top: float
    rows: list[list[int]]
    continued: bool


class LoadingSheets:
    """Laid out before anything is printed, so that the index can give page numbers."""

    def __init__(self, costed: CostedPlan) -> None:
        self._costed = costed
        terminals = costed.network.terminals
        self._names = [*map(one_line, costed.network.distinct_labels)]
        self._order = sorted(range(len(terminals)), key=lambda k: natural_order(self._names[k]))
        self._rank = np.argsort(self._order)
        self._pixels = 14 if len(terminals) <= 50 else 12 if len(terminals) <= 150 else 10
        self._row = self._pixels * 1.4
        # Most names take one column. A long one takes several, rather than be cut.
        widths = np.array([text_width(name, self._pixels) + 10 for name in self._names] or [1])
        self._columns = int(np.clip((WIDTH - _INDENT) // np.quantile(widths, 0.97), 1, 8))
        self._column = (WIDTH - _INDENT) / self._columns
        self._spans = np.minimum(np.ceil(widths / self._column), self._columns).astype(int).tolist()
        self._sheets = {terminal: self._lay_out(terminal) for terminal in self._order}

    def _rows(self, destinations: list[int]) -> Iterator[list[int]]:
        row: list[int] = []
        used = 0
        for each in destinations:
            if used + self._spans[each] > self._columns:
                yield row
                row, used = [], 0
            row.append(each)
            used += self._spans[each]
        yield row

    def _lay_out(self, terminal: int) -> list[list[_TrailerBlock]]:
        figures, lanes = self._costed.evaluation, self._costed.problem.lanes
        services = figures.services[lanes.source[figures.services] == terminal]
        following = np.where(figures.freight[terminal] > 0, self._costed.plan.next[terminal], -1)
        sheet: list[list[_TrailerBlock]] = [[]]
        y = _FIRST_BAND
        for lane in services[np.argsort(self._rank[lanes.target[services]])].tolist():
            destinations = np.flatnonzero(following == lanes.target[lane])
            rows, continued = list(self._rows(destinations[np.argsort(self._rank[destinations])].tolist())), False
            while rows:
                room = int((BOTTOM - y - _BAND - _ABOVE_NAMES) // self._row)
                if room < min(len(rows), 3):
                    sheet.append([])
                    y = _FIRST_BAND
                    continue
                sheet[-1].append(_TrailerBlock(lane, y, rows[:room], continued))
                y += _BAND + _ABOVE_NAMES + len(rows[:room]) * self._row + _BELOW_NAMES
                rows, continued = rows[room:], True
        return sheet

    def print_index(self, pages: Pages, pages_before: int) -> None:
        per_page, column = _INDEX_COLUMNS * _INDEX_ROWS, (WIDTH + 20) / _INDEX_COLUMNS
        number = pages_before + math.ceil(len(self._order) / per_page) + 1
        for first in range(0, len(self._order), per_page):
            pages.turn()
            pages.text("Loading sheets", LEFT, TOP + 18, 20, bold=True)
            listed = self._order[first : first + per_page]
            for place, terminal in enumerate(listed):
                across, down = divmod(place, math.ceil(len(listed) / _INDEX_COLUMNS))
                x, y = LEFT + across * column, TOP + 50 + down * _INDEX_ROW
                pages.text(self._names[terminal], x, y, 10, room=column - 52)
                pages.text(str(number), x + column - 20, y, 10, LIGHT.muted, ends_there=True)
                pages.rule(y + 4.5, x, x + column - 20)
                number += len(self._sheets[terminal])

    def print_sheets(self, pages: Pages, on_sheet: Callable[[int], None] | None) -> None:
        # Each name is shaped once: a large network prints every one of them hundreds of times.
        metrics = QFontMetricsF(lettering(self._pixels))
        shaped = [
            QStaticText(metrics.elidedText(n, Qt.TextElideMode.ElideMiddle, WIDTH - _INDENT)) for n in self._names
        ]
        for text in shaped:
            text.setTextFormat(Qt.TextFormat.PlainText)
        for done, (terminal, sheet) in enumerate(self._sheets.items()):
            if on_sheet:
                on_sheet(done)
            for number, blocks in enumerate(sheet, 1):
                pages.turn()
                part = f", {number} of {len(sheet)}" if len(sheet) > 1 else ""
                pages.text(f"Loading sheet{part}", LEFT, TOP + 8, 11, LIGHT.muted)
                pages.text(self._names[terminal], LEFT, TOP + 34, 22, bold=True)
                rule = "Freight for the destinations under a heading goes on that trailer."
                pages.text(rule if blocks else "No freight leaves this terminal.", LEFT, TOP + 54, 11, LIGHT.muted)
                for block in blocks:
                    self._print_band(pages, block)
                    self._print_names(pages, block, shaped)

    def _print_band(self, pages: Pages, block: _TrailerBlock) -> None:
        figures, lane, baseline = self._costed.evaluation, block.lane, block.top + 16
        pages.painter.fillRect(QRectF(LEFT, block.top, WIDTH, _BAND), QColor(LIGHT.selected))
        trailers, load = format_amount(figures.trailers[lane]), format_amount(figures.load[lane])
        if (days := self._costed.problem.days) > 1:
            trailers += f" ({format_amount(figures.trailers[lane] / days)} a day)"
        facts = f"Trailers {trailers} · load {load} · {format_share(figures.utilisation[lane])} full"
        pages.text(facts, RIGHT - _INDENT, baseline, 10, LIGHT.muted, ends_there=True)
        name = self._names[self._costed.problem.lanes.target[lane]]
        heading = f"Trailer to {name}{' (continued)' if block.continued else ''}"
        pages.text(
            heading, LEFT + _INDENT, baseline, max(self._pixels, 12), bold=True, room=WIDTH - 30 - text_width(facts, 10)
        )

    def _print_names(self, pages: Pages, block: _TrailerBlock, shaped: list[QStaticText]) -> None:
        pages.painter.setFont(lettering(self._pixels))
        for down, row in enumerate(block.rows):
            x, y = LEFT + _INDENT, block.top + _BAND + _ABOVE_NAMES + down * self._row
            for destination in row:
                pages.painter.drawStaticText(QPointF(x, y), shaped[destination])
                x += self._spans[destination] * self._column
