import json
from dataclasses import replace
from pathlib import Path

import pytest

from ltlgui.project.scenario import Project
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage.project_file import write_project
from tests.analysis.three_in_a_row import DIRECT, in_a_row, planned

NETWORK = in_a_row([2, 2, 8, 2, 2] * 2, trailers="whole")
RUN = "--iterations", 20, "--threads", 1, "--out", "out"


@pytest.mark.parametrize("command", ["solve", "schedule"])
def test_a_run_ends_with_the_cost_that_replay_gives(ltlgui, summary, command):
    write_project(Project((planned(NETWORK, DIRECT, "Today", "imported"),), "Today", "Today"), "net.ltlplan")
    done = ltlgui(command, "net.ltlplan", *RUN, *["--reroute"] * (command == "schedule"))
    cost = json.loads(ltlgui("replay", "out/solved.ltlplan").out)["cost"]
    assert (summary()["replayed_cost"], summary()["nights"]) == (pytest.approx(cost), 10)
    assert f"Replayed on 10 nights: ${cost:,.0f} per week" in done.err
    assert summary()["saving"] == 800 and "saves $800 per week (40.0%)" in done.err


def test_a_replay_that_differs_names_its_remedy(ltlgui, summary):
    write_folder(NETWORK, Path("net"))
    assert "need extra ones. To mend it: --set trailers=expected" in ltlgui("solve", "net", *RUN).err
    assert "set trailers to expected" in summary()["replay_note"] and "saving" not in summary()


def test_a_network_without_a_history_hears_nothing_of_replays(ltlgui, summary):
    write_folder(replace(NETWORK, history=None), Path("net"))
    assert "eplay" not in ltlgui("solve", "net", *RUN).err + json.dumps(summary())
