import os
import re
import subprocess
import sys
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from ltlgui.cli import main
from ltlgui.generators import paper_network
from ltlgui.printing import PdfReport, write_pdf
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Project
from ltlgui.project.vehicles import UNITED_STATES
from ltlgui.storage.project_file import write_project
from solver.running.progress import HistoryPoint
from tests.analysis.test_replays import timed as with_timetable
from tests.analysis.three_in_a_row import in_a_row, planned, with_today
from tests.canvas.scenes import star, via_hub
from tests.project.night_run import timed_night_scenario

UNITS = {"currency": "$", "quantity_unit": "lb", "period_name": "week"}


@pytest.fixture
def pages(qapp, tmp_path):
    """The text of each page of a scenario's report, as another program reads it."""

    def read(scenario, **choices):
        write_pdf(scenario, tmp_path / "report.pdf", **choices)
        return [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "report.pdf").pages]

    return read


def solved():
    scenario = via_hub(star()).scenario
    history = HistoryPoint(0.1, 900, 500), HistoryPoint(2, 830, 800)
    return replace(scenario, solution=replace(scenario.solution, lower_bound=800, history=history))


def test_a_manager_reads_first_and_the_solvers_progress_comes_last(pages):
    scenario = solved()
    overview, rankings, _, *sheets, last = pages(scenario.with_network(star(**UNITS)), title="Star Freight")
    assert overview.count("Star Freight") == 2 and "per week, with costs in $, freight in lb" in overview
    assert all(text in overview for text in ("Cost per week $830", "Cost per lb $30.74", "Lower bound $800"))
    assert (
        "The busiest hub is São Paulo, with 100% of all transfers. Unused room in loaded trailers costs $" in overview
    )
    assert re.search("Busiest hubs .* São Paulo 27 .* lose most .* 20% 100 80 .*Busiest lanes", rankings)
    assert len(sheets) == 4 and "(dashed)" in last and "(dashed)" not in overview


def test_a_sheet_lists_destinations_a_to_z_then_what_leaves_and_arrives_with_codes(pages):
    (west,) = pages(via_hub(star(empty_cost_factor=1, **UNITS)).scenario, terminal="W")
    assert re.search(r"A&B \(W\).*A to Z İzmir \(N\) ?→ ?São Paulo \(H\).*Trailer to São Paulo.*Inbound.*Empties", west)
    assert "2 trailers · 20 lb · 100% full" in west and re.search(r"From São Paulo \(H\) ?1 trailer · 2 lb", west)


def test_a_sheet_gives_no_fraction_of_a_trailer(pages):
    (hub,) = pages(via_hub(star(empty_cost_factor=1)).scenario, terminal="H")
    assert "usually 2 trailers, sometimes 3 · load 23" in hub and not re.search(r"\d\.\d", hub)


def test_one_long_name_leaves_the_other_columns_whole(pages):
    network = star()
    hub, *others = network.terminals
    network = network.with_terminals([*others[:1], replace(hub, name="Industrial estate " * 11), *others[1:]])
    rankings = pages(via_hub(star()).scenario.with_network(network))[1]
    assert "…" in rankings and rankings.count("İzmir") >= 3 and rankings.count("<b>A&B") >= 3


def test_with_a_timetable_a_sheet_lists_the_departures_in_order(pages):
    scenario = timed_night_scenario()
    (bray,), (avon,) = (pages(scenario, terminal=id) for id in "BA")
    assert re.search(r"Cork \(C\) 19:00, 00:00 .*19:00 trailer to Cork .*00:00 trailer .*23:00 from Avon", bray)
    assert "1 trailer · load 6 · 60% full" in avon and re.search(r"19:00 trailer to Bray \(B\) Bray \(B\) ?Cork", avon)
    first = pages(scenario)[0]
    assert re.search("Cost per period, with timetable 8,000 .* Without the timetable 5,000", first)
    slower = scenario.with_network(replace(scenario.network, settings=replace(scenario.network.settings, speed=99)))
    stale = replace(slower, solution=replace(slower.solution, fingerprint=slower.network.fingerprint))
    assert "The timetable is out of date" in pages(stale, terminal="B")[0]


def test_a_manager_can_do_without_the_sheets(qapp):
    printed = PdfReader(BytesIO(PdfReport(solved(), with_sheets=False).printed())).pages
    assert len(printed) == 3 and not any("Loading sheet" in page.extract_text() for page in printed)


def test_a_sheet_names_the_vehicles_and_what_fills_them(pages):
    network = star(trailers="whole", days=2, trailer_volume=1).with_vehicles(UNITED_STATES)
    network = replace(network, demand=network.demand.with_cells(1, 2, volume=4.8))
    (west,) = pages(via_hub(network).scenario, terminal="W")
    assert "1 doubles, 1 straight · load 10, volume 2.40 · 98% full by volume" in west


