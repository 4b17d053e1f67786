import json
import runpy
from pathlib import Path

import pytest

import ltlgui as scripts

FILES = {
    "terminals.csv": "id,x,y,type,transfer_capacity\nA,0,0,end_of_line,\nH,100,0,breakbulk,30\nB,200,0,end_of_line,\n",
    "demand.csv": "origin,destination,quantity\nA,B,20\nH,B,4\n",
    "settings.toml": 'trailer_capacity = 10\ndays = 2\nmin_frequency = 2\ntrailers = "whole"\nhandling_cost = 1\n',
    "history.csv": "date,origin,destination,quantity\n2026-03-02,A,B,18\n2026-03-02,H,B,1\n2026-03-03,H,B,5\n",
    "plan.csv": "terminal,destination,next\nA,B,H\nH,B,B\n",
}


@pytest.fixture
def network(tmp_path):
    (folder := tmp_path / "network").mkdir()
    for name, text in FILES.items():
        (folder / name).write_text(text)
    return folder


def test_each_night_runs_its_own_trailers_and_the_minimum(ltlgui, network):
    done = ltlgui("replay", network)
    record = json.loads(done.out)
    assert (done.status, record["nights"], record["services"]) == (0, 2, 2)
    assert record["line_haul_by_date"] == {"2026-03-02": 400, "2026-03-03": 200}
    assert (record["cost"], record["handling"]) == (618, 18)
    assert "most often H: on 1 of 2 nights" in done.err


def test_freight_that_leaves_a_day_later_shares_the_next_nights_trailers(ltlgui, network):
    Path("times.csv").write_text("origin,destination,terminal,minute\nA,B,A,0\nA,B,H,1440\nH,B,H,0\n")
    record = json.loads(ltlgui("replay", network, "--itineraries", "times.csv").out)
    assert record["line_haul_by_date"] == {"2026-03-02": 300, "2026-03-03": 400}


def test_a_pair_without_demand_gets_a_route(ltlgui, network):
    Path("later.csv").write_text("date,origin,destination,quantity\n2026-04-01,A,H,15\n2026-04-01,B,A,1\n")
    done = ltlgui("replay", network, "--history", "later.csv")
    record = json.loads(done.out)
    assert (done.status, record["new_routes"], record["line_haul_by_date"]) == (0, 2, {"2026-04-01": 500})


def test_freight_without_a_route_or_late_is_a_broken_rule(ltlgui, network):
    Path("holed.csv").write_text("terminal,destination,next\nH,B,B\n")
    done = ltlgui("replay", network, "--plan", "holed.csv")
    assert (done.status, json.loads(done.out)["first_broken"]) == (1, ["2026-03-02, A to B has no route."])
    done = ltlgui("replay", network, "--set", "max_hours=1")
    assert (done.status, json.loads(done.out)["broken_rules"], json.loads(done.out)["late_quantity"]) == (1, 3, 24)


@pytest.mark.parametrize(
    ("gone", "flags", "cause"),
    [
        ("history.csv", (), "has no history"),
        ("plan.csv", (), "has no plan to replay"),
        ("nothing", ("--changes", "."), "needs the timetable"),
        ("nothing", ("--history", "missing.csv"), "missing.csv"),
    ],
)
def test_what_is_missing_is_named(ltlgui, network, gone, flags, cause):
    (network / gone).unlink(missing_ok=True)
    done = ltlgui("replay", network, *flags)
    assert (done.status, done.out) == (2, "")
    assert cause in done.err


def test_a_script_gets_what_the_command_prints(ltlgui, network):
    problem = scripts.import_problem(
        terminals=network / "terminals.csv",
        demand=network / "demand.csv",
        plan=network / "plan.csv",
        trailer_capacity=10,
    )
    record = scripts.replay_plan(scripts.read_problem(network), problem.plan)
    assert record == json.loads(ltlgui("replay", network).out)


@pytest.mark.parametrize("name", ["nights-16", "nights-fleet-40"])
def test_the_independent_replay_agrees(ltlgui, shared, monkeypatch, name):
    folder = shared / "data" / name
    rows = (folder / "later.csv").read_text("utf-8").splitlines(keepends=True)
    Path("some.csv").write_text("".join(rows[:4000]), "utf-8")
    assert ltlgui("solve", folder, "--out", "out", "--iterations", 3, "--set", "trailers=whole").status == 0
    assert ltlgui("schedule", "out/solved.ltlplan", "--out", "out", "--iterations", 1).status == 0
    monkeypatch.syspath_prepend(shared / "tools")
    replay = runpy.run_path(shared / "tools" / "replay_plan.py")["replay"]
    for times in (None, Path("out/itineraries.csv")):
        flags = ("--itineraries", times) if times else ()
        ours = json.loads(ltlgui("replay", folder, "--plan", "out/plan.csv", "--history", "some.csv", *flags).out)
        theirs = replay(folder, Path("out/plan.csv"), times, {"history": "some.csv"})
        for key in ("cost", "handling", "empties", "nights", "broken_rules", "line_haul_by_date"):
            assert ours[key] == pytest.approx(theirs[key], rel=1e-9)
