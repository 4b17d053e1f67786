import itertools
import threading

import numpy as np
import pytest

from solver import (
    AnyOf,
    Demands,
    GapLimit,
    IterationLimit,
    Lanes,
    Plan,
    Problem,
    ProblemError,
    StopEvent,
    Terminals,
    evaluate,
    solve,
)
from solver.default import allocation
from solver.default.bounds.ascent import ascent_steps
from solver.default.bounds.lagrangian import certify
from solver.default.search.annealing import anneal, soften
from solver.default.search.entry_moves import repair_lateness
from solver.default.search.loading import install
from solver.running import run
from solver.solving import gap_notes
from tests.solver.networks import corridor, scattered


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_the_same_seed_threads_and_iterations_give_the_same_plan(threads):
    """The network is far too large for two seeds to meet in so few iterations."""
    problem = scattered(40)
    first, second, other = (solve(problem, IterationLimit(12), seed, threads=threads) for seed in (5, 5, 6))
    assert (first.plan, first.lower_bound, first.iterations) == (second.plan, second.lower_bound, 12)
    assert other.plan != first.plan
    assert first.cost < solve(problem, IterationLimit(0)).cost


def test_branching_proves_what_the_root_cannot(monkeypatch):
    problem = scattered(9, seed=3)
    assert solve(problem, IterationLimit(10_000), threads=2).status == "optimal"
    monkeypatch.setattr(allocation, "MOST_MULTIPLIERS_TO_BRANCH", 0)
    assert solve(problem, IterationLimit(10), threads=2).gap_percent > 0.1


def test_a_stop_before_the_start_still_gives_a_plan():
    stopped = threading.Event()
    stopped.set()
    result = solve(corridor(), StopEvent(stopped))
    assert (result.iterations, result.cost) == (0, 300)


def test_progress_only_improves_and_a_stop_keeps_the_best_plan():
    seen, stop = [], threading.Event()

    def follow(progress):
        seen.append(progress)
        if progress.gap_percent < 10:
            stop.set()

    result = solve(scattered(30), StopEvent(stop), on_progress=follow)
    assert result.cost == min(each.cost for each in seen)
    for earlier, later in itertools.pairwise(result.history):
        assert later.cost <= earlier.cost
        assert later.lower_bound >= earlier.lower_bound


def test_the_first_criterion_met_ends_the_run():
    result = solve(scattered(20), AnyOf(GapLimit(8), IterationLimit(1000)), threads=2)
    assert result.gap_percent <= 8
    assert result.iterations < 1000


@pytest.mark.parametrize("names", ["", "A", "AB"])
def test_without_demand_nothing_runs(names):
    problem = Problem(Terminals(names), Lanes([], [], cost=1, capacity=1), Demands([], [], quantity=1))
    result = solve(problem, IterationLimit(1))
    assert (result.status, result.cost) == ("optimal", 0)


def test_the_result_is_never_worse_than_a_valid_start():
    problem = scattered(20)
    good = solve(problem, IterationLimit(20), threads=2)
    assert solve(problem, IterationLimit(1), seed=1, start=good.plan).cost <= good.cost


def test_a_broken_start_is_repaired_with_few_changes_and_a_note():
    problem = scattered(12)
    entries = solve(problem, IterationLimit(5), threads=2).plan.next.copy()
    entries[1, 0], entries[2, 0] = 2, 1
    start = Plan(entries)
    assert not evaluate(problem, start).valid
    result = solve(problem, IterationLimit(3), start=start, max_changes=2)
    assert result.evaluation.valid
    assert np.count_nonzero(result.plan.next != start.next) <= 2
    assert "repaired" in result.notes[0]
    hopeless = solve(problem, IterationLimit(2), start=start, max_changes=0)
    assert hopeless.status == "no_plan"
    assert "within 0 changes" in hopeless.notes[0]


