"""The figures of a replay: why it differs from the plan, the saving against today's plan, and the tables."""

from dataclasses import replace

import numpy as np
import pytest

from ltlgui.analysis.night_tables import lane_grid, limits_table, nights_table, paired, terminal_grid, weeks_table
from ltlgui.analysis.replayed_cost import ReplayedCost
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.saving import Saving, nights_per_year
from ltlgui.planning.variations import PARAMETERS
from ltlgui.project.history import DatedFreight, History
from ltlgui.project.scenario import Schedule
from solver import Plan, Timetable
from tests.analysis.three_in_a_row import DIRECT, VIA_B, A, B, C, in_a_row, planned, with_today, working_days

AROUND_A_TRAILER = [1, 9, 3, 7, 2, 8, 9, 1, 7, 3]
"""With the 4 of the near freight, the mean night fits one trailer, and half of the nights need two."""


def caution_on(network):
    return ReplayedCost.of(planned(network)).caution


def rows(table):
    columns = table.values()
    return [[column.text(row) for column in columns] for row in range(len(next(iter(columns)).values))]


def timed(scenario):
    """Everything leaves A at once. Freight that B transfers leaves when it arrives, so apart from B's own."""
    legs = [(A, B, A, 0), (B, C, B, 0), (A, C, A, 0), *[(A, C, B, 60)] * (scenario.solution.plan == VIA_B)]
    schedule = Schedule(Timetable(*zip(*legs, strict=True)), scenario.solution.plan, scenario.network.fingerprint)
    return replace(scenario, schedule=schedule)


@pytest.mark.parametrize(("trailers", "cause"), [("whole", "mean night"), ("fractional", "fractions of trailers")])
def test_counting_for_the_mean_night_is_named_and_its_mend_closes_the_difference(trailers, cause):
    network = in_a_row(AROUND_A_TRAILER, trailers=trailers)
    both = ReplayedCost.of(planned(network))
    assert both.headline == "Replayed on 10 nights: $1,500 per week, 50.0% more than planned."
    assert cause in both.caution.text and both.caution[1::2] == ("trailers", "expected")
    assert abs(ReplayedCost.of(planned(both.caution.mended(network))).planned - 1500) < 150


def test_steady_nights_need_no_reason():
    both = ReplayedCost.of(planned(in_a_row([5] * 10)))
    assert both.caution is None and both.difference == "as planned"


def test_missing_spreads_come_from_the_history():
    varying = in_a_row(AROUND_A_TRAILER)
    network = replace(varying, demand=replace(varying.demand, std_dev=np.zeros((3, 3))))
    assert "no spreads" in (caution := caution_on(network)).text
    assert caution.mended(network).fingerprint == varying.fingerprint


def test_a_scaled_demand_is_named_and_not_the_counting():
    network = in_a_row([5] * 10, trailers="whole")
    doubled = PARAMETERS["demand"].applied(network, 200)
    assert "100% more freight" in (caution := caution_on(doubled)).text
    assert caution.mended(doubled).fingerprint == network.fingerprint


def test_a_week_counted_as_one_day_is_not_compared_with_a_night():
    network = in_a_row([5] * 10, days=1, min_frequency=1, trailers="fractional")
    both = ReplayedCost.of(planned(network))
    assert "$200 per night, against $900 per week" in both.headline and both.caution[1::2] == ("days", 5)
    assert caution_on(both.caution.mended(network)) is None


def test_unlike_weekdays_are_named_and_no_setting_is_offered():
    caution = caution_on(in_a_row([36, 1, 1, 1, 1] * 2))
    assert caution.text.startswith("Mondays have 4.9 times the freight of Tuesdays") and not caution.offer


def test_the_saving_by_period_year_and_week():
    # Direct costs 400 a night. By way of B it is 200, or 400 on the one night that needs second trailers.
    saving = Saving.of(with_today(in_a_row([5] * 9 + [7])))
    assert (
        saving.headline == "This plan saves $900 per week (45.0%) against today's plan." and saving.per_year == 900 * 52
    )
    assert saving.spread_sentence == "In each of the 2 weeks it saved between $800 and $1,000."
    assert "made from these nights" in saving.basis_sentence and not saving.warnings
    assert rows(weeks_table(saving))[1] == ["2026-01-12", "5", "1,200", "2,000", "800", "40.0%"]
    assert nights_table(saving.ours, saving)["saving"].values.tolist() == [200] * 9 + [0]
    assert "costs $900 per week" in Saving.of(with_today(saving.scenario.network, DIRECT, VIA_B)).headline


