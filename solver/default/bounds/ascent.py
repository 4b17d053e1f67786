"""Barahona and Anbil's volume algorithm: steps from the best multipliers so far, along an average of subgradients."""

from typing import NamedTuple

import numpy as np

from solver.default.bounds.lagrangian import LanePass, solve_lanes
from solver.default.bounds.lane_subproblem import Numbers
from solver.default.bounds.multipliers import Multipliers, step_surplus_prices
from solver.default.bounds.relaxation import (
    CLOSED,
    HOUR_PRICES,
    OPEN,
    SURPLUS_PRICES,
    THROUGHPUT,
    TRANSFER_PRICES,
    Decisions,
    Relaxation,
)
from solver.kernels.compilation import inner, kernel, vectorised
from solver.model.arrays import Floats, Ints, Record, Records

_SHRINK = 0.66
_LONGEST_INTERVAL = 25
_LEAST_USAGE = 1e-3
# Freight without volume must still take some room.
_MOST_VOLUME_SHARE = 0.999

CONTROL = np.dtype(
    [
        ("value", np.float64),  # at the centre
        ("full_value", np.float64),  # the value at the last full pass
        ("target", np.float64),
        ("enough", np.float64),
        ("margin", np.float64),  # a closed lane stays active while its value is below this
        ("step", np.float64),
        ("blend", np.float64),  # the most weight that a new subgradient gets
        ("least_blend", np.float64),
        ("growth", np.float64),  # of the step after a success
        ("limit_step_ratio", np.float64),  # the step of the limits' prices, as a part of that of the potentials
        ("share_step_ratio", np.float64),  # likewise, of the volume's shares
        ("patience", np.int64),  # failures before the step shrinks
        ("norm", np.float64),  # of the direction, squared; negative before the first
        ("failures", np.int64),
        ("interval", np.int64),
        ("since_full_pass", np.int64),
        ("active", np.int64),
        ("work", np.int64),
    ]
)


class Ascent(NamedTuple):
    """The state of the volume algorithm."""

    control: Records
    """One record."""
    centre: Multipliers
    trial: Multipliers
    direction: Multipliers
    usage: Floats
    """How far each lane is open, on average."""
    empties: Floats
    """[giver, taker]: the flow of empty trailers that goes with the surplus prices."""
    active: Ints
    """The lanes that are open or nearly so. Only these are looked at between full passes."""


@kernel
def ascent_steps(
    relaxation: Relaxation, decisions: Decisions, ascent: Ascent, lane_pass: LanePass, iterations: int, finish: bool
) -> None:
    """Makes so many steps of the volume algorithm. Ends early at `control.enough`. With `finish` it ends on a full
    pass, which `certify` needs."""
    control, active = ascent.control[0], ascent.active
    while not lane_pass.halt[0]:
        done = iterations <= 0 or control.value >= control.enough
        full_pass = (
            control.norm < 0
            or control.since_full_pass >= control.interval
            or (done and finish and control.since_full_pass > 0)
        )
        if full_pass:
            control.active = len(active)
            for index in range(len(active)):
                active[index] = index
        elif done:
            return
        else:
            _step(relaxation, ascent)
        at, margin = (ascent.centre, control.margin) if full_pass else (ascent.trial, 0.0)
        value, work = solve_lanes(relaxation, at, decisions, active[: control.active], margin, full_pass, lane_pass)
        if lane_pass.halt[0]:
            return
        control.work += work + 3 * at.demands.size
        agreement = _blend(relaxation, decisions, ascent, lane_pass)
        if full_pass:
            _space_full_passes(control, value)
            _choose_active(relaxation, decisions, ascent, lane_pass)
            continue
        iterations -= 1
        control.since_full_pass += 1
        if value > control.value:
            control.value, control.failures = value, 0
            _copy(ascent.trial.demands, ascent.centre.demands)
            _copy(ascent.trial.terminals, ascent.centre.terminals)
            for index in range(len(ascent.trial.volume_shares)):
                ascent.centre.volume_shares[index] = ascent.trial.volume_shares[index]
            if agreement > 0:
                control.step = min(2.0, control.step * control.growth)
        else:
            control.failures += 1
            if control.failures >= control.patience:
                control.step, control.failures = max(control.step * _SHRINK, 1e-6), 0


