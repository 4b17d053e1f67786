import datetime
from dataclasses import replace

import pytest

from ltlgui.project.history import DatedFreight
from ltlgui.project.network import Network, Terminal
from ltlgui.project.nightly import demand_is_from_history, planned_for_nights
from ltlgui.project.operating_days import describe, found_history, holidays, with_weekdays

MONDAY = datetime.date(2026, 3, 2)
WEEK = [100, 100, 100, 100, 100, 2, 0]


def day(number):
    return MONDAY + datetime.timedelta(number)


def freight(totals, start=0):
    rows = ((day(number), 0, 1, total) for number, total in enumerate(totals, start) if total)
    return DatedFreight.from_rows(*zip(*rows, strict=True))


@pytest.mark.parametrize(
    ("totals", "found"),
    [
        (WEEK * 2, "10 nights, Monday to Friday"),
        ([200, 100, 100, 100, 100, 60, 10] * 2, "14 nights, every day"),
        ([9, 9, 9, 9, 0, 0, 9] * 2, "10 nights, Sunday to Thursday"),
        ([90, 1, 90, 1, 90, 1, 1] * 2, "6 nights, Monday, Wednesday and Friday"),
        ([*WEEK, 100, 100, 100, 100, 100, 100, 0, *WEEK], "15 nights, Monday to Friday"),
        ([*WEEK, *[0] * 70, *WEEK], "10 nights, Monday to Friday"),
        ([0, 5], "1 night, Tuesday"),
    ],
)
def test_operating_days_come_from_the_dates(totals, found):
    history = found_history(freight(totals))
    assert (describe(history), holidays(history)) == (found, [])
    assert history.nights.quantity.sum() == sum(totals)


def test_holidays_stay_closed_when_the_weekdays_change():
    history = found_history(freight([*WEEK, 100, 0, 100, 3, 100, 2, 0, *WEEK]))
    longer = with_weekdays(history, range(6))
    assert holidays(history) == holidays(longer) == [day(8), day(10)]
    assert with_weekdays(longer, range(5)) == history
    assert describe(found_history(freight(WEEK * 2, 28), before=longer)) == "12 nights, Monday to Saturday"


def test_limits_per_period_follow_the_nights():
    network = Network().with_terminals([Terminal("A", 0, 0, transfer_capacity=500), Terminal("B", 1, 0)])
    demand = network.demand.with_cells(0, 1, service_days=2)
    week = planned_for_nights(replace(network, demand=demand, history=found_history(freight(WEEK * 2))))
    mondays = planned_for_nights(replace(week, history=replace(week.history, chosen=frozenset({day(0), day(7)}))))
    assert (mondays.settings.days, mondays.demand.quantity[0, 1], mondays.demand.service_days[0, 1]) == (1, 101, 2)
    assert [each.terminals[0].transfer_capacity for each in (week, mondays)] == [500, 100]
    twice = replace(week, settings=replace(week.settings, min_frequency=10), history=mondays.history)
    assert planned_for_nights(twice, keep=["min_frequency"]).settings.min_frequency == 2
    assert demand_is_from_history(week.with_terminals(week.terminals[::-1]))
    assert not demand_is_from_history(replace(week, demand=replace(week.demand, quantity=week.demand.quantity * 1.01)))
