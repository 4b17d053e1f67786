"""Adds what-if, scenarios, comparing and sweeps to the window."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Slot
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from ltlgui.analysis.comparison import ADDED, DROPPED, Comparison
from ltlgui.analysis.figures import format_count
from ltlgui.editing.selection import Selection
from ltlgui.panels.scenarios.batch_progress import BatchProgress
from ltlgui.panels.scenarios.compare_panel import ComparePanel
from ltlgui.panels.scenarios.sweep_panel import SweepPanel
from ltlgui.panels.scenarios.switcher import ScenarioSwitcher
from ltlgui.panels.whatif.canvas_menu import add_what_if_actions
from ltlgui.panels.whatif.outcome_card import OutcomeCard
from ltlgui.panels.whatif.panel import WhatIfPanel
from ltlgui.panels.whatif.selection_actions import SelectionActions
from ltlgui.panels.whatif.trials import Trials
from ltlgui.solving.batch import SolveAll
from ltlgui.theme.icons import icon
from ltlgui.window.scenario_menu import ScenarioMenu

if TYPE_CHECKING:
    from ltlgui.window.main_window import MainWindow

LEAST_SHARE_BELOW = 0.38
"""Of the window's height, for a comparison or a sweep that the user asks to see."""


def attach_workbench(window: "MainWindow") -> "Workbench":
    return Workbench(window)


class Workbench(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, document = window, window.document
        self.trials = Trials(document, window.controller, self)
        self.outcome, self.selection_actions = OutcomeCard(self.trials), SelectionActions(self.trials)
        self.what_if = WhatIfPanel(self.trials)
        self.compare, self.sweep = ComparePanel(document), SweepPanel(document)
        self.solve_all = SolveAll(window.controller, self)
        self.solve_all_progress = BatchProgress(self.solve_all)
        self.switcher = ScenarioSwitcher(document)
        self.menu = ScenarioMenu(window.controller, self.solve_all, window)
        self._add_panels()
        self._add_commands()
        self._connect()

    def _add_panels(self) -> None:
        window, docks = self._window, self._window.docks
        docks.right.add_above_tabs(self.outcome)
        docks.right.add(self.what_if, "What if")
        docks.bottom.add(self.compare, "Compare")
        docks.bottom.add(self.sweep, "Sweep")
        window.workspace.details.add_actions(self.selection_actions)
        window.statusBar().addPermanentWidget(self.solve_all_progress)
        self.solve_all_progress.hide()

    def _add_commands(self) -> None:
        window, commands = self._window, self._window.commands
        commands.plan.addAction(self.what_if.reoptimise)
        best = commands.plan.addAction("&Best Single Changes", partial(window.docks.right.reveal, self.what_if))
        compare = self.menu.addAction("&Compare", partial(self._reveal_below, self.compare))
        compare.setShortcut(QKeySequence("Ctrl+K"))
        self.menu.addAction("&Sweep a Parameter", partial(self._reveal_below, self.sweep))
        window.menuBar().insertMenu(commands.view.menuAction(), self.menu)
        button = QToolButton()
        button.setText("Scenario")
        button.setIcon(icon("scenarios"))
        button.setToolTip("Add, compare and solve scenarios")
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setMenu(self.menu)
        commands.toolbar.insertSeparator(commands.solve_tool)
        tools = [commands.toolbar.insertWidget(commands.solve_tool, each) for each in (button, self.switcher)]
        commands.need_project += [best, compare, self.menu.duplicate, self.menu.menuAction(), *tools]
        exports = QMenu(self.compare.export)
        exports.addAction("Workbook of the Comparison…", partial(self._export, "Excel workbook", " comparison.xlsx"))
        exports.addAction("Changed Entries as CSV…", partial(self._export, "CSV", " changed entries.csv"))
        self.compare.export.setMenu(exports)

    def _connect(self) -> None:
        window, best_changes = self._window, self.what_if.best_changes
        window.canvas.context_menu_requested.connect(self._extend_menu)
        window.canvas.next_terminal_requested.connect(self.trials.send)
        window.document.selection_changed.connect(self._follow_selection)
        self.compare.overlay_changed.connect(self._show_overlay)
        self.solve_all.ended.connect(self._report_solve_all)
        window.closing.connect(self.compare.comparer.shut_down)
        for pointed_out in (best_changes.shown_on_canvas, self.compare.place_chosen):
            pointed_out.connect(window.canvas.reveal_selection)
        for thread_owner in (best_changes.adviser, self.sweep.batch, self.solve_all):
            thread_owner.failed.connect(window.faults.report)
            window.closing.connect(thread_owner.shut_down)

    def _reveal_below(self, panel: QWidget) -> None:
        window, dock = self._window, self._window.docks.bottom
        dock.reveal(panel)
        height = max(dock.height(), round(LEAST_SHARE_BELOW * window.height()))
        window.resizeDocks([dock], [height], Qt.Orientation.Vertical)

    def _export(self, kind: str, ending: str) -> None:
        write = self.compare.writer()
        if write and (path := self._window.export_menu.choose_file(kind, ending)):
            self._window.export_menu.write_in_background(write, path)

    @Slot(QMenu)
    def _extend_menu(self, menu: QMenu) -> None:
        add_what_if_actions(self.trials, menu)

    @Slot()
    def _follow_selection(self) -> None:
        """What is picked on the canvas brings up its figures and its buttons."""
        window = self._window
        if self.what_if.isVisible() and window.canvas.underMouse() and window.document.selection != Selection():
            window.docks.right.reveal(window.workspace.details)

    @Slot(object)
    def _show_overlay(self, comparison: Comparison | None) -> None:
        if comparison is None:
            self._window.canvas.clear_comparison()
        else:
            self._window.canvas.show_comparison(comparison.lanes(ADDED), comparison.lanes(DROPPED))

    @Slot()
    def _report_solve_all(self) -> None:
        batch = self.solve_all
        summary = f"Solved {batch.stored} of {format_count(len(batch.scenarios), 'scenario')}."
        self._window.show_status(summary)
        if batch.setbacks:
            self._window.notice.say("\n".join([summary, *batch.setbacks]))