def test_todays_plan_is_replayed_on_this_scenarios_inputs_and_its_late_freight_is_told():
    project = with_today(in_a_row([5] * 10, handling_hours=3, max_hours=4), ours=DIRECT)
    elsewhere = planned(replace(in_a_row([1] * 5, cost_per_distance=9), history=None), VIA_B, "Today")
    saving = Saving.of(project.with_scenario(elsewhere))
    assert saving.todays.replay.cost == 1000
    assert saving.late_sentence == (
        "Late freight: none with this plan, and 25 lb per week (38.5%) with today's plan. "
        "Freight is ready at 19:00 and due at 08:00."
    )
    assert Saving.of(replace(project, current="Today")) is None and Saving.of(replace(project, today=None)) is None


def test_a_timetable_counts_only_if_both_plans_have_one():
    project = with_today(in_a_row([5] * 10))
    one = project.with_scenario(timed(project.scenario))
    assert not Saving.of(one).timed and Saving.of(one).amount == 1000
    table = nights_table(ReplayedPlan.of(one.scenario), Saving.of(one))
    assert [table[key].values[0] for key in ("cost", "todays_cost", "saving")] == [200, 400, 200]
    both = Saving.of(one.with_scenario(timed(project.scenarios[1])))
    assert both.timed and both.amount == 500


def test_a_year_has_the_nights_of_52_such_weeks_whatever_gaps_the_data_has():
    def history(dates):
        return History(DatedFreight.from_rows(dates, [A] * len(dates), [B] * len(dates), [1] * len(dates)))

    days = working_days(60)
    assert nights_per_year(history(days[:10] + days[40:])) == nights_per_year(history(days[:13])) == 260
    assert nights_per_year(replace(history(days), chosen=frozenset(days[::5]))) == 52
    assert nights_per_year(history(days[:1])) is None
    assert nights_per_year(replace(history(days), chosen=frozenset(days[:10]))) is None


def test_a_plan_that_lacks_routes_or_breaks_a_rule_gets_a_warning():
    unrouted = Saving.of(with_today(in_a_row([5] * 10), todays=Plan(np.full((3, 3), -1))))
    assert unrouted.warnings == ["Today's plan has no route for 3 demands, so the replay gives each one."]
    (warning,) = Saving.of(with_today(in_a_row([5] * 10, max_transfers=0))).warnings
    assert warning.startswith("This plan breaks a rule")


def test_a_terminals_total_is_a_percentile_of_its_nights_and_not_the_sum_of_its_lanes():
    # On two of ten Mondays the far lane needs a second trailer, and on two others the near lanes do.
    far, near = [5] * 50, [4] * 50
    far[0] = far[5] = near[10] = near[15] = 15
    replayed = ReplayedPlan.of(planned(in_a_row(far, near), DIRECT))
    assert [row[:4] for row in rows(paired(lane_grid(replayed)))[:2]] == [
        [*ends, "1 / 2", "1"] for ends in ("AB", "AC")
    ]
    totals = [row[:3] for row in rows(terminal_grid(replayed))]
    assert totals == [["All terminals", "3", "5"], ["A", "2", "3"], ["B", "1", "2"]]


def test_the_nights_over_a_limit():
    network = in_a_row([5, 8, 5, 12, 5])
    hub = replace(network.terminals[B], transfer_capacity=50)
    network = network.with_terminals([network.terminals[A], hub, network.terminals[C]])
    network = replace(network, lanes=network.lanes.with_cells(A, B, max_trailers=5))
    assert rows(limits_table(ReplayedPlan.of(planned(network)))) == [
        ["2026-01-06", "Tue", "A", "B", "Trailer loads", "1.20", "1", "20%"],
        ["2026-01-08", "Thu", "A", "B", "Trailer loads", "1.60", "1", "60%"],
        ["2026-01-08", "Thu", "B", "", "Transfers", "12", "10", "20%"],
    ]
