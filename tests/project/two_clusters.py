"""Six terminals in two clusters, with a hub in each: small enough to reason about by eye."""

from dataclasses import replace

import numpy as np

from ltlgui.planning.variations import with_baseline
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Scenario
from ltlgui.project.settings import Settings

PLACES = {"A": (0, 0), "H": (30, 30), "B": (0, 60), "C": (160, 0), "K": (130, 30), "D": (160, 60)}


def two_clusters(baseline="Via the nearest hub", bound=None, **settings):
    terminals = [Terminal(id, *at, type="breakbulk" if id in "HK" else "end_of_line") for id, at in PLACES.items()]
    network = Network(settings=Settings(trailer_capacity=10.0, **settings)).with_terminals(terminals)
    scenario = Scenario(network=replace(network, demand=replace(network.demand, quantity=1.0 - np.eye(6))))
    if baseline is None:
        return scenario
    scenario = with_baseline(scenario, baseline)
    return replace(scenario, solution=replace(scenario.solution, lower_bound=bound))


def path(scenario, origin, destination):
    network = scenario.network
    return "".join(network.ids[stop] for stop in scenario.solution.plan.path(*network.places([origin, destination])))
