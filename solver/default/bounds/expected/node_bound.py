"""The lower bound of one node of the proof: a box of fills and variances, with some items fixed.

At any prices on the fills and variances, the items and the lane's cost part ways. Each item rides if it gains at those
prices, and the cost is least at a point of its grid. The sum of the two is a bound, and column generation raises it.

With volume the lane pays for the dearer measure. That is at least their mean plus a price times their difference, for
any price up to half a vehicle's cost either way. If one of them is known to be the dearer, the price has no limit on
that side.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.default.bounds.expected import master_program as master
from solver.default.bounds.expected.cost_grid import AT_FILL, AT_VARIANCE, HIGH, LOW, POINTS, PREMIUM
from solver.default.bounds.expected.load_choice import (
    COLUMNS,
    FILL,
    LINKS,
    RIDES,
    VALUE,
    VARIANCE,
    VOLUME,
    VOLUME_VARIANCE,
    LoadChoice,
    Sums,
    keep_if_best,
    value_of,
    with_item,
)
from solver.default.bounds.expected.master_program import (
    CEILING,
    COST,
    DUALS,
    ENTERING,
    FIRST_GRID,
    FLOOR,
    ITEMS,
    KIND,
    RAISING,
    SOURCE,
    WEIGHT,
)
from solver.kernels.compilation import inlined, inner, vectorised
from solver.model.arrays import Floats, Record

BALANCE = LINKS - 1
_ITERATIONS_PER_LINK = 12
# The prices' box begins this wide, as a part of the scale of costs, and grows on each side that holds a price back.
_FIRST_RADIUS, _GROWTH, _MOST_PRICE = 0.15, 1.6, 1e6
# Once the program shows that the node cannot be pruned, the bound need only be this near to its optimum.
_NEAR_ENOUGH = 0.3


class NodeBound(NamedTuple):
    value: float
    mixture: float
    """The program's objective, which is above the bound until it has converged."""
    cells: tuple[int, int]
    """For each measure, a bit for each cell of the grid that no prices have ruled out, at its first point."""


@inlined
def reduced_value(items: Floats, item: int, prices: Floats) -> float:
    by_quantity = prices[0] * items[FILL, item] + prices[1] * items[VARIANCE, item]
    return items[VALUE, item] + by_quantity + prices[2] * items[VOLUME, item] + prices[3] * items[VOLUME_VARIANCE, item]


@inlined
def first_to_look_at(terms: Record, prices: Floats) -> int:
    """The reserve is skipped at prices that cannot draw any of it in."""
    by_quantity = prices[0] + min(prices[1], 0.0) * terms.reserve_ratio[0]
    return terms.reserve if min(by_quantity, prices[2] + min(prices[3], 0.0) * terms.reserve_ratio[1]) >= 0 else 0


@vectorised
def _gaining(items: Floats, first: int, last: int, prices: Floats, sums: Sums) -> Sums:
    """Adds to `sums` the items that gain at these prices."""
    value, fill, variance, volume, volume_variance = sums
    values, fills, variances = items[VALUE, first:last], items[FILL, first:last], items[VARIANCE, first:last]
    volumes, volume_variances = items[VOLUME, first:last], items[VOLUME_VARIANCE, first:last]
    per_fill, per_variance, per_volume, per_volume_variance = prices[0], prices[1], prices[2], prices[3]
    for item in range(len(values)):
        reduced = values[item] + per_fill * fills[item] + per_variance * variances[item]
        rides = 1.0 if reduced + per_volume * volumes[item] + per_volume_variance * volume_variances[item] < 0 else 0.0
        value, fill, variance = (
            value + rides * values[item],
            fill + rides * fills[item],
            variance + rides * variances[item],
        )
        volume, volume_variance = volume + rides * volumes[item], volume_variance + rides * volume_variances[item]
    return Sums(value, fill, variance, volume, volume_variance)


@inlined
def fixed_sums(node: Record) -> Sums:
    return Sums(node.fixed[0], node.fixed[1], node.fixed[2], node.fixed[3], node.fixed[4])


@inlined
def _price_items(choice: LoadChoice, node: Record, prices: Floats) -> float:
    """Writes the items that gain as the entering column, and tries them as a choice. Returns their reduced value."""
    terms, items, column = choice.terms[0], choice.items, choice.basis[ENTERING]
    first = first_to_look_at(terms, prices)
    sums = _gaining(items, first, node.free, prices, fixed_sums(node))
    terms.work += 4 * (node.free - first) + 1500
    if value_of(terms, choice.steps, sums)[0] < terms.best:
        exact = fixed_sums(node)
        for item in range(node.free):
            items[RIDES, item] = reduced_value(items, item, prices) < 0
            exact = with_item(exact, items, item, items[RIDES, item])
        keep_if_best(terms, choice.steps, items, exact)
    column[COST], column[KIND], column[BALANCE], total = sums.value, ITEMS, 0.0, sums.value
    for link in range(4):
        column[link], column[SOURCE + link] = sums[1 + link], prices[link]
        total += prices[link] * sums[1 + link]
    return total


