"""Makes the example with a history: `python -m build_spec.make_example`."""

import threading
from dataclasses import replace
from pathlib import Path

import numpy as np

from ltlgui.generators import carrier_network, run_daily, with_nights
from ltlgui.planning.solver_runs import run_solver
from ltlgui.planning.timing import run_timetable, with_timetable
from ltlgui.project.network import Network
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.settings import SolverOptions
from ltlgui.storage.project_file import write_project
from solver import Plan
from solver.whatif.baselines import via_nearest_hub

FILE = Path(__file__).parents[1] / "resources" / "examples" / "real-nights.ltlplan"
TERMINALS, BREAKBULKS, NIGHTS, SEED = 18, 5, 40, 1
DIRECT_FROM = 0.7
"""The share of a trailer, on the mean night, from which today's plan loads a destination direct."""
OPTIONS = SolverOptions(time_limit=30)


def carrier() -> Network:
    network = run_daily(carrier_network(TERMINALS, SEED, BREAKBULKS))
    settings = replace(network.settings, currency="$", quantity_unit="lb")
    return with_nights(replace(network, settings=settings), NIGHTS, SEED)


def plan_by_rule_of_thumb(network: Network) -> Plan:
    """Freight goes by way of the nearest break-bulks, but direct from wherever enough of it comes together."""
    settings, following = network.settings, via_nearest_hub(pose(network)).next.copy()
    enough = DIRECT_FROM * (settings.trailer_capacity or 0) * settings.days
    freight = network.demand.quantity.copy()
    ends_of_line_first = np.argsort([each.type == "breakbulk" for each in network.terminals], kind="stable")
    for here in ends_of_line_first:
        heavy, light = np.flatnonzero(freight[here] >= enough), np.flatnonzero(freight[here])
        following[here, heavy] = heavy
        handed_on = light[following[here, light] != light]
        freight[following[here, handed_on], handed_on] += freight[here, handed_on]
    return Plan(following)


def timed(scenario: Scenario) -> Scenario:
    problem = pose(scenario.network)
    result = run_timetable(scenario, problem, OPTIONS, threading.Event(), reroute=False, on_progress=lambda _: None)
    return with_timetable(scenario, result, reroute=False)


def main() -> None:
    network = carrier()
    result = run_solver(
        pose(network), OPTIONS, threading.Event(), start=None, max_changes=None, on_progress=lambda _: None
    )
    by_rule = Solution(plan_by_rule_of_thumb(network), network.fingerprint, "imported", result.lower_bound)
    today = timed(Scenario("Today", network, by_rule))
    optimised = timed(Scenario("Optimised", network, Solution.from_result(result, network, "auto")))
    write_project(Project((today, optimised), optimised.name, today.name), FILE)


if __name__ == "__main__":
    main()
