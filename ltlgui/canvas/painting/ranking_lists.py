"""Lays out and paints the rankings: down the side of the map in the window, and across under it in an image."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ltlgui.analysis.formatting import format_way
from ltlgui.canvas.painting.labels import MARK_SIZE, paint_mark
from ltlgui.canvas.painting.style import pixel_font
from ltlgui.canvas.painting.terminals import paint_terminal
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.canvas.scene.visible_rankings import Ranked, Ranking, rankings, scope
from ltlgui.editing.selection import Selection

_PIXELS, _LINE, _TITLE, _BETWEEN_ENTRIES, _INSET, _WIDEST = 11, 13.0, 26.0, 4.0, 8.0, 320.0


class RankingLists:
    def __init__(self, scene: MapScene, viewport: Viewport, width: float | None = None) -> None:
        """Lays the lists out down a panel of this width. Without one, they stand side by side under the map."""
        self._scene, self._scope = scene, scope(scene, viewport)
        self._titles: list[tuple[QRectF, Ranking]] = []
        self._rows: list[tuple[QRectF, Ranking, Ranked]] = []
        across, width = width is None, width or min(viewport.width / 3, _WIDEST)
        y, self.height = _LINE + 2, 0.0
        for place, ranking in enumerate(rankings(scene, viewport)):
            x, y = (place * width, _LINE + 2) if across else (0.0, y)
            self._titles.append((QRectF(x + _INSET, y + 9, width - 2 * _INSET, _LINE), ranking))
            y += _TITLE
            for entry in ranking.entries:
                box = QRectF(x + _INSET, y, width - 2 * _INSET, _LINE + _BETWEEN_ENTRIES)
                self._rows.append((box, ranking, entry))
                y = box.bottom()
            self.height = max(self.height, y + 4)

    def entry_at(self, pixel: QPointF) -> Ranked | None:
        return next((entry for box, _, entry in self._rows if box.contains(pixel)), None)

    def selection_of(self, entry: Ranked) -> Selection:
        first, *second = (self._scene.network.ids[k] for k in entry.terminals)
        return Selection(lane=(first, second[0])) if second else Selection(frozenset({first}))

    def entry_of(self, selection: Selection) -> Ranked | None:
        wanted = replace(selection, destination=None)
        return next((entry for *_, entry in self._rows if self.selection_of(entry) == wanted), None)

    def paint(self, painter: QPainter, height: float, highlighted: Ranked | None = None) -> None:
        """Paints the lists from the painter's origin. What does not fit into `height` is left out."""
        theme, scene = self._scene.theme, self._scene
        rows = [row for row in self._rows if row[0].bottom() <= height]
        if rows:
            painter.setFont(pixel_font(_PIXELS))
            painter.setPen(QColor(theme.muted))
            painter.drawText(QPointF(_INSET, _LINE + 2), self._scope)
        for box, ranking in self._titles:
            if any(each is ranking for _, each, _ in rows):
                self._paint_line(painter, box, ranking.title, ranking.measure, title=True)
        for box, ranking, entry in rows:
            if entry is highlighted:
                painter.fillRect(box.adjusted(-4, -1, 4, -1), QColor(theme.selected))
            mark = QPointF(box.left() + MARK_SIZE / 2, box.top() + _LINE / 2 + 0.5)
            if not entry.mark:
                paint_terminal(painter, mark, 4.5, True, theme)
            elif not scene.dims_services:
                paint_mark(painter, mark, entry.mark, ranking.kind, theme)
            names = format_way(*(scene.network.labels[k] for k in entry.terminals))
            line = QRectF(box.left() + MARK_SIZE + 4, box.top(), box.width() - MARK_SIZE - 4, _LINE)
            self._paint_line(painter, line, names, entry.figure)

    def _paint_line(self, painter: QPainter, box: QRectF, words: str, figure: str, title: bool = False) -> None:
        """Paints words on the left and a figure on the right. Only the words are ever cut short."""
        theme, baseline = self._scene.theme, box.top() + _PIXELS
        taken = QFontMetricsF(pixel_font(_PIXELS)).horizontalAdvance(figure)
        painter.setFont(pixel_font(_PIXELS))
        painter.setPen(QColor(theme.muted))
        painter.drawText(QPointF(box.right() - taken, baseline), figure)
        painter.setFont(font := pixel_font(_PIXELS, title))
        painter.setPen(QColor(theme.text))
        room = box.width() - taken - 5 * bool(figure)
        words = QFontMetricsF(font).elidedText(" ".join(words.split()), Qt.TextElideMode.ElideMiddle, room)
        painter.drawText(QPointF(box.left(), baseline), words)
