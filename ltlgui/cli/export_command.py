"""`ltlgui export`: writes a network and its plan in another format."""

import argparse

from ltlgui.cli.arguments import (
    Commands,
    add_command,
    add_csv_dialect,
    add_input,
    chosen_dialect,
    load_input,
    path,
    terminal_number,
)
from ltlgui.cli.console import Exit, say

_ENDINGS = ".ltlplan, .xlsx, .csv, .pdf, .png, .svg, .geojson, .graphml or .mps; anything else is a network folder"
_TABLES = "load-plan (default), services, empty-moves, paths, throughput, summary, departures or routing"


def register(commands: Commands) -> None:
    parser = add_command(commands, "export", "write a network and its plan in another format", run)
    add_input(parser)
    add = parser.add_argument
    add("output", type=path, metavar="OUTPUT", help=_ENDINGS)
    add("--plan", type=path, metavar="PLAN.csv", help="takes the place of the scenario's own plan")
    add("--table", metavar="NAME", help=f"for .csv: {_TABLES}")
    add_csv_dialect(parser)
    add("--terminal", metavar="ID", help="for .pdf: only this terminal's loading sheet; its name will do too")
    add("--title", metavar="TEXT", help="for .pdf, and a map as .png or .svg; by default the name of INPUT")
    add("--plot", action="store_true", help="for .png and .svg: the convergence plot instead of the map")


def run(arguments: argparse.Namespace) -> int:
    from ltlgui.importing.plan_file import read_plan
    from ltlgui.project.errors import InputError
    from ltlgui.project.plan_replacement import with_imported_plan
    from ltlgui.reports.export import export, export_table
    from ltlgui.reports.plan_files import ROUTING

    output, ending = arguments.output, arguments.output.suffix.lower()
    for flag in ("table", "separator", "decimal"):
        if getattr(arguments, flag) is not None and ending != ".csv":
            raise InputError(f"--{flag} needs an OUTPUT that ends in .csv.")
    if arguments.table == ROUTING and (arguments.separator or arguments.decimal):
        raise InputError("The routing table is written like plan.csv, so it takes no --separator or --decimal.")
    if arguments.plot and ending not in (".png", ".svg"):
        raise InputError("--plot needs an OUTPUT that ends in .png or .svg.")
    if arguments.terminal is not None and ending != ".pdf":
        raise InputError("--terminal prints a loading sheet, and needs an OUTPUT that ends in .pdf.")
    if arguments.title is not None and (arguments.plot or ending not in (".pdf", ".png", ".svg")):
        raise InputError("--title is for the report or the map, and needs an OUTPUT that ends in .pdf, .png or .svg.")
    project, source = load_input(arguments), arguments.input.resolve()
    title = (source.name if source.is_dir() else source.stem) if arguments.title is None else arguments.title
    if arguments.plan is not None:
        project = with_imported_plan(project, read_plan(arguments.plan, project.scenario.network))
    if ending == ".csv":
        table = "load-plan" if arguments.table is None else arguments.table
        export_table(table, project, output, chosen_dialect(arguments))
    elif ending == ".pdf":
        from ltlgui.printing.headless import export_report

        network = project.scenario.network
        terminal = (
            None
            if arguments.terminal is None
            else network.ids[terminal_number(network, arguments.terminal, "--terminal")]
        )
        export_report(project, output, title, terminal)
    elif ending in (".png", ".svg"):
        from ltlgui.printing.headless import export_drawing

        export_drawing(project.scenario, output, title, arguments.plot)
    else:
        export(project, output)
    if project.scenario.out_of_date and ending != ".mps":
        say("Note: The plan is out of date: the network has changed since it was made.")
    say(f"Wrote {'the network folder ' if output.is_dir() else ''}{output}.")
    return Exit.OK
