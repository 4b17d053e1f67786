"""Operating days, the clock and bought transport, from the files to the figures."""

import csv
import datetime
import json
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.importing.folder import read_folder
from ltlgui.planning.variations import with_baseline
from ltlgui.project.scenario import Project, Scenario
from ltlgui.reports.export import export
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage.project_file import read_project
from tests.checker import check_plan
from tests.project.samples import daily_network, daily_scenario, pacific_network

FILES = {
    "terminals.csv": "id,x,y,utc_offset,ready_time,due_time\nA,0,0,-6,20:30,\nB,600,0,-5,,9:15\n",
    "demand.csv": "origin,destination,quantity,service_days\nA,B,110,1\n",
    "lanes.csv": "from,to,unit_cost,max_trailers\nA,B,2,1.5\n",
    "settings.toml": 'trailer_capacity = 100\ntrailers = "whole"\ndays = 5\nspeed = 60\n',
    "plan.csv": "terminal,destination,next\nA,B,B\n",
}


@pytest.fixture
def evaluated(ltlgui):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return lambda *sets: json.loads(ltlgui("evaluate", ".", "plan.csv", *(f"--set={each}" for each in sets)).out)


def table(ltlgui, name, *words):
    assert ltlgui("export", ".", "table.csv", "--plan", "plan.csv", "--table", name, *words).status == 0
    return next(csv.DictReader(Path("table.csv").read_text("utf-8-sig").splitlines()))


def test_each_day_runs_a_trailer_and_each_unit_pays(evaluated):
    assert (evaluated()["cost"], evaluated()["broken_rules"]) == (5 * 600 + 2 * 110, 0)
    assert evaluated("days=1")["cost"] == 2 * 600 + 2 * 110
    assert evaluated("trailer_capacity=70")["broken_rules"] == 1


def test_the_clock_allows_the_hours_between_two_local_times(ltlgui, evaluated):
    assert table(ltlgui, "paths")["Hours allowed"] == "11.75"
    assert table(ltlgui, "paths", "--set", "max_hours=11")["Hours allowed"] == "11"
    assert [evaluated(f"speed={speed}")["broken_rules"] for speed in (51.1, 51)] == [0, 1]


def test_the_services_gain_the_columns_of_the_rules_in_use(ltlgui, evaluated):
    row = table(ltlgui, "services")
    assert [*row.items()][-3:] == [("Trailers per day", "1"), ("Fill", "1.1"), ("Max trailers", "1.5")]
    assert "Trailers per day" not in table(ltlgui, "services", "--set", "days=1")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("terminals.csv", "20:30", "25:70", "terminals.csv, row 2, column E (ready_time): ready_time is '25:70'"),
        ("terminals.csv", "-6", "-36", "row 2, column D (utc_offset): utc_offset is -36; it must be between"),
        ("demand.csv", "110,1", "110,1.5", "column D (service_days): service_days is 1.5; it must be a whole number"),
        ("lanes.csv", ",2,", ",-2,", "column C (unit_cost): unit_cost is -2; it must be 0 or more"),
        ("settings.toml", "days = 5", "days = 0", "settings.toml, line 3: days is 0; it must be a whole number from 1"),
        ("settings.toml", "days = 5", 'due_time = "soon"', "line 3: due_time is 'soon'; it must be a time of day"),
    ],
)
def test_a_bad_value_is_named_with_its_place(ltlgui, evaluated, name, old, new, message):
    Path(name).write_text(FILES[name].replace(old, new))
    done = ltlgui("evaluate", ".", "plan.csv")
    assert done.status == 2 and message in done.err


@pytest.mark.parametrize("output", ["folder", "book.xlsx"])
def test_an_export_comes_back_with_every_new_field(ltlgui, output):
    export(Project((daily_scenario(),), "Daily"), output)
    words = ("export", output) if output == "folder" else ("import", output, "--out")
    assert ltlgui(*words, "b.ltlplan").status == 0
    assert read_project("b.ltlplan").scenario.network == daily_network()


