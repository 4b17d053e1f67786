"""What a planner tries by hand. Each returns the scenario with its freight re-routed, or raises a `ProblemError` with
the reason. Terminals are named by id. Without a plan, only the network changes."""

from collections.abc import Callable, Collection
from dataclasses import replace
from types import ModuleType
from typing import Literal

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, pose
from ltlgui.project.scenario import Scenario, Solution
from solver import Plan, Problem
from solver.model.problem import NONE


def open_service(scenario: Scenario, source: str, target: str) -> Scenario:
    """Locks the lane open, and puts on it the freight that is cheaper there."""
    lane = _lane(scenario.network, source, target)
    network = _with_lock(scenario.network, lane, Lock.OPEN)
    return _changed(scenario, network, lambda problem, plan: _changes().use_service(problem, plan, *lane))


def keep_service(scenario: Scenario, source: str, target: str) -> Scenario:
    """Locks the lane open, and moves no freight."""
    return _changed(scenario, _with_lock(scenario.network, _lane(scenario.network, source, target), Lock.OPEN))


def close_service(scenario: Scenario, source: str, target: str) -> Scenario:
    """Locks the lane closed."""
    return _changed(scenario, _with_lock(scenario.network, _lane(scenario.network, source, target), Lock.CLOSED))


def unlock_service(scenario: Scenario, source: str, target: str) -> Scenario:
    return _changed(scenario, _with_lock(scenario.network, _lane(scenario.network, source, target), Lock.FREE))


def change_next(scenario: Scenario, terminal: str, destination: str, following: str) -> Scenario:
    if scenario.solution is None:
        raise InputError("There is no plan to change yet. Solve first, or start from a baseline.")
    at, goal, then = (scenario.network.index[id] for id in (terminal, destination, following))
    return _changed(
        scenario, scenario.network, lambda problem, plan: _changes().send_via(problem, plan, at, goal, then)
    )


def lock_next(scenario: Scenario, terminal: str, destination: str) -> Scenario:
    """Locks the next terminal that the plan has."""
    network = scenario.network
    at, goal = network.index[terminal], network.index[destination]
    if scenario.solution is None or scenario.solution.plan.next[at, goal] == NONE:
        labels = network.terminals[at].label, network.terminals[goal].label
        raise InputError("The plan has no next terminal at {} for {}.".format(*labels))
    lock = {(terminal, destination): network.ids[scenario.solution.plan.next[at, goal]]}
    return _changed(scenario, replace(network, locked_next={**network.locked_next, **lock}))


def unlock_next(scenario: Scenario, terminal: str, destination: str) -> Scenario:
    locks = {entry: then for entry, then in scenario.network.locked_next.items() if entry != (terminal, destination)}
    return _changed(scenario, replace(scenario.network, locked_next=locks))


def set_breakbulk(scenario: Scenario, terminal: str, breakbulk: bool) -> Scenario:
    place, terminals = scenario.network.index[terminal], list(scenario.network.terminals)
    terminals[place] = replace(terminals[place], type="breakbulk" if breakbulk else "end_of_line")
    network = scenario.network.with_terminals(terminals)
    if breakbulk:
        return _changed(scenario, network, lambda problem, plan: _changes().use_breakbulk(problem, plan, place))
    return _changed(scenario, network, lambda problem, plan: _changes().avoid_transfers(problem, plan, place))


def set_breakbulks(scenario: Scenario, terminals: Collection[str], breakbulk: bool) -> Scenario:
    """Sets the type of many terminals. Only freight that may no longer be transferred is re-routed."""
    kind: Literal["breakbulk", "end_of_line"] = "breakbulk" if breakbulk else "end_of_line"
    old = scenario.network
    network = old.with_terminals(replace(each, type=kind) if each.id in terminals else each for each in old.terminals)

    def reroute(problem: Problem, plan: Plan) -> Plan:
        through = np.isin(plan.next, network.places(terminals)) & (plan.next != np.arange(problem.size))
        mended: Plan = _changes().reconnect(problem, Plan(np.where(through, NONE, plan.next)))
        return mended

    return _changed(scenario, network, None if breakbulk else reroute)


def adopt_plan(scenario: Scenario) -> Scenario:
    """Makes an out-of-date plan the plan for the network as it is, with a path for any freight that lacks one."""
    return _changed(scenario, scenario.network)


def with_plan(scenario: Scenario, plan: Plan) -> Scenario:
    return _changed(scenario, scenario.network, lambda *_: plan)


def only_restricts(before: Network, after: Network) -> bool:
    """Whether the change only adds locks or forbids transfers, so that no plan has become cheaper or possible."""
    if before.ids != after.ids or not before.locked_next.items() <= after.locked_next.items():
        return False
    pairs = list(zip(before.terminals, after.terminals, strict=True))
    if any(old != new and replace(old, type="end_of_line") != new for old, new in pairs):
        return False
    relocked = before.lanes.lock != after.lanes.lock
    # Where an empty trailer costs more than a loaded one, a lane locked open can save by bringing trailers back.
    opened = relocked & (after.lanes.lock == Lock.OPEN) & (before.settings.empty_cost_factor > 1)
    if np.any(relocked & (before.lanes.lock != Lock.FREE) | opened):
        return False
    lanes = replace(after.lanes, lock=before.lanes.lock)
    return before == replace(after, terminals=before.terminals, lanes=lanes, locked_next=before.locked_next)


def _lane(network: Network, source: str, target: str) -> tuple[int, int]:
    start, end = network.index[source], network.index[target]
    if not candidate_lanes(network)[start, end]:
        labels = network.terminals[start].label, network.terminals[end].label
        raise InputError("There is no candidate lane from {} to {}.".format(*labels))
    return start, end


def _with_lock(network: Network, lane: tuple[int, int], lock: Lock) -> Network:
    return replace(network, lanes=network.lanes.with_cells(*lane, lock=lock))


def _changes() -> ModuleType:
    """The solver's what-if module. It loads numba, which the window must not wait for as it starts."""
    from solver.whatif import changes

    return changes


def _changed(scenario: Scenario, network: Network, reroute: Callable[[Problem, Plan], Plan] | None = None) -> Scenario:
    old = scenario.solution
    if old is None:
        return replace(scenario, network=network)
    plan = (reroute or _changes().reconnect)(pose(network), old.plan)
    bound_holds = old.fingerprint == network.fingerprint or (
        not scenario.out_of_date and only_restricts(scenario.network, network)
    )
    if bound_holds and plan == old.plan:
        solution = replace(old, fingerprint=network.fingerprint)
    else:
        solution = Solution(plan, network.fingerprint, "by_hand", old.lower_bound if bound_holds else None)
    return replace(scenario, network=network, solution=solution)
