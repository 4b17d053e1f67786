"""Eight terminals in a row, and a plan in which all freight stops at each one on its way."""

from dataclasses import replace

import numpy as np

from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Scenario, Solution
from ltlgui.project.settings import Settings
from solver import Plan


def milk_run(**settings):
    network = Network(settings=replace(Settings(trailer_capacity=20.0), **settings))
    network = network.with_terminals(Terminal(f"T{k}", 10.0 * k, k % 2) for k in range(8))
    network = replace(network, demand=replace(network.demand, quantity=1.0 - np.eye(8)))
    at, goal = np.indices((8, 8))
    plan = Plan(np.where(at == goal, -1, at + np.sign(goal - at)))
    return Scenario(network=network, solution=Solution(plan, network.fingerprint, "by_hand"))
