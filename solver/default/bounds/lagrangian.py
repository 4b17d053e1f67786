"""The Lagrangian's value: (12) and (36) of the paper, with multipliers for the further rules."""

from typing import NamedTuple

import numpy as np

from solver.default.bounds.expected.load_choice import (
    DEMAND,
    MOST_ENUMERATED,
    NO_ITEMS,
    RIDES_IN_BEST,
    LoadChoice,
    try_all,
)
from solver.default.bounds.expected.local_search import search_locally
from solver.default.bounds.expected_lane import EVERY_DEMAND, adapt_cutoff, complete_lane, pose_lane
from solver.default.bounds.knapsack_items import Knapsack
from solver.default.bounds.lane_subproblem import Candidates, LanePrices, gather, lane_prices, proven_value, solve_lane
from solver.default.bounds.multipliers import Multipliers
from solver.default.bounds.relaxation import (
    CLOSED,
    ENDING,
    HOUR_PRICES,
    OPEN,
    SURPLUS,
    SURPLUS_PRICES,
    TRANSFER_PRICES,
    TRANSFER_ROOM,
    Decisions,
    Relaxation,
)
from solver.default.bounds.subgradient import add_demand, add_ends, add_flow, add_trailers
from solver.default.bounds.unsplit_lane import collect_items, priced_value, solve_unsplit_lane
from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Bools, Floats, Ints, Record, Records, Singles, unsigned
from solver.model.expected_costs import ERROR
from solver.model.problem import NONE


class Effort(NamedTuple):
    """How well each lane is solved."""

    precision: float
    """To which its value is sought, as a part of a trailer's cost."""
    most_nodes: int = 0
    """For the branch and bound of a lane's knapsack. With 0, lanes are the paper's continuous knapsacks instead."""


class LanePass(NamedTuple):
    """What a pass over the lanes works with and leaves behind."""

    candidates: Candidates
    knapsack: Knapsack
    choice: LoadChoice
    duals: Records
    values: Floats
    """Of each lane if open; only a floor where that is positive."""
    floors: Floats
    """The same, as far as it is proven. It differs from `values` only under expected trailers."""
    gradient: Multipliers
    """Zero before the pass."""
    flows: Singles
    """[lane, destination] adds up the freight. Without rows, that is skipped."""
    effort: Effort
    halt: Bools
    """Another thread sets its one flag to end a long pass."""


@inner
def solve_lanes(
    relaxation: Relaxation,
    at: Multipliers,
    decisions: Decisions,
    lanes: Ints,
    margin_wanted: float,
    proving: bool,
    lane_pass: LanePass,
) -> tuple[float, int]:
    """Solves these lanes' subproblems, and adds up the subgradient. Returns the Lagrangian's value, as if only they
    existed, and the work done. A closed lane's price is refined until its value exceeds `margin_wanted`."""
    total, work = _constant(relaxation, at), 0
    for index in lanes:
        if decisions.lanes[index] == CLOSED or lane_pass.halt[0]:
            continue
        enough = np.inf if decisions.lanes[index] == OPEN else margin_wanted
        if lane_pass.effort.most_nodes and relaxation.varies:
            value, more_work = _add_expected_lane(relaxation, at, decisions, index, enough, lane_pass)
        elif lane_pass.effort.most_nodes:
            value, more_work = _add_unsplit_lane(relaxation, at, decisions, index, enough, proving, lane_pass)
        else:
            value, more_work = _add_continuous_lane(relaxation, at, decisions, index, enough, lane_pass)
        lane_pass.values[index], work = value, work + more_work
        if value < 0 or decisions.lanes[index] == OPEN:
            total += value
    add_ends(relaxation, lane_pass.gradient)
    return total, work


