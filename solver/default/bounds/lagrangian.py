"""The Lagrangian's value and subgradient: (12) and (36) of the paper, with multipliers for the further rules."""

from typing import NamedTuple

import numpy as np

from solver.default.bounds.lane_subproblem import Cargo, Choice, gather, lane_prices, proven_value, solve_lane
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
    Multipliers,
    Relaxation,
)
from solver.kernels.compilation import inner, kernel, vectorised
from solver.model.arrays import Bools, Floats, Ints, Records, Singles


class Sweep(NamedTuple):
    """What a pass over the lanes works with and leaves behind."""

    cargo: Cargo
    duals: Records
    values: Floats
    """Of each lane if open; only a floor where that is positive."""
    gradient: Multipliers
    """Zero before the pass."""
    flows: Singles
    """[lane, destination] adds up the freight. Without rows, that is skipped."""
    precision: float
    """To which a lane's value is sought, as a part of its cost."""
    halt: Bools
    """Another thread sets its one flag to end a long pass."""


@inner
def sweep_lanes(
    relaxation: Relaxation, at: Multipliers, decisions: Decisions, lanes: Ints, margin_wanted: float, sweep: Sweep
) -> tuple[float, int]:
    """The value, as if only these lanes existed, and the work done. A closed lane's price is refined until its value
    exceeds `margin_wanted`."""
    total, work, cargo = _constant(relaxation, at), 0, sweep.cargo
    for index in lanes:
        lane = relaxation.lanes[index]
        if decisions.lanes[index] == CLOSED or sweep.halt[0]:
            continue
        count, first = gather(relaxation, at, decisions, index, cargo)
        quantity = relaxation.single_quantity[first : first + count] if first >= 0 else cargo.quantity[:count]
        cost, toll = lane_prices(relaxation, at, lane)
        enough = np.inf if decisions.lanes[index] == OPEN else margin_wanted
        choice = solve_lane(
            lane,
            sweep.duals[index],
            cargo.margin[:count],
            quantity,
            cost,
            toll,
            relaxation.whole,
            enough,
            sweep.precision,
        )
        sweep.values[index] = choice.value
        work += (count if first >= 0 else 8 * count) + 300
        if choice.value < 0 or decisions.lanes[index] == OPEN:
            total += choice.value
            work += 2 * count + 600
            _add_flow(relaxation, index, count, first, choice, sweep)
    _add_ends(relaxation, sweep.gradient)
    return total, work


@vectorised
def _add_flow(relaxation: Relaxation, index: int, count: int, first: int, choice: Choice, sweep: Sweep) -> None:
    lane, gradient, demands = relaxation.lanes[index], sweep.gradient.demands, sweep.cargo.demand
    low, high, part = np.float32(choice.low), np.float32(choice.high), np.float32(choice.part)
    zero, one = np.float32(0), np.float32(1)
    tail, head, share = gradient[lane.source_row], gradient[lane.target_row], sweep.cargo.margin
    if first >= 0:
        tail, head = tail[first:], head[first:]
        for place in range(count):
            riding = one if share[place] + high < zero else part if share[place] + low < zero else zero
            share[place] = riding
            tail[place] += riding
            head[place] -= riding
    else:
        for place in range(count):
            riding = one if share[place] + high < zero else part if share[place] + low < zero else zero
            share[place] = riding
            tail[np.uint32(demands[place])] += riding
            head[np.uint32(demands[place])] -= riding

    if len(relaxation.limits):
        hours, legs = gradient[relaxation.hubs + HOUR_PRICES], gradient[relaxation.hubs + LEG_PRICES]
        lane_hours = np.float32(lane.hours)
        if first >= 0:
            hours, legs = hours[first:], legs[first:]
            for place in range(count):
                hours[place] += lane_hours * share[place]
                legs[place] += share[place]
        else:
            for place in range(count):
                hours[demands[place]] += lane_hours * share[place]
                legs[demands[place]] += share[place]
    if len(sweep.flows):
        for place in range(count):
            if share[place] > 0:
                demand = first + place if first >= 0 else demands[place]
                sweep.flows[index, relaxation.ends[2, demand]] += share[place] * relaxation.single_quantity[demand]

    terminals, air = sweep.gradient.terminals, choice.trailers - choice.load
    terminals[TRANSFER_PRICES, lane.target] += choice.load
    terminals[SURPLUS_PRICES, lane.target] += air
    terminals[SURPLUS_PRICES, lane.source] -= air


@inner
def _constant(relaxation: Relaxation, at: Multipliers) -> float:
    total, potentials, facts = relaxation.constant, at.demands, relaxation.terminal_facts
    for demand in range(len(relaxation.quantity)):
        origin, destination = np.uint32(relaxation.ends[0, demand]), np.uint32(relaxation.ends[1, demand])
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


@inner
def _add_ends(relaxation: Relaxation, gradient: Multipliers) -> None:
    rows, facts = gradient.demands, relaxation.terminal_facts
    for demand in range(len(relaxation.quantity)):
        rows[np.uint32(relaxation.ends[0, demand]), demand] -= np.float32(1)
        rows[np.uint32(relaxation.ends[1, demand]), demand] += np.float32(1)
        for limit in range(len(relaxation.limits)):
            most, row = relaxation.limits[limit, demand], relaxation.hubs + HOUR_PRICES + limit
            rows[row, demand] = rows[row, demand] - most if most > 0 else 0.0
    for terminal in range(facts.shape[1]):
        room = facts[TRANSFER_ROOM, terminal]
        excess = gradient.terminals[TRANSFER_PRICES, terminal] - facts[ENDING, terminal] - room
        gradient.terminals[TRANSFER_PRICES, terminal] = excess if room < np.inf else 0.0
        gradient.terminals[SURPLUS_PRICES, terminal] += facts[SURPLUS, terminal]


@kernel
def certify(relaxation: Relaxation, at: Multipliers, decisions: Decisions, cargo: Cargo, sweep: Sweep) -> float:
    """The bound that is reported: over every lane, in double precision. Leaves each lane's value in the sweep."""
    total = _constant(relaxation, at)
    magnitude = abs(total)
    for index in range(len(relaxation.lanes)):
        lane = relaxation.lanes[index]
        if sweep.halt[0]:
            return -np.inf
        if decisions.lanes[index] == CLOSED:
            continue
        count, first = gather(relaxation, at, decisions, index, cargo)
        quantity = relaxation.quantity[first : first + count] if first >= 0 else cargo.quantity[:count]
        cost, toll = lane_prices(relaxation, at, lane)
        value = proven_value(lane, sweep.duals[index], cargo.margin[:count], quantity, cost, toll)
        sweep.values[index] = value
        if value < 0 or decisions.lanes[index] == OPEN:
            total += value
            magnitude += abs(value)
    return total - 1e-12 * magnitude
