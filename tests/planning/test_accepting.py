import datetime
import json
from dataclasses import replace

import numpy as np
import pytest

from ltlgui.analysis.tonight_words import departure_name
from ltlgui.generators import carrier_network, run_daily
from ltlgui.generators.nights import with_nights
from ltlgui.planning.accepting import PreparedNight
from ltlgui.planning.tonight import night_from, standing_of
from ltlgui.planning.tonight_figures import TonightFigures
from ltlgui.project.accepted_nights import MOST_NIGHTS, Closures, with_night
from ltlgui.project.errors import InputError
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Project, Scenario, Schedule, Solution
from ltlgui.storage.project_file import dumps, loads
from solver import IterationLimit, schedule, solve
from solver.timetable.legs import legs_of, timetable_of
from solver.tonight import search
from solver.tonight.dated_departures import keys_of
from tests.project.samples import accepted_night, daily_scenario
from tests.solving.scripted import direct_plan


def timed(network, plan):
    timetable = schedule(pose(network), plan, IterationLimit(1), threads=1).timetable
    solution = Solution(plan, network.fingerprint, "auto")
    return Scenario("Base", network, solution, Schedule(timetable, plan, network.fingerprint))


@pytest.fixture(scope="module")
def monday():
    """A scenario that has accepted a night with its busiest hub shut, which forces changes whatever a search finds."""
    network = with_nights(run_daily(carrier_network(9, 3)), 12)
    freight, network = network.history.nights, replace(network, history=None)
    scenario = timed(network, solve(pose(network), IterationLimit(5), threads=1).plan)
    standing, date = standing_of(scenario), next(each for each in freight.dates if each.weekday() == 0)
    legs = standing.routing.legs
    hub = int(np.bincount(standing.problem.lanes.source[legs.lane[legs.number > 0]]).argmax())
    prepared = PreparedNight.of(scenario, standing, freight.on({date}), date, Closures(frozenset({hub})))
    figures = TonightFigures.of(prepared, search.find_changes(prepared.night, 0.2, max_changes=99))
    assert len(figures.record.changed) and figures.record.held
    return replace(scenario, accepted=(figures.record,)), freight, figures


def night_after(scenario, freight, days):
    date = scenario.accepted[0].date + datetime.timedelta(days)
    return PreparedNight.of(scenario, standing_of(scenario), freight.on({date}), date, Closures())


def test_the_next_night_is_as_if_its_file_held_the_accepted_one_with_its_whole_timetable(monday):
    scenario, freight, figures = monday
    night, sent, date = night_after(scenario, freight, 1).night, figures.found.routing(), figures.record.date
    both, changes = freight.on({date, night.date}), {date: (sent.plan, sent.timetable)}
    whole = night_from(scenario.network, night.standing, both, night.date, changes, {date: figures.record.closures})
    assert night.carried_over == pytest.approx(figures.prepared.night.waiting.quantity.sum())
    assert all(np.allclose(ours, theirs) for ours, theirs in zip(night.others, whole.others, strict=True))


@pytest.mark.parametrize(("days", "known", "told"), [(2, 1, "counts as a holiday"), (3, 0, "counts as usual")])
def test_nights_that_were_skipped_are_told(monday, days, known, told):
    prepared = night_after(*monday[:2], days)
    assert len(prepared.night.earlier) == known and told in prepared.notes[0]


def test_a_saved_night_is_restored_exactly_and_only_for_its_own_timetable(monday):
    scenario, _, figures = monday
    (stored,) = loads(dumps(Project((scenario,))).encode()).scenario.accepted
    found = figures.prepared.restored(stored)
    assert found.routing().timetable == figures.found.routing().timetable
    assert found.saving() == pytest.approx(figures.saving)
    assert figures.prepared.restored(replace(stored, basis="another")) is None


def test_it_is_harmless_after_the_plan_changes_and_a_terminal_goes(monday):
    scenario, freight, figures = monday
    gone = int(figures.record.told.terminal[0])
    terminals = [each for place, each in enumerate(scenario.network.terminals) if place != gone][::-1]
    smaller = scenario.with_network(scenario.network.with_terminals(terminals))
    smaller = replace(timed(smaller.network, direct_plan(len(terminals))), accepted=smaller.accepted)
    prepared = night_after(
        smaller, freight.renumbered(smaller.network.places(scenario.network.ids)).between_terminals(), 1
    )
    kept = figures.record.freight.origin != gone
    kept &= figures.record.freight.destination != gone
    assert prepared.night.earlier[0].quantity.sum() == pytest.approx(figures.record.freight.quantity[0, kept].sum())
    assert TonightFigures.of(prepared, search.without_search(prepared.night)).trailers.needed.any()


