"""One batch of simulated annealing."""

import math
from typing import NamedTuple

import numpy as np

from solver.annealing.empty_flow import average_prices
from solver.annealing.randomness import allowance
from solver.default.search import tuning
from solver.default.search.costs import billed_load, exact_trailers, lane_overflow, marginal_price, no_freight
from solver.default.search.entry_moves import try_entries
from solver.default.search.guide import Guide
from solver.default.search.loading import OUT, balance_empties, load_lane
from solver.default.search.proposals import MOST_STEPS, propose
from solver.default.search.service_moves import try_services
from solver.default.search.state import FRACTIONAL, NOT_LATE, NOT_OVER, State
from solver.kernels.compilation import inlined, kernel
from solver.model.arrays import Ints, wide


class Temperatures(NamedTuple):
    """The temperatures of one batch, for moves over services and for moves of single entries."""

    services: float
    entries: float
    service_share: float
    """This part of the work goes to moves over services, and the rest to moves of single entries."""


@kernel
def anneal(state: State, guide: Guide, temperatures: Temperatures, work: int, best: Ints) -> None:
    """Tries moves for so much work. While costs are exact, keeps in `best` the cheapest plan met that breaks no
    rule."""
    totals = state.totals[0]
    steps = np.zeros((MOST_STEPS, 3), np.int32)
    end, credit = totals.work + work, 0.0
    while totals.work < end and not state.halt[0]:
        before = totals.work
        totals.work += 2
        if credit > 0:
            count = propose(state, guide, steps)
            if count:
                try_services(state, steps[:count], allowance(totals, temperatures.services))
            credit -= (totals.work - before) * (1 - temperatures.service_share)
        else:
            try_entries(state, guide, temperatures.entries)
            credit += (totals.work - before) * temperatures.service_share
        # In a steep descent every move is a new best, and copying the plan would take all the time.
        if 8 * (totals.work - totals.saved_at) > best.size or totals.work >= end:
            _save_if_best(state, best)


@inlined
def _save_if_best(state: State, best: Ints) -> None:
    totals = state.totals[0]
    cost = totals.cost + totals.empties
    valid = totals.lateness < NOT_LATE and totals.overflow < NOT_OVER and totals.changes <= totals.max_changes
    exact = not (totals.stiffness or totals.estimates_empties or state.halt[0])
    if valid and exact and cost < totals.best - totals.tolerance:
        totals.best, totals.saved_at = cost, totals.work
        for destination in range(len(best)):
            for terminal in range(len(best)):
                best[terminal, destination] = state.entries[terminal, destination].next


@kernel
def soften(state: State, stiffness: float, learning: float, error_allowed: float) -> None:
    """Sets the stiffness, and adapts each service's softened cost at the rate `learning`.

    A fractional lane's price moves towards its marginal price. A lane of whole trailers hardens while its softening
    hides more than `error_allowed` trailers, and softens again otherwise. So a lane that could shed its last trailer is
    pressed to, while one that cannot soon pays its true cost.
    """
    totals = state.totals[0]
    totals.stiffness, totals.softness = stiffness, 1 / stiffness if stiffness else 0.0
    for source in range(len(state.terminals)):
        for place in range(state.terminals[source].services_out):
            target = wide(state.services[OUT, source, place])
            lane = state.lanes[source, target]
            fill = billed_load(totals, lane, no_freight(0)) * lane.per_unit
            if totals.counting == FRACTIONAL:
                lane.price += learning * (marginal_price(totals, lane, fill) - lane.price)
            elif stiffness:
                error = exact_trailers(state, lane, fill) - lane.trailers
                softness = lane.softness * math.exp(learning * (error_allowed - error))
                lane.softness = min(max(softness, 1e-4), totals.softness)
            if totals.has_lane_limits:
                beyond = lane_overflow(totals, lane, no_freight(0))
                weight = lane.limit_weight * (tuning.LANE_WEIGHT_RISE if beyond else tuning.LANE_WEIGHT_FALL)
                weight = np.float32(min(max(weight, 1.0), 1e3))
                totals.overflow, lane.limit_weight = (
                    totals.overflow + (np.float64(weight) - lane.limit_weight) * beyond,
                    weight,
                )
            load_lane(state, source, target, no_freight(0))
            totals.work += 2
    if totals.has_empties:
        balance_empties(state)
        totals.balancings += 1
        average_prices(state.empties, totals.balancings)
