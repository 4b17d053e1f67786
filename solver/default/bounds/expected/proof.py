"""A lower bound on every choice of items, by a depth-first branch and bound.

A node's bound falls short for two reasons: it mixes points of a cost that is not convex, and it lets items ride in
part. The first is mended by splitting the node's box, and the second by fixing a large item. Whatever the node's prices
rule out is dropped first: cells of its grids, and the other state of an item.
"""

import math

import numpy as np

from solver.default.bounds.expected.cost_grid import AT_FILL, AT_VARIANCE, POINTS, fill_grid
from solver.default.bounds.expected.load_choice import (
    COLUMNS,
    FILL,
    LINKS,
    MOST_DEPTH,
    MOST_ENUMERATED,
    NO_ITEMS,
    RIDES,
    RIDES_IN_BEST,
    VALUE,
    VARIANCE,
    VOLUME,
    LoadChoice,
    Sums,
    swap_items,
    try_all,
    value_of,
    with_item,
)
from solver.default.bounds.expected.master_program import FIRST_GRID, ITEMS, KIND, SOURCE, WEIGHT, row_count
from solver.default.bounds.expected.node_bound import (
    BALANCE,
    NodeBound,
    bound_node,
    first_to_look_at,
    fixed_sums,
    reduced_value,
)
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Bools, Floats, Record
from solver.model.expected_costs import ERROR
from solver.model.problem import NONE

# Fewer items that gain nothing are not worth a reserve.
_LEAST_RESERVE = 16
# A node whose box has shrunk to this part is bounded again before it is split.
_SHRUNK = 0.4
# A box that has been split this often without closing its gap is on a grid too rough to help.
_DEEP = 40


@inner
def prove(choice: LoadChoice, enough: float, precision: float, most_nodes: int, halt: Bools) -> float:
    """A bound that is `enough`, or else within `precision` of a vehicle's cost of the best choice, which it improves.

    It starts from the items that ride in the best choice. Each time that `most_nodes` more have been needed, it settles
    for half the precision.
    """
    terms, nodes = choice.terms[0], choice.nodes
    _set_reserve_aside(terms, choice.items)
    gains, sums = 0.0, NO_ITEMS
    for item in range(terms.count):
        sums = with_item(sums, choice.items, item, choice.items[RIDES_IN_BEST, item])
        gains -= min(choice.items[VALUE, item], 0.0)
    terms.best = min(value_of(terms, choice.steps, sums)[0], value_of(terms, choice.steps, NO_ITEMS)[0])
    scale = max(terms.cost, terms.own_cost, 1e-3 * gains, 1e-30)
    tolerance, terms.nodes = precision * scale * max(terms.best_fill, 1.0), 0
    # The empties go by the size of the dearer measure's vehicles, so each measure is taken to be that in turn.
    by_cases = terms.measures == 2 and terms.first_step != NONE and terms.cost != terms.own_cost
    floor = enough
    for dearer in range(0 if by_cases else NONE, 2 if by_cases else 0):
        terms.dearer = dearer
        _first_node(
            terms, choice.items, nodes[0], (min(enough, terms.best) + gains) / max(terms.cost, 1e-30), choice.steps
        )
        depth = 0
        while depth >= 0:
            if halt[0]:
                return -np.inf
            node = nodes[depth]
            if node.decided != NONE:
                choice.items[RIDES, node.free], node.decided = node.decided, NONE
            if not _fit_box(terms, choice.items, node):
                depth -= 1
            elif node.free <= MOST_ENUMERATED:
                try_all(terms, choice.steps, choice.items, 0, node.free, fixed_sums(node))
                depth -= 1
            else:
                terms.nodes += 1
                tolerance *= 2 if terms.nodes % most_nodes == 0 else 1
                for measure in range(terms.measures):
                    fill_grid(terms, choice.steps, node.box[2 * measure : 2 * measure + 2], choice.grids[measure])
                bound = bound_node(choice, node, scale, enough, tolerance)
                cutoff = min(enough, terms.best - tolerance)
                if bound.value >= cutoff or depth == MOST_DEPTH - 1:
                    floor, depth = min(floor, bound.value), depth - 1
                else:
                    floor = min(floor, cutoff)
                    depth += _branch(choice, depth, bound, cutoff)
    return min(floor, terms.best) - ERROR * scale * (1 + terms.best_fill)


