"""Sets up one night of a scenario, the same way for the window and for the command."""

import datetime
from collections.abc import Mapping
from dataclasses import replace

from ltlgui.analysis.formatting import format_dates
from ltlgui.project.accepted_nights import Closures
from ltlgui.project.errors import InputError
from ltlgui.project.history import DatedFreight
from ltlgui.project.history_updates import with_volumes
from ltlgui.project.network import Network
from ltlgui.project.operating_days import operating_weekdays
from ltlgui.project.posing import pose, pose_every_pair
from ltlgui.project.scenario import Scenario
from solver import Plan, Timetable
from solver.nights.routing_table import Routing, routing_table
from solver.tonight.night import Night, closed_lanes, night_of
from solver.tonight.standing import Standing

NO_VOLUMES = "The freight has no volumes, so each pair's is estimated from the demand's."
EarlierChanges = Mapping[datetime.date, tuple[Plan, Timetable] | Routing]
"""How the freight of some dates was sent."""


def standing_of(scenario: Scenario) -> Standing:
    """The scenario's timetable, which serves any number of nights. Raises a `ProblemError` if there is none."""
    if scenario.solution is None or (timetable := scenario.timetable_of_plan) is None:
        raise InputError(f"The scenario {scenario.name} has no timetable for its plan. Make one first.")
    problem = pose(scenario.network)
    routing = routing_table(problem, pose_every_pair(scenario.network), scenario.solution.plan, timetable)
    return Standing(problem, routing, routing.services_for(problem))


def night_from(
    network: Network,
    standing: Standing,
    freight: DatedFreight,
    date: datetime.date,
    changes: EarlierChanges,
    closures: Mapping[datetime.date, Closures],
) -> Night:
    """The night of one of the freight's dates. Stray freight of a closed day before it joins the next night."""
    if date not in freight.dates:
        raise InputError(f"There is no freight of {date}. The file has {format_dates(freight.dates)}.")
    freight, history = freight.on({each for each in freight.dates if each <= date}), network.history
    if history is not None:
        history = history if history.chosen is None else replace(history, chosen=None)
        weekdays = operating_weekdays(history)
        stray = {each for each in freight.dates[:-1] if each.weekday() not in weekdays and each not in changes}
        freight = freight.moved_on(stray)
    return night_of(
        standing,
        with_volumes(freight, network.demand),
        date,
        history=with_volumes(history.nights, network.demand) if history else None,
        changes={
            day: each if isinstance(each, Routing) else Routing.given(standing.routing.pairs, *each)
            for day, each in changes.items()
        },
        closures={day: closed_lanes(standing.problem, each.terminals, each.lanes) for day, each in closures.items()},
    )


def lacks_volumes(freight: DatedFreight, network: Network) -> bool:
    """Whether trailers fill by volume, and this freight gives none."""
    unmeasured = freight.volume is None and bool(freight.quantity.any())
    return unmeasured and network.limits_volume and bool((network.demand.volume > 0).any())
