"""Bounds on a lane's expected cost over a box of fills and variances, as values on a grid.

Between the points of the grid, bilinear interpolation of the lower values never passes the true cost. A linear function
added to that is least at a point of the grid, so a finite search gives a valid bound over the whole box.

The cost is a sum over the staircase's steps of each step's price times the chance of passing it, and each chance is
bounded on its own. In a cell it is either interpolated, less the most that its curvature allows, or simply taken at
its least, which is closer where the step is sharp.
"""

import math

import numpy as np

from solver.default.bounds.expected.load_choice import COLUMNS, ROWS
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Floats, Record, Records
from solver.model.expected_costs import BLURRED, REACH, normal_tail
from solver.model.problem import NONE

# Rows of a grid: each point's place; bounds on the vehicles paid for; a lower bound on what their premium is worth to
# the empties; and scratch space.
AT_FILL, AT_VARIANCE, LOW, HIGH, PREMIUM, _CHANCE, _LEAST, _MOST = range(8)
POINTS = COLUMNS * ROWS
_MOST_STEPS = 150
# Covers what the model forgives a certain load.
_SLACK = 3e-9

_Z = np.arange(0, REACH + 1, 1 / 256)
_DENSITY = np.exp(-(_Z**2) / 2) / math.sqrt(2 * math.pi)


def _most_beyond(values: Floats) -> Floats:
    """For each eighth of a standard deviation, the most of the values from there on, with a margin for the sampling."""
    return 1.001 * np.maximum.accumulate(np.abs(values)[::-1])[::-1][::32]


# The second derivatives of a chance by the fill and by the variance, at a spread of 1. A chance obeys the heat
# equation, so the latter is a quarter of its fourth derivative by the fill.
_BY_FILL, _BY_VARIANCE = _most_beyond(_Z * _DENSITY), _most_beyond((_Z**3 - 3 * _Z) * _DENSITY / 4)


@inner
def fill_grid(terms: Record, steps: Records, box: Floats, grid: Floats) -> None:
    """`box` has the range of the fill, and that of the variance. Points go by rows of equal variance."""
    lightest, heaviest, narrowest, widest = box[0, 0], box[0, 1], math.sqrt(box[1, 0]), math.sqrt(box[1, 1])
    first = terms.first_step
    idle_cost, idle_premium = (terms.least, 0.0) if first == NONE else (steps[first].cost, steps[first].premium)
    per_premium = terms.own_cost - terms.cost
    for point in range(POINTS):
        row, column = divmod(point, COLUMNS)
        grid[AT_FILL, point] = lightest + (heaviest - lightest) * column / (COLUMNS - 1)
        grid[AT_VARIANCE, point] = (narrowest + (widest - narrowest) * row / (ROWS - 1)) ** 2
        grid[LOW, point] = grid[HIGH, point] = idle_cost
        grid[PREMIUM, point] = per_premium * idle_premium
    lowest, highest = lightest - REACH * widest - _SLACK, heaviest + REACH * widest + _SLACK
    stretch = 1 if first == NONE else steps[first].last + 1 - steps[first].repeat
    blurred = first == NONE and narrowest >= BLURRED and lowest > terms.least
    if blurred or stretch * (highest - max(lowest, 0.0) + 2) > _MOST_STEPS:
        _fill_roughly(terms, idle_cost, narrowest, widest, grid)
        return
    for place in range(0 if first == NONE else first + 1, 2 if first == NONE else steps[first].last + 1):
        if first == NONE:
            # Plain trailers: the step from a fractional minimum to a whole one, and then one that repeats.
            whole = np.ceil(terms.least)
            size, cost, premium = whole - 1 + place, 1.0 if place else whole - terms.least, 0.0
            repeats = place == 1
        else:
            below, step = steps[place - 1], steps[place]
            size, cost, premium = below.size, step.cost - below.cost, per_premium * (step.premium - below.premium)
            repeats = place >= step.repeat
        passed = max(np.ceil(lowest - size), 0.0) if repeats else 1.0 * (lowest > size)
        for point in range(POINTS):
            grid[LOW, point] += passed * cost
            grid[HIGH, point] += passed * cost
            grid[PREMIUM, point] += passed * premium
        while size + passed <= highest and (repeats or not passed) and (cost or premium):
            _add_step(size + passed, cost, premium, grid)
            passed, terms.work = passed + 1, terms.work + 5000


@inlined
def _fill_roughly(terms: Record, idle_cost: float, narrowest: float, widest: float, grid: Floats) -> None:
    """Bounds that need no steps: a load costs no less than its fill, and no more than a vehicle beyond it."""
    rounding = 0.5 if terms.first_step == NONE and narrowest >= BLURRED else 0.0
    by_fill = grid[AT_FILL, COLUMNS // 2] + rounding > idle_cost
    for point in range(POINTS):
        grid[LOW, point] = grid[AT_FILL, point] + rounding if by_fill else idle_cost
        grid[HIGH, point] = idle_cost + 1 + grid[AT_FILL, point] + 0.4 * widest
        grid[PREMIUM, point] = min(terms.own_cost - terms.cost, 0.0) * (idle_cost + 1) * (terms.first_step != NONE)


@inlined
def _add_step(size: float, cost: float, premium: float, grid: Floats) -> None:
    chance, least, most, fills = grid[_CHANCE], grid[_LEAST], grid[_MOST], grid[AT_FILL]
    for row in range(0, POINTS, COLUMNS):
        per_spread = 1 / math.sqrt(grid[AT_VARIANCE, row] + 1e-60)
        for point in range(row, row + COLUMNS):
            chance[point] = least[point] = most[point] = normal_tail((size - fills[point]) * per_spread)
    for row in range(0, POINTS - COLUMNS, COLUMNS):
        variance, next_variance = grid[AT_VARIANCE, row] + 1e-60, grid[AT_VARIANCE, row + COLUMNS] + 1e-60
        per_narrow, per_wide = 1 / math.sqrt(variance), 1 / math.sqrt(next_variance)
        across, up = (fills[1] - fills[0]) ** 2 / variance / 8, (next_variance / variance - 1) ** 2 / 8
        for point in range(row, row + COLUMNS - 1):
            far, near = size + _SLACK - fills[point], size - _SLACK - fills[point + 1]
            top, bottom = far * (per_narrow if far > 0 else per_wide), near * (per_wide if near > 0 else per_narrow)
            distance = max(bottom, -top, 0.0)
            if distance > REACH:
                continue
            at_least, at_most, entry = normal_tail(top), normal_tail(bottom), int(8 * distance)
            error = _BY_FILL[entry] * across + _BY_VARIANCE[entry] * up if variance > 1e-12 else 1.0
            smooth = 2 * error < at_most - at_least
            for corner in (point, point + 1, point + COLUMNS, point + COLUMNS + 1):
                least[corner] = min(least[corner], chance[corner] - error if smooth else at_least)
                most[corner] = max(most[corner], chance[corner] + error if smooth else at_most)
    for point in range(POINTS):
        grid[LOW, point] += cost * least[point]
        grid[HIGH, point] += cost * most[point]
        grid[PREMIUM, point] += premium * (least[point] if premium > 0 else most[point])
