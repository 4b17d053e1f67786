"""A small carrier that runs by the clock, with a plan whose freight cannot all meet."""

from dataclasses import replace

from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Scenario, Schedule, Solution
from ltlgui.project.settings import Settings
from solver import Plan, Timetable


def night_scenario():
    """B's own freight must leave by 20:00, and A's reaches it at 00:00, so the lane from B to C runs twice."""
    settings = Settings(trailer_capacity=10, speed=100, trailers="whole", handling_hours=1, days=5, min_frequency=5)
    terminals = (
        Terminal("A", 0, 0, "Avon"),
        Terminal("B", 400, 0, "Bray"),
        Terminal("C", 1000, 0, "Cork", utc_offset=0.5),
    )
    network = Network(settings=settings).with_terminals(terminals)
    demand = network.demand.with_cells(0, 2, quantity=20, service_days=1).with_cells(1, 2, quantity=15, max_hours=7)
    network = replace(network, demand=demand.with_cells(0, 1, quantity=10))
    plan = Plan([[-1, 1, 1], [-1, -1, 2], [-1] * 3])
    return Scenario(network=network, solution=Solution(plan, network.fingerprint, "by_hand"))


def timed_night_scenario():
    scenario, timetable = night_scenario(), Timetable([0, 0, 0, 1], [1, 2, 2, 2], [0, 0, 1, 1], [0, 0, 300, 0])
    return replace(scenario, schedule=Schedule(timetable, scenario.solution.plan, scenario.network.fingerprint))
