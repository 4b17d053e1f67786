"""A map without tools, for the pages whose tables have most of the room. It follows the selection."""

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.comparison import Comparison
from ltlgui.canvas.interaction.interactive_map import InteractiveMap
from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.canvas.interaction.strips import LegendStrip, NoticeStrip
from ltlgui.canvas.scene.elements import DisplayOptions
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import down


class SmallMap(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.state = MapState(document, self)
        self.state.set_display(DisplayOptions(rankings=False))
        self._close_up: tuple[float, float, float] | None = None
        """The view that the map took by itself for a short lane. It is left again, unless the user has moved it."""
        self.map = InteractiveMap(self.state, self, editable=False)
        strips = NoticeStrip(self.map, self), LegendStrip(self.state, self)
        self.setLayout(down(strips[0], (self.map, 1), strips[1], margins=(0, 0, 0, 0), spacing=0))
        for key, act in (("F", self.state.fit), ("Home", self.state.fit), ("Esc", self._deselect)):
            QShortcut(QKeySequence(key), self.map, act, context=Qt.ShortcutContext.WidgetShortcut)
        document.selection_changed.connect(self._reveal_selection)

    def sizeHint(self) -> QSize:
        return QSize(420, 360)

    def showEvent(self, event: QShowEvent) -> None:
        self._reveal_selection()

    @Slot(object)
    def show_comparison(self, comparison: Comparison | None) -> None:
        self.state.set_comparison(comparison)

    @Slot()
    def _deselect(self) -> None:
        self.state.document.select(Selection())

    @Slot()
    def _reveal_selection(self) -> None:
        if not self.isVisible():
            return
        # What is chosen on the map itself must stay under the mouse.
        if not self.map.underMouse():
            if self._view() == self._close_up:
                self.state.fit()
            self._close_up = self._view() if self.state.zoom_to_short_lane() else None
        self.state.reveal_selection()

    def _view(self) -> tuple[float, float, float]:
        return self.state.viewport.x, self.state.viewport.y, self.state.viewport.scale
