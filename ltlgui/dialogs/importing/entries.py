"""The sheets that the dialog lists, and the work that it does on them off the GUI thread."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ltlgui.analysis.formatting import format_measure
from ltlgui.importing.context import Context, Options, Progress
from ltlgui.importing.dated_freight import freight_file
from ltlgui.importing.guessing.cells import Known
from ltlgui.importing.guessing.files import (
    choose_tables,
    known_terminals,
    open_tables,
    parts_of,
    settled,
    tell_of_unread,
)
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.importing import Imported, import_tables
from ltlgui.importing.sheets.delimited import TextSheet
from ltlgui.importing.sheets.encodings import CODE_PAGES
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import Table
from ltlgui.importing.updating import changes, tell_of_loss
from ltlgui.planning.extra_freight import cost_of_extra_freight
from ltlgui.planning.new_nights import NewNights, plan_on_new_nights
from ltlgui.project.errors import InputError
from ltlgui.project.readings import SavedReading
from ltlgui.project.scenario import Project, Solution


class Target(Enum):
    """What becomes of the open network."""

    UPDATE = "Update it from these tables"
    ADD = "Add this freight, as a scenario"
    REPLACE = "Replace it"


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
    guessed: bool = False
    """Whether the table is still as it was guessed, so that new evidence may change it."""

    @property
    def waiting(self) -> bool:
        return self.sheet is None and not self.error


def load(entries: Sequence[Entry], project: Project, progress: Progress) -> list[Entry]:
    """Opens the entries that wait. Once new terminals are known it looks again, as their names are evidence."""
    loaded: list[Entry] = []
    network = project.scenario.network
    known = known_terminals(network, (each.table for each in entries if each.table))
    for entry in entries:
        try:
            loaded += _sheets_of(entry, known, project.readings, progress) if entry.waiting else [entry]
        except InputError as error:
            loaded.append(replace(entry, table=None, error=str(error)))
    now_known = known_terminals(network, (each.table for each in loaded if each.table))
    for row, each in enumerate(loaded):
        if now_known != known and each.guessed and each.table and each.sheet and each.table.kind != "terminals":
            loaded[row] = replace(each, table=choose_tables([each.sheet], now_known, project.readings)[0])
    tables = [each.table for each in loaded if each.table]
    return [
        replace(each, table=settled(each.table, tables)) if each.table and each.guessed else each for each in loaded
    ]


def _sheets_of(entry: Entry, known: Known, readings: Sequence[SavedReading], progress: Progress) -> list[Entry]:
    progress(f"Opening {entry.name}", 0)
    if isinstance(entry.source, Path):
        sheets = open_tables(entry.source, entry.encoding, entry.separator, readings)
    else:
        sheets = parts_of(TextSheet(entry.name, entry.source, entry.separator))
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
    kind = entry.table.kind if entry.table and not entry.guessed and len(sound) == 1 else None
    tables = [guess_table(sound[0], kind, known=known)] if kind else choose_tables(sound, known, readings)
    by_sheet = {table.sheet: table for table in tables}
    return [
        replace(entry, name=sheet.title, table=None, error=errors[sheet])
        if sheet in errors
        else replace(entry, name=sheet.title, sheet=sheet, table=by_sheet.get(sheet), guessed=not kind)
        for sheet in sheets
        if sheet in errors or sheet.width
    ] or [replace(entry, error=f"{entry.name} is empty.")]


class EntryQuestion(NamedTuple):
    text: str
    answers: Mapping[str, dict[int, Entry] | Target]
    """For each answer, the entries that it changes, by their rows, or else what is to become of the open network."""


class ImportPreview(NamedTuple):
    imported: Imported
    totals: list[str]
    """Empty if it failed."""
    questions: list[EntryQuestion]
    changes: Sequence[str] = ()
    """To the open network, with the cost of any extra freight."""
    solution: Solution | None = None
    """The plan that carries the extra freight."""
    new_nights: NewNights | None = None


def read(entries: Sequence[Entry], options: Options, project: Project, progress: Progress) -> ImportPreview:
    """Reads the tables into the project's current scenario, and tells what that would change."""
    before = project.scenario.network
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
        return ImportPreview(Imported(before, None, tables, context), [], [])
    imported = import_tables(tables, context, before)
    if context.findings.errors:
        return ImportPreview(imported, [], _questions(entries, imported))
    if options.tonight:
        freight = freight_file(imported, project).freight
        totals = [format_measure(float(freight.quantity.sum()), before.units.quantity), *map(str, freight.dates[-1:])]
        return ImportPreview(imported, totals, _questions(entries, imported))
    preview = ImportPreview(imported, imported.totals(), _questions(entries, imported))
    if not before.terminals:
        return preview
    tell_of_loss(before, imported.network, context.findings)
    told = changes(before, imported.network)
    if options.nights and (new_nights := plan_on_new_nights(project, imported.network)):
        return preview._replace(changes=[*new_nights.lines, *told], new_nights=new_nights)
    if not options.add or preview.questions:
        return preview._replace(changes=told)
    check_in = partial(progress, "Working out what the extra freight costs", 0.5)
    check_in()
    extra = cost_of_extra_freight(project.scenario, imported.network, project.solver, None, check_in)
    return preview._replace(changes=[*extra.lines, *told], solution=extra.solution)


def _questions(entries: Sequence[Entry], imported: Imported) -> list[EntryQuestion]:
    """The open questions. One that several sheets of a file raise, such as one for each month, is asked once."""
    asked: dict[object, tuple[str, dict[str, dict[int, Entry]]]] = {}
    for row, entry in enumerate(entries):
        if entry.table and entry.sheet and entry.sheet.readings:
            answers = {
                f"{text[:40]}  ({CODE_PAGES[page]})": {row: replace(entry, sheet=None, encoding=page)}
                for page, text in entry.sheet.readings.items()
            }
            asked[row] = f"The encoding of {entry.name} is not clear. Which is spelled rightly?", answers
        for table, doubt in imported.context.questions:
            if entry.table and table.sheet is entry.sheet:
                kind = entry.source, doubt.text.replace(entry.name, ""), *(each.label for each in doubt.answers)
                shared = asked.setdefault(kind, (doubt.text, {each.label: {} for each in doubt.answers}))[1]
                for label, _, change in doubt.answers:
                    shared[label][row] = replace(entry, table=change(entry.table), guessed=False)
    return [EntryQuestion(*each) for each in asked.values()]
