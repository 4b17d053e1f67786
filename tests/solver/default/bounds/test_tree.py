import math

import numpy as np

from solver.default.bounds.dual_solver import WarmStart
from solver.default.bounds.tree import Node, Tree


def node(bound):
    start = WarmStart(
        np.zeros(1000, np.int16), 1.0, np.zeros(1), np.zeros(0), np.zeros(1, np.float32), np.zeros(1, np.float16)
    )
    return Node(bound, bound, np.zeros(10, np.int8), (), start)


def test_a_node_counts_towards_the_bound_while_it_is_being_worked_on():
    tree = Tree(node(1))
    tree.replace(tree.take(), [node(2), node(3)], math.inf)
    taken = tree.take()
    assert tree.bound == 2
    tree.replace(taken, [], 2.5)
    assert tree.bound == 2.5
    assert tree.take() is None


def test_memory_is_capped_and_dropped_nodes_still_hold_the_bound_down():
    tree = Tree(node(0), memory=50_000)
    tree.replace(tree.take(), [node(bound) for bound in range(1, 200)], math.inf)
    assert tree.nbytes <= 50_000
    worked = 0
    while taken := tree.take():
        tree.replace(taken, [], math.inf)
        worked += 1
    assert 0 < worked < 199
    assert tree.bound == worked + 1
