"""Adds what-if, scenarios, comparing, sweeps and the timetable to the window."""

from functools import partial

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from ltlgui.analysis.formatting import format_count
from ltlgui.dialogs.hub_study_dialog import HubStudyDialog
from ltlgui.editing.selection import Selection
from ltlgui.panels.scenarios.batch_progress import BatchProgress
from ltlgui.panels.scenarios.compare_panel import ComparePanel
from ltlgui.panels.scenarios.hub_panel import HubPanel
from ltlgui.panels.scenarios.sweep_panel import SweepPanel
from ltlgui.panels.scenarios.switcher import ScenarioSwitcher
from ltlgui.panels.timetable.timetable_panel import TimetablePanel
from ltlgui.panels.whatif.canvas_menu import add_what_if_actions
from ltlgui.panels.whatif.editor import WhatIfEditor
from ltlgui.panels.whatif.outcome_card import OutcomeCard
from ltlgui.panels.whatif.selection_actions import SelectionActions
from ltlgui.panels.whatif.what_if_panel import WhatIfPanel
from ltlgui.panels.whatif.why_panel import WhyPanel
from ltlgui.planning.hub_study import HubStudy, suggested_terminals
from ltlgui.solving.batch import SolveAll
from ltlgui.solving.controller import SolveController
from ltlgui.theme.icons import menu_button
from ltlgui.window.docks import Docks
from ltlgui.window.export_menu import ExportMenu, local_dialect
from ltlgui.window.menus import Menus
from ltlgui.window.plan_panels import PlanPanels
from ltlgui.window.scenario_menu import ScenarioMenu


