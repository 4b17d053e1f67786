"""Shortest paths into every destination: the first multipliers and the first routing both come from them."""

import numpy as np

from solver.arrays import Floats, Ints
from solver.problem import NONE, Problem


def shortest_trees(problem: Problem, lane_length: Floats) -> tuple[Floats, Ints]:
    """The distance and the successor, both by [destination, terminal]. Dijkstra's method, for all at once."""
    size = problem.size
    into = np.full((size, size), np.inf)
    into[problem.lanes.target, problem.lanes.source] = lane_length
    settled = np.eye(size, dtype=bool)
    distance = np.where(settled, 0.0, into)
    destinations = np.arange(size)
    successor = np.where(np.isfinite(into), destinations[:, None], NONE).astype(np.int32)
    for _ in range(size - 2):
        nearest = np.where(settled, np.inf, distance).argmin(axis=1)
        settled[destinations, nearest] = True
        through = distance[destinations, nearest, None] + into[nearest]
        np.copyto(successor, nearest[:, None], where=through < distance, casting="same_kind")
        np.minimum(distance, through, out=distance)
    return distance, successor