@inner
def _space_full_passes(control: Record, value: float) -> None:
    """Sets the steps until the next pass over all lanes: fewer if the lanes left out took back much of the gain."""
    lost = control.value - value
    if lost > 0.5 * (control.value - control.full_value) and lost > 1e-5 * abs(value):
        control.interval = max(1, control.interval // 2)
    else:
        control.interval = min(_LONGEST_INTERVAL, control.interval + 1 + control.interval // 2)
    control.value = control.full_value = value
    control.since_full_pass = 0


@inner
def _choose_active(relaxation: Relaxation, decisions: Decisions, ascent: Ascent, lane_pass: LanePass) -> None:
    count = 0
    for index in range(len(relaxation.lanes)):
        state = decisions.lanes[index]
        near = lane_pass.values[index] < ascent.control[0].margin or ascent.usage[index] > _LEAST_USAGE
        if state == OPEN or (state != CLOSED and near):
            ascent.active[count] = index
            count += 1
        else:
            ascent.usage[index] = 0.0
    ascent.control[0].active = count


@vectorised
def _copy(source: Numbers, target: Numbers) -> None:
    for row in range(len(source)):
        old, new = target[row], source[row]
        for place in range(len(new)):
            old[place] = new[place]


@vectorised
def _step(relaxation: Relaxation, ascent: Ascent) -> None:
    """Sets the trial multipliers, a step from the centre along the direction. Potentials are per unit of freight, so
    the paper's v moves in proportion to each demand's quantity."""
    control = ascent.control[0]
    length = control.step * max(control.target - control.value, 0.0) / max(control.norm, 1e-30)
    stride = np.float32(min(length, 1e6))
    for row in range(len(ascent.centre.demands)):
        trial, centre, direction = ascent.trial.demands[row], ascent.centre.demands[row], ascent.direction.demands[row]
        floor = np.float32(0 if row >= relaxation.hubs + HOUR_PRICES else -1e20)
        own_step = np.float32(stride * control.limit_step_ratio if row >= relaxation.hubs + HOUR_PRICES else stride)
        for place in range(len(trial)):
            moved = centre[place] + own_step * direction[place]
            trial[place] = moved if moved > floor else floor

    prices, centre, direction = ascent.trial.terminals, ascent.centre.terminals, ascent.direction.terminals
    for terminal in range(prices.shape[1]):
        own_step = stride / relaxation.terminal_facts[THROUGHPUT, terminal]
        moved = centre[TRANSFER_PRICES, terminal] + own_step * direction[TRANSFER_PRICES, terminal]
        prices[TRANSFER_PRICES, terminal] = max(0.0, moved)
    if len(relaxation.empty_costs):
        step_surplus_prices(relaxation, ascent.centre, ascent.direction, stride, ascent.empties, ascent.trial)
    for index in range(len(ascent.centre.volume_shares)):
        lane = relaxation.lanes[index]
        own_step = stride * control.share_step_ratio * lane.capacity / max(lane.cost, 1e-3)
        moved = ascent.centre.volume_shares[index] + own_step * ascent.direction.volume_shares[index]
        ascent.trial.volume_shares[index] = min(max(moved, 0.0), _MOST_VOLUME_SHARE)


@vectorised
def _blend(relaxation: Relaxation, decisions: Decisions, ascent: Ascent, lane_pass: LanePass) -> float:
    """Mixes the subgradient into the direction so that the mix is shortest, and clears it. Returns their product."""
    control, weight, zero = ascent.control[0], relaxation.single_quantity, np.float32(0)
    new_norm = product = norm = np.float64(0)
    for row in range(len(ascent.centre.demands)):
        new, old, centre = lane_pass.gradient.demands[row], ascent.direction.demands[row], ascent.centre.demands[row]
        if row >= relaxation.hubs + HOUR_PRICES:
            for place in range(len(new)):
                # A price that rests at 0 cannot follow a slack limit down, which must not shorten the step.
                if centre[place] <= zero:
                    new[place] = max(new[place], -old[place] * np.float32(20) - np.float32(1e-3))
        row_new_norm = row_product = row_norm = zero
        for place in range(len(new)):
            row_new_norm += weight[place] * new[place] * new[place]
            row_product += weight[place] * new[place] * old[place]
            row_norm += weight[place] * old[place] * old[place]
        own_step = control.limit_step_ratio if row >= relaxation.hubs + HOUR_PRICES else 1.0
        new_norm, product, norm = (
            new_norm + own_step * row_new_norm,
            product + own_step * row_product,
            norm + own_step * row_norm,
        )

    apart = new_norm + norm - 2 * product
    share = (norm - product) / apart if apart > 0 else 1.0
    share = 1.0 if control.norm < 0 else min(max(share, control.least_blend), control.blend)
    control.norm = share * share * new_norm + 2 * share * (1 - share) * product + (1 - share) ** 2 * norm
    single = np.float32(share)
    for row in range(len(ascent.centre.demands)):
        new, old = lane_pass.gradient.demands[row], ascent.direction.demands[row]
        for place in range(len(new)):
            # Decaying towards 0 would end in denormal numbers, which are slow.
            mixed = old[place] + single * (new[place] - old[place])
            old[place] = mixed if abs(mixed) > np.float32(1e-12) else zero
            new[place] = zero
    for row in (TRANSFER_PRICES, SURPLUS_PRICES):
        for terminal in range(ascent.direction.terminals.shape[1]):
            average = ascent.direction.terminals[row]
            average[terminal] += share * (lane_pass.gradient.terminals[row, terminal] - average[terminal])
            lane_pass.gradient.terminals[row, terminal] = 0.0
    for index in ascent.active[: control.active]:
        state = decisions.lanes[index]
        opened = state == OPEN or (state != CLOSED and lane_pass.values[index] < 0)
        ascent.usage[index] += share * (opened - ascent.usage[index])
    for index in range(len(ascent.direction.volume_shares)):
        mean = ascent.direction.volume_shares[index] + share * (
            lane_pass.gradient.volume_shares[index] - ascent.direction.volume_shares[index]
        )
        ascent.direction.volume_shares[index], lane_pass.gradient.volume_shares[index] = (
            mean if abs(mean) > 1e-12 else 0.0,
            0.0,
        )
    return product