@inlined
def _add_continuous_lane(
    relaxation: Relaxation, at: Multipliers, decisions: Decisions, index: int, enough: float, lane_pass: LanePass
) -> tuple[float, int]:
    lane, candidates, prices = relaxation.lanes[index], lane_pass.candidates, lane_prices(relaxation, at, index)
    count, first = gather(relaxation, at, decisions, index, prices, candidates)
    as_given = first >= 0 and not len(relaxation.volume_ratio)
    quantity = relaxation.single_quantity[first : first + count] if as_given else candidates.quantity[:count]
    margin = candidates.margin[:count]
    choice = solve_lane(lane, lane_pass.duals[index], margin, quantity, prices, enough, lane_pass.effort.precision)
    work = (count if first >= 0 else 8 * count) + 300
    if choice.value < 0 or decisions.lanes[index] == OPEN:
        work += 2 * count + 600
        load, volume = add_flow(
            relaxation, index, count, first, choice, candidates, lane_pass.gradient, lane_pass.flows
        )
        add_trailers(relaxation, index, choice.trailers, load, volume, lane_pass.gradient)
    return choice.value, work


@inlined
def _pose_knapsack(relaxation: Relaxation, lane: Record, prices: LanePrices, effort: Effort, terms: Record) -> None:
    terms.cost, terms.least, terms.whole = prices.cost, prices.least, relaxation.whole
    terms.capacity, terms.max_load = lane.capacity, lane.max_load
    terms.first_step, terms.premium_cost = lane.first_step, lane.cost
    terms.tolerance, terms.most_nodes = effort.precision * terms.cost, effort.most_nodes


@inlined
def _add_unsplit_lane(
    relaxation: Relaxation,
    at: Multipliers,
    decisions: Decisions,
    index: int,
    enough: float,
    proving: bool,
    lane_pass: LanePass,
) -> tuple[float, int]:
    terms, prices, dual = lane_pass.knapsack.terms[0], lane_prices(relaxation, at, index), lane_pass.duals[index]
    _pose_knapsack(relaxation, relaxation.lanes[index], prices, lane_pass.effort, terms)
    packing, work = solve_unsplit_lane(
        relaxation, at, decisions, index, prices, enough, proving, dual, lane_pass.knapsack, lane_pass.candidates.demand
    )
    if packing.value < (np.inf if decisions.lanes[index] == OPEN else 0.0):
        load = volume = 0.0
        for place in range(terms.count):
            item = lane_pass.knapsack.items[place]
            if item.share > 0:
                more = add_demand(relaxation, index, item.demand, item.share, lane_pass.gradient, lane_pass.flows)
                load, volume = load + more[0], volume + more[1]
        add_trailers(relaxation, index, packing.trailers, load, volume, lane_pass.gradient)
    return packing.bound if proving or packing.value >= enough else packing.value, work


@inlined
def _add_expected_lane(
    relaxation: Relaxation, at: Multipliers, decisions: Decisions, index: int, enough: float, lane_pass: LanePass
) -> tuple[float, int]:
    """Adds the best choice that the local search finds. Returns its value, which is no bound, and the work done."""
    lane, prices, dual = relaxation.lanes[index], lane_prices(relaxation, at, index), lane_pass.duals[index]
    knapsack, choice = lane_pass.knapsack, lane_pass.choice
    terms, work = choice.terms[0], 0
    _pose_knapsack(relaxation, lane, prices, lane_pass.effort, knapsack.terms[0])
    terms.work, settled = 0, False
    while not settled:
        knapsack.terms[0].cutoff = dual.cutoff = min(dual.cutoff, 0.85 * prices.cost / lane.capacity)
        work += collect_items(relaxation, at, decisions, index, prices, knapsack, lane_pass.candidates.demand) + 200
        value = max(priced_value(knapsack, dual.cutoff), priced_value(knapsack, prices.cost / lane.capacity))
        if value >= enough:
            return value, work
        pose_lane(relaxation.demands, lane, prices, dual, knapsack, choice)
        search_locally(choice)
        settled = adapt_cutoff(lane, dual, choice)
    if terms.best < (np.inf if decisions.lanes[index] == OPEN else 0.0):
        load = volume = 0.0
        for item in range(terms.count):
            if choice.items[RIDES_IN_BEST, item]:
                demand = np.int32(choice.items[DEMAND, item])
                more = add_demand(relaxation, index, demand, 1.0, lane_pass.gradient, lane_pass.flows)
                load, volume = load + more[0], volume + more[1]
        add_trailers(relaxation, index, terms.best_size / lane.size, load, volume, lane_pass.gradient)
    return terms.best, work + terms.work


