"""From parsed JSON to a project, trusting nothing."""

import math
import sys
from collections.abc import Callable
from typing import Any, TypeVar, get_args

import numpy as np

from ltlgui.project.accepted_nights import ChangeLimits
from ltlgui.project.fields import DEMAND_FIELDS, LANE_FIELDS
from ltlgui.project.matrices import DemandMatrices, LaneMatrices
from ltlgui.project.network import Network, Terminal
from ltlgui.project.ranges import AMOUNT, OneOf, Range, shown
from ltlgui.project.readings import SavedReading
from ltlgui.project.scenario import (
    HUB_STUDY_SEEDS,
    HubCase,
    Project,
    SavedHubStudy,
    Scenario,
    Schedule,
    Solution,
    Source,
)
from ltlgui.project.scenario_list import MAX_SCENARIOS
from ltlgui.project.settings import Settings, SolverOptions
from ltlgui.project.validation import check_network, with_option, with_setting
from ltlgui.project.vehicles import Vehicle
from ltlgui.storage import keys
from ltlgui.storage.accepted_nights import decode_nights
from ltlgui.storage.file_limits import check_limit
from ltlgui.storage.histories import HistoryReader
from ltlgui.storage.json_node import JsonNode, below
from ltlgui.storage.matrix_pool import MatrixReader
from solver import Plan, Timetable
from solver.model.problem import MAX_TERMINALS, NONE
from solver.running.progress import HistoryPoint
from solver.timetable.itineraries import DAY, LAST_MINUTE, DepartureTime

Record = TypeVar("Record")
_FINITE = Range("finite", -sys.float_info.max, sys.float_info.max)


def decode(document: dict[str, Any]) -> Project:
    given = JsonNode(document).members(
        ("format", "version", "current", "today", "solver", "scenarios", "matrices"),
        optional=("hub_study", "readings", "tonight", "histories", "amounts"),
    )
    check_limit(len(given["scenarios"].of_kind(list)), MAX_SCENARIOS, "scenarios")
    pool, histories = MatrixReader(given["matrices"]), HistoryReader(given)
    scenarios: dict[str, Scenario] = {}
    for node in given["scenarios"].items():
        scenario = _scenario(node, pool, histories)
        if scenarios.setdefault(scenario.name, scenario) is not scenario:
            node.refuse(f"is a second scenario named {shown(scenario.name)}")
    for key in ("current",) if given["today"].value is None else ("current", "today"):
        if given[key].name() not in scenarios:
            given[key].refuse(f"is {shown(given[key].value)}, but no scenario has that name")
    study = _hub_study(given["hub_study"], pool, histories) if "hub_study" in given else None
    readings = tuple(map(_reading, given["readings"].items())) if "readings" in given else ()
    limits = _change_limits(given["tonight"]) if "tonight" in given else ChangeLimits()
    current, today = given["current"].value, given["today"].value
    return Project((*scenarios.values(),), current, today, _options(given["solver"]), study, readings, limits)


def _change_limits(node: JsonNode) -> ChangeLimits:
    given = node.members(optional=("threshold", "max_changes"))
    threshold, most = given.get("threshold"), given.get("max_changes")
    return ChangeLimits(
        float(threshold.within(AMOUNT)) if threshold else None, int(most.within(below(10**9))) if most else None
    )


def _assigned(record: Record, node: JsonNode, given: dict[str, JsonNode], assign: Callable[..., Record]) -> Record:
    with node.blamed():
        for key, member in given.items():
            record = assign(record, key, member.value)
    return record


def _options(node: JsonNode) -> SolverOptions:
    given, options = node.members(optional=(*keys.OPTIONS, "paper")), SolverOptions()
    if paper := given.pop("paper", None):
        options = _assigned(options, paper, paper.members(optional=keys.PAPER), with_option)
    return _assigned(options, node, given, with_option)


def _scenario(node: JsonNode, pool: MatrixReader, histories: HistoryReader) -> Scenario:
    optional = "vehicles", "timetable", "history", "assumed", "accepted_nights", "trial"
    given = node.members((*keys.SCENARIO, "solution"), optional)
    size, settings = len(given["terminals"].of_kind(list)), given["settings"]
    check_limit(size, MAX_TERMINALS, "terminals in one scenario")
    network = Network(
        terminals=tuple(map(_terminal, given["terminals"].items())),
        geographic=given["geographic"].of_kind(bool),
        settings=_assigned(Settings(), settings, settings.members(optional=keys.SETTINGS), with_setting),
        demand=pool.table(DemandMatrices, given["demand"].members(optional=keys.DEMAND), DEMAND_FIELDS, size),
        lanes=pool.table(LaneMatrices, given["lanes"].members(optional=keys.LANES), LANE_FIELDS, size),
        listed_lanes_only=given["listed_lanes_only"].of_kind(bool),
        locked_next=_locks(given["locked_next"]),
        vehicles=tuple(map(_vehicle, given["vehicles"].items())) if "vehicles" in given else (),
        history=histories.history(given["history"], size) if "history" in given else None,
        assumed=frozenset(each.within(OneOf(keys.SETTINGS)) for each in given["assumed"].items())
        if "assumed" in given
        else frozenset(),
    )
    with node.blamed():
        check_network(network)
    solution = None if given["solution"].value is None else _solution(given["solution"], pool, size)
    schedule = _schedule(given["timetable"], pool, size) if "timetable" in given else None
    accepted = decode_nights(given["accepted_nights"], histories, size) if "accepted_nights" in given else ()
    trial = _text(given["trial"]) if "trial" in given else ""
    return Scenario(given["name"].name(), network, solution, schedule, accepted=accepted, trial=trial)


