"""Tables that are easily misread, each with its right result."""

import pytest

from tests.importing.samples import demand, lanes, write_xlsx

YARDS = "name,lat,lon\nAsh,50,8\nElm,51,10\nOak,48.5,11\n"
ORDERS = "from,to,kg\nAsh,Elm,10\nElm,Oak,20\n"
CHART = ",Ash,Elm,Oak\nAsh,0,220,330\nElm,221,0,350\nOak,330,350,0\n"


def test_a_depot_is_known_by_its_own_name_and_by_its_city(run_import):
    depots = "Site,No,lat,lon,Town\nMill,1,50,8,Ash\nDock,2,51,10,Elm"
    network, _ = run_import(depots=depots, orders="from,to,kg\nMill,Dock,1\nElm,Ash,2")
    assert [each.name for each in network.terminals] == ["Mill", "Dock"]
    assert demand(network) == {("1", "2"): 1, ("2", "1"): 2}


@pytest.mark.parametrize(("heading", "cost"), [("EUR per km", 400), ("RPM", 248.55), ("cost_per_mile", 248.55)])
def test_a_rate_is_multiplied_by_the_distance(run_import, heading, cost):
    network, _ = run_import(yards=YARDS, lanes=f"from,to,km,{heading}\nAsh,Elm,200,2")
    assert lanes(network, "cost") == {("Ash", "Elm"): pytest.approx(cost, abs=0.01)}


@pytest.mark.parametrize("heading", ["PU_DT", "ETD", "Created at", "Pickup", "期日"])
def test_dates_are_known_by_their_cells(run_import, heading):
    text = f"from,to,kg,{heading}\nAsh,Elm,10,2024-05-06\nAsh,Elm,30,2024-05-13 08:00"
    assert run_import(yards=YARDS, export=text).warns("2 weeks")
    assert demand(run_import("--period", "week", yards=YARDS, export=text).network) == {("Ash", "Elm"): 20}


@pytest.mark.parametrize("header", ["Depot A,Depot B,when,Qnty", "alku,loppu,pvm,kuorma", "地点甲,地点乙,日期,货量"])
def test_dated_pairs_are_shipments(run_import, header):
    text = f"{header}\nAsh,Elm,2024-05-06,1\nAsh,Elm,2024-05-07,2\nElm,Ash,2024-05-08,4"
    assert demand(run_import(yards=YARDS, export=text).network) == {("Ash", "Elm"): 3, ("Elm", "Ash"): 4}


@pytest.mark.parametrize(
    ("demand_header", "lanes_header"),
    [
        ("Partenza,Destinazione,Peso", "Da,A,Distanza"),
        ("Herkomst,Bestemming,Hoeveelheid", "Van,Naar,Afstand"),
        ("Miejsce nadania,Miejsce docelowe,Waga", "Skąd,Dokąd,Odległość"),
        ("始发地,目的地,货量", "起点,终点,距离"),
        ("출발지,도착지,물동량", "출발 터미널,도착 터미널,거리"),
        ("Origin Transfer Centre,Destination Transfer Centre,kg", "Çıkış Aktarma Merkezi,Varış Aktarma Merkezi,km"),
    ],
)
def test_headings(run_import, demand_header, lanes_header):
    def backwards(header, row):
        return "\n".join(",".join(reversed(each.split(","))) for each in (header, row))

    yards = YARDS.replace("name", "Transfer Hub")
    files = {"a": yards, "b": backwards(demand_header, "Ash,Elm,7"), "c": backwards(lanes_header, "Ash,Elm,200")}
    network, printed = run_import(**files)
    assert (demand(network), lanes(network)) == ({("Ash", "Elm"): 7}, {("Ash", "Elm"): 200})
    assert "not known" not in printed


def test_a_sheet_of_freight_with_unknown_headings_is_read(run_import, tmp_path):
    links = [["No", "From", "To", "km"], [1, "Ash", "Elm", 200], [2, "Elm", "Oak", 300], [3, "Oak", "Ash", 300]]
    goods = [["Pos", "From", "To", "Mng"], [1, "Ash", "Elm", 5], [2, "Elm", "Oak", 6], [3, "Oak", "Ash", 7]]
    network, _ = run_import(write_xlsx(tmp_path / "a.xlsx", Net=links, Stuff=goods))
    assert sorted(demand(network).values()) == [5, 6, 7]


@pytest.mark.parametrize("files", [{"yards": YARDS}, {}])
def test_an_unnamed_symmetric_matrix_beside_demand_holds_distances(run_import, files):
    run = run_import(**files, orders=ORDERS, chart=CHART)
    assert (sum(demand(run.network).values()), lanes(run.network)["Elm", "Ash"]) == (30, 221)
    assert run.warns("chart.csv", "read as distances")


