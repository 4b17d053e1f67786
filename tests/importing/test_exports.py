"""An export of shipments, alone or with a list of depots."""

import numpy as np
import pytest

from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.project.posing import straight_distances
from tests.importing.samples import demand

CITIES = """\
Pro,Shipper Name,Shipper City,Shipper State,Shipper Zip,Consignee Name,Consignee City,Consignee State,Consignee Zip,Lbs
1,Acme,Portland,ME,4101,Bolt,Fort Worth,TX,76102,100
2,Apex,PORTLAND,ME,04102,Crate,FT WORTH,TX,76104,20
3,Acme,Portland,OR,97201,Bolt,Portland,ME,4101,3
4,Acme,Portland,OR,97201,Dock,Portland,OR,97202,4000
"""
DEPOTS = "id,lat,lon\nCHI,41.85,-87.65\nDAL,32.78,-96.8\nBOS,42.36,-71.06\n"
ZIPS = "from zip,to zip,kg\n60601,75201,10\n53202,76102,20\n2108,60601,40\n60601,53202,30\n"


def points(network):
    return {each.id: (round(each.y, 1), round(each.x, 1)) for each in network.terminals}


def test_cities_become_terminals(run_import):
    network, printed = run_import(export=CITIES)
    assert points(network) == {
        "Fort Worth, TX": (32.7, -97.3),
        "Portland, ME": (43.7, -70.3),
        "Portland, OR": (45.5, -122.7),
    }
    assert demand(network) == {("Portland, ME", "Fort Worth, TX"): 120, ("Portland, OR", "Portland, ME"): 3}
    assert [each.utc_offset for each in network.terminals] == [-6, -5, -8]
    assert "Warning" not in printed


@pytest.mark.parametrize(
    "text",
    [
        'Origin,Destination,Weight\n"Portland, ME",Tulsa OK,5',
        "Origin,State,Destination,State,Weight\nPortland,ME,Tulsa,OK,5",
        "O City,O St,D City,D St,Wgt\nPortland,ME,Tulsa,OK,5",
        "origin_city,origin_state,destination_city,destination_state,weight\nPortland,Maine,Tulsa,Oklahoma,5",
        "Ship From Zip,Ship To Zip,Weight\n4101,74103,5",
        "Origin,,Destination,,\nCity,State,City,State,Weight\nPortland,ME,Tulsa,OK,5",
        'weight,"Portland, ME","Tulsa, OK"\n"Portland, ME",0,5\n"Tulsa, OK",0,0',
    ],
)
def test_ways_to_write_the_ends(run_import, text):
    network, printed = run_import(export=text)
    assert network, printed
    ((origin, destination),) = demand(network)
    assert [points(network)[each] for each in (origin, destination)] == [
        pytest.approx((43.7, -70.3), abs=0.11),
        pytest.approx((36.2, -96.0), abs=0.11),
    ]


def test_the_first_digits_of_postcodes(run_import):
    network, _ = run_import("--country", "us", export="origin zip3,dest zip3,lbs\n21,606,5\n752,21,6")
    assert [each.name[-2:] for each in network.terminals] == ["MA", "IL", "TX"]


def test_a_terminals_code_lies_in_its_busiest_town(run_import):
    header = "Origin Terminal,Origin City,Origin State,Dest Terminal,Dest City,Dest State,Weight\n"
    network, _ = run_import(export=header + "T1,Gary,IN,T2,Tulsa,OK,1\nT1,Chicago,IL,T2,Tulsa,OK,9\nT1,Xyzzy,IL,T2,,,1")
    assert demand(network) == {("T1", "T2"): 11}
    assert points(network)["T1"] == pytest.approx((41.85, -87.65), abs=0.1)


