from dataclasses import replace

import numpy as np
import pytest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.details import lane_facts
from ltlgui.analysis.dock import service_facts
from ltlgui.analysis.plan_tables import services_table
from ltlgui.analysis.timed_plan import timetable_warnings
from ltlgui.analysis.timetable_details import vehicles_text
from ltlgui.analysis.timetable_tables import departures_table
from ltlgui.analysis.usual_runs import shortened
from ltlgui.editing.vehicle_edits import with_fleet
from ltlgui.project.vehicles import UNITED_STATES
from ltlgui.reports.plan_files import departures_file
from tests.canvas.scenes import star, via_hub
from tests.project.night_run import timed_night_scenario


def north_sends(quantity, std_dev, vehicles=(), **settings):
    """The plan, and its lane from N to the hub. A trailer holds 10."""
    network = with_fleet(star(trailers="expected", **settings), vehicles)
    network = replace(network, demand=network.demand.with_cells(3, 2, quantity=quantity, std_dev=std_dev))
    costed = CostedPlan.of(via_hub(network).scenario)
    return costed, costed.problem.lane_index[3, 0]


@pytest.mark.parametrize(
    ("quantity", "std_dev", "text"),
    [
        (15, 2, "2"),
        (18, 3, "usually 2, sometimes 3"),
        (22, 3, "usually 3, sometimes 2"),
        (25, 5, "usually 3, sometimes 2 or 4"),
        (115, 15, "usually 10 to 14"),
        (3, 10, "usually 1, sometimes 2"),
    ],
)
def test_a_service_is_told_by_what_its_days_need(quantity, std_dev, text):
    costed, lane = north_sends(quantity, std_dev)
    assert services_table(costed, np.array([lane]))["usual_runs"].text(0) == text
    assert text in [fact.value for fact in lane_facts(costed.network, costed, 3, 0)]


def test_a_lane_without_a_service_runs_nothing_and_whole_trailers_need_no_words():
    costed, lane = north_sends(18, 3)
    column = costed.usual_runs(np.array([costed.problem.lane_index[3, 1], lane]))
    assert column.text(0) == "" != column.text(1)
    assert CostedPlan.of(via_hub(star(trailers="whole")).scenario).usual_runs(np.array([lane])) is None


def test_vehicles_are_told_by_their_mixes_on_a_day_and_counted_by_their_means():
    costed, lane = north_sends(90, 7, UNITED_STATES, days=5, min_frequency=5)
    assert service_facts(costed, lane)[0] == "usually 1 doubles, sometimes 1 doubles + 1 straight"
    mean = services_table(costed, np.array([lane]))["vehicles_per_day"].text(0)
    assert mean == "0.99 doubles, 0.02 pup, 0.24 straight"


def test_each_departure_has_its_own_count_and_files_keep_the_mean():
    scenario = timed_night_scenario()
    demand = scenario.network.demand.with_cells(0, 2, quantity=45, std_dev=5)
    network = replace(scenario.network, demand=demand, settings=replace(scenario.network.settings, trailers="expected"))
    schedule = replace(scenario.schedule, fingerprint=network.fingerprint)
    costed = CostedPlan.of(replace(scenario, network=network, schedule=schedule))
    timed = costed.timed
    texts = [departures_table(timed)["vehicles"].text(row) for row in range(3)]
    assert texts == ["usually 2, sometimes 1", "usually 1, sometimes 2", "1"]
    assert vehicles_text(timed, 1) == "usually 1 trailer, sometimes 2"
    facts = {fact.name: fact.value for fact in lane_facts(network, costed, 1, 2)}
    assert (facts["At 00:00"], facts["At 19:00"]) == (texts[1], texts[2])
    exported = {column.key: column.cells for column in departures_file(timed).columns}
    assert exported["usual_runs"] == texts and exported["vehicles"][1] == pytest.approx(1.327, abs=1e-3)
    assert not timetable_warnings(network)


def test_a_large_service_is_told_by_its_median_mix_and_its_heavy_one():
    costed, lane = north_sends(58, 13, UNITED_STATES)
    runs = costed.usual_runs(np.array([lane]))
    assert (runs.text(0), shortened(runs).text(0)) == ("about 3 doubles, up to 4 doubles", "about 3 doubles")
