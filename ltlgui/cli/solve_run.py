"""`ltlgui solve`: runs the solver and writes its results."""

import argparse
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from ltlgui.analysis.cautions import cautions
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_count
from ltlgui.cli.arguments import load_input
from ltlgui.cli.console import Exit, say
from ltlgui.cli.replay_lines import replay_lines, replay_of
from ltlgui.cli.solve_progress import ProgressLines, describe_outcome, describe_task
from ltlgui.importing.plan_file import read_plan
from ltlgui.planning.solver_runs import run_solver
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.project.option_fields import OPTION_FIELDS, PAPER_FIELDS
from ltlgui.project.plan_replacement import ready_to_solve
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.settings import SolverOptions
from ltlgui.project.validation import with_option
from ltlgui.reports.run_results import PLAN_FILE, formula_notes, result_files
from ltlgui.storage.atomic import explaining_failure, make_folder
from ltlgui.storage.fallback_folder import write_to_fallback_folder
from ltlgui.storage.folder_swap import write_together
from ltlgui.storage.project_file import SUFFIX, project_bytes, project_files
from solver import Plan
from solver.compiling import solve_kernels
from solver.paper.options import check_supported

PROJECT_FILE = f"solved{SUFFIX}"
START_FILE = "start.csv"


def solve_and_write(arguments: argparse.Namespace) -> int:
    if arguments.max_changes is not None and arguments.start is None:
        raise InputError("--max-changes needs --start, the plan to count the changes from.")
    project = load_input(arguments)
    network, options = project.scenario.network, solver_options(project.solver, arguments)
    if not network.terminals:
        raise InputError(f"{arguments.input} has no terminals, so there is nothing to plan.")
    problem = pose(network)
    if options.method == "paper":
        # `solve` would refuse too, but only after the folder is made and the progress has begun.
        check_supported(problem, arguments.max_changes)
    start = None if arguments.start is None else _read_start(arguments.start, network)
    solving = ready_to_solve(project)
    make_folder(arguments.out)

    with stop_on_interrupt() as stop:
        say(describe_task(problem, options))
        with ProgressLines(solve_kernels(problem, options.method == "paper")) as show:
            result = run_solver(
                problem, options, stop, start=start, max_changes=arguments.max_changes, on_progress=show
            )
        solved, reported = project, None
        if solution := Solution.from_result(result, network, options.method):
            solved = solving.with_scenario(replace(solving.scenario, solution=solution))
            # The cost beside it is that of the plan, even if an old timetable still fits.
            reported = replay_of(replace(solved.scenario, schedule=None), solved)
        result = replace(result, notes=(*result.notes, *formula_notes(network, result.plan)))
        files = result_files(network, problem, result, stop.is_set(), reported=reported)
        if result.plan is None and arguments.start is not None:
            files |= _spared_start(arguments.start, arguments.out)
        write_or_keep(arguments.out, files, replace(solved, solver=options))
        mention_copy(project, solved)
        if START_FILE in files:
            say(f"The starting plan is now {arguments.out / START_FILE}.")
        for advice in _advice(solved.scenario) if result.plan is not None else ():
            say(advice)
        say(describe_outcome(problem, result, stop.is_set(), arguments.out, replay_lines(reported, arguments.input)))
    return Exit.INTERRUPTED if stop.is_set() else Exit.NO_PLAN if result.plan is None else Exit.OK


def mention_copy(given: Project, stored: Project) -> None:
    if stored.current != given.current:
        say(f'Note: "{given.current}" keeps its plan. In {PROJECT_FILE}, the new one is "{stored.current}".')


def _advice(scenario: Scenario) -> Iterator[str]:
    for caution in cautions(costed) if (costed := CostedPlan.of(scenario)) else ():
        yield f"Note: {caution.text} To mend it: --set {caution.setting}={caution.value or 'N'}"


def _read_start(path: Path, network: Network) -> Plan:
    contradictions: list[str] = []
    start = read_plan(path, network, contradictions.append)
    if contradictions:
        say(f"Warning: {contradictions[0]} The start leaves out {format_count(len(contradictions), 'such row')}.")
    return start


def solver_options(stored: SolverOptions, arguments: argparse.Namespace) -> SolverOptions:
    options = stored
    if arguments.time_limit is not None or arguments.iterations is not None:
        # A stored time limit would keep --iterations from being repeatable, and a stored gap cut either short.
        options = replace(options, time_limit=None, gap_percent=None, iterations=None)
    for key in (*OPTION_FIELDS, *PAPER_FIELDS):
        if (value := getattr(arguments, key, None)) is not None:
            if key in PAPER_FIELDS and options.method != "paper":
                raise InputError(f"--{key.replace('_', '-')} needs --method paper.")
            options = with_option(options, key, value)
    return options


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Gives an event that Ctrl-C sets within the block, where it then ends nothing by itself."""
    stop = threading.Event()
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _spared_start(start: Path, folder: Path) -> dict[str, bytes]:
    """A copy of the starting plan, if it is the folder's plan.csv, which a run without a plan removes."""
    old_plan = folder / PLAN_FILE
    with explaining_failure(folder / START_FILE):
        if old_plan.exists() and start.exists() and old_plan.samefile(start):
            return {START_FILE: old_plan.read_bytes()}
    return {}


def write_or_keep(folder: Path, files: dict[str, bytes | None], solved: Project) -> None:
    """Writes the results. If the folder refuses, they go to a new one, which the `InputError` names."""
    try:
        write_together(folder, files | project_files(solved, folder / PROJECT_FILE))
    except InputError as error:
        with suppress(InputError):
            files = files | {PROJECT_FILE: project_bytes(solved, folder / PROJECT_FILE)}
        kept = write_to_fallback_folder(folder, files)
        where = f"The results are in {kept} instead." if kept else "No other folder would take the results either."
        raise InputError(f"{error}\n{where}") from error
