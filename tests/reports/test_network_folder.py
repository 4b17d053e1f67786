from dataclasses import replace

import numpy as np
import pytest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.generators import carrier_network, paper_network
from ltlgui.importing.folder import read_folder
from ltlgui.importing.plan_file import read_plan
from ltlgui.project.errors import InputError
from ltlgui.project.posing import pose
from ltlgui.reports.export import export_template
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage.examples import load_example
from tests.checker import check_plan
from tests.project.samples import history_scenarios, pacific_network, pacific_scenario


def contents(folder):
    return {each.name: each.read_bytes() for each in folder.iterdir()}


@pytest.mark.parametrize(
    "network",
    [pacific_network(), carrier_network(9), load_example("operating-rules").scenario.network],
    ids=["listed lanes", "all pairs", "all pairs with overrides"],
)
def test_a_network_comes_back_without_loss(tmp_path, network):
    write_folder(network, tmp_path / "new" / "folder")
    assert read_folder(tmp_path / "new" / "folder") == network


def test_a_lane_struck_from_a_list_of_all_pairs_is_gone(tmp_path):
    network = paper_network(3)
    write_folder(replace(network, lanes=network.lanes.with_cells(0, 1, cost=5)), tmp_path)
    (tmp_path / "lanes.csv").write_text("\n".join((tmp_path / "lanes.csv").read_text().splitlines()[:-1]))
    assert len(pose(read_folder(tmp_path)).lanes) == 5


def test_an_empty_list_of_lanes_does_not_become_all_pairs(tmp_path):
    write_folder(replace(paper_network(3), listed_lanes_only=True), tmp_path)
    assert len(pose(read_folder(tmp_path)).lanes) == 0


@pytest.mark.parametrize(("listed", "rows"), [(True, 8), (False, 12)])
def test_the_lanes_file_alone_tells_another_program_the_candidates(tmp_path, listed, rows):
    write_folder(replace(pacific_network(), listed_lanes_only=listed), tmp_path, pacific_scenario().solution.plan)
    lines = (tmp_path / "lanes.csv").read_text("utf-8").splitlines()
    assert lines[:2] == ["from,to,distance,hours,cost,capacity,min_frequency,lock", "007,NA,3900,9.5,5000,150,0,"]
    assert len(lines) == 1 + rows and "007,=X,,,,,,closed" in lines
    assert read_plan(tmp_path / "plan.csv", pacific_network()) == pacific_scenario().solution.plan


@pytest.mark.parametrize("listed", [True, False])
def test_the_checker_reads_the_folder_the_same_way(tmp_path, shared, listed):
    scenario = pacific_scenario()
    scenario = scenario.with_network(replace(scenario.network, listed_lanes_only=listed))
    write_folder(scenario.network, tmp_path, scenario.solution.plan)
    report = check_plan(shared, tmp_path, tmp_path / "plan.csv")
    assert (report["cost"], report["broken_rules"]) == (pytest.approx(CostedPlan.of(scenario).evaluation.cost), 0)
    assert np.array_equal(read_plan(tmp_path / "plan.csv", scenario.network).next, scenario.solution.plan.next)


def test_an_old_network_is_replaced_whole_and_other_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write_folder(pacific_network(), tmp_path)
    write_folder(paper_network(3), tmp_path)
    assert contents(tmp_path).keys() == {"terminals.csv", "demand.csv", "settings.toml", "notes.txt"}


def test_a_namesake_in_another_kind_of_folder_is_not_clobbered(tmp_path):
    (tmp_path / "lanes.csv").write_text("mine")
    with pytest.raises(InputError, match=r"already holds lanes\.csv, but is not a network folder"):
        write_folder(paper_network(3), tmp_path)
    assert contents(tmp_path) == {"lanes.csv": b"mine"}


def test_a_filled_in_template_is_a_network_and_is_never_emptied(tmp_path):
    export_template(tmp_path)
    for name, rows in (("terminals.csv", "A,,50,8,,,,\nB,,51,9,,,,\n"), ("demand.csv", "A,B,5,,,\n")):
        with (tmp_path / name).open("a") as file:
            file.write(rows)
    with pytest.raises(InputError, match="already holds"):
        export_template(tmp_path)
    network = read_folder(tmp_path)
    assert (network.ids, network.demand.quantity[0, 1], network.listed_lanes_only) == (("A", "B"), 5, False)


def test_a_folder_has_the_nights_of_a_history_until_the_network_has_none(tmp_path):
    network = history_scenarios()[0].network
    write_folder(network, tmp_path)
    assert (tmp_path / "history.csv").read_text("utf-8").splitlines() == [
        "date,origin,destination,quantity,volume",
        '2026-01-02,007,"a,""b",120.5,40',
        '2026-01-02,"a,""b",007,0.3333333333333333,0.30000000000000004',
        '2026-01-05,007,"a,""b",97,31.250000001',
        '2026-01-05,=X,"a,""b",60,0',
        '2026-01-06,007,"a,""b",0,0',
    ]
    write_folder(replace(network, history=None), tmp_path)
    assert not (tmp_path / "history.csv").exists()
