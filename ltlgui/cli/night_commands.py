"""The arguments of `ltlgui replay`, whose work is loaded only when it runs."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, add_input, path


def register(commands: Commands) -> None:
    parser = add_command(commands, "replay", "print what a plan would have cost on dated nights, as JSON", _replay)
    add_input(parser)
    add = parser.add_argument
    add("--plan", type=path, metavar="PLAN.csv", help="default: the project's plan, with its timetable")
    add("--itineraries", type=path, metavar="FILE", help="the plan's timetable")
    add("--history", type=path, metavar="FILE", help="date, origin, destination, quantity (default: INPUT's history)")
    add("--changes", type=path, metavar="DIR", help="the DIR of ltlgui tonight, whose dates get their own changes")


def _replay(arguments: argparse.Namespace) -> int:
    from ltlgui.cli.replay_run import replay_and_answer

    return replay_and_answer(arguments)
