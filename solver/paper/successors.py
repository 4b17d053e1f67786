"""The successor matrix modification heuristic: gives one entry at a time the successor that makes it cheapest."""

from typing import Any

import numpy as np

from solver.kernels.compilation import inner, kernel
from solver.model.arrays import Ints
from solver.model.problem import NONE
from solver.paper.trees import LEAST_GAIN, Trees, commit, redirect

# Room on a trailer that runs anyway is free. A small charge for it keeps paths short, and the room for better uses.
ROOM_CHARGE = 0.15


@kernel
def modify_successors(trees: Trees, destination: int, terminals: Ints) -> None:
    """Offers each entry of one tree every lane, in service or not."""
    for terminal in terminals:
        _improve_entry(trees, destination, terminal, terminals)
        trees.tally[0].work += len(terminals) // 4
    commit(trees)
    repair(trees)
    commit(trees)


@inner
def repair(trees: Trees) -> None:
    """Offers the services to the queued entries, and to those that each change affects."""
    tally, size = trees.tally[0], len(trees.lanes)
    while tally.dequeued < tally.queued:
        entry = trees.queue[tally.dequeued & (len(trees.queue) - 1)]
        tally.dequeued += 1
        trees.in_queue[entry] = False
        if tally.logged < len(trees.log):
            destination, terminal = divmod(entry, size)
            _improve_entry(trees, destination, terminal, trees.exits[terminal, : trees.exit_count[terminal]])


@inner
def enqueue(trees: Trees, destination: int, terminal: int) -> None:
    entry = destination * len(trees.lanes) + terminal
    if not trees.in_queue[entry]:
        trees.in_queue[entry] = True
        trees.queue[trees.tally[0].queued & (len(trees.queue) - 1)] = entry
        trees.tally[0].queued += 1


@inner
def enqueue_users(trees: Trees, source: int, target: int) -> None:
    for destination in range(len(trees.lanes)):
        if trees.next[source, destination] == target:
            enqueue(trees, destination, source)


@inner
def _improve_entry(trees: Trees, destination: int, terminal: int, candidates: Ints) -> None:
    present, tally = trees.next[terminal, destination], trees.tally[0]
    if present == NONE:
        return
    tally.work += 1
    freight = trees.freight[terminal, destination]
    quantity = freight or tally.probe
    whole_saving = _mark_path(trees, destination, terminal, freight, quantity)
    best, best_meeting, best_gain = present, destination, 0.0
    for candidate in candidates:
        lane = trees.lanes[terminal, candidate]
        if candidate == present or lane.unit_cost == np.inf:
            continue
        extra, here = _extra_cost(lane, lane.load, quantity), candidate
        while trees.visited[here] != tally.work and extra < whole_saving:
            next_terminal = trees.next[here, destination]
            if next_terminal == NONE:
                break
            lane = trees.lanes[here, next_terminal]
            extra += _extra_cost(lane, lane.load, quantity)
            here = next_terminal
        # A path that comes back to this terminal meets a saving of 0, so no loop is ever chosen.
        gain = trees.saving[here] * (1 - LEAST_GAIN) - extra
        if trees.visited[here] == tally.work and gain > best_gain:
            best, best_meeting, best_gain = candidate, here, gain
    if best != present:
        _change_successor(trees, destination, terminal, best, best_meeting)


@inner
def _mark_path(trees: Trees, destination: int, terminal: int, freight: float, quantity: float) -> float:
    """Notes at each terminal on the present path what leaving the path as far as there would save."""
    saving = 0.0
    while True:
        trees.visited[terminal], trees.saving[terminal] = trees.tally[0].work, saving
        if terminal == destination:
            return saving
        next_terminal = trees.next[terminal, destination]
        lane = trees.lanes[terminal, next_terminal]
        saving += _extra_cost(lane, lane.load - freight, quantity)
        terminal = next_terminal


@inner
def _extra_cost(lane: Any, load: float, quantity: float) -> float:
    before = max(lane.fixed_cost, lane.unit_cost * load) if load > 0 else lane.idle_cost
    after = max(lane.fixed_cost, lane.unit_cost * (load + quantity))
    return after - before + ROOM_CHARGE * lane.unit_cost * quantity + lane.barrier


@inner
def _change_successor(trees: Trees, destination: int, terminal: int, next_terminal: int, meeting: int) -> None:
    row = trees.log[trees.tally[0].logged]
    row[0], row[1], row[2], row[3] = destination, terminal, trees.next[terminal, destination], meeting
    trees.tally[0].logged += 1
    redirect(trees, destination, terminal, next_terminal, meeting)
    for neighbour in trees.entrances[terminal, : trees.entrance_count[terminal]]:
        enqueue(trees, destination, neighbour)
    quantity = trees.freight[terminal, destination]
    while terminal != meeting:
        next_terminal = trees.next[terminal, destination]
        lane = trees.lanes[terminal, next_terminal]
        # Other freight may now want to leave a lane that has just filled up.
        if lane.unit_cost * (lane.load - quantity) <= lane.fixed_cost * (1 + LEAST_GAIN) < lane.unit_cost * lane.load:
            enqueue_users(trees, terminal, next_terminal)
        terminal = next_terminal
