"""The row above every page: the pages' tabs, the toolbar, the scenario, its cost, and Solve."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt, Slot
from PySide6.QtWidgets import QFrame, QSizePolicy, QStackedWidget, QTabBar, QToolButton, QWidget

from ltlgui.analysis.formatting import format_gap, format_measure
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.plan_status import plan_status
from ltlgui.panels.scenarios.switcher import ScenarioSwitcher
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.solving.controller import SolveController
from ltlgui.theme.icons import menu_button
from ltlgui.window.menus import Menus
from ltlgui.window.pages.page import Page
from ltlgui.window.solve_button import SolveButton

_LABELLED, _BARE = Qt.ToolButtonStyle.ToolButtonTextBesideIcon, Qt.ToolButtonStyle.ToolButtonIconOnly
ROOM_FOR_TOOL_LABELS, ROOM_FOR_ALL_LABELS = 51, 56
"""The widths, in lines of text, that are needed between the tabs and Solve. The scenario button's label goes first."""
_BUSY_SOLVE_LINES = 17.5
"""Solve with its status takes about this much. Counting less would let the labels come and go with each status."""


class Header(QFrame):
    """The tabs turn the pages of `stack`. In a narrow window the buttons lose their labels, and Solve stays."""

    def __init__(self, controller: SolveController, pages: Sequence[Page], menus: Menus, solve: SolveButton) -> None:
        super().__init__()
        self.setObjectName("header")
        self._controller, self._pages, self._solve = controller, pages, solve
        self.tabs, self.stack = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False), QStackedWidget()
        for number, page in enumerate(pages, 1):
            self.stack.addWidget(page)
            self.tabs.setTabToolTip(self.tabs.addTab(page.title), tooltip(f"{page.purpose} (Alt+{number})"))
        self.switcher = ScenarioSwitcher(controller.document)
        scenarios = menu_button("Scenario", "scenarios", "Add, compare and solve scenarios", menus.scenarios)
        scenarios.setProperty("role", "icon")
        self.cost, self.quality, self._figures = plain_label(role="heading"), plain_label(role="muted"), QWidget()
        self._figures.setLayout(down(1, self.cost, self.quality, 1, margins=(10, 0, 4, 0), spacing=0))
        for label in (self.cost, self.quality):
            label.setAlignment(Qt.AlignmentFlag.AlignRight)
        menus.toolbar.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        # The switcher grows only into spare room, so that a long name never hides a button of the toolbar.
        parts = self.tabs, menus.toolbar, scenarios, (self.switcher, 100), 1, self._figures, solve
        self.setLayout(across(*parts, margins=(4, 0, 8, 0), spacing=4))
        tools = (b for b in menus.toolbar.findChildren(QToolButton) if b.toolButtonStyle() == _LABELLED)
        self._room_for_label = dict.fromkeys(tools, ROOM_FOR_TOOL_LABELS) | {scenarios: ROOM_FOR_ALL_LABELS}

        self.tabs.currentChanged.connect(self.stack.setCurrentIndex)
        self.stack.currentChanged.connect(self.tabs.setCurrentIndex)
        self.stack.currentChanged.connect(self.show_cost_unless_on_page)
        changes = controller.document.plan_changed, controller.progressed, controller.running_changed
        LazyRefresh(self._figures, self._refresh, *changes)
        self.show_cost_unless_on_page()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            line, solve = self.fontMetrics().height(), self._solve
            taken = max(solve.sizeHint().width(), _BUSY_SOLVE_LINES * line * solve.bar.isVisible())
            room = (self.width() - self.tabs.sizeHint().width() - taken) / line
            for button, needed in self._room_for_label.items():
                button.setToolButtonStyle(_LABELLED if room >= needed else _BARE)
        return super().event(event)

    @Slot()
    def show_cost_unless_on_page(self) -> None:
        self._figures.setVisible(not self._pages[self.stack.currentIndex()].shows_cost())

    def _refresh(self) -> None:
        document = self._controller.document
        status, units = plan_status(document, self._controller), document.network.units
        self.cost.setText(format_measure(status.cost, units.money) if status.cost is not None else "")
        self.cost.setVisible(status.cost is not None)
        # The Solve button tells of a running solve already.
        headline = "" if self._controller.solving_on_screen else status.headline
        self.quality.setText(headline if status.gap_percent is None else f"gap {format_gap(status.gap_percent)}")
        self._figures.setToolTip(tooltip(f"The plan's cost per {units.period}. {status.sentence}"))
