import csv
import json
import zipfile
from dataclasses import replace

import networkx
import pytest
from python_calamine import CalamineWorkbook

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.generators import paper_network
from ltlgui.importing.plan_file import read_plan
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.reports.csv_files import CsvDialect
from ltlgui.reports.export import FORMATS, export, export_table, export_template
from solver import Plan, ProblemError, evaluate
from tests.project.samples import fleet_scenario, pacific_scenario

SCENARIO = pacific_scenario()
FIGURES = CostedPlan.of(SCENARIO).evaluation


def exported(path, scenario=SCENARIO):
    export(Project((scenario,), scenario.name), path)
    return path


def renamed(name):
    first, *others = SCENARIO.network.terminals
    return SCENARIO.with_network(SCENARIO.network.with_terminals([replace(first, name=name), *others]))


def sheets(path):
    with CalamineWorkbook.from_path(path) as book:
        return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def column(rows, heading):
    return [row[rows[0].index(heading)] for row in rows[1:]]


def test_the_workbook_has_results_that_add_up_and_exact_inputs(tmp_path):
    book = sheets(exported(tmp_path / "plan.XLSX"))
    assert (
        " ".join(book)
        == "Summary Services Empty moves Load plan Paths Throughput Terminals Demand Lanes Locks Settings"
    )
    assert ["Cost", FIGURES.cost] in book["Summary"]
    parts = ("Services", "Cost"), ("Empty moves", "Cost"), ("Throughput", "Handling")
    assert sum(sum(column(book[name], heading)) for name, heading in parts) == pytest.approx(FIGURES.cost)
    assert column(book["Paths"], "Path")[0] == "東京 → =1+1 → São Paulo <b>A&B"
    assert sum(column(book["Paths"], "Cost")) == pytest.approx(FIGURES.cost)
    assert book["Demand"][0][:4] == ["Origin", "Origin name", "Destination", "Destination name"]
    assert book["Locks"][1][:2] == ["007", "東京"]
    assert column(book["Terminals"], "Id") == list(SCENARIO.network.ids)
    assert column(book["Terminals"], "Handling cost")[1] == 0.1 + 0.2


def test_the_workbook_shows_units_beside_numbers_and_each_services_vehicles(tmp_path):
    scenario = fleet_scenario()
    settings = replace(scenario.network.settings, currency="€", quantity_unit="kg")
    path = exported(tmp_path / "plan.xlsx", scenario.with_network(replace(scenario.network, settings=settings)))
    book = sheets(path)
    assert (
        column(book["Services"], "Vehicles per day")[0] == "1 pup, short, 1 × 007"
        and ["Trips by =鉄道", 2] in book["Summary"]
    )
    with zipfile.ZipFile(path) as packed:
        styles = packed.read("xl/styles.xml").decode().replace("&quot;", '"')
    assert '"€"#,##0' in styles and '#,##0.00" kg"' in styles


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "<r><t>x</t></r>", "http://example.com", "1e5"])
def test_a_name_stays_text_in_the_workbook(tmp_path, name):
    path = exported(tmp_path / "plan.xlsx", renamed(name))
    assert column(sheets(path)["Terminals"], "Name")[0] == name
    with zipfile.ZipFile(path) as packed:
        assert not any(b"<f>" in packed.read(part) or b"<hyperlink" in packed.read(part) for part in packed.namelist())


def test_the_workbook_says_when_its_plan_is_stale_or_broken(tmp_path):
    network = replace(SCENARIO.network, settings=replace(SCENARIO.network.settings, max_transfers=0))
    summary = sheets(exported(tmp_path / "plan.xlsx", SCENARIO.with_network(network)))["Summary"]
    assert "out of date" in summary[1][0]
    assert "breaks 3 rules" in summary[1][0]
    assert ["Lower bound", "none"] in summary


