"""What the window shows while no project is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal, Slot
from PySide6.QtWidgets import QGridLayout, QPushButton, QScrollArea, QToolButton, QVBoxLayout, QWidget

from ltlgui.panels.layouts import across, down, spaced
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.storage.examples import EXAMPLES
from ltlgui.theme.icons import icon
from ltlgui.window.file_commands import FileCommands
from ltlgui.window.preferences import Preferences

PAGE_WIDTH = 920
RECENT_SHOWN = 4
LONGEST_FOLDER = 350


class Tile(QPushButton):
    """A button with a picture, a title and a line of explanation."""

    def __init__(self, symbol: str, title: str, text: str, act: Callable[[], object], upright: bool = False) -> None:
        super().__init__()
        self.setProperty("role", "tile")
        self.setAccessibleName(title)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(lambda: act())
        picture = QToolButton()
        picture.setIcon(icon(symbol, "accent"))
        picture.setIconSize(QSize(34, 34) if upright else QSize(22, 22))
        picture.setStyleSheet("border: none; background: transparent")
        picture.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        picture.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        title_label, text_label = plain_label(title, "heading"), plain_label(text, "muted", wrap=True)
        words = down(0 if upright else 1, title_label, text_label, 1, spacing=2)
        if upright:
            layout = down(picture, (words, 1), margins=(16, 16, 16, 12), spacing=8)
        else:
            layout = across(picture, (words, 1), margins=(12, 6, 12, 6), spacing=10)
        layout.setAlignment(picture, Qt.AlignmentFlag.AlignLeft)
        self.setLayout(layout)
        line = self.fontMetrics().height()
        self.setFixedHeight(3 * line + 84 if upright else 3 * line + 20)


class StartPage(QScrollArea):
    import_requested = Signal()

    def __init__(self, files: FileCommands, preferences: Preferences, parent: QWidget | None = None) -> None:
        super().__init__(parent, widgetResizable=True)
        self._files, self._preferences = files, preferences
        column = QWidget()
        column.setMaximumWidth(PAGE_WIDTH)
        grid = spaced(QGridLayout(column), 12)
        tagline = "Decide which direct services to run and where freight is transferred, with proof of how good it is."
        heading = down(plain_label("LTL Load Planner", "title"), plain_label(tagline, "muted", wrap=True), spacing=2)
        heading.addSpacing(10)
        grid.addLayout(heading, 0, 0, 1, 4)
        importing = self.import_requested.emit
        ways_to_start: tuple[tuple[str, str, str, Callable[[], object]], ...] = (
            ("import", "Import spreadsheets", "An export of shipments is enough. Drop it here.", importing),
            ("map", "Draw on the map", "Click where your terminals are.", partial(files.new, True)),
            ("draw", "Draw on a plane", "Sketch a network on a blank sheet.", files.new),
            ("random", "Random network", "Of any size, to try the solver on.", files.new_random),
        )
        for place, (symbol, title, text, act) in enumerate(ways_to_start):
            grid.addWidget(Tile(symbol, title, text, act, upright=True), 1, place)
            grid.setColumnStretch(place, 1)
        examples, projects, self._recent = self._list("Examples"), self._list("Your projects"), spaced(QVBoxLayout(), 8)
        for each in EXAMPLES:
            examples.addWidget(Tile("network", each.title, each.description, partial(files.open_example, each)))
        projects.addLayout(self._recent)
        projects.addWidget(Tile("open", "Open a project…", "Or drop a file or a network folder here.", files.open_file))
        for place, each_list in enumerate((examples, projects)):
            each_list.addStretch()
            grid.addLayout(each_list, 2, 2 * place, 1, 2)
        self.setWidget(body := QWidget())
        centred = QGridLayout(body)
        centred.addWidget(column, 1, 1)
        for place, (row_share, column_share) in enumerate(((2, 1), (0, 100), (3, 1))):
            centred.setRowStretch(place, row_share)
            centred.setColumnStretch(place, column_share)
        preferences.recent_changed.connect(self._list_recent)
        self._list_recent()

    def _list(self, title: str) -> QVBoxLayout:
        layout = spaced(QVBoxLayout(), 8)
        layout.addSpacing(8)
        layout.addWidget(plain_label(title, "heading"))
        return layout

    def _elided(self, text: str) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, LONGEST_FOLDER)

    @Slot()
    def _list_recent(self) -> None:
        while item := self._recent.takeAt(0):
            if old := item.widget():
                old.hide()
                old.deleteLater()
        for path in self._preferences.recent[:RECENT_SHOWN]:
            tile = Tile("new", self._elided(path.name), self._elided(str(path.parent)), partial(self._files.open, path))
            tile.setToolTip(tooltip(str(path)))
            self._recent.addWidget(tile)
