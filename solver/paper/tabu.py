"""Tabu search over the set of services.

Each step makes the first move that saves anything, or else the best of a sample, although it costs more. The lanes that
it changed then stay as they are for a few steps, unless changing them gives the best plan yet.
"""

from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inner, kernel
from solver.model.arrays import Floats, Ints
from solver.paper.link_moves import ADD, DELETE, make_move
from solver.paper.trees import LEAST_GAIN, Records, Trees, commit, undo

TENURE = 5
DRAWS_PER_MOVE = 5
MOST_CHANGES = 6
MEMORY = np.dtype(
    [
        ("step", np.int64),
        ("tried", np.int64),
        ("move_length", np.int64),
        ("chosen_length", np.int64),
        ("chosen_cost", float),
        ("best_cost", float),
    ]
)


class Tabu(NamedTuple):
    """The state of one tabu search."""

    memory: Records
    """One record."""
    move: Ints
    chosen: Ints
    """The best move of this step so far."""
    best: Ints
    """The cheapest successor matrix since `memory.best_cost` was last set."""


def blank_tabu(size: int) -> Tabu:
    move, chosen = np.zeros((2, MOST_CHANGES, 3), np.int32)
    return Tabu(np.zeros(1, MEMORY), move, chosen, np.zeros((size, size), np.int32))


@kernel
def search(trees: Trees, tabu: Tabu, promising: Ints, sample: int, draws: Floats) -> None:
    """Tries a move for each row of uniform `draws`. The lanes that it adds are drawn from `promising`."""
    memory = tabu.memory[0]
    for draw in draws:
        trees.tally[0].work += 1
        _propose(trees, tabu, promising, draw)
        if not memory.move_length:
            continue
        move, before = tabu.move[: memory.move_length], trees.tally[0].cost
        done = make_move(trees, move)
        cost = trees.tally[0].cost
        allowed = done and (cost < memory.best_cost * (1 - LEAST_GAIN) or not _is_tabu(trees, move, memory.step))
        if allowed and cost < before:
            _accept(trees, tabu, move)
            continue
        undo(trees)
        if allowed and cost < memory.chosen_cost:
            memory.chosen_cost, memory.chosen_length = cost, len(move)
            _copy(move, tabu.chosen)
        memory.tried += 1
        if memory.tried >= sample:
            move = tabu.chosen[: memory.chosen_length]
            make_move(trees, move)
            _accept(trees, tabu, move)


@inner
def _propose(trees: Trees, tabu: Tabu, promising: Ints, draw: Floats) -> None:
    """Deletes a service, adds a lane, or moves one end of a service, perhaps with a second leg to the old end."""
    tabu.memory[0].move_length = 0
    source, target = promising[int(draw[0] * len(promising))]
    kind, both_ways, second_leg = draw[1], draw[2] < 0.5, draw[3] < 0.4
    exits, entrances = trees.exit_count[source], trees.entrance_count[target]
    old_target = trees.exits[source, int(draw[4] * exits)]
    old_source = trees.entrances[target, int(draw[4] * entrances)]
    if kind < 0.25 and exits:
        _include(trees, tabu, (source, old_target, DELETE), both_ways)
    elif trees.lanes[source, target].load == 0:
        _include(trees, tabu, (source, target, ADD), both_ways)
        if kind > 0.7 and exits:
            _include(trees, tabu, (source, old_target, DELETE), both_ways)
            if second_leg:
                _include(trees, tabu, (target, old_target, ADD), both_ways)
        elif kind > 0.4 and entrances:
            _include(trees, tabu, (old_source, target, DELETE), both_ways)
            if second_leg:
                _include(trees, tabu, (old_source, source, ADD), both_ways)


@inner
def _include(trees: Trees, tabu: Tabu, change: tuple[int, int, np.int32], both_ways: bool) -> None:
    """Adds a change to the move, unless its lane does not exist or is as it should be already."""
    source, target, action = change
    for _ in range(1 + both_ways):
        lane, row = trees.lanes[source, target], tabu.move[tabu.memory[0].move_length]
        if lane.unit_cost < np.inf and (lane.load > 0) == (action == DELETE):
            row[0], row[1], row[2] = source, target, action
            tabu.memory[0].move_length += 1
        source, target = target, source


@inner
def _is_tabu(trees: Trees, move: Ints, step: int) -> bool:
    until = 0
    for source, target, _ in move:
        until = max(until, trees.lanes[source, target].tabu_until)
    return step < until


@inner
def _accept(trees: Trees, tabu: Tabu, move: Ints) -> None:
    commit(trees)
    memory = tabu.memory[0]
    memory.step += 1
    memory.tried, memory.chosen_length, memory.chosen_cost = 0, 0, np.inf
    for source, target, _ in move:
        trees.lanes[source, target].tabu_until = memory.step + TENURE
    if trees.tally[0].cost < memory.best_cost:
        memory.best_cost = trees.tally[0].cost
        _copy(trees.next, tabu.best)


@inner
def _copy(matrix: Ints, into: Ints) -> None:
    for row in range(matrix.shape[0]):
        for column in range(matrix.shape[1]):
            into[row, column] = matrix[row, column]
