"""Narrows and splits a node of the proof.

A node's bound falls short for two reasons: it mixes points of a cost that is not convex, and it lets items ride in
part. The first is mended by splitting the node's box, and the second by fixing a large item. Whatever the node's prices
rule out is dropped first: cells of its grids, and the other state of an item.
"""

import math

from solver.default.bounds.expected.cost_grid import AT_FILL, AT_VARIANCE, POINTS
from solver.default.bounds.expected.load_choice import (
    COLUMNS,
    FILL,
    LINKS,
    RIDES,
    VARIANCE,
    VOLUME,
    LoadChoice,
    Sums,
    swap_items,
    value_of,
    with_item,
)
from solver.default.bounds.expected.master_program import FIRST_GRID, ITEMS, KIND, SOURCE, WEIGHT, row_count
from solver.default.bounds.expected.node_bound import (
    NodeBound,
    first_to_look_at,
    fixed_sums,
    reduced_value,
)
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Floats, Record
from solver.model.problem import NONE

# A node whose box has shrunk to this part is bounded again before it is split.
_SHRUNK = 0.4
# A box that has been split this often without closing its gap is on a grid too rough to help.
_DEEP = 40


@inner
def split_node(choice: LoadChoice, depth: int, bound: NodeBound, cutoff: float) -> int:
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
