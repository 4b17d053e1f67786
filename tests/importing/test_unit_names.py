from dataclasses import replace

import pytest

from ltlgui.importing.context import Options
from ltlgui.importing.folder import read_folder
from ltlgui.project.errors import InputError
from ltlgui.project.settings import Settings
from ltlgui.project.validation import with_setting
from ltlgui.reports import network_folder
from tests.importing.samples import read, told, write_folder


def names(imported):
    settings = imported.network.settings
    return settings.currency, settings.quantity_unit, settings.period_name


@pytest.mark.parametrize(
    ("period", "demand", "named"),
    [
        (None, "from,to,quantity\n007,NA,5", (None, None)),
        (None, "from,to,Weight (lbs)\n007,NA,5", ("lb", None)),
        (None, "from,to,weight\n007,NA,5 kg", ("kg", None)),
        (None, "from,to,weight kg per week\n007,NA,5", ("kg", "week")),
        (None, "load_id,origin,destination\nL1,007,NA\nL2,007,NA", ("shipments", None)),
        ("month", "date,from,to,weight\n2024-01-15,007,NA,5", (None, "month")),
        (None, "date,from,to,weight\n2024-01-15,007,NA,5\n2024-03-15,007,NA,5", (None, None)),
        ("week", "from,to,Jan,Feb,Mar\n007,NA,5,6,7", (None, "week")),
        ("week", "from,to,Q1,Q2,Q3\n007,NA,5,6,7", (None, None)),
    ],
)
def test_the_demand_names_its_unit_and_period_only_where_it_tells_them(period, demand, named):
    assert names(read(Options(period), demand=demand))[1:] == named


@pytest.mark.parametrize(
    ("heading", "cell", "currency"), [("Cost (usd)", "9", "USD"), ("cost", "€9", "€"), ("cost", "9", None)]
)
def test_the_lanes_name_the_currency(heading, cell, currency):
    assert names(read(lanes=f"from,to,{heading}\n007,NA,{cell}"))[0] == currency


def test_new_demand_in_another_unit_is_converted_or_warned_of():
    network = read(demand="from,to,weight (lb)\n007,NA,5").network
    network = replace(network, settings=replace(network.settings, quantity_unit="pounds"))
    same = read(None, network, terminals=None, demand="from,to,weight (lb)\n007,NA,6")
    assert names(same)[1] == "pounds" and "converted" not in told(same)
    other = read(None, network, terminals=None, demand="from,to,weight (kg)\n007,NA,6")
    assert (names(other)[1], other.network.demand.quantity.sum()) == ("pounds", pytest.approx(13.2277, abs=1e-4))
    counted = read(None, network, terminals=None, demand="from,to,pallets\n007,NA,6")
    assert names(counted)[1] == "pallets" and "check the trailer capacity" in told(counted)


def test_names_keep_their_letters_through_a_folder(tmp_path):
    network = read_folder(write_folder(tmp_path, 'trailer_capacity = 9\ncurrency = "€"\nquantity_unit = "トン"'))
    assert (network.units.money, network.units.quantity) == ("€", "トン")
    network_folder.write_folder(network, tmp_path / "again")
    assert read_folder(tmp_path / "again").settings == network.settings


@pytest.mark.parametrize("value", [5, "1,000", "a" * 21, "two\nlines", True])
def test_a_unit_must_be_a_short_name(value):
    with pytest.raises(InputError, match=r"currency is .*must be a name"):
        with_setting(Settings(), "currency", value)