def test_any_other_unnamed_matrix_is_demand_with_a_warning(run_import):
    assert run_import(yards=YARDS, chart=CHART.replace("221", "9")).warns("chart.csv", "read as demand")
    told = run_import("--demand", "chart.csv", yards=YARDS, chart=CHART)
    assert not told.warns("nothing says")
    assert told.warns("in step with the distances")


@pytest.mark.parametrize("footer", ["※正門の位置です。\n注：三月", "* At the gate\nHead office", "\n(1) Rented.\nJS"])
def test_footnotes_are_no_terminals(run_import, footer):
    run = run_import(yards=YARDS + footer)
    assert run.network.ids == ("Ash", "Elm", "Oak")
    assert run.warns("2 rows", "text under the table")


def test_several_tables_on_a_sheet_are_named_as_the_cause(run_import):
    assert "several tables, one below the other" in run_import(hubs="3\n1 2\n3 4\n5 6\n0 1 2\n3 0 4\n5 6 0\n").printed


@pytest.mark.parametrize(
    "pivot",
    [
        "From,To,Sum of kg\nAsh,Elm,1\n,Oak,2\nAsh Total,,3\nElm,Ash,4\n,Oak,8\nElm Total,,12\nGrand Total,,15",
        "From,To,kg\nAsh,Elm,1\n,Oak,2\nElm,Ash,4\n,Oak,8",
        "From,To,Sum of kg\nAsh,,3\n,Elm,1\n,Oak,2\nElm,,12\n,Ash,4\n,Oak,8\nGrand Total,,15",
        "Week,From,To,kg\n9,Ash,Elm,1\n,,Oak,2\n,Elm,Ash,4\n10,Elm,Oak,8",
    ],
)
def test_a_pivot_tables_blank_labels(run_import, pivot):
    network, printed = run_import(yards=YARDS, pivot=pivot)
    assert network, printed
    assert demand(network) == {("Ash", "Elm"): 1, ("Ash", "Oak"): 2, ("Elm", "Ash"): 4, ("Elm", "Oak"): 8}


def test_blanks_in_a_list_of_shipments_are_not_filled(run_import):
    text = "from,to,kg\nAsh,Elm,1\n,Oak,2\nElm,Ash,4\n,Oak,8\nAsh,Oak,16"
    assert "the terminal is missing" in run_import(yards=YARDS, export=text).printed
    assert sum(demand(run_import("--skip-unmatched", yards=YARDS, export=text).network).values()) == 21


@pytest.mark.parametrize("periods", ["Jan,Feb,Total", "2024-W01,2024-W02,Note", "kg 1月,kg 2月,", "1/15/24,1/22/24,"])
def test_a_column_for_each_period(run_import, periods):
    text = f"from,to,{periods}\nAsh,Elm,10,30,40\nElm,Oak,,8,8"
    added = run_import(yards=YARDS, export=text)
    assert demand(added.network) == {("Ash", "Elm"): 40, ("Elm", "Oak"): 8}
    assert added.warns("all added up")
    mean = run_import("--period", "week" if "24" in periods else "month", yards=YARDS, export=text).network
    assert demand(mean) == {("Ash", "Elm"): 20, ("Elm", "Oak"): 4}
    assert demand(mean, "std_dev")["Ash", "Elm"] == pytest.approx(200**0.5)


def test_a_sheet_for_each_month(run_import, tmp_path):
    def book(*names):
        sheets = {name: [["from", "to", "kg"], ["Ash", "Elm", 10 * 3**number]] for number, name in enumerate(names)}
        return write_xlsx(tmp_path / "a.xlsx", **sheets)

    assert demand(run_import(book("Jan", "Februar 2024"), "--period", "month", yards=YARDS).network) == {
        ("Ash", "Elm"): 20
    }
    assert run_import(book("2024-01", "2024-02"), yards=YARDS).warns("2 periods")
    regions = run_import(book("East", "West"), yards=YARDS)
    assert demand(regions.network) == {("Ash", "Elm"): 10}
    assert regions.warns("laid out like a sheet that was", "“West”")


