import pytest

from solver import Demands, Lanes, Plan, Problem, Terminals, evaluate

VIA_B = Plan([[-1, 1, 1], [-1, -1, 2], [-1, -1, -1]])


def line(terminals=None, demands=None, **rules):
    lanes = Lanes([0, 1, 0, 2, 1], [1, 2, 2, 0, 0], cost=[10, 20, 25, 25, 10], capacity=10, hours=[1, 2, 2, 2, 1])
    freight = Demands([0, 0, 1], [1, 2, 2], quantity=[2, 4, 11], **(demands or {}))
    return Problem(Terminals("ABC", **(terminals or {})), lanes, freight, **rules)


def test_fractional_and_whole_trailers():
    assert evaluate(line(), VIA_B).cost == pytest.approx(10 + 20 * 1.5)
    assert evaluate(line(trailers="whole"), VIA_B).cost == pytest.approx(10 + 20 * 2)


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
        (line(locked_next={(0, 2): 2}), "locked_next"),
    ],
)
def test_each_broken_rule_is_named(problem, rule):
    assert [broken.rule for broken in evaluate(problem, VIA_B).broken_rules] == [rule]


def test_a_loop_strands_its_freight():
    evaluation = evaluate(line(), Plan([[-1, 1, 1], [-1, -1, 0], [-1, -1, -1]]))
    assert evaluation.delivered.tolist() == [True, False, False]
    assert "loop" in evaluation.broken_rules[0].message
