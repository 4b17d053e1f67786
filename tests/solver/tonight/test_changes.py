from dataclasses import replace

import numpy as np
import pytest

from solver import Demands, Lanes, Plan, Problem, Terminals, Timetable, compile_kernels
from solver.nights.dated_freight import DatedFreight
from solver.nights.routing_table import Routing
from solver.tonight import search
from solver.tonight.dated_departures import day_of, lane_of
from solver.tonight.night import closed_lanes, night_of
from solver.tonight.search import find_changes, without_search
from tests.solver.random_problems import RULES, random_problem, random_rules
from tests.solver.tonight.nights import (
    TONIGHT,
    dates,
    lone_night,
    random_night,
    replayed,
    solved_standing,
    standing_for,
)

RENO, DENVER, PHOENIX, DALLAS = range(4)


@pytest.fixture(autouse=True)
def brief(monkeypatch):
    compile_kernels()
    monkeypatch.setattr(search, "_MOST_WORK_PER_LEG", 6000)


def two_hubs(service_days=1, handling_cost=0, **rules):
    """Reno sends to both hubs, and its freight for Dallas by way of Denver. Both hubs send to Dallas."""
    source, target = np.nonzero(~np.eye(4, dtype=bool))
    cost = np.where((source == RENO) & (target == DALLAS), 190, 100)
    lanes = Lanes(source, target, cost=cost, capacity=10, hours=3)
    names, hubs = ["Reno", "Denver", "Phoenix", "Dallas"], [False, True, True, False]
    ends = [RENO, RENO, RENO, DENVER, PHOENIX], [DENVER, PHOENIX, DALLAS, DALLAS, DALLAS]
    demands = Demands(*ends, quantity=[4, 4, 2, 3, 3], std_dev=0.1, service_days=service_days)
    terminals = Terminals(names, may_transfer=hubs, handling_cost=handling_cost)
    following = np.full((4, 4), -1)
    following[ends] = DENVER, PHOENIX, DENVER, DALLAS, DALLAS
    stops = [*ends[0], RENO], [*ends[1], DALLAS], [*ends[0], DENVER], [0, 0, 0, 240, 240, 240]
    problem = Problem(terminals, lanes, demands, trailers="expected", **rules)
    return standing_for(problem, Plan(following), Timetable(*stops))


def freight_of(standing, *nights):
    demands = standing.problem.demands
    return DatedFreight(
        dates(1 - len(nights), len(nights)), demands.origin, demands.destination, np.array(nights, float)
    )


def changes_in(found):
    return [change[:4] for each in found.proposals for change in each.changes]


def test_freight_that_spills_into_another_trailer_is_diverted():
    standing = two_hubs(handling_cost=1)
    found = find_changes(night_of(standing, freight_of(standing, [9, 4, 2, 3, 3]), TONIGHT))
    assert changes_in(found) == [("divert", RENO, DALLAS, PHOENIX)]
    assert (found.saving(), found.saving(())) == (pytest.approx(100), 0)
    assert found.routing(()).plan.path(RENO, DALLAS) == [RENO, DENVER, DALLAS]


def test_a_full_load_gets_a_direct_trailer_and_saves_its_handling():
    standing = two_hubs(handling_cost=4)
    found = find_changes(night_of(standing, freight_of(standing, [9, 9, 10, 9, 9]), TONIGHT))
    assert changes_in(found) == [("direct", RENO, DALLAS, DALLAS)]
    assert found.saving() == pytest.approx(200 - 190 + 40)


@pytest.mark.parametrize(("service_days", "held"), [(1, False), (2, True)])
def test_only_freight_with_a_day_to_spare_is_held(service_days, held):
    standing = two_hubs(service_days)
    found = find_changes(night_of(standing, freight_of(standing, [9, 9, 2, 3, 9]), TONIGHT))
    assert [each[:2] for each in changes_in(found)] == [("hold", RENO)] * held
    assert not found.routing().late.any()


def test_a_hold_is_charged_for_the_trailer_that_tomorrow_will_need():
    standing = two_hubs(service_days=2)
    night = freight_of(standing, [9, 9, 2, 3, 9])
    busy = replace(night, dates=dates(-21, 21), quantity=np.array([9, 9, 0.5, 3, 9]) + np.linspace(0, 0.1, 21)[:, None])
    assert not find_changes(night_of(standing, night, TONIGHT, history=busy)).proposals


def test_the_saving_counts_the_empties():
    standing = two_hubs(empty_cost_factor=0.5)
    freight = freight_of(standing, [9, 4, 2, 3, 3])
    found = find_changes(night_of(standing, freight, TONIGHT))
    before, after = (replayed(standing, freight, each) for each in (None, found.routing()))
    assert before.empties != pytest.approx(after.empties)
    assert found.saving() == pytest.approx((before.cost_by_night - after.cost_by_night).sum())


