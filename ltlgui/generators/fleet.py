"""Gives a made-up US carrier volumes and vehicles."""

from dataclasses import replace

import numpy as np

from ltlgui.project.network import Network
from ltlgui.project.vehicles import UNITED_STATES

PUP_CUBIC_FEET = 1700.0
PUP_DOLLARS_PER_MILE = 1.8
# A pup is full by both measures at 11.8 pounds a cubic foot, so some services fill by one and some by the other.
_USUAL_POUNDS_PER_CUBIC_FOOT = 12.5
_SPREAD_BY_ORIGIN, _SPREAD_BY_DEMAND = 0.2, 0.35


def with_volumes_and_vehicles(network: Network, seed: int = 0) -> Network:
    """The standard trailer is a pup. Each origin has freight of its own density, about which its demands vary."""
    random, quantity = np.random.default_rng([seed, 1]), network.demand.quantity
    by_origin = random.lognormal(0, _SPREAD_BY_ORIGIN, (len(quantity), 1))
    density = _USUAL_POUNDS_PER_CUBIC_FOOT * by_origin * random.lognormal(0, _SPREAD_BY_DEMAND, quantity.shape)
    settings = replace(
        network.settings,
        trailers="whole",
        trailer_volume=PUP_CUBIC_FEET,
        volume_unit="ft³",
        cost_per_distance=PUP_DOLLARS_PER_MILE,
    )
    demand = replace(network.demand, volume=np.where(quantity > 0, (quantity / density).round(1), np.nan))
    return replace(network, settings=settings, demand=demand).with_vehicles(UNITED_STATES)
