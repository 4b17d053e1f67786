"""The lower bound that knows nothing of the clock, and needs no kernel."""

import math

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.empties import empty_routes, empty_trailers
from solver.model.evaluation import Evaluation
from solver.model.problem import Problem
from solver.model.runs import Loads
from solver.timetable.daily_runs import daily_runs, departure_runs


def plain_bound(problem: Problem, untimed: Evaluation) -> float:
    """What the plan costs with one departure on each service. With vehicles, or with empties dearer than loaded
    trailers, a further departure may pay for itself in empties, so there they count for less."""
    lanes, runs = problem.lanes, runs_together(problem, untimed)[:, 0]
    if problem.vehicles:
        return untimed.line_haul + untimed.handling
    return problem.days * math.fsum(runs * (lanes.cost + trailer_prices(problem, runs))) + costs_per_unit(
        problem, untimed
    )


def costs_per_unit(problem: Problem, untimed: Evaluation) -> float:
    """The costs that no timetable changes."""
    return untimed.handling + math.fsum(problem.lanes.unit_cost * untimed.load)


def runs_together(problem: Problem, untimed: Evaluation) -> Floats:
    """[lane, kind]: what runs on a day if each service has one departure."""
    loads = untimed.loads
    assert loads is not None
    loads = Loads._make(each[loads.quantity > 0] for each in loads)
    return daily_runs(problem, untimed.services, loads.lane, departure_runs(problem, loads)[0])


def trailer_prices(problem: Problem, trailers: Floats) -> Floats:
    """For each lane, what one more trailer on it adds to the empties, by the dual prices of balancing `trailers`."""
    price = terminal_prices(problem, trailers)
    return min(problem.empty_cost_factor, 1.0) * (price[problem.lanes.target] - price[problem.lanes.source])


def terminal_prices(problem: Problem, trailers: Floats) -> Floats:
    """Those dual prices, for empties at the full cost of a trailer."""
    lanes, empties = problem.lanes, empty_trailers(problem, trailers) if problem.empty_cost_factor else None
    if empties is None:
        return np.zeros(problem.size)
    cost, moved = empty_routes(problem).cost.copy(), np.flatnonzero(empties)
    way = cost.copy()
    ends: tuple[Ints, Ints] = lanes.target[moved], lanes.source[moved]
    cost[ends] = -problem.full_cost[moved]
    price = np.zeros(problem.size)
    for _ in range(problem.size):
        lower = (cost + price).min(axis=1)
        if (lower >= price - 1e-12 * np.abs(price).max()).all():
            break
        price = lower
    # A bound needs that no two prices differ by more than the way between them costs, whatever rounding did above.
    return (way + price).min(axis=1)
