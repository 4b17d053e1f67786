"""`ltlgui import`."""

import argparse
import datetime
import gc
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ltlgui.cli.arguments import Commands, add_command, path
from ltlgui.cli.console import Exit, answer, say
from ltlgui.cli.import_flags import TABLES, add_answer_arguments, add_import_arguments, hints

if TYPE_CHECKING:
    from ltlgui.importing.dated_freight import FreightFile
    from ltlgui.importing.importing import Imported
    from ltlgui.project.scenario import Project

_NIGHTLY = (
    "The shipments have dates. --nightly keeps them as a history and plans for real nights, "
    "which cost more than their average."
)


def register(commands: Commands) -> None:
    parser = add_command(commands, "import", "make a network from CSV files and workbooks", run)
    add = parser.add_argument
    add("--out", type=path, required=True, metavar="OUTPUT", help="a .ltlplan project file, or else a network folder")
    add("--dry-run", action="store_true", help="tells what would be read and changed, and writes nothing")
    add_import_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    # Reading makes millions of objects and no circles among them, so the collector would only take a tenth of the time.
    gc.disable()
    try:
        return _import(arguments)
    finally:
        gc.enable()


def _import(arguments: argparse.Namespace) -> int:
    from ltlgui.reports.export import write_output

    project, imported, flags, changes = read_tables(arguments)
    answer("\n".join([*map(str, imported.tables), *(f"Note: {each}" for each in imported.findings.notes), *changes]))
    for line in [*(f"Warning: {each}" for each in imported.findings.warnings), *flags]:
        say(line)
    if not arguments.dry_run:
        write_output(project, arguments.out)
    done = "Nothing was written. It would hold" if arguments.dry_run else f"Wrote {arguments.out}"
    answer(f"{done}: {'; '.join(imported.totals())}.")
    return Exit.OK


class ImportOutcome(NamedTuple):
    project: "Project"
    imported: "Imported"
    hints: list[str]
    """The flags that would settle its warnings."""
    changes: list[str]


def read_tables(arguments: argparse.Namespace) -> ImportOutcome:
    """Reads the tables into the project. Raises an `InputError` with every finding, and the flags that answer it."""
    from ltlgui.cli.import_choices import chosen_options, chosen_tables
    from ltlgui.importing.context import Context
    from ltlgui.importing.findings import Findings
    from ltlgui.importing.importing import Imported, import_tables
    from ltlgui.importing.opening import open_scenario
    from ltlgui.importing.reading.settings import Assignment
    from ltlgui.importing.remembering import remembered_options
    from ltlgui.importing.updating import changes, tell_of_loss
    from ltlgui.project.errors import InputError
    from ltlgui.project.scenario import Project
    from ltlgui.project.volumes import NO_TRAILER_VOLUME, volume_warning

    if not arguments.files and not any(getattr(arguments, kind) for kind in TABLES):
        raise InputError("There is nothing to import. Give a FILE of shipments, or --terminals FILE and --demand FILE.")
    if arguments.max_changes is not None and not (arguments.add and arguments.max_changes >= 0):
        raise InputError("--max-changes goes with --add, and takes a number from 0.")
    project = (
        open_scenario(arguments.into, arguments.scenario, lambda settings: settings, lambda _: None)
        if arguments.into
        else Project()
    )
    before, options, findings = project.scenario.network, chosen_options(arguments), Findings()
    tables = chosen_tables(arguments, before, () if arguments.fresh else project.readings, findings)
    context = Context(remembered_options(options, tables, before), findings)
    if options.weekdays and not context.options.nights:
        raise InputError("--weekdays goes with --nightly or --extend.")
    if options.nights and not (findings.errors or any("quantity" in table.measures for table in tables)):
        raise InputError("--nightly and --extend need a table of shipments, with dates and quantities.")
    imported = Imported(before, None, tables, context)
    if not findings.errors or any(table.kind == "terminals" for table in tables):
        assignments = [Assignment(key, value, f"--set {key}={value}") for key, value in arguments.set]
        one_night = [Assignment("days", "1", "--period day")] * bool(options.nights and options.period == "day")
        imported = import_tables(tables, context, before, [*one_night, *assignments])
    _refuse_errors(arguments, imported, "Nothing was imported.")
    if not (context.options.nights or options.add) and any("date" in table.columns for table in tables):
        findings.note(_NIGHTLY)
    if imported.network.settings.trailer_capacity is None:
        findings.warn("The trailer capacity is not set. Give --set trailer_capacity=N here or when solving.")
    if volume_warning(imported.network) == NO_TRAILER_VOLUME:
        findings.warn(f"{NO_TRAILER_VOLUME} Give --set trailer_volume=N here or when solving.")
    told = [f"Change: {each}" for each in changes(before, imported.network)] if before.terminals else []
    tell_of_loss(before, imported.network, findings)
    if context.options.nights and not arguments.add:
        told += _on_new_nights(project, imported)
    if not arguments.add:
        return ImportOutcome(imported.into(project, keep_plan=True), imported, hints(arguments, imported), told)
    from ltlgui.planning.extra_freight import cost_of_extra_freight

    extra = cost_of_extra_freight(project.scenario, imported.network, project.solver, arguments.max_changes)
    project = imported.beside(project, extra.solution)
    told += [f"The freight is in the new scenario {project.current}.", *extra.lines]
    return ImportOutcome(project, imported, hints(arguments, imported), told)


def _on_new_nights(project: "Project", imported: "Imported") -> list[str]:
    from ltlgui.planning.new_nights import plan_on_new_nights

    if not (nights := plan_on_new_nights(project, imported.network)):
        return []
    command = f"ltlgui solve PROJECT --start PLAN.csv --max-changes {nights.few_changes} --out DIR"
    return [*nights.lines, f"To re-optimise it with few changes: {command}"]


def read_freight(arguments: argparse.Namespace, file: Path, project: "Project", date: datetime.date) -> "FreightFile":
    """Like `read_dated_freight`, for a command that has the flags of `add_answer_arguments`."""
    from ltlgui.cli.import_choices import chosen_options, chosen_tables
    from ltlgui.importing.context import Context
    from ltlgui.importing.dated_freight import FreightFile, freight_file
    from ltlgui.importing.findings import Findings
    from ltlgui.importing.importing import import_tables
    from ltlgui.importing.remembering import remembered_options
    from ltlgui.storage.plain_history import read_plain_history

    add_answer_arguments(answering := argparse.ArgumentParser())
    answers = {key: getattr(arguments, key) for key in vars(answering.parse_args([]))}
    network, findings = project.scenario.network, Findings()
    if not any(answers.values()) and (freight := read_plain_history(file, network.ids, findings.warn)):
        return FreightFile(freight, findings.warnings, project.readings)
    add_import_arguments(importing := argparse.ArgumentParser())
    flags = importing.parse_args([], argparse.Namespace(**answers, demand=[file]))
    tables = chosen_tables(flags, network, () if flags.fresh else project.readings, findings)
    findings.raise_errors()
    options = remembered_options(replace(chosen_options(flags), tonight=date), tables, network)
    imported = import_tables(tables, Context(options, findings), network)
    _refuse_errors(flags, imported, "The freight could not be read.")
    return freight_file(imported, project)


def _refuse_errors(arguments: argparse.Namespace, imported: "Imported", outcome: str) -> None:
    from ltlgui.project.errors import InputError

    if (findings := imported.findings).errors:
        warnings = (f"Warning: {each}" for each in findings.warnings)
        lines = [outcome, *findings.error_lines(), *map(str, imported.tables), *warnings, *hints(arguments, imported)]
        raise InputError("\n".join(lines))
