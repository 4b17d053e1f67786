"""`ltlgui import`."""

import argparse
import gc
from typing import TYPE_CHECKING, NamedTuple

from ltlgui.cli.arguments import Commands, add_command, add_settings, path
from ltlgui.cli.console import Exit, answer, say

if TYPE_CHECKING:
    from ltlgui.importing.importing import Imported
    from ltlgui.project.scenario import Project

_TABLES = {
    "terminals": "ids or names, with coordinates, towns or postcodes; without it, the places in the demand",
    "demand": "a list, a shipment history or a matrix",
    "lanes": "a list or a matrix; without it every pair is a candidate",
    "vehicles": "up to six kinds: id, size, cost_factor; or a name with a payload and a cost per km or mile",
    "locks": "locked next terminals: terminal, destination, next",
    "plan": "today's plan: terminal, destination, next",
    "prefixes": "the terminal that serves each postcode prefix: prefix, terminal",
}
_CHOICES = (
    ("--sheet", "TABLE=NAME", "the sheet of a workbook; repeat it to read several"),
    ("--column", "[FILE:]TABLE.FIELD=COLUMN", "a heading, a letter or a number from 1; nothing leaves the field out"),
    (
        "--unit",
        "[FILE:]TABLE.FIELD=UNIT",
        "such as km or mi; h, min or d; kg, lb, t or short_tons; m3, ft3, l, desi, pallets or ldm",
    ),
    ("--layout", "TABLE=LAYOUT", "list, matrix (origins in rows) or transposed (origins in columns)"),
    ("--measure", "TABLE=FIELD", "what the cells of a matrix hold, as in lanes=cost"),
    ("--header-row", "[TABLE=]N", "the row of the header; 0 if there is none"),
    ("--header-rows", "[TABLE=]N", "how many header rows a matrix has: 1 or 2"),
    ("--label-columns", "[TABLE=]N", "how many label columns a matrix has: 1 or 2"),
    ("--encoding", "[TABLE=]NAME", "of a text file, such as cp1252 or cp932"),
    ("--separator", "[TABLE=]SEP", "comma, semicolon, tab, bar, space or any one character"),
    ("--decimal", "[TABLE=]MARK", "point or comma"),
    ("--date-order", "[TABLE=]ORDER", "dmy, mdy or ymd"),
    ("--hidden-rows", "[TABLE=]WHAT", "read or skip the rows that a workbook hides"),
    ("--repeats", "[TABLE=]WHAT", "once or all: how to count rows that repeat a shipment"),
    ("--keep", "COLUMN=VALUE", "reads only the rows that have one of these values; * stands for any text"),
    ("--drop", "COLUMN=VALUE", "leaves out the rows that have this value"),
)
_REMEDIES = {
    "sheet": "To choose a sheet: --sheet TABLE=NAME",
    "encoding": "To choose the encoding: --encoding [TABLE=]NAME",
    "column": "To correct a guess: --column TABLE.FIELD=COLUMN, --layout TABLE=LAYOUT or --measure TABLE=FIELD",
    "decimal": "To choose the decimal mark: --decimal point or --decimal comma",
    "date_order": "To choose the order of dates: --date-order dmy or --date-order mdy",
    "match": "To match a name: --match NAME=TERMINAL. To leave its rows out: --match NAME= or --skip-unmatched",
    "period": "For the mean per period: --period week, day or month",
    "both_ways": "To add the way back of each lane: --both-ways",
    "kind": "To say what a file holds: --demand FILE or --lanes FILE",
    "count_rows": "To count each row as one shipment: --count-rows",
    "hidden_rows": "To choose: --hidden-rows skip or --hidden-rows read",
    "place": 'To place a name: --place "NAME=Town, ST" or --place NAME=LAT,LON. To leave it out: --place NAME= or '
    "--skip-unmatched",
    "country": "To say which country the places are in: --country CODE",
    "nearest": "To give each place to the nearest terminal: --terminals FILE --nearest",
    "busiest": "To make terminals of the busiest places only: --busiest N",
    "circuity": "To use the fitted circuity: --fit-circuity",
    "fill_volumes": "To give that freight the mean density of the rest: --fill-volumes",
    "bad_rows": "To leave out the rows that are at fault, and list them: --skip-bad-rows",
    "filter": "To choose rows by a column's value: --keep COLUMN=VALUE or --drop COLUMN=VALUE",
    "add": "To add this freight to the demand instead, in a scenario of its own: --add",
}
_SETTLED_BY = {"circuity": "fit_circuity", "bad_rows": "skip_bad_rows"} | {
    name: name for name in ("period", "both_ways", "count_rows", "country", "nearest", "busiest", "fill_volumes", "add")
}
"""The remedies that are not offered again once their flag is given."""