def test_an_ambiguous_name_is_asked_about(run_import):
    text = "from,to,kg\nSpringfield,Tulsa,1\nPortland,Denver,2\nChicgo,Tulsa,4"
    network, printed = run_import(export=text)
    assert network is None
    assert "row 2, column A (from): the place “Springfield” could be Springfield, MO, US or Springfield, MA" in printed
    assert "“Chicgo” has no coordinates, and was not found. Is it Chicago, IL, US" in printed
    assert "Demand from export.csv: A (from) = origin" in printed
    answered = run_import("--place", "Springfield=Springfield, IL", "--place", "Chicgo=41.9,-87.6", export=text)
    assert points(answered.network)["Springfield"] == (39.8, -89.6)
    assert points(answered.network)["Chicgo"] == (41.9, -87.6)
    assert answered.warns("“Portland” was taken for Portland, OR, US, not Portland, ME, US")
    skipped = run_import("--skip-unmatched", export=text)
    assert demand(skipped.network) == {("Portland", "Denver"): 2}
    assert skipped.warns("2 rows were left out", "Chicgo")


def test_numbers_are_not_quietly_postcodes(run_import):
    assert run_import(export="from,to,kg\n101,102,5").network is None
    assert run_import(export="from,to,kg\n60601,74103,5\n89501,60601,6").warns("read as postcodes")
    assert "no country “XX”" in run_import("--country", "XX", export=CITIES).printed


def test_its_own_coordinates(run_import):
    header = "from,from lat,from lng,to,to lat,to lng,kg\n"
    rows = "Mill,50.5,8.25,Port,53.5,10,1\nMill,50.5,8.25,Port,53.5,10,2\nPort,53.5,10,Mill,48,11,4\n"
    run = run_import(export=header + rows)
    assert points(run.network) == {"Mill": (48, 11), "Mill (2)": (50.5, 8.2), "Port": (53.5, 10)}
    assert demand(run.network) == {("Mill (2)", "Port"): 3, ("Port", "Mill"): 4}
    assert run.warns("Coordinates far apart", "Mill")


def test_its_own_miles_where_the_names_are_no_towns(run_import):
    run = run_import(export="from,to,miles,lbs\nMill,Dock,100,1\nMill,Dock,104,2\nMill,Dock,900,4\nDock,Shed,50,8")
    network = run.network
    assert (network.settings.distance_unit, network.geographic, int(network.lanes.listed.sum())) == ("mi", False, 4)
    assert network.lanes.distance[network.index["Dock"], network.index["Mill"]] == 104
    assert demand(network) == {("Mill", "Dock"): 7, ("Dock", "Shed"): 8}
    assert run.warns("differ in distance", "100 to 900")


def test_the_circuity_is_fitted_to_the_known_distances(run_import):
    text = "from,to,miles,lbs\nDenver CO,Tulsa OK,687,1\nTulsa OK,Memphis TN,427,2\nDenver CO,Reno NV,985,4"
    offered = run_import(export=text)
    assert offered.network.settings.circuity == 1
    assert offered.warns("1.25 times the straight line", "other 6 lanes")
    fitted = run_import("--fit-circuity", export=text)
    assert (fitted.network.settings.circuity, fitted.warnings) == (1.25, [])
    assert np.nansum(fitted.network.lanes.distance) == 2 * (687 + 427 + 985)


def test_rows_count_as_shipments(run_import):
    loads = "load no,from,to\n7001,CHI,DAL\n7002,CHI,DAL\n7003,DAL,BOS"
    run = run_import(depots=DEPOTS, export=loads)
    assert demand(run.network) == {("CHI", "DAL"): 2, ("DAL", "BOS"): 1}
    assert run.warns("each row was counted")
    chosen = run_import("--count-rows", depots=DEPOTS, export="from,to,kg\nCHI,DAL,50\nCHI,DAL,70")
    assert (demand(chosen.network), chosen.warnings) == ({("CHI", "DAL"): 2}, [])


