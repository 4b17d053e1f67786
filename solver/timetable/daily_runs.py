"""What departures and their services run on a day. Without vehicles the one kind is the standard trailer."""

import numpy as np

from solver.model.arrays import Floats, Ints, Longs
from solver.model.problem import Problem


def kinds_of(problem: Problem) -> tuple[Floats, Floats]:
    """The sizes and the cost factors."""
    return (problem.vehicles.size, problem.vehicles.cost_factor) if problem.vehicles else (np.ones(1), np.ones(1))


def least_runs(problem: Problem) -> Floats:
    """For each lane, how many vehicles a service runs on a day at the least. Plain trailers may be a fraction."""
    return problem.least_vehicles if problem.vehicles else problem.lanes.min_frequency / problem.days


def spare_kinds(problem: Problem) -> Longs:
    """For each lane, the kind that makes up its minimum frequency: the cheapest, and of those the smallest."""
    order = np.lexsort(kinds_of(problem))
    return order[problem.allowed_vehicles[:, order].argmax(axis=1)]


def daily_runs(problem: Problem, services: Ints, lane: Ints, vehicles: Longs) -> Floats:
    """[lane, kind]: the departures' vehicles, and what the services lack of their minimum frequency."""
    runs = np.zeros(problem.allowed_vehicles.shape)
    np.add.at(runs, lane, vehicles)
    short = np.maximum(least_runs(problem)[services] - runs[services].sum(axis=1), 0)
    runs[services, spare_kinds(problem)[services]] += short
    return runs
