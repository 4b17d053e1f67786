"""Two independent ways to the true optimum of a small problem. Both give infinity where no plan is valid."""

import functools
import itertools
import math
from typing import NamedTuple

import highspy
import numpy as np

from solver import Plan, evaluate
from solver.exact.model import Model
from solver.model.empties import empty_routes
from solver.model.problem import NONE

MOST_PLANS = 3_000_000
SLACK = 1e-9


def highs_optimum(problem, formulation="strong"):
    """For every rule but expected trailers. Quick up to about 6 terminals."""
    model = Model(problem, formulation)
    costs = model.program.costs
    unit = math.sqrt(costs[costs > 0].min() * costs.max()) / 1000 if costs.any() else 1.0
    highs = model.program.load(cost_unit=unit)
    for option, value in {"mip_rel_gap": 1e-9, "mip_abs_gap": 0.0, "mip_feasibility_tolerance": 1e-8}.items():
        highs.setOptionValue(option, value)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return math.inf
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    evaluation = evaluate(problem, model.plan(highs.getSolution().col_value))
    assert evaluation.valid
    objective = unit * highs.getInfo().objective_function_value
    assert math.isclose(evaluation.cost, objective, rel_tol=1e-6, abs_tol=1e-7 * costs.max())
    return evaluation.cost


def enumerated_optimum(problem, start=None, max_changes=math.inf):
    """For every rule. Quick for 4 terminals, and for 5 with three destinations."""
    plan = enumerated_plan(problem, start, max_changes)
    return math.inf if plan is None else evaluate(problem, plan).cost


def enumerated_plan(problem, start=None, max_changes=math.inf):
    """Costs every combination of trees at once, in an array with an axis for each destination."""
    destinations = np.unique(problem.demands.destination).tolist()
    trees = [list(every_tree(problem, destination)) for destination in destinations]
    if not all(trees):
        return None
    assert math.prod(map(len, trees)) <= MOST_PLANS, "too large to enumerate"
    forests = [_Tree(*map(np.array, zip(*each, strict=True))) for each in trees]
    loaded, floor = _costs(problem, forests)
    if start is not None:
        changes = [
            ((forest.next != NONE) & (forest.next != start.next[:, destination])).sum(axis=1)
            for forest, destination in zip(forests, destinations, strict=True)
        ]
        floor[_combine(changes) > max_changes] = math.inf

    best, best_cost = None, math.inf
    while floor[place := np.unravel_index(floor.argmin(), floor.shape)] < best_cost * (1 - 1e-12):
        floor[place] = math.inf
        next_terminals = np.full((problem.size, problem.size), NONE)
        for forest, destination, tree in zip(forests, destinations, place, strict=False):
            next_terminals[:, destination] = forest.next[tree]
        evaluation = evaluate(problem, Plan(next_terminals))
        assert not evaluation.valid or math.isclose(evaluation.cost - evaluation.empties, loaded[place], rel_tol=1e-7)
        assert {broken.rule for broken in evaluation.broken_rules} <= {"empties"}
        if evaluation.valid and evaluation.cost < best_cost:
            best, best_cost = Plan(next_terminals), evaluation.cost
    return best


class _Tree(NamedTuple):
    next: np.ndarray
    load: np.ndarray
    """[lane, 4]: the mean and the variance of the quantity, and then those of the volume."""
    transferred: np.ndarray


