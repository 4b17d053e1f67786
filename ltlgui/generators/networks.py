"""Made-up networks: the paper's test networks, and a carrier in the United States, with nights and a fleet."""

import csv
import math
import random
from collections import Counter
from dataclasses import replace
from importlib import resources

import numpy as np

from ltlgui.generators.demand import gravity_weights
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network, Terminal
from ltlgui.project.posing import straight_distances
from ltlgui.project.settings import Settings
from ltlgui.project.times import hours_of
from ltlgui.project.vehicles import UNITED_STATES
from solver.model.arrays import Floats
from solver.model.problem import MAX_TERMINALS

SETTINGS = Settings(
    trailer_capacity=20_000.0,
    min_frequency=5.0,
    cost_per_distance=1.15,
    distance_unit="mi",
    circuity=1.2,
    speed=50.0,
    handling_cost=0.012,
)
POUNDS_PER_TERMINAL = 1_300_000
SMALLEST_DEMAND = 100
# The longitudes that roughly part the Pacific, Mountain, Central and Eastern time zones.
_ZONE_EDGES = -114.5, -102.0, -86.5
_PACIFIC_OFFSET = -8.0
PUP_CUBIC_FEET = 1700.0
PUP_DOLLARS_PER_MILE = 1.8
# A pup is full by both measures at 11.8 pounds a cubic foot, so some services fill by one and some by the other.
_USUAL_POUNDS_PER_CUBIC_FOOT = 12.5
_SPREAD_BY_ORIGIN, _SPREAD_BY_DEMAND = 0.2, 0.35


def paper_network(size: int, seed: int = 0) -> Network:
    """A test network of Katayama and Yurimoto: points in a square, unit demands, and trailers that hold `size`."""
    _check_size(size)
    draw = random.Random(seed).uniform
    terminals = [Terminal(f"T{k}", round(draw(0, 100), 3), round(draw(0, 100), 3)) for k in range(1, size + 1)]
    network = Network(settings=Settings(trailer_capacity=float(size))).with_terminals(terminals)
    return replace(network, demand=replace(network.demand, quantity=1.0 - np.eye(size)))


def carrier_network(size: int, seed: int = 0, breakbulks: int | None = None) -> Network:
    """A US carrier in pounds a week, dollars and miles. By default it has 12 break-bulks at 60 terminals, 40 at 500."""
    _check_size(size)
    if breakbulks is None:
        breakbulks = min(math.ceil(size / 5), round(1.8 * math.sqrt(size)))
    if not 0 <= breakbulks <= size:
        raise InputError(f"A network of {size} terminals cannot have {breakbulks:,} break-bulks.")
    random = np.random.default_rng(seed)
    terminals, people = _sites(size, random)
    network = Network(geographic=True, settings=SETTINGS).with_terminals(terminals)
    distances = straight_distances(network)
    hubs = _central_sites(distances, people, breakbulks)
    network = network.with_terminals(
        each if place in hubs else replace(each, type="end_of_line") for place, each in enumerate(terminals)
    )
    weights = gravity_weights(people**0.8, distances) * random.lognormal(0, 0.5, (size, size)) * (1 - np.eye(size))
    pounds = np.round(weights * (POUNDS_PER_TERMINAL * size / (weights.sum() or 1)))
    return replace(network, demand=replace(network.demand, quantity=np.where(pounds < SMALLEST_DEMAND, 0.0, pounds)))


def _sites(size: int, random: np.random.Generator) -> tuple[list[Terminal], Floats]:
    """The terminals and their populations: mostly the largest cities, then satellites between neighbours."""
    text = (resources.files("resources") / "examples" / "us_cities.csv").read_text("utf-8")
    cities = list(csv.DictReader(text.splitlines()))
    people = np.array([float(city["thousand_people"]) for city in cities])
    spots = np.array([(float(city["lon"]), float(city["lat"])) for city in cities])
    chosen = np.sort(np.argsort(-people * random.lognormal(0, 0.5, len(cities)))[:size])
    parents = random.choice(len(cities), size - len(chosen), p=people**0.4 / (people**0.4).sum())

    terminals, masses, seen = [], [], Counter[int]()
    for number, city in enumerate([*chosen, *np.sort(parents)], 1):
        seen[city] += 1
        name, spot, mass = cities[city]["city"], spots[city], people[city]
        if seen[city] > 1:
            neighbour = np.argsort(np.hypot(*(spots - spot).T))[random.integers(1, 4)]
            spot = spot + (spots[neighbour] - spot) * random.uniform(0.1, 0.5) + random.uniform(-0.12, 0.12, 2)
            name, mass = f"{name} {seen[city]}", 250 * random.lognormal(0, 0.5)
        lon, lat = spot.round(3).tolist()
        terminals.append(Terminal(f"T{number}", lon, lat, f"{name}, {cities[city]['state']}"))
        masses.append(mass)
    return terminals, np.array(masses)


def _central_sites(distances: Floats, people: Floats, count: int) -> set[int]:
    """Chooses the break-bulks as greedy medians: each next one brings people nearest to a break-bulk."""
    nearest, chosen = np.full(len(people), np.inf), set[int]()
    for _ in range(count):
        travel = np.minimum(distances, nearest) @ people
        travel[list(chosen)] = np.inf
        chosen.add(best := int(travel.argmin()))
        nearest = np.minimum(nearest, distances[best])
    return chosen


def run_daily(network: Network) -> Network:
    """Gives a carrier five nights of whole trailers, with empties, time zones and service days.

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


def with_volumes_and_vehicles(network: Network, seed: int = 0) -> Network:
    """Gives a carrier volumes and US vehicles, with the pup as standard. Each origin's freight has its own density."""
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


def _check_size(terminals: int) -> None:
    if not 1 <= terminals <= MAX_TERMINALS:
        raise InputError(f"A network of {terminals:,} terminals cannot be made; 1 to {MAX_TERMINALS} are supported.")