@pytest.mark.parametrize(("locale", "size"), [("en_US.UTF-8", (612, 792)), ("de_DE.UTF-8", (595, 842))])
def test_the_paper_follows_the_locale(pages, tmp_path, monkeypatch, locale, size):
    monkeypatch.delenv("LC_ALL", raising=False)
    monkeypatch.setenv("LC_PAPER", locale)
    assert "Page 1" in pages(solved(), terminal="H")[0]
    assert tuple(PdfReader(tmp_path / "report.pdf").pages[0].mediabox[2:]) == size


def test_the_command_prints_one_terminal_by_id_or_name(qapp, tmp_path, capsys):
    source, sheet = tmp_path / "star.ltlplan", tmp_path / "sheet.pdf"
    write_project(Project((solved(),)), source)
    for label in ("N", "izmir"):
        assert main(["export", str(source), str(sheet), "--terminal", label]) == 0
        (page,) = PdfReader(sheet).pages
        assert re.search(r"star · Base.*Loading sheet\s+İzmir", " ".join(page.extract_text().split()))
    for output, label, told in (sheet, "Izmyr", "is no terminal. Give an id, as of İzmir (N)"), ("a.xlsx", "N", ".pdf"):
        assert main(["export", str(source), str(tmp_path / output), "--terminal", label]) == 2
        assert told in capsys.readouterr().err


def test_every_page_of_an_out_of_date_plan_says_so(pages):
    texts = pages(solved().with_network(star(min_frequency=2)))
    assert all("out of date" in text for text in texts)
    assert "800" not in texts[0]


def test_long_sheets_run_on_and_the_index_finds_them(pages):
    network = paper_network(45, 1)
    network = network.with_terminals(replace(each, name="Springfield") for each in network.terminals)
    texts = pages(via_hub(network).scenario)
    index = re.findall(r"Springfield \((\w+)\) (\d+)", texts[2])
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


def test_the_command_titles_the_map_and_the_report(qapp, tmp_path, capsys):
    source, image, report = (str(tmp_path / name) for name in ("star.ltlplan", "map.svg", "report.pdf"))
    write_project(Project((solved(),)), Path(source))
    for flags, title in (([], "star"), (["--title", "Spring <plan>"], "Spring &lt;plan&gt;")):
        assert main(["export", source, image, *flags]) == 0
        assert f">{title}</text>" in Path(image).read_text(encoding="utf-8")
    assert main(["export", source, report, "--title", "Spring plan"]) == 0
    assert PdfReader(report).metadata.title == "Spring plan" and "star" not in PdfReader(report).pages[0].extract_text()
    assert main(["export", source, str(tmp_path / "a.xlsx"), "--title", "x"]) == 2
    assert "--title" in capsys.readouterr().err


def test_the_replayed_saving_leads_the_report(pages):
    ours, today = with_today(in_a_row([2, 2, 8, 2, 2] * 2, trailers="whole", handling_hours=2, max_hours=3)).scenarios
    first, second, *_ = pages(ours, today=today)
    assert re.search(r"Saving per week, replayed \$800 .*\$41,600 .*40.0% .*each of the 2 weeks", first)
    for text in ("Replayed cost $1,200 $2,000 −$800", "Planned cost $1,000 $2,000", "Late freight 16 lb 0 lb +16 lb"):
        assert text in first
    assert all(text in first for text in ("set trailers to expected", "Cost by night", "12 Jan", "Saving by week"))
    assert "Cost per week $1,000" in second
    assert "Extra cost per week, replayed $800" in pages(today, today=ours)[0]


def test_the_first_page_has_one_basis_and_its_rates(pages):
    ours, today = with_today(in_a_row([5] * 5 + [7] * 5)).scenarios
    first, second, *_ = pages(with_timetable(ours), today=today)
    assert "Replayed cost $1,500 $2,000 −$500" in first and "without timetables" in first
    assert first.count("timetable") == 1 and "with timetable" not in second and "The timetable has" in second
    assert all(text in first for text in ("not taken from the books", "trailer cost $1/km", "like the best $52,000"))


def test_without_a_todays_plan_the_replayed_cost_leads(pages):
    first = pages(planned(replace(in_a_row([8], trailers="whole"), assumed=frozenset({"speed"}))))[0]
    assert "speed 100 km/h (assumed)." in first
    assert "Cost per day, replayed $400 Cost per day, as planned $400" in first and "Saving" not in first


def test_without_a_history_the_planned_saving_leads(pages):
    ours, today = with_today(replace(in_a_row([2] * 5), history=None)).scenarios
    assert re.search(r"Saving per week, as planned \$1,000 .*50.00% .*Lower bound", pages(ours, today=today)[0])
    assert "Saving" not in pages(today, today=today)[0]
