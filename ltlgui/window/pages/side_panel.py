"""The panel beside the Plan page's map: the cost, and under it the rankings, the overview or the selection."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from ltlgui.canvas.view import NetworkCanvas
from ltlgui.editing.selection import Selection
from ltlgui.panels.convergence_panel import ConvergencePanel, SmallPlot
from ltlgui.panels.details import DetailsPanel
from ltlgui.panels.layouts import down
from ltlgui.panels.results.cost_card import CostCard
from ltlgui.panels.results.overview import Overview
from ltlgui.panels.results.replay_note import ReplayNote
from ltlgui.panels.whatif.editor import WhatIfEditor
from ltlgui.panels.whatif.outcome_card import OutcomeCard
from ltlgui.panels.whatif.selection_actions import SelectionActions
from ltlgui.panels.whatif.what_if_panel import WhatIfPanel
from ltlgui.window.pages.page import reveal
from solver import Result


class SidePanel(QWidget):
    def __init__(self, editor: WhatIfEditor, canvas: NetworkCanvas, convergence: ConvergencePanel) -> None:
        super().__init__()
        self._document = document = editor.document
        self._editor, self._canvas, controller = editor, canvas, editor.controller
        self.cost_card, self.plot = CostCard(document, controller), SmallPlot(convergence, controller)
        self.replay = ReplayNote(controller, self.cost_card)
        for part in (self.plot, self.replay):
            self.cost_card.add_below(part)
        self.outcome, self.selection_actions = OutcomeCard(editor), SelectionActions(editor)
        self.rankings = QScrollArea(widgetResizable=True)
        self.rankings.setWidget(canvas.rankings)
        self.overview, self.what_if = Overview(document, controller), WhatIfPanel(editor)
        self.details = DetailsPanel(document)
        self.details.add_actions(self.selection_actions)
        self.tabs = QTabWidget(usesScrollButtons=False)
        self.tabs.setObjectName("side")
        titles = "Rankings", "Overview", "What if", "Selection"
        for title, panel in zip(titles, (self.rankings, self.overview, self.what_if, self.details), strict=True):
            self.tabs.addTab(panel, title)
        self._chosen: QWidget | None = None
        """The tab that the user last chose, if any."""
        cards = down(self.cost_card, self.outcome, margins=(6, 6, 6, 0), spacing=6)
        self.setLayout(down(cards, (self.tabs, 1), margins=(0, 0, 0, 0), spacing=2))

        self.tabs.tabBarClicked.connect(self._note_choice)
        document.selection_changed.connect(self._follow_selection)
        document.opened.connect(self._follow_opening)
        document.project_changed.connect(self._follow_warnings)
        controller.finished.connect(self._follow_result)
        editor.deferrer.changed.connect(self._show_waiting_change)
        for pointed_out in (
            self.overview.findings.chosen,
            self.details.navigated,
            self.what_if.best_changes.pointed_out,
        ):
            pointed_out.connect(canvas.reveal_selection)
        self._follow_selection()

    @Slot(int)
    def _note_choice(self, place: int) -> None:
        if (panel := self.tabs.widget(place)) is not self.details:
            self._chosen = panel

    def _usual_tab(self) -> QWidget:
        """The user's choice, or else the rankings, unless the overview has a warning."""
        return self._chosen or (self.overview if self.overview.has_warning() else self.rankings)

    @Slot()
    def _follow_selection(self) -> None:
        """Brings up a selection's details, unless it was made in the list on screen, which the user is working down."""
        selected, current = self._document.selection != Selection(), self.tabs.currentWidget()
        listing = current is not None and (current.underMouse() or self.overview.findings.isVisible())
        if not selected and current is self.details:
            self.tabs.setCurrentWidget(self._usual_tab())
        self.tabs.setTabVisible(self.tabs.indexOf(self.details), selected)
        if selected and not listing and (current is not self.what_if or self._canvas.underMouse()):
            self.tabs.setCurrentWidget(self.details)

    @Slot()
    def _follow_opening(self) -> None:
        self._chosen = None
        self.tabs.setCurrentWidget(self._usual_tab())

    @Slot()
    def _follow_warnings(self) -> None:
        if self._chosen is None and self.tabs.currentWidget() in (self.rankings, self.overview):
            self.tabs.setCurrentWidget(self._usual_tab())

    @Slot(object)
    def _follow_result(self, result: Result | None) -> None:
        self._follow_warnings()
        if result is not None and result.plan is None:
            reveal(self.overview)
            self.overview.choose_first_finding()

    @Slot()
    def _show_waiting_change(self) -> None:
        if self._editor.deferrer.held:
            self.show()
