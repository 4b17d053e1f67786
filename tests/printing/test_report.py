import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from ltlgui.cli import main
from ltlgui.generators import paper_network
from ltlgui.printing import write_pdf
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Project
from ltlgui.storage.project_file import write_project
from solver.running.progress import HistoryPoint
from tests.canvas.scenes import star, via_hub


@pytest.fixture
def pages(qapp, tmp_path):
    """The text of each page of a scenario's report, as another program reads it."""

    def read(scenario):
        write_pdf(scenario, tmp_path / "report.pdf")
        return [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "report.pdf").pages]

    return read


def solved():
    scenario = via_hub(star()).scenario
    history = HistoryPoint(0.1, 900, 500), HistoryPoint(2, 830, 800)
    return replace(scenario, solution=replace(scenario.solution, lower_bound=800, history=history))


def test_the_report_has_the_figures_the_plot_and_a_sheet_for_each_dock(pages):
    overview, _, west, *others = pages(solved())
    assert all(text in overview for text in ("Cost 830", "Lower bound 800", "Gap 3.75%", "Break-bulk", "(dashed)"))
    assert len(others) == 3
    assert re.search("Loading sheet <b>A&B .*Trailer to São Paulo İzmir", west)
    assert "Trailers 2 · load 20 · 100% full" in west


def test_every_page_of_an_out_of_date_plan_says_so(pages):
    texts = pages(solved().with_network(star(min_frequency=2)))
    assert all("out of date" in text for text in texts)
    assert "800" not in texts[0]


def test_long_sheets_run_on_and_the_index_finds_them(pages):
    network = paper_network(45, 1)
    network = network.with_terminals(replace(each, name="Springfield") for each in network.terminals)
    texts = pages(via_hub(network).scenario)
    index = re.findall(r"Springfield \((\w+)\) (\d+)", texts[1])
    assert len(index) == 45
    for id, number in index:
        assert re.search(rf"Loading sheet(, 1 of \d)? Springfield \({id}\)", texts[int(number) - 1])
    hub = " ".join(text for text in texts if re.search(r"Loading sheet, \d of \d Springfield \(T1\)", text))
    assert all(f"Trailer to Springfield ({id}) Springfield ({id})" in hub for id in network.ids[1:])


def test_there_is_no_report_without_a_plan(qapp, tmp_path):
    with pytest.raises(InputError, match="no plan"):
        write_pdf(Project.of(star()).scenario, tmp_path / "report.pdf")
    assert not list(tmp_path.iterdir())


def test_the_command_prints_with_no_display(tmp_path):
    write_project(Project((solved(),)), tmp_path / "star.ltlplan")
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and not key.startswith("QT_")}
    command = [sys.executable, "-m", "ltlgui", "export", tmp_path / "star.ltlplan", tmp_path / "report.pdf"]
    subprocess.run(command, env=bare, cwd=Path(__file__).parents[2], check=True)
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_the_command_draws_the_map_or_the_plot(qapp, tmp_path, capsys):
    source, image = tmp_path / "star.ltlplan", tmp_path / "image.svg"
    write_project(Project((solved(),)), source)
    for flags, text in (([], "東京都"), (["--plot"], "lower bound")):
        assert main(["export", str(source), str(image), *flags]) == 0
        assert text in image.read_text(encoding="utf-8")
    write_project(Project.of(star()), source)
    assert main(["export", str(source), str(image), "--plot"]) == 2
    assert "no run of the solver" in capsys.readouterr().err
