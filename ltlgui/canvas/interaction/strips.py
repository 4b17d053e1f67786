"""The strips above and below the map. They stand outside it, so that they can never cover a terminal."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from ltlgui.canvas.interaction.interactive_map import InteractiveMap
from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.canvas.painting.legend import Legend
from ltlgui.canvas.painting.notices import NOTICES_HEIGHT, paint_notices


class NoticeStrip(QWidget):
    def __init__(self, map_widget: InteractiveMap, parent: QWidget) -> None:
        super().__init__(parent)
        self._map = map_widget
        self.setFixedHeight(NOTICES_HEIGHT)
        map_widget.state.changed.connect(self.update)
        map_widget.notices_changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        state = self._map.state
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_notices(painter, state.scene, state.viewport, self._map.notices())


class LegendStrip(QWidget):
    """Shows the legend. It grows as needed, but shrinks only for another width or network, so the map holds still."""

    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent)
        self._state, self._sized_for = state, 0.0
        self.setFixedHeight(Legend(state.scene, state.viewport).height)
        state.changed.connect(self.update)
        state.replaced.connect(self._reset)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._follow()

    def paintEvent(self, event: QPaintEvent) -> None:
        legend = self._follow()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._state.scene.theme.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            legend.paint(painter)

    def _follow(self) -> Legend:
        width = self.width()
        legend = Legend(self._state.scene, replace(self._state.viewport, width=width))
        if legend.height > self.height() or width != self._sized_for:
            self._sized_for = width
            self.setFixedHeight(legend.height)
        return legend

    @Slot()
    def _reset(self) -> None:
        self._sized_for = 0.0
