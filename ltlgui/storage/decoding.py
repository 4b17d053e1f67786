"""From parsed JSON to a project, trusting nothing."""

import math
import sys
from dataclasses import fields, replace
from typing import Any, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

from ltlgui.project.matrices import DemandMatrices, LaneMatrices
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project, Scenario, Solution, Source
from ltlgui.project.scenario_list import MAX_SCENARIOS
from ltlgui.project.settings import Settings, SolverOptions
from ltlgui.project.validation import (
    AMOUNT,
    COUNT,
    OPTION_RULES,
    PAIR_RULES,
    SETTING_RULES,
    OneOf,
    Range,
    check_network,
    shown,
    with_option,
    with_setting,
)
from ltlgui.storage.limits import MAX_CELLS, check_limit
from ltlgui.storage.nodes import JsonNode
from solver import PaperMethod, Plan
from solver.model.arrays import frozen
from solver.model.problem import MAX_TERMINALS, NONE
from solver.running.progress import HistoryPoint

Table = TypeVar("Table", DemandMatrices, LaneMatrices)
_FINITE = Range("finite", -sys.float_info.max, sys.float_info.max)


def _below(count: int) -> Range:
    return Range(f"a whole number from 0 to {count - 1}", 0, count - 1, whole=True)


class _MatrixReader:
    """Builds each matrix once, so that scenarios share in memory what they share in the file."""

    def __init__(self, node: JsonNode) -> None:
        self._place, self._stored = node.place, node.of_kind(list)
        self._built: dict[tuple[int | None, str, int], NDArray[Any]] = {}
        self._cells = 0

    def table(self, kind: type[Table], node: JsonNode, size: int) -> Table:
        given = node.members(optional=(each.name for each in fields(kind)))
        blanks = {each.name: each.metadata["blank"] for each in fields(kind)}
        return kind(**{name: self.matrix(given.get(name), name, size, blank) for name, blank in blanks.items()})

    def matrix(self, reference: JsonNode | None, name: str, size: int, blank: Any) -> NDArray[Any]:
        number = None if reference is None else int(reference.within(_below(len(self._stored))))
        key = number, name, size
        if key not in self._built:
            self._cells += size**2 * (number is not None)
            check_limit(self._cells, MAX_CELLS, "matrix cells")
            # A matrix with nothing in it is a view of one value, and takes no memory.
            matrix = np.broadcast_to(blank, (size, size))
            if number is not None:
                rule = _below(size) if name == "plan" else PAIR_RULES.get(name, _below(2))
                matrix = _filled(matrix.copy(), JsonNode(self._stored[number], f"{self._place}[{number}]"), rule)
            self._built[key] = matrix
        return self._built[key]


def _filled(matrix: NDArray[Any], node: JsonNode, rule: Range) -> NDArray[Any]:
    given, size = node.members(("size", "cells", "values")), len(matrix)
    given["size"].within(Range(f"{size}, the number of terminals in its scenario", size, size))
    cells = given["cells"].numbers(_below(size**2)).astype(np.intp)
    if (np.diff(cells) <= 0).any():
        given["cells"].refuse("must be in rising order, each cell once")
    matrix.ravel()[cells] = given["values"].numbers(rule, len(cells))
    return frozen(matrix)


def decode(document: dict[str, Any]) -> Project:
    given = JsonNode(document).members(("format", "version", "current", "today", "solver", "scenarios", "matrices"))
    check_limit(len(given["scenarios"].of_kind(list)), MAX_SCENARIOS, "scenarios")
    pool = _MatrixReader(given["matrices"])
    scenarios: dict[str, Scenario] = {}
    for node in given["scenarios"].items():
        scenario = _scenario(node, pool)
        if scenarios.setdefault(scenario.name, scenario) is not scenario:
            node.refuse(f"is a second scenario named {shown(scenario.name)}")
    for key in ("current",) if given["today"].value is None else ("current", "today"):
        if given[key].name() not in scenarios:
            given[key].refuse(f"is {shown(given[key].value)}, but no scenario has that name")
    return Project(tuple(scenarios.values()), given["current"].value, given["today"].value, _options(given["solver"]))


def _options(node: JsonNode) -> SolverOptions:
    given, options = node.members(optional=(*OPTION_RULES, "paper")), SolverOptions()
    if paper := given.pop("paper", None):
        steps = paper.members(optional=(each.name for each in fields(PaperMethod)))
        values = {key: step.within(AMOUNT) for key, step in steps.items()}
        if "step_interval" in steps:
            values["step_interval"] = int(steps["step_interval"].within(COUNT))
        with paper.blamed():
            options = replace(options, paper=PaperMethod(**values))
    with node.blamed():
        for key, option in given.items():
            options = with_option(options, key, option.value)
    return options


def _scenario(node: JsonNode, pool: _MatrixReader) -> Scenario:
    given = node.members(("name", "solution", *(each.name for each in fields(Network))))
    size = len(given["terminals"].of_kind(list))
    check_limit(size, MAX_TERMINALS, "terminals in one scenario")
    network = Network(
        terminals=tuple(map(_terminal, given["terminals"].items())),
        geographic=given["geographic"].of_kind(bool),
        settings=_settings(given["settings"]),
        demand=pool.table(DemandMatrices, given["demand"], size),
        lanes=pool.table(LaneMatrices, given["lanes"], size),
        listed_lanes_only=given["listed_lanes_only"].of_kind(bool),
        locked_next=_locks(given["locked_next"]),
    )
    with node.blamed():
        check_network(network)
    solution = None if given["solution"].value is None else _solution(given["solution"], pool, size)
    return Scenario(given["name"].name(), network, solution)


def _terminal(node: JsonNode) -> Terminal:
    given = node.members(("id", "x", "y"), (each.name for each in fields(Terminal)))
    return Terminal(**{key: member.value for key, member in given.items()})


def _settings(node: JsonNode) -> Settings:
    given, settings = node.members(optional=SETTING_RULES), Settings()
    with node.blamed():
        for key, setting in given.items():
            settings = with_setting(settings, key, setting.value)
    return settings


def _locks(node: JsonNode) -> dict[tuple[str, str], str]:
    locks: dict[tuple[str, str], str] = {}
    for lock in node.items():
        terminal, destination, following = (each.name() for each in lock.items(3))
        if locks.setdefault((terminal, destination), following) != following:
            lock.refuse(f"is a second lock at {terminal} for {destination}")
    return locks


def _solution(node: JsonNode, pool: _MatrixReader, size: int) -> Solution:
    given = node.members(each.name for each in fields(Solution))
    notes = (each.of_kind(str).encode(errors="replace").decode() for each in given["notes"].items())
    return Solution(
        plan=Plan(pool.matrix(given["plan"], "plan", size, np.int32(NONE))),
        fingerprint=given["fingerprint"].name(),
        source=given["source"].within(OneOf(get_args(Source))),
        lower_bound=None if given["lower_bound"].value is None else float(given["lower_bound"].within(_FINITE)),
        history=tuple(map(_history_point, given["history"].items())),
        notes=tuple(notes),
    )


def _history_point(node: JsonNode) -> HistoryPoint:
    seconds, *bounds = node.items(3)
    cost, lower_bound = (math.inf if each.value is None else float(each.within(_FINITE)) for each in bounds)
    return HistoryPoint(float(seconds.within(AMOUNT)), cost, lower_bound)
