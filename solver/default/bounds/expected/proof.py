"""A lower bound on every choice of items, by a depth-first branch and bound."""

import numpy as np

from solver.default.bounds.expected.cost_grid import fill_grid
from solver.default.bounds.expected.load_choice import (
    FILL,
    LINKS,
    MOST_DEPTH,
    MOST_ENUMERATED,
    NO_ITEMS,
    RIDES,
    RIDES_IN_BEST,
    VALUE,
    VARIANCE,
    LoadChoice,
    swap_items,
    try_all,
    value_of,
    with_item,
)
from solver.default.bounds.expected.node_bound import (
    BALANCE,
    bound_node,
    fixed_sums,
)
from solver.default.bounds.expected.node_splitting import split_node
from solver.kernels.compilation import inlined, kernel
from solver.model.arrays import Bools, Floats, Record
from solver.model.expected_costs import ERROR
from solver.model.problem import NONE

# Fewer items that gain nothing are not worth a reserve.
_LEAST_RESERVE = 16


@kernel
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
                    depth += split_node(choice, depth, bound, cutoff)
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
