import numpy as np
import pytest

from ltlgui.generators import DEMAND_PATTERNS, carrier_network, paper_network, run_daily, with_demand, with_nights
from ltlgui.importing.folder import read_folder
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network, Terminal
from ltlgui.project.posing import pose
from ltlgui.project.validation import check_network


def test_the_paper_recipe_gives_the_reference_networks(shared):
    assert paper_network(20, 2) == read_folder(shared / "data" / "paper-20-2")


def test_the_recipes_keep_giving_the_networks_of_the_first_release():
    assert [recipe(20, 2).fingerprint for recipe in (paper_network, carrier_network)] == [
        "95f69352c734e0c92a670b2967c44a1c",
        "6808636e53557babca5acd7c953a09b5",
    ]


@pytest.mark.parametrize("recipe", [paper_network, carrier_network])
def test_the_seed_decides_the_network(recipe):
    assert recipe(12, 1) == recipe(12, 1) != recipe(12, 2)


@pytest.mark.parametrize("recipe", [paper_network, carrier_network])
def test_sizes_from_one_to_the_limit(recipe):
    assert [len(pose(recipe(size)).demands) for size in (1, 2)] == [0, 2]
    for size in (0, 10**9):
        with pytest.raises(InputError, match="1 to 750"):
            recipe(size)


def test_a_large_carrier():
    network = carrier_network(500, 1)
    check_network(network)
    assert sum(each.type == "breakbulk" for each in network.terminals) == 40
    assert len({each.name for each in network.terminals}) == 500
    assert network.demand.quantity.sum() == pytest.approx(500 * 1.3e6, rel=0.01)
    assert network.demand.quantity.max() > 100 * np.median(network.demand.quantity)


@pytest.mark.parametrize("count", [0, 3, 10])
def test_the_number_of_breakbulks_can_be_chosen(count):
    assert pose(carrier_network(10, 0, count)).terminals.may_transfer.sum() == count


@pytest.mark.parametrize("pattern", DEMAND_PATTERNS)
@pytest.mark.parametrize("spots", [[(k, k * k) for k in range(12)], [(5, 5)] * 12], ids=["apart", "at one spot"])
def test_a_drawn_terminal_sends_about_one_trailer(pattern, spots):
    drawn = Network().with_terminals(Terminal(str(k), *spot) for k, spot in enumerate(spots))
    problem = pose(with_demand(drawn, pattern))
    assert problem.demands.quantity.sum() / problem.lanes.capacity[0] == pytest.approx(11, rel=0.01)
    assert (len(set(problem.demands.quantity)) == 1) == (pattern == "uniform")


def test_a_given_mean_and_capacity_are_kept():
    network = with_demand(paper_network(4), "uniform", mean=0.25)
    assert (network.demand.quantity.sum(), network.settings.trailer_capacity) == (3, 4)


def test_nights_keep_the_weekly_freight_and_swell_together():
    carrier = run_daily(carrier_network(12, 1))
    network = with_nights(carrier, 200, 1)
    check_network(network)
    assert network == with_nights(carrier, 200, 1) != with_nights(carrier, 200, 2)
    assert (network.settings.days, network.settings.trailers) == (5, "expected")
    assert network.demand.quantity.sum() == pytest.approx(carrier.demand.quantity.sum(), rel=0.02)
    by_weekday = network.history.nights.quantity.reshape(40, 5, -1)
    totals = by_weekday.sum(axis=2)
    assert totals[:, 0].mean() > 1.15 * totals[:, 3].mean()
    assert totals[:, 0].var() > 3 * by_weekday[:, 0].var(axis=0).sum()