class PlanningTools(QObject):
    failed = Signal(object)
    """With an unexpected exception."""

    def __init__(self, controller: SolveController, panels: PlanPanels, docks: Docks, window: QMainWindow) -> None:
        super().__init__(window)
        self._document = document = controller.document
        self._controller, self._window = controller, window
        self._canvas, self._details, self._docks = panels.canvas, panels.details, docks
        self.editor = WhatIfEditor(document, controller, self)
        self.outcome, self.selection_actions = OutcomeCard(self.editor), SelectionActions(self.editor)
        self.what_if = WhatIfPanel(self.editor)
        self.compare, self.sweep = ComparePanel(document), SweepPanel(document)
        self.why, self.hubs = WhyPanel(self.editor), HubPanel(document)
        self.timetable = TimetablePanel(controller)
        self.solve_all = SolveAll(controller, self)
        self.solve_all_progress = BatchProgress(self.solve_all)
        window.statusBar().addPermanentWidget(self.solve_all_progress)
        self.solve_all_progress.hide()
        self.switcher = ScenarioSwitcher(document)
        self.menu = ScenarioMenu(controller, self.solve_all, self.editor.deferrer, window)
        self._add_panels()
        self._connect()

    def shut_down(self) -> None:
        self.editor.deferrer.drop()
        batches = self.sweep.batch, self.hubs.batch, self.solve_all
        searches = self.what_if.best_changes.search, self.why, self.compare, self.timetable.search
        for part in (*searches, *batches):
            part.shut_down()

    def _add_panels(self) -> None:
        docks = self._docks
        docks.right.add_above_tabs(self.outcome)
        docks.right.add(self.what_if, "What if")
        docks.bottom.add(self.timetable, "Timetable")
        docks.bottom.add(self.compare, "Compare")
        docks.bottom.add(self.sweep, "Sweep")
        docks.bottom.add(self.why, "Why")
        docks.bottom.add(self.hubs, "Hubs")
        self._put_questions_aside()
        self._details.add_actions(self.selection_actions)

    @Slot()
    def _put_questions_aside(self) -> None:
        for panel in (self.sweep, self.why, self.hubs):
            self._docks.bottom.put_aside(panel)

    def add_to_menus(self, menus: Menus, export_menu: ExportMenu) -> None:
        menus.plan.addAction(self.what_if.reoptimise)
        best = menus.plan.addAction("&Best Single Changes", partial(self._docks.right.reveal, self.what_if))
        why = menus.plan.addAction("&Why This Way?", self._ask_why)
        hubs = menus.plan.addAction("Study the &Hubs…", self._ask_for_hubs)
        timetable = menus.plan.addAction("&Timetable", partial(self._docks.reveal_below, self.timetable))
        compare = self.menu.addAction("&Compare", partial(self._docks.reveal_below, self.compare))
        compare.setShortcut(QKeySequence("Ctrl+K"))
        self.menu.addAction("&Sweep a Parameter", partial(self._docks.reveal_below, self.sweep))
        menus.bar.insertMenu(menus.view.menuAction(), self.menu)
        button = menu_button("Scenario", "scenarios", "Add, compare and solve scenarios", self.menu)
        menus.toolbar.insertSeparator(menus.solve_tool)
        tools = [menus.toolbar.insertWidget(menus.solve_tool, each) for each in (button, self.switcher)]
        menus.need_project += [best, why, hubs, timetable, compare, self.menu.duplicate, self.menu.menuAction(), *tools]
        exports = QMenu(self.compare.export)
        export = partial(self._export, export_menu)
        exports.addAction("Workbook of the Comparison…", partial(export, "Excel workbook", " comparison.xlsx"))
        exports.addAction("Changed Entries as CSV…", partial(export, "CSV", " changed entries.csv"))
        self.compare.export.setMenu(exports)

    def _connect(self) -> None:
        best_changes = self.what_if.best_changes
        self._canvas.context_menu_requested.connect(self._extend_menu)
        self._canvas.next_terminal_requested.connect(self.editor.send)
        self._document.selection_changed.connect(self._follow_selection)
        self._document.opened.connect(self._put_questions_aside)
        self.selection_actions.why.clicked.connect(self._ask_why)
        for button in (self.what_if.study_hubs, self.hubs.again):
            button.clicked.connect(self._ask_for_hubs)
        self.compare.overlay_changed.connect(self._canvas.show_comparison)
        self.timetable.started.connect(partial(self._docks.reveal_below, self.timetable))
        self.solve_all.ended.connect(self._report_solve_all)
        self.editor.deferrer.changed.connect(self._show_held_change)
        for pointed_out in (best_changes.shown_on_canvas, self.compare.place_chosen, self.timetable.place_chosen):
            pointed_out.connect(self._canvas.reveal_selection)
        for batch in (self.sweep.batch, self.hubs.batch, self.solve_all):
            batch.failed.connect(self.failed)

    def _export(self, export_menu: ExportMenu, kind: str, ending: str) -> None:
        write = self.compare.writer(local_dialect())
        if write and (path := export_menu.choose_file(kind, ending)):
            export_menu.write_in_background(write, path)

    @Slot()
    def _ask_why(self) -> None:
        self._docks.reveal_below(self.why)

    @Slot()
    def _ask_for_hubs(self) -> None:
        shown, selected = self._document.shown, self._document.selection.terminals
        if self._controller.running or shown is None or shown.out_of_date:
            self._document.refused.emit("A study of the hubs starts from a finished plan. Solve first, or let it end.")
            return
        ticked = selected if len(selected) > 1 else {*selected, *suggested_terminals(shown)}
        HubStudyDialog(self._document.scenario, ticked, self._study_hubs, self._window).open()

    def _study_hubs(self, study: HubStudy, seconds_each: float) -> None:
        self.hubs.start(study, seconds_each)
        self._docks.reveal_below(self.hubs)

    @Slot()
    def _show_held_change(self) -> None:
        """The card that tells of it is in this dock, which the user may have closed."""
        if self.editor.deferrer.held:
            self._docks.right.show()

    @Slot(QMenu)
    def _extend_menu(self, menu: QMenu) -> None:
        add_what_if_actions(self.editor, menu, self._ask_why)

    @Slot()
    def _follow_selection(self) -> None:
        """What is picked on the canvas brings up its figures and its buttons."""
        if self.what_if.isVisible() and self._canvas.underMouse() and self._document.selection != Selection():
            self._docks.right.reveal(self._details)

    @Slot()
    def _report_solve_all(self) -> None:
        batch = self.solve_all
        summary = f"Solved {batch.stored} of {format_count(len(batch.scenarios), 'scenario')}."
        self._document.reported.emit(summary)
        if batch.failures:
            self._document.refused.emit("\n".join([summary, *batch.failures]))
