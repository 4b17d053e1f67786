"""Variations on a scenario: one parameter changed, or a baseline in place of the plan."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from ltlgui.analysis.formatting import format_amount
from ltlgui.planning.hand_changes import set_breakbulk
from ltlgui.project.errors import InputError
from ltlgui.project.fields import DEMAND_FIELDS, LANE_FIELDS, SETTING_FIELDS, TERMINAL_FIELDS, Field
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, pose
from ltlgui.project.ranges import POSITIVE
from ltlgui.project.scenario import Scenario, Solution
from ltlgui.project.validation import check_network, with_setting
from solver.model.arrays import Floats

BASELINES = {"All direct": "all_direct", "Via the nearest hub": "via_nearest_hub"}
"""For each title, its function in `solver.whatif.baselines`."""


class Parameter(Field):
    """A setting, or the level of all demand."""

    def value(self, network: Network) -> float | None:
        return 100.0 if self.key == "demand" else getattr(network.settings, self.key)

    def applied(self, network: Network, value: float) -> Network:
        """The network with this value. Raises an `InputError` for one that the parameter does not take."""
        if self.key != "demand":
            return replace(network, settings=with_setting(network.settings, self.key, value))
        if fault := POSITIVE.fault(value):
            raise InputError(f"The level of demand {fault}.")
        demand, factor = network.demand, value / 100
        amounts = (key for key in ("quantity", "std_dev", "volume") if demand.given(key).any())
        network = replace(network, demand=replace(demand, **{key: getattr(demand, key) * factor for key in amounts}))
        check_network(network)
        return network

    def variation(self, scenario: Scenario, value: float) -> Scenario:
        """A copy that is named after the change. It keeps the plan, which is then out of date."""
        network = self.applied(scenario.network, value)
        change = f"{value - 100:+g}%".replace("-", "−") if self.key == "demand" else format_amount(value)
        return replace(scenario, name=f"{self.label} {change}", network=network)

    def sweep_values(self, network: Network) -> list[float]:
        """A sensible first sweep, around the present value."""
        present, suggested = self.value(network), self.sweep or ()
        # A minimum frequency may be a fraction, but planners think of it in whole departures.
        if self.range.whole or self.key == "min_frequency":
            step = max(1, round((present or 0) / 4))
            first = max(suggested[0], round(present or 0) - 2 * step)
            return [first + step * number for number in range(len(suggested))]
        if not present:
            return list(suggested)
        return [float(f"{present * factor:.6g}") for factor in (0.8, 0.9, 1.0, 1.1, 1.2)]

    def overrides(self, network: Network) -> str:
        """Warns of whatever ignores the setting, such as lanes with a value of their own. Empty if nothing does."""
        if self.key == "days" and network.settings.trailers == "fractional":
            return "Fractional trailers cost the same on any number of days. Count them as whole first."
        owners: dict[str, tuple[Mapping[str, Field], Callable[[str], Floats]]] = {
            "lanes": (LANE_FIELDS, lambda key: getattr(network.lanes, key)[candidate_lanes(network)]),
            "demands": (DEMAND_FIELDS, lambda key: getattr(network.demand, key)[network.demand.quantity > 0]),
            "terminals": (TERMINAL_FIELDS, network.terminal_values),
        }
        for noun, (fields, values_of) in owners.items():
            for values in (values_of(key) for key, each in fields.items() if each.setting == self.key):
                if count := np.count_nonzero(~np.isnan(values)):
                    return f"{count:,} of the {len(values):,} {noun} have a value of their own, which stays."
        return ""


_DEMAND_LEVEL = Field("demand", "Demand", "All demand, in per cent of the present level.", "%", sweep=())
# The two that planners vary most come first.
PARAMETERS: Mapping[str, Parameter] = {
    each.key: Parameter(**vars(each))
    for each in (SETTING_FIELDS["min_frequency"], _DEMAND_LEVEL, *SETTING_FIELDS.values())
    if each.sweep is not None
}


def transfers_name(label: str, allowed: bool) -> str:
    """The name of a scenario in which a terminal starts or stops transferring."""
    return f"{'Transfers' if allowed else 'No transfers'} at {label}"


def without_transfers_at(scenario: Scenario, terminal: str) -> Scenario:
    """A copy in which the terminal only sends and receives. Its plan is re-routed, and out of date until solved."""
    closed, old = set_breakbulk(scenario, terminal, False), scenario.solution
    name = transfers_name(closed.network.labels[closed.network.index[terminal]], allowed=False)
    if old is None or closed.solution is None:
        return replace(closed, name=name)
    return replace(closed, name=name, solution=Solution(closed.solution.plan, old.fingerprint, "by_hand"))


def with_baseline(scenario: Scenario, baseline: str) -> Scenario:
    """The scenario with a baseline for its plan, and its bound. Raises a `ProblemError` if some freight has no path."""
    from solver.whatif import baselines  # Loads numba, which the window must not wait for as it starts.

    network = scenario.network
    bound = None if scenario.solution is None or scenario.out_of_date else scenario.solution.lower_bound
    plan = getattr(baselines, BASELINES[baseline])(pose(network))
    return replace(scenario, solution=Solution(plan, network.fingerprint, "baseline", bound))