def test_last_nights_held_freight_rides_tonight():
    standing = two_hubs(service_days=2)
    freight, pairs = freight_of(standing, [4, 4, 7, 3, 3], [4, 4, 2, 3, 3]), standing.routing.pairs
    usual = standing.timetable
    later = usual.minute + 1440 * ((usual.origin == RENO) & (usual.destination == DALLAS))
    held = Routing.given(
        pairs, standing.routing.plan, Timetable(usual.origin, usual.destination, usual.terminal, later)
    )
    others = night_of(standing, freight, TONIGHT, changes={freight.dates[0]: held}).others
    tonight = (day_of(others.key) == 0) & (lane_of(others.key) == pairs.lane_index[RENO, DENVER])
    assert others.quantity[tonight].tolist() == [7]


def test_later_dates_are_not_looked_at():
    standing = two_hubs(service_days=2)
    alone = freight_of(standing, [9, 9, 2, 3, 9])
    more = replace(alone, dates=dates(0, 12), quantity=np.vstack([alone.quantity, np.full((11, 5), 9.5)]))
    assert np.array_equal(*(night_of(standing, each, TONIGHT).others for each in (alone, more)))


def test_freight_goes_round_a_closed_hub_and_its_own_is_held_until_the_next_night():
    standing = two_hubs()
    freight = freight_of(standing, [4, 4, 2, 3, 3], [4, 4, 2, 3, 3])
    night = night_of(
        standing, freight, freight.dates[0], closures={freight.dates[0]: closed_lanes(standing.problem, [DENVER])}
    )
    routing = (found := find_changes(night)).routing(())
    assert (changes_in(found), found.proposals[0].forced) == ([("divert", RENO, DALLAS, PHOENIX)], True)
    assert night.waiting.quantity.tolist() == [4, 3]
    sent = Routing.given(standing.routing.pairs, routing.plan, routing.timetable)
    following = night_of(standing, freight, TONIGHT, changes={night.date: sent})
    assert (following.carried_over, following.problem.demands.quantity.tolist()) == (7, [8, 4, 2, 6, 3])


def test_the_limit_and_the_threshold_cut_the_list():
    standing = two_hubs()
    night = night_of(standing, freight_of(standing, [9, 4, 2, 3, 3]), TONIGHT)
    assert not find_changes(night, max_changes=0).proposals
    assert not find_changes(night, threshold=101).proposals
    assert find_changes(night, threshold=99, max_changes=1).proposals


def check_random_night(seed):
    """Returns the number of proposals."""
    problem = random_problem(seed, 6, ("whole", *random_rules(seed, [each for each in RULES if each != "empties"])))
    if not (standing := solved_standing(problem)):
        return 0
    freight, random = random_night(problem, seed), np.random.default_rng(seed)
    found = find_changes(lone_night(standing, freight), threshold=0, max_changes=8)
    assert sum(len(each.changes) for each in found.proposals) <= 8
    before = replayed(standing, freight)
    tolerance = 1e-9 * before.cost_by_night.sum()
    assert found.saving() == pytest.approx(sum(each.saving for each in found.proposals), abs=tolerance)
    for accepted in (None, *(np.flatnonzero(random.random(len(found.proposals)) < 0.5) for _ in range(2))):
        after = replayed(standing, freight, found.routing(accepted))
        assert after.broken_count <= before.broken_count and after.late.sum() <= before.late.sum()
        assert (before.cost_by_night - after.cost_by_night).sum() == pytest.approx(
            found.saving(accepted), abs=tolerance
        )

    night = lone_night(standing, freight, {TONIGHT: closed_lanes(problem, [seed % 6], [(seed % 5, 5)])})
    for routing in (without_search(night).routing(), find_changes(night).routing(()), find_changes(night).routing()):
        assert routing.routed.all() and not night.closed[routing.legs.lane].any()
        assert (routing.leaves >= routing.legs.free_from(routing.leaves)).all()
        soonest = Routing.given(night.problem, night.open_plan, None)
        assert not (routing.late & ~soonest.late & ~night.usual.late).any()
    assert night.problem.demands.quantity.sum() + night.waiting.quantity.sum() == pytest.approx(freight.quantity.sum())
    return len(found.proposals)


def test_any_choice_of_changes_keeps_the_rules_and_saves_what_a_replay_shows():
    assert sum(map(check_random_night, range(12))) > 0


def test_what_a_closure_must_make_late_is_sent_all_the_same():
    standing = two_hubs()
    slow = standing.problem.lanes.replaced(hours=np.where(standing.problem.lanes.target == PHOENIX, 11, 3))
    problem = replace(standing.problem, lanes=slow)
    standing = standing_for(problem, standing.routing.plan, standing.timetable)
    closures = {TONIGHT: closed_lanes(problem, [], [(RENO, DENVER), (RENO, DALLAS)])}
    night = night_of(standing, freight_of(standing, [0, 4, 2, 3, 3]), TONIGHT, closures=closures)
    routing = find_changes(night).routing()
    assert night.problem.demands.quantity[routing.late].tolist() == [2]
    assert routing.plan.path(RENO, DALLAS) == [RENO, PHOENIX, DALLAS]


@pytest.mark.parametrize(("days_before", "known"), [(1, 1), (2, 1), (3, 0)])
def test_a_night_before_a_break_is_not_taken_for_last_night(days_before, known):
    standing = two_hubs()
    freight = replace(freight_of(standing, *[[4, 4, 2, 3, 3]] * 2), dates=(*dates(-days_before, 1), TONIGHT))
    assert len(night_of(standing, freight, TONIGHT).earlier) == known
