import pytest

from benchmarks import networks
from ltlgui.generators import paper_network
from ltlgui.importing.folder import read_folder
from ltlgui.project.posing import pose
from ltlgui.reports.network_folder import write_folder
from solver import evaluate
from tests.solving.scripted import direct_plan


@pytest.fixture
def find(monkeypatch, tmp_path):
    monkeypatch.setattr(networks, "SHARED", tmp_path)
    return networks.find_network.__wrapped__


def test_a_reference_network_comes_before_a_generated_one(find, tmp_path, capsys):
    assert str(find("cab-25")) == "cab-25 (generated)" and "generated" in capsys.readouterr().err
    write_folder(paper_network(3, 1), tmp_path / "data" / "cab-25")
    assert find("cab-25") == ("cab-25", tmp_path / "data" / "cab-25", False) and "read from" in capsys.readouterr().err


def test_the_papers_networks_need_no_stand_in(find):
    found = find("paper-20-2")
    assert str(found) == "paper-20-2" and read_folder(found.path) == paper_network(20, 2)


@pytest.mark.parametrize("name", ["carrier-12", "carrier-12-rules", "japan-12", "daily-12", "fleet-12"])
def test_a_generated_network_has_a_valid_plan(find, name):
    assert evaluate(pose(read_folder(find(name).path)), direct_plan(12)).valid


@pytest.mark.parametrize("name", ["carrier", "carrier-0"])
def test_a_name_that_gives_no_network_is_refused(find, name):
    with pytest.raises(SystemExit, match=f"^{name}: "):
        find(name)
