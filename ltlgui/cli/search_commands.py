"""The arguments of `ltlgui solve` and `ltlgui schedule`, whose work is loaded only when they run."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, add_input, add_run_options, amount, count, path


def register(commands: Commands) -> None:
    parser = add_command(commands, "solve", "find a load plan and a lower bound", _solve)
    add_input(parser)
    parser.add_argument("--out", type=path, required=True, metavar="DIR", help="for plan.csv, summary.json and more")

    add = add_run_options(parser).add_argument
    add("--method", choices=("auto", "paper"), help="default: auto")
    add("--start", type=path, metavar="PLAN.csv", help="a plan to improve; it is repaired if it breaks a rule")
    add("--max-changes", type=count, metavar="N", help="the most entries that carry freight and differ from --start")

    add = parser.add_argument_group("the subgradient step of --method paper").add_argument
    add("--initial-step", type=amount, metavar="P", help="the step's scalar at first, above 0 and up to 2")
    add("--step-factor", type=amount, metavar="F", help="multiplies the scalar when the bound stalls, up to 1")
    add("--step-interval", type=count, metavar="N", help="the iterations without a better bound that count as a stall")

    parser = add_command(commands, "schedule", "find a timetable for a plan: when each trailer leaves", _schedule)
    add_input(parser)
    add = parser.add_argument
    add("--out", type=path, required=True, metavar="DIR", help="for departures.csv, itineraries.csv and more")
    add("--plan", type=path, metavar="PLAN.csv", help="default: the project's plan, or the folder's plan.csv")
    add("--reroute", action="store_true", help="may also change next terminals")
    add_run_options(parser)


def _solve(arguments: argparse.Namespace) -> int:
    from ltlgui.cli.solve_run import solve_and_write

    return solve_and_write(arguments)


def _schedule(arguments: argparse.Namespace) -> int:
    from ltlgui.cli.schedule_run import schedule_and_write

    return schedule_and_write(arguments)