def test_each_place_goes_to_the_nearest_depot(run_import):
    assert "--nearest" in run_import(depots=DEPOTS, export=ZIPS).printed
    network, printed = run_import("--nearest", depots=DEPOTS, export=ZIPS)
    assert demand(network) == {("CHI", "DAL"): 30, ("BOS", "CHI"): 40}
    assert "30 of 100 (30.0%)" in printed
    assert [each.utc_offset for each in network.terminals] == [-6, -6, -5]
    assert "5 places went to 3 terminals. The farthest, 53202, lies 135 km from CHI." in printed


def test_depots_are_looked_up_and_keep_their_own_freight(run_import):
    depots = "Depot,City,State\nNorth,Chicago,IL\nSouth,Dallas,TX\nWest,Seattle,WA"
    run = run_import(
        "--nearest", depots=depots, export="from,to,kg\nNorth,Austin TX,1\nColumbus WI,South,2\nMiami,West,4"
    )
    assert demand(run.network) == {("North", "South"): 3, ("South", "West"): 4}
    assert run.warns("The farthest, Miami, lies 1,7")
    misspelt = run_import("--nearest", depots=depots.replace("Seattle", "Seatle"), export="from,to,kg\nNorth,Boise,1")
    assert "Is it Seattle, WA, US" in misspelt.printed
    assert misspelt.network is None


def test_namesakes_that_one_depot_serves_need_no_question(run_import):
    depots = "id,lat,lon\nUS,39,-90\nMX,19.4,-99.1"
    network, printed = run_import("--nearest", "--country", "US", depots=depots, export="from,to,kg\nColumbus,MX,1")
    assert demand(network) == {("US", "MX"): 1}, printed


@pytest.mark.parametrize(
    "areas",
    [
        "zip prefix,terminal\n60,CHI\n53,DAL\n7,DAL\n02,BOS\n532,CHI",
        "zip3,depot\n606,CHI\n532,CHI\n752,DAL\n761,DAL\n21,BOS",
        "zip from,zip to,terminal\n500,629,CHI\n750,799,DAL\n010,027,BOS",
        "zip,terminal\n500-629,CHI\n75*,DAL\n76xxx,DAL\n021,BOS",
    ],
)
def test_a_table_of_prefixes(run_import, areas):
    network, printed = run_import(depots=DEPOTS, export=ZIPS, areas=areas)
    assert demand(network) == {("CHI", "DAL"): 30, ("BOS", "CHI"): 40}, printed
    assert "(30.0%)" in printed


def test_prefixes_outrank_distance_and_must_cover_every_place(run_import):
    files = {"depots": DEPOTS, "export": ZIPS, "areas": "prefix,terminal\n53,BOS"}
    assert "no prefix and no terminal stands for “60601”" in run_import(**files).printed
    assert demand(run_import("--nearest", **files).network)["BOS", "DAL"] == 20
    files["areas"] += "\n53,CHI\n6,ATL"
    assert "53 belongs to BOS already" in (printed := run_import(**files).printed)
    assert "unknown terminal “ATL”" in printed


def test_the_busiest_places_become_the_terminals(run_import):
    places = gazetteer()
    towns = [town.label for town in map(places.town, range(20_000)) if town.country == "US"][:800]
    rows = [f'"{town}","{towns[0]}",1' for town in towns[1:]]
    text = "\n".join(["from,to,kg", *rows, '"Tulsa, OK","Reno, NV",5000', '"Broken Arrow, OK","Reno, NV",900'])
    refused = run_import(export=text)
    assert refused.network is None
    assert "--busiest N" in refused.printed
    network, printed = run_import("--busiest", "3", export=text)
    assert network, printed
    assert network.ids == ("New York City, NY", "Reno, NV", "Tulsa, OK")
    assert demand(network)["Tulsa, OK", "Reno, NV"] == 5900
    assert "Local freight" in printed


def test_lanes_between_towns_put_them_on_the_map_only_if_the_distances_fit(run_import):
    fitting = run_import(lanes="from,to,km\nKassel,Erfurt,150\nErfurt,Leipzig,140\nKassel,Leipzig,260").network
    assert fitting.geographic
    assert straight_distances(fitting)[0, 1] == pytest.approx(113, abs=3)
    assert not run_import(lanes="from,to,km\nKassel,Erfurt,9\nErfurt,Leipzig,900\nKassel,Leipzig,4").network.geographic


