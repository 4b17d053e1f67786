"""Gives a newly imported network typical values, in its own units, for what an export cannot tell."""

import unicodedata
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QLocale

from ltlgui.importing.places.lookup import main_country
from ltlgui.importing.reading.network_units import in_miles
from ltlgui.importing.units import conversion, unit_named
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, lane_distances
from ltlgui.project.service_days import typical_service_days
from ltlgui.project.settings import Settings
from solver import Plan

# Made-up but usual figures: for the United States a 28 ft pup, and elsewhere a 13.6 m semi-trailer.
_PUP = {"lb": 20_000.0, "ft3": 2000.0, "pallets": 14.0, "ldm": 8.5}
_SEMI = {"kg": 24_000.0, "m3": 90.0, "pallets": 33.0, "ldm": 13.6}
_ROADS = {"mi": {"cost_per_distance": 2.0, "speed": 50.0}, "km": {"cost_per_distance": 1.3, "speed": 70.0}}
_HANDLING_AS_DISTANCE = {"mi": 120, "km": 200}
"""Handling a trailer's load costs as much as driving it so far, which holds in any currency."""
_TRAILERS_A_NIGHT = 8
"""What a terminal sends. It gives a trailer's size in a unit that nothing else is known of."""


def open_settings(network: Network) -> list[str]:
    """The settings that matter to this network, and that its tables have not settled."""
    lanes, candidates = network.lanes, candidate_lanes(network)

    def lacking(name: str) -> bool:
        return not lanes.given(name)[candidates].all()

    def unset(key: str) -> bool:
        return getattr(network.settings, key) in (getattr(each, key) for each in (Settings(), in_miles(Settings())))

    matters = {
        "trailer_capacity": lacking("capacity"),
        "trailer_volume": network.uses_volume and lacking("volume"),
        "cost_per_distance": lacking("cost"),
        "circuity": network.geographic and lacking("distance") and (lacking("cost") or lacking("hours")),
        "speed": lacking("hours"),
        "handling_cost": bool(np.isnan(network.terminal_values("handling_cost")).any()),
        "handling_hours": bool(np.isnan(network.terminal_values("handling_hours")).any()),
        "service_days": not network.has_service_days,
        **{key: bool(np.isnan(network.terminal_values(key)).any()) for key in ("ready_time", "due_time")},
        "empty_cost_factor": True,
    }
    return [key for key, needed in matters.items() if needed and unset(key)]


def typical_currency(network: Network) -> str | None:
    """That of the network's country: its sign, such as $, or else its code."""
    if not (country := main_country(network)):
        return None
    locale = QLocale(QLocale.Language.AnyLanguage, QLocale.codeToTerritory(country))
    sign = locale.currencySymbol()
    is_sign = len(sign) == 1 and unicodedata.category(sign) == "Sc"
    return sign if is_sign else locale.currencySymbol(QLocale.CurrencySymbolFormat.CurrencyIsoCode) or None


def with_typical_values(network: Network, today: Plan | None = None) -> Network:
    """Gives each assumed setting its typical value. Some of these follow from the other settings."""
    candidates = candidate_lanes(network)
    network = _with_assumed(
        network,
        trailer_capacity=_trailer(network, network.units.quantity, float(network.demand.quantity.sum())),
        trailer_volume=_trailer(network, network.units.volume, float(np.nansum(network.demand.volume))),
        circuity=1.2,
        handling_hours=2.0,
        # Over one-way lanes there may be no way back for an empty.
        empty_cost_factor=0.8 if (candidates == candidates.T).all() else 0.0,
        **_ROADS[network.settings.distance_unit],
    )
    network = _with_assumed(network, handling_cost=_handling_cost(network))
    if "service_days" not in network.assumed:
        return network
    return replace(network, demand=replace(network.demand, service_days=typical_service_days(network, today)))


def _with_assumed(network: Network, **values: Any) -> Network:
    assumed = {key: value for key, value in values.items() if key in network.assumed}
    return replace(network, settings=replace(network.settings, **assumed))


def _trailer(network: Network, unit_name: str, per_period: float) -> float:
    unit, settings = unit_named(unit_name), network.settings
    is_pup = settings.distance_unit == "mi" or unit_named(network.units.quantity) == "lb"
    for own, size in (_PUP if is_pup else _SEMI).items():
        if factor := conversion(own, unit):
            return size if factor == 1 else _rounded(size * factor, 2)
    return _rounded(per_period / settings.days / len(network.terminals) / _TRAILERS_A_NIGHT, 1) or 1.0


def _handling_cost(network: Network) -> float:
    settings, lanes, pairs = network.settings, network.lanes, np.nonzero(candidate_lanes(network))
    distance, cost = lane_distances(network, pairs), lanes.cost[pairs]
    priced = (cost > 0) & (distance > 0)
    rate = np.median(cost[priced] / distance[priced]) if priced.any() else settings.cost_per_distance
    capacity = settings.trailer_capacity or np.nanmedian(lanes.capacity)
    return _rounded(_HANDLING_AS_DISTANCE[settings.distance_unit] * rate / capacity, 2)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
