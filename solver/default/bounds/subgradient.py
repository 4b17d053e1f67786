"""What the lanes' solutions add to the Lagrangian's subgradient."""

import numpy as np

from solver.default.bounds.lane_subproblem import Candidates, Choice
from solver.default.bounds.multipliers import Multipliers
from solver.default.bounds.relaxation import (
    ENDING,
    HOUR_PRICES,
    LEG_PRICES,
    SURPLUS,
    SURPLUS_PRICES,
    TRANSFER_PRICES,
    TRANSFER_ROOM,
    Relaxation,
)
from solver.kernels.compilation import inlined, inner, vectorised
from solver.model.arrays import Singles, unsigned


@inlined
def add_trailers(
    relaxation: Relaxation, index: int, trailers: float, load: float, volume: float, gradient: Multipliers
) -> None:
    lane = relaxation.lanes[index]
    gradient.terminals[TRANSFER_PRICES, lane.target] += load
    gradient.terminals[SURPLUS_PRICES, lane.target] += trailers * lane.size - load
    gradient.terminals[SURPLUS_PRICES, lane.source] -= trailers * lane.size - load
    if len(relaxation.volume_ratio):
        gradient.volume_shares[index] = (volume * lane.density - load) / (lane.capacity * max(trailers, 1.0))


@inlined
def add_demand(
    relaxation: Relaxation, index: int, number: np.int32, share: float, gradient: Multipliers, flows: Singles
) -> tuple[float, float]:
    """Adds a share of one demand. Returns the quantity and the volume that ride."""
    lane, demand, single, rows = relaxation.lanes[index], unsigned(number), np.float32(share), gradient.demands
    quantity = share * relaxation.demands[demand].quantity
    rows[lane.source_row, demand] += single
    rows[lane.target_row, demand] -= single
    if len(relaxation.limits):
        rows[relaxation.hubs + HOUR_PRICES, demand] += single * lane.hours
        rows[relaxation.hubs + LEG_PRICES, demand] += single
    if len(flows):
        flows[index, relaxation.ends[2, demand]] += quantity
    return quantity, quantity * relaxation.demands[demand].volume_ratio


@vectorised
def add_flow(
    relaxation: Relaxation,
    index: int,
    count: int,
    first: int,
    choice: Choice,
    candidates: Candidates,
    subgradient: Multipliers,
    flows: Singles,
) -> tuple[float, float]:
    """Adds the freight of a continuous knapsack's solution. Returns the quantity and the volume that ride."""
    lane, gradient, demands = relaxation.lanes[index], subgradient.demands, candidates.demand
    low, high, part = np.float32(choice.low), np.float32(choice.high), np.float32(choice.part)
    zero, one = np.float32(0), np.float32(1)
    tail, head, share = gradient[lane.source_row], gradient[lane.target_row], candidates.margin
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
            tail[unsigned(demands[place])] += riding
            head[unsigned(demands[place])] -= riding

    if relaxation.always_prices_limits:
        hours, legs = gradient[relaxation.hubs + HOUR_PRICES], gradient[relaxation.hubs + LEG_PRICES]
        lane_hours = np.float32(lane.hours)
        if first >= 0:
            hours, legs = hours[first:], legs[first:]
            for place in range(count):
                hours[place] += lane_hours * share[place]
                legs[place] += share[place]
        else:
            for place in range(count):
                hours[unsigned(demands[place])] += lane_hours * share[place]
                legs[unsigned(demands[place])] += share[place]
    if not len(flows) and not len(relaxation.volume_ratio):
        return choice.load, 0.0
    load = volume = 0.0
    for place in range(count):
        if share[place] > 0:
            demand = unsigned(first + place if first >= 0 else demands[place])
            quantity = share[place] * relaxation.quantity[demand]
            load, volume = (
                load + quantity,
                volume + (quantity * relaxation.volume_ratio[demand] if len(relaxation.volume_ratio) else 0.0),
            )
            if len(flows):
                flows[index, relaxation.ends[2, demand]] += quantity
    return load, volume


@inner
def add_ends(relaxation: Relaxation, gradient: Multipliers) -> None:
    rows, facts = gradient.demands, relaxation.terminal_facts
    for demand in range(len(relaxation.quantity)):
        rows[unsigned(relaxation.ends[0, demand]), demand] -= np.float32(1)
        rows[unsigned(relaxation.ends[1, demand]), demand] += np.float32(1)
        for limit in range(len(relaxation.limits)):
            most, row = relaxation.limits[limit, demand], relaxation.hubs + HOUR_PRICES + limit
            rows[row, demand] = rows[row, demand] - most if most > 0 else 0.0
    for terminal in range(facts.shape[1]):
        room = facts[TRANSFER_ROOM, terminal]
        excess = gradient.terminals[TRANSFER_PRICES, terminal] - facts[ENDING, terminal] - room
        gradient.terminals[TRANSFER_PRICES, terminal] = excess if room < np.inf else 0.0
        gradient.terminals[SURPLUS_PRICES, terminal] += facts[SURPLUS, terminal]
