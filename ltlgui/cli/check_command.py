"""`ltlgui check`: warns of numbers that look misread."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, add_input, load_input
from ltlgui.cli.console import Exit, answer


def register(commands: Commands) -> None:
    add_input(add_command(commands, "check", "warn of numbers in a network that look misread", run))


def run(arguments: argparse.Namespace) -> int:
    from ltlgui.importing.checks import NOTHING_FOUND, check_result

    warnings = check_result(load_input(arguments).scenario.network)
    answer("\n".join(f"Warning: {each}" for each in warnings) or NOTHING_FOUND)
    return Exit.OK
