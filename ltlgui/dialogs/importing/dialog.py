"""Puts the import dialog together. Every change reads the tables again, so the summary is of what Import will do."""

import datetime
from dataclasses import replace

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
    QVBoxLayout,
    QWidget,
)

from ltlgui import theme
from ltlgui.analysis.formatting import format_count
from ltlgui.dialogs.drops import accept_as_copy
from ltlgui.dialogs.importing import entries
from ltlgui.dialogs.importing.entries import EntryQuestion, Target
from ltlgui.dialogs.importing.options_form import OptionsForm
from ltlgui.dialogs.importing.result_tabs import ResultTabs
from ltlgui.dialogs.importing.set_up import SetUpDialog
from ltlgui.dialogs.importing.sheet_editor import SheetEditor
from ltlgui.dialogs.importing.sources import SourceList
from ltlgui.editing.background import Background
from ltlgui.editing.document import Document
from ltlgui.importing.context import Options
from ltlgui.importing.importing import Imported
from ltlgui.importing.remembering import remembered_options
from ltlgui.panels.layouts import spaced
from ltlgui.panels.text import plain_label
from ltlgui.project.network import Network
from ltlgui.project.operating_days import describe
from ltlgui.project.scenario import Project
from ltlgui.project.volumes import NO_TRAILER_VOLUME, volume_warning

_INVITATION = (
    "Drop your files here, add them, or paste cells from a spreadsheet.\n\n"
    "An export of shipments with cities or postcodes is enough.\n"
    "Terminals, demand, lanes and today's plan can come from CSV, Excel or ODS files, as lists or as matrices.\n"
    "The files need no editing, and nothing changes until you press Import."
)


class ImportDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget | None = None, tonight: datetime.date | None = None) -> None:
        """With `tonight`, it only reads freight by date, as that option of an import does, and edits nothing."""
        super().__init__(parent)
        self.setWindowTitle("Tonight's Freight" if tonight else "Import")
        self.setAcceptDrops(True)
        self._document = document
        self.preview: entries.ImportPreview | None = None
        self.set_up: SetUpDialog | None = None
        self.background = Background(self)
        self.sources = SourceList()
        self.form = OptionsForm(document.network, tonight)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.editor, self.tabs, self._pages = SheetEditor(), ResultTabs(), QStackedWidget()
        self.report, self.matcher = self.tabs.report, self.tabs.matcher
        self.questions, self.places = self.tabs.questions, self.tabs.places
        self.status, self.progress = plain_label(), QProgressBar(maximum=1000, textVisible=False)
        self.stop = QPushButton("Stop", autoDefault=False)
        self.confirm = QPushButton("Import", default=True)
        self._lay_out()
        self.sources.changed.connect(self._start)
        self.sources.selected.connect(self.editor.show_entry)
        self.editor.changed.connect(self.sources.change_selected)
        self.form.changed.connect(self._start)
        for entry in self.form.capacity, self.form.volume:
            entry.textChanged.connect(self._show_state)
        self.matcher.changed.connect(self._start)
        self.places.changed.connect(self._start)
        self.questions.answered.connect(self._take_answer)
        self.tabs.currentChanged.connect(self._share_room)
        self.background.running_changed.connect(self._show_state)
        self.background.progressed.connect(self._show_progress)
        self.stop.clicked.connect(self._stop_or_resume)
        self.confirm.clicked.connect(self.accept)
        self.finished.connect(self.background.cancel)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self.sources.paste)
        self._start()

    @property
    def _imported(self) -> Imported | None:
        return self.preview.imported if self.preview else None

    def _lay_out(self) -> None:
        self._splitter.addWidget(self.editor)
        self._splitter.addWidget(self.tabs)
        self._share_room()
        invitation = plain_label(_INVITATION, "note", wrap=True)
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages.addWidget(invitation)
        self._pages.addWidget(self._splitter)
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
        self.preview = self.set_up = None
        listed = tuple(self.sources.entries)
        self._pages.setCurrentIndex(bool(listed))
        tables, project = [entry.table for entry in listed if entry.table], self._document.project
        self.form.suit(tables, before := remembered_options(Options(), tables, self._document.network))
        target = self.form.target.value if listed else Target.REPLACE
        self.confirm.setText(self.form.action if listed else "Import")
        self.report.setEnabled(False)
        self.questions.setEnabled(False)
        self.background.cancel()
        if any(entry.waiting for entry in listed):
            self.background.start(lambda task: entries.load(listed, project, task.report), self.sources.take_loaded)
        elif listed:
            options = replace(
                self.form.options,
                matches={**before.matches, **self.matcher.matches},
                skip_unmatched=before.skip_unmatched or self.matcher.skip.isChecked() or self.places.skip.isChecked(),
                country=self.places.country.value or before.country,
                places={**before.places, **self.places.answers},
                prefixes=before.prefixes,
            )
            updated = Project() if target == Target.REPLACE else project
            self.background.start(lambda task: entries.read(listed, options, updated, task.report), self._take_result)

    @Slot(object)
    def _take_answer(self, answer: dict[int, entries.Entry] | Target) -> None:
        if isinstance(answer, Target):
            self.form.choose_target(answer)
        else:
            self.sources.change(answer)

    def _take_result(self, preview: entries.ImportPreview) -> None:
        imported = preview.imported
        if self.form.show_offers(imported):
            self._start()
            return
        if "add" in imported.findings.remedies and not self.form.target_is_chosen:
            network = self._document.network
            new, old = (int((each.demand.quantity > 0).sum()) for each in (imported.network, network))
            text = (
                f"This has freight for {format_count(new, 'pair')}, where the network has {old:,}. Is it extra "
                f"freight, such as a bid, or all there is? Its amounts count as those of one {network.units.period}."
            )
            answers = {"Add it, and tell its cost": Target.ADD, "Replace the demand": Target.UPDATE}
            preview.questions.append(EntryQuestion(text, answers))
        self.preview, findings = preview, imported.findings
        self.tabs.show_preview(preview)
        self.form.show_capacity(imported)
        self._show_state()
        waiting = findings.errors or preview.questions or self.places.doubtful_places
        if not waiting and self._obstacle() and not QApplication.activePopupWidget():
            self.form.capacity.setFocus()

    @Slot()
    def _share_room(self) -> None:
        self._splitter.setSizes([300, 700] if self.tabs.currentWidget() is self.places else [560, 440])

    @Slot()
    def _show_state(self) -> None:
        running, listed = self.background.running, bool(self.sources.entries)
        self.progress.setVisible(running)
        self.stop.setVisible(listed and self._imported is None)
        self.stop.setText("Stop" if running else "Read again")
        obstacle = self._obstacle()
        self.confirm.setEnabled(obstacle is None)
        self.status.setText(self._readiness() if obstacle is None else obstacle)
        blocked = obstacle is not None and self._imported is not None
        self.status.setStyleSheet(f"color: {theme.current().danger}; font-weight: 600" if blocked else "")

    def _readiness(self) -> str:
        assert self._imported is not None
        warnings = len(self._imported.findings.warnings)
        to_check = f", with {warnings:,} to check in the summary" * bool(warnings)
        if self.form.needs_set_up and (history := self._imported.network.history):
            return f"Found {describe(history)}{to_check}. Next come trailers and costs."
        if not self.form.asks_capacity:
            return f"The freight is read{to_check}."
        ready = f"Ready to {self.confirm.text().lower()}{to_check}."
        if volume_warning(self.form.with_capacity(self._imported.network)) == NO_TRAILER_VOLUME:
            return f"{ready} The volumes limit nothing until you give the trailer volume."
        return f"{ready} Undo takes it back."

    def _obstacle(self) -> str | None:
        if self._imported is None:
            return "Reading…" if self.background.running else "Stopped." * bool(self.sources.entries)
        findings = self._imported.findings
        if self.questions.questions:
            return f"Answer {format_count(len(self.questions.questions), 'question')}."
        if self.places.open_places:
            return f"Choose, place or leave out {format_count(self.places.open_places, 'place')}."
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
        if self.form.options.tonight:
            super().accept()
        elif self.form.needs_set_up:
            # After Back, what was typed there is kept unless the tables have been read anew.
            self.set_up = step = self.set_up or self._new_set_up(self._imported)
            step.open()
        else:
            self._finish(self.form.with_capacity(self._imported.network))

    def _new_set_up(self, imported: Imported) -> SetUpDialog:
        step = SetUpDialog(imported.network, imported.plan, self)
        step.accepted.connect(lambda: self._finish(step.network))
        return step

    def _finish(self, network: Network) -> None:
        assert self.preview is not None
        imported = replace(self.preview.imported, network=network)
        target, solution = self.form.target.value, self.preview.solution
        trial = self.preview.new_nights.trial if self.preview.new_nights else ""

        def updated(project: Project) -> Project:
            project = project.with_scenario(replace(project.scenario, trial=trial)) if trial else project
            return imported.into(project, target == Target.UPDATE)

        with self._document.telling_refusal():
            if target == Target.ADD:
                self._document.edit_with("Add Freight", lambda project: imported.beside(project, solution))
            else:
                self._document.edit_with("Import", updated)
        super().accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        self.sources.take(event.mimeData())
        accept_as_copy(event)