@kernel
def pose_next_proof(
    relaxation: Relaxation, at: Multipliers, decisions: Decisions, lane_pass: LanePass, first: int, enough: float
) -> int:
    """Finds the next lane, from `first` on, whose value needs a proof under expected trailers, and leaves it with all
    its demands in `lane_pass.choice`. The lanes passed over get their `floors`. Returns -1 after the last."""
    knapsack, choice, terms = lane_pass.knapsack, lane_pass.choice, lane_pass.choice.terms[0]
    for index in range(first, len(relaxation.lanes)):
        if decisions.lanes[index] == CLOSED or lane_pass.halt[0]:
            continue
        lane, prices, dual = relaxation.lanes[index], lane_prices(relaxation, at, index), lane_pass.duals[index]
        _pose_knapsack(relaxation, lane, prices, lane_pass.effort, knapsack.terms[0])
        knapsack.terms[0].cutoff = EVERY_DEMAND
        terms.work += collect_items(relaxation, at, decisions, index, prices, knapsack, lane_pass.candidates.demand)
        floor = lane_pass.floors[index] = priced_value(knapsack, prices.cost / lane.capacity)
        # With vehicles and volume, the size that the empties go by may be that of the smaller fill.
        if floor >= enough and decisions.lanes[index] != OPEN and not (lane.density and lane.first_step != NONE):
            continue
        pose_lane(relaxation.demands, lane, prices, dual, knapsack, choice)
        search_locally(choice)
        complete_lane(relaxation.demands, lane, dual, knapsack, choice)
        if terms.count > MOST_ENUMERATED:
            return index
        terms.best = np.inf
        try_all(terms, choice.steps, choice.items, 0, terms.count, NO_ITEMS)
        lane_pass.floors[index] = terms.best - ERROR * max(terms.cost, terms.own_cost) * (1 + terms.best_fill)
    return NONE


@inner
def _constant(relaxation: Relaxation, at: Multipliers) -> float:
    total, potentials, facts = relaxation.constant, at.demands, relaxation.terminal_facts
    for demand in range(len(relaxation.quantity)):
        origin, destination = unsigned(relaxation.ends[0, demand]), unsigned(relaxation.ends[1, demand])
        worth = np.float64(potentials[destination, demand]) - np.float64(potentials[origin, demand])
        for limit in range(len(relaxation.limits)):
            worth -= relaxation.limits[limit, demand] * potentials[relaxation.hubs + HOUR_PRICES + limit, demand]
        total += relaxation.quantity[demand] * worth
    for terminal in range(facts.shape[1]):
        total += at.terminals[SURPLUS_PRICES, terminal] * facts[SURPLUS, terminal]
        if at.terminals[TRANSFER_PRICES, terminal] > 0:
            total -= at.terminals[TRANSFER_PRICES, terminal] * (
                facts[TRANSFER_ROOM, terminal] + facts[ENDING, terminal]
            )
    return total


@kernel
def certify(
    relaxation: Relaxation, at: Multipliers, decisions: Decisions, candidates: Candidates, lane_pass: LanePass
) -> float:
    """The bound that is reported: over every lane, in double precision. Leaves each lane's value in the pass."""
    total = _constant(relaxation, at)
    magnitude = abs(total)
    for index in range(len(relaxation.lanes)):
        lane = relaxation.lanes[index]
        if lane_pass.halt[0]:
            return -np.inf
        if decisions.lanes[index] == CLOSED:
            continue
        prices = lane_prices(relaxation, at, index)
        count, first = gather(relaxation, at, decisions, index, prices, candidates)
        as_given = first >= 0 and not len(relaxation.volume_ratio)
        quantity = relaxation.quantity[first : first + count] if as_given else candidates.quantity[:count]
        value = proven_value(lane, lane_pass.duals[index], candidates.margin[:count], quantity, prices)
        lane_pass.values[index] = value
        if value < 0 or decisions.lanes[index] == OPEN:
            total += value
            magnitude += abs(value)
    return total - 1e-12 * magnitude
