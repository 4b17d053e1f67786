"""Units that differ between tables, the costs of vehicles, and clocks."""

import datetime

import pytest

from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.importing.text import text_of
from ltlgui.project.posing import pose
from ltlgui.project.times import read_offset
from tests.importing.samples import lanes, ods_bytes, read

YARDS = "id,x,y\nA,0,0\nB,300,400\n"
POUNDS = "from,to,lbs\nA,B,100"


def test_tonnes_beside_pounds_are_converted_and_tons_are_asked_about(run_import):
    def total(heading, *words):
        run = run_import(*words, yards=YARDS, east=POUNDS, west=f"from,to,{heading}\nA,B,1")
        return run.network.demand.quantity.sum() if run.network else run.printed

    assert total("Tonnes") == pytest.approx(2304.6226)
    assert total("Weight (short tons)") == pytest.approx(2100)
    assert "--unit west.csv:demand.quantity=short_tons" in total("Tons")
    assert total("Tons", "--unit=west.csv:demand.quantity=short_tons") == pytest.approx(2100)


@pytest.mark.parametrize(("unit", "size"), [("dm3", 1e-3), ("Liter", 1e-3), ("cm³", 1e-6), ("CF", 0.0283168)])
def test_volumes_become_the_networks(run_import, unit, size):
    network, _ = run_import("--set=volume_unit=m³", yards=YARDS, export=f"from,to,kg,Volume ({unit})\nA,B,5,1000")
    assert network.demand.volume[0, 1] == pytest.approx(1000 * size, rel=1e-5)


def test_an_unknown_unit_is_a_question(run_import):
    files = {"yards": YARDS, "export": "from,to,kg,Volume (hogsheads)\nA,B,5,1000"}
    asked = run_import("--set=volume_unit=m³", **files)
    assert asked.network is None and "“hogsheads”" in asked.printed and "--unit demand.volume=l" in asked.printed
    assert run_import("--set=volume_unit=m³", "--unit=demand.volume=l", **files).network.demand.volume[0, 1] == 1


def test_a_lanes_capacity_is_in_the_unit_of_the_demand(run_import):
    network, _ = run_import(yards=YARDS, export="from,to,kg\nA,B,5", roads="from,to,km,Capacity (t)\nA,B,500,24")
    assert lanes(network, "capacity") == {("A", "B"): 24_000}


def test_fixed_hourly_and_distance_costs_all_count(run_import):
    trucks = "Truck,Payload (kg),Cost per trip,Cost per hour,Cost per km,Cost per day\n"
    trucks += "Van,50,200,14,0.5,9\nBig,100,50,35,1,9"
    run = run_import(yards=YARDS, export="from,to,kg\nA,B,5", trucks=trucks)
    trip = pose(run.network).lanes.cost[0]
    assert [trip * each.cost_factor for each in run.network.vehicles] == pytest.approx(
        [200 + 100 + 250, 50 + 250 + 500]
    )
    assert run.warns("F (Cost per day) holds a cost")


def test_freight_counted_by_volume_gets_the_vehicles_volume_as_its_capacity():
    trucks = "Vehicle,Capacity (pallets),Cost per km\nRigid,18,1\nSemi,33,1.4\nTotal,51,2.4"
    network = read(terminals=YARDS, demand="from,to,pallets\nA,B,40", vehicles=trucks).network
    assert (network.settings.trailer_capacity, network.settings.trailer_volume, len(network.vehicles)) == (33, None, 2)


def test_an_empty_file_of_vehicles_is_told(run_import):
    assert run_import("--vehicles", "trucks.csv", yards=YARDS, export=POUNDS, trucks="").warns("trucks.csv is empty")


def test_a_cut_off_after_midnight(run_import):
    files = {"export": "from,to,kg,service days\nA,B,5,1"}
    assert run_import(yards="id,x,y,cutoff\nA,0,0,01:15\nB,3,4,", **files).warns("A (01:15)", "write 25:15")
    run = run_import(yards="id,x,y,cutoff\nA,0,0,25:15\nB,3,4,", **files)
    assert not run.warnings and pose(run.network).terminals.ready_time[0] == 25.25


def test_summer_time_is_told_where_it_changes_a_difference(run_import):
    yards = "id,lat,lon,time zone\nABQ,35.1,-106.6,MDT\nAMA,35.2,-101.8,CDT\n"
    run = run_import(yards=yards)
    assert [each.utc_offset for each in run.network.terminals] == [-7, -6] and not run.warns("Summer")
    assert run_import(yards=yards + "TUS,32.2,-110.9,MST").warns("Summer time", "TUS")


def test_long_and_negative_durations(tmp_path):
    assert read_offset(text_of(datetime.timedelta(hours=-3.5))) == -3.5

    def row(*texts, time):
        cells = "".join(
            f'<table:table-cell office:value-type="string"><text:p>{each}</text:p></table:table-cell>' for each in texts
        )
        last = f'<table:table-cell office:value-type="time" office:time-value="{time}"/>' * bool(time)
        return f"<table:table-row>{cells}{last}</table:table-row>"

    (tmp_path / "a.ods").write_bytes(ods_bytes(row("from", "to", "hours", time="") + row("A", "B", time="PT26H30M00S")))
    table = guess_table(open_sheets(tmp_path / "a.ods")[0], "lanes")
    assert lanes(read(terminals=YARDS, lanes=table).network, "hours") == {("A", "B"): 26.5}


def test_a_title_may_give_the_unit(run_import):
    assert (
        run_import(yards=YARDS, export="Freight in tonnes\n\nfrom,to,load\nA,B,5").network.settings.quantity_unit == "t"
    )


def test_vehicles_without_costs_or_with_another_kind_of_volume_are_read_with_a_warning(run_import):
    run = run_import(
        yards=YARDS, export="from,to,kg,skids\nA,B,5,1", trucks="Truck,Payload (kg),m3\nVan,50,9\nBig,100,80"
    )
    assert [each.size for each in run.network.vehicles] == [0.5, 1]
    assert run.warns("gives no costs") and run.warns("volumes in m³ are not used")


def test_a_lanes_time_and_rate_are_read_or_warned_of(run_import):
    network, _ = run_import(yards=YARDS, roads="from,to,km,Run time (h:mm),Carrier rate\nA,B,500,7:30,900")
    assert (lanes(network, "hours")["A", "B"], lanes(network, "cost")["A", "B"]) == (7.5, 900)
    odd = "from,to,km,Cost as agreed last spring\nA,B,500,900\nB,A,500,950"
    assert run_import(yards=YARDS, roads=odd).warns("holds a value of each lane")
