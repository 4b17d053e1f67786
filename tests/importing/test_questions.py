"""A column or a row that could change the freight is asked about in any language, and a plain export needs no flag."""

import re
import shlex

import pytest

from tests.importing.samples import demand

YARDS = "id,lat,lon\nBOI,43.6,-116.2\nRNO,39.5,-119.8\nSLC,40.8,-111.9\n"
PAIRS = ["BOI,RNO", "RNO,SLC", "SLC,BOI", "BOI,SLC"] * 5
WEIGHTS = [100 + 37 * row % 91 for row in range(20)]


def export(more="", cells=lambda row: "", weight="Weight"):
    rows = (f"K{700 + row},2025-05-{5 + row % 5:02},{PAIRS[row]},{WEIGHTS[row]},{cells(row)}" for row in range(20))
    return "\n".join([f"PRO,Date,From,To,{weight},{more}", *rows]) + "\n"


@pytest.fixture
def totals(run_import):
    """The freight under each answer that the command offers, or by itself where nothing is asked."""

    def totals(text, *words):
        run = run_import(*words, yards=YARDS, export=text)
        if run.network:
            return run.network.demand.quantity.sum()
        flags = re.findall(r"^  (--.*?)    ", run.printed, re.MULTILINE)
        runs = [run_import(*words, *shlex.split(each), yards=YARDS, export=text) for each in flags]
        assert all(each.network for each in runs), [each.printed for each in runs]
        return [each.network.demand.quantity.sum() for each in runs]

    return totals


@pytest.mark.parametrize(
    ("heading", "usual", "rare"),
    [("Hali", "imefika", "imefutwa"), ("Status", "40", "99"), ("QZFLG", "", "X"), ("Record type", "Normal", "Test")],
)
def test_a_rare_value_may_mark_loads_that_never_moved(totals, heading, usual, rare):
    text = export(heading, lambda row: rare if row in (3, 6) else usual)
    assert totals(text) == [sum(WEIGHTS), sum(WEIGHTS) - WEIGHTS[3] - WEIGHTS[6]]


def test_loads_that_are_known_to_be_cancelled_stay_out_under_each_answer(totals):
    text = export("Status", lambda row: {1: "Void", 2: "Not picked up"}.get(row, "Delivered"))
    assert totals(text) == [sum(WEIGHTS) - WEIGHTS[1], sum(WEIGHTS) - WEIGHTS[1] - WEIGHTS[2]]


@pytest.mark.parametrize(
    ("heading", "usual", "rare"),
    [
        ("Status", "Delivered", "In transit"),
        ("Service level", "A", "B"),
        ("Huduma", "Standard", "Express"),
        ("Hazmat", "N", "Y"),
        ("Customer", "Acme", "Bolt"),
        ("Pieces", "1", "2"),
    ],
)
def test_a_column_that_describes_the_freight_is_no_question(totals, heading, usual, rare):
    assert totals(export(heading, lambda row: rare if row in (3, 6) else usual)) == sum(WEIGHTS)


@pytest.mark.parametrize(
    ("own", "other"), [("Weight", "Uzito halisi"), ("Malipo weight", "Weight"), ("Weight", "Xq kg")]
)
def test_a_column_that_goes_with_the_weight_may_be_the_real_one(totals, own, other):
    text = export(other, lambda row: WEIGHTS[row] - row, own)
    assert sorted(totals(text)) == [sum(WEIGHTS) - 190, sum(WEIGHTS)]


@pytest.mark.parametrize(
    ("own", "cells"),
    [
        ("Gross weight", lambda row: WEIGHTS[row] - row),
        ("Weight", lambda row: max(WEIGHTS[row], 150)),
        ("Weight", lambda row: row % 7 + 1),
    ],
)
def test_a_heading_or_the_cells_rule_another_weight_out(totals, own, cells):
    assert totals(export("Malipo", cells, own)) == sum(WEIGHTS)


def test_values_beside_which_the_weights_differ_in_size_may_be_units(run_import):
    rows = "".join(
        f"{pair},{2 if row % 2 else 900},{'tani' if row % 2 else 'kilo'}\n" for row, pair in enumerate(PAIRS)
    )
    run = run_import(yards=YARDS, export="From,To,Weight,Kipimo\n" + rows)
    assert run.network is None and "--column demand.unit=D" in run.printed


def test_a_second_pair_of_places_is_a_question(run_import):
    rows = "Lyon,Lille,KX,KY,5\nNantes,Lyon,KY,KX,6\nMetz,Nantes,KX,KY,7\nLille,Metz,KY,KX,8\n"
    text = "From,To,Kituo A,Kituo B,kg\n" + rows
    assert "--column demand.origin=C --column demand.destination=D" in run_import(export=text).printed
    answered = run_import("--column=demand.origin=A", "--column=demand.destination=B", export=text)
    assert len(demand(answered.network)) == 4


