"""Restates a network in kilometres or miles. Every cost and every hour stays as it was."""

from dataclasses import replace
from typing import Literal

from ltlgui.project.network import Network
from ltlgui.project.posing import EARTH_RADIUS
from ltlgui.project.scenario import Scenario

DistanceUnit = Literal["km", "mi"]


def in_distance_unit(network: Network, unit: DistanceUnit) -> Network:
    settings = network.settings
    if unit == settings.distance_unit:
        return network
    # Great circles grow by the ratio of the radii, which is a mile to eight digits. Any other factor would move costs.
    factor = EARTH_RADIUS[unit] / EARTH_RADIUS[settings.distance_unit]
    speed, cost = _tidy(settings.speed * factor), _tidy(settings.cost_per_distance / factor)
    terminals = network.terminals
    if not network.geographic:
        terminals = tuple(replace(each, x=_tidy(each.x * factor), y=_tidy(each.y * factor)) for each in terminals)
    return replace(
        network,
        terminals=terminals,
        settings=replace(settings, distance_unit=unit, speed=speed, cost_per_distance=cost),
        lanes=replace(network.lanes, distance=network.lanes.distance * factor),
    )


def restated(scenario: Scenario, unit: DistanceUnit) -> Scenario:
    """The scenario in another unit. A plan or a timetable that was up to date stays so, with its bound."""
    network, solution = in_distance_unit(scenario.network, unit), scenario.solution
    if solution is not None and not scenario.out_of_date:
        solution = replace(solution, fingerprint=network.fingerprint)
    if scenario.schedule is not None and scenario.is_timed:
        scenario = replace(scenario, schedule=replace(scenario.schedule, fingerprint=network.fingerprint))
    return replace(scenario, network=network, solution=solution)


def _tidy(value: float) -> float:
    """Rounds away a conversion's error, so that a round number comes back round."""
    short = float(f"{value:.12g}")
    return short if abs(short - value) <= 1e-14 * abs(value) else value