def test_a_column_of_units(run_import):
    text = "from,to,weight,UOM\nAsh,Elm,500,KG\nAsh,Elm,1.5,TO\nElm,Oak,100,{}"
    network, _ = run_import(yards=YARDS, export=text.format("lbs"))
    assert demand(network) == {("Ash", "Elm"): 2000, ("Elm", "Oak"): pytest.approx(45.359237)}
    assert "“pallets” cannot be converted to kg" in run_import(yards=YARDS, export=text.format("pallets")).printed
    pounds = "from,to,weight,unit\nAsh,Elm,500,lb\nAsh,Elm,2,tons"
    assert "short or metric" in run_import(yards=YARDS, export=pounds).printed
    roads = run_import(yards=YARDS, lanes="from,to,distance,unit\nAsh,Elm,200,km\nElm,Ash,125,mi").network
    assert lanes(roads) == {("Ash", "Elm"): 200, ("Elm", "Ash"): 201.168}


def test_tables_in_different_units(run_import):
    network, _ = run_import(yards=YARDS, a=ORDERS, b="from,to,weight (t)\nAsh,Elm,2")
    assert demand(network)["Ash", "Elm"] == 2010


@pytest.mark.parametrize(
    ("heading", "cells", "what"),
    [("Unit", "drum crate", "units"), ("State", "OH KS", "states")],
)
def test_an_unused_column_that_could_change_the_totals(run_import, heading, cells, what):
    first, second = cells.split()
    text = f"{heading},from,to,kg\n{first},Ash,Elm,1\n{{}},Ash,Elm,2"
    assert run_import(yards=YARDS, export=text.format(second)).warns(f"A ({heading}) holds {what}")
    assert not run_import(yards=YARDS, export=text.format(first)).warnings


def test_a_depot_without_a_place_is_left_out_only_if_it_is_idle(run_import):
    run = run_import(yards=YARDS + "Old Shed,NULL,NULL", orders=ORDERS)
    assert run.network.ids == ("Ash", "Elm", "Oak")
    assert run.warns("“Old Shed” (yards.csv, row 5")
    busy = run_import(yards=YARDS + "Old Shed,,", orders=ORDERS + "Old Shed,Ash,1")
    assert "yards.csv, row 5, column A (name): the place “Old Shed” has no coordinates" in busy.printed


def test_half_a_chart_of_zeros(run_import):
    chart = "km,Ash,Elm,Oak\nAsh,0,0,0\nElm,220,0,0\nOak,330,350,0"
    run = run_import(yards=YARDS, orders=ORDERS, chart=chart)
    assert run.warns("3 lanes have a distance or cost of 0")
    assert "--both-ways" in run.printed
    assert lanes(run_import("--both-ways", yards=YARDS, orders=ORDERS, chart=chart).network)["Ash", "Oak"] == 330


def test_many_warnings_of_one_kind_are_one(run_import):
    coded = "no,name,Ash,Elm,Oak\n1,Ash,0,2,3\n2,Elm,2,0,4\n3,Oak,3,4,0"
    assert "one terminal" not in run_import("--lanes", "km.csv", km=coded).printed
    spelled = run_import(lanes="from,to,km\nAsh,ELM,2\nElm,OAK,3\nOak,ASH,4")
    assert [line for line in spelled.warnings if "one terminal" in line] == [
        "Warning: lanes.csv: “Elm” and “ELM” were taken for one terminal. There are 2 more like this."
    ]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,n\nAsh,Elm,1\nElm,Oak,2\nOak,Ash,3",
        "from,to,unit\nAsh,Elm,1\nElm,Oak,2\nOak,Ash,3",
        "Shipper,Shipper City,Consignee,Consignee City,kg\nAsh,X,Elm,Y,1\nElm,X,Oak,Y,2\nOak,X,Ash,Y,3",
    ],
)
def test_plain_demand_is_not_taken_for_something_cleverer(run_import, text):
    network, _ = run_import(yards=YARDS, orders=text)
    assert demand(network) == {("Ash", "Elm"): 1, ("Elm", "Oak"): 2, ("Oak", "Ash"): 3}


def test_many_customers_give_way_to_their_towns(run_import):
    rows = "".join(f"Firm {number},Ash,Shop {number},Elm,1\n" for number in range(30))
    network, _ = run_import(yards=YARDS, export="Shipper,Shipper City,Consignee,Consignee City,kg\n" + rows)
    assert demand(network) == {("Ash", "Elm"): 30}


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Freight Charge", "90.25"), ("Charge", "90"), ("Total Charges", "90"), ("Load", "$90"), ("Load #", "90")],
)
def test_money_or_a_number_is_never_taken_for_the_freight(run_import, heading, cell):
    run = run_import(yards=YARDS, loads=f"From,To,{heading},Billed Wgt\nAsh,Elm,{cell},700")
    assert demand(run.network) == {("Ash", "Elm"): 700}
