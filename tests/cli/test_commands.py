import json
import os
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from ltlgui import __version__
from ltlgui.cli import dispatch
from ltlgui.generators import carrier_network, paper_network
from ltlgui.importing.folder import read_folder
from ltlgui.project.scenario import Project
from ltlgui.storage.project_file import read_project, write_project
from tests.project.samples import VERSION_1, full_project

BASE = VERSION_1, "--scenario", "Base"


@pytest.mark.parametrize(
    ("plan", "costs"),
    [
        ("plan-sample.csv", (210_332_464.12, 211_330_666.67, 211_351_547.45)),
        ("plan-public-best.csv", (56_881_754.05, 58_999_166.67, 59_020_230.56)),
    ],
)
def test_evaluate_gives_the_known_costs_of_the_outside_plans(ltlgui, shared, plan, costs):
    folder = shared / "data" / "japan-46"
    for trailers, cost in zip(("fractional", "whole", "expected"), costs, strict=True):
        done = ltlgui("evaluate", folder, folder / plan, "--set", f"trailers={trailers}")
        assert (done.status, json.loads(done.out)["cost"]) == (0, pytest.approx(cost, abs=0.005))


@pytest.mark.parametrize(("trailers", "count"), [("fractional", 2.9), ("whole", 3), ("expected", 3.158655)])
def test_evaluate_gives_costs_that_were_worked_out_on_paper(ltlgui, trailers, count):
    """The load passes three trailers' room at one standard deviation, so 15.87% of periods need a fourth."""
    Path("terminals.csv").write_text("id,x,y\nA,0,0\nB,30,40\nC,30,0\n")
    Path("demand.csv").write_text("origin,destination,quantity,std_dev\nA,B,290,10\nC,B,0,\n")
    Path("settings.toml").write_text("trailer_capacity = 100\nhandling_cost = 0.5\nempty_cost_factor = 0.5\n")
    Path("plan.csv").write_text("terminal,destination,next\nA,B,C\nC,B,B\n")
    costs = json.loads(ltlgui("evaluate", ".", "plan.csv", "--set", f"trailers={trailers}").out)
    assert [costs[key] for key in ("line_haul", "handling", "empties")] == pytest.approx([70 * count, 145, 25 * count])


def test_evaluate_names_broken_rules_even_on_an_ascii_console(ltlgui, launch):
    ltlgui("export", *BASE, "net")
    process = launch("evaluate", "net", "net/plan.csv", "--set", "max_transfers=0", env={"PYTHONIOENCODING": "ascii"})
    report = json.loads(process.communicate()[0])
    assert (process.returncode, report["broken_rules"]) == (1, 3)
    assert report["first_broken"][0] == "東京 to =X has 1 transfer; its limit is 0."


@pytest.mark.skipif(os.name != "posix", reason="uses POSIX pipes")
def test_a_reader_that_has_left_changes_nothing(ltlgui, launch):
    ltlgui("export", *BASE, "net")
    reading, writing = os.pipe()
    os.close(reading)
    commands = ("evaluate", "net", "net/plan.csv"), ("generate", "--terminals", "3", "--out", "new")
    statuses = [launch(*words, stdout=writing, stderr=writing).wait() for words in commands]
    os.close(writing)
    assert statuses == [0, 0]


def test_generate_writes_a_folder_or_a_project(ltlgui):
    assert ltlgui("generate", "--terminals", 5, "--seed", 3, "--out", "net").status == 0
    assert read_folder(Path("net")) == paper_network(5, 3)
    ltlgui("generate", "--terminals", 9, "--recipe", "carrier", "--breakbulks", 4, "--out", "net.ltlplan")
    assert read_project("net.ltlplan").scenario.network == carrier_network(9, 0, 4)


def test_generate_gives_a_carrier_nights_that_a_folder_keeps(ltlgui):
    words = "generate", "--terminals", 6, "--nights", 12, "--fleet", "--set", "trailers=whole", "--out"
    assert "12 nights, Monday to Friday" in ltlgui(*words, "net").err
    ltlgui(*words, "net.ltlplan")
    network = read_project("net.ltlplan").scenario.network
    assert (network.settings.trailers, network.settings.days) == ("whole", 5)
    assert network.history.nights.volume.any() and read_folder(Path("net")) == network


