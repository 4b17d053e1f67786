"""`ltlgui schedule`: its arguments."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, add_input, amount, count, path


def register(commands: Commands) -> None:
    parser = add_command(commands, "schedule", "find a timetable for a plan: when each trailer leaves", run)
    add_input(parser)
    add = parser.add_argument
    add("--out", type=path, required=True, metavar="DIR", help="for departures.csv, itineraries.csv and more")
    add("--plan", type=path, metavar="PLAN.csv", help="default: the project's plan, or the folder's plan.csv")
    add("--reroute", action="store_true", help="may also change next terminals")

    add = parser.add_argument_group("when to stop (default: as the project says; for a folder, 30 s)").add_argument
    add("--time-limit", type=amount, metavar="S", help="seconds, not counting the one-time compilation")
    add("--gap", type=amount, dest="gap_percent", metavar="PERCENT", help="sooner, once the gap is this small")
    add("--iterations", type=count, metavar="N", help="limits work instead of time, so that a run can be repeated")

    add = parser.add_argument_group("how to search").add_argument
    add("--seed", type=count, metavar="N", help="default: 0")
    add("--threads", type=count, metavar="N", help="default: every core")


def run(arguments: argparse.Namespace) -> int:
    from ltlgui.cli.schedule_run import schedule_and_write

    return schedule_and_write(arguments)
