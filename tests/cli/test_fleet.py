"""Volume and vehicles, from the files to the figures."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.importing.folder import read_folder
from ltlgui.planning.variations import PARAMETERS, with_baseline
from ltlgui.project.scenario import Project, Scenario
from ltlgui.reports.export import export
from ltlgui.storage.project_file import read_project
from tests.checker import check_plan
from tests.project.samples import fleet_scenario

HEAD = "id,size,cost_factor\n"
FILES = {
    "terminals.csv": "id,x,y\nA,0,0\nB,100,0\n",
    "demand.csv": "origin,destination,quantity,volume\nA,B,600,220\nB,A,700,10\n",
    "lanes.csv": "from,to,vehicles\nA,B,\nB,A,pup|straight\n",
    "vehicles.csv": "id,size,cost_factor\nstraight,0.45,0.7\npup,1,1\ndoubles,2,1.3\n",
    "settings.toml": 'trailer_capacity = 100\ntrailer_volume = 10\ntrailers = "whole"\ndays = 5\n',
    "plan.csv": "terminal,destination,next\nA,B,B\nB,A,A\n",
}


@pytest.fixture
def evaluate(ltlgui):
    def run(*words, **changed):
        for name, text in FILES.items():
            Path(name).write_text(changed.get(name.partition(".")[0], text))
        return ltlgui("evaluate", ".", "plan.csv", *words)

    return run


def test_each_service_runs_its_cheapest_mix_for_weight_and_volume(ltlgui, evaluate):
    done = evaluate()
    assert json.loads(done.out)["cost"] == pytest.approx(5 * 100 * (2 * 1.3 + 0.7 + 1.7)) and not done.err
    assert (
        ltlgui("export", ".", "s.csv", "--plan=plan.csv", "--table=services", "--set=empty_cost_factor=1").status == 0
    )
    rows = list(csv.DictReader(Path("s.csv").read_text("utf-8-sig").splitlines()))
    assert [(each["Vehicles per day"], each["Filled by"]) for each in rows] == [
        ("2 doubles, 1 straight", "Volume"),
        ("1 pup, 1 straight", "Weight"),
    ]
    assert float(rows[0]["Utilisation"]) == pytest.approx(4.4 / 4.45)


def test_empties_cost_the_same_in_the_table_and_in_the_total(ltlgui, evaluate):
    total = json.loads(evaluate("--set=empty_cost_factor=0.8", lanes="from,to\nA,B\nB,A\n").out)["empties"]
    ltlgui("export", ".", "e.csv", "--plan=plan.csv", "--table=empty-moves", "--set=empty_cost_factor=0.8")
    (row,) = csv.DictReader(Path("e.csv").read_text("utf-8-sig").splitlines())
    assert float(row["Cost"]) == pytest.approx(total) == pytest.approx(5 * 2.45 * 65 * 0.8)


@pytest.mark.parametrize(
    ("changed", "told"),
    [
        ({"vehicles": HEAD + "pup,0,1\nstraight,1,1"}, "row 2, column B (size): size is 0; it must be from"),
        ({"vehicles": HEAD + "pup,1,0\nstraight,1,1"}, "cost_factor is 0; it must be from 0.001 to 1,000"),
        ({"vehicles": HEAD + "pup,1,\nstraight,1,1"}, "row 2, column C (cost_factor): cost_factor is missing"),
        ({"vehicles": "id,size\npup,1\nstraight,1"}, "vehicles.csv, row 1: no column was found for cost_factor"),
        ({"vehicles": FILES["vehicles.csv"] + "PUP,1,1"}, "row 5, column A (id): PUP is repeated"),
        ({"vehicles": FILES["vehicles.csv"] + "a|b,1,1"}, "holds a bar"),
        ({"vehicles": FILES["vehicles.csv"] + "a,1,1\nb,1,1\nc,1,1\nd,1,1"}, "7 kinds of vehicle; the most"),
        ({"lanes": "from,to,vehicles\nA,B,pup|rail"}, "no vehicle “rail”. Add it to the table of vehicles, or"),
        ({"vehicles": "id,size,cost_factor"}, "lanes.csv, row 3, column C (vehicles): there is no vehicle “pup”"),
        ({"settings": "trailer_capacity = 1\ntrailer_volume = 1"}, 'counted as fractional. Set trailers to'),
        ({"settings": "trailer_capacity = 100\ntrailer_volume = 0"}, "line 2: trailer_volume is 0; it must be above 0"),
        ({"demand": "origin,destination,quantity,volume\nA,B,5,-1"}, "volume is -1; it must be 0 or more"),
        ({"demand": "origin,destination,quantity,volume\nA,B,5,big\nB,A,5,1"}, "volume is “big”; it must be a number"),
    ],
)  # fmt: skip
def test_bad_input_names_the_cause_and_the_mend(evaluate, changed, told):
    done = evaluate(**changed)
    assert done.status == 2 and told in done.err and len(done.err.splitlines()) == 1


def test_a_setting_on_the_command_line_mends_fractional_trailers(evaluate):
    assert evaluate("--set=trailers=whole", settings="trailer_capacity = 100").status == 0


@pytest.mark.parametrize(
    ("changed", "told"),
    [
        ({"demand": "origin,destination,quantity,volume\nA,B,5,\nB,A,5,0"}, "The demand A to B has no volume"),
        ({"demand": "origin,destination,quantity,volume\nA,B,5,\nA,B,5,1"}, "1 row has no volume"),
        ({"demand": "origin,destination,quantity\nA,B,5"}, "No demand has a volume"),
        ({"settings": 'trailer_capacity = 100\ntrailers = "whole"'}, "until the trailer volume is set"),
    ],
)
def test_a_volume_that_counts_for_nothing_is_told_once(evaluate, changed, told):
    done = evaluate(**changed)
    assert done.status == 0 and told in done.err and len(done.err.splitlines()) == 1


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
def test_an_export_comes_back_with_its_volumes_and_vehicles(ltlgui, name):
    scenario = fleet_scenario()
    export(Project((scenario,), "Fleet"), Path(name))
    words = ("import", name, "--out") if name.endswith("xlsx") else ("export", name)
    assert ltlgui(*words, "back.ltlplan").status == 0
    assert read_project("back.ltlplan").scenario.network == scenario.network


def test_more_demand_takes_more_room():
    network = fleet_scenario().network
    assert PARAMETERS["demand"].applied(network, 150).demand.volume[0, 2] == 60


def test_a_generated_fleet_fills_some_services_by_each_measure(ltlgui):
    assert ltlgui("generate", "--terminals", 20, "--recipe", "carrier", "--fleet", "--out", "fleet").status == 0
    figures = CostedPlan.of(with_baseline(Scenario(network=read_folder(Path("fleet"))), "All direct")).evaluation
    assert figures.valid and 0.3 < figures.filled_by_volume[figures.services].mean() < 0.8
    assert np.all(figures.vehicles.sum(axis=0) > 0)


def test_the_checker_agrees_on_a_fleet(ltlgui, shared):
    folder, plan = shared / "data" / "fleet-40", shared / "data" / "daily-40" / "plan-first-release.csv"
    ours, theirs = json.loads(ltlgui("evaluate", folder, plan).out), check_plan(shared, folder, plan)
    assert ours.pop("first_broken") == theirs.pop("first_broken") == []
    assert ours == pytest.approx(theirs, rel=1e-9)