@inlined
def _price_grid(terms: Record, grid: Floats, measure: int, prices: Floats, column: Floats) -> float:
    """Writes the grid's cheapest point as the entering column, and returns its reduced cost. Each point's is left in
    the grid's last row."""
    sign, share = 1.0 - 2 * measure, terms.cost / terms.measures
    weight, with_premium = share + sign * prices[BALANCE], 1.0 * (terms.measures == 1 or terms.dearer == measure)
    paid, reduced, per_fill, per_variance = (
        grid[LOW if weight >= 0 else HIGH],
        grid[-1],
        prices[2 * measure],
        prices[2 * measure + 1],
    )
    for point in range(POINTS):
        priced = per_fill * grid[AT_FILL, point] + per_variance * grid[AT_VARIANCE, point]
        reduced[point] = weight * paid[point] + with_premium * grid[PREMIUM, point] - priced
    best, least = 0, reduced[0]
    for point in range(1, POINTS):
        if reduced[point] < least:
            best, least = point, reduced[point]
    for link in range(4):
        column[link] = 0.0
    column[2 * measure], column[2 * measure + 1] = -grid[AT_FILL, best], -grid[AT_VARIANCE, best]
    column[COST], column[BALANCE] = share * paid[best] + with_premium * grid[PREMIUM, best], sign * paid[best]
    column[KIND], column[SOURCE] = FIRST_GRID + measure, best
    return least


@inlined
def _cells_below(reduced: Floats, limit: float) -> int:
    """A bit for each cell with a corner below the limit."""
    points = 0
    for point in range(POINTS):
        points |= int(reduced[point] < limit) << point
    return points | points >> 1 | points >> COLUMNS | points >> (COLUMNS + 1)


@inlined
def _widen_box(terms: Record, basis: Floats, links: int, centre: Floats, scale: float) -> bool:
    """Moves out each side of the box whose slack is in use. False if there is none, but for the balance's limits."""
    widened = False
    for row in range(master.row_count(links)):
        if basis[row, KIND] >= RAISING and basis[row, WEIGHT] > 1e-12:
            side, link = FLOOR if basis[row, KIND] == RAISING else CEILING, int(basis[row, SOURCE])
            before, most = basis[side, link], _MOST_PRICE * scale
            basis[side, link] = min(max(centre[link] + _GROWTH * (before - centre[link]), -most), most)
            basis[side, BALANCE] = _allowed_balance(terms, basis[side, BALANCE])
            widened |= basis[side, link] != before
    return widened


@inlined
def _allowed_balance(terms: Record, price: float) -> float:
    half = terms.cost / 2 * (terms.measures - 1)
    return min(max(price, -np.inf if terms.dearer == 0 else -half), np.inf if terms.dearer == 1 else half)


@inner
def bound_node(choice: LoadChoice, node: Record, scale: float, enough: float, tolerance: float) -> NodeBound:
    """Stops once the bound is `enough`, or within `tolerance` of the best choice. The node's prices become the best."""
    terms, basis, grids = choice.terms[0], choice.basis, choice.grids
    links, prices, noise = 2 if terms.measures == 1 else LINKS, basis[master.BEST_PRICES], 1e-3 * tolerance
    centre = basis[master.BEST_PRICES + 1]
    node.prices[BALANCE] = _allowed_balance(terms, node.prices[BALANCE])
    for link in range(LINKS):
        radius = _FIRST_RADIUS * scale / (math.sqrt(node.box[link, 1] + 1e-4) if link in (1, 3) else 1.0)
        prices[link] = centre[link] = node.prices[link]
        basis[FLOOR, link], basis[CEILING, link] = centre[link] - radius, centre[link] + radius
    for side in (FLOOR, CEILING):
        basis[side, BALANCE] = _allowed_balance(terms, basis[side, BALANCE])
    master.start_basis(basis, links)
    best, mixture, cells, volume_cells = -np.inf, np.inf, -1, -1
    for iteration in range(_ITERATIONS_PER_LINK * links):
        bound = by_quantity = by_volume = 0.0
        for kind in range(1 + terms.measures):
            if kind == ITEMS:
                bound = _price_items(choice, node, prices)
            else:
                by_volume = _price_grid(terms, grids[kind - FIRST_GRID], kind - FIRST_GRID, prices, basis[ENTERING])
                bound, by_quantity = bound + by_volume, by_volume if kind == FIRST_GRID else by_quantity
            if iteration:
                master.enter(basis, links, noise)
            else:
                master.place_first(basis, links)
        if bound > best:
            best = bound
            for link in range(LINKS):
                node.prices[link] = prices[link]
        cutoff = min(enough, terms.best - tolerance)
        cells &= _cells_below(grids[0, -1], by_quantity + cutoff - bound)
        if terms.measures == 2:
            volume_cells &= _cells_below(grids[1, -1], by_volume + cutoff - bound)
        if best >= cutoff or not (cells and volume_cells):
            return NodeBound(max(best, cutoff), mixture, (0, 0))
        if not iteration:
            master.add_slacks(basis, links)
        held_back = _widen_box(terms, basis, links, centre, scale)
        master.update_duals(basis, links)
        master.keep_in_box(basis, links, noise)
        mixture = master.update_duals(basis, links)
        if not held_back and mixture - best <= _NEAR_ENOUGH * (cutoff - best):
            break
        for link in range(links):
            prices[link] = min(max(basis[DUALS, link], basis[FLOOR, link]), basis[CEILING, link])
        if not math.isfinite(mixture):
            break
    return NodeBound(best, mixture, (cells, volume_cells))
