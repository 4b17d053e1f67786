"""Puts the import dialog together. Every change reads the tables again, so the summary is of what Import will do."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from ltlgui import theme
from ltlgui.analysis.figures import format_count
from ltlgui.dialogs.drops import accept_as_copy
from ltlgui.dialogs.importing import entries
from ltlgui.dialogs.importing.name_matcher import NameMatcher
from ltlgui.dialogs.importing.options_form import OptionsForm
from ltlgui.dialogs.importing.report import report_html
from ltlgui.dialogs.importing.sheet_editor import SheetEditor
from ltlgui.dialogs.importing.sources import SourceList
from ltlgui.editing.background import Background
from ltlgui.editing.document import Document
from ltlgui.importing.importing import Imported
from ltlgui.panels.layouts import spaced
from ltlgui.panels.text import plain_label
from ltlgui.project.network import Network

_INVITATION = (
    "Drop your files here, add them, or paste cells from a spreadsheet.\n\n"
    "Terminals, demand, lanes and today's plan can come from CSV, TSV, XLSX, XLS or ODS, as lists or as matrices.\n"
    "The files need no editing, and nothing changes until you press Import."
)


def run_import(document: Document, parent: QWidget | None, paths: Sequence[Path] = (), text: str | None = None) -> bool:
    """Whether anything was imported."""
    dialog = ImportDialog(document, parent)
    dialog.sources.add(paths, text)
    imported = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return imported


class ImportDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.setAcceptDrops(True)
        self._document = document
        self._imported: Imported | None = None
        self.background = Background(self)
        self.sources = SourceList()
        self.form = OptionsForm(bool(document.network.terminals))
        self.editor, self.matcher, self.report = SheetEditor(), NameMatcher(), QTextBrowser()
        self.tabs, self._pages = QTabWidget(), QStackedWidget()
        self.status, self.progress = plain_label(), QProgressBar(maximum=1000, textVisible=False)
        self.stop = QPushButton("Stop", autoDefault=False)
        self.confirm = QPushButton("Import", default=True)
        self._lay_out()
        self.sources.changed.connect(self._start)
        self.sources.selected.connect(self.editor.show_entry)
        self.editor.changed.connect(self.sources.change_selected)
        self.form.changed.connect(self._start)
        self.form.capacity.textChanged.connect(self._show_state)
        self.matcher.changed.connect(self._start)
        self.background.running_changed.connect(self._show_state)
        self.background.progressed.connect(self._show_progress)
        self.stop.clicked.connect(self._stop_or_resume)
        self.confirm.clicked.connect(self.accept)
        self.finished.connect(self.background.cancel)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self.sources.paste)
        self._start()

    def _lay_out(self) -> None:
        self.report.setPlaceholderText("The totals, and whatever is left out, appear here once the tables are read.")
        self.report.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.tabs.addTab(self.report, "Summary")
        self.tabs.addTab(self.matcher, "Names to match")
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.editor)
        splitter.addWidget(self.tabs)
        splitter.setSizes([560, 440])
        invitation = plain_label(_INVITATION, "note", wrap=True)
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages.addWidget(invitation)
        self._pages.addWidget(splitter)
        side = QWidget()
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 32)
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.sources, 1)
        column.addWidget(self.form)
        body = spaced(QHBoxLayout(), 14)
        body.addWidget(side)
        body.addWidget(self._pages, 1)
        cancel = QPushButton("Cancel", autoDefault=False)
        cancel.clicked.connect(self.reject)
        self.confirm.setProperty("role", "primary")
        self.progress.setFixedSize(180, 6)
        self.status.setMinimumWidth(1)
        footer = spaced(QHBoxLayout(), 8)
        footer.addWidget(self.status, 1)
        for widget in self.progress, self.stop, cancel, self.confirm:
            footer.addWidget(widget)
        layout = spaced(QVBoxLayout(self), 10)
        layout.addLayout(body, 1)
        layout.addLayout(footer)
        room = self.screen().availableSize()
        self.resize(min(1200, room.width() - 60), min(760, room.height() - 90))

    @Slot()
    def _start(self) -> None:
        self._imported = None
        listed = tuple(self.sources.entries)
        self._pages.setCurrentIndex(bool(listed))
        self.form.suit([entry.table for entry in listed if entry.table])
        self.report.setEnabled(False)
        self.background.cancel()
        if any(entry.waiting for entry in listed):
            self.background.start(lambda task: entries.load(listed, task.report), self.sources.take_loaded)
        elif listed:
            matches, skip = dict(self.matcher.matches), self.matcher.skip.isChecked()
            options = replace(self.form.options, matches=matches, skip_unmatched=skip)
            before = self._document.network if self.form.target.value else Network()
            self.background.start(lambda task: entries.read(listed, options, before, task.report), self._take_result)

    def _take_result(self, result: tuple[Imported, list[str]]) -> None:
        self._imported, findings = result[0], result[0].findings
        self.report.setHtml(report_html(*result))
        self.report.setEnabled(True)
        was_in_use = self.matcher.in_use
        self.matcher.show_names(findings.unmatched, result[0].network)
        self.tabs.setTabText(
            1, f"Names to match ({len(findings.unmatched):,})" if findings.unmatched else "Names matched"
        )
        if not findings.unmatched or not was_in_use:
            self.tabs.setCurrentIndex(bool(findings.unmatched))
        self.form.show_capacity(result[0].network)
        self._show_state()
        if not findings.errors and self._obstacle() and not QApplication.activePopupWidget():
            self.form.capacity.setFocus()

    @Slot()
    def _show_state(self) -> None:
        running, listed = self.background.running, bool(self.sources.entries)
        self.progress.setVisible(running)
        self.stop.setVisible(listed and self._imported is None)
        self.stop.setText("Stop" if running else "Read again")
        self.tabs.setTabVisible(1, self.matcher.in_use)
        obstacle = self._obstacle()
        self.confirm.setEnabled(obstacle is None)
        self.status.setText("Ready to import. Undo takes it back." if obstacle is None else obstacle)
        blocked = obstacle is not None and self._imported is not None
        self.status.setStyleSheet(f"color: {theme.current().danger}; font-weight: 600" if blocked else "")

    def _obstacle(self) -> str | None:
        if self._imported is None:
            return "Reading…" if self.background.running else "Stopped." * bool(self.sources.entries)
        findings = self._imported.findings
        if findings.unmatched:
            return f"Match or leave out {format_count(len(findings.unmatched), 'name')}."
        if findings.errors:
            return (
                f"{format_count(len(findings.errors) + findings.untold_errors, 'thing')} to put right: see the summary."
            )
        try:
            self.form.with_capacity(self._imported.network)
        except ValueError as refusal:
            return f"{refusal}."
        return None

    @Slot(str, float)
    def _show_progress(self, doing: str, share: float) -> None:
        self.status.setText(f"{doing or 'Reading'}…")
        self.progress.setValue(round(1000 * min(share, 1)))

    @Slot()
    def _stop_or_resume(self) -> None:
        if self.background.running:
            self.background.cancel()
        else:
            self._start()

    def accept(self) -> None:
        if self._imported is None or self._obstacle() is not None:
            return
        imported = replace(self._imported, network=self.form.with_capacity(self._imported.network))
        self._document.edit("Import", imported.into(self._document.project, keep_plan=self.form.target.value))
        super().accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        self.sources.take(event.mimeData())
        accept_as_copy(event)
