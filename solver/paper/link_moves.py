"""Adding and deleting services. A move is a few changes, each a row of source, target and action."""

import numpy as np

from solver.kernels.compilation import inner
from solver.model.arrays import Ints
from solver.paper.successors import enqueue, enqueue_users, repair
from solver.paper.trees import Trees, list_service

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
