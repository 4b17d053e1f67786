"""`ltlgui evaluate` costs a given plan, and `ltlgui check` warns of numbers that look misread."""

import argparse

from ltlgui.cli.arguments import Commands, add_command, add_input, load_input, path
from ltlgui.cli.console import Exit, answer, answer_json


def register(commands: Commands) -> None:
    parser = add_command(commands, "evaluate", "print a plan's costs and broken rules as JSON", _evaluate)
    add_input(parser)
    parser.add_argument("plan", type=path, metavar="PLAN.csv", help="the columns terminal, destination and next")
    parser.add_argument("--itineraries", type=path, metavar="FILE", help="costs this timetable of the plan instead")

    add_input(add_command(commands, "check", "warn of numbers in a network that look misread", _check))


def _evaluate(arguments: argparse.Namespace) -> int:
    from ltlgui.importing.plan_file import read_itineraries, read_plan
    from ltlgui.project.posing import pose
    from ltlgui.reports.run_results import evaluation_record
    from solver import evaluate, evaluate_timetable

    network = load_input(arguments).scenario.network
    contradictions: list[str] = []
    problem, plan = pose(network), read_plan(arguments.plan, network, contradictions.append)
    if arguments.itineraries is None:
        evaluation = evaluate(problem, plan)
    else:
        evaluation = evaluate_timetable(problem, plan, read_itineraries(arguments.itineraries, network))
    answer_json(evaluation_record(evaluation, contradictions))
    return Exit.OK if evaluation.valid and not contradictions else Exit.BROKEN_RULE


def _check(arguments: argparse.Namespace) -> int:
    from ltlgui.importing.checks import NOTHING_FOUND, check_result

    warnings = check_result(load_input(arguments).scenario.network)
    answer("\n".join(f"Warning: {each}" for each in warnings) or NOTHING_FOUND)
    return Exit.OK
