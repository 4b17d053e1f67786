"""`ltlgui schedule`: its arguments."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, add_input, add_run_options, path


def register(commands: Commands) -> None:
    parser = add_command(commands, "schedule", "find a timetable for a plan: when each trailer leaves", run)
    add_input(parser)
    add = parser.add_argument
    add("--out", type=path, required=True, metavar="DIR", help="for departures.csv, itineraries.csv and more")
    add("--plan", type=path, metavar="PLAN.csv", help="default: the project's plan, or the folder's plan.csv")
    add("--reroute", action="store_true", help="may also change next terminals")
    add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from ltlgui.cli.schedule_run import schedule_and_write

    return schedule_and_write(arguments)
