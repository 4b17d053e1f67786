"""Turns the mouse into clicks, gestures and tooltips on the map."""

from dataclasses import replace
from enum import Enum, auto

from PySide6.QtCore import QEvent, QPointF, Qt, Signal, Slot
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QNativeGestureEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from ltlgui.canvas.interaction.gestures import DrawLane, Gesture, MoveTerminals, Pan, PanByTerminal, Reroute, SelectBox
from ltlgui.canvas.interaction.hover import lane_at, lane_tip, terminal_at, terminal_tip
from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.canvas.interaction.map_widget import MapWidget
from ltlgui.canvas.interaction.name_editor import NameEditor
from ltlgui.canvas.painting.notices import OUT_OF_DATE, MapNotice, paint_empty_message
from ltlgui.canvas.scene.projection import coordinates
from ltlgui.canvas.scene.towns import town_pointed_at
from ltlgui.editing.selection import Selection
from ltlgui.editing.terminal_edits import add_terminal

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_ZOOM_PER_NOTCH = 1.25


class Tool(Enum):
    POINT = auto()
    BOX = auto()
    DRAW = auto()
    LANE = auto()


class InteractiveMap(MapWidget):
    notices_changed = Signal()
    """By the tool or the gesture. The state tells of every other cause."""

    def __init__(self, state: MapState, parent: QWidget, editable: bool = True) -> None:
        super().__init__(state, parent)
        self.tool, self._editable = Tool.POINT, editable
        self.name_editor = NameEditor(state, self)
        self._press: tuple[QPointF, Qt.MouseButton, bool] | None = None
        self._gesture: Gesture | None = None
        self._last_drag_hint = ""
        """That of the last drag, which is too short a time to read it in."""
        self.setAccessibleName("Network map")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        state.document.network_changed.connect(self.cancel_gesture)
        state.document.selection_changed.connect(self._drop_hint)

    def set_tool(self, tool: Tool) -> None:
        self.tool, self._last_drag_hint = tool, ""
        self.cancel_gesture()

    @property
    def dragging(self) -> bool:
        return self._gesture is not None

    @Slot()
    def cancel_gesture(self) -> None:
        gesture, self._gesture, self._press = self._gesture, None, None
        if gesture is not None:
            gesture.cancel()
        self.setCursor(Qt.CursorShape.ArrowCursor if self.tool == Tool.POINT else Qt.CursorShape.CrossCursor)
        self.notices_changed.emit()
        self.update()

    @Slot()
    def _drop_hint(self) -> None:
        self._last_drag_hint = ""

    def add_terminal_at(self, pixel: QPointF) -> None:
        viewport = self.state.viewport
        self.state.set_viewport(viewport)
        x, y = coordinates(viewport.to_plane(pixel), viewport.geographic, 1 / viewport.scale)
        add_terminal(self.state.document, x, y, town_pointed_at(viewport, x, y) if viewport.geographic else None)

    def pointed_at(self, pixel: QPointF) -> Selection:
        """A selection of the terminal or lane under `pixel`, if any. It keeps the chosen destination."""
        scene, ids = self.state.scene, self.state.document.network.ids
        nothing = Selection(destination=scene.selection.destination)
        if (terminal := terminal_at(scene, self.state.viewport, pixel)) is not None:
            return replace(nothing, terminals=frozenset({ids[terminal]}))
        if (lane := lane_at(scene, self.state.viewport, pixel)) is not None:
            return replace(nothing, lane=(ids[lane[0]], ids[lane[1]]))
        return nothing

    def tip_at(self, pixel: QPointF) -> str:
        scene, viewport = self.state.scene, self.state.viewport
        if (terminal := terminal_at(scene, viewport, pixel)) is not None:
            return terminal_tip(scene, terminal)
        return lane_tip(scene, *lane) if (lane := lane_at(scene, viewport, pixel)) else ""

    def notices(self) -> list[MapNotice]:
        shown, document = super().notices(), self.state.document
        if document.scenario.solution is not None and self.state.scene.plan is None:
            shown.insert(0, MapNotice(OUT_OF_DATE, "warning"))
        if hint := self._hint():
            # A hint takes the place of what merely describes the map.
            return [*(each for each in shown if each.tone != "muted"), MapNotice(hint, "muted")]
        return shown

    def _hint(self) -> str:
        if self._last_drag_hint:
            return self._last_drag_hint
        if self.tool == Tool.DRAW and self.state.document.network.terminals:
            return "Click to add a terminal, drag to move it, double-click to name it, Esc to finish"
        if self.tool == Tool.LANE:
            return "Drag between terminals to add a lane both ways, right-click to remove one, Esc to finish"
        rerouting = self._reroutes() and len(self.state.scene.tree.ends)
        return "Drag a terminal onto another to re-route it" if rerouting else ""

    def paint_feedback(self, painter: QPainter) -> None:
        if self._gesture is not None:
            self._gesture.paint(painter)
        elif self._editable and not self.state.document.network.terminals:
            title = "Click to place a terminal" if self.tool == Tool.DRAW else "No terminals yet"
            first = (
                "Drag to pan and scroll to zoom." if self.tool == Tool.DRAW else "Choose Draw and click to place them."
            )
            typed = "Or choose Add Town in the Edit menu, or" if self.state.viewport.geographic else "Or"
            text = f"{first}\n{typed} drop your spreadsheets on this window."
            paint_empty_message(painter, self.state.scene, self.state.viewport, title, text)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.name_editor.commit()
        interrupting, self._last_drag_hint = self._press is not None, ""
        self.cancel_gesture()
        if not interrupting and event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._press = event.position(), event.button(), bool(event.modifiers() & _ADDING)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = event.position()
        if self._press is None:
            over = terminal_at(self.state.scene, self.state.viewport, pixel) is not None
            plain = Qt.CursorShape.ArrowCursor if self.tool == Tool.POINT else Qt.CursorShape.CrossCursor
            self.setCursor(Qt.CursorShape.PointingHandCursor if over else plain)
            return
        if self._gesture is None and (pixel - self._press[0]).manhattanLength() >= QApplication.startDragDistance():
            self._gesture = self._start_gesture(*self._press)
            self._last_drag_hint = self._gesture.hint
            self.setCursor(self._gesture.cursor)
            self.notices_changed.emit()
        if self._gesture is not None:
            self._gesture.move(pixel)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, gesture, self._gesture = self._press, self._gesture, None
        self.cancel_gesture()
        if gesture is not None:
            gesture.move(event.position())
            gesture.end()
        elif press is not None and press[1] == Qt.MouseButton.LeftButton:
            self._click(press[0], adding=press[2])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        terminals = self.pointed_at(event.position()).terminals
        if (
            self._editable
            and terminals
            and event.button() == Qt.MouseButton.LeftButton
            and not event.modifiers() & _ADDING
        ):
            self.name_editor.open(min(terminals))
        else:
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = min(max(event.angleDelta().y() / 120, -10), 10)
        self.state.set_viewport(self.state.viewport.zoomed(_ZOOM_PER_NOTCH**notches, event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = Qt.Key
        step = {keys.Key_Left: (1, 0), keys.Key_Right: (-1, 0), keys.Key_Up: (0, 1), keys.Key_Down: (0, -1)}
        if event.key() in step:
            self.state.set_viewport(self.state.viewport.panned(QPointF(*step[keys(event.key())]) * 60))
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self.tip_at(QPointF(event.pos())), self)
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.state.set_viewport(self.state.viewport.zoomed(1 + event.value(), event.position()))
            return True
        return super().event(event)

    def _reroutes(self) -> bool:
        scene = self.state.scene
        tree_is_current = scene.destination is not None and scene.plan is not None and not scene.out_of_date
        return self._editable and tree_is_current and self.tool == Tool.POINT and len(scene.selection.terminals) < 2

    def _start_gesture(self, start: QPointF, button: Qt.MouseButton, adding: bool) -> Gesture:
        state = self.state
        if button == Qt.MouseButton.MiddleButton or not (self._editable or adding):
            return Pan(state, start)
        grabbed = None if adding else terminal_at(state.scene, state.viewport, start)
        if grabbed is None:
            return SelectBox(state, start, adding) if adding or self.tool == Tool.BOX else Pan(state, start)
        if self.tool == Tool.LANE:
            return DrawLane(state, start, grabbed)
        if self._reroutes() and grabbed != state.scene.destination:
            return Reroute(state, start, grabbed)
        return PanByTerminal(state, start) if self.tool == Tool.POINT else MoveTerminals(state, start, grabbed)

    def _click(self, pixel: QPointF, adding: bool) -> None:
        document, pointed = self.state.document, self.pointed_at(pixel)
        if adding:
            document.select(Selection(document.selection.terminals ^ pointed.terminals))
        elif pointed.terminals:
            shows_tree = self.tool == Tool.POINT and document.shown is not None
            document.select(Selection(pointed.terminals, destination=min(pointed.terminals) if shows_tree else None))
        elif self.tool == Tool.DRAW:
            self.add_terminal_at(pixel)
        else:
            document.select(pointed if pointed.lane else Selection())
