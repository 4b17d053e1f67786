"""Figures that stand side by side rest on the same freight and the same basis."""

from dataclasses import replace

import numpy as np
import pytest

from ltlgui.analysis.comparison import compare
from ltlgui.analysis.differences import default_pair
from ltlgui.analysis.formatting import format_amount, shown_difference
from ltlgui.analysis.night_tables import grid_caption, runs_table
from ltlgui.analysis.replay_comparison import NOT_REPLAYED, with_replays
from ltlgui.analysis.replayed_cost import ReplayedCost
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.saving import Saving
from ltlgui.panels.history.figures import HistoryFigures
from ltlgui.planning.history_changes import for_nights
from ltlgui.planning.new_nights import plan_on_new_nights
from ltlgui.project.history_updates import with_shared_history
from ltlgui.project.scenario_list import add_scenario
from ltlgui.reports.reported_plan import rates_sentence
from ltlgui.solving.attempt import Attempt
from ltlgui.solving.worker import Job
from ltlgui.storage.project_file import read_project, write_project
from solver import Progress
from tests.analysis.test_replays import timed
from tests.analysis.three_in_a_row import DIRECT, VIA_B, A, C, in_a_row, planned, with_today, working_days


def with_bid(network):
    return planned(replace(network, demand=network.demand.with_cells(A, C, quantity=26)), name="Base + bid")


def test_a_bid_has_no_replayed_difference_and_meets_the_scenario_that_it_was_added_to():
    project = with_today(network := in_a_row([5] * 10))
    base, bid = default_pair(add_scenario(project, with_bid(network)))
    assert (base.name, bid.name) == ("Base", "Base + bid")
    both = with_replays(compare(base, bid), base, bid)
    assert both.replay_headline == NOT_REPLAYED and "replayed_cost" not in [each.key for each in both.figures]
    assert ReplayedCost.of(bid).difference == "without the extra 1 lb, which the history lacks"


def test_with_one_timetable_the_history_page_is_without_and_adds_up():
    project = with_today(in_a_row([5] * 10))
    figures = HistoryFigures.of(project.with_scenario(timed(project.scenario)), ReplayedPlan.of)
    cost, todays, saving = (figures.nights[key].values for key in ("cost", "todays_cost", "saving"))
    assert (cost == 200).all() and (todays - cost == saving).all()
    assert figures.saving.todays.replay.cost - figures.cost.cost == figures.saving.amount == 1000
    assert grid_caption(figures.cost.replayed) == "Usual trailers / the most seen in 2 weeks, without a timetable"
    assert "timetable" in figures.saving.timetable_sentence


def test_one_nights_runs_add_up_to_its_line_haul():
    runs = runs_table(ReplayedPlan.of(planned(in_a_row([5, 17, 5, 5, 5]))), 1)
    assert [runs[key].values.tolist() for key in ("trailers", "load", "cost")] == [[3, 3], [21, 21], [300, 300]]


@pytest.mark.parametrize(("plan", "saved", "verdict"), [(VIA_B, 200, "may be worth"), (DIRECT, 0, "hardly worth")])
def test_a_plan_for_mondays_is_judged_against_the_standing_plan(plan, saved, verdict):
    project = with_today(in_a_row([5] * 10), ours=DIRECT, todays=VIA_B)
    mondays = planned(for_nights(project.scenario, working_days(10)[::5]).network, plan, "Mondays")
    saving = HistoryFigures.of(add_scenario(project, mondays), ReplayedPlan.of).saving
    assert (saving.against, saving.amount) == ("the standing plan", saved) and verdict in saving.verdict


def test_finance_is_told_the_years_range_and_what_is_assumed():
    network = replace(in_a_row([5] * 5 + [7] * 5, service_days=1), assumed=frozenset({"speed", "due_time"}))
    assert Saving.of(with_today(network)).year_range == (0, 260 * 200)
    rates = rates_sentence(network)
    assert "cost $1/km;" in rates and "100 km/h (assumed); ready at 19:00; due at 08:00 (assumed)" in rates


def test_new_nights_reach_today_and_the_saving_on_them_is_kept(tmp_path):
    project, updated = with_today(network := in_a_row([5] * 10)), in_a_row([5] * 10 + [6] * 5)
    trial = plan_on_new_nights(project, updated).trial
    assert "5 unseen nights" in trial and "saved $1,000 per week (50.0%) against today's plan" in trial
    write_project(project.with_scenario(replace(project.scenario, trial=trial)), tmp_path / "ours.ltlplan")
    assert read_project(tmp_path / "ours.ltlplan").scenario.trial == trial
    project = replace(add_scenario(project, with_bid(network)), current="Base")
    _, today, bid = with_shared_history(project, updated).scenarios
    assert bid.network.history is network.history
    assert np.allclose(today.network.demand.quantity, updated.demand.quantity) and not today.out_of_date
    assert len(today.network.history.nights.dates) == 15


def test_reoptimising_tells_its_changes_or_that_there_are_none():
    network = in_a_row([5] * 10)
    direct, via_b = (ReplayedCost.of(planned(network, plan)).costed for plan in (DIRECT, VIA_B))
    attempt = Attempt(Job(network, None, DIRECT, 5), planned(network, DIRECT), direct)
    told = attempt.changes_sentence(Progress(plan=VIA_B, evaluation=via_b.evaluation))
    assert "2 changes" in told and "$1,000 per week" in told
    assert "keep the plan" in attempt.changes_sentence(Progress(plan=DIRECT, evaluation=direct.evaluation))


def test_a_difference_is_that_of_the_figures_shown():
    assert shown_difference(324_584.4, 322_464.6) == 324_584 - 322_465 and shown_difference(2.5, 1.25) == 1.25


def test_a_tiny_amount_has_no_exponent():
    assert format_amount(8.6912e-05) == "0.0000869"
