"""What departures and their services run on a day. Without vehicles the one kind is the standard trailer."""

import numpy as np

from solver.model.arrays import Floats, Ints, Longs
from solver.model.problem import Problem
from solver.model.runs import DailyFill, Loads, count_runs, kinds_of, least_runs
from solver.model.trailers import SLACK


def spare_kinds(problem: Problem) -> Longs:
    """For each lane, the kind that makes up its minimum frequency: the cheapest, and of those the smallest."""
    order = np.lexsort(kinds_of(problem))
    return order[problem.allowed_vehicles[:, order].argmax(axis=1)]


def departure_runs(problem: Problem, loads: Loads) -> tuple[Floats, DailyFill]:
    """[departure, kind]: what each departure runs.

    Under `expected` each counts as a service of its own with a minimum of one, and the fullest takes what the others
    leave of the service's minimum.
    """
    if problem.trailers != "expected":
        return count_runs(problem, "whole", loads, np.zeros(len(loads.lane)))
    fullest, departures = fullest_departures(problem, loads, loads.lane)
    least = np.ones(len(loads.lane))
    least[fullest] = np.maximum(least_runs(problem)[loads.lane[fullest]] - (departures - 1), 1)
    return count_runs(problem, "expected", loads, least)


def fullest_departures(problem: Problem, loads: Loads, service: Ints | Longs) -> tuple[Longs, Longs]:
    """For each service that occurs, in rising order: its fullest departure, and how many it has."""
    lanes, lane = problem.lanes, loads.lane
    fill = np.maximum(loads.quantity / lanes.capacity[lane], loads.volume / lanes.volume[lane])
    order = np.lexsort((-loads.variance, -fill, service))
    _, first, departures = np.unique(service[order], return_index=True, return_counts=True)
    return order[first], departures


def daily_runs(problem: Problem, services: Ints, lane: Ints, vehicles: Floats | Longs) -> Floats:
    """[lane, kind]: the departures' vehicles, and what the services lack of their minimum frequency."""
    runs = np.zeros(problem.allowed_vehicles.shape)
    np.add.at(runs, lane, vehicles)
    runs[services] = with_minimum(problem, services, runs[services], least_runs(problem)[services])
    return runs


def with_minimum(problem: Problem, lanes: Ints, runs: Floats, least: Floats) -> Floats:
    """Adds to `runs`, by [..., lane, kind], the vehicles that these lanes lack of so many."""
    short = least - runs.sum(axis=-1)
    is_spare = spare_kinds(problem)[lanes, None] == np.arange(runs.shape[-1])
    return runs + np.where(short > SLACK, short, 0)[..., None] * is_spare
