"""The list of files, sheets and pasted tables, with the buttons that add and remove them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from typing import Protocol

import platformdirs
from PySide6.QtCore import QMimeData, Qt, Signal, Slot
from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QListWidget, QListWidgetItem, QPushButton, QVBoxLayout, QWidget

from ltlgui import theme
from ltlgui.dialogs.drops import local_paths
from ltlgui.dialogs.importing.entries import Entry
from ltlgui.dialogs.importing.sheet_editor import KINDS
from ltlgui.importing.sheets.files import TABLE_ENDINGS
from ltlgui.panels.layouts import spaced
from ltlgui.panels.text import tooltip


class FolderMemory(Protocol):
    folder: Path
    """Where the file chooser starts."""


class SourceList(QWidget):
    changed = Signal()
    selected = Signal(object)
    """With the `Entry`, also whenever that one changes."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self.memory: FolderMemory = SimpleNamespace(folder=platformdirs.user_documents_path())
        self._pasted = 0
        self.list = QListWidget()
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setSpacing(3)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._announce)
        self.buttons = {title: QPushButton(title, autoDefault=False) for title in ("Add Files…", "Paste", "Remove")}
        row = spaced(QHBoxLayout(), 4)
        for button, slot in zip(self.buttons.values(), (self._browse, self.paste, self._remove), strict=True):
            button.clicked.connect(slot)
            row.addWidget(button)
        self.buttons["Remove"].setEnabled(False)
        layout = spaced(QVBoxLayout(self), 6)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row)
        layout.addWidget(self.list)

    def add(self, paths: Sequence[Path], text: str | None = None) -> None:
        """Lists files or pasted text. A file that is listed already is reopened, as it may have been corrected."""
        added = [Entry(path.name, path) for path in dict.fromkeys(paths)]
        if paths:
            self.memory.folder = paths[-1].parent
        if text and text.strip():
            self._pasted += 1
            added.append(Entry(f"Pasted table {self._pasted}", text))
        if added:
            kept = [entry for entry in self.entries if entry.source not in paths]
            self._show(kept + added, len(kept))

    def take(self, contents: QMimeData) -> None:
        paths = local_paths(contents)
        self.add(paths, None if paths else contents.text())

    @Slot()
    def paste(self) -> None:
        if contents := QGuiApplication.clipboard().mimeData():
            self.take(contents)

    def take_loaded(self, entries: list[Entry]) -> None:
        self._show(entries, self.list.currentRow())

    @Slot(object)
    def change_selected(self, entry: Entry) -> None:
        self.change({self.list.currentRow(): entry})

    @Slot(object)
    def change(self, changed: Mapping[int, Entry]) -> None:
        """Replaces entries, by their rows."""
        self._show([changed.get(row, entry) for row, entry in enumerate(self.entries)], min(changed))

    @Slot()
    def _browse(self) -> None:
        folder = self.memory.folder
        kinds = f"Tables ({' '.join(f'*{ending}' for ending in TABLE_ENDINGS)});;All files (*)"
        self.add([Path(each) for each in QFileDialog.getOpenFileNames(self, "Add Files", str(folder), kinds)[0]])

    @Slot()
    def _remove(self) -> None:
        row = self.list.currentRow()
        self._show(self.entries[:row] + self.entries[row + 1 :], row)

    def _show(self, entries: list[Entry], row: int) -> None:
        self.entries = entries
        self.list.blockSignals(True)
        self.list.clear()
        for entry in entries:
            self.list.addItem(_item(entry))
        self.list.setCurrentRow(min(row, len(entries) - 1))
        self.list.blockSignals(False)
        self.buttons["Remove"].setEnabled(bool(entries))
        self._announce(self.list.currentRow())
        self.changed.emit()

    @Slot(int)
    def _announce(self, row: int) -> None:
        if row >= 0:
            entry = self.entries[row]
            self.selected.emit(replace(entry, table=None) if entry.waiting else entry)


def _item(entry: Entry) -> QListWidgetItem:
    kind = KINDS[entry.table.kind if entry.table else None]
    if entry.table and entry.table.kind == "demand" and {*entry.table.measures} == {"service_days"}:
        kind = "Service standards"
    state = "Cannot be read" if entry.error else "Opening…" if entry.waiting else kind
    sheet = f": {entry.sheet.name}" if entry.sheet and entry.sheet.name else ""
    item = QListWidgetItem(f"{state}{sheet}\n{entry.sheet.file if entry.sheet else entry.name}")
    item.setToolTip(tooltip(entry.error or entry.name))
    if entry.table is None:
        item.setForeground(QColor(theme.current().danger if entry.error else theme.current().muted))
    return item