@inlined
def _set_reserve_aside(terms: Record, items: Floats) -> None:
    """Even an item that gains nothing may lower the cost by its variance, so none can simply be left out."""
    reserve = 0
    terms.reserve_ratio[0] = terms.reserve_ratio[1] = 0.0
    for item in range(terms.count):
        if items[VALUE, item] >= 0:
            for measure in range(terms.measures):
                ratio = items[VARIANCE + 2 * measure, item] / (items[FILL + 2 * measure, item] + 1e-300)
                terms.reserve_ratio[measure] = max(terms.reserve_ratio[measure], ratio)
            if item != reserve:
                swap_items(items, reserve, item)
            reserve += 1
    terms.reserve = reserve if reserve >= _LEAST_RESERVE else 0


@inlined
def _first_node(terms: Record, items: Floats, node: Record, affordable: float, steps: Record) -> None:
    """No better choice needs more than `affordable` vehicles, apart from what their premiums may save in empties."""
    if terms.first_step != NONE:
        affordable += (steps[terms.first_step].cost + 1) * max(1 - terms.own_cost / max(terms.cost, 1e-30), 0.0)
    for measure in range(2):
        lightest, steadiest, wildest = np.inf, np.inf, 0.0
        for item in range(terms.count):
            fill, variance = items[FILL + 2 * measure, item], items[VARIANCE + 2 * measure, item]
            lightest, steadiest, wildest = (
                min(lightest, fill),
                min(steadiest, variance),
                max(wildest, variance / (fill + 1e-300)),
            )
        heaviest = min(affordable + 1e-6, terms.max_fill, 1e30)
        node.box[2 * measure, 0], node.box[2 * measure, 1] = lightest, heaviest
        node.box[2 * measure + 1, 0], node.box[2 * measure + 1, 1] = steadiest, wildest * heaviest * (1 + 1e-9)
    for link in range(LINKS):
        node.prices[link] = node.fixed[link] = 0.0
    share = terms.volume_share if terms.measures == 2 else 0.0
    node.prices[0], node.prices[2] = 0.8 * terms.cost * (1 - share), 0.8 * terms.cost * share
    node.prices[BALANCE], node.free, node.decided = terms.cost * (0.5 - share), terms.count, NONE


@inlined
def _fit_box(terms: Record, items: Floats, node: Record) -> bool:
    """Cuts the box down to what the items can add up to. False if nothing is left."""
    most, fits = fixed_sums(node), True
    for item in range(terms.reserve, node.free):
        most = with_item(most, items, item, 1.0)
    for link in range(2 * terms.measures):
        node.box[link, 0] = max(node.box[link, 0], node.fixed[1 + link] * (1 - 1e-12))
        if not terms.reserve:
            node.box[link, 1] = min(node.box[link, 1], most[1 + link] * (1 + 1e-12))
        fits &= node.box[link, 0] <= node.box[link, 1]
    return fits


@inner
def _branch(choice: LoadChoice, depth: int, bound: NodeBound, cutoff: float) -> int:
    """Narrows the node, and unless that gains much, splits it into itself and a child. Returns the children made."""
    terms, items, node = choice.terms[0], choice.items, choice.nodes[depth]
    item, mixed = _most_split_item(choice, node)
    relaxed = value_of(terms, choice.steps, mixed)[0]
    link = _widest_link(choice, mixed)
    if depth >= _DEEP and item == NONE:
        item = _largest_item(items, node)
    if _drop_cells(terms, choice.grids, node, bound) < _SHRUNK:
        item = link = NONE
    elif item != NONE and (depth >= _DEEP or cutoff - relaxed > relaxed - bound.value or _outgrows(items, item, node)):
        link = NONE
    else:
        item = NONE
    if item != NONE:
        if item < terms.reserve:
            terms.reserve -= 1
            swap_items(items, item, terms.reserve)
        swap_items(items, max(item, terms.reserve), terms.reserve)
    _fix_items(terms, items, node, terms.reserve + (item != NONE), cutoff - bound.value)
    if item == NONE and link == NONE:
        return 0
    child = choice.nodes[depth + 1]
    if item != NONE:
        node.free -= 1
        swap_items(items, terms.reserve, node.free)
    choice.nodes[depth + 1] = choice.nodes[depth]
    if item != NONE:
        child.decided = reduced_value(items, node.free, node.prices) < 0
        node.decided = 1 - child.decided
        for row in range(len(node.fixed)):
            (child if child.decided else node).fixed[row] += items[row, node.free]
    else:
        least, most = node.box[link, 0], node.box[link, 1]
        node.box[link, 0] = child.box[link, 1] = min(
            max(mixed[1 + link], 0.75 * least + 0.25 * most), 0.25 * least + 0.75 * most
        )
    return 1


