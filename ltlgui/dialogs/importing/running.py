"""The two ways to run the import dialog."""

import datetime
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from ltlgui.dialogs.importing.dialog import ImportDialog
from ltlgui.dialogs.importing.entries import ImportPreview
from ltlgui.dialogs.importing.sources import FolderMemory
from ltlgui.editing.document import Document
from ltlgui.importing.dated_freight import FreightFile, freight_file


def run_import(
    document: Document,
    parent: QWidget | None,
    paths: Sequence[Path] = (),
    text: str | None = None,
    memory: FolderMemory | None = None,
) -> ImportPreview | None:
    """What was imported, if anything was."""
    return _run(ImportDialog(document, parent), paths, text, memory)


def ask_for_freight(
    document: Document,
    parent: QWidget | None,
    date: datetime.date,
    paths: Sequence[Path] = (),
    text: str | None = None,
    memory: FolderMemory | None = None,
) -> FreightFile | None:
    """Like `read_dated_freight`, with the dialog's questions. It does not edit the document."""
    read = _run(ImportDialog(document, parent, tonight=date), paths, text, memory)
    return read and freight_file(read.imported, document.project)


def _run(
    dialog: ImportDialog, paths: Sequence[Path], text: str | None, memory: FolderMemory | None
) -> ImportPreview | None:
    dialog.sources.memory = memory or dialog.sources.memory
    dialog.sources.add(paths, text)
    preview = dialog.preview if dialog.exec() == QDialog.DialogCode.Accepted else None
    dialog.deleteLater()
    return preview