def test_the_template_has_every_column_and_no_rows(tmp_path):
    export_template(tmp_path / "template.xlsx")
    book = sheets(tmp_path / "template.xlsx")
    released = ["From", "To", "Distance", "Hours", "Cost", "Capacity", "Min frequency", "Lock"]
    assert book["Lanes"] == [[*released, "Unit cost", "Max trailers", "Volume", "Vehicles"]]
    assert book["Terminals"][0][-3:] == ["Ready time", "Due time", "Utc offset"]
    assert "trailer_capacity" in column(book["Settings"], "Setting")


def test_csv_for_excel_keeps_accents_and_disarms_formulas(tmp_path):
    text = exported(tmp_path / "plan.csv").read_text("utf-8")
    assert text.startswith("\ufeffTerminal,Terminal name,Destination,")
    cells = {cell for row in csv.reader(text.splitlines()) for cell in row}
    assert {"'=1+1", "'=X", "São Paulo <b>A&B"} <= cells
    assert not any(cell.startswith("=") for cell in cells)


def test_geojson_is_cut_at_the_date_line(tmp_path):
    features = json.loads(exported(tmp_path / "plan.geojson").read_bytes())["features"]
    lines = {(each["properties"]["from"], each["properties"]["to"]): each["geometry"] for each in features[4:]}
    assert features[0]["geometry"] == {"type": "Point", "coordinates": [139.69, 35.69]}
    assert lines["NA", 'a,"b']["type"] == "LineString"
    crossing = pytest.approx(26.408, abs=1e-3)
    east = [[[139.69, 35.69], [180, crossing]], [[-180, crossing], [-157.86, 21.31]]]
    assert lines["007", "NA"]["coordinates"] == east
    assert lines["NA", "007"]["coordinates"] == [part[::-1] for part in east[::-1]]


def test_geojson_refuses_a_plane(tmp_path):
    with pytest.raises(InputError, match="needs latitudes"):
        exported(tmp_path / "plan.geojson", Scenario(network=paper_network(3)))


def test_graphml_holds_the_services(tmp_path):
    graph = networkx.read_graphml(exported(tmp_path / "plan.graphml", renamed("<b>A&B\x01")))
    assert graph.nodes["007"]["name"] == "<b>A&B\\x01"
    assert sum(cost for *_, cost in graph.edges(data="cost", default=0)) == pytest.approx(FIGURES.line_haul)
    assert sum(cost for *_, cost in graph.edges(data="empty_cost", default=0)) == pytest.approx(FIGURES.empties)


@pytest.mark.parametrize("form", FORMATS, ids=lambda form: form.key)
def test_unfinished_work_is_exported_or_refused_without_a_trace(tmp_path, form):
    alone = Network(geographic=True).with_terminals([Terminal("A", 0, 0)])
    loop = Plan([[-1, -1, 1, -1], [-1, -1, 0, -1], [-1] * 4, [-1] * 4])
    scenarios = (
        Scenario(),
        Scenario(network=alone, solution=Solution(Plan([[-1]]), alone.fingerprint, "auto", 0.0)),
        replace(SCENARIO, solution=Solution(loop, "", "by_hand")),
    )
    for number, scenario in enumerate(scenarios):
        path = tmp_path / f"{number}{form.suffix}"
        try:
            form.write(Project((scenario,)), path)
        except ProblemError:
            assert not path.exists()
        else:
            assert any(path.iterdir()) if path.is_dir() else path.stat().st_size > 0


def test_the_routing_table_has_every_pair_and_reads_back_as_the_same_plan(tmp_path):
    scenario = SCENARIO
    export_table("routing", Project((scenario,)), path := tmp_path / "routing.csv", CsvDialect(";", ","))
    assert path.read_bytes().startswith(b"terminal,destination,next\r\n")
    table, size = read_plan(path, scenario.network), len(scenario.network.ids)
    assert (scenario.solution.plan.next >= 0).sum() < (table.next >= 0).sum() == size * (size - 1)
    costed = CostedPlan.of(scenario)
    assert evaluate(costed.problem, table).cost == costed.evaluation.cost
