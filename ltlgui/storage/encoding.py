"""From a project to plain JSON values."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from ltlgui.project.network import Terminal
from ltlgui.project.readings import SavedReading
from ltlgui.project.scenario import Project, SavedHubStudy, Scenario, Schedule, Solution
from ltlgui.project.scenario_list import MAX_SCENARIOS
from ltlgui.project.validation import check_network
from ltlgui.storage import keys
from ltlgui.storage.accepted_nights import encode_night
from ltlgui.storage.file_limits import MAX_CELLS, check_limit
from ltlgui.storage.histories import HistoryWriter
from ltlgui.storage.json_node import JsonNode
from ltlgui.storage.matrix_pool import MatrixWriter
from ltlgui.storage.packed_amounts import Blocks
from ltlgui.storage.versions import FORMAT, current_version
from solver import Plan
from solver.model.problem import NONE


def encode(project: Project) -> tuple[dict[str, Any], list[Blocks]]:
    """The project as JSON values, and its histories' amounts as text. It refuses one that could not be opened again."""
    check_limit(len(project.scenarios), MAX_SCENARIOS, "scenarios")
    pool, histories = MatrixWriter(), HistoryWriter()
    scenarios = [_scenario(each, pool, histories) for each in project.scenarios]
    study = {"hub_study": _hub_study(project.hub_study, pool, histories)} if project.hub_study else {}
    check_limit(sum(each["size"] ** 2 for each in pool.stored), MAX_CELLS, "matrix cells")
    limits = {key: value for key, value in asdict(project.change_limits).items() if value is not None}
    document = {
        "format": FORMAT,
        "version": current_version(),
        "current": project.current,
        "today": project.today,
        "solver": _members(project.solver, keys.OPTIONS) | {"paper": _members(project.solver.paper, keys.PAPER)},
        "scenarios": scenarios,
        **study,
        **({"readings": [_reading(each) for each in project.readings]} if project.readings else {}),
        **({"tonight": limits} if limits else {}),
        "matrices": pool.stored,
        **({"histories": histories.histories} if histories.histories else {}),
    }
    return document, histories.amounts


def _scenario(scenario: Scenario, pool: MatrixWriter, histories: HistoryWriter) -> dict[str, Any]:
    network, schedule = scenario.network, scenario.schedule
    with JsonNode(scenario, f"Scenario {JsonNode(scenario.name, 'The name of a scenario').name()}").blamed():
        check_network(network)
    accepted = (encode_night(each, histories, len(network.ids)) for each in scenario.accepted)
    return {
        "name": scenario.name,
        "geographic": network.geographic,
        "settings": _members(network.settings, keys.SETTINGS),
        "terminals": [_terminal(each) for each in network.terminals],
        "demand": pool.add_table(network.demand, keys.DEMAND),
        "lanes": pool.add_table(network.lanes, keys.LANES),
        "listed_lanes_only": network.listed_lanes_only,
        "locked_next": [[*entry, following] for entry, following in sorted(network.locked_next.items())],
        **({"vehicles": [_members(each, keys.VEHICLE) for each in network.vehicles]} if network.vehicles else {}),
        **({"history": histories.add(network.history, len(network.ids))} if network.history else {}),
        **({"assumed": sorted(network.assumed)} if network.assumed else {}),
        **({"trial": scenario.trial} if scenario.trial else {}),
        "solution": scenario.solution and _solution(scenario.solution, pool),
        **({"timetable": _schedule(schedule, pool)} if schedule else {}),
        **({"accepted_nights": [*accepted]} if scenario.accepted else {}),
    }


def _members(record: object, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}


def _terminal(terminal: Terminal) -> dict[str, Any]:
    """A terminal's values, without those that equal the class's defaults."""
    values = _members(terminal, keys.TERMINAL).items()
    return {key: value for key, value in values if value != getattr(Terminal, key, None)}


def _plan(plan: Plan, pool: MatrixWriter) -> int:
    return pool.add("plan", plan.next, plan.next != NONE)


def _solution(solution: Solution, pool: MatrixWriter) -> dict[str, Any]:
    return {
        "plan": _plan(solution.plan, pool),
        "fingerprint": solution.fingerprint,
        "source": solution.source,
        "lower_bound": _finite(solution.lower_bound),
        "history": [[_finite(value) for value in point] for point in solution.history],
        "notes": solution.notes,
    }


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _schedule(schedule: Schedule, pool: MatrixWriter) -> dict[str, Any]:
    return {
        "plan": _plan(schedule.plan, pool),
        "fingerprint": schedule.fingerprint,
        "lower_bound": schedule.lower_bound,
        "fixed": sorted(map(list, schedule.fixed)),
        "notes": schedule.notes,
        "bound_covers_all_plans": schedule.bound_covers_all_plans,
        **{key: getattr(schedule.timetable, key).tolist() for key in keys.ITINERARIES},
    }


def _hub_study(study: SavedHubStudy, pool: MatrixWriter, histories: HistoryWriter) -> dict[str, Any]:
    cases = [
        _members(each, keys.HUB_CASE) | {"solution": each.solution and _solution(each.solution, pool)}
        for each in study.cases
    ]
    return {"scenario": _scenario(study.base, pool, histories), "running_cost": study.running_cost, "cases": cases}


def _reading(reading: SavedReading) -> dict[str, Any]:
    return {
        key: dict(each) if isinstance(each, Mapping) else each for key, each in _members(reading, keys.READING).items()
    }
