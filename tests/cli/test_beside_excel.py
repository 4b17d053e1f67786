import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from ltlgui.generators import paper_network
from ltlgui.project.network import Network, Terminal
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage.project_file import read_project
from tests.imitated_windows import contents, hold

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
