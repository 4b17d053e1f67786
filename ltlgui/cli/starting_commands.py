"""`ltlgui generate` makes a random network, and `ltlgui template` empty tables to fill in."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, add_settings, count, path, with_assignments
from ltlgui.cli.console import Exit, say


def register(commands: Commands) -> None:
    parser = add_command(commands, "generate", "make a random network", _generate)
    add = parser.add_argument
    add("--terminals", type=count, required=True, metavar="N")
    add("--seed", type=count, default=0, metavar="N", help="default: 0")
    add("--out", type=path, required=True, metavar="OUTPUT", help="a .ltlplan project file, or else a network folder")
    add("--recipe", choices=("paper", "carrier"), help="the paper's (default), or a US carrier")
    add("--breakbulks", type=count, metavar="N", help="for a carrier (default: 12 of 60 terminals, 40 of 500)")
    add(
        "--daily",
        action="store_true",
        help="for a carrier: five nights of whole trailers, with service days and time zones",
    )
    add("--fleet", action="store_true", help="like --daily, and with volumes and three sizes of vehicle")
    add("--nights", type=count, metavar="N", help="like --recipe carrier --daily, and with a history of N nights")
    add_settings(parser)

    parser = add_command(commands, "template", "write empty tables to fill in", _template)
    parser.add_argument("output", type=path, metavar="OUTPUT", help="a .xlsx workbook, or else a network folder")


def _generate(arguments: argparse.Namespace) -> int:
    from dataclasses import replace

    from ltlgui.analysis.formatting import format_count
    from ltlgui.generators import carrier_network, paper_network, run_daily, with_nights, with_volumes_and_vehicles
    from ltlgui.project.errors import InputError
    from ltlgui.project.operating_days import describe
    from ltlgui.project.scenario import Project
    from ltlgui.reports.export import write_output

    dated = arguments.nights is not None
    if arguments.recipe == "carrier" or (dated and arguments.recipe is None):
        network = carrier_network(arguments.terminals, arguments.seed, arguments.breakbulks)
        network = run_daily(network) if arguments.daily or arguments.fleet or dated else network
        network = with_volumes_and_vehicles(network, arguments.seed) if arguments.fleet else network
    elif arguments.daily or arguments.fleet or dated:
        flag = "--nights" if dated else "--fleet" if arguments.fleet else "--daily"
        raise InputError(f"{flag} needs --recipe carrier: the paper's recipe has no map and no clock.")
    elif arguments.breakbulks is None:
        network = paper_network(arguments.terminals, arguments.seed)
    else:
        raise InputError("--breakbulks needs --recipe carrier: in the paper's recipe every terminal is one.")
    network = replace(network, settings=with_assignments(network.settings, arguments))
    if dated:
        network = with_nights(network, arguments.nights, arguments.seed, keep=dict(arguments.set))
    write_output(Project.of(network), arguments.out)
    demands = format_count(int((network.demand.quantity > 0).sum()), "demand")
    history = f", with a history of {describe(network.history)}," if network.history else ""
    say(f"Wrote {format_count(arguments.terminals, 'terminal')} and {demands}{history} to {arguments.out}.")
    return Exit.OK


def _template(arguments: argparse.Namespace) -> int:
    from ltlgui.project.errors import InputError
    from ltlgui.reports.export import export_template

    if arguments.output.is_file():
        raise InputError(f"{arguments.output} already exists, and may have been filled in. Choose a new name.")
    export_template(arguments.output)
    say(f"Wrote {arguments.output}.")
    return Exit.OK
