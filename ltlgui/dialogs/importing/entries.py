"""The sheets that the dialog lists, and the work that it does on them off the GUI thread."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ltlgui.importing.context import Context, Options, Progress
from ltlgui.importing.guessing.tables import choose_tables, guess_table
from ltlgui.importing.guessing.together import settled, tell_of_unread
from ltlgui.importing.importing import Imported, import_tables
from ltlgui.importing.questions import questions
from ltlgui.importing.sheets.delimited import TextSheet
from ltlgui.importing.sheets.encodings import CODE_PAGES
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
    tables, known = [each.table for each in loaded if each.table], [each.table for each in entries]
    return [
        replace(each, table=settled(each.table, tables))
        if each.table and each.encoding is each.separator is None and each.table not in known
        else each
        for each in loaded
    ]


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


class EntryQuestion(NamedTuple):
    text: str
    answers: dict[str, dict[int, Entry]]
    """For each answer, the entries that it changes, by their rows."""


class ImportPreview(NamedTuple):
    imported: Imported
    totals: list[str]
    """Empty if it failed."""
    questions: list[EntryQuestion]


def read(entries: Sequence[Entry], options: Options, before: Network, progress: Progress) -> ImportPreview:
    context = Context(options, progress=progress)
    tables = [entry.table for entry in entries if entry.table]
    for entry in entries:
        if entry.error:
            context.findings.error(entry.error)
        elif entry.table is None and not (entry.sheet and entry.sheet.name):
            context.findings.note(f"{entry.name} is not read.")
    for source in dict.fromkeys(entry.source for entry in entries):
        if sheets := [entry.sheet for entry in entries if entry.sheet and entry.source == source]:
            tell_of_unread(sheets, tables, context.findings)
    if not tables:
        if not context.findings.errors:
            context.findings.error("No table was recognised. Choose a sheet, and say what it holds.")
        return ImportPreview(Imported(before, None, tables, context.findings), [], [])
    imported = import_tables(tables, context, before)
    return ImportPreview(imported, [] if context.findings.errors else totals(imported), _questions(entries, imported))


def _questions(entries: Sequence[Entry], imported: Imported) -> list[EntryQuestion]:
    """Sheets of one file that raise the same question, such as one for each month, are asked about once."""
    asked: dict[object, EntryQuestion] = {}
    for row, entry in enumerate(entries):
        if entry.table and entry.sheet and entry.sheet.readings:
            answers = {
                f"{text[:40]}  ({CODE_PAGES[page]})": {row: replace(entry, sheet=None, encoding=page)}
                for page, text in entry.sheet.readings.items()
            }
            asked[row] = EntryQuestion(f"The encoding of {entry.name} is not clear. Which is spelled rightly?", answers)
        for question in questions([entry.table], imported.findings) if entry.table else ():
            kind = entry.source, question.text.replace(entry.name, ""), *question.answers
            shared = asked.setdefault(kind, EntryQuestion(question.text, {label: {} for label in question.answers}))
            for label, table in question.answers.items():
                shared.answers[label][row] = replace(entry, table=table)
    return list(asked.values())
