"""What the standing plan cost on the nights that a new export has brought."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.formatting import format_count, format_measure, format_share
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.project.network import Network
from ltlgui.project.operating_days import night_dates
from ltlgui.project.scenario import Scenario
from solver import ProblemError

_FEWEST_CHANGES = 10


class NewNights(NamedTuple):
    lines: list[str]
    few_changes: int
    """A limit for re-optimising: one for each terminal."""


def plan_on_new_nights(standing: Scenario, updated: Network) -> NewNights | None:
    """Replays the plan, with its timetable, on the nights of `updated` that its own network did not have."""
    if standing.solution is None or updated.history is None:
        return None
    old = standing.network
    dates = {*night_dates(updated.history)} - {*(old.history.freight.dates if old.history else ())}
    if not dates:
        return None
    freight = updated.history.nights.on(dates)
    nights = freight.renumbered(old.places(updated.ids)).between_terminals()
    # A network that did not count its nights yet has a period of as many as the new one.
    counted = old if old.history or old.settings.days > 1 else _with_days(old, updated.settings.days)
    timetable = standing.schedule.timetable if standing.schedule and standing.is_timed else None
    try:
        now = ReplayedPlan.costed(counted, nights, standing.solution.plan, timetable)
        before = ReplayedPlan.of(standing)
    except ProblemError:
        return None
    money, cost, per = old.units.money, now.replay.cost, f"per {old.units.period}"
    lines = [
        f"On the {format_count(len(dates), 'new night')}, which it was not made from, the standing plan would have "
        f"cost {format_measure(cost, money)} {per}."
    ]
    if before and before.replay.cost and (was := _mean_night(before)):
        lines.append(
            f"On its own nights it cost {format_measure(before.replay.cost, money)}. The cost changed by "
            f"{cost / before.replay.cost - 1:+.1%}, and the freight by {_mean_night(now) / was - 1:+.1%}."
        )
    if missed := float(now.replay.late.sum() + now.replay.unrouted.sum()):
        share = format_share(missed / nights.quantity.sum(), 1)
        lines.append(f"Of that freight, {share} would have been late or without a route.")
    return NewNights(lines, max(_FEWEST_CHANGES, len(old.terminals)))


def _with_days(network: Network, days: int) -> Network:
    return replace(network, settings=replace(network.settings, days=days))


def _mean_night(replayed: ReplayedPlan) -> float:
    return float(np.mean(replayed.nights.quantity.sum(axis=1)))
