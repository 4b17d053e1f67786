"""The main window, which puts the parts together."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from ltlgui.dialogs.drops import accept_as_copy
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import down
from ltlgui.panels.scenarios.batch_progress import BatchProgress
from ltlgui.panels.whatif.editor import WhatIfEditor
from ltlgui.solving.batch import SolveAll
from ltlgui.solving.controller import SolveController
from ltlgui.window.autosave import Autosave
from ltlgui.window.control_behaviour import ControlBehaviour
from ltlgui.window.error_reporter import ErrorReporter
from ltlgui.window.export_menu import ExportMenu
from ltlgui.window.file_commands import FileCommands
from ltlgui.window.header import Header
from ltlgui.window.import_commands import ImportCommands, can_take
from ltlgui.window.menus import Menus
from ltlgui.window.notice import Notice, StatusNote
from ltlgui.window.pages.compare_page import ComparePage
from ltlgui.window.pages.data_page import DataPage
from ltlgui.window.pages.history_page import HistoryPage
from ltlgui.window.pages.page import Page, reveal
from ltlgui.window.pages.plan_page import PlanPage
from ltlgui.window.pages.timetable_page import TimetablePage
from ltlgui.window.pages.tonight_page import TonightPage
from ltlgui.window.preferences import Preferences, UserFolders
from ltlgui.window.scenario_menu import ScenarioMenu
from ltlgui.window.solve_button import SolveButton
from ltlgui.window.start_page import StartPage


class MainWindow(QMainWindow):
    """Makes the parts and hands each those that it needs. To them it is only a parent widget."""

    def __init__(self, folders: UserFolders) -> None:
        super().__init__()
        self.errors = ErrorReporter(folders.logs, self)
        self.preferences = Preferences(folders.settings, self)
        self.document = Document(parent=self)
        self.controller = SolveController(self.document)
        self.files = FileCommands(self.controller, self.preferences, self)
        self.autosave = Autosave(self.files, folders.recovery, self)
        self.importing = ImportCommands(self.files, self.preferences, self)
        self.editor = WhatIfEditor(self.document, self.controller, self)
        self.solve_all = SolveAll(self.controller, self)
        self.solve_button = SolveButton(self.controller, self)
        self.scenario_menu = ScenarioMenu(self.controller, self.solve_all, self.editor.deferrer, self)

        self.plan_page = PlanPage(self.editor, self.preferences)
        self.canvas = self.plan_page.canvas
        self.data_page = DataPage(self.editor, self.canvas)
        self.timetable_page = TimetablePage(self.controller)
        self.compare_page = ComparePage(self.controller, self.scenario_menu)
        timetables = self.timetable_page.panel.search
        self.history_page = HistoryPage(self.controller, timetables)
        self.tonight_page = TonightPage(self.files, timetables, self.preferences)
        self.pages: list[Page] = [
            self.plan_page,
            self.data_page,
            self.timetable_page,
            self.compare_page,
            self.history_page,
            self.tonight_page,
        ]
        """In the order of the work."""
        self.export_menu = ExportMenu(self.files, self.preferences, self.canvas, self.plan_page.convergence, self)
        self.menus = Menus(self.document, self.preferences, self.scenario_menu, self)
        self._fill_menus()
        self._lay_out()
        self.setAcceptDrops(True)
        ControlBehaviour(self).apply_to(self._screens)

        self._shut = False
        self._connect()
        self._show_start_page()
        if not self.restoreGeometry(self.preferences.layout("geometry")):
            self.resize(self.screen().availableSize() * 0.9)
            self.setWindowState(Qt.WindowState.WindowMaximized)

    @property
    def project_open(self) -> bool:
        return self._screens.currentWidget() is not self.start_page

    def _fill_menus(self) -> None:
        menus = self.menus
        menus.fill_file_menu(self.files, self.autosave, self.importing, self.export_menu)
        menus.fill_edit_menu()
        menus.plan.addAction(self.solve_button.action)
        menus.need_project += [self.solve_button.action, self.scenario_menu.duplicate]
        for number, page in enumerate(self.pages, 1):
            menus.add(menus.view, page.title, partial(reveal, page), f"Alt+{number}")
        menus.view.addSeparator()
        for page in self.pages:
            page.add_to_menus(menus)
        menus.add_themes()
        menus.fill_help_menu(self.errors.show_log_folder)

    def _lay_out(self) -> None:
        self.start_page = StartPage(self.files, self.preferences)
        self.header = Header(self.controller, self.pages, self.menus, self.solve_button)
        self.solve_all_progress = BatchProgress(self.solve_all)
        self.solve_all_progress.setContentsMargins(10, 3, 8, 3)
        self._working, self._screens = QWidget(), QStackedWidget()
        parts = self.header, (self.header.stack, 1), self.solve_all_progress
        self._working.setLayout(down(*parts, margins=(0, 0, 0, 0), spacing=0))
        self.solve_all_progress.hide()
        self._screens.addWidget(self.start_page)
        self._screens.addWidget(self._working)
        self.setCentralWidget(self._screens)
        self.notice, self.status = Notice(self), StatusNote(self)

    def _connect(self) -> None:
        self.document.refused.connect(self.notice.say)
        self.document.reported.connect(self.status.say)
        self.document.undo_stack.indexChanged.connect(self.notice.hide)
        self.document.project_changed.connect(self._show_project)
        self.document.opened.connect(self.notice.hide)
        for failed in (self.controller.failed, self.solve_all.failed, *(page.failed for page in self.pages)):
            failed.connect(self.errors.report)
        self.files.closed.connect(self._show_start_page)
        self.files.save_state.changed.connect(self._show_title)
        for wanted in (self.start_page.import_requested, self.data_page.import_wanted, self.history_page.import_wanted):
            wanted.connect(self.importing.from_files)
        self.importing.imported.connect(self.plan_page.show_opened_project)
        self.importing.imported.connect(self.canvas.fit)
        self._link_pages()

    def _link_pages(self) -> None:
        """Connects the buttons of one page that lead to another."""
        plan, data = self.plan_page, self.data_page
        plan.fold_side.toggled.connect(self.header.show_cost_unless_on_page)
        plan.network_form.fill_demand.clicked.connect(data.generate_demand)
        plan.network_form.fleet.lanes_wanted.connect(partial(reveal, data.lanes))
        plan.side.overview.chart.band_chosen.connect(data.list_band)
        plan.side.overview.rank_waste.clicked.connect(data.rank_waste)
        plan.side.what_if.study_hubs.clicked.connect(self.compare_page.ask_for_hubs)
        plan.side.what_if.without_hub.setMenu(self.scenario_menu.hubs_to_compare)
        self.editor.hub_comparison_wanted.connect(self.scenario_menu.compare_without_transfers)
        data.selection_actions.why.clicked.connect(plan.ask_why)
        self.tonight_page.changes.worth.clicked.connect(partial(reveal, self.history_page.back_test))
        for asking in (self.timetable_page.panel, self.history_page, self.tonight_page.empty):
            asking.solve_wanted.connect(self.solve_button.toggle)
        for caution in (self.timetable_page.panel.replay.caution, self.history_page.caution):
            caution.accepted.connect(plan.mend)
        self.compare_page.compare.mend_wanted.connect(plan.mend)
        self.compare_page.export_wanted.connect(self.export_menu.export_with)

    @Slot()
    def _show_start_page(self) -> None:
        self._show_screen(self.start_page)

    @Slot()
    def _show_project(self) -> None:
        self._show_screen(self._working)

    def _show_screen(self, screen: QWidget) -> None:
        self._screens.setCurrentWidget(screen)
        self.menus.set_project_open(self.project_open)
        self._show_title()

    @Slot()
    def _show_title(self) -> None:
        state = self.files.save_state
        project = f"{state.location.title.replace('[*]', '[*][*]')}[*] – " if self.project_open else "[*]"
        self.setWindowTitle(f"{project}LTL Load Planner")
        self.setWindowModified(state.modified)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if can_take(event.mimeData()):
            accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        accept_as_copy(event)
        self.importing.take(event.mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._shut or self.files.may_leave():
            self.shut_down()
        else:
            event.ignore()

    def shut_down(self) -> None:
        """Ends every thread and gives up unsaved work, without asking."""
        if self._shut:
            return
        self._shut = True
        self.preferences.store_layout("geometry", self.saveGeometry())
        # The window goes first, because a thread may take a while to end.
        self.hide()
        for part in (self.files, self.autosave, self.export_menu, self.controller, self.solve_all, self.editor):
            part.shut_down()
        for page in self.pages:
            page.shut_down()
        self.document.shut_down()
        self.errors.shut_down()
        # The undo stack signals as it is destroyed, which would reach views that are gone by then.
        self.document.undo_stack.blockSignals(True)
