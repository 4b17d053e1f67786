"""Lays out terminals that have no coordinates, so that the map resembles the lanes' lengths."""

from dataclasses import replace

import numpy as np

from ltlgui.importing.findings import listed
from ltlgui.importing.reading.context import Context
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes
from solver.model.arrays import Bools, Floats

_ROUNDS = 60
_GOLDEN_ANGLE = 2.39996


def _unmeasured_lanes(network: Network) -> Bools:
    lanes, loose = network.lanes, np.isnan(network.terminal_values("x"))
    return candidate_lanes(network) & (lanes.lock != Lock.CLOSED) & np.isnan(lanes.distance) & (loose | loose[:, None])


def unpriced_lanes(network: Network) -> Bools:
    """Those whose cost needs coordinates that one of their ends lacks."""
    return _unmeasured_lanes(network) & np.isnan(network.lanes.cost)


def with_every_terminal_placed(network: Network, source: str, context: Context) -> Network:
    """Made-up coordinates must never set a cost, so each lane of such a terminal needs a distance or a cost."""
    points = np.array([(each.x, each.y) for each in network.terminals], float).reshape(-1, 2)
    loose = np.isnan(points).any(axis=1)
    if not loose.any():
        return network
    names = listed(each.label for each, missing in zip(network.terminals, loose, strict=True) if missing)
    if (unpriced := unpriced_lanes(network)).any():
        first, second = (network.terminals[place].label for place in np.argwhere(unpriced)[0])
        context.findings.error(
            f"{source}: there are no coordinates (lat and lon, or x and y) for {names}, and the lane from {first} to "
            f"{second} has no distance or cost. Give coordinates, or lanes with distances or costs.",
            "column",
        )
        return network
    squeeze = np.array(
        [np.cos(np.radians(points[~loose, 1].mean())) if network.geographic and not loose.all() else 1, 1]
    )
    points = _laid_out(points * squeeze, loose, _lengths(network, context), context) / squeeze
    if network.geographic:
        points = points.clip((-360, -90), (360, 90))
    tell = context.findings.note if loose.all() and not context.options.strict else context.findings.warn
    tell(f"{source}: there are no coordinates for {names}, so they were laid out from the lanes.")
    if (_unmeasured_lanes(network) & np.isnan(network.lanes.hours)).any():
        context.findings.warn(
            "Some lanes have neither a distance nor hours. Their hours come from the layout, and are rough."
        )
    terminals = tuple(
        replace(each, x=round(x, 4), y=round(y, 4)) if missing else each
        for each, missing, (x, y) in zip(network.terminals, loose, points.tolist(), strict=True)
    )
    return replace(network, terminals=terminals, geographic=network.geographic and not loose.all())


def _lengths(network: Network, context: Context) -> Floats:
    """The shortest way between every two terminals, in either direction."""
    distance, cost = network.lanes.distance, network.lanes.cost
    both = (distance > 0) & (cost > 0)
    rate = np.median(cost[both] / distance[both]) if both.any() else network.settings.cost_per_distance or 1.0
    lengths = np.where(np.isnan(distance), cost / rate, distance)
    lengths = np.nan_to_num(np.fmin(lengths, lengths.T), nan=np.inf)
    positive = lengths[(lengths > 0) & np.isfinite(lengths)]
    # A free lane must not put one terminal on top of another.
    lengths[lengths == 0] = positive.min() / 2 if len(positive) else 1.0
    np.fill_diagonal(lengths, 0)
    for via in range(len(lengths)):
        context.progress("Laying out the terminals", via / len(lengths) / 2)
        np.minimum(lengths, lengths[:, via, None] + lengths[via], out=lengths)
    return np.where(np.isfinite(lengths), lengths, 1.2 * lengths[np.isfinite(lengths)].max() or 1.0)


def _laid_out(points: Floats, loose: Bools, lengths: Floats, context: Context) -> Floats:
    """Stress majorisation, from classical scaling or, where some terminals have a place, from near those."""
    if loose.all():
        squares = lengths**2
        values, vectors = np.linalg.eigh((squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean()) / 2)
        points = np.zeros_like(points)
        points[:, : len(values)] = (vectors * np.sqrt(values.clip(0)))[:, :-3:-1]
    else:
        fixed = points[~loose]
        apart = np.linalg.norm(fixed[:, None] - fixed, axis=2).sum()
        lengths = lengths * (apart / lengths[np.ix_(~loose, ~loose)].sum() if apart else 1 / lengths.max())
        nearness = lengths[np.ix_(loose, ~loose)] ** -2.0
        points[loose] = nearness @ fixed / nearness.sum(axis=1, keepdims=True)
    if len(points) == 1:
        return points
    # Terminals that start at one spot or on one line would never part.
    turns = _GOLDEN_ANGLE * np.arange(loose.sum())
    points[loose] += 0.01 * lengths.mean() * np.column_stack([np.cos(turns), np.sin(turns)])
    wanted = lengths[loose]
    weights = np.divide(1, wanted, out=np.zeros_like(wanted), where=wanted > 0)
    for step in range(_ROUNDS):
        context.progress("Laying out the terminals", (1 + step / _ROUNDS) / 2)
        x, y = (axis[loose, None] - axis for axis in points.T)
        push = weights * wanted / np.maximum(np.hypot(x, y), 1e-12)
        goal = weights @ points + np.column_stack([(push * x).sum(axis=1), (push * y).sum(axis=1)])
        points[loose] += 0.8 * (goal / weights.sum(axis=1, keepdims=True) - points[loose])
    return points
