"""The benchmarks' networks by name: a reference network if there is one, and else a generated one.

Reference networks are the folders in `../shared/data`, or in `data` under the folder that LTLGUI_SHARED names.
"""

import atexit
import os
import re
import shutil
import sys
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ltlgui.generators import carrier_network, paper_network, run_daily, with_volumes_and_vehicles
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.project.posing import straight_distances
from ltlgui.reports.network_folder import write_folder

SHARED = Path(os.environ.get("LTLGUI_SHARED", Path(__file__).parents[2] / "shared"))
HELP = "a network folder, a project file, or a name such as paper-20-1, carrier-100, carrier-60-rules or fleet-40"
# The terminals, lanes and demands of the larger Canad networks.
_CANAD_SIZES = {37: (20, 230, 200), 38: (20, 230, 200), 49: (30, 520, 100), 50: (30, 520, 100), 57: (30, 680, 100)}


class BenchmarkNetwork(NamedTuple):
    name: str
    path: Path
    stand_in: bool = False
    """Whether it is merely like the reference network of that name, so that their figures cannot be compared."""

    def __str__(self) -> str:
        return f"{self.name} (generated)" if self.stand_in else self.name


@cache
def find_network(name: str) -> BenchmarkNetwork:
    """Says on standard error where the network comes from, and ends the program if there is none."""
    for path in (Path(name), SHARED / "data" / name):
        if path.exists():
            print(f"{name}: read from {path}", file=sys.stderr)
            return BenchmarkNetwork(path.name, path)
    try:
        network = _generated(name)
    except InputError as error:
        sys.exit(f"{name}: {error}")
    scratch = Path(tempfile.mkdtemp(prefix="ltlgui-benchmark-"))
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    write_folder(network, scratch / name)
    print(f"{name}: generated, as there is no {SHARED / 'data' / name}", file=sys.stderr)
    # The reference networks of the paper's recipe are the generator's own.
    return BenchmarkNetwork(name, scratch / name, stand_in=not name.startswith("paper-"))


def _generated(name: str) -> Network:
    if match := re.fullmatch(r"paper-(\d+)-(\d+)", name):
        return paper_network(int(match[1]), int(match[2]))
    if match := re.fullmatch(r"carrier-(\d+)(-rules)?", name):
        network = carrier_network(int(match[1]), 1)
        return _with_rules(network) if match[2] else network
    if match := re.fullmatch(r"(daily|fleet)-(\d+)", name):
        network = run_daily(carrier_network(int(match[2]), 1))
        return with_volumes_and_vehicles(network, 1) if match[1] == "fleet" else network
    if match := re.fullmatch(r"nights(-fleet)?-(\d+)", name):
        return _with_varying_freight(_generated(f"{'fleet' if match[1] else 'daily'}-{match[2]}"))
    if match := re.fullmatch(r"parcel-(\d+)", name):
        return _with_varying_freight(_thin(int(match[1]), 2))
    if match := re.fullmatch(r"thin-(\d+)(-.*)?", name):
        return _thin(int(match[1]), 1 if match[2] == "-one-transfer" else 2 if match[2] else None)
    if match := re.fullmatch(r"(?:japan|cab|turkey)-(\d+)", name):
        return _like_public(int(match[1]))
    if match := re.fullmatch(r"canad-(\d+)", name):
        return _like_canad(int(match[1]))
    raise InputError(f"This is not {HELP}.")


def _with_varying_freight(network: Network) -> Network:
    """Shipments arrive at random, so a demand's variance is about its mean times a sixth of a trailer."""
    quantity, capacity = network.demand.quantity, network.settings.trailer_capacity
    assert capacity is not None
    spread = np.sqrt(quantity * capacity / 6) * np.random.default_rng(1).lognormal(0, 0.15, quantity.shape)
    demand = replace(network.demand, std_dev=spread)
    return replace(network, demand=demand, settings=replace(network.settings, trailers="expected"))


def _thin(size: int, max_transfers: int | None) -> Network:
    """Every terminal may transfer, and sends about one trailer of freight in all."""
    network = paper_network(size, 1)
    return replace(network, settings=replace(network.settings, trailers="whole", max_transfers=max_transfers))


def _like_public(size: int) -> Network:
    """As in the public networks, every terminal may transfer, at no cost. Demand varies, for `trailers=expected`."""
    network = carrier_network(size, 1, breakbulks=size)
    demand = replace(network.demand, std_dev=0.2 * network.demand.quantity)
    return replace(network, demand=demand, settings=replace(network.settings, handling_cost=0.0))


def _like_canad(number: int) -> Network:
    """Few demands on lanes with a fixed cost, a unit cost and room for one trailer, which holds a few demands."""
    size, lane_count, demand_count = _CANAD_SIZES.get(number, (20, 230, 40))
    network, random = paper_network(size, number), np.random.default_rng(number)
    pairs = np.argwhere(~np.eye(size, dtype=bool))
    source, target = random.permutation(pairs)[:lane_count].T
    origin, destination = random.permutation(pairs)[:demand_count].T
    lanes = network.lanes.with_cells(
        source,
        target,
        listed=True,
        cost=random.integers(300, 1000, lane_count),
        capacity=random.integers(250, 900, lane_count),
        unit_cost=random.integers(1, 10, lane_count),
        max_trailers=1,
    )
    demand = network.demand.blank(size).with_cells(origin, destination, quantity=random.integers(20, 90, demand_count))
    settings = replace(network.settings, trailers="whole")
    return replace(network, settings=settings, lanes=lanes, demand=demand, listed_lanes_only=True)


def _with_rules(network: Network) -> Network:
    """Whole trailers, empties and limits on service. Going direct keeps every limit, so there is always a plan."""
    settings = replace(network.settings, trailers="whole", empty_cost_factor=0.8, handling_hours=5.0, max_transfers=2)
    direct_hours = straight_distances(network) * settings.circuity / settings.speed
    # Each demand has a fifth more than its direct drive and time for two transfers, rounded up to whole days.
    allowed_hours = 24 * np.ceil((1.2 * direct_hours + 2 * settings.handling_hours) / 24)
    demand = replace(network.demand, max_hours=np.where(network.demand.quantity > 0, allowed_hours, np.nan))
    # Together, the break-bulks can transfer the whole demand once.
    hubs = [each for each in network.terminals if each.type == "breakbulk"]
    capacity = float(round(demand.quantity.sum() / len(hubs)))
    terminals = [replace(each, transfer_capacity=capacity) if each in hubs else each for each in network.terminals]
    return replace(network, settings=settings, demand=demand).with_terminals(terminals)
