"""The canvas: the map with its tools."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import permutations
from pathlib import Path

from PySide6.QtCore import QPoint, QPointF, QSize, Qt, Signal, Slot
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from ltlgui.analysis.formatting import format_way
from ltlgui.canvas.controls.filter_menu import FilterButtons
from ltlgui.canvas.controls.terminal_choosers import DestinationBox, SearchBox
from ltlgui.canvas.interaction.interactive_map import InteractiveMap, Tool
from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.canvas.interaction.ranking_strip import RankingStrip
from ltlgui.canvas.interaction.strips import LegendStrip, NoticeStrip
from ltlgui.canvas.painting.map_image import export_map
from ltlgui.editing.document import Document
from ltlgui.editing.lane_edits import is_listed, remove_selected_lane
from ltlgui.editing.selection import Selection
from ltlgui.editing.terminal_edits import delete_selected
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import menu_text
from ltlgui.theme.icons import icon

ZOOM_STEP = 1.5
_TOOLS = (
    (Tool.POINT, "Select", "V", "pointer", "Select; drag the map to pan"),
    (Tool.BOX, "Select area", "B", "box", "Drag a box round terminals, as Shift and a drag does"),
    (Tool.DRAW, "Draw", "D", "draw", "Click to add terminals, and drag to move them"),
    (Tool.LANE, "Lane", "L", "network", "Drag from one terminal to another to add a candidate lane"),
)


class NetworkCanvas(QWidget):
    context_menu_requested = Signal(QMenu)
    """What is under the mouse has been selected. Add actions to the menu before it opens."""
    next_terminal_requested = Signal(str, str, str)
    """(terminal, destination, next) by id: the user has dragged an arrow of a tree."""
    lane_drawn = Signal(str, str)
    """With the ids of its ends."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.state = MapState(document, self)
        self.map = InteractiveMap(self.state, self)
        self.notices, self.legend = NoticeStrip(self.map, self), LegendStrip(self.state, self)
        self.rankings = RankingStrip(self.map, self)
        """For the canvas's owner to lay out."""
        self.trees = DestinationBox(document, self)
        self.search = SearchBox(document, self)
        self.filter_buttons = FilterButtons(self.state, self)
        self.display_menu = self.filter_buttons.menu
        self._make_actions()
        self._lay_out()
        self.map.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.map.customContextMenuRequested.connect(self._open_menu)
        self.state.next_terminal_requested.connect(self.next_terminal_requested)
        self.state.lane_drawn.connect(self.lane_drawn)
        self.search.found.connect(self._go_to)
        document.network_changed.connect(self._update_tools)
        document.opened.connect(self._stop_drawing)
        self._update_tools()

    def sizeHint(self) -> QSize:
        return QSize(800, 520)

    def fit(self) -> None:
        self.state.fit()

    def set_drawing(self, drawing: bool) -> None:
        self.tools[Tool.DRAW if drawing else Tool.POINT].trigger()

    def reveal_selection(self) -> None:
        self.state.reveal_selection()

    def export_image(self, path: Path, title: str = "") -> None:
        """Writes the map as it is on screen, as PNG or SVG."""
        export_map(self.state.scene, path, self.state.viewport, title)

    def position_of(self, id: str) -> QPoint:
        """Where a terminal is drawn on `map`."""
        point = self.state.scene.points[self._document.network.index[id]]
        return QPointF(*self.state.viewport.to_screen(point)).toPoint()

    def _action(
        self, text: str, keys: list[str], act: Callable[[], object], symbol: str = "", tip: str = ""
    ) -> QAction:
        """Makes an action whose keys work only while the map has the focus, so they are free for tables and fields."""
        action = QAction(text, self.map)
        action.setShortcuts([QKeySequence(each) for each in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{tip or text} ({action.shortcut().toString()})" if keys else tip)
        if symbol:
            action.setIcon(icon(symbol))
        action.triggered.connect(lambda: act())
        self.map.addAction(action)
        return action

    def _make_actions(self) -> None:
        group = QActionGroup(self)
        self.tools: dict[Tool, QAction] = {}
        for tool, text, key, symbol, tip in _TOOLS:
            self.tools[tool] = group.addAction(self._action(text, [key], partial(self._choose_tool, tool), symbol, tip))
            self.tools[tool].setCheckable(True)
        self.tools[Tool.POINT].setChecked(True)
        self.map_action = self._action("On a map", [], self._switch_map, "map", "Draw by latitude and longitude")
        self.map_action.setCheckable(True)
        self._zoom_in = self._action("Zoom in", ["+", "="], partial(self.zoom, ZOOM_STEP), "zoom_in")
        self._zoom_out = self._action("Zoom out", ["-"], partial(self.zoom, 1 / ZOOM_STEP), "zoom_out")
        self._fit = self._action("Fit the network", ["F", "Home"], self.fit, "fit")
        self._previous = self._action("Previous destination", ["PgUp", "["], partial(self.trees.step, -1), "previous")
        self._next = self._action("Next destination", ["PgDown", "]"], partial(self.trees.step, 1), "next")
        self._rename = self._action("Rename", ["F2"], self._rename_selected)
        self._delete = self._action("Delete", ["Del", "Backspace"], self._delete_selected)
        self._select_all = self._action("Select all", ["Ctrl+A"], self._select_everything)
        self._action("Find terminal", ["/"], self.search.setFocus)
        self._action("Cancel", ["Esc"], self._cancel)

    def _lay_out(self) -> None:
        tools = QToolBar(self, iconSize=QSize(16, 16))
        tools.setStyleSheet("QToolBar { padding: 0; spacing: 0; } QToolButton { padding: 4px 3px; }")
        tools.addActions([*self.tools.values(), self.map_action])
        tools.addSeparator()
        tools.addActions([self._zoom_out, self._zoom_in, self._fit])
        tools.addSeparator()
        tools.addAction(self._previous)
        tools.addWidget(self.trees)
        tools.addAction(self._next)
        for button in map(tools.widgetForAction, (self.tools[Tool.DRAW], self.tools[Tool.LANE], self.map_action)):
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.search.setMinimumWidth(96)
        self.search.setMaximumWidth(220)
        # The filter is at the far end, so that its menu opens beside the map and not over it.
        self.tool_row = across(tools, 0, (self.search, 1), self.filter_buttons, margins=(4, 3, 2, 3), spacing=4)
        self.setLayout(down(self.tool_row, self.notices, (self.map, 1), self.legend, margins=(0, 0, 0, 0), spacing=0))

    def zoom(self, factor: float) -> None:
        self.state.set_viewport(self.state.viewport.zoomed(factor, self.state.viewport.rect.center()))

    def _choose_tool(self, tool: Tool) -> None:
        if Tool.LANE in (tool, self.map.tool):
            self.state.set_display(replace(self.state.display, candidates=tool == Tool.LANE))
        if tool == Tool.LANE:
            self._document.select(Selection())
        self.map.set_tool(tool)
        self.map.setFocus()

    def _cancel(self) -> None:
        if self.map.dragging:
            self.map.cancel_gesture()
        elif self.map.tool != Tool.POINT:
            self.set_drawing(False)
        else:
            self._document.select(Selection())

    def _delete_selected(self) -> None:
        """Deletes the selected terminals. A lane goes only while lanes are drawn; else it was only being looked at."""
        if self.map.tool == Tool.LANE and self._document.selection.lane:
            remove_selected_lane(self._document, both_ways=True)
        else:
            delete_selected(self._document)

    def _rename_selected(self) -> None:
        if len(selected := self._document.selection.terminals) == 1:
            self.reveal_selection()
            self.map.name_editor.open(min(selected))

    def _select_everything(self) -> None:
        self._document.select(Selection(frozenset(self._document.network.ids)))

    def _switch_map(self) -> None:
        on_map, network = self.map_action.isChecked(), self._document.network
        self._document.edit_network(
            "Draw on a map" if on_map else "Draw on a plane", replace(network, geographic=on_map)
        )

    @Slot()
    def _stop_drawing(self) -> None:
        if self._document.network.terminals:
            self.set_drawing(False)

    @Slot()
    def _update_tools(self) -> None:
        """Shows the tools that apply. Plane or map changes what coordinates mean, so it is offered only when empty."""
        self.map_action.setChecked(self._document.network.geographic)
        self.map_action.setVisible(not self._document.network.terminals)
        self.tools[Tool.LANE].setVisible(len(self._document.network.terminals) > 1)
        if self.map.tool == Tool.LANE and not self.tools[Tool.LANE].isVisible():
            self.set_drawing(False)

    @Slot(str)
    def _go_to(self, id: str) -> None:
        self._document.select(Selection(frozenset({id})))
        self.reveal_selection()
        self.map.setFocus()

    @Slot(QPoint)
    def _open_menu(self, pixel: QPoint) -> None:
        document, pointed = self._document, self.map.pointed_at(QPointF(pixel))
        if not (pointed.terminals and pointed.terminals <= document.selection.terminals):
            document.select(pointed)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        selected = document.selection.terminals
        if len(selected) == 1:
            tree = Selection(selected, destination=min(selected))
            menu.addAction("Show the freight bound for here", partial(document.select, tree))
            menu.addAction("Show its services", partial(document.select, Selection(selected)))
            menu.addAction(self._rename)
        for pair in permutations(sorted(selected)) if len(selected) == 2 else ():
            names = format_way(*(document.network.labels[k] for k in document.network.places(pair)))
            lane = Selection(lane=(pair[0], pair[1]))
            menu.addAction(menu_text(f"Lane {names}"), partial(document.select, lane))
        if is_listed(document, document.selection.lane):
            menu.addAction("Remove the lane both ways", partial(remove_selected_lane, document, True))
            menu.addAction("Remove only this direction", partial(remove_selected_lane, document, False))
            menu.addSeparator()
        if selected:
            menu.addAction(self._delete)
        else:
            menu.addAction("Add a terminal here", partial(self.map.add_terminal_at, QPointF(pixel)))
            menu.addActions([self._select_all, self._fit])
        menu.addSeparator()
        self.context_menu_requested.emit(menu)
        menu.popup(self.map.mapToGlobal(pixel))
