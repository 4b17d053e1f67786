"""Takes newly imported dated freight into a network's history, and plans for the nights that result."""

from collections.abc import Collection
from dataclasses import replace
from typing import Literal

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.history import DatedFreight, History, Tell, latest_dates
from ltlgui.project.matrices import DemandMatrices
from ltlgui.project.network import Network
from ltlgui.project.nightly import demand_is_from_history, own_settings, planned_for_nights
from ltlgui.project.operating_days import (
    describe,
    found_history,
    holidays,
    night_dates,
    operating_weekdays,
    weekdays_in_words,
    with_weekdays,
)
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.volumes import volume_per_unit
from solver.model.problem import MAX_TERMINALS

HistoryUpdate = Literal["set_up", "replace", "extend"]
"""The first also replaces a history. The others keep how trailers are counted, once the network has a history."""
_MOST_LISTED = 6


def with_dated_freight(
    network: Network,
    freight: DatedFreight,
    how: HistoryUpdate,
    chosen: Collection[str],
    weekdays: Collection[int] | None,
    note: Tell,
    warn: Tell,
) -> Network:
    """The settings that were `chosen` stay. Without `weekdays`, the operating days are found."""
    before, freight = network.history, with_volumes(freight, network.demand)
    if before and how == "extend":
        old = before.freight.between_terminals()
        freight = extended(with_volumes(old, network.demand), freight, note, warn)
    elif before and (lost := len({*night_dates(before)} - {*freight.dates})):
        note(f"The history is replaced, so {lost:,} of its {len(night_dates(before)):,} nights are no longer in it.")
    history = found_history(freight, before)
    try:
        history = history if weekdays is None else with_weekdays(history, weekdays)
    except ValueError as refusal:
        raise InputError(f"{refusal} It has {describe(history)}.") from None
    for line in _found(history):
        note(line)
    keep = {*chosen, *(own_settings(network) if before and how != "set_up" else ())}
    return planned_for_nights(replace(network, history=history), keep)


def with_shared_history(project: Project, updated: Network) -> Project:
    """Gives the history of `updated` to the other scenarios that are planned for the current one's nights.

    One for some nights only, or with a demand of its own, keeps the nights that it was made for.
    """
    current, new = project.scenario.network, updated.history
    if (old := current.history) is None or new is None or new.freight is old.freight:
        return project

    def following(scenario: Scenario) -> Scenario:
        network, history = scenario.network, scenario.network.history
        shares = history and history.freight is old.freight and (history.closed, history.chosen) == (old.closed, None)
        alike = (network.ids, network.units.quantity) == (updated.ids, updated.units.quantity)
        if scenario is project.scenario or not (shares and alike and demand_is_from_history(network)):
            return scenario
        network = planned_for_nights(replace(network, history=replace(new, chosen=None)), own_settings(network))
        solution = scenario.solution
        if solution and scenario.name == project.today:
            # Today's plan was made for no demand, so another does not put it out of date.
            solution = replace(solution, fingerprint=network.fingerprint, lower_bound=None)
        return replace(scenario, network=network, solution=solution)

    return replace(project, scenarios=(*map(following, project.scenarios),))


def extended(old: DatedFreight, new: DatedFreight, note: Tell, warn: Tell) -> DatedFreight:
    """Both together. A date that both have counts once, with the new freight.

    The exception is a date with under half its old freight: an export often holds a few late rows of the month before.
    """
    before, now = (dict(zip(each.dates, each.quantity.sum(axis=1), strict=True)) for each in (old, new))
    shared = before.keys() & now.keys()
    partial = {date for date in shared if now[date] < before[date] / 2}
    if again := len(shared - partial):
        note(f"Dates that the history had already: {again:,}. They now have the new freight, and count once.")
    if partial:
        warn(
            f"Dates with under half the freight that the history has for them: {len(partial):,}, from {min(partial)}. "
            "Their new rows were left out, and the history's kept."
        )
    pairs = [each.origin.astype(np.int64) * MAX_TERMINALS + each.destination for each in (old, new)]
    every = np.union1d(*pairs)
    dates = latest_dates(sorted(before.keys() | now.keys()), len(every), warn)
    row, quantity = {date: at for at, date in enumerate(dates)}, np.zeros((len(dates), len(every)))
    volume = None if old.volume is None and new.volume is None else np.zeros_like(quantity)
    parts = old.on(row.keys() - (now.keys() - partial)), new.on(row.keys() - partial)
    measured = next((each for each in (new, old) if each.volume is not None), new)
    density = 0 if measured.volume is None else volume_per_unit(measured.quantity, measured.volume) or 0
    for part, own in zip(parts, pairs, strict=True):
        cells = np.ix_(np.array([row[date] for date in part.dates], int), np.searchsorted(every, own))
        quantity[cells] = part.quantity
        if volume is not None:
            volume[cells] = density * part.quantity if part.volume is None else part.volume
    origin, destination = (each.astype(np.int32) for each in np.divmod(every, MAX_TERMINALS))
    return DatedFreight(tuple(dates), origin, destination, quantity, volume)


def with_volumes(freight: DatedFreight, demand: DemandMatrices) -> DatedFreight:
    """Freight that comes without volumes gets the density of its pair's demand, or else that of all the demand."""
    if freight.volume is not None or (mean := volume_per_unit(demand.quantity, demand.volume)) is None:
        return freight
    quantity, volume = (each[freight.origin, freight.destination] for each in (demand.quantity, demand.volume))
    density = np.divide(np.nan_to_num(volume), quantity, out=np.full(len(quantity), mean), where=quantity > 0)
    return replace(freight, volume=freight.quantity * density)


def _found(history: History) -> list[str]:
    nights, dates, totals = night_dates(history), history.freight.dates, history.freight.quantity.sum(axis=1)
    if len(nights) == 1:
        return [f"Found 1 night, {nights[0]:%A} {nights[0]}. The demand is that of one day."]
    lines = [f"Found {describe(history)}, from {nights[0]} to {nights[-1]}. The demand is their mean and spread."]
    if closed := {date.weekday() for date in history.closed} - operating_weekdays(history):
        share = totals[[date.weekday() in closed for date in dates]].sum() / totals.sum()
        lines.append(f"The freight of {weekdays_in_words(closed)}, {share:.1%} of all, joins the next night.")
    if days := [*map(str, holidays(history))]:
        more = f" and {len(days) - _MOST_LISTED:,} more" * (len(days) > _MOST_LISTED)
        lines.append(f"Holidays, with next to no freight, are not nights: {', '.join(days[:_MOST_LISTED])}{more}.")
    return lines
