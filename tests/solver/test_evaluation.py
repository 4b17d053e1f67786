import pytest

from solver import Demands, Lanes, Plan, Problem, ProblemError, Terminals, evaluate

VIA_B = Plan([[-1, 1, 1], [-1, -1, 2], [-1, -1, -1]])


def line(terminals=None, demands=None, lanes=None, **rules):
    columns = {"cost": [10, 20, 25, 25, 10], "capacity": 10, "hours": [1, 2, 2, 2, 1], **(lanes or {})}
    lanes = Lanes([0, 1, 0, 2, 1], [1, 2, 2, 0, 0], **columns)
    freight = Demands([0, 0, 1], [1, 2, 2], quantity=[2, 4, 11], **(demands or {}))
    return Problem(Terminals("ABC", **(terminals or {})), lanes, freight, **rules)


def test_fractional_and_whole_trailers():
    assert evaluate(line(), VIA_B).cost == pytest.approx(10 + 20 * 1.5)
    assert evaluate(line(trailers="whole"), VIA_B).cost == pytest.approx(10 + 20 * 2)


def test_trailers_are_counted_on_each_day():
    assert evaluate(line(trailers="whole", days=5), VIA_B).trailers.tolist() == [5, 5, 0, 0, 0]
    assert evaluate(line(days=5), VIA_B).cost == pytest.approx(evaluate(line(), VIA_B).cost)


@pytest.mark.parametrize("trailers", ["fractional", "whole", "expected"])
def test_the_problem_by_day_costs_a_plan_the_same(trailers):
    problem = line(
        None, {"std_dev": 4}, {"capacity": 4, "unit_cost": 2}, trailers=trailers, days=3, empty_cost_factor=0.5
    )
    assert problem.by_day.days == 1
    assert evaluate(problem.by_day, VIA_B).cost == pytest.approx(evaluate(problem, VIA_B).cost)


def test_unit_costs_count_as_line_haul():
    assert evaluate(line(lanes={"unit_cost": [1, 2, 9, 9, 9]}), VIA_B).line_haul == pytest.approx(40 + 6 + 2 * 15)


def test_the_clock_goes_by_local_times_and_the_tighter_limit_holds():
    zones = {"utc_offset": [-5, -8, 5.5], "ready_time": [19, 21.5, 0]}
    problem = line(zones, {"service_days": [1, 1, 2], "max_hours": [99, 99, 20]})
    assert problem.hour_limits.tolist() == [16, 2.5, 20]
    assert (
        evaluate(problem, VIA_B).broken_rules[0].message
        == "A to C takes 3 h; it is due on day 1, 2.5 h after it is ready."
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"days": 2.5}, "days is 2.5; it must be a whole number"),
        ({"days": 0}, "days is 0"),
        ({"terminals": {"due_time": 37}}, "Terminal A: due_time is 37; it must be at most 36"),
        ({"terminals": {"utc_offset": -30}}, "utc_offset is -30; it must be -24 or more"),
        ({"lanes": {"max_trailers": -1}}, "Lane A to B: max_trailers is -1; it must be 0 or more"),
    ],
)
def test_senseless_values_are_refused(arguments, message):
    with pytest.raises(ProblemError, match=message):
        line(**arguments)


def test_handling_is_paid_only_at_transfers():
    evaluation = evaluate(line({"handling_cost": 3, "handling_hours": 5}), VIA_B)
    assert evaluation.handling == 12
    assert evaluation.hours.tolist() == [1, 8, 2]


def test_empties_take_the_cheapest_way_back():
    evaluation = evaluate(line(empty_cost_factor=0.5), VIA_B)
    assert evaluation.empties == pytest.approx(0.5 * (1.5 * 25 + 0.5 * 10))


@pytest.mark.parametrize(
    ("problem", "rule"),
    [
        (line({"may_transfer": False}), "terminal_type"),
        (line({"transfer_capacity": 3}), "transfer_capacity"),
        (line(demands={"max_transfers": 0}), "max_transfers"),
        (line(demands={"max_hours": 2.5}), "max_hours"),
        (line({"ready_time": 23, "due_time": 1.5}, {"service_days": 1}), "service_days"),
        (line(lanes={"max_trailers": 1.4}), "max_trailers"),
        (line(locked_next={(0, 2): 2}), "locked_next"),
    ],
)
def test_each_broken_rule_is_named(problem, rule):
    assert [broken.rule for broken in evaluate(problem, VIA_B).broken_rules] == [rule]


def test_a_loop_strands_its_freight():
    evaluation = evaluate(line(), Plan([[-1, 1, 1], [-1, -1, 0], [-1, -1, -1]]))
    assert evaluation.delivered.tolist() == [True, False, False]
    assert "loop" in evaluation.broken_rules[0].message
