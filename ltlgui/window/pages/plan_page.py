"""The Plan page: the map, between the parameters and the side panel."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QByteArray, Slot
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QScrollArea, QStackedWidget, QToolButton, QWidget

from ltlgui.analysis.cautions import Caution
from ltlgui.canvas.interaction.interactive_map import Tool
from ltlgui.canvas.view import ZOOM_STEP, NetworkCanvas
from ltlgui.dialogs.rule_dialogs import OperatingDaysDialog, take_drawn_lane
from ltlgui.editing.selection import Selection
from ltlgui.panels.convergence_panel import ConvergencePanel
from ltlgui.panels.layouts import across, down
from ltlgui.panels.parameters.network_form import NetworkForm
from ltlgui.panels.parameters.solver_form import SolverForm
from ltlgui.panels.whatif.canvas_menu import add_what_if_actions
from ltlgui.panels.whatif.editor import WhatIfEditor
from ltlgui.panels.whatif.why_panel import WhyPanel
from ltlgui.theme.icons import icon, icon_button
from ltlgui.window.menus import Menus
from ltlgui.window.pages.page import FoldAction, Page, reveal, splitter
from ltlgui.window.pages.side_panel import SidePanel
from ltlgui.window.preferences import Preferences

Key = QKeySequence.StandardKey
# In lines of text. They leave the map half of a window of 1366 × 768.
PARAMETERS_WIDTH, SIDE_WIDTH, DRAWER_HEIGHT = 17.3, 19.7, 17


class PlanPage(Page):
    title, purpose = "Plan", "Draw the network, set its rules, solve, and see the plan on the map."

    def __init__(self, editor: WhatIfEditor, preferences: Preferences) -> None:
        super().__init__()
        self._document = document = editor.document
        self._editor, self._controller, self._preferences = editor, editor.controller, preferences
        self.canvas = NetworkCanvas(document)
        self.network_form, self.solver_form = NetworkForm(document), SolverForm(document)
        self.convergence, self.why = ConvergencePanel(document, self._controller), WhyPanel(editor)
        self.side = SidePanel(editor, self.canvas, self.convergence)
        self._lay_out()
        self._restore_layout()

        self.network_form.days_wanted.connect(lambda: OperatingDaysDialog(document, self).open())
        self.canvas.lane_drawn.connect(partial(take_drawn_lane, document, self))
        self.canvas.context_menu_requested.connect(self._extend_menu)
        self.canvas.next_terminal_requested.connect(editor.send)
        self.side.plot.clicked.connect(self.toggle_plot)
        self.side.selection_actions.why.clicked.connect(self.ask_why)
        for caution in (self.side.overview.caution, self.side.replay.caution):
            caution.accepted.connect(self.mend)
        document.opened.connect(self.show_opened_project)
        self._controller.running_changed.connect(self._follow_solve)

    def _lay_out(self) -> None:
        self.parameters = QScrollArea(widgetResizable=True)
        self.parameters.setWidget(forms := QWidget())
        forms.setLayout(down(self.network_form, self.solver_form, 1, margins=(10, 0, 6, 8), spacing=0))
        self.drawer, contents = QWidget(), QStackedWidget()
        """Under the map, and only when asked for: the large plot, or why freight goes its way."""
        for panel in (self.convergence, self.why):
            contents.addWidget(panel)
        self.close_drawer = icon_button("close", "Close", self.drawer.hide)
        self.drawer.setLayout(across((contents, 1), down(self.close_drawer, 1), margins=(0, 2, 2, 0), spacing=0))
        self._middle = splitter(self.canvas, self.drawer, vertical=True)
        self._columns = splitter(self.parameters, self._middle, self.side, grows=1)
        self.setLayout(down(self._columns, margins=(0, 0, 0, 0)))
        self.fold_parameters = FoldAction("&Parameters", "Ctrl+1", self.parameters)
        self.fold_side = FoldAction("&Side Panel", "Ctrl+2", self.side)
        for action, symbol, place in ((self.fold_parameters, "left_panel", 0), (self.fold_side, "right_panel", -1)):
            action.setIcon(icon(symbol, "muted"))
            action.setIconVisibleInMenu(False)
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            button.setProperty("role", "icon")
            self.canvas.tool_row.insertWidget(place, button)

    def add_to_menus(self, menus: Menus) -> None:
        def on_map(menu: QMenu, text: str, act: Callable[[], object], keys: Key | str) -> None:
            def turn_and_act() -> None:
                reveal(self)
                act()

            menus.add(menu, text, turn_and_act, keys)

        canvas = self.canvas
        on_map(menus.edit, "&Find Terminal", canvas.search.setFocus, Key.Find)
        on_map(menus.edit, "&Draw Terminals", partial(canvas.set_drawing, True), "Ctrl+D")
        menus.plan.addAction(self.side.what_if.reoptimise)
        menus.add(menus.plan, "&Best Single Changes", partial(reveal, self.side.what_if))
        menus.add(menus.plan, "&Why This Way?", self.ask_why)
        on_map(menus.view, "Zoom &In", partial(canvas.zoom, ZOOM_STEP), Key.ZoomIn)
        on_map(menus.view, "Zoom &Out", partial(canvas.zoom, 1 / ZOOM_STEP), Key.ZoomOut)
        on_map(menus.view, "&Fit the Network", canvas.fit, "Ctrl+0")
        menus.view.addSeparator()
        menus.view.addActions(folds := [self.fold_parameters, self.fold_side])
        menus.need_project += folds
        menus.add(menus.view, "&Large Plot", self.toggle_plot, "Ctrl+3")
        menus.add(menus.view, "&Reset the Layout", self.reset_layout)

    def shows_cost(self) -> bool:
        return self.fold_side.isChecked()

    def shut_down(self) -> None:
        self._preferences.store_layout("plan", self._columns.saveState())
        self._preferences.store_layout("folded", QByteArray(bytes([self.parameters.isHidden(), self.side.isHidden()])))
        for part in (self.side.what_if.best_changes.search, self.why):
            part.shut_down()

    def reset_layout(self) -> None:
        line = self.fontMetrics().height()
        self.parameters.show()
        self.side.show()
        self.drawer.hide()
        left, right = round(PARAMETERS_WIDTH * line), round(SIDE_WIDTH * line)
        self._columns.setSizes([left, max(self._columns.width() - left - right - 2, 400), right])
        self._middle.setSizes([self.height(), DRAWER_HEIGHT * line])

    def _restore_layout(self) -> None:
        self.reset_layout()
        self._columns.restoreState(self._preferences.layout("plan"))
        for panel, folded in zip((self.parameters, self.side), self._preferences.layout("folded").data(), strict=False):
            panel.setHidden(bool(folded))

    @Slot()
    def show_opened_project(self) -> None:
        reveal(self)
        self.drawer.hide()
        self.canvas.set_drawing(not self._document.network.terminals)

    @Slot()
    def toggle_plot(self) -> None:
        if self.convergence.isVisible():
            self.drawer.hide()
        else:
            reveal(self.convergence)

    @Slot()
    def ask_why(self) -> None:
        reveal(self.why)

    @Slot(QMenu)
    def _extend_menu(self, menu: QMenu) -> None:
        add_what_if_actions(self._editor, menu, self.ask_why)

    @Slot(bool)
    def _follow_solve(self, running: bool) -> None:
        if running and self.canvas.map.tool in (Tool.DRAW, Tool.LANE):
            # What was drawn last is still selected, which would fade the rest of the plan.
            self.canvas.set_drawing(False)
            self._document.select(Selection())
        if running and self._document.scenario.solution is None:
            self.canvas.state.fit_if_small()

    @Slot(object)
    def mend(self, caution: Caution) -> None:
        """Takes a caution's offer and solves again. Where only the user knows the value, it points out the setting."""
        reveal(self.parameters)
        if caution.value is not None or caution.mend is not None:
            with self._document.telling_refusal():
                self._document.edit_network(caution.offer, caution.mended(self._document.network))
                self._controller.start()
        if caution.setting:
            self.network_form.point_out(caution.setting)
            self.parameters.ensureWidgetVisible(self.network_form.editors[caution.setting])
