"""Small files in the shapes of the public data sets that test_import_command.py reads where they are at hand."""

from pathlib import Path

from ltlgui.storage.project_file import read_project
from tests.importing.samples import demand, lanes, write_xlsx


def written(name, text, encoding="utf-8"):
    Path(name).write_text(text, encoding)
    return name


def imported(ltlgui, *words):
    done = ltlgui("import", *words, "--out", "out.ltlplan")
    return read_project("out.ltlplan").scenario.network if done.status == 0 else None, done.out + done.err


def test_long_lists_with_codes_beside_names_and_times_in_minutes(ltlgui):
    ends = "origin_prefecture_code,origin_prefecture_name,destination_prefecture_code,destination_prefecture_name"
    files = {
        "places.csv": "prefecture_code,prefecture_name,latitude,longitude\n4,宮城県,38.3,140.9\n13,東京都,35.7,139.7",
        "roads.csv": f"{ends},distance_km,time_min\n4,宮城県,13,東京都,360.5,270\n13,東京都,4,宮城県,361,300",
        "flows.csv": f"{ends},virtual_load,standard_deviation\n4,宮城県,4,宮城県,9.5,1\n4,宮城県,13,東京都,70.25,8",
    }
    network, printed = imported(ltlgui, *(written(name, text, "utf-8-sig") for name, text in files.items()))
    assert network.labels == ("宮城県", "東京都")
    assert (demand(network), demand(network, "std_dev")) == ({("4", "13"): 70.25}, {("4", "13"): 8})
    assert lanes(network, "hours") == {("4", "13"): 4.5, ("13", "4"): 5}
    assert "1 row was left out" in printed


def test_a_workbook_of_matrices_whose_names_are_older_than_the_terminals(ltlgui):
    names = "ADANA", "AFYON", "ANKARA"

    def matrix(*rows):
        return [["", "", 1, 2, 3], ["", "", *names], *([k + 1, names[k], *row] for k, row in enumerate(rows))]

    sheets = {"Distance (km)": matrix([0, 570, 490], [570, 0, 260], [490, 260, 0])}
    book = write_xlsx("network.xlsx", **sheets, Flow=matrix([0, 10.5, 20], [30, 0, 40], [50, 60, 0]))
    cities = written("iller.csv", "1;ADANA;37;35.32\n3;AFYONKARAHISAR;38.75;30.56\n2;ANKARA;39.92;32.85\n")
    words = "--terminals", cities, "--demand", book, "--lanes", book
    network, printed = imported(ltlgui, *words)
    assert network is None and "“AFYON”. Is it AFYONKARAHISAR" in printed
    network = imported(ltlgui, *words, "--match", "AFYON=AFYONKARAHISAR")[0]
    assert (network.demand.quantity.sum(), lanes(network)["2", "3"]) == (210.5, 260)


def test_a_quoted_matrix_of_tolls_in_which_a_lane_is_free(ltlgui):
    cities = (
        '"Cod Mun","Municipio","Cod Dep","Departamento","Latitud","Longitud"\n'
        '"8001","Barranquilla","8","Atlantico","10.96","-74.80"\n"8758","Soledad","8","Atlantico","10.92","-74.77"\n'
        '"52001","Pasto","52","Narino","1.21","-77.28"\n'
    )
    tolls = (
        '"Costo Peajes","Barranquilla","Soledad","Pasto"\n"Barranquilla","0.00","0.00","900.00"\n'
        '"Soledad","0.00","0.00","800.00"\n"Pasto","900.00","800.00","0.00"\n'
    )
    costs = lanes(imported(ltlgui, written("ciudades.csv", cities), written("peajes.csv", tolls))[0], "cost")
    assert (len(costs), costs["8001", "8758"], costs["52001", "8758"]) == (6, 0, 800)


def test_lanes_alone_with_no_header_in_a_western_code_page(ltlgui):
    text = "Marília;SP;São Paulo;SP;436,53\nMarília;SP;Maringá;PR;290,1\nSão Paulo;SP;Maringá;PR;640,25\n"
    network = imported(ltlgui, "--lanes", written("distancias.csv", text, "cp1252"))[0]
    assert lanes(network)["Marília", "São Paulo"] == 436.53
