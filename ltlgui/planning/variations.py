"""Variations on a scenario: one parameter changed, or a baseline in place of the plan."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ltlgui.analysis.figures import format_amount
from ltlgui.planning.hand_changes import set_breakbulk
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, pose
from ltlgui.project.scenario import Scenario, Solution
from ltlgui.project.validation import POSITIVE, check_network, with_setting
from solver import Plan, Problem
from solver.whatif.baselines import all_direct, via_nearest_hub

BASELINES: Mapping[str, Callable[[Problem], Plan]] = {"All direct": all_direct, "Via the nearest hub": via_nearest_hub}


@dataclass(frozen=True)
class Parameter:
    """A setting, or the level of all demand."""

    key: str
    label: str
    unit: str
    suggested: tuple[float, ...] = ()
    """Values to sweep where the present one is 0 or not set, or for a count."""
    is_count: bool = False

    def value(self, network: Network) -> float | None:
        return 100.0 if self.key == "demand" else getattr(network.settings, self.key)

    def applied(self, network: Network, value: float) -> Network:
        """Raises an `InputError` for a value that the parameter does not take."""
        if self.key != "demand":
            return replace(network, settings=with_setting(network.settings, self.key, value))
        if fault := POSITIVE.fault(value):
            raise InputError(f"The level of demand {fault}.")
        demand, factor = network.demand, value / 100
        scaled = replace(demand, quantity=demand.quantity * factor, std_dev=demand.std_dev * factor)
        network = replace(network, demand=scaled)
        check_network(network)
        return network

    def variation(self, scenario: Scenario, value: float) -> Scenario:
        """Named after the change. It keeps the plan, which is then out of date."""
        network = self.applied(scenario.network, value)
        change = f"{value - 100:+g}%".replace("-", "−") if self.key == "demand" else format_amount(value)
        return replace(scenario, name=f"{self.label} {change}", network=network)

    def sweep_values(self, network: Network) -> list[float]:
        """A sensible first sweep, around the present value."""
        present = self.value(network)
        if self.is_count:
            step = max(1, round((present or 0) / 4))
            first = max(self.suggested[0], round(present or 0) - 2 * step)
            return [first + step * number for number in range(len(self.suggested))]
        if not present:
            return list(self.suggested)
        return [float(f"{present * factor:.6g}") for factor in (0.8, 0.9, 1.0, 1.1, 1.2)]

    def overrides(self, network: Network) -> str:
        """A warning about those who have a value of their own, and so ignore the setting; or an empty text."""
        lanes, is_lane, is_demand = network.lanes, candidate_lanes(network), network.demand.quantity > 0
        own_values = {
            "min_frequency": ("lanes", lanes.min_frequency[is_lane]),
            "trailer_capacity": ("lanes", lanes.capacity[is_lane]),
            "cost_per_distance": ("lanes", lanes.cost[is_lane]),
            "speed": ("lanes", lanes.hours[is_lane]),
            "max_hours": ("demands", network.demand.max_hours[is_demand]),
            "max_transfers": ("demands", network.demand.max_transfers[is_demand]),
            "handling_cost": ("terminals", np.array([each.handling_cost for each in network.terminals], float)),
        }
        noun, values = own_values.get(self.key, ("", np.zeros(0)))
        count = np.count_nonzero(~np.isnan(values))
        return f"{count:,} of the {len(values):,} {noun} have a value of their own, which stays." if count else ""


PARAMETERS: Mapping[str, Parameter] = {
    each.key: each
    for each in (
        Parameter("min_frequency", "Minimum frequency", "trailers per period", (1, 2, 3, 4, 5), is_count=True),
        Parameter("demand", "Demand", "% of the present level"),
        Parameter("trailer_capacity", "Trailer capacity", "in the unit of the demand"),
        Parameter("max_hours", "Most hours", "from origin to destination", (24, 36, 48, 72, 96)),
        Parameter("max_transfers", "Most transfers", "from origin to destination", (0, 1, 2, 3), is_count=True),
        Parameter("handling_cost", "Handling cost", "per unit transferred", (0, 0.01, 0.02, 0.05, 0.1)),
        Parameter("empty_cost_factor", "Empty trailer cost", "share of a loaded one", (0, 0.25, 0.5, 0.75, 1)),
        Parameter("cost_per_distance", "Cost per distance", "per trailer", (0.5, 1, 1.5, 2)),
        Parameter("speed", "Speed", "distance per hour"),
    )
}


def with_hub_closed(scenario: Scenario, terminal: str) -> Scenario:
    """It still sends and receives its own freight. The plan is re-routed, and counts as out of date until solved."""
    closed, old = set_breakbulk(scenario, terminal, False), scenario.solution
    name = f"{closed.network.terminals[closed.network.index[terminal]].label} hub closed"
    if old is None or closed.solution is None:
        return replace(closed, name=name)
    return replace(closed, name=name, solution=Solution(closed.solution.plan, old.fingerprint, "by_hand"))


def with_baseline(scenario: Scenario, baseline: str) -> Scenario:
    """A lower bound for the same network still holds. Raises a `ProblemError` if some freight has no path."""
    network = scenario.network
    bound = None if scenario.solution is None or scenario.out_of_date else scenario.solution.lower_bound
    plan = BASELINES[baseline](pose(network))
    return replace(scenario, solution=Solution(plan, network.fingerprint, "baseline", bound))
