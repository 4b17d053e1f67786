import numpy as np
import pytest

from ltlgui.importing.context import Options
from ltlgui.project.posing import straight_distances
from tests.importing.samples import DEMAND, attempt, demand, errors, read, told

HEADER = "from,to,load\n"


def test_names_match_forgivingly():
    terminals = "id,name,x,y\n1,İZMİR,0,0\n02,St. Louis,1,1\nNA,ｶﾞｰﾗ,2,2\nT3,カーラ,3,3"
    network = read(terminals=terminals, demand=HEADER + "izmir,ST LOUIS,1\n01,2.0,2\nna,カーラ,4\nガーラ,1,8").network
    assert demand(network) == {("1", "02"): 3, ("NA", "T3"): 4, ("NA", "1"): 8}


def test_different_terminals_never_merge():
    terminals = "id,name,x,y\n1,Portland,0,0\n01,Portland,1,1\n1-11,Leon,2,2\n11-1,León,3,3"
    network = read(terminals=terminals, demand=HEADER + "1,01,1\nLEÓN,leon,2\n1-11,11-1,3").network
    assert demand(network) == {("1", "01"): 1, ("11-1", "1-11"): 2, ("1-11", "11-1"): 3}
    found = errors(terminals=terminals, demand=HEADER + "001,Portland,1")
    assert "“001” could be any of" in found
    assert "“Portland” could be any of" in found


def test_unknown_names_come_with_suggestions_and_can_be_matched():
    text = HEADER + "Curitaba,NA,1\nSantos,007,2\n007,NA,4"
    assert attempt(demand=text).findings.unmatched["Curitaba"].suggestions[0] == "C"
    matched = read(Options(matches={"Curitaba": "Curitiba", "Santos": ""}), demand=text)
    assert demand(matched.network) == {("C", "NA"): 1, ("007", "NA"): 4}
    assert "1 row was left out (row 3): no terminal stands for “Santos”" in told(matched)
    assert demand(read(Options(skip_unmatched=True), demand=text).network) == {("007", "NA"): 4}


def test_numbers_from_another_list_never_join():
    terminals = "id,name,x,y\n1,A,0,0\n2,B,1,1\n3,C,2,2"
    header = "from no,from name,to no,to name,load\n"
    assert demand(read(terminals=terminals, demand=header + "1,B,2,A,5").network) == {("2", "1"): 5}
    assert "unknown terminal “Z”" in errors(terminals=terminals, demand=header + "1,B,2,A,5\n2,A,3,Z,1")


def test_a_terminal_may_be_called_total():
    network = read(terminals="id,x,y\nA,1,1\nB,2,2\nTotal,9,9", demand=HEADER + "A,Total,5").network
    assert demand(network) == {("A", "Total"): 5}
    assert read(terminals="id,x,y\nA,1,1\nB,2,2\nTotal,3,3").network.ids == ("A", "B")


@pytest.mark.parametrize(
    "rows",
    ["A,-87.6,41.9\nB,-118.2,34.1\nC,-95.4,29.8", "A,-75.6,4.5\nB,-74.1,4.6", "A,4.5,-75.6\nB,4.6,-74.1\nC,-77.3,1.2"],
)
def test_swapped_coordinates_are_noticed(rows):
    assert "look swapped" in told(read(terminals="id,lat,lon\n" + rows))


def test_sound_coordinates_get_no_warning():
    assert told(read(demand=DEMAND)) == ""


@pytest.mark.parametrize("measure", ["distance", "cost"])
def test_terminals_without_coordinates_are_laid_out(measure):
    points = np.random.default_rng(1).uniform(0, 100, (8, 2))
    true = np.linalg.norm(points[:, None] - points, axis=2)
    text = f"from,to,{measure}\n" + "".join(f"T{i},T{j},{true[i, j]}\n" for i in range(8) for j in range(8))
    assert straight_distances(read(terminals=None, lanes=text).network) == pytest.approx(true, abs=0.5)
    some = "id,x,y\nT0,,\n" + "".join(f"T{k},{x},{y}\n" for k, (x, y) in enumerate(points) if k)
    assert straight_distances(read(terminals=some, lanes=text).network) == pytest.approx(true, abs=0.5)


def test_a_layout_never_sets_a_cost():
    assert "no coordinates" in errors(terminals="id\nA\nB")
    assert "from B to A has no distance or cost" in errors(terminals="id\nA\nB", lanes="from,to,km\nA,B,5\nB,A,")


def test_an_update_keeps_what_the_tables_do_not_hold():
    before = read(demand=HEADER + "007,NA,5", lanes="from,to,km\n007,NA,9").network
    after = read(None, before, terminals="id,type\nNA,End of line\n007,Hub").network
    assert [(each.name, each.type) for each in after.terminals] == [
        ("São Paulo", "breakbulk"),
        ("Bauru", "end_of_line"),
        ("Curitiba", "breakbulk"),
    ]
    assert after.geographic
    assert demand(after) == {("007", "NA"): 5}
    assert read(None, before, terminals=None, demand=HEADER + "C,NA,1").network.lanes == before.lanes


def test_a_carriers_own_columns():
    text = (
        "SIC,Service Center,Facility type,Hub?,Lat,Long\nATL,Atlanta,Owned,Y,33.7,-84.4\nBOS,Boston,Leased,,42.4,-71.1"
    )
    found = [(each.id, each.name, each.type) for each in read(terminals=text).network.terminals]
    assert found == [("ATL", "Atlanta", "breakbulk"), ("BOS", "Boston", "end_of_line")]


def test_longitude_first_without_a_header():
    assert read(terminals="Chicago,-87.6,41.9\nBoston,-71.1,42.4").network.terminals[0].y == 41.9
    assert "look like longitude" in told(read(terminals="id,X,Y\nA,-87.625,41.9\nB,-71.1,42.4\nC,-84.4,33.7"))
