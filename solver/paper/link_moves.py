"""Adding and deleting services, and the link delete heuristic, which deletes each that costs more than it saves.

A move is a few changes, each a row of source, target and action.
"""

import numpy as np

from solver.kernels.compilation import inner, kernel
from solver.model.arrays import Bools, Ints
from solver.model.problem import Problem
from solver.model.shortest_paths import shortest_trees
from solver.paper.successors import enqueue, enqueue_users, repair
from solver.paper.trees import Trees, commit, list_service, undo

DELETE, ADD = np.int32(0), np.int32(1)


@inner
def make_move(trees: Trees, move: Ints) -> bool:
    """Re-routes the freight, and says whether every lane ended up as it was meant to. `undo` or `commit` follows."""
    for source, target, action in move:
        lane = trees.lanes[source, target]
        if action == ADD:
            lane.idle_cost = lane.fixed_cost
            list_service(trees, source, target)
            for destination in range(len(trees.lanes)):
                enqueue(trees, destination, source)
        else:
            lane.barrier = trees.tally[0].prohibitive
            enqueue_users(trees, source, target)
    repair(trees)
    # Freight is left where every other exit led back over the deleted lane. Those exits may have turned since.
    for source, target, action in move:
        if action == DELETE and trees.lanes[source, target].load > 0:
            _enqueue_upstream(trees, source, target)
    repair(trees)

    done = True
    for source, target, action in move:
        lane = trees.lanes[source, target]
        lane.idle_cost = lane.barrier = 0
        done &= (lane.load > 0) == (action == ADD)
        if action == ADD:
            trees.exit_count[source] -= 1
            trees.entrance_count[target] -= 1
    return done


@inner
def _enqueue_upstream(trees: Trees, source: int, target: int) -> None:
    for destination in range(len(trees.lanes)):
        if trees.next[source, destination] == target:
            for neighbour in trees.exits[source, : trees.exit_count[source]]:
                enqueue(trees, destination, neighbour)
    enqueue_users(trees, source, target)


# So that freight takes a lane that the relaxation does not serve only where it has no reasonable other way.
UNSERVED_PENALTY = 10.0


def route_over(problem: Problem, served: Bools | bool) -> Ints:
    """The successor matrix of the shortest paths over the served lanes."""
    lanes = problem.lanes
    unit_cost = lanes.cost / lanes.capacity
    opening = lanes.cost * lanes.min_frequency / problem.demands.quantity.mean()
    penalty = np.minimum(opening, UNSERVED_PENALTY * unit_cost)
    return shortest_trees(problem, unit_cost + np.where(served, 0, penalty)).next


def deletions(trees: Trees) -> Ints:
    """The moves that delete a service with unused room, the most costly room first."""
    pairs = np.argwhere(trees.lanes["load"] > 0)
    services = trees.lanes[tuple(pairs.T)]
    waste = services["fixed_cost"] - services["unit_cost"] * services["load"]
    order = np.argsort(-waste, kind="stable")[: np.count_nonzero(waste > 0)]
    return np.insert(pairs[order], 2, DELETE, axis=1).astype(np.int32)


@kernel
def delete_links(trees: Trees, changes: Ints) -> None:
    for place in range(len(changes)):
        cost = trees.tally[0].cost
        make_move(trees, changes[place : place + 1])
        if trees.tally[0].cost < cost:
            commit(trees)
        else:
            undo(trees)
