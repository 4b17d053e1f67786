"""Tiny networks on a grid of half hours, and every timetable that they have. As all their times lie on the grid, so
does a cheapest timetable."""

import itertools
import math
from collections import defaultdict

import numpy as np

from solver import Demands, Lanes, Plan, Problem, Terminals, Timetable, Vehicles
from solver.model.empties import empty_trailers
from tests.solver.oracles import dearer, every_tree, mean_mix_by_definition, mix_by_definition, trailers_by_definition

STEP = 30


def tiny_case(seed, lane_hours=(0.5, 1, 23.5, 24.5, 48), demand_count=5, trailers="whole"):
    """Freight is ready around midnight, in zones half an hour apart, and some legs take more than a day."""
    random = np.random.default_rng(seed)
    source, target = np.nonzero(~np.eye(4, dtype=bool))
    fleet = Vehicles(("small", "large"), size=(0.45, 2), cost_factor=(0.7, 1.3)) if seed % 3 == 0 else None
    hours = random.choice(lane_hours, 12)
    lanes = Lanes(
        source,
        target,
        cost=random.uniform(50, 100, 12),
        capacity=10,
        volume=20,
        hours=hours,
        min_frequency=random.choice([0, 2, 2, 2, 3, 4], 12),
        locked_open=random.random(12) < 0.1,
        unit_cost=random.choice([0, 1], 12),
    )
    terminals = Terminals(
        "ABCD",
        handling_cost=0.5,
        handling_hours=random.choice([0, 0.5], 4),
        ready_time=random.choice([0, 0.5, 23, 23.5, 24], 4),
        utc_offset=random.choice([0, 0.5, -0.5], 4),
    )
    # All freight goes along the line from A to D.
    plan = Plan([[here + 1 if here < goal else -1 for goal in range(4)] for here in range(4)])
    pairs = np.array([*itertools.combinations(range(4), 2)])[random.permutation(6)[:demand_count]]
    driving = np.cumsum([0, *(hours[(source == here) & (target == here + 1)][0] for here in range(3))])
    needed = [driving[d] - driving[o] + terminals.handling_hours[o + 1 : d].sum() for o, d in pairs]
    demands = Demands(
        *pairs.T,
        quantity=(quantity := random.choice([2, 5, 8, 12, 15, 26], demand_count)),
        std_dev=quantity * np.random.default_rng([seed, 1]).choice([0, 0.1, 0.3, 0.6], demand_count),
        volume=random.choice([0, 10, 30], demand_count),
        max_hours=needed + random.choice([0, 0.5, 1, 1.5], demand_count),
    )
    factor = random.choice([0, 0.8, 0.8, 1.6])
    return Problem(terminals, lanes, demands, trailers=trailers, days=2, empty_cost_factor=factor, vehicles=fleet), plan


def every_plan(problem):
    destinations = np.unique(problem.demands.destination).tolist()
    for trees in itertools.product(*(every_tree(problem, each) for each in destinations)):
        following = np.full((problem.size, problem.size), -1)
        following[:, destinations] = np.transpose([tree.next for tree in trees])
        yield Plan(following)


def every_timetable(problem, plan):
    """One for each way to share the departures, with its cost and its number of departures."""
    demands, seen = problem.demands, set()
    for choice in itertools.product(*(_itineraries(problem, plan, k) for k in range(len(demands)))):
        departures = defaultdict(list)
        for demand, itinerary in enumerate(choice):
            for lane, time, _ in itinerary:
                departures[lane, time].append(demand)
        sharing = tuple(sorted((lane, *riders) for (lane, _), riders in departures.items()))
        if sharing not in seen:
            seen.add(sharing)
            rows = [
                (demands.origin[k], demands.destination[k], problem.lanes.source[lane], minute)
                for k, itinerary in enumerate(choice)
                for lane, _, minute in itinerary
            ]
            yield Timetable(*zip(*rows, strict=True)), _cost(problem, sharing), len(sharing)


def _itineraries(problem, plan, demand):
    terminals, path = problem.terminals, plan.path(problem.demands.origin[demand], problem.demands.destination[demand])
    lanes = problem.lane_index[path[:-1], path[1:]].tolist()
    takes = 60 * (problem.lanes.hours[lanes] + [*terminals.handling_hours[path[1:-1]], 0])
    starts = (np.cumsum(takes) - takes).astype(int).tolist()
    ready = round(60 * (terminals.ready_time[path[0]] - terminals.utc_offset[path[0]]))
    waits = range(0, round(60 * problem.hour_limits[demand] - takes.sum()) + 1, STEP)
    return [
        [
            (lane, (ready + start + wait) % 1440, start + wait)
            for lane, start, wait in zip(lanes, starts, each, strict=True)
        ]
        for each in itertools.combinations_with_replacement(waits, len(lanes))
    ]


def _fullness(problem, lane, riders):
    demands, lanes = problem.demands, problem.lanes
    fills = demands.quantity[riders].sum() / lanes.capacity[lane], demands.volume[riders].sum() / lanes.volume[lane]
    return max(fills), (demands.std_dev[riders] ** 2).sum()


def _expected(problem, kinds, lane, riders, least):
    demands, lanes, runs = problem.demands, problem.lanes, []
    for amount, room in ((demands.quantity, lanes.capacity[lane]), (demands.volume, lanes.volume[lane])):
        fill = np.array([amount[riders].sum() / room / problem.days])
        variance = np.array(
            [((demands.std_dev * amount / demands.quantity)[riders] ** 2).sum() / room**2 / problem.days]
        )
        if problem.vehicles:
            runs.append(mean_mix_by_definition(kinds, fill, variance, math.ceil(least)))
        else:
            runs.append(np.array([trailers_by_definition("expected", fill, variance, 1.0, least)] * 2))
    return dearer(*runs)[:, 0]


def _cost(problem, sharing):
    lanes, demands, days, fleet = problem.lanes, problem.demands, problem.days, problem.vehicles
    kinds = tuple(zip(fleet.size.tolist(), fleet.cost_factor.tolist(), strict=True)) if fleet else ((1.0, 1.0),)
    runs, used, cost = np.zeros((len(lanes), 3)), lanes.locked_open.copy(), 0.0
    for lane, *riders in sharing:
        load = demands.quantity[riders].sum()
        if problem.trailers == "expected":
            others = [each for other, *each in sharing if other == lane]
            least = lanes.min_frequency[lane] / days - len(others) + 1
            fullest = max(others, key=lambda each: _fullness(problem, lane, each)) == riders
            runs[lane] += *_expected(problem, kinds, lane, riders, max(least * fullest, 1)), math.inf
        else:
            runs[lane] += mix_by_definition(kinds, _fullness(problem, lane, riders)[0] / days, 0)
        transferred = sum(demands.quantity[k] for k in riders if demands.origin[k] != lanes.source[lane])
        cost += lanes.unit_cost[lane] * load + problem.terminals.handling_cost[lanes.source[lane]] * transferred
        used[lane] = True
    for lane in np.flatnonzero(used):
        least = lanes.min_frequency[lane] / days
        short = max((math.ceil(least) if fleet else least) - runs[lane, 2], 0)
        runs[lane, :2] += short * np.array(min((factor, size) for size, factor in kinds))
    empties = problem.empty_cost_factor * empty_trailers(problem, runs[:, 1]) @ problem.full_cost
    return cost + days * (lanes.cost @ runs[:, 0] + empties)
