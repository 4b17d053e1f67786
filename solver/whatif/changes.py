"""A planner's changes. Each takes the problem as it is after the change, and returns the plan, re-routed.

The plan may break a limit that no path at hand keeps. It never loops or strands freight: that raises a `Refusal`.
"""

import numpy as np

from solver.default.search.service_moves import CLOSE, OPEN
from solver.model.arrays import Bools, Ints
from solver.model.evaluation import evaluate
from solver.model.flows import follow_freight
from solver.model.plan import Plan, journey_ends
from solver.model.problem import NONE, Problem, ProblemError
from solver.whatif.working_plan import WorkingPlan, complete, typical_charges

# While at most this many entries have lost their path, the freight that feeds them may look for a cheaper one too.
_FEW = 12
_MOST_PASSES = 6


class Refusal(ProblemError):
    """The change cannot be made, for the reason given."""


def reconnect(problem: Problem, plan: Plan) -> Plan:
    """Re-routes the freight that has lost its path, as after a lane was closed. The rest stays as it is."""
    return _rerouted(problem, plan.next)


def send_via(problem: Problem, plan: Plan, terminal: int, destination: int, next_terminal: int) -> Plan:
    """Changes one entry, and completes the path beyond it where the plan has none."""
    names, locked = problem.terminals.names, problem.locked_next_matrix
    freight = f"Freight at {names[terminal]} for {names[destination]}"
    if terminal == destination:
        raise Refusal(f"{freight} has arrived.")
    if problem.lane_index[terminal, next_terminal] == NONE:
        raise Refusal(f"There is no open lane from {problem.pair_name(terminal, next_terminal)}.")
    if locked[terminal, destination] not in (NONE, next_terminal):
        raise Refusal(f"{freight} is locked to {names[locked[terminal, destination]]}. Unlock it first.")
    entries = plan.next.copy()
    entries[terminal, destination] = next_terminal
    path = Plan(np.where(locked == NONE, entries, locked)).path(next_terminal, destination)
    if terminal in path:
        loop = " → ".join(names[stop] for stop in (terminal, *path[: path.index(terminal) + 1]))
        raise Refusal(f"{freight} would go round in a loop: {loop}.")

    pinned = np.zeros(entries.shape, bool)
    pinned[terminal, destination] = True
    if complete(problem, entries, problem.lanes.cost, pinned)[0][terminal, destination] == NONE:
        # If freight was stranded already, that is the better reason.
        _refuse_stranding(problem, complete(problem, plan.next, problem.lanes.cost)[0])
        raise Refusal(f"{freight} would be stranded at {names[next_terminal]}: no path leads on from there.")
    return _rerouted(problem, entries, pinned)


def use_service(problem: Problem, plan: Plan, source: int, target: int) -> Plan:
    """Puts on a lane that is locked open all the freight that is cheaper there."""
    if not len(problem.demands):
        return reconnect(problem, plan)
    working, everyone = _working_plan(problem, plan.next)[0], np.arange(problem.size)
    before, lane = working.plan(), np.outer(everyone == source, everyone == target)
    # At the same cost, freight is better off on a direct service.
    working.make(working.moves(lane, lane), working.noise)
    _draw_freight(working, lane)
    working.switch(OPEN, (source, target))
    if working.next[source, target] == target:
        _draw_freight(working, np.outer(everyone >= 0, everyone == source), working.loaded & (everyone == target))
    return _unless_dearer(problem, working.plan(), before)


def use_breakbulk(problem: Problem, plan: Plan, terminal: int) -> Plan:
    """Sends through a new break-bulk the freight that is cheaper that way."""
    if not len(problem.demands):
        return reconnect(problem, plan)
    working, everyone = _working_plan(problem, plan.next)[0], np.arange(problem.size)
    before = working.plan()
    _draw_freight(working, np.outer(everyone >= 0, everyone == terminal))
    return _unless_dearer(problem, working.plan(), before)


def avoid_transfers(problem: Problem, plan: Plan, terminal: int) -> Plan:
    """Re-routes the freight that is transferred at what is now an end-of-line terminal."""
    through = (plan.next == terminal) & (np.arange(problem.size) != terminal)
    return _rerouted(problem, np.where(through, NONE, plan.next))


def _draw_freight(working: WorkingPlan, lanes: Bools, entries: Bools | None = None) -> None:
    """Makes the moves onto these lanes that save money, the best first."""
    for _ in range(_MOST_PASSES):
        moves = working.moves(
            (working.loaded if entries is None else entries) & lanes.any(axis=1, keepdims=True), lanes
        )
        moves = moves[lanes[moves[:, 0], moves[:, 2]]]
        if not working.make(moves[np.argsort(working.price(moves), kind="stable")], -working.noise):
            return


