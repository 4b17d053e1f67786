"""The rules for replacing a scenario's plan, which the window and the commands both follow.

- Today's plan records what is really run, so another plan goes to a copy of its scenario.
- A search's result is stored only while its scenario has the inputs and the plan that it started from. An edit that
  would end that lets a running solve store its best plan first.
- A timetable stays with its scenario, and is out of date once the plan is another one (`Scenario.is_timed`).
"""

from dataclasses import replace

from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.scenario_list import add_under_free_name
from solver import Plan

_COPY_NAMES = {"rerouted": "re-routed", "imported": "another plan"}


def find_unchanged(project: Project, started: Scenario) -> Scenario | None:
    """Finds the scenario that a search started from, under any name. None if its inputs or its plan have changed."""
    found = next((each for each in project.scenarios if each.id == started.id), None)
    if found is None or found.solution is not started.solution:
        return None
    same_inputs = found.network is started.network or found.network.fingerprint == started.network.fingerprint
    return found if same_inputs else None


def with_plan(project: Project, scenario: Scenario) -> Project:
    """Stores one of the project's scenarios with its new plan, or a copy of it if that would replace today's."""
    old, new = project.todays_plan, scenario.solution
    if scenario.name != project.today or old is None or new is None or new.plan == old.plan:
        return project.with_scenario(scenario)
    added = _with_copy(project, scenario, _COPY_NAMES.get(new.source, "optimised"))
    return added if project.current == project.today else replace(added, current=project.current)


def with_imported_plan(project: Project, plan: Plan) -> Project:
    """Gives the current scenario a plan that was read from a file."""
    solution = Solution(plan, project.scenario.network.fingerprint, "imported")
    return with_plan(project, replace(project.scenario, solution=solution))


def ready_to_solve(project: Project) -> Project:
    """Makes a copy the current scenario, if the current plan must not give way to a cheaper one.

    That is so for today's plan, and for one that was re-routed for its timetable: a plan that is cheaper before timing
    may be dearer to run. Raises an `InputError` if the project can hold no more scenarios.
    """
    scenario = project.scenario
    if project.current == project.today and project.todays_plan:
        return _with_copy(project, scenario, "optimised")
    if scenario.is_rerouted and scenario.is_timed:
        return _with_copy(project, replace(scenario, schedule=None), "solved again")
    return project


def _with_copy(project: Project, scenario: Scenario, remark: str) -> Project:
    return add_under_free_name(project, replace(scenario, name=f"{scenario.name}, {remark}"))
