"""The strips above and below the map. They stand outside it, so that they can never cover a terminal."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from ltlgui.canvas.painting.legend import Legend
from ltlgui.canvas.painting.notices import NOTICES_HEIGHT, paint_notices
from ltlgui.canvas.reacting.state import MapState
from ltlgui.canvas.reacting.surface import Surface


class NoticeStrip(QWidget):
    def __init__(self, surface: Surface, parent: QWidget) -> None:
        super().__init__(parent)
        self._surface = surface
        self.setFixedHeight(NOTICES_HEIGHT)
        surface.state.changed.connect(self.update)
        surface.notices_changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        state = self._surface.state
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_notices(painter, state.picture, state.viewport, self._surface.notices())


class LegendStrip(QWidget):
    """It grows by a row when it must, and shrinks only for another width or network, so that the map holds still."""

    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent)
        self._state, self._sized_for = state, 0.0
        self.setFixedHeight(Legend(state.picture, state.viewport).height)
        state.changed.connect(self.update)
        state.replaced.connect(self._start_afresh)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._follow()

    def paintEvent(self, event: QPaintEvent) -> None:
        legend = self._follow()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._state.picture.theme.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            legend.paint(painter)

    def _follow(self) -> Legend:
        width = self.width()
        legend = Legend(self._state.picture, replace(self._state.viewport, width=width))
        if legend.height > self.height() or width != self._sized_for:
            self._sized_for = width
            self.setFixedHeight(legend.height)
        return legend

    @Slot()
    def _start_afresh(self) -> None:
        self._sized_for = 0.0