@pytest.mark.parametrize("arguments", [{"threads": 0}, {"max_changes": 3}])
def test_senseless_arguments_are_refused(arguments):
    with pytest.raises(ProblemError):
        solve(corridor(), IterationLimit(1), **arguments)


def test_a_network_too_large_for_the_full_bound_gets_a_cheaper_one(monkeypatch):
    problem = scattered(12)
    full = solve(problem, IterationLimit(5), threads=2)
    monkeypatch.setattr(allocation, "MOST_MULTIPLIERS", 100)
    cheap = solve(problem, IterationLimit(5), threads=2)
    assert 0 < cheap.lower_bound < full.lower_bound
    assert "cheaper" in cheap.notes[0]


def test_planning_for_empties_beats_paying_for_them_afterwards():
    """B's freight for A rides through C for 20 of handling. A trailer of its own costs 100, but spares an empty."""
    terminals = Terminals("ABC", handling_cost=20)
    lanes = Lanes([0, 1, 1, 2], [1, 0, 2, 0], cost=[100, 100, 60, 60], capacity=10)
    demands = Demands([0, 1, 1, 2], [1, 0, 2, 0], quantity=[30, 1, 1, 1])
    problem = Problem(terminals, lanes, demands, empty_cost_factor=0.9)
    blind, aware = (solve(each, IterationLimit(1000)) for each in (Problem(terminals, lanes, demands), problem))
    assert (blind.status, blind.plan.path(1, 0), evaluate(problem, blind.plan).cost) == ("optimal", [1, 2, 0], 620)
    assert (aware.status, aware.plan.path(1, 0), aware.cost) == ("optimal", [1, 0], 610)


def test_a_note_on_a_wide_gap_says_what_moved_in_the_second_half_of_the_run():
    def notes(early_bound, late_bound, **rules):
        record = run.Run(corridor(**rules), lambda progress: False, None)
        record.offer_plan(Plan([[-1, -1, -1, 1], [-1, -1, -1, 2], [-1, -1, -1, 3], [-1] * 4]))
        record.offer_bound(early_bound)
        record.should_end()
        record.discount(-100)
        record.offer_bound(late_bound)
        return gap_notes(record)

    assert notes(200, 250) == [
        "In the second half of the run the lower bound rose by 25.00%. A longer run may narrow the gap."
    ]
    assert notes(250, 250, trailers="whole", empty_cost_factor=0) == notes(200, 299) == []


def test_no_rule_needs_a_further_compilation():
    rules = {"may_transfer": np.arange(10) < 4, "transfer_capacity": 30}, {"max_transfers": 2, "max_hours": 30}
    problem = scattered(10, 0, *rules, trailers="whole", empty_cost_factor=0.5, locked_next={(5, 6): 1})
    solve(problem, IterationLimit(8), threads=2, start=solve(problem, IterationLimit(2)).plan)
    assert [len(each.signatures) for each in (anneal, soften, repair_lateness, install, ascent_steps, certify)] == [
        1
    ] * 6


def test_the_history_is_capped(monkeypatch):
    monkeypatch.setattr(run, "MAX_HISTORY", 50)
    record = run.Run(corridor(), lambda progress: False, None)
    for bound in range(1000):
        record.offer_bound(bound)
        record.should_end()
    history = record.result().history
    assert len(history) <= 50
    assert history[-1].lower_bound == 999


@pytest.mark.parametrize(("costs", "verdict"), [([300, 301], "agree on the cost"), ([300, 330], "disagree")])
def test_a_loose_proof_comes_with_the_opinion_of_independent_searches(costs, verdict):
    record = run.Run(corridor(), lambda progress: False, None)
    record.offer_plan(Plan([[-1, -1, -1, 1], [-1, -1, -1, 2], [-1, -1, -1, 3], [-1] * 4]))
    record.offer_bound(200)
    record.independent_costs = costs
    assert gap_notes(record)[0].startswith(f"Independent searches {verdict}")
    record.offer_bound(290)
    assert gap_notes(record) == []
