"""A made-up history for a made-up carrier."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.history import MAX_CELLS, DatedFreight, History
from ltlgui.project.network import Network
from ltlgui.project.nightly import planned_for_nights
from solver.model.arrays import Floats

MOST_NIGHTS = 2600
_FIRST_MONDAY = np.datetime64("2026-01-05")
_BY_WEEKDAY = 1.14, 1.03, 0.96, 0.92, 0.95
_SPREAD_BY_DAY, _SPREAD_BY_ORIGIN = 0.06, 0.12
_MEAN_SHIPMENT_POUNDS = 1100


def with_nights(network: Network, nights: int, seed: int = 0, keep: Collection[str] = ()) -> Network:
    """Draws nights from a carrier's weekly demand in pounds, Monday to Friday, and sets it up for them.

    Shipments arrive at random, at a rate that swells with the weekday, the day and the origin's day. The settings named
    in `keep` stay.
    """
    origin, destination = (each.astype(np.int32) for each in np.nonzero(network.demand.quantity))
    if not len(origin):
        raise InputError("A history needs freight, and so at least two terminals.")
    most = min(MOST_NIGHTS, MAX_CELLS // len(origin))
    if not 1 <= nights <= most:
        raise InputError(f"A history of {nights:,} nights cannot be made; at this size, 1 to {most:,} are supported.")
    random, weekly = np.random.default_rng([seed, 2]), network.demand.quantity[origin, destination]
    shipments = weekly / sum(_BY_WEEKDAY) / _MEAN_SHIPMENT_POUNDS
    pounds = np.empty((nights, len(origin)))
    for night in range(nights):
        swell = _swell(random, _SPREAD_BY_DAY, 1) * _swell(random, _SPREAD_BY_ORIGIN, len(network.ids))[origin]
        arrived = random.poisson(shipments * swell * _BY_WEEKDAY[night % len(_BY_WEEKDAY)])
        # A shipment's weight is exponential, so the sum of several has a gamma distribution.
        pounds[night] = np.ceil(random.gamma(arrived, _MEAN_SHIPMENT_POUNDS))
    volume = None
    if network.demand.given("volume").any():
        volume = (pounds * (network.demand.volume[origin, destination] / weekly)).round(1)
    dates = tuple(np.busday_offset(_FIRST_MONDAY, np.arange(nights)).tolist())
    history = History(DatedFreight(dates, origin, destination, pounds, volume))
    return planned_for_nights(replace(network, history=history), keep)


def _swell(random: np.random.Generator, spread: float, count: int) -> Floats:
    """Random factors whose mean is 1."""
    return random.lognormal(-(spread**2) / 2, spread, count)
