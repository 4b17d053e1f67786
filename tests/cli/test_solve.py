import csv
import json
import os
import signal
from dataclasses import replace
from pathlib import Path

import pytest

import solver
from ltlgui.generators import paper_network, with_demand
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.settings import SolverOptions
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage.project_file import read_project, write_project
from solver.running.stopping import limits
from tests.checker import check_plan
from tests.project.samples import VERSION_1, pacific_network
from tests.project.two_clusters import two_clusters

SOLVE = "solve", "net", "--out", "out", "--iterations", "5", "--threads", "1"
ALL_DIRECT = "terminal,destination,next\n" + "".join(
    f"T{at},T{goal},T{goal}\n" for at in range(1, 7) for goal in range(1, 7) if at != goal
)


@pytest.fixture
def net(tmp_path):
    write_folder(paper_network(6, 1), tmp_path / "net")


@pytest.fixture
def calls(monkeypatch):
    """Takes the solver's place, and keeps what it was asked."""
    calls = []

    def solve(problem, stop, seed, **options):
        calls.append({"problem": problem, "limits": limits(stop), "seed": seed, **options})
        return solver.Result(status="no_plan")

    monkeypatch.setattr(solver, "solve", solve)
    return calls


def rows(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


def test_the_files_agree_with_each_other(ltlgui, net, summary):
    done = ltlgui(*SOLVE)
    assert (done.status, done.out) == (0, "")
    assert "lower bound" in done.err
    figures = summary()
    assert 0 < figures["lower_bound"] <= figures["cost"] == figures["line_haul"]
    assert figures["gap_percent"] == pytest.approx(100 * (figures["cost"] / figures["lower_bound"] - 1), abs=1e-9)
    assert sum(float(row["cost"]) for row in rows("out/services.csv")) == pytest.approx(figures["cost"])
    assert json.loads(ltlgui("evaluate", "net", "out/plan.csv").out)["cost"] == figures["cost"]
    assert read_project("out/solved.ltlplan").scenario.solution.lower_bound == figures["lower_bound"]


def test_a_plan_with_awkward_ids_and_every_rule_reads_back_at_its_cost(ltlgui, summary):
    write_folder(pacific_network(), Path("net"))
    assert ltlgui(*SOLVE, "--set", "trailers=whole").status == 0
    assert {row["terminal"] for row in rows("out/plan.csv")} == set(pacific_network().ids)
    report = json.loads(ltlgui("evaluate", "net", "out/plan.csv", "--set", "trailers=whole").out)
    assert (report["cost"], report["broken_rules"]) == (summary()["cost"], 0)
    assert sum(float(row["cost"]) for row in rows("out/empties.csv")) == pytest.approx(report["empties"])


def test_the_checker_confirms_a_plan_with_awkward_ids_and_every_rule(ltlgui, summary, shared):
    write_folder(pacific_network(), Path("net"))
    assert ltlgui(*SOLVE, "--set", "trailers=whole").status == 0
    report = check_plan(shared, Path("net"), Path("out/plan.csv"), trailers="whole")
    assert report["broken_rules"] == 0
    for key in ("cost", "line_haul", "handling", "empties", "services"):
        assert summary()[key] == pytest.approx(report[key])


@pytest.mark.parametrize(
    "network",
    [
        Network().with_terminals([Terminal("A", 0, 0)]),
        replace(paper_network(3), demand=paper_network(3).demand.blank(3)),
        with_demand(Network().with_terminals([Terminal("A", 1, 1), Terminal("B", 1, 1)]), "uniform"),
    ],
    ids=["one terminal", "no demand", "two at one spot"],
)
def test_a_trivial_network_costs_nothing(ltlgui, summary, network):
    write_folder(network, Path("net"))
    assert ltlgui(*SOLVE).status == 0
    assert (summary()["status"], summary()["cost"], summary()["gap_percent"]) == ("optimal", 0, 0)


def test_impossible_rules_are_explained_and_leave_no_old_plan(ltlgui, net, summary):
    ltlgui(*SOLVE)
    done = ltlgui(*SOLVE, "--set", "max_hours=0.01")
    figures = summary()
    assert (done.status, figures["status"], figures["cost"], figures["gap_percent"]) == (3, "infeasible", None, None)
    assert figures["conflicts"][0]["rule"] == "max_hours"
    assert figures["conflicts"][0]["message"] in done.err
    assert sorted(os.listdir("out")) == ["solved.ltlplan", "summary.json"]


def test_changes_from_a_start_are_limited(ltlgui, net):
    Path("start.csv").write_text(ALL_DIRECT)
    assert ltlgui(*SOLVE, "--start", "start.csv", "--max-changes", "2").status == 0
    assert 1 <= sum(row["next"] != row["destination"] for row in rows("out/plan.csv")) <= 2


def test_a_start_in_the_results_folder_outlives_a_run_without_a_plan(ltlgui, net, calls, summary):
    Path("out").mkdir()
    Path("out/plan.csv").write_text(ALL_DIRECT)
    assert ltlgui(*SOLVE, "--start", "out/plan.csv").status == 3
    assert (summary()["status"], Path("out/plan.csv").exists()) == ("no_plan", False)
    assert Path("out/start.csv").read_text() == ALL_DIRECT


def test_flags_override_the_options_of_the_project(ltlgui, calls):
    write_project(replace(Project.of(paper_network(4, 1)), solver=read_project(VERSION_1).solver), Path("net.ltlplan"))
    ltlgui("solve", "net.ltlplan", "--out", "out")
    ltlgui("solve", "net.ltlplan", "--out", "out", "--iterations", "9", "--seed", "0", "--step-factor", "0.5")
    ltlgui("solve", "net.ltlplan", "--out", "out", "--method", "auto", "--time-limit", "3", "--threads", "1")
    assert [call["limits"] for call in calls] == [(12.5, 1000), (float("inf"), 9), (3, float("inf"))]
    assert [(call["seed"], call["threads"]) for call in calls] == [(7, 2), (0, 2), (7, 1)]
    assert [call["method"] and call["method"].step_factor for call in calls] == [0.8, 0.5, None]


def test_a_scenario_is_chosen_by_name(ltlgui, calls):
    scenarios = Scenario("Base", paper_network(3)), Scenario("Large", paper_network(5))
    write_project(Project(scenarios, solver=SolverOptions()), "two.ltlplan")
    ltlgui("solve", "two.ltlplan", "--scenario", "Large", "--out", "out")
    assert calls[0]["problem"].size == 5


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--out", "net/demand.csv"], "it is a file, not a folder"),
        (["--out", "net/demand.csv/below"], "cannot be written"),
        (["--max-changes", "3"], "--max-changes needs --start"),
        (["--start", "missing.csv"], "missing.csv"),
        (["--initial-step", "1"], "--initial-step needs --method paper"),
        (["--method", "paper", "--initial-step", "3"], "The initial step must be"),
        (["--time-limit", "nan"], "'nan' is not a number"),
        (["--threads", "0"], "threads is 0"),
        (["--set", "speed"], "KEY=VALUE"),
        (["--set", "trailer_capacity=0"], "--set trailer_capacity=0: trailer_capacity is 0; it must be above 0"),
        (["--set", "trailer_capacity=none"], "The trailer capacity is not set"),
        (["--scenario", "Other"], "has no scenario 'Other'. It has 'Base'"),
    ],
)
def test_bad_input_is_found_before_solving(ltlgui, net, calls, words, message):
    done = ltlgui(*SOLVE, *words)
    assert (done.status, calls) == (2, [])
    assert message in done.err


