"""The least that a lane can cost when its large demands are not split, by a small integer program."""

import math

import numpy as np

from solver.exact.program import Program
from solver.model.arrays import Bools, Floats
from solver.timetable.itineraries import DAY
from solver.timetable.lane_bounds import FORGIVEN, Arcs

# Small demands nearly always fit, and proving that they do not takes long.
_MOST_UNSPLIT = 30
# A program with many choices of a time for a leg gets few nodes.
_MOST_CHOICES, _NODES_TIMES_CHOICES = 4000, 200_000


def unsplit_price(arcs: Arcs, sizes: Floats, prices: Floats, known: float, seconds: float, halt: Bools) -> float:
    """A lower bound on the lane's price, of at least `known`, which must be a bound itself."""
    fills = np.maximum(arcs.by_quantity, arcs.by_volume)
    largest = np.argsort(-fills, kind="stable")[: np.count_nonzero(fills > FORGIVEN)]
    arcs = Arcs._make(each[largest] for each in arcs)
    suits = useful_times(arcs)
    if not 0 < suits.sum() <= _MOST_CHOICES or prices.min() <= 0:
        return known
    highs = _program(arcs, suits, sizes, prices / prices.min(), known / prices.min()).load()
    options = {
        "mip_max_nodes": _NODES_TIMES_CHOICES // int(suits.sum()),
        "time_limit": seconds,
        "mip_allow_restart": False,
    }
    for option, value in options.items():
        highs.setOptionValue(option, value)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(halt[0])))
    highs.run()
    bound = highs.getInfo().mip_dual_bound - 1e-6
    if not math.isfinite(bound):
        return known
    return max(known, float(prices.min()) * (math.ceil(bound) if len(sizes) == 1 else bound))


def useful_times(arcs: Arcs) -> Bools:
    """[time, leg]: whom each time suits, for the times that no other beats."""
    times = np.unique((arcs.opens + arcs.length) % DAY)
    suits = np.unique((times[:, None] - arcs.opens) % DAY <= arcs.length, axis=0)
    shared = suits.astype(np.float32) @ suits.T.astype(np.float32)
    return suits[(shared == suits.sum(axis=1)[:, None]).sum(axis=1) == 1]


def _program(arcs: Arcs, suits: Bools, sizes: Floats, prices: Floats, known: float) -> Program:
    program, times = Program(), np.arange(len(suits))
    at, kind = np.divmod(np.arange(len(times) * len(sizes)), len(sizes))
    runs = program.columns("runs", (at, kind), cost=prices[kind], integer=True)
    leg, time = np.nonzero(suits.T)
    whole = leg < _MOST_UNSPLIT
    parts = ((whole, True), (~whole, False))
    rides = np.concatenate([program.columns("rides", (leg[own],), upper=1, integer=kept) for own, kept in parts])
    program.add(program.rows("leaves", (np.arange(suits.shape[1]),), lower=1, upper=1)[leg], rides)
    for fills in (arcs.by_quantity, arcs.by_volume)[: 1 + arcs.by_volume.any()]:
        room = program.rows("room", (times,), upper=FORGIVEN)
        program.add(room[time], rides, fills[leg])
        program.add(room[at], runs, -sizes[kind])
    patterns = np.unique(suits, axis=1)
    served = program.rows("served", (np.arange(patterns.shape[1]),), lower=1)
    program.add(served[:, None], runs, patterns[at].T)
    program.add(program.rows("known", (times[:1],), lower=known - 1e-6), runs, prices[kind])
    return program
