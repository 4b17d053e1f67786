"""The Lagrangian's value: (12) and (36) of the paper, with multipliers for the further rules."""

from typing import NamedTuple

import numpy as np

from solver.default.bounds.knapsack_items import Knapsack
from solver.default.bounds.lane_subproblem import Candidates, gather, lane_prices, proven_value, solve_lane
from solver.default.bounds.multipliers import Multipliers
from solver.default.bounds.relaxation import (
    CLOSED,
    ENDING,
    HOUR_PRICES,
    LEG_PRICES,
    OPEN,
    SURPLUS,
    SURPLUS_PRICES,
    TRANSFER_PRICES,
    TRANSFER_ROOM,
    Decisions,
    Relaxation,
)
from solver.default.bounds.subgradient import add_ends, add_flow, add_trailers
from solver.default.bounds.unsplit_lane import solve_unsplit_lane
from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Bools, Floats, Ints, Records, Singles, unsigned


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
    duals: Records
    values: Floats
    """Of each lane if open; only a floor where that is positive."""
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
        if lane_pass.effort.most_nodes:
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
def _add_unsplit_lane(
    relaxation: Relaxation,
    at: Multipliers,
    decisions: Decisions,
    index: int,
    enough: float,
    proving: bool,
    lane_pass: LanePass,
) -> tuple[float, int]:
    lane, terms, gradient = relaxation.lanes[index], lane_pass.knapsack.terms[0], lane_pass.gradient.demands
    prices, dual, found = lane_prices(relaxation, at, index), lane_pass.duals[index], lane_pass.candidates.demand
    terms.cost, terms.least, terms.whole = prices.cost, prices.least, relaxation.whole
    terms.capacity, terms.spare, terms.max_load = lane.capacity, lane.spare, lane.max_load
    terms.first_step, terms.premium_cost = lane.first_step, lane.cost
    terms.tolerance, terms.most_nodes = lane_pass.effort.precision * terms.cost, lane_pass.effort.most_nodes
    packing, work = solve_unsplit_lane(
        relaxation, at, decisions, index, prices, enough, proving, dual, lane_pass.knapsack, found
    )
    if packing.value < (np.inf if decisions.lanes[index] == OPEN else 0.0):
        load = volume = 0.0
        for place in range(terms.count):
            item = lane_pass.knapsack.items[place]
            if item.share > 0:
                demand, share = unsigned(item.demand), np.float32(item.share)
                quantity = item.share * relaxation.demands[demand].quantity
                load, volume = load + quantity, volume + quantity * relaxation.demands[demand].volume_ratio
                gradient[lane.source_row, demand] += share
                gradient[lane.target_row, demand] -= share
                if len(relaxation.limits):
                    gradient[relaxation.hubs + HOUR_PRICES, demand] += share * lane.hours
                    gradient[relaxation.hubs + LEG_PRICES, demand] += share
                if len(lane_pass.flows):
                    lane_pass.flows[index, relaxation.ends[2, demand]] += quantity
        add_trailers(relaxation, index, packing.trailers, load, volume, lane_pass.gradient)
    return packing.bound if proving or packing.value >= enough else packing.value, work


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
