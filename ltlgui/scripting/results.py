"""A plan of a problem that was read from files: as records, replayed, and saved with its network."""

from dataclasses import replace
from typing import Any

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import key_figures
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.cli.replay_run import nights_to_replay
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario, Solution
from ltlgui.reports.export import export, plan_table
from ltlgui.reports.replay_record import replay_record
from ltlgui.scripting.problems import AnyPath, NetworkProblem, checked_path, project_of
from solver import Plan, Result, TimetableResult, evaluate
from solver.model.problem import digest_of


def plan_records(problem: NetworkProblem, plan: Result | Plan, table: str = "load-plan") -> list[dict[str, Any]]:
    """One dict of plain values for each row of a result table, with terminals by id and None for a blank.

    `table` is a name that `ltlgui export --table` takes. "summary" has one record, of the key figures.
    """
    make = plan_table(table)
    costed = CostedPlan.of(_with_plan(problem, plan))
    assert costed is not None
    if table == "summary":
        return [{key: np.asarray(value).item() for key, value in key_figures(costed).items()}]
    made = make(costed)
    keys = [column.key for column in made.columns]
    records: list[dict[str, Any]] = [dict(zip(keys, row, strict=True)) for row in made.rows()]
    if table == "paths":
        # The column `path` is for reading, and has names.
        ids, index = costed.network.ids, costed.network.index
        for each in records:
            each["stops"] = [ids[stop] for stop in costed.plan.path(index[each["origin"]], index[each["destination"]])]
    return records


def replay_plan(problem: NetworkProblem, plan: Result | Plan, history: AnyPath | None = None) -> dict[str, Any]:
    """What the plan would have cost on the network's nights, or on those of a file, as `ltlgui replay` prints it.

    The result of `schedule` is replayed with its timetable, and so is the project's own plan if it has one.
    """
    if isinstance(plan, TimetableResult) and plan.plan is not None:
        scenario, timetable = _with_plan(problem, plan.plan), plan.timetable
    else:
        scenario = _with_plan(problem, plan)
        timetable = scenario.timetable_of_plan
    assert scenario.solution is not None
    network, given = scenario.network, scenario.solution.plan
    nights = nights_to_replay(network, None if history is None else checked_path(history), "history")
    return replay_record(ReplayedPlan.costed(network, nights, given, timetable), given)


def write_plan(problem: NetworkProblem, plan: Result | Plan, path: AnyPath) -> None:
    """Saves the plan with its network, in the format that the path's ending chooses, as `ltlgui export` does.

    A project file keeps its other scenarios, and a `Result` brings its lower bound. The write succeeds or changes
    nothing. Raises a `ProblemError` that names the cause.
    """
    path = checked_path(path)
    if path.suffix.lower() in (".pdf", ".png", ".svg"):
        raise InputError(f"{path.name} needs Qt to draw it. Write a .ltlplan file, and give that to ltlgui export.")
    export(project_of(problem).with_scenario(_with_plan(problem, plan)), path)


def _with_plan(problem: NetworkProblem, given: Result | Plan) -> Scenario:
    scenario = project_of(problem).scenario
    if scenario.solution is not None and given is scenario.solution.plan:
        return scenario
    plan = given.plan if isinstance(given, Result) else given
    if not isinstance(plan, Plan):
        cause = f"the result's status is {given.status}" if isinstance(given, Result) else "give a Result or a Plan"
        raise InputError(f"There is no plan: {cause}.")
    if not isinstance(given, Result):
        # This refuses a plan of another size.
        evaluate(problem, plan)
        return replace(scenario, solution=Solution(plan, scenario.network.fingerprint, "imported"))
    if isinstance(given, TimetableResult):
        raise InputError("A timetable's cost and bound are not its plan's. Give result.plan instead.")
    # The bound of another problem would be shown as proven for this one.
    if given.problem_digest != digest_of(problem):
        raise InputError("This result is of another problem. To cost its plan on this one, give result.plan instead.")
    return replace(scenario, solution=Solution.from_result(given, scenario.network, "auto"))