def every_tree(problem, destination):
    """Every way to bring in the destination's freight that keeps the rules on paths, with no idle entry."""
    terminals, demands, lanes = problem.terminals, problem.demands, problem.lanes
    inbound = np.flatnonzero(demands.destination == destination).tolist()
    lane_between = problem.lane_index.tolist()

    def options(here):
        ways = [there for there in range(problem.size) if lane_between[here][there] != NONE and here != destination]
        ways = [there for there in ways if problem.locked_next.get((here, destination), there) == there]
        ways = [there for there in ways if there == destination or terminals.may_transfer[there]]
        return ways if problem.demand_index[here, destination] != NONE else [*ways, NONE]

    for next_terminals in itertools.product(*map(options, range(problem.size))):
        load, transferred, used = np.zeros((len(lanes), 4)), np.zeros(problem.size), set()
        for demand in inbound:
            path = [int(demands.origin[demand])]
            while next_terminals[path[-1]] != NONE and len(path) <= problem.size:
                path.append(next_terminals[path[-1]])
            legs, stops = [lane_between[here][there] for here, there in itertools.pairwise(path)], path[1:-1]
            hours = lanes.hours[legs].sum() + terminals.handling_hours[stops].sum()
            first, last = path[0], destination
            clock = 24 * demands.service_days[demand] + terminals.due_time[last] - terminals.ready_time[first]
            clock += terminals.utc_offset[first] - terminals.utc_offset[last]
            late = hours > min(demands.max_hours[demand], clock) * (1 + SLACK)
            if path[-1] != destination or late or len(stops) > demands.max_transfers[demand]:
                break
            quantity, deviation, volume = demands.quantity[demand], demands.std_dev[demand], demands.volume[demand]
            load[legs] += quantity, deviation**2, volume, (deviation * volume / quantity) ** 2
            transferred[stops] += demands.quantity[demand]
            used.update(path[:-1])
        else:
            if len(used) == problem.size - next_terminals.count(NONE):
                yield _Tree(np.array(next_terminals), load, transferred)


def _combine(amounts):
    """Every sum of one amount for each destination. A last axis of one keeps it an array without destinations."""
    return functools.reduce(np.add.outer, [*amounts, np.zeros(1)])


def _costs(problem, forests):
    """Line-haul and handling; and that with a lower bound on the empties added."""
    terminals, lanes = problem.terminals, problem.lanes
    floor = _combine([forest.transferred @ terminals.handling_cost for forest in forests])
    for stop in np.flatnonzero(np.isfinite(terminals.transfer_capacity)):
        transferred = _combine([forest.transferred[:, stop] for forest in forests])
        floor[transferred > terminals.transfer_capacity[stop] * (1 + SLACK)] = math.inf
    surplus = np.zeros((problem.size, *floor.shape)) if problem.empty_cost_factor else None
    for lane in range(len(lanes)):
        cost, trailers = _service(problem, lane, forests)
        floor += cost
        if surplus is not None:
            surplus[lanes.target[lane]] += trailers
            surplus[lanes.source[lane]] -= trailers
    loaded = floor.copy()
    if surplus is not None:
        # The distances to or from any one terminal are feasible prices in the dual of the empties' flow.
        distance = np.minimum(empty_routes(problem).cost, lanes.cost.sum())
        bounds = (np.tensordot(prices, surplus, 1) for prices in (*distance.T, *-distance))
        noise = 1e-13 * distance.max() * np.abs(surplus).sum(axis=0)
        floor += problem.empty_cost_factor * np.maximum(functools.reduce(np.maximum, bounds) - noise, 0)
    return loaded, floor


def _normal_cdf(z):
    chance, near = (z > 0).astype(float), np.abs(z) < 9
    chance[near] = [0.5 * math.erfc(each) for each in (-z[near] / math.sqrt(2)).tolist()]
    return chance


def trailers_by_definition(counting, load, variance, capacity, frequency):
    """Shares nothing with the product: the mean over every count of trailers, each with its probability."""
    if counting == "fractional":
        return np.maximum(frequency, load / capacity)
    certain = np.maximum(frequency, np.ceil(load / capacity - SLACK))
    if counting == "whole" or not variance.any():
        return certain
    deviation = np.sqrt(np.where(variance > 0, variance, 1.0))
    counts = np.arange(math.ceil((load + 9 * deviation).max() / capacity) + 1)[:, None]
    at_most = _normal_cdf((counts * capacity - load) / deviation)
    mean = (np.maximum(frequency, counts) * np.diff(at_most, axis=0, prepend=0)).sum(axis=0)
    return np.where(variance > 0, mean, certain)


def mix_by_definition(kinds, fill, least):
    """The cost factor, size and number of the cheapest (size, cost factor) vehicles for each fill."""
    sizes, best = _every_mix(kinds, least, math.ceil(np.max(fill) / 8) * 8)
    return best[:, np.searchsorted(sizes, fill - SLACK)]


