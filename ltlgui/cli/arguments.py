"""The arguments that several commands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ltlgui.cli.console import say

if TYPE_CHECKING:
    from ltlgui.project.network import Network
    from ltlgui.project.scenario import Project
    from ltlgui.project.settings import Settings
    from ltlgui.reports.csv_files import CsvDialect

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t"}
_DECIMALS = {"point": ".", "comma": ","}


def add_command(
    commands: Commands, name: str, summary: str, run: Callable[[argparse.Namespace], int]
) -> argparse.ArgumentParser:
    """Adds a command. Its `run` returns the exit status, or raises a `ProblemError` for bad input."""
    parser = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
    parser.set_defaults(run=run)
    return parser


def add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=path, metavar="INPUT", help="a network folder or a .ltlplan project file")
    parser.add_argument("--scenario", metavar="NAME", help="a scenario of the project (default: the current one)")
    add_settings(parser)


def add_run_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Returns the group on how to search, to which a command may add its own options."""
    add = parser.add_argument_group("when to stop (default: as the project says; for a folder, 30 s)").add_argument
    add("--time-limit", type=amount, metavar="S", help="seconds, not counting the one-time compilation")
    add("--gap", type=amount, dest="gap_percent", metavar="PERCENT", help="sooner, once the gap is this small")
    add("--iterations", type=count, metavar="N", help="limits work instead of time, so that a run can be repeated")

    searching = parser.add_argument_group("how to search")
    add = searching.add_argument
    add("--seed", type=count, metavar="N", help="default: 0")
    add("--threads", type=count, metavar="N", help="default: every core")
    return searching


def add_settings(parser: argparse.ArgumentParser) -> None:
    example = "changes a setting, as in trailers=whole or max_hours=none; may be repeated"
    parser.add_argument("--set", type=_assignment, action="append", default=[], metavar="KEY=VALUE", help=example)


def add_csv_dialect(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--separator", type=_mark_name, choices=_SEPARATORS, help="for .csv: Excel's list separator (default: comma)")
    add("--decimal", type=_mark_name, choices=_DECIMALS, help="for .csv (default: comma with semicolons, else point)")


def chosen_dialect(arguments: argparse.Namespace) -> "CsvDialect":
    """The CSV marks that the flags ask for. Each flag implies the other's usual partner."""
    from ltlgui.reports.csv_files import CsvDialect

    separator = arguments.separator or ("semicolon" if arguments.decimal == "comma" else "comma")
    decimal = arguments.decimal or ("comma" if separator == "semicolon" else "point")
    return CsvDialect(_SEPARATORS[separator], _DECIMALS[decimal])


def with_assignments(settings: "Settings", arguments: argparse.Namespace) -> "Settings":
    from ltlgui.project.errors import InputError
    from ltlgui.project.validation import with_setting

    for key, value in arguments.set:
        try:
            settings = with_setting(settings, key, value)
        except InputError as error:
            raise InputError(f"--set {key}={value}: {error}") from None
    return settings


def load_input(arguments: argparse.Namespace) -> "Project":
    """The project, with the chosen scenario current and the settings changed."""
    from ltlgui.importing.opening import open_scenario

    def changed(settings: "Settings") -> "Settings":
        return with_assignments(settings, arguments)

    return open_scenario(arguments.input, arguments.scenario, changed, lambda warning: say(f"Warning: {warning}"))


def terminal_number(network: "Network", label: str, flag: str) -> int:
    """The terminal that a flag names, by its id or its name."""
    from ltlgui.importing.findings import listed, quoted
    from ltlgui.importing.reading.terminal_directory import Directory
    from ltlgui.project.errors import InputError

    directory = Directory(network.terminals)
    if len(found := directory.find(label)) == 1:
        return found[0]
    cause = "could be several terminals" if found else "is no terminal"
    likely = found or directory.suggestions(label, ()) or range(len(network.ids))
    raise InputError(f"{flag} {quoted(label)} {cause}. Give an id, as of {listed(map(directory.describe, likely))}.")


def path(text: str) -> Path:
    # An unset shell variable would otherwise stand for the working folder.
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(text)


def amount(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number, 0 or more")


def count(text: str) -> int:
    if not amount(text).is_integer():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(amount(text))


def _mark_name(text: str) -> str:
    """The name of a separator or decimal mark, which may be given as the mark itself."""
    return next((name for name, mark in (_SEPARATORS | _DECIMALS).items() if mark == text), text.lower())


def _assignment(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form KEY=VALUE")
    return key.strip(), value