def test_a_folder_that_uses_no_new_rule_names_none(tmp_path):
    write_folder(pacific_network(), tmp_path)
    text = "".join(each.read_text("utf-8") for each in tmp_path.iterdir())
    assert "max_hours" in text and not any(word in text for word in ("days", "_time", "offset", "unit_cost"))


def test_a_workbook_with_its_own_headings_and_excels_times(ltlgui):
    sheets = {
        "Depots": [
            ["Code", "Lat", "Lon", "Time zone", "Cut-off (local)", "Due by"],
            ["CHI", 41.9, -87.6, "UTC-6", datetime.time(20, 30), 0.375],
            ["NYC", 40.7, -74.0, "Eastern", "7 pm", ""],
        ],
        "Demand": [["From", "To", "Weight", "Service standard"], ["CHI", "NYC", 50, 2], ["CHI", "NYC", 5, 1]],
        "Lanes": [["From", "To", "Miles", "Rate per unit", "Trailer limit"], ["CHI", "NYC", 790, 0.04, 3]],
        "Settings": [["Setting", "Value"], ["Due time", datetime.time(6, 45)], ["Ready time", "19:30"], ["Days", 6]],
    }
    with xlsxwriter.Workbook("ours.xlsx", {"default_date_format": "h:mm AM/PM"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    assert ltlgui("import", "ours.xlsx", "--out", "ours.ltlplan").status == 0
    network = read_project("ours.ltlplan").scenario.network
    clocks = [(each.utc_offset, each.ready_time, each.due_time) for each in network.terminals]
    assert clocks == [(-6, "20:30", "09:00"), (-5, "19:00", None)]
    assert (network.settings.due_time, network.settings.ready_time, network.settings.days) == ("06:45", "19:30", 6)
    assert network.demand.service_days[0, 1] == 1
    assert (network.lanes.unit_cost[0, 1], network.lanes.max_trailers[0, 1]) == (0.04, 3)


def test_a_column_that_only_sounds_like_a_time_is_left_out_with_a_warning(ltlgui):
    Path("depots.csv").write_text("id,x,y,Ready\nA,0,0,yes\nB,5,5,no\n")
    done = ltlgui("import", "--terminals", "depots.csv", "--out", "ours.ltlplan")
    assert done.status == 0 and "column D (Ready) was not used" in done.out + done.err


def test_a_generated_daily_carrier_keeps_its_freight_and_can_be_served(ltlgui):
    for name, flags in (("plain", ()), ("daily", ("--daily",))):
        assert ltlgui("generate", "--terminals", 30, "--recipe", "carrier", *flags, "--out", name).status == 0
    plain, daily = read_folder(Path("plain")), read_folder(Path("daily"))
    assert np.array_equal(plain.demand.quantity, daily.demand.quantity) and not plain.has_service_days
    assert {each.utc_offset for each in daily.terminals} == {-5, -6, -7, -8}
    assert set(daily.demand.service_days[daily.demand.quantity > 0]) == {1, 2, 3, 4, 5}
    for baseline in ("All direct", "Via the nearest hub"):
        assert CostedPlan.of(with_baseline(Scenario(network=daily), baseline)).evaluation.valid
    assert ltlgui("generate", "--terminals", 5, "--daily", "--out", "paper").status == 2


def test_the_checker_agrees_on_the_daily_and_the_canad_networks(ltlgui, shared):
    daily, canad = shared / "data" / "daily-16", shared / "data" / "canad-33"
    assert ltlgui("solve", canad, "--iterations", 20, "--threads", 1, "--out", "out").status == 0
    for folder, plan in ((daily, daily / "plan-first-release.csv"), (canad, Path("out/plan.csv"))):
        ours, theirs = json.loads(ltlgui("evaluate", folder, plan).out), check_plan(shared, folder, plan)
        assert ours.pop("first_broken") == theirs.pop("first_broken") == []
        assert ours == pytest.approx(theirs, rel=1e-9)