@inlined
def _most_split_item(choice: LoadChoice, node: Record) -> tuple[int, Sums]:
    """The item that is largest and most evenly split in the program's mixture, or -1; and the mixture's totals."""
    terms, items, basis, shares = choice.terms[0], choice.items, choice.basis, choice.gains
    rows, first = row_count(2 if terms.measures == 1 else LINKS), terms.reserve
    for row in range(rows):
        if basis[row, KIND] == ITEMS:
            first = min(first, first_to_look_at(terms, basis[row, SOURCE:]))
    for item in range(first, node.free):
        shares[item] = 0.0
    for row in range(rows):
        if basis[row, KIND] == ITEMS:
            prices, weight = basis[row, SOURCE:], basis[row, WEIGHT]
            for item in range(first, node.free):
                shares[item] += weight if reduced_value(items, item, prices) < 0 else 0.0
    mixed, best, most = fixed_sums(node), NONE, 0.0
    for item in range(first, node.free):
        if shares[item] > 0:
            mixed = with_item(mixed, items, item, shares[item])
            size = max(items[FILL, item], items[VOLUME, item]) + items[VARIANCE, item]
            if 1e-6 < shares[item] < 1 - 1e-6 and shares[item] * (1 - shares[item]) * size * size > most:
                best, most = item, shares[item] * (1 - shares[item]) * size * size
    terms.work += 40 * (node.free - first) + 2000
    return best, mixed


@inlined
def _largest_item(items: Floats, node: Record) -> int:
    best = 0
    for item in range(node.free):
        best = item if items[FILL, item] > items[FILL, best] else best
    return best


@inlined
def _outgrows(items: Floats, item: int, node: Record) -> bool:
    """Whether the item is larger than the box is wide, so that splitting the box further would not help."""
    larger = False
    for link in range(4):
        larger |= items[FILL + link, item] > node.box[link, 1] - node.box[link, 0] > 0
    return larger


@inlined
def _widest_link(choice: LoadChoice, mixed: Sums) -> int:
    """The fill or variance over which the mixture's points lie furthest apart, measured against the load's spread."""
    terms, basis, best, most = choice.terms[0], choice.basis, 0, -1.0
    for link in range(2 * terms.measures):
        measure, is_variance = divmod(link, 2)
        places = choice.grids[measure, AT_VARIANCE if is_variance else AT_FILL]
        apart = (places[POINTS - 1] - places[0]) / (8 if is_variance else 2 * COLUMNS)
        for row in range(row_count(2 if terms.measures == 1 else LINKS)):
            if basis[row, KIND] == FIRST_GRID + measure:
                apart += basis[row, WEIGHT] * abs(places[int(basis[row, SOURCE])] - mixed[1 + link])
        variance = mixed[2 + 2 * measure] + 0.1 * choice.grids[measure, AT_VARIANCE, POINTS - 1] + 1e-8
        width = apart * (0.75 / variance if is_variance else 1 / math.sqrt(variance))
        if width > most:
            best, most = link, width
    return best


@inlined
def _drop_cells(terms: Record, grids: Floats, node: Record, bound: NodeBound) -> float:
    """Shrinks the box to the cells that are left, and returns the part of it that remains."""
    remains = 1.0
    for measure in range(terms.measures):
        left, right, bottom, top = COLUMNS, 0, POINTS, 0
        for point in range(POINTS - COLUMNS):
            row, column = point - point % COLUMNS, point % COLUMNS
            if bound.cells[measure] >> point & 1 and column < COLUMNS - 1:
                left, right, bottom, top = (
                    min(left, column),
                    max(right, column + 1),
                    min(bottom, row),
                    max(top, row + COLUMNS),
                )
        if left > right:
            node.box[0, 1] = -1.0
            return 0.0
        remains *= (right - left) / (COLUMNS - 1) * (top - bottom) / (POINTS - COLUMNS)
        for link, row, first, last, end in (
            (0, AT_FILL, left, right, COLUMNS - 1),
            (1, AT_VARIANCE, bottom, top, POINTS - COLUMNS),
        ):
            box = node.box[2 * measure + link]
            box[0], box[1] = (
                grids[measure, row, first] if first else box[0],
                grids[measure, row, last] if last < end else box[1],
            )
    return remains


@inlined
def _fix_items(terms: Record, items: Floats, node: Record, first: int, slack: float) -> None:
    """Fixes each free item, from `first` on, whose other state would lift the bound by `slack`."""
    for item in range(node.free - 1, first - 1, -1):
        reduced = reduced_value(items, item, node.prices)
        if abs(reduced) >= slack:
            node.free -= 1
            swap_items(items, item, node.free)
            items[RIDES, node.free] = reduced < 0
            for row in range(len(node.fixed) if reduced < 0 else 0):
                node.fixed[row] += items[row, node.free]
