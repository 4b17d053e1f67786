import pytest

from ltlgui.importing.context import Options
from tests.importing.samples import QUANTITIES, demand, errors, lanes, read, table, told

BODY = "007,0,1200.5,0\nNA,35284,,0\nC,7.25,,-\n"


@pytest.mark.parametrize(
    "text",
    [
        ",007,NA,C\n" + BODY,
        "Flows in 2024\n\nFrom \\ To,007,NA,C\n" + BODY,
        "Sum of weight,Destination\nOrigin,007,NA,C\n" + BODY,
        ",São Paulo,Bauru,Curitiba\n" + BODY,
        ",007,NA,C,Total\n007,0,1200.5,0,1200.5\nNA,35284,,0,35284\nC,7.25,,-,7.25\nGrand Total,35291.25,1200.5,0,9",
        ",007,NA,C,\n007,0,1200.5,0,1200.5\nNA,35284,,0,35284\nC,7.25,,-,7.25\n,35291.25,1200.5,0,9",
        ",,007,NA,C\n,,São Paulo,Bauru,Curitiba\n007,São Paulo,,1200.5,\nNA,Bauru,35284,,\nC,Curitiba,7.25,,",
        ",,1,2,3\n,,Bauru,Curitiba,São Paulo\n1,Bauru,0,0,35284\n2,Curitiba,0,0,7.25\n3,São Paulo,1200.5,0,0",
        "Code,Name,007,NA,C\n007,São Paulo,,1200.5,\nNA,Bauru,35284,,\nC,Curitiba,7.25,,",
        "No,City,Bauru,São Paulo\n1,São Paulo,1200.5,\n2,Bauru,,35284\n3,Curitiba,,7.25",
        ",007,NA,C\n,São Paulo,Bauru,Curitiba\n" + BODY,
        "To \\ From,007,NA,C\n007,,35284,7.25\nNA,1200.5,,\nC,,,",
        "0,1200.5,0\n35284,0,0\n7.25,0,0",
    ],
)
def test_ways_to_lay_out_the_same_matrix(text):
    assert demand(read(demand=text).network) == QUANTITIES


@pytest.mark.parametrize("diagonal", ["0", "", "x", "NULL"])
@pytest.mark.parametrize("corner", ["", "km", "id"])
def test_a_symmetric_matrix_with_numbers_for_labels(diagonal, corner):
    text = f"{corner},1,2,3\n1,_,3,2\n2,3,_,1\n3,2,1,_".replace("_", diagonal)
    network = read(terminals="id,x,y\n1,0,0\n2,1,1\n3,2,2", lanes=text).network
    assert lanes(network) == {(a, b): 6 - int(a) - int(b) for a in "123" for b in "123" if a != b}


def test_a_list_of_small_numbers_is_no_matrix():
    network = read(terminals="id,x,y\n1,0,0\n2,1,1\n3,2,2", demand="1,2,3\n2,3,1\n3,1,2").network
    assert demand(network) == {("1", "2"): 3, ("2", "3"): 1, ("3", "1"): 2}


def test_a_blank_is_no_lane_and_a_zero_is_a_zero():
    network = read(lanes="Tolls,007,NA,C\n007,0,0,5\nNA,,0,\nC,NULL,7,0").network
    assert lanes(network, "cost") == {("007", "NA"): 0, ("007", "C"): 5, ("C", "NA"): 7}


def test_matrices_combine():
    network = read(lanes=["km,007,NA\n007,,70\nNA,80,", "minutes,NA,007\nNA,,30\n007,90,"]).network
    assert lanes(network) == {("007", "NA"): 70, ("NA", "007"): 80}
    assert lanes(network, "hours") == {("007", "NA"): 1.5, ("NA", "007"): 0.5}


def test_a_triangle_runs_both_ways_if_asked():
    triangle = "km,007,NA,C\n007,,1,2\nNA,,,3\nC,,,"
    assert "one direction only" in told(read(lanes=triangle))
    assert lanes(read(Options(both_ways=True), lanes=triangle).network)["C", "NA"] == 3


def test_the_layout_can_be_chosen():
    assert demand(read(demand=table("demand", ",007,NA\n007,,5\nNA,,", layout="transposed")).network) == {
        ("NA", "007"): 5
    }


def test_errors_name_the_cell():
    found = errors(demand=",007,NA,Santos\n007,0,-1,2\nNA,abc,0,2\nBauru,1,1,1")
    assert "row 2, column C (NA): quantity is -1" in found
    assert "row 3, column B (007): quantity is “abc”" in found
    assert "row 1, column D (Santos): unknown terminal" in found
    assert "row 4, column A: “NA” and “Bauru” both stand for" in found