def test_a_town_in_another_state_is_another_terminal(run_import):
    text = "from city,from state,to city,to state,kg\nElm,OH,Oak,PA,1\nElm,KS,Oak,PA,2\nElm,Ohio,Elm,KS,4"
    depots = "city,state,lat,lon\nElm,OH,40,-83\nOak,PA,41,-78\n"
    assert "unknown terminal “Elm, KS”" in run_import(depots=depots, export=text).printed
    network, _ = run_import(depots=depots + "Elm,KS,38,-98", export=text)
    assert demand(network) == {("Elm, OH", "Oak"): 1, ("Elm, KS", "Oak"): 2, ("Elm, OH", "Elm, KS"): 4}
    stateless = run_import(depots="name,lat,lon\nElm,40,-83\nOak,41,-78", export=text)
    assert stateless.warns("“Elm” in “OH”", "“KS”", "one terminal")


def test_the_map_tells_namesakes_apart_where_the_terminals_have_no_state(run_import):
    depots = "name,lat,lon\nPortland,45.5,-122.7\nReno,39.5,-119.8"
    text = "from,from state,to,to state,kg\nPortland,{},Reno,NV,1"
    assert run_import(depots=depots, export=text.format("OR")).network
    assert "unknown terminal “Portland, ME”" in run_import(depots=depots, export=text.format("ME")).printed


def test_a_terminals_code_may_stand_beside_any_state(run_import):
    text = "origin,origin state,dest,dest state,kg\nCHI,IL,DAL,TX,1\nCHI,IN,DAL,OK,2"
    run = run_import(depots=DEPOTS, export=text)
    assert (demand(run.network), run.warnings) == ({("CHI", "DAL"): 3}, [])


@pytest.mark.parametrize(
    "text",
    [
        "Load,Origin,Destination,Revenue\nL1,Denver CO,Tulsa OK,900\nL2,Denver CO,Tulsa OK,800",
        "Origin City,Origin State,Dest City,Dest State\nDenver,CO,Tulsa,OK\nDenver,CO,Tulsa,OK",
        'From Address,To Address,kg\n"12000 Main St, Denver, CO 80202","5 Elm Ave, Tulsa, OK",2',
        "origin lat,origin lon,dest lat,dest lon,kg\n39.74,-104.99,36.15,-95.99,2",
        "from city code,from city name,to city code,to city name,kg\n1,Denver,2,Tulsa,2",
        "Shipper,Shipper City,Consignee,Consignee City,kg\nAcme,Denver,Bolt,Tulsa,1\nApex,Denver,Crate,Tulsa,1",
    ],
)
def test_exports_with_little_else(run_import, text):
    network, printed = run_import(export=text)
    assert network, printed
    assert (network.demand.quantity.sum(), len(network.terminals)) == (2, 2)
    assert sorted(points(network).values()) == [pytest.approx(each, abs=0.11) for each in ((36.2, -96), (39.7, -105))]


def test_depots_by_code_and_postcode(run_import):
    run = run_import(depots="Terminal,Zip\nCHI,60601\nBOS,2108\nDAL,75201", export="from,to,kg\nCHI,DAL,1")
    assert ([round(each.x) for each in run.network.terminals], run.warnings) == ([-88, -71, -97], [])
    assert run_import(export="from,to,kg\nORD,Tulsa,1").warns("“ORD”", "may be a terminal's code")


def test_a_place_that_was_corrected_is_named_for_its_town(run_import):
    run = run_import("--place", "Nashvile=Nashville, TN", loads="origin,destination,lbs\nNashvile,Denver,5")
    assert (run.network.ids, run.network.labels) == (("Denver", "Nashvile"), ("Denver", "Nashville, TN"))
