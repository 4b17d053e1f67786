import csv
import errno
import io
import json
import re
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ltlgui.generators import paper_network
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage.project_file import read_project, write_project
from tests.imitated_windows import contents, hold, without_runtime
from tests.project.samples import pacific_scenario

SOLVE = "solve", "net", "--out", "out", "--iterations", "1"


@pytest.mark.parametrize("name", ["plan.csv", "services.csv", "solved.ltlplan"])
def test_a_solve_whose_folder_is_held_changes_nothing_there_and_is_kept(ltlgui, monkeypatch, name):
    write_folder(paper_network(3), Path("net"))
    ltlgui(*SOLVE)
    before = contents("out")
    write_folder(paper_network(4), Path("net"))
    hold(monkeypatch, Path("out", name))
    done = ltlgui(*SOLVE)
    assert done.status == 2 and f"Close {name}" in done.err
    assert contents("out") == before
    kept = Path(re.search("The results are in (.*) instead", done.err)[1])
    assert contents(kept).keys() == before.keys()
    assert read_project(kept / "solved.ltlplan").scenario.solution.plan.next.shape == (4, 4)
    cost = json.loads(ltlgui("evaluate", "net", kept / "plan.csv").out)["cost"]
    assert cost == json.loads((kept / "summary.json").read_bytes())["cost"]


def test_a_network_folder_with_an_open_file_stays_as_it_was(ltlgui, monkeypatch):
    ltlgui("generate", "--terminals", 5, "--out", "net")
    before = contents("net")
    hold(monkeypatch, "net/demand.csv")
    done = ltlgui("generate", "--terminals", 3, "--out", "net")
    assert done.status == 2 and "Close demand.csv" in done.err
    assert contents("net") == before


@pytest.mark.parametrize(("first", "warned"), [("=1+1", True), ("A=1", False)])
def test_an_id_that_excel_would_compute_is_written_verbatim_with_a_note(ltlgui, summary, first, warned):
    network = Network().with_terminals([Terminal(first, 0, 0), Terminal("B", 9, 0), Terminal("@unused", 0, 900)])
    write_folder(replace(network, demand=network.demand.with_cells(0, 1, quantity=5)), Path("net"))
    done = ltlgui(*SOLVE, "--set", "trailer_capacity=9")
    assert Path("out/plan.csv").read_text().splitlines()[1:] == [f"{first},B,B"]
    assert ("=1+1" in done.err and "as a formula" in done.err) == warned
    assert any("as a formula" in note for note in summary()["notes"]) == warned


def exported_rows(ltlgui, table, *flags, separator):
    assert ltlgui("export", "big.ltlplan", "out.csv", "--table", table, *flags).status == 0
    return list(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines(), delimiter=separator))


@pytest.mark.parametrize("flags", [("--separator", "semicolon"), ("--separator", ";"), ("--decimal", "comma")])
def test_csv_for_a_continental_excel_has_the_same_figures(ltlgui, flags):
    write_project(Project((pacific_scenario(),)), "big.ltlplan")
    for table, first_number in (("services", 4), ("summary", 1)):
        english = exported_rows(ltlgui, table, separator=",")
        continental = exported_rows(ltlgui, table, *flags, separator=";")
        assert [row[:first_number] for row in continental] == [row[:first_number] for row in english]
        numbers = slice(first_number, english[0].index("Usual runs") if table == "services" else None)
        figures = [cell for row in continental[1:] for cell in row[numbers]]
        assert any("," in each for each in figures) and not any("." in each for each in figures)
        wanted = [cell.replace(",", "") for row in english[1:] for cell in row[numbers]]
        assert [each.replace(",", ".") for each in figures] == wanted


def test_a_pipe_that_its_reader_closed_on_windows_is_no_failure(ltlgui, monkeypatch):
    class Pipe(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    write_folder(paper_network(3), Path("net"))
    monkeypatch.setattr(sys, "stdout", Pipe())
    assert ltlgui("check", "net") == (0, "", "")


@pytest.mark.parametrize(
    "error", [ImportError("DLL load failed"), OSError("Could not find/load shared object file 'llvmlite.dll'")]
)
def test_a_command_names_the_missing_runtime(ltlgui, monkeypatch, error):
    def fail(*_, **__):
        raise error

    without_runtime(monkeypatch)
    monkeypatch.setattr("ltlgui.cli.solve_run.run_solver", fail)
    write_folder(paper_network(3), Path("net"))
    done = ltlgui(*SOLVE)
    assert done.status == 4 and "lacks msvcp140.dll. Install the Microsoft Visual C++" in done.err


@pytest.mark.parametrize("flags", [(), ("--plot",)])
def test_control_characters_in_names_leave_the_svg_well_formed(ltlgui, qapp, flags):
    scenario = pacific_scenario()
    terminals = [replace(each, name=f"Dock\x01\x0b\x1f\uffff{each.id}") for each in scenario.network.terminals]
    scenario = scenario.with_network(scenario.network.with_terminals(terminals))
    solution = replace(scenario.solution, history=((0.1, 9.0, 1.0), (1.0, 5.0, 4.0)))
    write_project(Project((replace(scenario, name="A\x02", solution=solution),), "A\x02"), "net.ltlplan")
    assert ltlgui("export", "net.ltlplan", "out.svg", *flags).status == 0
    assert ("Cost" if flags else "Dock") in "".join(ElementTree.parse("out.svg").getroot().itertext())
