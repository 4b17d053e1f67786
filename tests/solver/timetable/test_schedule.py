import threading
from dataclasses import replace

import numpy as np
import pytest

from solver import (
    AnyOf,
    Demands,
    IterationLimit,
    Lanes,
    Plan,
    Problem,
    ProblemError,
    StopEvent,
    Terminals,
    TimeLimit,
    evaluate,
    evaluate_timetable,
    schedule,
    solve,
)
from solver.timetable.legs import legs_of
from solver.timetable.search.departure_annealer import Annealer, TimingTask
from solver.timetable.search.parameters import ROUTING
from tests.solver.random_problems import RULES, random_problem, random_rules
from tests.solver.timetable.enumerating import every_plan, every_timetable, tiny_case
from tests.solver.timetable.test_costing import PLAN, line


def planned(seed, size, rules):
    problem = random_problem(seed, size, rules)
    return problem, solve(problem, IterationLimit(1), threads=1).plan


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.parametrize("trailers", ["whole", "expected"])
def test_the_search_and_the_bound_agree_with_enumeration(seed, trailers):
    problem, plan = tiny_case(seed, trailers=trailers)
    cost, departures = min((round(cost, 7), count) for _, cost, count in every_timetable(problem, plan))
    result = schedule(problem, plan, IterationLimit(3), threads=2)
    assert result.evaluation.valid
    assert (result.cost, len(result.evaluation.departures.lane)) == (pytest.approx(cost), departures)
    assert 0 < result.lower_bound <= cost * (1 + 1e-9)
    if not problem.vehicles and problem.empty_cost_factor <= 1:
        assert result.lower_bound >= evaluate(problem, plan).cost * (1 - 1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_of_a_rerouting_holds_for_every_timetable_of_every_plan(seed):
    problem, plan = tiny_case(seed, (1, 1.5), 3, trailers="expected" if seed % 2 else "whole")
    costs = {each: min(cost for _, cost, _ in every_timetable(problem, each)) for each in every_plan(problem)}
    assert len(costs) > 1
    result = schedule(problem, plan, IterationLimit(4), threads=2, reroute=True)
    assert 0 < result.lower_bound <= min(costs.values()) * (1 + 1e-9)
    assert min(costs.values()) * (1 - 1e-9) <= result.cost <= schedule(problem, plan, IterationLimit(0)).cost


def test_the_bound_knows_that_demands_are_not_split():
    """Three loads of 0.6 trailers may leave with either of two of 0.1, which never meet. Split, two would do."""
    terminals = Terminals("HABCDEZ", ready_time=[0, 1, 13, 0, 0, 0, 0])
    lanes = Lanes([1, 2, 3, 4, 5, 0], [0, 0, 0, 0, 0, 6], cost=[0] * 5 + [1], capacity=10)
    demands = Demands([1, 2, 3, 4, 5], 6, quantity=[1, 1, 6, 6, 6], max_hours=[1, 1, 30, 30, 30])
    following = np.full((7, 7), -1)
    following[:6, 6] = [6, 0, 0, 0, 0, 0]
    result = schedule(Problem(terminals, lanes, demands), Plan(following), TimeLimit(60))
    assert (result.status, result.cost, result.lower_bound) == ("optimal", 3, 3)


def test_of_equal_costs_the_times_are_round_and_early():
    problem = replace(line(), demands=Demands([0], 2, quantity=4, max_hours=60))
    assert schedule(problem, PLAN, TimeLimit(60)).evaluation.departures.leaves.tolist() == [23 * 60, 21 * 60 + 30]
    pressed = replace(line(), demands=Demands([0], 2, quantity=4, max_hours=33.999))
    assert schedule(pressed, PLAN, TimeLimit(60)).evaluation.departures.leaves.tolist() == [23 * 60, 21 * 60 + 29]


@pytest.mark.parametrize("reroute", [False, True])
def test_a_fixed_departure_stays(reroute):
    result = schedule(line(), PLAN, IterationLimit(2), fixed=[(1, 2, 22 * 60 + 7)], reroute=reroute)
    assert (result.cost, result.evaluation.departures.leaves[1]) == (200, 22 * 60 + 7)
    costly = schedule(line(), PLAN, IterationLimit(2), fixed=[(1, 2, 600)], start=result.timetable, reroute=reroute)
    assert (costly.cost, 600 in costly.evaluation.departures.leaves) == (300, True)


def test_a_fixed_departure_that_suits_no_freight_is_named():
    result = schedule(line(), PLAN, IterationLimit(2), fixed=[(0, 1, 600)])
    assert (result.cost, result.notes[0][:54]) == (200, "The fixed departure from A to B at 10:00 does not run:")


@pytest.mark.parametrize("seed", range(16))
def test_rerouting_keeps_every_rule_and_its_sums(seed):
    problem, plan = planned(seed, 6, ("service_days", *random_rules(seed, (*RULES, "volume", "vehicles", "expected"))))
    if plan is None:
        problem, plan = planned(seed, 6, ("locked_next", "locked_open", "empties", "days"))
    task = TimingTask(problem, legs_of(problem, plan), True, np.zeros((2, 0), np.int64))
    annealer = Annealer(task, np.random.SeedSequence(seed), np.zeros(1, bool))
    annealer.begin(np.full(len(task.legs.lane), -1))
    list(annealer.anneal_for(ROUTING, 300_000, 3000))
    figures = evaluate_timetable(problem, *annealer.timetable_in(annealer.tidied()))
    assert figures.valid
    assert figures.cost == pytest.approx(problem.days * annealer.best_cost, rel=1e-4)


def test_rerouting_avoids_a_trailer_that_the_clock_forces():
    lanes = Lanes([0, 1, 0], [1, 2, 2], cost=[60, 100, 120], capacity=10, hours=[5, 5, 8])
    problem = Problem(Terminals("ABC"), lanes, Demands([0, 1], 2, quantity=4, max_hours=[11, 6]), trailers="whole")
    assert schedule(problem, PLAN, TimeLimit(60)).cost == 260
    result = schedule(problem, PLAN, IterationLimit(8), reroute=True)
    assert (result.cost, result.plan.path(0, 2)) == (220, [0, 2])
    assert result.lower_bound <= 160
    assert schedule(replace(problem, locked_next={(0, 2): 1}), PLAN, IterationLimit(8), reroute=True).cost == 260


def test_rerouting_opens_a_service_to_a_hub():
    """A's freight for D cannot wait at B for B's own. The only other way begins with a lane that nothing uses."""
    lanes = Lanes([0, 1, 0, 2], [1, 3, 2, 3], cost=[10, 100, 20, 100], capacity=10, hours=[5, 5, 0, 5])
    problem = Problem(
        Terminals("ABCD"), lanes, Demands([0, 1, 2], 3, quantity=3, max_hours=[11, 6, 6]), trailers="whole"
    )
    plan = Plan([[-1, -1, -1, 1], [-1, -1, -1, 3], [-1, -1, -1, 3], [-1] * 4])
    assert schedule(problem, plan, TimeLimit(60)).cost == 310
    assert schedule(problem, plan, IterationLimit(8), reroute=True).cost == 220


@pytest.mark.parametrize("reroute", [False, True])
def test_a_limit_on_work_is_repeatable(reroute):
    problem, plan = planned(1, 12, ("days", "max_hours", "empties"))
    first, second = (schedule(problem, plan, IterationLimit(6), 5, threads=2, reroute=reroute) for _ in range(2))
    assert (first.timetable, first.lower_bound) == (second.timetable, second.lower_bound)
    assert schedule(problem, first.plan, IterationLimit(0), start=first.timetable).cost <= first.cost * (1 + 1e-9)


def test_stop_ends_the_run_with_a_valid_timetable():
    problem, plan = planned(1, 12, ("days", "max_hours"))
    stop, seen = threading.Event(), []

    def follow(progress):
        seen.append(progress.cost)
        if progress.iterations:
            stop.set()

    result = schedule(problem, plan, AnyOf(StopEvent(stop)), reroute=True, on_progress=follow)
    assert result.evaluation.valid
    assert result.cost == seen[-1] <= seen[0] < np.inf


def test_a_network_without_freight_has_an_empty_timetable():
    result = schedule(replace(line(), demands=Demands([], [], quantity=[])), PLAN, TimeLimit(1))
    assert (result.status, result.cost, len(result.timetable)) == ("optimal", 0, 0)


@pytest.mark.parametrize(
    ("demands", "options", "message"),
    [
        (Demands([0], 2, quantity=1, service_days=0), {}, "A to C is due before it is ready"),
        (Demands([0], 2, quantity=1, max_transfers=0), {}, r"(?s)breaks the rules in 1 place.*A to C has 1 transfer"),
        (Demands([0], 2, quantity=1), {"fixed": [(0, 1, 1570)]}, "at minute 1570"),
        (Demands([1], 2, quantity=1), {"fixed": [(0, 1, 0)]}, "sends no freight that way"),
    ],
)
def test_bad_input_is_explained(demands, options, message):
    with pytest.raises(ProblemError, match=message):
        schedule(replace(line(), demands=demands), PLAN, TimeLimit(1), **options)
