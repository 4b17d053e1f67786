import math
import re
from dataclasses import replace

import numpy as np
import pytest

from ltlgui.project.errors import InputError
from ltlgui.project.network import Network, Terminal
from ltlgui.project.settings import Settings
from ltlgui.project.validation import check_network, with_setting
from tests.project.samples import pacific_network


@pytest.mark.parametrize(
    ("key", "given", "value"),
    [
        ("trailer_capacity", " 2e4 ", 20000.0),
        ("trailers", '"Whole"', "whole"),
        ("max_transfers", "2.0", 2),
        ("max_transfers", "none", None),
        ("max_hours", "inf", None),
        ("min_frequency", 0, 0.0),
    ],
)
def test_a_setting_is_taken_as_text_or_as_a_value(key, given, value):
    result = getattr(with_setting(pacific_network().settings, key, given), key)
    assert (result, type(result)) == (value, type(value))


@pytest.mark.parametrize(
    ("key", "given", "message"),
    [
        ("trailer_capacty", "5", "Did you mean trailer_capacity?"),
        ("trailer_capacity", "0", "trailer_capacity is 0; it must be above 0."),
        ("trailer_capacity", "1,500", "it must be a number, such as"),
        ("speed", "nan", "it must be a finite number"),
        ("speed", None, "speed is empty"),
        ("speed", True, "it must be a number"),
        ("handling_cost", 1e16, "at most 1e+15"),
        ("max_transfers", 1.5, "a whole number"),
        ("trailers", "half", "it must be fractional, whole or expected"),
    ],
)
def test_a_bad_setting_is_named(key, given, message):
    with pytest.raises(InputError, match=re.escape(message)):
        with_setting(Settings(), key, given)


def test_unfinished_networks_are_valid():
    for terminals in ([], [Terminal("A", 0, 0)], [Terminal("A", 1, 1), Terminal("B", 1, 1)]):
        assert check_network(Network().with_terminals(terminals)) is None


def test_all_findings_come_at_once():
    network = pacific_network()
    network = replace(
        network,
        demand=network.demand.with_cells([0, 2], [2, 0], quantity=[math.nan, -5]),
        lanes=network.lanes.with_cells(3, 0, capacity=0),
        locked_next={("NA", "007"): "NA"},
    )
    with pytest.raises(InputError) as caught:
        check_network(network)
    assert str(caught.value).splitlines() == [
        "Demand 東京 to São Paulo <b>A&B: quantity is nan; it must be a finite number.",
        "Demand São Paulo <b>A&B to 東京: quantity is -5; it must be 0 or more.",
        "Lane =X to 東京: capacity is 0; it must be above 0.",
        "The lock at NA for 007: its next terminal is NA itself.",
    ]


def test_a_flood_of_findings_is_cut_short():
    network = Network().with_terminals(Terminal(str(k), k, 0) for k in range(30))
    with pytest.raises(InputError, match=r"^(.*\n){20}There are more\.$"):
        check_network(replace(network, demand=replace(network.demand, quantity=-np.ones((30, 30)))))