def test_another_date_is_asked_about_only_for_a_mean(totals):
    text = export("Tarehe", lambda row: f"2025-05-{5 + row % 2 * 7:02}").replace("Date", "Order date")
    assert (totals(text), totals(text, "--period=week")) == (sum(WEIGHTS), [sum(WEIGHTS), sum(WEIGHTS) / 2])


@pytest.mark.parametrize(
    "rows",
    [
        "J1,A,B,10\nJ2,A,B,20\nKokku,A,B,30\nJ3,B,C,5\nKokku,B,C,5\nJ4,C,A,1\nJ5,C,A,2\nKokku,C,A,3\n",
        "J1,A,B,10\nJ2,A,B,20\n,A,B,30\nJ3,B,C,5\nJ4,B,C,3\n,B,C,8\n",
        "J1,A,B,10\nJ2,A,C,20\nJ,Kokku A,,30\nJ3,B,C,5\nJ4,B,A,3\nJ,Kokku B,,8\n",
        "J1,A,B,10\nJ2,A,B,20\nJ3,B,C,5\nJ4,C,A,1\nJ5,C,A,2\nJ6,C,A,38\n",
    ],
)
def test_a_sum_of_other_rows_is_a_total_whatever_it_is_called(run_import, rows):
    run = run_import(yards="id,x,y\nA,0,0\nB,30,40\nC,9,9\n", export="Job,from,to,kg\n" + rows)
    assert run.network.demand.quantity.sum() == 38 and run.warns("the sum of other rows")


@pytest.mark.parametrize("heading", ["Weight (pud)", "Weight (000 lb)"])
def test_an_unknown_unit_is_a_question(run_import, heading):
    text = export(weight=heading)
    assert "--unit demand.quantity=kips" in run_import(yards=YARDS, export=text).printed
    network, _ = run_import("--unit=demand.quantity=kips", yards=YARDS, export=text)
    assert network.settings.quantity_unit == "kips"


def test_a_shipments_number_is_known_by_its_cells(totals):
    text = export().replace("PRO", "Namba").replace("K7", "K207")
    assert totals(text + text.splitlines()[1]) == [sum(WEIGHTS), sum(WEIGHTS) + WEIGHTS[0]]


def test_states_are_known_by_their_cells(run_import):
    network, _ = run_import(export="From,Jimbo 1,To,Jimbo 2,lb\nPortland,ME,Boise,ID,1\nPortland,OR,Reno,NV,2")
    assert demand(network) == {("Portland, ME", "Boise, ID"): 1, ("Portland, OR", "Reno, NV"): 2}


def test_a_weight_that_is_mostly_blank_does_not_give_way_to_the_pieces(run_import):
    text = "From,To,Pieces,Weight\nBOI,RNO,1,700\n" + "RNO,SLC,2,\n" * 9
    assert "D (Weight): 700" in run_import(yards=YARDS, export=text).printed


def test_a_corner_in_an_unknown_language_asks_for_the_direction(run_import):
    text = "Hadi \\ Kutoka,BOI,RNO\nBOI,0,5\nRNO,7,0"
    assert "--layout demand=transposed" in run_import(yards=YARDS, loads=text).printed
    network, _ = run_import("--layout", "demand=transposed", yards=YARDS, loads=text)
    assert demand(network) == {("RNO", "BOI"): 5, ("BOI", "RNO"): 7}


def test_sums_are_known_where_thousands_are_grouped(run_import):
    rows = 'J1,BOI,RNO,900\nJ2,BOI,RNO,"1,200"\nKokku,BOI,RNO,"2,100"\nJ3,RNO,BOI,800\nJ4,RNO,BOI,"1,300"\n'
    assert run_import(yards=YARDS, export="Job,from,to,lb\n" + rows).network.demand.quantity.sum() == 4200


def test_months_with_unknown_names_count_beside_those_with_known_ones(run_import):
    run = run_import(yards=YARDS, export="From,To,Januari,Februari,Machi,Wastani\nBOI,RNO,10,30,26,22\nRNO,SLC,8,4,9,7")
    assert demand(run.network) == {("BOI", "RNO"): 66, ("RNO", "SLC"): 21} and run.warns("E (Machi)")


def test_a_state_is_no_end_where_a_column_holds_towns(run_import):
    network, _ = run_import(export="From,Mji,To state,lb\nBoise,Salem,OR,1\nBoise,Eugene,OR,2")
    assert demand(network) == {("Boise", "Salem, OR"): 1, ("Boise", "Eugene, OR"): 2}


def test_a_shipment_that_stands_again_with_another_weight_may_be_a_correction(totals):
    assert totals(export() + "K700,2025-05-05,BOI,RNO,130,") == [sum(WEIGHTS) + 30, sum(WEIGHTS) + 130]


def test_numbers_that_grow_with_the_weight_are_no_status(totals):
    text = export("Vipande", lambda row: 1 + (WEIGHTS[row] > 170) + (WEIGHTS[row] > 180), "Gross weight")
    assert totals(text) == sum(WEIGHTS)
