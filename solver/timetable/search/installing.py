"""Puts a whole timetable into the state."""

import math

from solver.default.search.balancing import rebalance
from solver.kernels.compilation import inlined, kernel
from solver.model.arrays import Ints
from solver.model.problem import NONE
from solver.timetable.search.annealing import LANE, TIME, write_snapshot
from solver.timetable.search.costs import Load, true_cost
from solver.timetable.search.journal import conclude
from solver.timetable.search.loading import alight, board, close_if_empty, departure_at, recost_lane
from solver.timetable.search.placing import place
from solver.timetable.search.state import State, wide


@kernel
def prepare(state: State, fixed: Ints) -> None:
    """Charges for the lanes that are locked open, and opens the `fixed` departures, which are a snapshot's two rows."""
    for lane in state.lanes:
        recost_lane(state, lane, Load(0.0, 0.0, 0.0, 0.0))
    for each in range(fixed.shape[1]):
        state.departures[departure_at(state, wide(fixed[LANE, each]), wide(fixed[TIME, each]))].fixed = True
        state.totals[0].unserved += 1


@kernel
def install(state: State, snapshot: Ints, missing: Ints) -> bool:
    """The demands in `missing` have no legs in the snapshot, and are placed on the plan's paths in that order. The
    snapshot is then complete, and is the best so far. False if some demand cannot be on time."""
    totals = state.totals[0]
    _clear(state)
    for leg in range(len(state.legs)):
        if snapshot[LANE, leg] != NONE:
            board(state, leg, departure_at(state, wide(snapshot[LANE, leg]), wide(snapshot[TIME, leg])))
    estimates, totals.estimates_empties = totals.estimates_empties, True
    for number in missing:
        if not place(state, wide(number), math.inf, 0.0):
            return False
        conclude(state, math.inf)
    totals.estimates_empties = estimates
    if totals.has_empties:
        rebalance(state)  # type: ignore[arg-type]
    write_snapshot(state, snapshot)
    totals.best = true_cost(totals)
    return True


@inlined
def _clear(state: State) -> None:
    for demand in state.demands:
        for leg in range(demand.first_leg, demand.first_leg + demand.legs):
            alight(state, wide(leg))
    for number in range(state.totals[0].records_used - 1, -1, -1):
        close_if_empty(state, number)
