"""The arguments of `ltlgui replay` and `ltlgui tonight`, whose work is loaded only when they run."""

import argparse
import datetime

from ltlgui.cli.arguments import Commands, add_command, add_input, amount, count, path
from ltlgui.cli.import_flags import add_answer_arguments


def register(commands: Commands) -> None:
    parser = add_command(commands, "replay", "print what a plan would have cost on dated nights, as JSON", _replay)
    add_input(parser)
    add = parser.add_argument
    add("--plan", type=path, metavar="PLAN.csv", help="default: the project's plan, with its timetable")
    add("--itineraries", type=path, metavar="FILE", help="the plan's timetable")
    add("--history", type=path, metavar="FILE", help="date, origin, destination, quantity (default: INPUT's history)")
    add("--changes", type=path, metavar="DIR", help="the DIR of ltlgui tonight, whose dates get their own changes")

    parser = add_command(commands, "tonight", "list one night's trailers, and the changes that pay", _tonight)
    add_input(parser)
    add = parser.add_argument
    add("--freight", type=path, required=True, metavar="FILE", help="the pick-ups; earlier dates are on their way")
    add("--out", type=path, required=True, metavar="DIR", help="gets a folder for each date; use the same every night")
    add("--date", type=_date, metavar="DATE", help="such as 2026-01-31 (default: the last in FILE)")
    add("--closed", action="append", default=[], metavar="TERMINAL", help="is shut tonight; may be repeated")
    add("--closed-lane", action="append", default=[], nargs=2, metavar=("FROM", "TO"), help="likewise, one way")
    add("--max-changes", type=count, metavar="N", help="default: one for each terminal")
    add("--threshold", type=amount, metavar="AMOUNT", help="the least that a change saves (default: 1/3 of a trailer)")
    add("--time-limit", type=amount, metavar="S", help="the most seconds, not counting the one-time compilation")
    add("--seed", type=count, default=0, metavar="N", help="default: 0")
    add("--sheets", action="store_true", help="also write sheets.pdf, with a sheet for each terminal's dock")
    add_answer_arguments(parser)


def _date(text: str) -> datetime.date:
    try:
        date = datetime.date.fromisoformat(text)
        if 1900 <= date.year < 3000:
            return date
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2026-01-31")


def _tonight(arguments: argparse.Namespace) -> int:
    from ltlgui.cli.tonight_run import plan_tonight

    return plan_tonight(arguments)


def _replay(arguments: argparse.Namespace) -> int:
    from ltlgui.cli.replay_run import replay_and_answer

    return replay_and_answer(arguments)