def test_no_terminals_is_nothing_to_plan(ltlgui):
    write_project(Project(), "empty.ltlplan")
    assert ltlgui("solve", "empty.ltlplan", "--out", "out") == (
        2,
        "",
        "ltlgui: empty.ltlplan has no terminals, so there is nothing to plan.\n",
    )


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_writes_the_best_plan_and_qt_is_never_loaded(ltlgui, launch, summary):
    write_folder(paper_network(40), Path("net"))
    process = launch("solve", "net", "--out", "out", "--time-limit", "100", "--threads", "1", python=["-Ximporttime"])
    said = []
    while not said or not said[-1].endswith("%\n"):
        said.append(process.stderr.readline())
        assert said[-1]
    process.send_signal(signal.SIGINT)
    said.append(process.communicate(timeout=60)[1])
    assert (process.returncode, summary()["interrupted"], summary()["status"]) == (130, True, "feasible")
    assert json.loads(ltlgui("evaluate", "net", "out/plan.csv").out)["cost"] == summary()["cost"]
    assert "PySide6" not in "".join(said)


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_during_the_compilation_writes_a_plan_too(net, launch, summary, tmp_path):
    process = launch(*SOLVE, env={"NUMBA_CACHE_DIR": str(tmp_path / "empty cache")})
    assert any(line.startswith("Compiling") for line in process.stderr)
    process.send_signal(signal.SIGINT)
    assert (process.wait(timeout=30), summary()["status"]) == (130, "feasible")


def test_a_second_next_terminal_is_a_broken_rule_that_a_start_leaves_out(ltlgui, net, calls):
    Path("plan.csv").write_text(ALL_DIRECT + "T1,T2,T3\nT1,T3,T3\n")
    done = ltlgui("evaluate", "net", "plan.csv")
    report = json.loads(done.out)
    assert (done.status, report["broken_rules"]) == (1, 1)
    assert "row 32, column C (next): two next terminals at" in report["first_broken"][0]
    assert "leaves out 1 such row" in ltlgui(*SOLVE, "--start", "plan.csv").err
    assert calls[0]["start"].next[0, 1] == 1
    assert ltlgui("export", "net", "out.ltlplan", "--plan", "plan.csv").status == 2


def test_the_papers_method_refuses_a_rule_before_anything_is_made(ltlgui, net):
    done = ltlgui(*SOLVE, "--method", "paper", "--set", "trailers=whole")
    assert done.status == 2
    assert done.err.startswith("ltlgui: The paper's method does not handle whole trailers.")
    assert not Path("out").exists()


def test_solving_todays_plan_puts_the_new_plan_in_a_copy(ltlgui, tmp_path):
    write_project(Project((today := two_clusters("All direct"),), today="Base"), tmp_path / "net.ltlplan")
    done = ltlgui("solve", "net.ltlplan", *SOLVE[2:])
    solved = read_project(tmp_path / "out" / "solved.ltlplan")
    assert solved.todays_plan == today.solution and solved.scenario.solution.source == "auto"
    assert done.status == 0 and solved.current in done.err
