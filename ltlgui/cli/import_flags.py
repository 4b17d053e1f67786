"""The flags of `ltlgui import`, and the hints that say which of them settles a finding."""

import argparse
from typing import TYPE_CHECKING

from ltlgui.cli.arguments import add_settings, path

if TYPE_CHECKING:
    from ltlgui.importing.importing import Imported

TABLES = {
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
    "totals": "For totals by week or month, leave out --nightly and give --period week or month",
}
_SETTLED_BY = {"circuity": "fit_circuity", "bad_rows": "skip_bad_rows"} | {
    name: name for name in ("period", "both_ways", "count_rows", "country", "nearest", "busiest", "fill_volumes", "add")
}
"""The remedies that are not offered again once their flag is given."""


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    """What `read_tables` needs."""
    add = parser.add_argument
    add("files", nargs="*", type=path, metavar="FILE", help="a workbook or table whose contents are to be guessed")
    for kind, meaning in TABLES.items():
        add(f"--{kind}", type=path, action="append", default=[], metavar="FILE", help=meaning)
    add("--into", type=path, metavar="INPUT", help="a network to update: only what the tables hold is replaced")
    add("--scenario", metavar="NAME", help="with --into: the scenario to update or add to; else the current one")
    add("--add", action="store_true", help="with --into: the demand is extra freight; tells what it costs")
    add("--max-changes", type=int, metavar="N", help="with --add: the most changes to the plan")
    add_settings(parser)
    add("--period", choices=("day", "week", "month"), help="demand with dates becomes the mean per period")
    add("--both-ways", action="store_true", help="a lane that is given in one direction also runs in the other")
    add("--busiest", type=int, metavar="N", help="with no table of terminals: the N busiest places are the terminals")
    add("--fit-circuity", action="store_true", help="lanes without a road distance get the circuity of those with one")
    add = parser.add_argument_group("nights", "Dated shipments can be kept as the network's history.").add_argument
    add("--nightly", action="store_true", help="keeps the history, and sets the network up for its nights")
    add("--extend", action="store_true", help="with --into: the nights join its history, and all other set-up stays")
    add("--weekdays", metavar="DAYS", help="the operating days, such as mon-sat; without it, the dates tell")
    add_answer_arguments(parser)


def add_answer_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags that answer an import's questions about a file of freight."""
    add = parser.add_argument
    add("--fresh", action="store_true", help="guesses anew, instead of reading as the last import did")
    add("--match", action="append", default=[], metavar="NAME=TERMINAL", help="NAME= leaves its rows out")
    add("--skip-unmatched", action="store_true", help="leaves out the rows with names that match no terminal")
    add("--skip-bad-rows", action="store_true", help="leaves out a few rows that are at fault, and lists them")
    add("--count-rows", action="store_true", help="each row of the demand is one shipment, with a quantity of 1")
    add("--fill-volumes", action="store_true", help="freight without a volume gets the mean density of the rest")
    add = parser.add_argument_group("places", "A place without coordinates is looked up, offline.").add_argument
    add("--country", metavar="CODE", help="two letters, such as US; without it, the places themselves settle it")
    add("--place", action="append", default=[], metavar="NAME=PLACE", help="a town, a postcode or LAT,LON; repeatable")
    add("--nearest", action="store_true", help="a place in the demand that is no terminal belongs to the nearest one")
    about = "Each may be repeated. TABLE is terminals, demand, lanes, vehicles, locks, plan or prefixes."
    group = parser.add_argument_group("to correct a guess", about)
    for flag, form, meaning in _CHOICES:
        group.add_argument(flag, action="append", default=[], metavar=form, help=meaning)


def hints(arguments: argparse.Namespace, imported: "Imported") -> list[str]:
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