def register(commands: Commands) -> None:
    parser = add_command(commands, "import", "make a network from CSV files and workbooks", run)
    add = parser.add_argument
    add("--out", type=path, required=True, metavar="OUTPUT", help="a .ltlplan project file, or else a network folder")
    add("--dry-run", action="store_true", help="tells what would be read and changed, and writes nothing")
    add_import_arguments(parser)


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    """What `read_tables` needs."""
    add = parser.add_argument
    add("files", nargs="*", type=path, metavar="FILE", help="a workbook or table whose contents are to be guessed")
    for kind, meaning in _TABLES.items():
        add(f"--{kind}", type=path, action="append", default=[], metavar="FILE", help=meaning)
    add("--into", type=path, metavar="INPUT", help="a network to update: only what the tables hold is replaced")
    add("--scenario", metavar="NAME", help="with --into: the scenario to update or add to; else the current one")
    add("--add", action="store_true", help="with --into: the demand is extra freight; tells what it costs")
    add("--max-changes", type=int, metavar="N", help="with --add: the most changes to the plan")
    add("--fresh", action="store_true", help="with --into: guesses anew, instead of reading as the last import did")
    add_settings(parser)
    add("--period", choices=("day", "week", "month"), help="demand with dates becomes the mean per period")
    add("--match", action="append", default=[], metavar="NAME=TERMINAL", help="NAME= leaves its rows out")
    add("--skip-unmatched", action="store_true", help="leaves out the rows with names that match no terminal")
    add("--skip-bad-rows", action="store_true", help="leaves out a few rows that are at fault, and lists them")
    add("--both-ways", action="store_true", help="a lane that is given in one direction also runs in the other")
    add("--count-rows", action="store_true", help="each row of the demand is one shipment, with a quantity of 1")
    add("--fill-volumes", action="store_true", help="freight without a volume gets the mean density of the rest")
    add = parser.add_argument_group("places", "A place without coordinates is looked up, offline.").add_argument
    add("--country", metavar="CODE", help="two letters, such as US; without it, the places themselves settle it")
    add("--place", action="append", default=[], metavar="NAME=PLACE", help="a town, a postcode or LAT,LON; repeatable")
    add("--nearest", action="store_true", help="a place in the demand that is no terminal belongs to the nearest one")
    add("--busiest", type=int, metavar="N", help="with no table of terminals: the N busiest places are the terminals")
    add("--fit-circuity", action="store_true", help="lanes without a road distance get the circuity of those with one")
    about = "Each may be repeated. TABLE is terminals, demand, lanes, vehicles, locks, plan or prefixes."
    group = parser.add_argument_group("to correct a guess", about)
    for flag, form, meaning in _CHOICES:
        group.add_argument(flag, action="append", default=[], metavar=form, help=meaning)


def run(arguments: argparse.Namespace) -> int:
    # Reading makes millions of objects and no circles among them, so the collector would only take a tenth of the time.
    gc.disable()
    try:
        return _import(arguments)
    finally:
        gc.enable()


def _import(arguments: argparse.Namespace) -> int:
    from ltlgui.reports.export import write_output

    project, imported, hints, changes = read_tables(arguments)
    answer("\n".join([*map(str, imported.tables), *(f"Note: {each}" for each in imported.findings.notes), *changes]))
    for line in [*(f"Warning: {each}" for each in imported.findings.warnings), *hints]:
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

    if not arguments.files and not any(getattr(arguments, kind) for kind in _TABLES):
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
    imported = Imported(before, None, tables, context)
    if not findings.errors or any(table.kind == "terminals" for table in tables):
        assignments = [Assignment(key, value, f"--set {key}={value}") for key, value in arguments.set]
        imported = import_tables(tables, context, before, assignments)
    if findings.errors:
        lines = [*findings.error_lines(), *map(str, tables), *(f"Warning: {each}" for each in findings.warnings)]
        raise InputError("\n".join(["Nothing was imported.", *lines, *_hints(arguments, imported)]))
    if imported.network.settings.trailer_capacity is None:
        findings.warn("The trailer capacity is not set. Give --set trailer_capacity=N here or when solving.")
    if volume_warning(imported.network) == NO_TRAILER_VOLUME:
        findings.warn(f"{NO_TRAILER_VOLUME} Give --set trailer_volume=N here or when solving.")
    told = [f"Change: {each}" for each in changes(before, imported.network)] if before.terminals else []
    tell_of_loss(before, imported.network, findings)
    if not arguments.add:
        return ImportOutcome(imported.into(project, keep_plan=True), imported, _hints(arguments, imported), told)
    from ltlgui.planning.extra_freight import cost_of_extra_freight

    extra = cost_of_extra_freight(project.scenario, imported.network, project.solver, arguments.max_changes)
    project = imported.beside(project, extra.solution)
    told += [f"The freight is in the new scenario {project.current}.", *extra.lines]
    return ImportOutcome(project, imported, _hints(arguments, imported), told)


def _hints(arguments: argparse.Namespace, imported: "Imported") -> list[str]:
    """The answers to each question that stops the import, then the flags for its other findings."""
    answers = []
    for table, doubt in (each for each in imported.context.questions if each[1].blocking):
        # The answer must not also hold for another file of the same kind.
        several = len({each.sheet.file for each in imported.tables if each.kind == table.kind}) > 1
        file = f'"{table.sheet.file}"' if " " in table.sheet.file else table.sheet.file
        answers.append("To answer, give one of:")
        for label, flag, _ in doubt.answers:
            flag = flag.replace(f" {table.kind}.", f" {file}:{table.kind}.") if several else flag
            answers.append(f"  {flag}    {label}")
    given = {remedy for remedy, flag in _SETTLED_BY.items() if getattr(arguments, flag)}
    return answers + [hint for remedy, hint in _REMEDIES.items() if remedy in imported.findings.remedies - given]
