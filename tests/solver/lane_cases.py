"""Random subproblems of one lane under expected trailers, and their optimum by enumeration."""

import itertools

import numpy as np

from solver.default.bounds.expected.load_choice import new_load_choice
from solver.default.bounds.expected.proof import prove
from solver.model.arrays import set_fields
from solver.model.vehicles import STEP, mixes
from tests.solver.oracles import dearer, mean_mix_by_definition, trailers_by_definition

FLEETS = ((0.45, 0.7), (1.0, 1.0), (2.0, 1.3)), ((1.0, 1.0), (1.5, 1.2)), ((0.5, 0.7), (1.0, 1.1))
SPREADS = 0, 1e-4, 0.03, 0.3, 1, 5, 40
"""A demand's standard deviation as a part of its mean: from none to huge."""


def lane_outcome(seed, count=10, idle_count=0, most_nodes=10_000):
    """The optimum and the proven bound, in the cost of a vehicle, and the fill of the best load.

    Seeds take turns in having vehicles and volume. `idle_count` further demands are all alike, and gain nothing.
    """
    random, count = np.random.default_rng(seed), count + bool(idle_count)
    kinds, measures = FLEETS[seed // 4 % 3] if seed & 1 else None, 1 + (seed >> 1 & 1)
    least = int(random.choice([0, 1, 1, 2])) if kinds else random.choice([0, 0.4, 1, 1, 2.5])
    fill = random.choice([0.1, 0.3, 1]) * random.lognormal(-0.5, 1, count)
    fill = np.round(fill, 1) + 0.1 if random.random() < 0.2 else fill
    spread = fill * random.choice(random.choice(SPREADS, 2), count) * random.uniform(0.3, 1, count)
    spread = np.minimum(spread, 3 if kinds else 20)
    density = random.choice([0, 0.6, 1, 1.5], count) * (measures - 1)
    value = -fill * random.normal(random.choice([0.3, 1, 1.3]), random.choice([0.02, 0.5]), count)
    copies = np.ones(count, int)
    if idle_count:
        fill[-1], spread[-1], value[-1], copies[-1] = 0.002, 0.05, 0.0005, idle_count
    cost, max_fill = random.choice([1, 1, 0.3, 1.7]), random.choice([np.inf, np.inf, 1, 2.5]) + 1e-9
    steps = mixes(kinds, least).steps if kinds else np.zeros(0, STEP)
    unit_size, unit_cost = (steps[0]["unit_size"], steps[0]["unit_cost"]) if kinds else (1.0, 1.0)

    items = np.array([value, fill, spread**2, fill * density, (spread * density) ** 2])
    choice = new_load_choice(copies.sum(), steps)
    choice.items[:5, : copies.sum()] = items.repeat(copies, axis=1)
    set_fields(choice.terms, cost=cost, own_cost=1, unit_size=unit_size, least=least, first_step=0 if kinds else -1)
    set_fields(choice.terms, max_fill=max_fill, may_idle=True, measures=measures, count=copies.sum())
    bound = prove(choice, np.inf, 1e-3, most_nodes, np.zeros(1, bool))

    def runs(mean, variance):
        if kinds:
            return mean_mix_by_definition(kinds, mean * unit_size, variance * unit_size**2, least)
        return np.array([trailers_by_definition("expected", mean, variance, 1.0, least)] * 2)

    sums = items @ np.transpose([*itertools.product(*map(range, copies + 1))])
    sums = sums[:, np.maximum(sums[1], sums[3]) <= max_fill]
    paid, size = dearer(runs(*sums[1:3]), runs(*sums[3:]))
    values = sums[0] + paid / unit_cost + (cost - 1) * size / unit_size
    return values.min(), bound, paid[values.argmin()] / unit_cost
