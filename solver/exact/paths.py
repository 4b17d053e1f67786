"""The formulation with a column for each path that keeps its demand's limits. It is the strongest of the three, and
small where transfers are limited."""

import numpy as np

from solver.exact.program import Program
from solver.exact.routing import Choices, Flows, add_trees
from solver.model.arrays import Longs
from solver.model.problem import Problem, ProblemError
from solver.model.trailers import SLACK

_MOST_PATHS = 5_000_000


def count_paths(problem: Problem) -> int:
    """The number of paths; beyond the most that can be listed, any larger number."""
    try:
        return len(_enumerate(problem, add_trees(Program(), problem))[0])
    except ProblemError:
        return 100 * _MOST_PATHS


def add_paths(program: Program, problem: Problem, choices: Choices) -> Flows:
    """Adds a column for each path. The result has a row for each leg of each path, so a path's column appears once for
    each of its legs."""
    demands = problem.demands
    owner, path, choice = _enumerate(problem, choices)
    demand = owner[path]
    handling = (choices.target != choices.destination) * problem.terminals.handling_cost[choices.target]
    per_unit = np.bincount(path, (handling + problem.lanes.unit_cost[choices.lane])[choice], len(owner))
    column = program.columns("path", (np.arange(len(owner)),), cost=demands.quantity[owner] * per_unit, upper=1)
    program.add(program.rows("one_path", (demands.origin, demands.destination), lower=1, upper=1)[owner], column)

    pairs, pair_of = np.unique(demand * len(choices.lane) + choice, return_inverse=True)
    whose, taken = np.divmod(pairs, max(len(choices.lane), 1))
    follow = program.rows("follow", (whose, taken), upper=0)
    program.add(follow[pair_of], column[path])
    program.add(follow, choices.column[taken], -1)
    return Flows(column[path], demand, choice, demands.quantity[demand])


def _enumerate(problem: Problem, choices: Choices) -> tuple[Longs, Longs, Longs]:
    """Each path's demand; and for each leg, its path and its choice. All paths grow at once, a leg at a time."""
    demands, lanes, size = problem.demands, problem.lanes, problem.size
    entry = choices.destination * size + choices.source
    by_entry = np.argsort(entry, kind="stable")
    first = np.searchsorted(entry[by_entry], np.arange(size * size + 1))
    arrives = choices.target == choices.destination
    hours = lanes.hours[choices.lane] + ~arrives * problem.terminals.handling_hours[choices.target]

    demand, legs, elapsed = np.arange(len(demands)), np.zeros((len(demands), 0), np.int64), np.zeros(len(demands))
    owners, paths, taken, count = [demand[:0]], [demand[:0]], [demand[:0]], 0
    while len(demand):
        here = demands.destination[demand] * size + (
            choices.target[legs[:, -1]] if legs.size else demands.origin[demand]
        )
        options = first[here + 1] - first[here]
        if count > _MOST_PATHS or options.sum() > 20 * _MOST_PATHS:
            raise ProblemError(f"The demands have more than {_MOST_PATHS:,} paths.")
        parent = np.repeat(np.arange(len(demand)), options)
        choice = by_entry[first[here][parent] + np.arange(len(parent)) - (options.cumsum() - options)[parent]]
        demand, legs, elapsed = demand[parent], np.column_stack([legs[parent], choice]), elapsed[parent] + hours[choice]
        good = (choices.source[legs] != choices.target[choice, None]).all(axis=1)
        good &= elapsed <= problem.hour_limits[demand] * (1 + SLACK)
        good &= demands.quantity[demand] <= lanes.max_load[choices.lane[choice]] * (1 + SLACK)
        good &= demands.volume[demand] <= lanes.max_volume[choices.lane[choice]] * (1 + SLACK)
        done, going = good & arrives[choice], good & ~arrives[choice] & (legs.shape[1] <= demands.max_transfers[demand])
        owners.append(demand[done])
        paths.append(np.repeat(count + np.arange(done.sum()), legs.shape[1]))
        taken.append(legs[done].ravel())
        count += done.sum()
        demand, legs, elapsed = demand[going], legs[going], elapsed[going]
    return np.concatenate(owners), np.concatenate(paths), np.concatenate(taken)
