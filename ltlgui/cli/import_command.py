"""`ltlgui import`."""

import argparse
import gc
from typing import TYPE_CHECKING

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
    ("--column", "TABLE.FIELD=COLUMN", "a heading, a letter or a number from 1; nothing leaves the field out"),
    (
        "--unit",
        "TABLE.FIELD=UNIT",
        "km, mi or m for a distance; h, min, s or d for a time; m3, ft3, l, desi, sai, pallets or ldm for a volume",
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
}


def register(commands: Commands) -> None:
    parser = add_command(commands, "import", "make a network from CSV files and workbooks", run)
    add = parser.add_argument
    add("--out", type=path, required=True, metavar="OUTPUT", help="a .ltlplan project file, or else a network folder")
    add_import_arguments(parser)


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    """What `read_tables` needs."""
    add = parser.add_argument
    add("files", nargs="*", type=path, metavar="FILE", help="a workbook or table whose contents are to be guessed")
    for kind, meaning in _TABLES.items():
        add(f"--{kind}", type=path, action="append", default=[], metavar="FILE", help=meaning)
    add("--into", type=path, metavar="INPUT", help="a network to update: only what the tables hold is replaced")
    add_settings(parser)
    add("--period", choices=("day", "week", "month"), help="demand with dates becomes the mean per period")
    add("--match", action="append", default=[], metavar="NAME=TERMINAL", help="NAME= leaves its rows out")
    add("--skip-unmatched", action="store_true", help="leaves out the rows with names that match no terminal")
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
    from ltlgui.importing.summary import how_read, totals
    from ltlgui.reports.export import write_output

    project, imported, hints = read_tables(arguments)
    write_output(project, arguments.out)
    answer("\n".join([*map(how_read, imported.tables), *(f"Note: {each}" for each in imported.findings.notes)]))
    for line in [*(f"Warning: {each}" for each in imported.findings.warnings), *hints]:
        say(line)
    answer(f"Wrote {arguments.out}: {'; '.join(totals(imported))}.")
    return Exit.OK


def read_tables(arguments: argparse.Namespace) -> tuple["Project", "Imported", list[str]]:
    """The new project, what was read, and the flags that would settle its warnings. Raises an `InputError`."""
    from ltlgui.cli.import_choices import chosen_options, chosen_tables
    from ltlgui.importing.context import Context
    from ltlgui.importing.importing import Imported, import_tables
    from ltlgui.importing.opening import open_input
    from ltlgui.importing.reading.settings import Assignment
    from ltlgui.importing.summary import how_read
    from ltlgui.project.errors import InputError
    from ltlgui.project.scenario import Project
    from ltlgui.project.volumes import NO_TRAILER_VOLUME, volume_warning

    if not arguments.files and not any(getattr(arguments, kind) for kind in _TABLES):
        raise InputError("There is nothing to import. Give a FILE of shipments, or --terminals FILE and --demand FILE.")
    project = open_input(arguments.into) if arguments.into else Project()
    context = Context(chosen_options(arguments))
    findings = context.findings
    tables = chosen_tables(arguments, findings)
    imported = Imported(project.scenario.network, None, tables, findings)
    if not findings.errors or any(table.kind == "terminals" for table in tables):
        assignments = [Assignment(key, value, f"--set {key}={value}") for key, value in arguments.set]
        imported = import_tables(tables, context, project.scenario.network, assignments)
    if imported.network.settings.trailer_capacity is None and not findings.errors:
        findings.warn("The trailer capacity is not set. Give --set trailer_capacity=N here or when solving.")
    if volume_warning(imported.network) == NO_TRAILER_VOLUME and not findings.errors:
        findings.warn(f"{NO_TRAILER_VOLUME} Give --set trailer_volume=N here or when solving.")
    warnings = [f"Warning: {each}" for each in findings.warnings]
    taken = {"fill_volumes"} if arguments.fill_volumes else set()
    hints = [hint for remedy, hint in _REMEDIES.items() if remedy in findings.remedies - taken]
    if findings.errors:
        lines = [*findings.error_lines(), *map(how_read, tables), *warnings, *hints]
        raise InputError("\n".join(["Nothing was imported.", *lines]))
    return imported.into(project, keep_plan=True), imported, hints
