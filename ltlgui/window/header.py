"""The row above every page: the pages' tabs, the toolbar, the scenario, its cost, and Solve."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QResizeEvent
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

Style = Qt.ToolButtonStyle
ROOM_FOR_LABELS = 68
"""The width, in lines of text, that everything but the tabs needs while the buttons have their labels."""


class Header(QFrame):
    """The tabs turn the pages of `stack`. In a narrow window the buttons lose their labels, and Solve stays."""

    def __init__(self, controller: SolveController, pages: Sequence[Page], menus: Menus, solve: SolveButton) -> None:
        super().__init__()
        self.setObjectName("header")
        self._controller, self._pages = controller, pages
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
        buttons = [*menus.toolbar.findChildren(QToolButton), scenarios]
        self._labelled = [each for each in buttons if each.toolButtonStyle() == Style.ToolButtonTextBesideIcon]

        self.tabs.currentChanged.connect(self.stack.setCurrentIndex)
        self.stack.currentChanged.connect(self.tabs.setCurrentIndex)
        self.stack.currentChanged.connect(self.show_cost_unless_on_page)
        changes = controller.document.plan_changed, controller.progressed, controller.running_changed
        LazyRefresh(self._figures, self._refresh, *changes)
        self.show_cost_unless_on_page()

    def resizeEvent(self, event: QResizeEvent) -> None:
        roomy = self.width() >= self.tabs.sizeHint().width() + ROOM_FOR_LABELS * self.fontMetrics().height()
        for button in self._labelled:
            button.setToolButtonStyle(Style.ToolButtonTextBesideIcon if roomy else Style.ToolButtonIconOnly)

    @Slot()
    def show_cost_unless_on_page(self) -> None:
        self._figures.setVisible(not self._pages[self.stack.currentIndex()].shows_cost())

    def _refresh(self) -> None:
        document = self._controller.document
        status, units = plan_status(document, self._controller), document.network.units
        self.cost.setText(format_measure(status.cost, units.money) if status.cost is not None else "")
        self.cost.setVisible(status.cost is not None)
        self.quality.setText(status.headline if status.gap_percent is None else f"gap {format_gap(status.gap_percent)}")
        self._figures.setToolTip(tooltip(f"The plan's cost per {units.period}. {status.sentence}"))