def _unless_dearer(problem: Problem, plan: Plan, before: Plan) -> Plan:
    """The new plan, unless it costs more than the old. Empties and expected trailers are priced roughly, so a saving on
    them may not come true."""
    if plan == before or not (problem.empty_cost_factor or problem.trailers == "expected"):
        return plan
    return before if evaluate(problem, plan).cost > evaluate(problem, before).cost * (1 + 1e-12) else plan


def _rerouted(problem: Problem, entries: Ints, pinned: Bools | None = None) -> Plan:
    if not len(problem.demands):
        next_terminals = complete(problem, entries, problem.lanes.cost, pinned)[0]
        shown = np.zeros(entries.shape, bool)
    else:
        working, next_terminals = _working_plan(problem, entries, pinned)
        shown = working.loaded
    # A pinned entry's path shows in the plan even if no freight takes it.
    for terminal, destination in np.argwhere(pinned).tolist() if pinned is not None else ():
        shown[Plan(next_terminals).path(terminal, destination)[:-1], destination] = True
    return Plan(np.where(shown, next_terminals, NONE))


def _working_plan(problem: Problem, entries: Ints, pinned: Bools | None = None) -> tuple[WorkingPlan, Ints]:
    """The plan with a good path for all freight that has lost its own, and its next terminals."""
    next_terminals, given = complete(problem, entries, typical_charges(problem, entries), pinned)
    _refuse_stranding(problem, next_terminals)
    working = WorkingPlan(problem, next_terminals)
    displaced, may_move = working.loaded & ~given, working.movable.copy()
    if not displaced.any():
        return working, next_terminals
    upstream = _upstream(next_terminals, displaced)
    new_services = working.served.copy()
    new_services[np.nonzero(given)[0], entries[given]] = False
    _descend(working, may_move & ~given, new_services)
    # Freight that has gathered at a hub may have no time or room for a detour, and do better another way from its
    # origin. Other freight may have to make room. Freight that the planner has just sent somewhere stays, though.
    if pinned is None and (
        working.is_late or working.overfull.any() or working.overloaded.any() or displaced.sum() <= _FEW
    ):
        before, lanes, overloaded = follow_freight(problem, Plan(entries)), problem.lanes, working.overloaded
        overloaded[lanes.source, lanes.target] &= lanes.fill(before.load, before.volume) <= lanes.max_trailers
        overfull = working.overfull & (before.transferred <= problem.terminals.transfer_capacity)
        in_the_way = overfull[working.next] | _upstream(
            working.next, np.take_along_axis(overloaded, working.next, axis=1)
        )
        _descend(working, may_move & (~given | upstream | in_the_way), new_services)
    working.movable[:] = may_move
    return working, np.where(next_terminals == NONE, NONE, working.next)


def _descend(working: WorkingPlan, entries: Bools, closable: Bools) -> None:
    """Moves only these entries: onto any lane while that pays, and off the services that are not worth running."""
    working.movable[:] = entries
    for _ in range(_MOST_PASSES):
        services = np.argwhere(closable & working.served)
        for lane in services[np.argsort(working.lane_loads[tuple(services.T)], kind="stable")]:
            working.switch(CLOSE, lane)
        if not working.make(working.moves(working.loaded, np.ones_like(entries)), -working.noise):
            return


def _upstream(next_terminals: Ints, entries: Bools) -> Bools:
    """These entries, and all that lead to them."""
    itself = np.arange(len(entries))[:, None]
    ends = journey_ends(np.where(entries | (next_terminals == NONE), itself, next_terminals))
    return np.asarray(np.take_along_axis(entries, ends, axis=0))


def _refuse_stranding(problem: Problem, next_terminals: Ints) -> None:
    names, stranded = problem.terminals.names, np.argwhere((problem.demand_index != NONE) & (next_terminals == NONE))
    if not len(stranded):
        return
    origin, destination = stranded[0].tolist()
    cause = "no path is left over open lanes and through break-bulks"
    locks = [(at, then) for (at, goal), then in problem.locked_next.items() if goal == destination]
    if cut_off := [(at, then) for at, then in locks if next_terminals[at, destination] == NONE]:
        at, then = min(cut_off, key=lambda lock: lock[0] != origin)
        obstacle = "that lane is not open" if problem.lane_index[at, then] == NONE else "no path leads on from there"
        cause = f"at {names[at]} it is locked to {names[then]}, and {obstacle}"
    others = f" So would {len(stranded) - 1:,} more demand{'s' * (len(stranded) > 2)}." * (len(stranded) > 1)
    raise Refusal(f"Freight from {problem.pair_name(origin, destination)} would be stranded: {cause}.{others}")
