"""`ltlgui replay`: costs a plan on dated nights."""

import argparse
import datetime
from collections.abc import Collection
from pathlib import Path

from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.cli.arguments import load_input
from ltlgui.cli.console import Exit, answer_json, say
from ltlgui.importing.folder import read_history
from ltlgui.importing.plan_file import read_itineraries, read_plan
from ltlgui.project.errors import InputError, cannot_open
from ltlgui.project.history import DatedFreight
from ltlgui.project.network import Network
from ltlgui.reports.replay_record import replay_record
from ltlgui.reports.run_results import ITINERARIES_FILE, PLAN_FILE
from solver import Plan, Timetable


def replay_and_answer(arguments: argparse.Namespace) -> int:
    scenario = load_input(arguments).scenario
    network, contradictions = scenario.network, list[str]()
    file: Path | None = arguments.plan
    if file is None and (arguments.input / PLAN_FILE).is_file():
        file = arguments.input / PLAN_FILE
    if file is not None:
        plan, timetable = read_plan(file, network, contradictions.append), None
    elif scenario.solution is not None:
        plan, timetable = scenario.solution.plan, scenario.timetable_of_plan
    else:
        raise InputError(f"{arguments.input} has no plan to replay. Run ltlgui solve first, or give one with --plan.")
    if arguments.itineraries is not None:
        timetable = read_itineraries(arguments.itineraries, network)
    if arguments.changes is not None and timetable is None:
        raise InputError("--changes needs the timetable that they change: a project that has one, or --itineraries.")
    nights = nights_to_replay(network, arguments.history, "--history")
    changes = read_changes(arguments.changes, network, nights.dates) if arguments.changes else {}
    # A file is checked as it stands. The project's own plan may be older than some of the demand.
    is_own = file is None and arguments.itineraries is None
    replayed = ReplayedPlan.costed(network, nights, plan, timetable, changes, mend=is_own)
    record = replay_record(replayed, plan, contradictions)
    if count := record["new_routes"]:
        say(f"Note: The plan has no route for {format_count(count, 'pair')} with freight; the routing table's is used.")
    if arguments.changes and not changes:
        say(f"Warning: {arguments.changes} has no changes for any of these nights.")
    for warning in record["warnings"]:
        say(f"Warning: {warning}")
    answer_json(record)
    return Exit.BROKEN_RULE if record["broken_rules"] else Exit.OK


def nights_to_replay(network: Network, file: Path | None, argument: str) -> DatedFreight:
    if file is not None:
        return read_history(file, network)
    if network.history is None:
        raise InputError(f"The network has no history. Import dated shipments, or give a file of them with {argument}.")
    return network.history.nights


def read_changes(
    folder: Path, network: Network, dates: Collection[datetime.date]
) -> dict[datetime.date, tuple[Plan, Timetable]]:
    """The plan and the timetable of each of these dates that has a folder of its own, as `ltlgui tonight` writes it."""
    try:
        names = {each.name for each in folder.iterdir()}
    except OSError as error:
        raise cannot_open(folder, error) from error
    own = {date: folder / str(date) for date in dates if str(date) in names}
    return {
        date: (read_plan(each / PLAN_FILE, network), read_itineraries(each / ITINERARIES_FILE, network))
        for date, each in own.items()
    }
