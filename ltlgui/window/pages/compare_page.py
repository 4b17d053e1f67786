"""The Compare page: two scenarios side by side, a sweep of a parameter, and the study of hubs."""

from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QMenu, QTabWidget

from ltlgui.canvas.small_map import SmallMap
from ltlgui.dialogs.hub_study_dialog import HubStudyDialog
from ltlgui.panels.layouts import down
from ltlgui.panels.scenarios.compare_panel import ComparePanel
from ltlgui.panels.scenarios.hub_panel import HubPanel
from ltlgui.panels.scenarios.sweep_panel import SweepPanel
from ltlgui.planning.hub_study import HubStudy, suggested_terminals
from ltlgui.solving.controller import SolveController
from ltlgui.window.export_menu import local_dialect
from ltlgui.window.menus import Menus
from ltlgui.window.pages.page import Page, reveal
from ltlgui.window.scenario_menu import ScenarioMenu


class ComparePage(Page):
    title, purpose = "Compare", "Compare two scenarios, sweep a parameter, or study which terminals should be hubs."
    export_wanted = Signal(object, str, str)
    """With the function that writes a file, the kind of file, and the end of its name."""

    def __init__(self, controller: SolveController, scenario_menu: ScenarioMenu) -> None:
        super().__init__()
        self._controller, self._document = controller, controller.document
        document = controller.document
        self.compare, self.sweep, self.hubs = ComparePanel(document), SweepPanel(document), HubPanel(document)
        self.changes_map = SmallMap(document)
        self.compare.add_map(self.changes_map)
        self.hubs.add_map(SmallMap(document))
        self.tabs = QTabWidget()
        for title, panel in (("Two scenarios", self.compare), ("Sweep", self.sweep), ("Hubs", self.hubs)):
            self.tabs.addTab(panel, title)
        self.setLayout(down(self.tabs, margins=(0, 0, 0, 0)))
        self.compare.start.setMenu(additions := QMenu(self))
        additions.addActions(scenario_menu.additions)
        self.compare.export.setMenu(exports := QMenu(self))
        exports.addAction("Workbook of the Comparison…", partial(self._export, "Excel workbook", " comparison.xlsx"))
        exports.addAction("Changed Entries as CSV…", partial(self._export, "CSV", " changed entries.csv"))

        self.compare.overlay_changed.connect(self.changes_map.show_comparison)
        self.compare.solve_wanted.connect(self._solve)
        controller.running_changed.connect(self.compare.verdict.show_solving)
        scenario_menu.comparison_wanted.connect(self._show_pair)
        self.hubs.again.clicked.connect(self.ask_for_hubs)
        document.opened.connect(lambda: self.tabs.setCurrentWidget(self.compare))
        for batch in (self.sweep.batch, self.hubs.batch):
            batch.failed.connect(self.failed)

    def add_to_menus(self, menus: Menus) -> None:
        menus.add(menus.plan, "Study the &Hubs…", self.ask_for_hubs)
        menus.add(menus.scenarios, "&Compare", partial(reveal, self.compare), "Ctrl+K")
        menus.add(menus.scenarios, "&Sweep a Parameter", partial(reveal, self.sweep))

    def shut_down(self) -> None:
        for part in (self.compare, self.sweep.batch, self.hubs.batch):
            part.shut_down()

    @Slot()
    def ask_for_hubs(self) -> None:
        shown, selected = self._document.shown, self._document.selection.terminals
        if self._controller.running or shown is None or shown.out_of_date:
            self._document.refused.emit("A study of the hubs starts from a finished plan. Solve first, or let it end.")
            return
        ticked = selected if len(selected) > 1 else {*selected, *suggested_terminals(shown)}
        HubStudyDialog(self._document.scenario, ticked, self._study_hubs, self).open()

    @Slot(str)
    def _solve(self, name: str) -> None:
        self._document.switch_to(name)
        self._controller.start()

    @Slot(str, str)
    def _show_pair(self, before: str, after: str) -> None:
        self.compare.offer(before, after)
        reveal(self.compare)

    def _study_hubs(self, study: HubStudy, seconds_each: float) -> None:
        self.hubs.start(study, seconds_each)
        reveal(self.hubs)

    def _export(self, kind: str, ending: str) -> None:
        if write := self.compare.writer(local_dialect()):
            self.export_wanted.emit(write, kind, ending)
