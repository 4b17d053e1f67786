"""Service days that a network can keep."""

import numpy as np

from ltlgui.project.fields import TERMINAL_FIELDS
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, default_of, lane_defaults
from solver import Plan
from solver.model.arrays import Floats

DETOUR = 1.2
"""Typical service days leave time for a way that is so much longer than the quickest, and for one more transfer."""


def typical_service_days(network: Network, today: Plan | None = None) -> Floats:
    """For each pair, with NaN where no way leads. The quickest plan keeps them, and so does `today`."""
    lanes, handling = _lane_hours(network), _of_terminals(network, "handling_hours")
    hours = DETOUR * _quickest_hours(network, lanes) + handling.max()
    if today is not None:
        hours = np.fmax(hours, _plan_hours(today, lanes, handling))
    days = np.maximum(np.ceil((hours - _hours_on_day_0(network)) / 24), 1)
    return np.where(np.isfinite(days) & ~np.eye(len(days), dtype=bool), days, np.nan)


def count_too_tight(network: Network) -> int:
    """The demands that cannot keep their service days even on their quickest way."""
    days = np.nan_to_num(network.demand.service_days, nan=network.settings.service_days or np.inf)
    hours = _quickest_hours(network, _lane_hours(network))
    late = np.isfinite(hours) & ((hours - _hours_on_day_0(network)) / 24 > days + 1e-9)
    return int(np.sum(late & (network.demand.quantity > 0)))


def _of_terminals(network: Network, key: str) -> Floats:
    return np.nan_to_num(network.terminal_values(key), nan=default_of(TERMINAL_FIELDS[key], network))


def _hours_on_day_0(network: Network) -> Floats:
    """The hours from each origin's ready time to each destination's due time on the same day. Most are negative."""
    ready, due, ahead = (_of_terminals(network, key) for key in ("ready_time", "due_time", "utc_offset"))
    return (due - ahead) - (ready - ahead)[:, None]


def _lane_hours(network: Network) -> Floats:
    pairs = np.nonzero(candidate_lanes(network) & (network.lanes.lock != Lock.CLOSED))
    hours, given = np.full(network.lanes.hours.shape, np.inf), network.lanes.hours[pairs]
    hours[pairs] = np.where(np.isnan(given), lane_defaults(network, pairs)["hours"], given)
    return hours


def _quickest_hours(network: Network, lanes: Floats) -> Floats:
    """By Floyd and Warshall's method. Where every pair has a lane, that lane is taken for the quickest way."""
    hours, handling = lanes.copy(), _of_terminals(network, "handling_hours")
    np.fill_diagonal(hours, 0)
    for at, terminal in enumerate(network.terminals if np.isinf(hours).any() else ()):
        if terminal.type == "breakbulk":
            np.minimum(hours, hours[:, at, None] + handling[at] + hours[at], out=hours)
    return hours


def _plan_hours(plan: Plan, lanes: Floats, handling: Floats) -> Floats:
    """NaN where the plan does not reach the destination over open lanes."""
    hours = np.full(lanes.shape, np.nan)
    np.fill_diagonal(hours, -handling)
    at, goal = np.nonzero(plan.next >= 0)
    while (ready := np.isnan(hours[at, goal]) & ~np.isnan(hours[plan.next[at, goal], goal])).any():
        start, end = at[ready], goal[ready]
        then = plan.next[start, end]
        hours[start, end] = lanes[start, then] + handling[then] + hours[then, end]
    return np.where(np.isinf(hours), np.nan, hours)
