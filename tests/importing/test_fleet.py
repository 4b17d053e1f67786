"""Volumes and vehicles as carriers write them."""

import numpy as np
import pytest

from ltlgui.importing.context import Context, Options
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.importing import import_tables
from ltlgui.importing.sheets.delimited import TextSheet
from ltlgui.project.vehicles import Vehicle

YARDS = "id,x,y\nA,0,0\nB,30,40\n"
FREIGHT = "from,to,weight (kg),cube (m3)\nA,B,500,4\n"


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Volume", None), ("Cube", None), ("Vol (m³)", "m³"), ("CBM", "m³"), ("volume_m3", "m³"), ("Cubic feet", "ft³"),
        ("Cube (ft³)", "ft³"), ("CuFt", "ft³"), ("cu. ft", "ft³"), ("Pallets", "pallets"), ("Pallet qty", "pallets"),
        ("Loading metres", "ldm"), ("LDM", "ldm"), ("Lademeter", "ldm"), ("Desi", "desi"), ("才数", "才"),
        ("容積(才)", "才"), ("Hacim (m3)", "m³"), ("Volume (l)", "litres"),
    ],
)  # fmt: skip
def test_a_volume_is_read_beside_a_weight_with_its_unit(run_import, heading, unit):
    network = run_import(yards=YARDS, export=f"from,to,{heading},weight\nA,B,3,500\nA,B,1.5,100").network
    assert (network.demand.quantity[0, 1], network.demand.volume[0, 1]) == (600, 4.5)
    assert network.settings.volume_unit == unit


def test_a_volume_alone_is_the_quantity(run_import):
    network = run_import(yards=YARDS, export="origin,destination,volume\nA,B,3").network
    assert network.demand.quantity[0, 1] == 3 and not network.uses_volume


def test_cube_is_preferred_to_pallets_and_words_are_no_volume(run_import):
    done = run_import(yards=YARDS, export="from,to,Pallets,Cube,kg,Pallet type\nA,B,2,3.5,500,EUR")
    assert done.network.demand.volume[0, 1] == 3.5 and done.warns("volume was taken from column D", "“Pallets”")
    assert not run_import(yards=YARDS, export="from,to,kg,Pallet\nA,B,500,yes").network.uses_volume


@pytest.mark.parametrize(
    "export",
    [
        "from,to,kg,volume\nA,B,5,2 m3\nA,B,5,100 cuft\nA,B,5,1 m3",
        "from,to,kg,volume,volume unit\nA,B,5,2,CBM\nA,B,5,100,CFT\nA,B,5,1,CBM",
    ],
)
def test_mixed_units_are_converted(run_import, export):
    network = run_import(yards=YARDS, export=export).network
    assert (network.demand.volume[0, 1], network.settings.volume_unit) == (pytest.approx(5.8316847), "m³")


def test_pallets_are_not_added_to_cubic_metres(run_import):
    done = run_import(yards=YARDS, north=FREIGHT + "B,A,5,1", south="from,to,kg,pallets\nA,B,500,4")
    assert done.network is None and "pallets cannot be converted to m³" in done.printed


def test_missing_volumes_are_told_and_take_the_mean_density_if_asked(run_import):
    export = FREIGHT + "A,B,100,\nB,A,300,0\nB,A,100,2"
    told = run_import(yards=YARDS, export=export)
    assert told.warns("2 rows have no volume (40% of the freight; the first is export.csv, row 3)")
    assert "--fill-volumes" in told.printed and told.network.demand.volume[0, 1] == 4
    filled = run_import("--fill-volumes", yards=YARDS, export=export)
    assert filled.warns("the mean density of the rest, 100 per m³") and "--fill-volumes" not in filled.printed
    assert filled.network.demand.volume[[0, 1], [1, 0]].tolist() == [5, 5]


def test_a_history_gives_the_mean_volume_per_period(run_import):
    export = "date,from,to,kg,m3\n2025-03-03,A,B,100,1\n2025-03-04,A,B,100,2\n2025-03-11,A,B,200,6"
    assert run_import("--period=week", yards=YARDS, export=export).network.demand.volume[0, 1] == 4.5


def test_a_matrix_of_volumes_beside_one_of_weights_is_not_added_to_it(run_import):
    done = run_import(yards=YARDS, weight="Weight,A,B\nA,,500\nB,80,", cube="Volume (m3),A,B\nA,,4\nB,,")
    demand = done.network.demand
    assert (demand.quantity[0, 1], demand.volume[0, 1]) == (500, 4) and np.isnan(demand.volume[1, 0])
    assert done.warns("1 demand has no volume", "B to A")


def test_the_freights_volume_is_not_taken_for_a_trailers(run_import):
    export = "Origin,Destination,km,kg,Volume\nA,B,50,500,4\nB,A,50,5,1"
    both = run_import("--demand", "export.csv", "--lanes", "export.csv", yards=YARDS, export=export)
    assert not both.network.limits_volume and both.network.uses_volume
    assert run_import("--lanes", "roads.csv", yards=YARDS, roads=export).warns("taken for what one trailer holds")


def test_payloads_and_rates_become_shares_of_the_standard_trailer(run_import):
    trucks = "Vehicle type,Length (m),Payload (t),Volume (m3),Cost per km\nVan,6,0.02,8,0.6\nSemi,16,0.1,80,1.5"
    roads = "from,to,km,Allowed vehicles\nA,B,50,van; SEMI\nB,A,50,Semi"
    done = run_import(yards=YARDS, export=FREIGHT, trucks=trucks, roads=roads)
    network, settings = done.network, done.network.settings
    assert network.vehicles == (Vehicle("Van", 0.1, pytest.approx(0.4)), Vehicle("Semi", 1, 1))
    assert (settings.trailer_volume, settings.cost_per_distance, settings.trailers) == (80, 1.5, "whole")
    assert network.lanes.vehicles[[0, 1], [1, 0]].tolist() == [0b11, 0b10]
    assert done.warns("Van (0.20 by weight, 0.10 by volume)") and done.warns("trailers are now counted as whole")


def test_vehicles_do_not_overrule_a_choice_of_fractional_trailers(run_import):
    done = run_import("--set=trailers=fractional", yards=YARDS, export=FREIGHT, kinds="id,size,cost_factor\npup,1,1")
    assert done.network is None and "--set trailers=fractional: Vehicles run whole" in done.printed


def test_a_lanes_equipment_is_left_out_without_a_table_of_vehicles(run_import):
    done = run_import(yards=YARDS, export=FREIGHT, roads="from,to,km,Equipment\nA,B,50,van\nB,A,50,reefer")
    assert not done.network.lanes.vehicles.any() and "as there is no table of vehicles" in done.printed


@pytest.mark.parametrize(
    "trucks", ["", "Truck,Payload (lb),Cost factor\nPup,20000,1", "Truck,lb,$ per mile\nPup,20000,2"]
)
def test_an_american_export_counts_in_miles_with_its_cube_and_vehicles(trucks):
    export = TextSheet("export", 'from,to,lb,cuft\n"Reno, NV","Boise, ID",500,40', ",")
    tables = [
        guess_table(export, "demand"),
        *[guess_table(TextSheet("trucks", trucks, ","), "vehicles")] * bool(trucks),
    ]
    network = import_tables(tables, Context(Options(local_units=True))).network
    assert (network.settings.distance_unit, network.settings.speed, network.settings.volume_unit) == ("mi", 43, "ft³")
    assert [each.cost_factor for each in network.vehicles] == [1] * bool(trucks)
