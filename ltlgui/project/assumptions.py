"""Typical values that stand in for the user's own. Each is in `Network.assumed` until changed or accepted."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ltlgui.project.matrices import blank_matrix
from ltlgui.project.network import Network


def accepted(network: Network, keys: Collection[str]) -> Network:
    return replace(network, assumed=network.assumed - {*keys}) if network.assumed & {*keys} else network


def without_changed(before: Network, after: Network) -> Network:
    """Takes the mark off each value that an edit has changed. A network that is assumed anew keeps its marks."""
    if not after.assumed or after.assumed is not before.assumed:
        return after
    changed = {key for key in after.assumed if getattr(before.settings, key) != getattr(after.settings, key)}
    old, new = before.demand.service_days, after.demand.service_days
    if old is not new and before.ids == after.ids and not np.array_equal(old, new, equal_nan=True):
        changed.add("service_days")
    return accepted(after, changed)


def without_typical_days(network: Network) -> Network:
    """Typical service days are given pair by pair, so they must go before the user's own can count."""
    if "service_days" not in network.assumed:
        return network
    demand = replace(network.demand, service_days=blank_matrix(np.nan, len(network.ids)))
    return accepted(replace(network, demand=demand), ["service_days"])
