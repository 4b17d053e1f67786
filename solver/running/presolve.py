"""What comes before any search: first plans, and the proofs of impossibility that need no search."""

from collections.abc import Generator

import numpy as np

from solver.model.arrays import Bools, Floats, Ints
from solver.model.broken_rules import BrokenRule
from solver.model.capacity_conflicts import overfull_lanes, overfull_terminals
from solver.model.conflicts import missing_paths, stranded_trailers, unreachable_limits
from solver.model.evaluation import evaluate
from solver.model.plan import Plan, journey_ends
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import ShortestPaths, blank_trees, grow_trees
from solver.running.run import Run

_MOST_SUSPECTS = 30


def presolve(run: Run, start: Plan | None) -> Generator[int, None, tuple[ShortestPaths, Ints]]:
    """Returns the cheapest paths on full trailers, and a complete plan to search from.

    It yields now and then, so that the caller can stop.
    """
    problem = run.problem
    lanes, demands, terminals = problem.lanes, problem.demands, problem.terminals
    cheapest = yield from _trees(problem, problem.full_rate, terminals.handling_cost)
    run.proofs = (*missing_paths(problem, cheapest),) or (*stranded_trailers(problem),)
    if run.proofs:
        return cheapest, cheapest.next
    run.offer_bound(simple_bound(problem, cheapest))
    first = cheapest.next if start is None else repaired(problem, start, cheapest.next)
    broken = run.offer_plan(Plan(first)).broken_count
    if run.plan is None:
        for proof in (unreachable_limits(problem), _capacity_proof(problem, first), overfull_lanes(problem)):
            run.proofs = run.proofs or (*(yield from proof),)
    if broken and not run.proofs and start is None:
        for limit, per_lane, per_transfer in (
            (problem.hour_limits, lanes.hours, terminals.handling_hours),
            (
                np.append(demands.max_transfers, terminals.transfer_capacity),
                1 + lanes.hours / (1 + lanes.hours.sum()),
                0,
            ),
        ):
            if np.isfinite(limit).any():
                other = (yield from _trees(problem, per_lane, per_transfer + np.zeros(problem.size))).next
                if (count := run.offer_plan(Plan(other)).broken_count) < broken:
                    first, broken = other, count
    return cheapest, first


def _trees(problem: Problem, per_lane: Floats | float, per_transfer: Floats) -> Generator[int, None, ShortestPaths]:
    trees = blank_trees(problem.size)
    yield from grow_trees(problem, per_lane, per_transfer, trees)
    return trees


def simple_bound(problem: Problem, cheapest: ShortestPaths) -> float:
    """The better of two: all freight rides full trailers on its cheapest path; or every origin (or every destination)
    has its cheapest service."""
    lanes, demands = problem.lanes, problem.demands
    bounds = [cheapest.length[demands.origin, demands.destination] @ demands.quantity]
    fixed = lanes.cost * lanes.min_frequency * (problem.vehicles.cost_factor.min() if problem.vehicles else 1)
    for lane_end, demand_end in ((lanes.source, demands.origin), (lanes.target, demands.destination)):
        least = np.full(problem.size, np.inf)
        np.minimum.at(least, lane_end, np.where(lanes.locked_open, 0.0, fixed))
        bounds.append(fixed[lanes.locked_open].sum() + least[np.unique(demand_end)].sum())
    return float(max(bounds)) * (1 - 1e-12)


def repaired(problem: Problem, start: Plan, fallback: Ints) -> Ints:
    """Keeps every entry of `start` that is allowed and lies on no loop. `fallback` supplies the others."""
    size, given = problem.size, start.next
    terminal, destination = np.arange(size)[:, None], np.arange(size)
    receives = ((fallback != NONE) & problem.is_hub[:, None]) | (terminal == destination)
    kept = (given != NONE) & (problem.lane_index[terminal, given] != NONE) & receives[given, destination]
    kept &= (fallback != NONE) & (problem.locked_next_matrix == NONE)
    while True:
        mixed = np.ascontiguousarray(np.where(kept, given, fallback), np.int32)
        reached = journey_ends(np.where(mixed == NONE, destination, mixed))
        if (reached == destination).all():
            return mixed
        kept[reached, destination] = False


def _capacity_proof(problem: Problem, next_terminals: Ints) -> Generator[int, None, list[BrokenRule]]:
    """Grows a set of terminals that freight cannot avoid: those overfull now, then those overfull without them."""
    capacity, suspects = problem.terminals.transfer_capacity, np.zeros(problem.size, bool)
    for _ in range(_MOST_SUSPECTS):
        transferred = evaluate(problem, Plan(next_terminals)).transferred
        overfull: Bools = (transferred > capacity) & ~suspects
        if not overfull.any():
            break
        suspects[np.where(overfull, transferred - capacity, -1).argmax()] = True
        avoiding = yield from _trees(problem, 1.0, np.where(suspects, np.inf, 0.0))
        if found := overfull_terminals(problem, suspects, avoiding):
            return found
        next_terminals = np.where(avoiding.next != NONE, avoiding.next, next_terminals)
    return []
