"""`ltlgui template`: writes empty tables to fill in."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, path
from ltlgui.cli.console import Exit, say


def register(commands: Commands) -> None:
    parser = add_command(commands, "template", "write empty tables to fill in", run)
    parser.add_argument("output", type=path, metavar="OUTPUT", help="a .xlsx workbook, or else a network folder")


def run(arguments: argparse.Namespace) -> int:
    from ltlgui.project.errors import InputError
    from ltlgui.reports.export import export_template

    if arguments.output.is_file():
        raise InputError(f"{arguments.output} already exists, and may have been filled in. Choose a new name.")
    export_template(arguments.output)
    say(f"Wrote {arguments.output}.")
    return Exit.OK
