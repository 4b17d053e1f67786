from dataclasses import replace

import numpy as np
import pytest

from ltlgui.cli import main
from ltlgui.importing.folder import read_folder
from ltlgui.importing.opening import open_input
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.settings import Settings
from ltlgui.reports.export import export, export_template
from ltlgui.storage.examples import EXAMPLES, load_example
from solver import Plan
from tests.importing.samples import QUANTITIES, demand, lanes, write_folder, write_xlsx


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """Gives the project, or None after a refusal, and all that was printed."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        out = tmp_path / "out.ltlplan"
        out.unlink(missing_ok=True)
        status = main(["import", *map(str, words), "--out", str(out)])
        assert status == (0 if out.exists() else 2)
        return open_input(out) if out.exists() else None, "".join(capsys.readouterr())

    return run


def test_tables_become_a_project_or_a_folder(run, tmp_path):
    write_folder(tmp_path)
    words = ["--terminals", "terminals.csv", "--demand", "demand.csv", "--set", "trailer_capacity=50"]
    project, printed = run(*words)
    assert demand(project.scenario.network) == QUANTITIES
    assert "3 terminals; 6 lanes (every pair); 3 demands, 36,492 in all" in printed
    assert main(["import", *words, "--out", "folder"]) == 0
    assert read_folder(tmp_path / "folder") == project.scenario.network


def test_every_guess_has_a_flag(run, tmp_path):
    text = "x\nп/п|дата|куда|откуда|вес\n1|01/02/2024|NA|Сантус|1.234\n2|01/03/2024|NA|Сантус|2.000\n"
    write_folder(tmp_path, demand=text.encode("cp1251"))
    write_xlsx(
        tmp_path / "book.xlsx",
        One=[["", "007", "NA"], ["007", 0, 9], ["NA", 9, 0]],
        Two=[["", "007", "NA"], ["007", 0, 30], ["NA", "", 0]],
    )
    flags = """
        --terminals terminals.csv --demand demand.csv --lanes book.xlsx --encoding demand=cp1251 --separator demand=bar
        --header-row demand=2 --column demand.origin=D --column demand.destination=куда --column demand.quantity=5
        --decimal demand=comma --date-order dmy --period month --match Сантус=C --column terminals.name=
        --sheet lanes=two --layout lanes=transposed --measure lanes=hours --unit lanes.hours=min
    """
    project, printed = run(*flags.split())
    assert project, printed
    assert demand(project.scenario.network) == {("C", "NA"): 1617}
    assert lanes(project.scenario.network, "hours") == {("NA", "007"): 0.5}
    assert project.scenario.network.terminals[0].name == ""


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--column demand.quantity=Z", "has no column “Z”"),
        ("--column demand.size=A", "no field “size”"),
        ("--column quantity=A", "TABLE.FIELD"),
        ("--decimal dot", "--decimal dot"),
        ("--layout lanes=matrix", "no lanes table"),
        ("--encoding klingon", "no encoding"),
        ("--period week", "no date column"),
        ("--set speed=0", "--set speed=0"),
        ("--lanes nowhere.csv", "no file nowhere.csv"),
    ],
)
def test_bad_flags(run, tmp_path, words, cause):
    write_folder(tmp_path)
    project, printed = run("--terminals", "terminals.csv", "--demand", "demand.csv", *words.split())
    assert project is None
    assert cause in printed


def test_todays_plan_into_a_network(run, tmp_path):
    write_folder(tmp_path, plan="At,Destination,Via\nSão Paulo,Bauru,Bauru\nNA,007,C\nC,007,007\n")
    project, printed = run("--into", ".", "--plan", "plan.csv")
    assert (project.current, project.today) == ("Base", "Today")
    assert [each.solution.plan.path(1, 0) for each in project.scenarios] == [[1, 2, 0]] * 2
    assert "a plan with 3 entries that costs" in printed


def every_feature(listed_only):
    terminals = [
        Terminal("007", 0.1 + 0.2, -1e-7, "=1+1", "end_of_line"),
        Terminal("7", 1.234, 5, "<b>A&B", handling_cost=0, handling_hours=1 / 3, transfer_capacity=1e9),
        Terminal("NA", 2, 2, "7"),
        Terminal("'=x", 3, 3, "東京  DC"),
        Terminal("Total", 4, 4),
    ]
    network = Network(settings=Settings(12.5, 0, 1.234, "mi", 1.2, 55, "expected", 1, 2, 0.8, 0, 48.5))
    network = network.with_terminals(terminals)
    amounts = {
        "quantity": [1.234, 2 / 3, 1e12],
        "std_dev": [0.1, 0, 7],
        "max_hours": [96, np.nan, 1],
        "max_transfers": 2,
    }
    values = {"distance": [0, np.nan, 1.5], "hours": 2, "cost": [np.nan, 0, 3], "capacity": 9, "min_frequency": 0}
    locks = [Lock.OPEN, Lock.FREE, Lock.CLOSED]
    network = replace(
        network,
        demand=network.demand.with_cells([0, 1, 4], [1, 2, 3], **amounts),
        lanes=network.lanes.with_cells([0, 1, 4], [1, 2, 3], listed=listed_only, lock=locks, **values),
        listed_lanes_only=listed_only,
        locked_next={("007", "NA"): "7"},
    )
    following = np.full((5, 5), -1)
    following[[0, 1, 0, 4], [1, 2, 2, 3]] = 1, 2, 1, 3
    return Project((Scenario(network=network, solution=Solution(Plan(following), network.fingerprint, "imported")),))


@pytest.mark.parametrize("key", [False, True, *(example.key for example in EXAMPLES)])
def test_an_exported_workbook_imports_without_loss(run, tmp_path, key):
    scenario = (every_feature(key) if isinstance(key, bool) else load_example(key)).scenario
    export(Project((scenario,), scenario.name), tmp_path / "book.xlsx")
    project, printed = run("book.xlsx")
    assert project.scenario.network == replace(scenario.network, history=None)
    assert [each.solution and each.solution.plan for each in project.scenarios] == [
        scenario.solution and scenario.solution.plan
    ]
    assert "left out" not in printed


def test_an_empty_template_says_what_it_lacks(run, tmp_path):
    export_template(tmp_path / "book.xlsx")
    assert "sheet Terminals has no terminals" in run("book.xlsx")[1]


def test_the_japanese_files(run, shared):
    project, printed = run(*(shared / "data/as-saved/japan").iterdir())
    network, clean = project.scenario.network, read_folder(shared / "data/japan-46")
    assert (network.terminals, network.demand) == (clean.terminals, clean.demand)
    assert lanes(network, "hours") == pytest.approx(lanes(clean, "hours"), abs=1e-4)
    assert "46 rows were left out" in printed


def test_the_turkish_files(run, shared):
    book, cities = (shared / "data/as-saved/turkey" / name for name in ("Turkish_network.xls", "iller.csv"))
    words = "--terminals", cities, "--demand", book, "--lanes", book
    project, printed = run(*words)
    assert project is None
    assert "“AFYON”. Is it AFYONKARAHISAR" in printed
    assert "“İÇEL”. Is it MERSIN" in printed
    network = run(*words, "--match", "AFYON=AFYONKARAHISAR", "--match", "İÇEL=MERSIN")[0].scenario.network
    assert (len(network.terminals), round(network.demand.quantity.sum())) == (81, 67_803_927)
    assert lanes(network)["1", "58"] == 69


def test_the_colombian_and_brazilian_files(run, shared):
    network = run(*(shared / "data/as-saved/colombia").iterdir())[0].scenario.network
    assert (len(network.terminals), len(lanes(network)), lanes(network, "cost")["8001", "8758"]) == (15, 210, 0)
    network = run("--lanes", shared / "data/as-saved/brazil/distancias.csv")[0].scenario.network
    assert lanes(network)["Marilia", "São Paulo"] == 436.53
