import json
import subprocess
import sys

import pytest

from ltlgui.importing.folder import read_folder
from ltlgui.importing.plan_file import read_plan
from ltlgui.project.errors import InputError
from ltlgui.project.posing import pose, straight_distances
from solver import evaluate
from tests.importing.samples import DEMAND, QUANTITIES, TERMINALS, demand, write_folder

REPEATED_ROWS = """origin,destination,quantity,std_dev,max_hours
007,NA,100,30,96
007,NA,50,40,
007,NA,0,999,1
NA,007,5,,96
C,NA,70,,20
C,NA,70,,
C,C,9,,
"""


def test_rows_for_one_pair(tmp_path):
    network = read_folder(write_folder(tmp_path, "max_hours = 48", demand=REPEATED_ROWS))
    assert demand(network) == {("007", "NA"): 150, ("NA", "007"): 5, ("C", "NA"): 140}
    assert demand(network, "std_dev")["007", "NA"] == 50
    assert demand(network, "max_hours") == {("007", "NA"): None, ("NA", "007"): 96, ("C", "NA"): 20}


def write_awkward_folder(folder):
    lanes = "from,to,distance,cost,capacity,lock\n007,NA,,0,,\nNA,007,0,,,\nC,007,,,60,\nNA,C,,,,open\nC,NA,,,,closed\n"
    write_folder(folder, 'trailer_capacity = 100\ntrailers = "expected"', demand=REPEATED_ROWS, lanes=lanes)
    (plan := folder / "plan.csv").write_text("terminal,destination,next\n007,NA,NA\nNA,007,007\nC,NA,007\nNA,NA,NA\n")
    return plan


def test_zeros_blanks_and_locks_cost_as_the_model_says(tmp_path):
    plan, network = write_awkward_folder(tmp_path), read_folder(tmp_path)
    distance = straight_distances(network)
    # Two lanes are free. C's 140 need three trailers of 60, and the lane that is locked open runs one.
    assert evaluate(pose(network), read_plan(plan, network)).cost == pytest.approx(3 * distance[2, 0] + distance[1, 2])


def test_the_independent_checker_agrees(tmp_path, shared):
    plan = write_awkward_folder(tmp_path)
    checked = subprocess.run([sys.executable, shared / "tools/check_plan.py", tmp_path, plan], capture_output=True)
    network = read_folder(tmp_path)
    assert evaluate(pose(network), read_plan(plan, network)).cost == pytest.approx(json.loads(checked.stdout)["cost"])


@pytest.mark.parametrize("lanes", ["", "from,to\n"])
def test_empty_lanes_allow_every_pair(tmp_path, lanes):
    warnings = []
    assert not read_folder(write_folder(tmp_path, lanes=lanes), warnings.append).listed_lanes_only
    assert "every pair" in warnings[0]


def test_tables_get_the_tolerance_of_an_import(tmp_path):
    untidy = "Nachfrage\n\nVon;Nach;Menge\nSÃO PAULO;NA;1.200,5\nNA;7;35.284\nC;007;7,25\n"
    write_folder(tmp_path, "\ufeffspeed = 60\r\n", terminals=TERMINALS.encode("cp1252"), demand=untidy.encode("utf-16"))
    (tmp_path / "demand.csv").rename(tmp_path / "Demand.CSV")
    network = read_folder(tmp_path)
    assert (demand(network), network.terminals[0].name, network.settings.speed) == (QUANTITIES, "São Paulo", 60)


def test_all_errors_come_at_once(tmp_path):
    write_folder(
        tmp_path,
        "trailer_capacity = 0\nsped = 3",
        terminals=TERMINALS + "C,Again,1,1\nD,Far,95,1\n",
        demand=DEMAND + "Z,NA,1\nC,NA,-2\nNA,C,inf\n007,C,\n",
        lanes="from,to,capacity,lock\n007,NA,0,shut\n",
        locks="terminal,destination,next\n007,NA,007\nC,NA,007\nC,NA,NA\n",
    )
    with pytest.raises(InputError) as refusal:
        read_folder(tmp_path)
    assert [line.partition(": ")[0] for line in str(refusal.value).splitlines()] == [
        "settings.toml, line 1",
        "settings.toml, line 2",
        "terminals.csv, row 6, column C (lat)",
        "terminals.csv, row 5, column A (id)",
        "lanes.csv, row 2, column C (capacity)",
        "lanes.csv, row 2, column D (lock)",
        "demand.csv, row 5, column A (origin)",
        "demand.csv, row 6, column C (quantity)",
        "demand.csv, row 7, column C (quantity)",
        "demand.csv, row 8, column C (quantity)",
        "locks.csv, row 4, column C (next)",
        "locks.csv, row 2, column C (next)",
    ]


@pytest.mark.parametrize("settings", ["speed = ", "speed = " + "[" * 5000, "[speed]\na = 1", "speed = " + "9" * 5000])
def test_bad_settings(tmp_path, settings):
    with pytest.raises(InputError, match=r"settings\.toml"):
        read_folder(write_folder(tmp_path, settings))


def test_a_folder_of_something_else(tmp_path):
    with pytest.raises(InputError, match=r"no terminals\.csv and no demand\.csv"):
        read_folder(tmp_path)


def test_a_plan_with_an_unknown_terminal(tmp_path):
    (tmp_path / "plan.csv").write_text("terminal,destination,next\n007,NA,X\n")
    with pytest.raises(InputError, match=r"plan\.csv, row 2, column C \(next\): unknown terminal “X”"):
        read_plan(tmp_path / "plan.csv", read_folder(write_folder(tmp_path)))
