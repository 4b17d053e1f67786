"""One batch of simulated annealing, and the upkeep between batches."""

import math
from typing import NamedTuple

import numpy as np

from solver.annealing.empty_flow import average_prices, choose_prices
from solver.annealing.randomness import allowance, below, uniform
from solver.kernels.compilation import inlined, inner, kernel
from solver.model.arrays import Floats, Ints, wide
from solver.model.problem import NONE
from solver.timetable.search import parameters
from solver.timetable.search.boarding import balance_empties, recost
from solver.timetable.search.departure_costs import objective, true_cost
from solver.timetable.search.departure_state import HUB_SERVICES, SPLIT_LANES, State
from solver.timetable.search.journal import lift
from solver.timetable.search.moves import (
    along_path,
    any_departure_of,
    lift_last_step,
    lift_rider,
    lift_with_others,
    next_rider,
    push,
    recreate,
    redirect,
)
from solver.timetable.search.repacking import repack
from solver.timetable.search.windows import drift

SINGLE, SWAP, EMPTY_LAST, PUSH, REPACK, DRIFT, REDIRECT = range(7)
LANE, TIME = range(2)
"""The rows of a snapshot, which gives each leg's lane and time of day. Unused legs have no lane."""


class Temperatures(NamedTuple):
    """The temperatures of one batch, for moves of whole vehicles and for moves of single demands."""

    vehicles: float
    demands: float
    """For the moves of one demand or a few."""
    focus: float
    """This part of the moves begins at a lane with several departures."""


@kernel
def anneal(state: State, temperatures: Temperatures, shares: Floats, work: int, best: Ints) -> None:
    """Tries moves for so much work. Each kind of move gets its share of the work. While the empties are exact, `best`
    keeps the cheapest state."""
    totals = state.totals[0]
    end, turns = totals.work + work, np.where(shares > 0, 0.0, np.inf)
    while totals.work < end and not state.halt[0]:
        kind, before = wide(turns.argmin()), totals.work
        _move(state, kind, _pick(state, temperatures.focus), temperatures)
        totals.work += 3
        turns[kind] += (totals.work - before) / shares[kind]
        # In a steep descent every move is a new best, and copying would take all the time.
        if totals.work - totals.saved_at > len(state.legs) or totals.work >= end:
            save_if_best(state, best)


@inlined
def save_if_best(state: State, best: Ints) -> None:
    totals = state.totals[0]
    if true_cost(totals) < totals.best - totals.tolerance and not (totals.estimates_empties or state.halt[0]):
        totals.best, totals.saved_at = true_cost(totals), totals.work
        write_snapshot(state, best)


@inner
def _pick(state: State, focus: float) -> int:
    """A departure with freight. Only lanes with several departures cost more than in the plan, so the search turns
    to those, and to the departures that connect with them."""
    totals, number = state.totals[0], NONE
    if totals.split_lanes and uniform(totals) < focus:
        row, column = divmod(below(totals, totals.split_lanes), len(state.terminals))
        number = any_departure_of(state, wide(state.links[SPLIT_LANES, row, column]))
        if number != NONE and uniform(totals) < parameters.CONNECTING:
            number = along_path(state, next_rider(state, number))
    if number == NONE:
        number = below(totals, totals.records_used)
    if not state.departures[number].riders:
        number = along_path(state, wide(state.demands[below(totals, len(state.demands))].first_leg))
    return number


@inner
def _move(state: State, kind: int, number: int, temperatures: Temperatures) -> None:
    totals = state.totals[0]
    temperature = temperatures.demands if kind in (SINGLE, SWAP) else temperatures.vehicles
    ceiling, noise = objective(totals) + allowance(totals, temperature), parameters.NOISE * temperatures.demands
    ceiling += totals.tolerance
    if kind == DRIFT:
        drift(state, number)
    elif kind == REPACK:
        repack(state, wide(state.departures[number].lane), ceiling)
    elif kind == REDIRECT:
        redirect(state, number, ceiling, noise)
    else:
        if kind == SINGLE and totals.reroutes and uniform(totals) < parameters.ANY_DEMAND:
            lift(state, below(totals, len(state.demands)))
        elif kind == SINGLE:
            lift_rider(state, number)
        elif kind == SWAP:
            lift_with_others(state, number)
        elif kind == EMPTY_LAST:
            lift_last_step(state, number)
        else:
            _empty_and_push(state, number)
        recreate(state, ceiling, noise)


@inlined
def _empty_and_push(state: State, number: int) -> None:
    """Pushes a departure that the freight of this one might take, if it left at another time."""
    lane = wide(state.departures[along_path(state, next_rider(state, number))].lane)
    if uniform(state.totals[0]) < parameters.EMPTYING_FIRST:
        lift_last_step(state, number)
    other = any_departure_of(state, lane)
    if other != NONE:
        push(state, other)


@inner
def write_snapshot(state: State, snapshot: Ints) -> None:
    for demand in state.demands:
        for leg in range(demand.first_leg, demand.first_leg + demand.most_legs):
            departure = state.departures[state.legs[leg].departure]
            snapshot[LANE, leg] = departure.lane if leg < demand.first_leg + demand.legs else NONE
            snapshot[TIME, leg] = departure.time
    state.totals[0].work += len(state.legs) // 8


@kernel
def refresh(state: State, softest: float, learning: float, error_allowed: float) -> None:
    """Balances the empties, lists the services, and adapts each one's softness at the rate `learning`.

    A lane hardens while its softening hides more than `error_allowed` of a trailer's cost, and softens again otherwise.
    So a lane that could shed a vehicle is pressed to, while one that cannot soon pays its true cost.
    """
    totals = state.totals[0]
    if totals.has_empties:
        balance_empties(state)
        totals.balancings += 1
    average_prices(state.empties, totals.balancings + 1)
    choose_prices(state.empties, totals.estimates_empties)
    for terminal in state.terminals:
        terminal.hub_services = 0
    totals.split_lanes = 0
    for number in range(totals.records_used):
        lane_number = state.departures[number].lane
        if lane_number == NONE or state.lanes[lane_number].first_departure != number:
            continue
        lane = state.lanes[lane_number]
        source, target = state.terminals[lane.source], state.terminals[lane.target]
        if target.transfers:
            state.links[HUB_SERVICES, lane.source, source.hub_services] = lane_number
            source.hub_services += 1
        if lane.departures > 1:
            row, column = divmod(totals.split_lanes, len(state.terminals))
            state.links[SPLIT_LANES, row, column] = lane_number
            totals.split_lanes += 1
        softening = lane.discount / max(lane.cost + lane.empties_price, 1e-300)
        softness = max(lane.softness, parameters.HARDEST) * math.exp(learning * (error_allowed - min(softening, 2.0)))
        lane.softness = min(softness, softest) if learning and lane.softness else softest
        lane.empties_price = (
            state.empties.terminals[lane.target].mean_price - state.empties.terminals[lane.source].mean_price
        )
        while number != NONE:
            recost(state, number)
            number = wide(state.departures[number].following)
            totals.work += 2
    totals.unbalanced = False
