"""Holds every lower bound that a walk meets against every plan that it meets for the same network."""

import math
from collections import defaultdict

from ltlgui.project.posing import pose
from solver import evaluate


class BoundLedger:
    """It reads the stored bounds. Those on screen would prove nothing, since one that a plan refutes is not shown."""

    def __init__(self):
        self._highest_bound, self._lowest_cost = defaultdict(float), defaultdict(lambda: math.inf)

    def check(self, window):
        for scenario in filter(None, (window.document.scenario, window.controller.best_so_far())):
            if (solution := scenario.solution) is None or scenario.out_of_date:
                continue
            network, figures = solution.fingerprint, evaluate(pose(scenario.network), solution.plan)
            self._highest_bound[network] = max(self._highest_bound[network], solution.lower_bound or 0)
            self._lowest_cost[network] = min(self._lowest_cost[network], figures.cost if figures.valid else math.inf)
            assert self._highest_bound[network] <= self._lowest_cost[network] * (1 + 1e-9)

    @property
    def networks_checked(self):
        """Those that had both a bound and a valid plan."""
        return sum(bound > 0 and self._lowest_cost[key] < math.inf for key, bound in self._highest_bound.items())
