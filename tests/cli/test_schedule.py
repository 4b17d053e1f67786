import csv
import json
import runpy
import shutil
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from ltlgui.planning.variations import with_baseline
from ltlgui.project.scenario import Project
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage.project_file import read_project, write_project
from tests.project.night_run import night_scenario

pytestmark = pytest.mark.usefixtures("network")


@pytest.fixture
def network(tmp_path):
    write_folder(night_scenario().network, tmp_path / "net", night_scenario().solution.plan)


def rows(path):
    return [*csv.reader(path.read_text("utf-8-sig").splitlines())]


def test_a_timetable_is_written_costed_and_exported(ltlgui, tmp_path, summary):
    done = ltlgui("schedule", "net", "--out", "out")
    assert (done.status, "Warning" in done.err) == (0, False)
    assert [summary()[key] for key in ("status", "cost", "lower_bound", "plan_cost")] == ["optimal", 8000, 8000, 5000]
    assert [row[:8] for row in rows(tmp_path / "out/departures.csv")] == [
        ["from", "to", "leaves", "arrives", "load", "vehicles", "utilisation", "cost"],
        ["A", "B", "19:00", "23:00", "30", "1", "0.6", "2000"],
        ["B", "C", "00:00", "06:30", "20", "1", "0.4", "3000"],
        ["B", "C", "19:00", "01:30", "15", "1", "0.3", "3000"],
    ]
    assert ["A", "C", "B", "300"] in rows(tmp_path / "out/itineraries.csv")
    costed = ltlgui("evaluate", "net", "out/plan.csv", "--itineraries", "out/itineraries.csv")
    assert (costed.status, json.loads(costed.out)["cost"]) == (0, 8000)
    assert ltlgui("export", "out/solved.ltlplan", "plan.xlsx").status == 0
    assert len(CalamineWorkbook.from_path(tmp_path / "plan.xlsx").get_sheet_by_name("Departures").to_python()) == 4

    assert ltlgui("solve", "out/solved.ltlplan", "--out", "out", "--set", "days=4", "--iterations", 1).status == 0
    assert not (tmp_path / "out/departures.csv").exists()
    assert not read_project(tmp_path / "out/solved.ltlplan").scenario.is_timed
    assert "out of date" in ltlgui("export", "out/solved.ltlplan", "x.csv", "--table", "departures").err


def test_rerouting_writes_its_own_plan(ltlgui, tmp_path, summary):
    write_project(Project((night_scenario(),)), tmp_path / "night.ltlplan")
    bulky = "--set", "trailer_capacity=4"
    assert ltlgui("schedule", "night.ltlplan", "--out", "out", "--reroute", "--iterations", 6, *bulky).status == 0
    costed = ltlgui("evaluate", "net", "out/plan.csv", "--itineraries", "out/itineraries.csv", *bulky)
    assert json.loads(costed.out)["cost"] == summary()["cost"] >= summary()["lower_bound"] > 0
    assert read_project(tmp_path / "out/solved.ltlplan").scenario.is_timed


@pytest.mark.parametrize(
    ("setting", "status", "message"),
    [
        ("max_transfers=0", 2, "Avon to Cork has 1 transfer"),
        ("ready_time=25:70", 2, "it must be a time of day"),
        ("service_days=0", 2, "Avon to Bray is due before it is ready"),
        ("trailers=fractional", 0, 'Set trailers to "whole"'),
        ("days=1", 0, "set days to its operating days"),
    ],
)
def test_bad_or_doubtful_input_is_explained(ltlgui, tmp_path, setting, status, message):
    done = ltlgui("schedule", "net", "--out", "out", "--set", setting, "--iterations", 1)
    assert (done.status, message in done.err, (tmp_path / "out").exists()) == (status, True, status == 0)


def test_without_a_plan_the_user_is_told_how_to_get_one(ltlgui, tmp_path):
    write_project(Project((replace(night_scenario(), solution=None),)), tmp_path / "bare.ltlplan")
    done = ltlgui("schedule", "bare.ltlplan", "--out", "out")
    assert (done.status, "has no plan to time" in done.err) == (2, True)


@pytest.mark.parametrize(
    ("last_rows", "status", "message"),
    [
        ("A,C,B,299", 1, "leaves Bray at minute 299, but cannot before minute 300"),
        ("A,C,B,391", 1, "arrives 1 minute late"),
        ("", 1, "has no departure from Bray"),
        ("A,C,B,25:70", 2, "times.csv, cell D5: the minute is"),
        ("A,C,Z,300", 2, "times.csv, cell C5:"),
        ("A,C,B,300\nA,C,B,301", 2, "leaves B twice"),
    ],
)
def test_faulty_itineraries_are_named(ltlgui, tmp_path, last_rows, status, message):
    (tmp_path / "times.csv").write_text(f"origin,destination,terminal,minute\nA,B,A,0\nA,C,A,0\nB,C,B,0\n{last_rows}")
    done = ltlgui("evaluate", "net", "net/plan.csv", "--itineraries", "times.csv")
    assert (done.status, message in done.out + done.err) == (status, True)


@pytest.mark.parametrize(("name", "options"), [("daily-16", ()), ("fleet-40", ("--reroute",))])
def test_the_independent_checker_agrees(ltlgui, tmp_path, summary, shared, name, options):
    folder, plan = shared / "data" / name, shared / "data" / name.replace("fleet", "daily") / "plan-first-release.csv"
    assert (
        ltlgui(
            "schedule", folder, "--plan", shutil.copy(plan, tmp_path), "--out", "out", "--iterations", 12, *options
        ).status
        == 0
    )
    check = runpy.run_path(shared / "tools" / "check_plan.py")["check"]
    checked = check(folder, tmp_path / "out/plan.csv", {}, tmp_path / "out/itineraries.csv")
    assert (checked["broken_rules"], checked["cost"]) == (0, pytest.approx(summary()["cost"], rel=1e-9))
    assert summary()["lower_bound"] <= summary()["cost"]


def test_timing_another_plan_leaves_todays_as_it_is(ltlgui, tmp_path):
    today = with_baseline(night_scenario(), "All direct")
    write_project(Project((today,), today=today.name), tmp_path / "today.ltlplan")
    assert ltlgui("schedule", "today.ltlplan", "--plan", "net/plan.csv", "--out", "out").status == 0
    stored = read_project(tmp_path / "out" / "solved.ltlplan")
    assert stored.todays_plan == today.solution and stored.scenario.is_timed
