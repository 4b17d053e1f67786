"""The menus and the toolbar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QSize, Qt, Slot
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QMessageBox, QToolBar, QToolButton

from ltlgui import __version__
from ltlgui.dialogs.manual import GUIDE, ManualWindow
from ltlgui.editing.document import Document
from ltlgui.panels.text import menu_text, tooltip
from ltlgui.storage.examples import EXAMPLES
from ltlgui.theme.icons import icon, unlight_after
from ltlgui.theme.styling import CHOICES, apply_theme
from ltlgui.window.autosave import Autosave
from ltlgui.window.file_commands import FileCommands
from ltlgui.window.import_commands import ImportCommands
from ltlgui.window.preferences import Preferences

Key = QKeySequence.StandardKey

ABOUT = f"""<h3>LTL Load Planner {__version__}</h3>
<p>Line-haul load plans for less-than-truckload carriers, with a proven lower bound.</p>
<p>The model is Katayama and Yurimoto's. The base map is from Natural Earth and the US Census Bureau.
Towns and postcodes are from GeoNames (geonames.org), under CC BY 4.0.
The window is built with Qt for Python, under the LGPL.</p>"""


class Menus(QObject):
    """Makes the menus, to which the pages add. The `fill` methods also fill the toolbar, from left to right."""

    def __init__(self, document: Document, preferences: Preferences, scenarios: QMenu, window: QMainWindow) -> None:
        super().__init__(window)
        self._document, self._preferences, self._window = document, preferences, window
        bar, self.scenarios = window.menuBar(), scenarios
        self.file, self.edit, self.plan = bar.addMenu("&File"), bar.addMenu("&Edit"), bar.addMenu("&Plan")
        self.need_project: list[QAction] = [bar.addMenu(scenarios)]
        """The actions that are disabled on the start page."""
        self.view, self.help = bar.addMenu("&View"), bar.addMenu("&Help")
        self.toolbar = QToolBar(iconSize=QSize(18, 18), toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.addSeparator()

    def add(self, menu: QMenu, text: str, act: Callable[[], object], keys: Key | str = "") -> None:
        """Adds a command that needs an open project."""
        self.need_project.append(self._add(menu, text, act, keys))

    def set_project_open(self, is_open: bool) -> None:
        for action in self.need_project:
            action.setEnabled(is_open)

    def _add(self, menu: QMenu, text: str, act: Callable[[], object], keys: Key | str = "") -> QAction:
        action = menu.addAction(text)
        action.setShortcuts(QKeySequence.keyBindings(keys) if isinstance(keys, Key) else [QKeySequence(keys)])
        action.triggered.connect(lambda: act())
        return action

    def _add_tool(self, action: QAction, symbol: str, text: str = "") -> None:
        action.setIcon(icon(symbol))
        action.setIconText(text)
        self.toolbar.addAction(action)
        if isinstance(button := self.toolbar.widgetForAction(action), QToolButton):
            if not text:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            if isinstance(menu := action.menu(), QMenu):
                unlight_after(menu, button)

    def fill_file_menu(
        self, files: FileCommands, autosave: Autosave, importing: ImportCommands, exports: QMenu
    ) -> None:
        menu = self.file
        new = menu.addMenu("&New")
        self._add(new, "Draw on a &Plane", files.new, Key.New)
        self._add(new, "Draw on the &Map", partial(files.new, True), "Ctrl+Shift+N")
        self._add(new, "&Random Network…", files.new_random)
        new.addSeparator()
        for example in EXAMPLES:
            self._add(new, f"Example: {example.title}", partial(files.open_example, example))
        self._add_tool(new.menuAction(), "new")
        self._add_tool(self._add(menu, "&Open…", files.open_file, Key.Open), "open")
        self._add(menu, "Open Network &Folder…", files.open_folder, "Ctrl+Shift+O")
        self.recent = menu.addMenu("Open &Recent")
        self.recent.aboutToShow.connect(partial(self._list_recent, files))
        self._add(menu, "Recover &Unsaved Work…", partial(self._recover, autosave))
        menu.addSeparator()
        self._add_tool(save := self._add(menu, "&Save", files.save, Key.Save), "save")
        save_as = self._add(menu, "Save &As…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add_tool(self._add(menu, "&Import…", importing.from_files, "Ctrl+I"), "import", "Import")
        self._add(menu, "Import from Clip&board…", importing.from_clipboard, "Ctrl+Shift+V")
        self._add_tool(menu.addMenu(exports), "export", "Export")
        menu.addSeparator()
        self.need_project += [save, save_as, self._add(menu, "&Close", files.close, "Ctrl+W")]
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def fill_edit_menu(self) -> None:
        stack = self._document.undo_stack
        self.undo, self.redo = self._add(self.edit, "", stack.undo, Key.Undo), self._add(self.edit, "", stack.redo)
        redo_keys = {each.toString() for each in QKeySequence.keyBindings(Key.Redo)} | {"Ctrl+Y", "Ctrl+Shift+Z"}
        self.redo.setShortcuts([QKeySequence(each) for each in sorted(redo_keys, key=lambda key: "Ctrl" not in key)])
        self.toolbar.addSeparator()
        self._add_tool(self.undo, "undo")
        self._add_tool(self.redo, "redo")
        self.toolbar.addSeparator()
        stack.indexChanged.connect(self._name_steps)
        self._name_steps()
        self.edit.addSeparator()

    def add_themes(self) -> None:
        self.view.addSeparator()
        self.themes, group = self.view.addMenu("&Theme"), QActionGroup(self)
        for choice in CHOICES:
            action = group.addAction(self._add(self.themes, choice.capitalize(), partial(self._choose_theme, choice)))
            action.setCheckable(True)
            action.setChecked(choice == self._preferences.theme)

    def fill_help_menu(self, show_log_folder: Callable[[], None]) -> None:
        self._add(self.help, "&User Guide", self._show_guide, "F1")
        self._add(self.help, "&History and Savings", partial(self._show_guide, page="history.md"))
        self._add(self.help, "&Terms", partial(self._show_guide, "terms"))
        self.help.addSeparator()
        self._add(self.help, "Show &Log Folder", show_log_folder)
        self._add(self.help, "&About", partial(QMessageBox.about, self._window, "About LTL Load Planner", ABOUT))

    def _show_guide(self, section: str = "", page: str = GUIDE) -> None:
        (self._window.findChild(ManualWindow) or ManualWindow(self._window)).show_guide(section, page)

    def _choose_theme(self, choice: str) -> None:
        self._preferences.theme = choice
        if isinstance(application := QApplication.instance(), QApplication):
            apply_theme(application, choice)

    def _recover(self, autosave: Autosave) -> None:
        if not autosave.offer_recovery():
            self._document.refused.emit("There is no unsaved work to recover.")

    @Slot()
    def _name_steps(self) -> None:
        stack = self._document.undo_stack
        steps = (
            (self.undo, "Undo", stack.undoText(), stack.canUndo()),
            (self.redo, "Redo", stack.redoText(), stack.canRedo()),
        )
        for action, verb, step, possible in steps:
            action.setText(f"&{verb}: {menu_text(step)}" if step else f"&{verb}")
            action.setToolTip(tooltip(f"{verb}: {step}" if step else verb))
            action.setEnabled(possible)

    def _list_recent(self, files: FileCommands) -> None:
        preferences = self._preferences
        self.recent.clear()
        for path in preferences.recent:
            self._add(self.recent, menu_text(str(path)), partial(files.open, path))
        self.recent.addSeparator()
        forget = self._add(self.recent, "Clear the List", partial(setattr, preferences, "recent", []))
        forget.setEnabled(bool(preferences.recent))
