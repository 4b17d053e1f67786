"""`ltlgui tonight`: finds one night's trailers and changes, and writes them."""

import argparse
import datetime
import json
import time
from collections.abc import Iterator
from pathlib import Path

from ltlgui.analysis.formatting import format_amount, format_change, format_count, format_date
from ltlgui.analysis.tonight_tables import NightTrailers, troubles_table
from ltlgui.analysis.tonight_words import closure_notes, freight_warning, proposal_text, saving_text
from ltlgui.cli.arguments import load_input, terminal_number
from ltlgui.cli.console import Exit, answer, say
from ltlgui.cli.import_command import read_freight
from ltlgui.cli.replay_run import read_changes
from ltlgui.cli.solve_progress import wait_for_kernels
from ltlgui.cli.solve_run import stop_on_interrupt
from ltlgui.planning.tonight import NO_VOLUMES, lacks_volumes, night_from, standing_of
from ltlgui.project.accepted_nights import Closures
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.reports.tonight_files import SHEETS_FILE, SUMMARY_FILE, tonight_files
from ltlgui.storage.atomic import make_folder
from ltlgui.storage.folder_swap import write_together
from solver.compiling import TIMETABLE_KERNELS
from solver.model.problem import NONE
from solver.tonight.proposals import NightPlan
from solver.tonight.search import DEFAULT_SECONDS, find_changes
from solver.tonight.standing import Standing


def plan_tonight(arguments: argparse.Namespace) -> int:
    project = load_input(arguments)
    scenario, network = project.scenario, project.scenario.network
    if scenario.timetable_of_plan is None:
        raise InputError(f"{arguments.input} has no timetable. Run ltlgui schedule, and give its solved.ltlplan.")
    standing = standing_of(scenario)
    closed = Closures(
        frozenset(terminal_number(network, each, "--closed") for each in arguments.closed),
        frozenset(_lane(network, standing, ends) for ends in arguments.closed_lane),
    )
    freight, warnings, _ = read_freight(arguments, arguments.freight, project, arguments.date or datetime.date.today())
    date = arguments.date or freight.dates[-1]
    planned = [each for each in freight.dates if each < date and (arguments.out / str(each)).is_dir()]
    planned = planned[-standing.longest_days - 1 :]
    earlier = read_changes(arguments.out, network, planned) if planned else {}
    closures = {each: _closures_in(arguments.out / str(each) / SUMMARY_FILE, network) for each in planned}

    start = time.perf_counter()
    try:
        night = night_from(network, standing, freight, date, earlier, closures | {date: closed})
    except InputError as error:
        raise InputError(f"{arguments.freight}: {error}") from None
    seconds = DEFAULT_SECONDS if arguments.time_limit is None else arguments.time_limit
    seconds -= time.perf_counter() - start
    warnings = [
        *warnings,
        *[NO_VOLUMES] * lacks_volumes(freight, network),
        *filter(None, [freight_warning(network, night)]),
    ]
    if not scenario.is_timed and not arguments.set:
        warnings.append("The network has changed since its timetable was made.")
    for warning in warnings:
        say(f"Warning: {warning}")
    make_folder(arguments.out)
    wait_for_kernels(TIMETABLE_KERNELS)

    with stop_on_interrupt() as stop:
        limits = {"threshold": arguments.threshold, "max_changes": arguments.max_changes, "seed": arguments.seed}
        found = find_changes(night, max(seconds, 0), **limits, stopped=stop.is_set)
        files = tonight_files(network, found, None, warnings)
        if arguments.sheets:
            from ltlgui.printing.headless import print_tonight_sheets  # Only this needs Qt.

            files[SHEETS_FILE] = print_tonight_sheets(network, found, arguments.input.stem)
        write_together(folder := arguments.out / str(date), files)
        answer("\n".join(_lines(network, found)))
        say("Interrupted. " * stop.is_set() + f"The results are in {folder}.")
    return Exit.INTERRUPTED if stop.is_set() else Exit.OK


def _lane(network: Network, standing: Standing, ends: list[str]) -> tuple[int, int]:
    source, target = (terminal_number(network, each, "--closed-lane") for each in ends)
    if standing.problem.lane_index[source, target] == NONE:
        raise InputError(f"--closed-lane: there is no open lane from {network.pair_name(source, target)}.")
    return source, target


def _closures_in(summary: Path, network: Network) -> Closures:
    """What an earlier run had closed. Its terminals show as all their lanes."""
    try:
        lanes = json.loads(summary.read_bytes())["closed_lanes"] if summary.exists() else []
        return Closures(lanes=frozenset((network.index[source], network.index[target]) for source, target in lanes))
    except (ValueError, KeyError, TypeError):
        raise InputError(
            f"{summary} does not list closed_lanes by this network's ids. Plan that night again."
        ) from None


def _lines(network: Network, found: NightPlan) -> Iterator[str]:
    night, routing, noun = found.night, found.routing(), "vehicles" if network.vehicles else "trailers"
    before, after = (NightTrailers.of(network, night, each) for each in (found.routing(()), routing))
    needed, usual = before.needed.sum(), before.usual.sum()
    standing = f"the standing plan runs {format_amount(usual)} ({format_change(needed - usual)})"
    yield f"{format_date(night.date)} needs {format_amount(needed)} {noun}, where {standing}."
    yield from closure_notes(network, night, troubles_table(network, night, routing))
    for number, each in enumerate(found.proposals, 1):
        yield f"{number:>3}. {proposal_text(network, night, each)} {saving_text(network, each.saving)}"
    if count := sum(len(each.changes) for each in found.proposals if not each.forced):
        outcome = f"With {format_count(count, 'change')}, {format_amount(after.needed.sum())} {noun} run."
        yield f"{outcome} {saving_text(network, found.saving())}"
    else:
        yield "No further change pays." if found.proposals else "No change pays."
