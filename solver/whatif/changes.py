"""A planner's changes. Each takes the problem as it is after the change, and returns the plan, re-routed.

The plan may break a limit that no path at hand keeps. It never loops or strands freight: that raises a `Refusal`.
"""

import numpy as np

from solver.model.arrays import Bools, Ints, Longs
from solver.model.evaluation import evaluate
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem, ProblemError
from solver.whatif.rerouting import attract, attract_to_lane, make_room, place_waiting
from solver.whatif.routing import Routing

# Up to this many entries, there is time to cost a second way of re-routing them.
_FEW = 12


class Refusal(ProblemError):
    """The change cannot be made, for the reason given."""


def mend(problem: Problem, plan: Plan) -> Plan:
    """Re-routes the freight that has lost its path, as after a lane was closed. The rest stays as it is."""
    return _rerouted(problem, plan.next).plan()


def send_via(problem: Problem, plan: Plan, terminal: int, destination: int, following: int) -> Plan:
    """Changes one entry, and completes the path beyond it where the plan has none."""
    names, locked = problem.terminals.names, problem.locked_next_matrix
    freight = f"Freight at {names[terminal]} for {names[destination]}"
    if terminal == destination:
        raise Refusal(f"{freight} has arrived.")
    if problem.lane_index[terminal, following] == NONE:
        raise Refusal(f"There is no open lane from {problem.pair_name(terminal, following)}.")
    if locked[terminal, destination] not in (NONE, following):
        raise Refusal(f"{freight} is locked to {names[locked[terminal, destination]]}. Unlock it first.")
    entries = plan.next.copy()
    entries[terminal, destination] = following
    path = Plan(np.where(locked == NONE, entries, locked)).path(following, destination)
    if terminal in path:
        loop = " → ".join(names[stop] for stop in (terminal, *path[: path.index(terminal) + 1]))
        raise Refusal(f"{freight} would go round in a loop: {loop}.")

    pinned = np.zeros(entries.shape, bool)
    pinned[terminal, destination] = True
    try:
        routing = _rerouted(problem, entries, pinned)
    except Refusal:
        mend(problem, plan)  # Gives the better reason, if the fault is not this change's.
        routing = None
    if routing is None or routing.onward[terminal * problem.size + destination] == NONE:
        raise Refusal(f"{freight} would be stranded at {names[following]}: no path leads on from there.")
    # The new path shows in the plan even if no freight takes it.
    entries = routing.plan().next.copy()
    while terminal != destination:
        entries[terminal, destination] = routing.onward[terminal * problem.size + destination]
        terminal = entries[terminal, destination]
    return Plan(entries)


def use_service(problem: Problem, plan: Plan, source: int, target: int) -> Plan:
    """Puts on a lane that is locked open all the freight that is cheaper there."""
    routing = _rerouted(problem, plan.next)
    before = routing.plan()
    attract_to_lane(routing, source, target)
    return _unless_dearer(problem, routing.plan(), before)


def use_breakbulk(problem: Problem, plan: Plan, terminal: int) -> Plan:
    """Sends through a new break-bulk the freight that is cheaper that way."""
    routing = _rerouted(problem, plan.next)
    before, entries = routing.plan(), np.flatnonzero(routing.freight > 0)
    attract(routing, entries, np.full(len(entries), terminal))
    return _unless_dearer(problem, routing.plan(), before)


def avoid_transfers(problem: Problem, plan: Plan, terminal: int) -> Plan:
    """Re-routes the freight that is transferred at what is now an end-of-line terminal."""
    through = (plan.next == terminal) & (np.arange(problem.size) != terminal)
    return _rerouted(problem, np.where(through, NONE, plan.next)).plan()


def _unless_dearer(problem: Problem, plan: Plan, before: Plan) -> Plan:
    """Empties and expected trailers are priced roughly, so a saving on them may not come true."""
    if plan == before or not (problem.empty_cost_factor or problem.trailers == "expected"):
        return plan
    return before if evaluate(problem, plan).cost > evaluate(problem, before).cost * (1 + 1e-12) else plan


def _rerouted(problem: Problem, entries: Ints, pinned: Bools | None = None) -> Routing:
    routing = Routing(problem, entries, pinned)
    if len(routing.stranded):
        raise Refusal(_why_stranded(routing))
    moved, full_before = routing.waiting, routing.overfull
    place_waiting(routing)
    if pinned is None:
        make_room(routing, routing.overfull & ~full_before)
    late = routing.over_limit[moved]
    troubled = (
        moved if (routing.overfull & ~full_before).any() or (len(moved) <= _FEW and pinned is None) else moved[late]
    )
    if not len(troubled):
        return routing
    # Freight that has gathered at a hub may have no time or room for a detour, and do better another way from its
    # origin. Freight that the planner has just sent somewhere stays, though.
    kept = np.where(_upstream(routing, troubled), NONE, routing.plan().next) if pinned is None else entries
    second = Routing(problem, kept, pinned, hurried=bool(late.any()))
    place_waiting(second)
    if len(second.stranded) or second.plan() == routing.plan():
        return routing
    faults = [each.over_limit.sum() + each.overfull.sum() for each in (routing, second)]
    if faults[0] != faults[1] or len(troubled) > _FEW:
        return second if faults[1] < faults[0] else routing
    return min(routing, second, key=lambda each: evaluate(problem, each.plan()).cost)


def _upstream(routing: Routing, entries: Longs) -> Bools:
    """These entries, and all that lead to them."""
    size = routing.size
    found = np.zeros(size * size, bool)
    found[entries] = True
    senders = np.flatnonzero(routing.freight > 0)
    receivers = routing.onward[senders] * size + senders % size
    while (new := found[receivers] & ~found[senders]).any():
        found[senders[new]] = True
    return found.reshape(size, size)


def _why_stranded(routing: Routing) -> str:
    problem, names, stranded = routing.problem, routing.problem.terminals.names, routing.stranded
    origin, destination = divmod(int(stranded[0]), problem.size)
    cause = "no path is left over open lanes and through break-bulks"
    locks = [(at, then) for (at, goal), then in problem.locked_next.items() if goal == destination]
    if cut_off := [(at, then) for at, then in locks if routing.onward[at * problem.size + destination] == NONE]:
        at, then = min(cut_off, key=lambda lock: lock[0] != origin)
        obstacle = "that lane is not open" if problem.lane_index[at, then] == NONE else "no path leads on from there"
        cause = f"at {names[at]} it is locked to {names[then]}, and {obstacle}"
    others = f" So would {len(stranded) - 1:,} more demand{'s' * (len(stranded) > 2)}." * (len(stranded) > 1)
    return f"Freight from {problem.pair_name(origin, destination)} would be stranded: {cause}.{others}"