def test_the_sheets_list_each_destination_on_a_departure_and_tell_of_the_diverted_freight(monday):
    scenario, freight, figures = monday
    prepared = night_after(scenario, freight, 1)
    for each in (figures, TonightFigures.of(prepared, search.without_search(prepared.night))):
        docks, carries = each.docks(), each.trailers.loads.quantity > 0
        departures = [departure for terminal in range(9) for departure in docks.departures(terminal)]
        assert all(one.destinations or one.exceptions for one, full in zip(departures, carries, strict=True) if full)
    docks, labels, night = figures.docks(), scenario.network.distinct_labels, figures.prepared.night
    for terminal in range(9):
        told = [each for later in (True, False) for each in docks.changes(terminal, later)]
        assert len({each.instruction for each in told}) == len(told)
        for change in (each for item in figures.found.proposals for each in item.changes if each.terminal == terminal):
            for key in change.keys.tolist():
                (own,) = (each for each in told if departure_name(scenario.network, night, key) in each.instruction)
                assert sum(line.startswith(labels[change.destination]) for line in own.freight) == 1


def test_a_departure_is_named_by_its_calendar_day(monday):
    network, night = monday[0].network, monday[2].prepared.night
    begins = round(60 * night.problem.terminals.ready_time[night.problem.lanes.source[0]])
    keys = [keys_of(minute, day) for day in (0, 1, 5) for minute in (0, 24 * 60 - begins)]
    days = [departure_name(network, night, key).split()[0] for key in keys]
    assert days == ["the", "Tuesday's", "Tuesday's", "Wednesday's", "Monday's", "Tuesday's"]


def test_a_timetable_far_above_its_plan_is_warned_of(monday):
    scenario, freight, figures = monday
    network, plan = scenario.network, scenario.solution.plan
    problem = pose(network)
    legs = legs_of(problem, plan)
    unsearched = timetable_of(problem, legs, legs.before(legs.minutes))
    scenario = replace(scenario, schedule=Schedule(unsearched, plan, network.fingerprint))
    assert "more than its plan" in night_after(scenario, freight, 1).timetable_warning
    assert not figures.prepared.timetable_warning


def test_it_follows_its_terminals():
    scenario = replace(daily_scenario(), accepted=(accepted_night(),))
    terminals = scenario.network.terminals
    (turned,) = scenario.with_network(scenario.network.with_terminals(terminals[::-1])).accepted
    assert [*turned.changed.rows()] == [(3, 1, 3, 0), (3, 1, 2, 2205)] and turned.held == {(1, 3)}
    assert turned.closures == Closures(frozenset({0}), frozenset({(1, 2)}))
    (cut,) = scenario.with_network(scenario.network.with_terminals([terminals[0], *terminals[2:]])).accepted
    assert not len(cut.changed) and not len(cut.told) and not cut.closures.lanes


def test_only_the_latest_nights_are_kept_and_always_the_new_one():
    def on(day):
        night = accepted_night()
        return replace(night, freight=replace(night.freight, dates=(datetime.date(2026, 3, day),)))

    nights = ()
    for day in (*range(10, 25), 24, 1):
        nights = with_night(nights, on(day))
    assert [each.date.day for each in nights] == [1, *range(26 - MOST_NIGHTS, 25)]


@pytest.mark.parametrize(("key", "value"), [("told", [1]), ("held", [[0, 9]]), ("minute", [0, 10**9]), ("freight", 7)])
def test_a_damaged_night_is_refused_with_its_place(key, value):
    document = json.loads(dumps(Project((replace(daily_scenario(), name="Base", accepted=(accepted_night(),)),))))
    document["scenarios"][0]["accepted_nights"][0][key] = value
    with pytest.raises(InputError, match=r"scenarios\[0\].accepted_nights\[0\]"):
        loads(json.dumps(document).encode())
