"""`ltlgui schedule`: searches for a timetable and writes it."""

import argparse
from dataclasses import replace
from pathlib import Path

from ltlgui.analysis.timed_plan import TimedPlan, timetable_warnings
from ltlgui.cli.arguments import load_input
from ltlgui.cli.console import Exit, say
from ltlgui.cli.replay_lines import replay_lines, replay_of
from ltlgui.cli.solve_progress import ProgressLines, describe_task
from ltlgui.cli.solve_run import mention_copy, solver_options, stop_on_interrupt, write_or_keep
from ltlgui.importing.plan_file import read_plan
from ltlgui.planning.timing import run_timetable, with_timetable
from ltlgui.project.errors import InputError
from ltlgui.project.plan_replacement import with_imported_plan, with_plan
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Project
from ltlgui.reports.run_results import PLAN_FILE, formula_notes, result_files
from ltlgui.storage.atomic import make_folder
from solver import evaluate
from solver.compiling import schedule_kernels
from solver.timetabling import check_plan


def schedule_and_write(arguments: argparse.Namespace) -> int:
    given = load_input(arguments)
    project = _with_plan_to_time(given, arguments)
    scenario, options = project.scenario, solver_options(project.solver, arguments)
    assert scenario.solution is not None
    network, problem = scenario.network, pose(scenario.network)
    # `schedule` would refuse too, but only after the folder is made and the progress has begun.
    check_plan(problem, evaluate(problem, scenario.solution.plan))
    warnings = timetable_warnings(network)
    for warning in warnings:
        say(f"Warning: {warning}")
    make_folder(arguments.out)

    with stop_on_interrupt() as stop:
        say(describe_task(problem, options))
        with ProgressLines(schedule_kernels(problem, arguments.reroute)) as show:
            result = run_timetable(scenario, problem, options, stop, reroute=arguments.reroute, on_progress=show)
        if result.evaluation is None:
            say("\n".join(["The plan has no valid timetable:", *(f"  {each.message}" for each in result.conflicts)]))
            return Exit.NO_PLAN
        scenario = with_timetable(scenario, result, arguments.reroute)
        assert scenario.schedule is not None
        timed = TimedPlan(network, problem, scenario.schedule, result.evaluation)
        notes = (*result.notes, *formula_notes(network, result.plan))
        stored = with_plan(project, scenario)
        result, reported = replace(result, notes=(*warnings, *notes)), replay_of(stored.scenario, stored)
        files = result_files(network, problem, result, stop.is_set(), timed, reported)
        write_or_keep(arguments.out, files, stored)
        mention_copy(given, stored)
        lines = ["Interrupted."] * stop.is_set() + [f"Note: {note}" for note in notes]
        lines += f"{timed.cost_sentence} {timed.quality_sentence}", *replay_lines(reported, arguments.input)
        say("\n".join([*lines, f"The results are in {arguments.out}."]))
    return Exit.INTERRUPTED if stop.is_set() else Exit.OK


def _with_plan_to_time(project: Project, arguments: argparse.Namespace) -> Project:
    file: Path | None = arguments.plan
    if file is None and (arguments.input / PLAN_FILE).is_file():
        file = arguments.input / PLAN_FILE
    if file is not None:
        return with_imported_plan(project, read_plan(file, project.scenario.network))
    if project.scenario.solution is None:
        raise InputError(
            f"{arguments.input} has no plan to time. Run ltlgui solve first, and give its plan.csv with --plan."
        )
    return project
