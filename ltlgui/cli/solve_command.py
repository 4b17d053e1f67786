"""`ltlgui solve`: its arguments."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, add_input, amount, count, path


def register(commands: Commands) -> None:
    parser = add_command(commands, "solve", "find a load plan and a lower bound", run)
    add_input(parser)
    parser.add_argument("--out", type=path, required=True, metavar="DIR", help="for plan.csv, summary.json and more")

    add = parser.add_argument_group("when to stop (default: as the project says; for a folder, 30 s)").add_argument
    add("--time-limit", type=amount, metavar="S", help="seconds, not counting the one-time compilation")
    add("--gap", type=amount, dest="gap_percent", metavar="PERCENT", help="sooner, once the gap is this small")
    add("--iterations", type=count, metavar="N", help="limits work instead of time, so that a run can be repeated")

    add = parser.add_argument_group("how to search").add_argument
    add("--seed", type=count, metavar="N", help="default: 0")
    add("--threads", type=count, metavar="N", help="default: every core")
    add("--method", choices=("auto", "paper"), help="default: auto")
    add("--start", type=path, metavar="PLAN.csv", help="a plan to improve; it is repaired if it breaks a rule")
    add("--max-changes", type=count, metavar="N", help="the most entries that carry freight and differ from --start")

    add = parser.add_argument_group("the subgradient step of --method paper").add_argument
    add("--initial-step", type=amount, metavar="P", help="the step's scalar at first, above 0 and up to 2")
    add("--step-factor", type=amount, metavar="F", help="multiplies the scalar when the bound stalls, up to 1")
    add("--step-interval", type=count, metavar="N", help="the iterations without a better bound that count as a stall")


def run(arguments: argparse.Namespace) -> int:
    from ltlgui.cli.solve_run import solve_and_write

    return solve_and_write(arguments)
