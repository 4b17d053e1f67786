"""Adds, renames and removes a project's scenarios."""

from dataclasses import replace

from ltlgui.project.errors import InputError
from ltlgui.project.ranges import LONGEST_NAME, name_fault
from ltlgui.project.scenario import Project, Scenario

MAX_SCENARIOS = 200


def free_name(project: Project, wanted: str) -> str:
    """The name itself, or with a number after it if it is taken."""
    taken = {each.name for each in project.scenarios}
    wanted = wanted[: LONGEST_NAME - 5]
    names = (wanted if number == 1 else f"{wanted} {number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def check_name(project: Project, name: str) -> None:
    if fault := name_fault(name) or (None if name.strip() else "is empty"):
        raise InputError(f"The name {fault}.")
    if any(each.name == name for each in project.scenarios):
        raise InputError(f"There is already a scenario named {name}.")


def add_scenario(project: Project, scenario: Scenario) -> Project:
    """Adds a scenario, which becomes the current one."""
    check_name(project, scenario.name)
    if len(project.scenarios) >= MAX_SCENARIOS:
        raise InputError(f"A project holds at most {MAX_SCENARIOS} scenarios. Delete one first.")
    return replace(project, scenarios=(*project.scenarios, scenario), current=scenario.name)


def add_under_free_name(project: Project, scenario: Scenario) -> Project:
    return add_scenario(project, replace(scenario, name=free_name(project, scenario.name)))


def rename_current(project: Project, name: str) -> Project:
    if name == project.current:
        return project
    check_name(project, name)
    scenarios = tuple(replace(each, name=name) if each.name == project.current else each for each in project.scenarios)
    today = name if project.today == project.current else project.today
    return replace(project, scenarios=scenarios, current=name, today=today)


def delete_current(project: Project) -> Project:
    """Deletes the current scenario. The one before it becomes current."""
    kept = tuple(each for each in project.scenarios if each.name != project.current)
    if not kept:
        raise InputError("A project needs at least one scenario.")
    place = [each.name for each in project.scenarios].index(project.current)
    today = None if project.today == project.current else project.today
    return replace(project, scenarios=kept, current=kept[max(place - 1, 0)].name, today=today)
