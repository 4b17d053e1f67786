"""Demand for a network that has only terminals."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ltlgui.project.matrices import DemandMatrices
from ltlgui.project.network import Network
from ltlgui.project.posing import straight_distances
from solver.model.arrays import Floats

DEFAULT_TRAILER_CAPACITY = 20_000.0

DEMAND_PATTERNS: Mapping[str, str] = {
    "uniform": "The same quantity between every two terminals",
    "gravity": "More between large terminals, and between near ones",
    "random": "A quantity drawn for each pair, from nothing to twice the mean",
}


def with_demand(network: Network, pattern: str, seed: int = 0, mean: float | None = None) -> Network:
    """Replaces the demand, and sets a trailer capacity if there is none.

    Without a `mean`, each terminal sends about as much as fills one service, as in the paper. Much more, and every
    demand goes direct; much less, and the plan is a single tree.
    """
    size, settings = len(network.terminals), network.settings
    if settings.trailer_capacity is None:
        settings = replace(settings, trailer_capacity=DEFAULT_TRAILER_CAPACITY)
    demand = DemandMatrices.blank(size)
    if size > 1:
        if mean is None:
            mean = (settings.trailer_capacity or 0) * (settings.min_frequency or 1) / size
        weights = _weights(network, pattern, np.random.default_rng(seed)) * (1 - np.eye(size))
        quantity = mean * (weights * (size * (size - 1) / weights.sum()))
        demand = replace(demand, quantity=quantity.round(max(0, 2 - int(np.floor(np.log10(mean or 1))))))
    return replace(network, settings=settings, demand=demand)


def gravity_weights(masses: Floats, distances: Floats) -> Floats:
    """The gravity model's weight for each pair. Its offset keeps neighbours, and terminals at one spot, finite."""
    return np.outer(masses, masses) / (distances / (distances.mean() or 1) + 0.15) ** 0.8


def _weights(network: Network, pattern: str, random: np.random.Generator) -> Floats:
    size = len(network.terminals)
    match pattern:
        case "uniform":
            return np.ones((size, size))
        case "gravity":
            return gravity_weights(random.lognormal(0, 0.6, size), straight_distances(network))
        case "random":
            return random.uniform(0, 2, (size, size))
    raise ValueError(f"There is no demand pattern {pattern!r}.")
