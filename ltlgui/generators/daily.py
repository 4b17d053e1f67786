"""Turns a made-up carrier into one that runs night by night, against the clock."""

from dataclasses import replace

import numpy as np

from ltlgui.project.network import Network
from ltlgui.project.posing import straight_distances
from ltlgui.project.times import hours_of
from solver.model.arrays import Floats

# The longitudes that roughly part the Pacific, Mountain, Central and Eastern time zones.
_ZONE_EDGES = -114.5, -102.0, -86.5
_PACIFIC_OFFSET = -8.0


def run_daily(network: Network) -> Network:
    """Five nights of whole trailers, with empties and time zones.

    Each demand is due on the first day that it could keep by way of the break-bulks nearest to its ends.
    """
    settings = replace(
        network.settings, days=5, trailers="whole", handling_hours=2.0, max_transfers=2, empty_cost_factor=0.8
    )
    offsets = _PACIFIC_OFFSET + np.digitize(network.terminal_values("x"), _ZONE_EDGES)
    terminals = (
        replace(each, utc_offset=hours) for each, hours in zip(network.terminals, offsets.tolist(), strict=True)
    )
    network = replace(network, settings=settings).with_terminals(terminals)
    on_day_0 = hours_of(settings.due_time) - hours_of(settings.ready_time) + offsets[:, None] - offsets
    days = np.maximum(np.ceil((_hours_by_hubs(network) - on_day_0) / 24), 1)
    return replace(
        network, demand=replace(network.demand, service_days=np.where(network.demand.quantity > 0, days, np.nan))
    )


def _hours_by_hubs(network: Network) -> Floats:
    settings = network.settings
    hours = straight_distances(network) * settings.circuity / settings.speed
    hubs = np.flatnonzero([each.type == "breakbulk" for each in network.terminals])
    if not len(hubs):
        return hours
    origin, destination = np.indices(hours.shape)
    nearest = hubs[hours[:, hubs].argmin(axis=1)]
    first, second = nearest[origin], nearest[destination]
    transfers = ((first != origin) & (first != destination)).astype(int) + ((second != first) & (second != destination))
    driving = hours[origin, first] + hours[first, second] + hours[second, destination]
    return driving + transfers * settings.handling_hours
