"""The sheets that the dialog lists, and the work that it does on them off the GUI thread."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ltlgui.importing.guessing.tables import choose_tables, guess_table
from ltlgui.importing.importing import Imported, import_tables
from ltlgui.importing.reading.context import Context, Options, Progress
from ltlgui.importing.sheets.delimited import TextSheet
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.summary import totals
from ltlgui.importing.table import Table
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network


@dataclass(frozen=True)
class Entry:
    """A file or pasted text. Once it is loaded, one of its sheets, or the reason why it cannot be."""

    name: str
    source: Path | str
    encoding: str | None = None
    separator: str | None = None
    sheet: Sheet | None = None
    table: Table | None = None
    """None for a sheet that is not to be read."""
    error: str = ""

    @property
    def waiting(self) -> bool:
        return self.sheet is None and not self.error


def load(entries: Sequence[Entry], progress: Progress) -> list[Entry]:
    loaded: list[Entry] = []
    for entry in entries:
        try:
            loaded += _sheets_of(entry, progress) if entry.waiting else [entry]
        except InputError as error:
            loaded.append(replace(entry, table=None, error=str(error)))
    return loaded


def _sheets_of(entry: Entry, progress: Progress) -> list[Entry]:
    progress(f"Opening {entry.name}", 0)
    if isinstance(entry.source, Path):
        sheets = open_sheets(entry.source, entry.encoding, entry.separator)
    else:
        sheets = [TextSheet(entry.name, entry.source, entry.separator)]
    errors = {}
    for number, sheet in enumerate(sheets):
        progress(f"Opening {sheet.title}", number / len(sheets))
        try:
            if not sheet.width and len(sheets) == 1:
                errors[sheet] = f"{sheet.title} is empty."
        except InputError as error:
            errors[sheet] = str(error)
    sound = [sheet for sheet in sheets if sheet not in errors]
    # A file that is opened again in another encoding still holds what the user said it does.
    tables = [guess_table(sheet, entry.table.kind) for sheet in sound] if entry.table else choose_tables(sound)
    by_sheet = {table.sheet: table for table in tables}
    return [
        replace(entry, name=sheet.title, table=None, error=errors[sheet])
        if sheet in errors
        else replace(entry, name=sheet.title, sheet=sheet, table=by_sheet.get(sheet))
        for sheet in sheets
        if sheet in errors or sheet.width
    ] or [replace(entry, error=f"{entry.name} is empty.")]


def read(entries: Sequence[Entry], options: Options, before: Network, progress: Progress) -> tuple[Imported, list[str]]:
    """With the totals, if it succeeded."""
    context = Context(options, progress=progress)
    tables = [entry.table for entry in entries if entry.table]
    for entry in entries:
        if entry.error:
            context.findings.error(entry.error)
        elif entry.table is None:
            context.findings.note(f"{entry.name} is not read.")
    if not tables:
        if not context.findings.errors:
            context.findings.error("No table was recognised. Choose a sheet, and say what it holds.")
        return Imported(before, None, tables, context.findings), []
    imported = import_tables(tables, context, before)
    return imported, [] if context.findings.errors else totals(imported)
