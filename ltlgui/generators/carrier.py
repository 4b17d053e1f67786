"""A national carrier in the United States: pounds a week, dollars and miles."""

import csv
import math
from collections import Counter
from dataclasses import replace
from importlib import resources

import numpy as np

from ltlgui.generators.demand import gravity_weights
from ltlgui.generators.size import check_size
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network, Terminal
from ltlgui.project.posing import straight_distances
from ltlgui.project.settings import Settings
from solver.model.arrays import Floats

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


def carrier_network(size: int, seed: int = 0, breakbulks: int | None = None) -> Network:
    """Gravity demand between cities. The default number of break-bulks is 12 at 60 terminals, and 40 at 500."""
    check_size(size)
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
    """Mostly the largest cities; once those run out, satellites along the roads between neighbours."""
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
    """Greedy medians: each next site is the one that brings people nearest to a site."""
    nearest, chosen = np.full(len(people), np.inf), set[int]()
    for _ in range(count):
        travel = np.minimum(distances, nearest) @ people
        travel[list(chosen)] = np.inf
        chosen.add(best := int(travel.argmin()))
        nearest = np.minimum(nearest, distances[best])
    return chosen
