"""Changes to the nights that a scenario is planned for: other operating days, only some nights, or no history."""

import datetime
from collections.abc import Collection, Sequence
from dataclasses import replace

from ltlgui.analysis.formatting import format_dates
from ltlgui.project.history import History
from ltlgui.project.network import Network
from ltlgui.project.nightly import demand_is_from_history, planned_for_nights
from ltlgui.project.operating_days import night_dates, weekdays_in_words, with_weekdays
from ltlgui.project.scenario import Project, Scenario


def with_operating_days(network: Network, weekdays: Collection[int]) -> Network:
    """A demand that is the history's follows; one that was changed stays. Raises a `ValueError` if no night is left."""
    assert network.history is not None
    history = with_weekdays(network.history, weekdays)
    if demand_is_from_history(network):
        return _planned_for(network, history, keep=["trailers"])
    return replace(network, history=history)


def for_nights(scenario: Scenario, dates: Sequence[datetime.date]) -> Scenario:
    """A copy with the demand of these nights, and named after them. It keeps the plan, which is then out of date."""
    assert scenario.network.history is not None
    every = night_dates(history := replace(scenario.network.history, chosen=None))
    weekdays = {date.weekday() for date in dates}
    span = [date for date in every if dates[0] <= date <= dates[-1]]
    days = weekdays_in_words(weekdays) + "s" * (len(weekdays) == 1)
    if len(dates) == sum(date.weekday() in weekdays for date in every):
        name = days
    else:
        name = format_dates(dates) if len(span) == len(dates) else f"{days}, {format_dates(dates)}"
    network = _planned_for(scenario.network, replace(history, chosen=frozenset(dates)))
    return Scenario(name, network, scenario.solution)


def without_history(project: Project) -> Project:
    """Takes the history from every scenario. Their demand stays, so their plans stay up to date."""
    scenarios = (
        replace(each, network=replace(each.network, history=None)) if each.network.history else each
        for each in project.scenarios
    )
    study = project.hub_study
    if study and study.base.network.history:
        study = replace(study, base=replace(study.base, network=replace(study.base.network, history=None)))
    return replace(project, scenarios=(*scenarios,), hub_study=study)


def _planned_for(network: Network, history: History, keep: Collection[str] = ()) -> Network:
    """The network with this history's demand. Each service keeps its minimum for a night."""
    old, planned = network.settings, planned_for_nights(replace(network, history=history), keep)
    if old.days == 1 and not demand_is_from_history(network):
        return planned  # Its period was not counted in nights.
    minimum = old.min_frequency * planned.settings.days / old.days
    return replace(planned, settings=replace(planned.settings, min_frequency=minimum))