def test_export_keeps_every_scenario_in_a_project_file(ltlgui):
    assert "out of date" in ltlgui("export", VERSION_1, "copy.ltlplan").err
    assert read_project("copy.ltlplan") == full_project()


@pytest.mark.parametrize(
    ("words", "start"),
    [
        (["a.xlsx"], b"PK"),
        (["a.csv", "--table", "services"], b"\xef\xbb\xbfFrom,"),
        (["a.mps", "--set", "trailers=whole"], b"* The exact"),
        (["a.svg"], b"<?xml"),
        (["a.png", "--plot"], b"\x89PNG"),
        (["a.pdf"], b"%PDF"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_export_goes_by_the_ending(ltlgui, qapp, words, start):
    assert ltlgui("export", *BASE, *words).status == 0
    assert Path(words[0]).read_bytes().startswith(start)


def test_a_picture_needs_no_display(launch, tmp_path):
    process = launch("export", *BASE, "map.png")
    assert (process.communicate()[1], process.returncode) == ("Wrote map.png.\n", 0)
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["slove", "net"], "Did you mean solve?"),
        (["solve", "missing", "--out", "out"], "missing cannot be opened: no such file"),
        (["solve", "", "--out", "out"], "the path is empty"),
        (["solve", "book.xlsx", "--out", "out"], "Import it instead"),
        (["generate", "--terminals", "751", "--out", "x"], "1 to 750 are supported"),
        (["generate", "--terminals", "5", "--breakbulks", "2", "--out", "x"], "needs --recipe carrier"),
        (["generate", "--terminals", "5", "--nights", "0", "--out", "x"], "1 to 2,600 are supported"),
        (["generate", "--terminals", "1", "--nights", "5", "--out", "x"], "at least two terminals"),
        (["export", VERSION_1, "a.mps", "--scenario", "Empty"], "no model to write"),
        (["export", *BASE, "a.csv", "--table", "hubs"], "The tables are load-plan, services"),
        (["export", *BASE, "missing/a.xlsx"], "its folder does not exist"),
        (["export", VERSION_1, "a.csv", "--scenario", "Empty"], "has no plan"),
    ],
)
def test_bad_usage_gets_its_cause_and_writes_nothing(ltlgui, words, message):
    done = ltlgui(*words)
    assert (done.status, os.listdir()) == (2, [])
    assert message in done.err


def test_piped_output_is_utf8_whatever_the_code_page(launch):
    """Python's start-up is followed by what it does on Windows."""
    start = (
        "import runpy, sys; sys.stderr.reconfigure(encoding='cp1252'); del sys.argv[1:3]; runpy.run_module('ltlgui')"
    )
    assert "結果" in launch("check", "結果", python=["-c", start]).communicate()[1]


def test_a_template_never_replaces_a_file(ltlgui):
    assert [ltlgui("template", "mine.xlsx").status for _ in range(2)] == [0, 2]


def test_the_version_loads_nothing_slow(launch):
    out, imports = launch("--version", python=["-Ximporttime"]).communicate()
    assert out == f"ltlgui {__version__}\n"
    assert "numpy" not in imports


def test_without_a_command_the_window_opens(ltlgui, monkeypatch):
    opened = []
    monkeypatch.setattr("ltlgui.window.app.run", lambda path: opened.append(path) or 0)
    assert (ltlgui().status, ltlgui(VERSION_1).status, opened) == (0, 0, [None, VERSION_1])


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_a_window_without_a_display_is_explained(launch):
    process = launch()
    assert "There is no display" in process.communicate()[1]
    assert process.returncode == 2


def test_a_fault_shows_no_traceback(ltlgui, monkeypatch):
    monkeypatch.setattr(dispatch, "_open_window", lambda path: 1 / 0)
    done = ltlgui()
    assert done.status == 4
    assert done.err.startswith("ltlgui: An unexpected error ended the command: ZeroDivisionError")


def test_values_on_a_pair_without_freight_come_back_from_a_workbook_and_a_folder(ltlgui):
    network = paper_network(4, 1)
    network = replace(network, demand=network.demand.with_cells(0, 1, quantity=0, std_dev=2.5, max_hours=9))
    write_project(Project.of(network), Path("net.ltlplan"))
    ltlgui("export", "net.ltlplan", "net.xlsx")
    ltlgui("import", "net.xlsx", "--out", "back")
    assert read_folder(Path("back")) == network
