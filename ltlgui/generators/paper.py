"""The test networks of Katayama and Yurimoto."""

import random
from dataclasses import replace

import numpy as np

from ltlgui.generators.size import check_size
from ltlgui.project.network import Network, Terminal
from ltlgui.project.settings import Settings


def paper_network(size: int, seed: int = 0) -> Network:
    """Uniform points in a 100 × 100 square, a demand of 1 between all pairs, and trailers that hold `size`."""
    check_size(size)
    draw = random.Random(seed).uniform
    terminals = [Terminal(f"T{k}", round(draw(0, 100), 3), round(draw(0, 100), 3)) for k in range(1, size + 1)]
    network = Network(settings=Settings(trailer_capacity=float(size))).with_terminals(terminals)
    return replace(network, demand=replace(network.demand, quantity=1.0 - np.eye(size)))
