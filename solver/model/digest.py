"""Tells whether two problems are the same, even in different processes."""

import hashlib

import numpy as np

from solver.model.problem import Problem


def digest_of(problem: Problem) -> str:
    """Changes with every number and rule of the problem. Names and units change no cost, and are left out."""
    rules = problem.trailers, float(problem.empty_cost_factor), int(problem.days)
    digest = hashlib.sha256(repr(rules).encode() + problem.locked_next_matrix.tobytes())
    for table in filter(None, (problem.terminals, problem.lanes, problem.demands, problem.vehicles)):
        for name, column in sorted(vars(table).items()):
            if isinstance(column, np.ndarray):
                digest.update(f"{name}{column.shape}".encode())
                digest.update(column.tobytes())
    return digest.hexdigest()[:32]
