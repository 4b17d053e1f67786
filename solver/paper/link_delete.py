"""The link delete heuristic: starts from the relaxation's services, and deletes each that costs more than it saves."""

import numpy as np

from solver.kernels.compilation import kernel
from solver.model.arrays import Bools, Ints
from solver.model.problem import Problem
from solver.model.shortest_paths import shortest_trees
from solver.paper.link_moves import DELETE, make_move
from solver.paper.trees import Trees, commit, undo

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
    """Of the services that haul air, the most costly air first."""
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