def _terminal(node: JsonNode) -> Terminal:
    given = node.members(keys.TERMINAL[:3], keys.TERMINAL)
    return Terminal(**{key: member.value for key, member in given.items()})


def _vehicle(node: JsonNode) -> Vehicle:
    return Vehicle(**{key: member.value for key, member in node.members(keys.VEHICLE).items()})


def _locks(node: JsonNode) -> dict[tuple[str, str], str]:
    locks: dict[tuple[str, str], str] = {}
    for lock in node.items():
        terminal, destination, following = (each.name() for each in lock.items(3))
        if locks.setdefault((terminal, destination), following) != following:
            lock.refuse(f"is a second lock at {terminal} for {destination}")
    return locks


def _plan(node: JsonNode, pool: MatrixReader, size: int) -> Plan:
    return Plan(pool.matrix(node, "plan", size, np.int32(NONE), below(size)))


def _solution(node: JsonNode, pool: MatrixReader, size: int) -> Solution:
    given = node.members(keys.SOLUTION)
    return Solution(
        plan=_plan(given["plan"], pool, size),
        fingerprint=given["fingerprint"].name(),
        source=given["source"].within(OneOf(get_args(Source))),
        lower_bound=_bound(given["lower_bound"]),
        history=tuple(map(_history_point, given["history"].items())),
        notes=_notes(given["notes"]),
    )


def _history_point(node: JsonNode) -> HistoryPoint:
    seconds, *bounds = node.items(3)
    cost, lower_bound = (math.inf if each.value is None else float(each.within(_FINITE)) for each in bounds)
    return HistoryPoint(float(seconds.within(AMOUNT)), cost, lower_bound)


def _schedule(node: JsonNode, pool: MatrixReader, size: int) -> Schedule:
    given, terminal = node.members((*keys.TIMETABLE, *keys.ITINERARIES), ("bound_covers_all_plans",)), below(size)
    count = len(given["minute"].of_kind(list))
    columns = [
        given[key].numbers(below(LAST_MINUTE + 1) if key == "minute" else terminal, count) for key in keys.ITINERARIES
    ]
    with node.blamed():
        timetable = Timetable(*columns)
    rules = terminal, terminal, below(DAY)
    fixed = (zip(each.items(3), rules, strict=True) for each in given["fixed"].items())
    return Schedule(
        timetable,
        _plan(given["plan"], pool, size),
        given["fingerprint"].name(),
        _bound(given["lower_bound"]),
        frozenset(DepartureTime(*(int(part.within(rule)) for part, rule in each)) for each in fixed),
        _notes(given["notes"]),
        "bound_covers_all_plans" in given and given["bound_covers_all_plans"].of_kind(bool),
    )


def _hub_study(node: JsonNode, pool: MatrixReader, histories: HistoryReader) -> SavedHubStudy:
    given = node.members(keys.HUB_STUDY)
    base, cases = _scenario(given["scenario"], pool, histories), list[HubCase]()
    if base.solution is None:
        given["scenario"].refuse("has no plan")
    for each in given["cases"].items():
        case = each.members(keys.HUB_CASE)
        terminal = case["terminal"]
        if not (terminal.name() in base.network.index if cases else terminal.value is None):
            terminal.refuse(f"is {shown(terminal.value)}; it must be {'a terminal' if cases else 'null'}")
        solution = None if case["solution"].value is None else _solution(case["solution"], pool, len(base.network.ids))
        costs, bound = tuple(map(_bound, case["costs"].items(HUB_STUDY_SEEDS))), case["lower_bound"].within(_FINITE)
        cases.append(HubCase(terminal.value, costs, float(bound), _text(case["remark"]), solution))
    if len(cases) < 2:
        given["cases"].refuse("must hold the network as it is, and at least one change")
    return SavedHubStudy(base, float(given["running_cost"].within(AMOUNT)), tuple(cases))


def _bound(node: JsonNode) -> float | None:
    return None if node.value is None else float(node.within(_FINITE))


def _notes(node: JsonNode) -> tuple[str, ...]:
    return tuple(map(_text, node.items()))


def _text(node: JsonNode) -> str:
    return node.of_kind(str).encode(errors="replace").decode()


def _reading(node: JsonNode) -> SavedReading:
    given = node.members(keys.READING)
    headings = tuple(each.of_kind(str) for each in given["headings"].items())
    column = Range(f"a whole number below {len(headings)}", 0, len(headings) - 1, whole=True)
    entries = {
        key: given[key].members(given[key].of_kind(dict))
        for key in ("columns", "units", "matches", "places", "prefixes")
    }
    columns = {name: int(each.within(column)) for name, each in entries.pop("columns").items()}
    filters = tuple(
        (int(at.within(column)), tuple(each.of_kind(str) for each in values.items()), keep.of_kind(bool))
        for at, values, keep in (each.items(3) for each in given["filters"].items())
    )
    texts = {key: {name: each.of_kind(str) for name, each in members.items()} for key, members in entries.items()}
    choices = given["choices"].of_kind(dict)
    reading = SavedReading(given["kind"].of_kind(str), headings, columns, choices=choices, filters=filters, **texts)
    if key := reading.choice_fault():
        given["choices"].refuse(f"has {shown(choices[key])} for {shown(key)}, which it cannot have")
    return reading
