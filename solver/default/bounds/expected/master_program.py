"""The linear program that sets the prices in one node of the proof, solved by the simplex method as columns arrive.

It mixes choices of items, and points of each measure's grid, so that their sums agree. Its first rows are those links,
and the others make each mixture add up to 1. It is tiny, so the inverse of its basis is kept in full. Slack columns
keep the prices in a box, which gives a first basis and steadies the column generation.
"""

import numpy as np

from solver.default.bounds.expected.load_choice import LINKS
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Floats

SIZE = LINKS + 3
# Each row of `basis` is a row of the inverse, followed by these facts about its basic column. A column of items keeps
# the prices that chose them, and a point of a grid its number.
WEIGHT, COST, KIND, SOURCE = range(SIZE, SIZE + 4)
ITEMS, FIRST_GRID, RAISING, LOWERING = 0, 1, 3, 4
"""Kinds of column. The last two are the slacks of a link, whose number is their source."""
# The further rows of `basis`: the column to enter, in the same form; the duals; and the prices' box.
ENTERING, DUALS, _DIRECTION, FLOOR, CEILING, BEST_PRICES = range(SIZE, SIZE + 6)


@inlined
def row_count(links: int) -> int:
    return links + (2 if links < LINKS else 3)


@inlined
def start_basis(basis: Floats, links: int) -> None:
    """A basis with no column yet, for `place_first`."""
    for row in range(row_count(links)):
        for column in range(SIZE):
            basis[row, column] = row == column
        basis[row, WEIGHT] = row >= links


@inlined
def place_first(basis: Floats, links: int) -> None:
    """Makes the entering column the first of its mixture."""
    own = links + int(basis[ENTERING, KIND])
    for link in range(links):
        basis[link, own] = -basis[ENTERING, link]
        basis[link, WEIGHT] -= basis[ENTERING, link]
    for fact in range(COST, basis.shape[1]):
        basis[own, fact] = basis[ENTERING, fact]


@inlined
def add_slacks(basis: Floats, links: int) -> None:
    """Completes the first basis: a slack takes up what each link is off by."""
    for link in range(links):
        sign = 1.0 if basis[link, WEIGHT] >= 0 else -1.0
        for column in range(WEIGHT + 1):
            basis[link, column] *= sign
        basis[link, KIND], basis[link, SOURCE] = RAISING if sign > 0 else LOWERING, link


@inner
def update_duals(basis: Floats, links: int) -> float:
    """Returns the objective. The duals are negated, so that those of the links are the prices."""
    rows, objective = row_count(links), 0.0
    for column in range(SIZE):
        basis[DUALS, column] = 0.0
    for row in range(rows):
        if basis[row, KIND] >= RAISING:
            link = int(basis[row, SOURCE])
            basis[row, COST] = -basis[FLOOR, link] if basis[row, KIND] == RAISING else basis[CEILING, link]
        objective += basis[row, COST] * basis[row, WEIGHT]
        for column in range(SIZE):
            basis[DUALS, column] -= basis[row, COST] * basis[row, column]
    return objective


@inner
def enter(basis: Floats, links: int, noise: float) -> bool:
    """Pivots the entering column in, if its reduced cost is below −`noise`."""
    rows, column, kind = row_count(links), basis[ENTERING], int(basis[ENTERING, KIND])
    for row in range(links, SIZE):
        column[row] = row == links + kind and kind < RAISING
    reduced = column[COST]
    for row in range(rows):
        reduced += basis[DUALS, row] * column[row]
    if not reduced < -noise:
        return False
    leaving, least = -1, np.inf
    for row in range(rows):
        step = 0.0
        for place in range(SIZE):
            step += basis[row, place] * column[place]
        basis[_DIRECTION, row] = step
        if step > 1e-11 and basis[row, WEIGHT] < least * step:
            leaving, least = row, basis[row, WEIGHT] / step
    if leaving < 0:
        return False
    per_pivot = 1 / basis[_DIRECTION, leaving]
    for place in range(WEIGHT + 1):
        basis[leaving, place] *= per_pivot
    for row in range(rows):
        if row != leaving:
            for place in range(WEIGHT + 1):
                basis[row, place] -= basis[_DIRECTION, row] * basis[leaving, place]
    for fact in range(COST, basis.shape[1]):
        basis[leaving, fact] = column[fact]
    update_duals(basis, links)
    return True


@inner
def keep_in_box(basis: Floats, links: int, noise: float) -> None:
    """Enters slacks until no price is outside its box."""
    for _ in range(2 * links):
        entered = False
        for link in range(links):
            below = basis[DUALS, link] < basis[FLOOR, link]
            if below or basis[DUALS, link] > basis[CEILING, link]:
                column = basis[ENTERING]
                for other in range(links):
                    column[other] = (other == link) * (1.0 if below else -1.0)
                column[COST] = -basis[FLOOR, link] if below else basis[CEILING, link]
                column[KIND], column[SOURCE] = RAISING if below else LOWERING, link
                entered |= enter(basis, links, noise)
        if not entered:
            return
