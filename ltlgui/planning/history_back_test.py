"""The back-test of tonight's changes on a history's latest weeks, in words and by night."""

import datetime
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.formatting import (
    format_count,
    format_date,
    format_dates,
    format_measure,
    format_share,
    rounded_like,
)
from ltlgui.analysis.replayed_cost import replayed_period
from ltlgui.analysis.saving import nights_per_year
from ltlgui.analysis.table import Column, ResultTable
from ltlgui.planning.back_test import back_test
from ltlgui.planning.tonight import standing_of
from ltlgui.project.accepted_nights import ChangeLimits
from ltlgui.project.history_updates import with_volumes
from ltlgui.project.network import Network
from ltlgui.project.operating_days import night_dates
from ltlgui.project.scenario import Scenario
from solver.tonight.search import PETTY_SHARE

_SPAN = datetime.timedelta(weeks=4)
_TERMINALS_A_SECOND = 25
_SAVING_HELP = "A change often saves a trailer of the next night, so one night alone may show a loss."


def latest_nights(network: Network) -> list[datetime.date]:
    """They are consecutive nights, also in a scenario that is planned for some only, as freight meets the next's."""
    assert network.history is not None
    dates = night_dates(replace(network.history, chosen=None))
    return [each for each in dates if dates[-1] - each < _SPAN]


def seconds_a_night(network: Network) -> float:
    return min(max(len(network.ids) / _TERMINALS_A_SECOND, 1), 6)


class HistoryBackTest(NamedTuple):
    sentences: tuple[str, str, str]
    """The saving, what more there is to it, and how it was measured."""
    table: ResultTable

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        limits: ChangeLimits,
        stopped: Callable[[], bool],
        on_progress: Callable[[int, int], None],
    ) -> "HistoryBackTest | None":
        """`on_progress` gets the nights done, and all. It needs the timetable's kernels. None if it was stopped."""
        network, dates = scenario.network, latest_nights(scenario.network)
        assert network.history is not None
        history = with_volumes(replace(network.history, chosen=None).nights, network.demand)
        on_progress(0, len(dates))
        standing = standing_of(scenario)
        threshold = PETTY_SHARE * standing.typical_cost if limits.threshold is None else limits.threshold
        test = back_test(
            standing,
            history.on(dates),
            history,
            seconds_a_night(network),
            threshold=threshold,
            max_changes=limits.max_changes,
            stopped=stopped,
            on_progress=lambda done: on_progress(done, len(dates)),
        )
        if test is None:
            return None
        cost, unit, saving = test.standing.cost, network.units.money, test.saving

        def money(amount: float) -> str:
            return format_measure(rounded_like(abs(amount), cost), unit)

        amount = f"{money(saving)} {'more ' * (saving < 0)}per {replayed_period(network)}"
        share = format_share(abs(saving) / (cost or np.inf), 1)
        headline = f"Tonight's changes would have {'cost' if saving < 0 else 'saved'} {amount} ({share})."
        more = f"That needs {test.changes_a_night:,.1f} changes a night."
        if saving and (nights := nights_per_year(replace(network.history, chosen=None))):
            year = money(float(f"{saving / network.settings.days * nights:.2g}"))
            more = f"That is about {year} in a year of {format_count(nights, 'such night')}. {more}"
        least = format_measure(round(threshold) if threshold >= 100 else threshold, unit)
        most = len(network.ids) if limits.max_changes is None else limits.max_changes
        basis = (
            f"This is a replay of {format_count(len(dates), 'night')} ({format_dates(dates)}), each planned without "
            f"knowing the week ahead. It takes every change that saves at least {least}, up to {most:,} a night: "
            "Search Again on the Tonight page sets these."
        )
        before, after = test.standing.cost_by_night, test.changed.cost_by_night
        table = {
            "date": Column("Night", np.arange(len(dates)), [*map(format_date, dates)]),
            "standing": Column("Without changes", before, unit=unit),
            "changed": Column("With changes", after, unit=unit),
            "saving": Column("Saving", before - after, unit=unit, tip=_SAVING_HELP),
        }
        return cls((headline, more, basis), table)
