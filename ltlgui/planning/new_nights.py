"""What the standing plan cost on the nights that a new export has brought."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.formatting import format_count, format_dates, format_measure, format_share
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.saving import Saving
from ltlgui.project.history import History
from ltlgui.project.network import Network
from ltlgui.project.operating_days import night_dates
from ltlgui.project.scenario import Project
from solver import ProblemError

_FEWEST_CHANGES = 10


class NewNights(NamedTuple):
    lines: list[str]
    few_changes: int
    """A limit for re-optimising: one for each terminal."""
    trial: str = ""
    """The saving against today's plan on those nights, for the scenario to keep."""


def plan_on_new_nights(project: Project, updated: Network) -> NewNights | None:
    """Replays the current plan, and today's, on the nights of `updated` that its own network did not have."""
    standing = project.scenario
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
    later = replace(standing, network=replace(counted, history=History(nights)))
    try:
        saving = Saving.of(project.with_scenario(later))
        now = saving.ours if saving else ReplayedPlan.of(later)
        assert now is not None
        before = ReplayedPlan.of(standing if now.timed else replace(standing, schedule=None))
    except ProblemError:
        return None
    money, cost, per = old.units.money, now.replay.cost, f"per {old.units.period}"
    how = ", with its timetable" if now.timed else ", without its timetable" * standing.is_timed
    lines = [
        f"On the {format_count(len(dates), 'new night')}, which it was not made from, the standing plan would have "
        f"cost {format_measure(cost, money)} {per}{how}."
    ]
    trial = _trial(saving) if saving and saving.amount else ""
    if saving and trial:
        lines.append(f"On those nights it {_against_today(saving)}.")
    if before and before.replay.cost and (was := _mean_night(before)):
        lines.append(
            f"On its own nights it cost {format_measure(before.replay.cost, money)}. The cost changed by "
            f"{cost / before.replay.cost - 1:+.1%}, and the freight by {_mean_night(now) / was - 1:+.1%}."
        )
    if missed := float(now.replay.late.sum() + now.replay.unrouted.sum()):
        share = format_share(missed / nights.quantity.sum(), 1)
        lines.append(f"Of that freight, {share} would have been late or without a route.")
    return NewNights(lines, max(_FEWEST_CHANGES, len(old.terminals)), trial)


def _against_today(saving: Saving) -> str:
    amount = f"{saving.amount_text} per {saving.period} ({format_share(abs(saving.share), 1)})"
    return f"saved {amount} against today's plan" if saving.amount > 0 else f"cost {amount} more than today's plan"


def _trial(saving: Saving) -> str:
    dates = saving.ours.nights.dates
    return (
        f"On {format_count(len(dates), 'unseen night')} ({format_dates(dates)}), the plan and rates "
        f"of that time {_against_today(saving)}{', with timetables' * saving.timed}."
    )


def _with_days(network: Network, days: int) -> Network:
    return replace(network, settings=replace(network.settings, days=days))


def _mean_night(replayed: ReplayedPlan) -> float:
    return float(np.mean(replayed.nights.quantity.sum(axis=1)))
