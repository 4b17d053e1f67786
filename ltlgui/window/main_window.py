"""The main window, which puts the parts together."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from ltlgui.dialogs.drops import accept_as_copy
from ltlgui.editing.document import Document
from ltlgui.solving.controller import SolveController
from ltlgui.window.autosave import Autosave
from ltlgui.window.control_behaviour import ControlBehaviour
from ltlgui.window.docks import Docks
from ltlgui.window.error_reporter import ErrorReporter
from ltlgui.window.export_menu import ExportMenu
from ltlgui.window.file_commands import FileCommands
from ltlgui.window.import_commands import ImportCommands, can_take
from ltlgui.window.menus import Menus
from ltlgui.window.notice import Notice
from ltlgui.window.plan_panels import PlanPanels
from ltlgui.window.planning_tools import PlanningTools
from ltlgui.window.preferences import Preferences, UserFolders
from ltlgui.window.solve_button import SolveButton
from ltlgui.window.start_page import StartPage

STATUS_MS = 10_000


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

        self.docks = Docks(self, self.preferences.layout("docks"))
        self.panels = PlanPanels(self.controller, self.docks, self)
        self.canvas = self.panels.canvas
        self.start_page = StartPage(self.files, self.preferences)
        self.pages = QStackedWidget()
        self.pages.addWidget(self.start_page)
        self.pages.addWidget(self.canvas)
        self.setCentralWidget(self.pages)
        self.notice = Notice(self)
        self.solve_button = SolveButton(self.controller, self)
        self.export_menu = ExportMenu(self.files, self.preferences, self.canvas, self.panels.convergence, self)
        self.tools = PlanningTools(self.controller, self.panels, self.docks, self)
        self.menus = Menus(self.document, self.preferences, self)
        self._fill_menus()
        self.statusBar().setSizeGripEnabled(False)
        self.setAcceptDrops(True)
        left, right, bottom = self.docks.all
        ControlBehaviour(self).apply_to(self.menus.toolbar, left, self.pages, bottom, right)

        self._shut = False
        self._connect()
        self._show_start_page()
        if not self.restoreGeometry(self.preferences.layout("geometry")):
            self.resize(self.screen().availableSize() * 0.9)
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _fill_menus(self) -> None:
        self.menus.fill_file_menu(self.files, self.autosave, self.importing, self.export_menu)
        self.menus.fill_edit_menu(self.panels)
        self.menus.fill_plan_menu(self.solve_button)
        self.menus.fill_view_menu(self.canvas, self.docks)
        self.menus.fill_help_menu(self.errors.show_log_folder)
        self.tools.add_to_menus(self.menus, self.export_menu)

    def _connect(self) -> None:
        self.document.refused.connect(self.notice.say)
        self.document.undo_stack.indexChanged.connect(self.notice.hide)
        self.document.project_changed.connect(self._show_project)
        self.document.opened.connect(self.notice.hide)
        self.controller.failed.connect(self.errors.report)
        self.tools.failed.connect(self.errors.report)
        self.files.closed.connect(self._show_start_page)
        self.files.save_state.changed.connect(self._show_title)
        self.document.reported.connect(self.show_status)
        self.start_page.import_requested.connect(self.importing.from_files)
        self.importing.imported.connect(self.panels.show_opened_project)
        self.importing.imported.connect(self.canvas.fit)

    @Slot(str)
    def show_status(self, text: str) -> None:
        """Shows a sentence in the status bar. One that ends in an ellipsis stays until the next."""
        self.statusBar().showMessage(text, 0 if text.endswith("…") else STATUS_MS)

    @Slot()
    def _show_start_page(self) -> None:
        self._show_page(project_open=False)

    @Slot()
    def _show_project(self) -> None:
        if not self.docks.in_use:
            self._show_page(project_open=True)

    def _show_page(self, project_open: bool) -> None:
        self.pages.setCurrentWidget(self.canvas if project_open else self.start_page)
        self.docks.set_in_use(project_open)
        self.menus.set_project_open(project_open)
        self._show_title()

    @Slot()
    def _show_title(self) -> None:
        state = self.files.save_state
        project = f"{state.location.title.replace('[*]', '[*][*]')}[*] – " if self.docks.in_use else "[*]"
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
        self.preferences.store_layout("docks", self.docks.state())
        # The window goes first, because a thread may take a while to end.
        self.hide()
        for part in (self.files, self.autosave, self.export_menu, self.controller, self.tools, self.errors):
            part.shut_down()
        # The undo stack signals as it is destroyed, which would reach views that are gone by then.
        self.document.undo_stack.blockSignals(True)
