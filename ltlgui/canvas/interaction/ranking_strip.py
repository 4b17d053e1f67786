"""The rankings beside the map. A click on an entry selects it."""

from PySide6.QtCore import QEvent, QPointF, Qt, Slot
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from ltlgui.canvas.interaction.hover import lane_tip, terminal_tip
from ltlgui.canvas.interaction.map_widget import MapWidget
from ltlgui.canvas.painting.ranking_lists import RankingLists
from ltlgui.canvas.scene.visible_rankings import Ranked
from ltlgui.editing.selection import Selection

_NO_PLAN = "Once there is a plan, its busiest lanes and its hubs are listed here."
_SWITCHED_OFF = "The rankings are switched off under Filter."


class RankingStrip(QWidget):
    """Lists what the map has marked. It is renewed with the map's labels, and not for every frame."""

    def __init__(self, map_widget: MapWidget, parent: QWidget) -> None:
        super().__init__(parent)
        self._state = map_widget.state
        self._scene = self._state.scene
        self.lists = RankingLists(self._scene, self._state.viewport)
        self._made_for: object = None
        self._highlighted: Ranked | None = None
        self.setAccessibleName("Rankings")
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        map_widget.labelled.connect(self._follow_labels)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._follow_labels()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._state.scene.theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.window))
            if self._scene.plan is None or not self._scene.display.rankings:
                painter.setPen(QColor(theme.muted))
                text = _NO_PLAN if self._scene.plan is None else _SWITCHED_OFF
                painter.drawText(self.rect().adjusted(8, 8, -8, 0), Qt.TextFlag.TextWordWrap, text)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.lists.paint(painter, self.height(), self._highlighted)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = self.lists.entry_at(event.position()) is not None
        self.setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Selects the entry under the mouse, or deselects it on a second click."""
        document = self._state.document
        if event.button() == Qt.MouseButton.LeftButton and (entry := self.lists.entry_at(event.position())):
            wanted = self.lists.selection_of(entry).within(document.network)
            document.select(Selection() if wanted == document.selection else wanted)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            entry = self.lists.entry_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), self._tip(entry) if entry else "", self)
            return True
        return super().event(event)

    def _tip(self, entry: Ranked) -> str:
        scene, (first, *second) = self._scene, entry.terminals
        return lane_tip(scene, first, second[0]) if second else terminal_tip(scene, first)

    @Slot()
    def _follow_labels(self) -> None:
        scene, viewport = self._state.scene, self._state.viewport
        content = (
            scene.plan,
            scene.display,
            scene.table_filter,
            scene.theme,
            scene.dims_services,
            viewport,
            self.width(),
        )
        if renewed := content != self._made_for:
            self._scene, self._made_for, self.lists = scene, content, RankingLists(scene, viewport, self.width())
            self.setMinimumHeight(round(self.lists.height))
        if (highlighted := self.lists.entry_of(scene.selection)) is not self._highlighted or renewed:
            self._highlighted = highlighted
            self.update()