def mean_mix_by_definition(kinds, fill, variance, least):
    """The mean cost factor and size for each normal fill: over every size of mix, each with its probability."""
    certain = mix_by_definition(kinds, fill, least)[:2]
    if not variance.any():
        return certain
    deviation = np.sqrt(np.where(variance > 0, variance, 1e-6))
    sizes, best = _every_mix(kinds, least, 2 ** int(np.max(fill + 8 * deviation) + 8).bit_length())
    sizes, first = np.unique(best[1], return_index=True)
    at_most = _normal_cdf((sizes[:, None] - fill) / deviation)
    return np.where(variance > 0, best[:2, first] @ np.diff(at_most, axis=0, prepend=0), certain)


def dearer(one, other):
    """Of two arrays of cost factors and sizes, the one that costs more in each place."""
    more = np.round(other - one, 13)
    return np.where(np.where(more[0] != 0, more[0], more[1]) > 0, other, one)


@functools.lru_cache(maxsize=64)
def _every_mix(kinds, least, most_fill):
    """The sizes of all mixes, in order; and for each, the best of the mixes that are at least as large."""
    mixes, largest = np.zeros((1, 3)), max(size for size, _ in kinds)
    room = max(most_fill, least * largest) + largest
    for size, factor in kinds:
        for power in range(int(room / size).bit_length()):
            mixes = np.round(np.concatenate([mixes, mixes + np.array([factor, size, 1]) * 2**power]), 9)
            # Of the mixes of one size that are equally near the minimum, only the best can be part of a best mix.
            mixes = mixes[mixes[:, 1] <= room + SLACK]
            mixes = mixes[np.lexsort(mixes.T[::-1])]
            likeness = np.rint(mixes[:, 1] * 1e6) * (least + 1) + np.minimum(mixes[:, 2], least)
            mixes = mixes[np.unique(likeness, return_index=True)[1]]
    mixes = mixes[mixes[:, 2] >= least]
    mixes = mixes[np.lexsort(mixes.T[::-1])]
    by_size = np.argsort(mixes[:, 1], kind="stable")
    return mixes[by_size, 1], mixes[np.minimum.accumulate(by_size[::-1])[::-1]].T


def _service(problem, lane, forests):
    """Its cost, which is infinite beyond its limit, and its trailers."""
    lanes, days, vehicles = problem.lanes, problem.days, problem.vehicles
    distinct = [np.unique(forest.load[:, lane], axis=0, return_inverse=True) for forest in forests]
    sums = [_combine([values[:, column] for values, _ in distinct]) for column in range(4)]
    load, variance, volume, volume_variance = (each.ravel() / days for each in sums)
    fill, least = np.maximum(load / lanes.capacity[lane], volume / lanes.volume[lane]), lanes.min_frequency[lane] / days
    if vehicles:
        allowed = np.broadcast_to(lanes.vehicles, (len(lanes), len(vehicles)))[lane]
        kinds = tuple(zip(vehicles.size[allowed], vehicles.cost_factor[allowed], strict=True))
        varies, fewest = problem.trailers == "expected", math.ceil(least - SLACK)
        paid, trailers = dearer(
            *(
                mean_mix_by_definition(kinds, amount / room, varies * spread / room**2, fewest)
                for amount, spread, room in (
                    (load, variance, lanes.capacity[lane]),
                    (volume, volume_variance, lanes.volume[lane]),
                )
            )
        )
    else:
        trailers = trailers_by_definition(problem.trailers, load, variance, lanes.capacity[lane], least)
        if math.isfinite(lanes.volume[lane]):
            by_volume = trailers_by_definition(problem.trailers, volume, volume_variance, lanes.volume[lane], least)
            trailers = np.maximum(trailers, by_volume)
        paid = trailers
    runs = days * ((load > 0) | lanes.locked_open[lane])
    cost = runs * (lanes.cost[lane] * paid + lanes.unit_cost[lane] * load)
    cost[days * fill > lanes.max_trailers[lane] * (1 + SLACK)] = math.inf
    both = np.reshape([cost, runs * trailers], (2, *sums[0].shape))
    for axis, (_, places) in enumerate(distinct):
        both = both.take(places, axis + 1)
    return both
