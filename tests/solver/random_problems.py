"""Small seeded problems that differ in every way that has ever broken a bound."""

import numpy as np

from solver import Demands, Lanes, Problem, Terminals, Vehicles

TRAITS = (
    "sparse_lanes",
    "asymmetric_lanes",
    "free_lanes",
    "lane_capacities",
    "odd_frequencies",
    "no_frequency",
    "sparse_demand",
    "uneven_demand",
    "round_demand",
    "scaled_costs",
    "mixed_costs",
    "heavy_demand",
    "exact_loads",
)
"""These stay within the paper's model. Each turns up by random, or for certain when it is named."""

RULES = (
    "whole",
    "expected",
    "handling",
    "terminal_types",
    "transfer_capacity",
    "max_transfers",
    "max_hours",
    "empties",
    "locked_open",
    "locked_next",
    "days",
    "service_days",
    "unit_cost",
    "max_trailers",
    "volume",
    "vehicles",
)
"""These apply only when they are named."""

_RARE = ("no_frequency", "mixed_costs", "heavy_demand", "exact_loads")


def random_problem(seed, size, rules=()):
    """`rules` holds names from `RULES` and `TRAITS`, or "few_destinations" (three) to keep 5 terminals enumerable.

    Every demand has a path, but the rules may leave no valid plan. A seed gives the same network whatever the rules.
    """
    if {"days", "vehicles"} & {*rules} and "expected" not in rules:
        rules = (*rules, "whole")
    assert set(rules) <= {*RULES, *TRAITS, "few_destinations"}
    random = np.random.default_rng([seed, size])
    wanted = {*rules, *(trait for trait in TRAITS if random.random() < (0.12 if trait in _RARE else 0.4))}

    def choose(name, unusual, usual):
        """Both have been drawn by now, so no choice shifts the later draws."""
        return unusual if name in wanted else usual

    ring = random.permutation(size)
    listed = random.random((size, size)) < choose("sparse_lanes", 0.5, 1)
    listed[ring, np.roll(ring, 1)] = True
    source, target = np.nonzero(listed & ~np.eye(size, dtype=bool))
    count = len(source)
    places = random.uniform(0, 100, (size, 2))
    distance = np.hypot(*(places[source] - places[target]).T)
    distance *= choose("asymmetric_lanes", random.uniform(0.5, 2, count), 1)
    cost_unit = choose("scaled_costs", 10 ** random.uniform(-4, 7), 1)
    cost = choose("mixed_costs", 10 ** random.uniform(-3, 9, count), distance * cost_unit)
    capacity = 10.0 * random.choice([size / 2, size, 2 * size])
    frequency = choose("odd_frequencies", random.choice([0, 0.4, 1, 1.5, 2, 3], count), 1)
    trucks = np.random.default_rng([seed, size, 1])
    sizes = trucks.choice([0.3, 0.45, 0.5, 1, 1.5, 2, 3], trucks.integers(1, 4), replace=False)
    factors = np.round(sizes ** trucks.choice([0.4, 0.7, 1, 1.3]) * trucks.choice([1, 1, 0.9], len(sizes)), 2)
    allowed = trucks.random((count, len(sizes))) < trucks.choice([0.5, 1])
    allowed[np.arange(count), trucks.integers(len(sizes), size=count)] = True
    lanes = Lanes(
        source,
        target,
        cost=cost * (random.random(count) >= choose("free_lanes", 0.2, 0)),
        capacity=capacity * choose("lane_capacities", random.choice([0.5, 1, 1, 2], count), 1),
        min_frequency=choose("no_frequency", 0, frequency),
        hours=distance / 10,
        locked_open=random.random(count) < choose("locked_open", 0.25, 0),
        unit_cost=choose("unit_cost", random.choice([0, 30, 100], count) * cost_unit / capacity, 0),
        max_trailers=choose("max_trailers", random.choice([0, 0.5, 0.8, 1, 1, 1.5, 2, np.inf], count), np.inf),
        volume=choose("volume", 3 * capacity * trucks.choice([0.5, 1, 1, 1, 2, np.inf], count), np.inf),
        vehicles=choose("vehicles", allowed, True),
    )

    sends = random.random((size, size)) < choose("sparse_demand", 0.45, 1)
    sends[ring[-1], ring[0]] = True
    sends[:, ring[choose("few_destinations", 3, size) :]] = False
    origin, destination = np.nonzero(sends & ~np.eye(size, dtype=bool))
    count = len(origin)
    quantity = choose("round_demand", 5.0 * random.integers(1, 5, count), random.uniform(2, 18, count))
    quantity = quantity * choose("uneven_demand", 10.0 ** random.choice([-2, -1, 0, 0, 1], count), 1)
    quantity = quantity * choose("heavy_demand", random.choice([1, 4, 25], count), 1)
    quantity = choose("exact_loads", capacity * random.choice([0.1, 0.2, 0.3, 0.5, 0.7, 1, 2], count), quantity)
    handling_hours = random.uniform(0, 2, size)
    allowed_hours = _least_hours(size, lanes, handling_hours)[origin, destination] * random.uniform(1, 1.6, count)
    variability = np.random.default_rng([seed, size, 2]).choice([0.02, 1, 1, 1, 4])
    demands = Demands(
        origin,
        destination,
        quantity=quantity,
        std_dev=choose("expected", quantity * random.choice([0, 0.1, 0.5], count) * variability, 0),
        max_hours=choose("max_hours", np.where(random.random(count) < 0.7, allowed_hours, np.inf), np.inf),
        max_transfers=choose("max_transfers", _transfer_limits(random, listed, origin, destination), np.inf),
        service_days=choose("service_days", random.choice([1, 1, 2, np.inf], count), np.inf),
        volume=choose("volume", 3 * quantity * trucks.choice([0, 0.5, 1, 1.5, 2.5], count), 0),
    )

    most_transferred = np.where(random.random(size) < 0.8, random.uniform(0, 0.25, size) * quantity.sum(), np.inf)
    terminals = Terminals(
        [f"T{number}" for number in range(size)],
        may_transfer=choose("terminal_types", random.permutation(size) < random.integers(size // 2, size), True),
        handling_cost=choose("handling", random.uniform(0, 40, size) * cost_unit / capacity, 0),
        handling_hours=handling_hours if wanted & {"max_hours", "service_days"} else 0,
        transfer_capacity=choose("transfer_capacity", most_transferred, np.inf),
        ready_time=random.choice([19, 19.5, 22], size),
        due_time=random.choice([8, 9.25], size),
        utc_offset=random.choice([0, 0, 0.5, 1], size),
    )
    locks = {
        (int(source[lane]), int(goal)): int(target[lane])
        for lane, goal in zip(random.choice(len(lanes), size // 2), random.choice(destination, size // 2), strict=True)
        if source[lane] != goal
    }
    return Problem(
        terminals,
        lanes,
        demands,
        trailers=choose("expected", "expected", choose("whole", "whole", "fractional")),
        empty_cost_factor=choose("empties", float(random.choice([0.3, 0.7, 1, 1.6])), 0),
        locked_next=choose("locked_next", locks, {}),
        days=choose("days", int(random.choice([2, 5])), 1),
        vehicles=choose("vehicles", Vehicles("ABC"[: len(sizes)], size=sizes, cost_factor=factors), None),
    )


def random_rules(seed, among=RULES):
    """A mixture of about a third of the rules."""
    return tuple(
        rule for rule, draw in zip(among, np.random.default_rng(seed).random(len(among)), strict=True) if draw < 0.35
    )


def _least_hours(size, lanes, handling_hours):
    hours = np.full((size, size), np.inf)
    hours[lanes.source, lanes.target] = lanes.hours
    for stop in range(size):
        hours = np.minimum(hours, hours[:, stop, None] + handling_hours[stop] + hours[stop])
    return hours


def _transfer_limits(random, listed, origin, destination):
    return random.choice([0, 1, 1, np.inf], len(origin)) + ~listed[origin, destination]
