"""The manual, read from the pages that ship with the application. It needs no connection and no browser."""

import re
import sysconfig
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl, Slot
from PySide6.QtGui import QDesktopServices, QImageReader, QKeySequence, QShortcut, QTextBlock, QTextCursor, QTextTable
from PySide6.QtWidgets import QComboBox, QDialog, QLineEdit, QPushButton, QTextBrowser, QWidget

from ltlgui.panels.layouts import across, down

GUIDE = "user-guide.md"
WIDEST_PICTURE = 720


def manual_folder() -> Path:
    """The folder of the manual: beside the code, or among the shared data if pip installed it."""
    schemes = sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user")
    shared = (Path(sysconfig.get_path("data", scheme), "share", "ltlgui", "docs") for scheme in schemes)
    folders = [Path(str(files("resources"))).parent / "docs", *shared]
    return next((each for each in folders if (each / GUIDE).is_file()), folders[0])


class ManualWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("User Guide")
        self._folder = manual_folder()
        self._trail: list[tuple[str, int]] = []
        self.page = ""
        self.browser = QTextBrowser(openLinks=False, searchPaths=[str(self._folder)])
        self.browser.document().setDocumentMargin(18)
        self.back = QPushButton("Back", autoDefault=False)
        self.search = QLineEdit(placeholderText="Find on this page", clearButtonEnabled=True)
        self.contents = QComboBox(placeholderText="Contents", maxVisibleItems=25)
        self.contents.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setLayout(down(across(self.back, (self.contents, 1), (self.search, 1)), self.browser, margins=(8,) * 4))
        self.resize(WIDEST_PICTURE + 90, min(860, self.screen().availableSize().height() - 90))
        self.browser.anchorClicked.connect(self.follow)
        self.contents.activated.connect(self._go_to_section)
        self.back.clicked.connect(self._go_back)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)

    def show_guide(self, section: str = "", page: str = GUIDE) -> None:
        self._trail.clear()
        self.show()
        self._show_page(page)
        self._scroll_to(section)
        self.raise_()
        self.activateWindow()
        self.browser.setFocus()

    @Slot(QUrl)
    def follow(self, link: QUrl) -> None:
        page = link.path() or self.page
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif (self._folder / page).is_file():
            self._trail.append((self.page, self.browser.verticalScrollBar().value()))
            self._show_page(page)
            self._scroll_to(link.fragment())

    def _show_page(self, page: str) -> None:
        self.page = page
        self.back.setEnabled(bool(self._trail))
        try:
            text = (self._folder / page).read_text("utf-8")
        except (OSError, UnicodeError) as error:
            self.browser.setPlainText(f"The page {page} cannot be read: {error}")
            return
        if page.endswith(".md"):
            # Within a table's code, Qt leaves the backslash of an escaped bar standing.
            self.browser.setMarkdown(text)
            while not (escaped := self.browser.document().find("\\|")).isNull():
                escaped.insertText("|")
            self._apply_style()
        else:
            self.browser.setPlainText(text)
        self.contents.clear()
        for block in self._blocks():
            if (level := block.blockFormat().headingLevel()) > 1:
                self.contents.addItem("    " * (level - 2) + block.text(), _anchor(block))

    def _blocks(self) -> list[QTextBlock]:
        document = self.browser.document()
        return [document.findBlockByNumber(number) for number in range(document.blockCount())]

    def _apply_style(self) -> None:
        """Scales the pictures, and spaces the headings and tables, which Qt crowds."""
        for block in self._blocks():
            cursor, look = QTextCursor(block), block.blockFormat()
            if look.headingLevel() > 1:
                look.setTopMargin(20)
                cursor.setBlockFormat(look)
            if (place := block.text().find("\ufffc")) >= 0:
                cursor.setPosition(block.position() + place)
                cursor.movePosition(QTextCursor.MoveOperation.Right, QTextCursor.MoveMode.KeepAnchor)
                self._fit_picture(cursor)
        for frame in self.browser.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setCellPadding(4)
                table.setCellSpacing(0)
                table.setBorder(0)
                table.setBorderBrush(self.palette().mid())
                table.setTopMargin(6)
                table.setBottomMargin(6)
                frame.setFormat(table)

    def _fit_picture(self, cursor: QTextCursor) -> None:
        picture, document = cursor.charFormat().toImageFormat(), self.browser.document()
        image = QImageReader(str(self._folder / picture.name())).read()
        if image.isNull():
            return
        picture.setWidth(width := min(image.width(), WIDEST_PICTURE))
        picture.setHeight(image.height() * width / image.width())
        smooth = image.scaledToWidth(
            round(width * self.devicePixelRatioF()), Qt.TransformationMode.SmoothTransformation
        )
        document.addResource(document.ResourceType.ImageResource, QUrl(picture.name()), smooth)
        cursor.setCharFormat(picture)

    def _scroll_to(self, section: str) -> None:
        """Scrolls to a heading, given as a link spells it."""
        for block in self._blocks() if section else ():
            if block.blockFormat().headingLevel() and _anchor(block) == section:
                # Asking for the size lays out the whole page, which Qt would do bit by bit.
                layout = self.browser.document().documentLayout()
                layout.documentSize()
                self.browser.verticalScrollBar().setValue(round(layout.blockBoundingRect(block).top()) - 8)

    @Slot(int)
    def _go_to_section(self, place: int) -> None:
        self.follow(QUrl(f"#{self.contents.itemData(place)}"))
        self.browser.setFocus()

    @Slot()
    def _go_back(self) -> None:
        page, scrolled = self._trail.pop()
        self._show_page(page)
        self.browser.document().documentLayout().documentSize()
        self.browser.verticalScrollBar().setValue(scrolled)

    @Slot()
    def _find(self) -> None:
        if not self.browser.find(self.search.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self.search.text())
        if self.browser.textCursor().hasSelection():
            # Qt would leave the match on the last line in sight, without what follows it.
            bar = self.browser.verticalScrollBar()
            bar.setValue(bar.value() + self.browser.cursorRect().top() - self.browser.viewport().height() // 3)


def _anchor(heading: QTextBlock) -> str:
    return re.sub(r"[^\w -]", "", heading.text().lower()).replace(" ", "-")
