"""Small named problems."""

import numpy as np

from solver import Demands, Lanes, Problem, Terminals


def scattered(size, seed=0, terminals=None, demands=None, **rules):
    """By the paper's recipe."""
    places = np.random.default_rng(seed).uniform(0, 100, (size, 2))
    source, target = np.nonzero(~np.eye(size, dtype=bool))
    distance = np.hypot(*(places[source] - places[target]).T)
    return Problem(
        Terminals([f"T{number}" for number in range(size)], **(terminals or {})),
        Lanes(source, target, cost=distance, capacity=size, hours=distance / 10),
        Demands(source, target, **({"quantity": 1} | (demands or {}))),
        **rules,
    )


def corridor(terminals=None, demands=None, lanes=((0, 1), (1, 2), (2, 3)), max_trailers=np.inf, **rules):
    """Boise and Denver send to Miami, by way of Dallas."""
    source, target = np.array(lanes).T
    return Problem(
        Terminals(["Boise", "Denver", "Dallas", "Miami"], **(terminals or {})),
        Lanes(source, target, cost=100, capacity=10, hours=20, max_trailers=max_trailers),
        Demands([0, 1], [3, 3], quantity=[4, 5], **(demands or {})),
        **rules,
    )
