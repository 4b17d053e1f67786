import copy
import json
import multiprocessing
import pickle
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ltlgui
from ltlgui import import_problem, plan_records, read_problem, write_plan
from ltlgui.generators import carrier_network
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Project, Scenario
from ltlgui.storage.project_file import read_project, write_project
from solver import IterationLimit, Plan, ProblemError, Result, evaluate, solve
from tests.project.samples import pacific_scenario

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "scripts.md").read_text("utf-8")


@pytest.fixture(autouse=True)
def problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_project(Project((pacific_scenario(), Scenario("Other", carrier_network(5, 1)))), "pacific.ltlplan")
    return read_problem("pacific.ltlplan")


@pytest.fixture
def tables():
    Path("-depots.csv").write_text("Depot;X;Y\nA;0;0\nB;30;40\nC;60;80\n")
    Path("flows.csv").write_text("From,To,Quantity\nA,B,4\nA,C,5\nA,Nowhere,1\n")
    return {"terminals": "-depots.csv", "demand": Path("flows.csv"), "trailer_capacity": 10}


def test_the_documented_example_runs_and_loads_no_qt():
    example = re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]
    write_project(Project.of(carrier_network(4, 1)), "ours.ltlplan")
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{example}\nassert 'PySide6' not in sys.modules"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    solved = read_project("solved.ltlplan").scenario
    assert (solved.network.settings.trailers, solved.out_of_date) == ("whole", False)
    assert solved.solution.lower_bound > 0 and Path("plan.xlsx").exists()
    assert len(done.stdout.splitlines()) > 1 and len(example.splitlines()) <= 10


def test_every_public_name_is_documented():
    assert [name for name in ltlgui.__all__ if not re.search(f"`{name}[`(]", PAGE)] == []
    assert set(ltlgui.__all__) <= set(dir(ltlgui)) and not hasattr(ltlgui, "project_of")


def test_a_scenario_is_read_with_its_settings_changed(problem):
    assert (problem.ids, problem.plan) == (pacific_scenario().network.ids, pacific_scenario().solution.plan)
    other = read_problem(Path("pacific.ltlplan"), "Other", trailer_capacity=np.int64(7), max_hours=None)
    assert (other.size, other.plan, set(other.lanes.capacity)) == (5, None, {7})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: read_problem("missing.ltlplan"), "missing.ltlplan cannot be opened"),
        (lambda _: read_problem(""), "path is empty"),
        (lambda _: read_problem("pacific.ltlplan", "Peak"), "has no scenario 'Peak'"),
        (lambda _: read_problem("pacific.ltlplan", trailer="whole"), "Did you mean trailers"),
        (lambda _: import_problem(), "nothing to import"),
        (lambda _: import_problem(demand=[1]), "this is a list"),
        (lambda _: import_problem("a.csv", flags=["--out", "x"]), "flags of the import are wrong"),
        (lambda problem: plan_records(problem, problem.plan, "hubs"), "The tables are load-plan"),
        (lambda problem: plan_records(problem, Result(status="infeasible")), "status is infeasible"),
        (lambda problem: plan_records(problem, None), "There is no plan"),
        (lambda problem: write_plan(problem, Plan([[-1]]), "a.ltlplan"), "terminals"),
        (lambda problem: write_plan(problem, problem.plan, "a.pdf"), "needs Qt"),
        (lambda problem: write_plan(replace(problem, days=2), problem.plan, "a.xlsx"), "as read_problem"),
        (lambda problem: write_plan(pose(carrier_network(4, 1)), problem.plan, "a.xlsx"), "as read_problem"),
    ],
)
def test_a_mistake_is_explained_and_writes_nothing(problem, call, message):
    with pytest.raises(ProblemError, match=message):
        call(problem)
    assert [each.name for each in Path().iterdir()] == ["pacific.ltlplan"]


def test_tables_are_imported_with_the_flags_and_warnings_of_the_command(tables):
    with pytest.raises(ProblemError, match=r"(?s)Nowhere.*--skip-unmatched"):
        import_problem(**tables)
    with pytest.warns(UserWarning, match="Nowhere") as warned:
        named = import_problem(**tables, flags=["--skip-unmatched"], max_hours=None)
    assert warned[0].filename == __file__
    guessed = import_problem("-depots.csv", "flows.csv", flags=["--match", "Nowhere=B"], trailer_capacity=10)
    assert named.ids == guessed.ids == ("A", "B", "C")
    assert (named.demands.quantity.tolist(), guessed.demands.quantity.tolist()) == ([4, 5], [5, 5])


def test_records_are_plain_by_id_and_add_up(problem):
    evaluation = evaluate(problem, problem.plan)
    tables = {name: plan_records(problem, problem.plan, name) for name in ("load-plan", "services", "paths", "summary")}
    assert json.loads(json.dumps(tables, allow_nan=False)) == tables
    assert all(len({tuple(each) for each in records}) == 1 for records in tables.values())
    entries = {(each["terminal"], each["destination"], each["next"]) for each in tables["load-plan"]}
    assert entries == {tuple(problem.ids[place] for place in entry) for entry in problem.plan.entries()}
    assert sum(each["cost"] for each in tables["services"]) == pytest.approx(evaluation.line_haul)
    assert tables["paths"][0]["stops"] == ["007", "NA", 'a,"b']
    assert [(each["cost"], type(each["services"])) for each in tables["summary"]] == [(evaluation.cost, int)]


def test_a_saved_plan_reads_back_from_each_format_and_other_scenarios_stay(problem):
    for name in ("again.ltlplan", "folder", "book.xlsx"):
        write_plan(problem, problem.plan, name)
    assert read_project("again.ltlplan") == read_project("pacific.ltlplan")
    cost = evaluate(problem, problem.plan).cost
    assert evaluate(read_problem("folder"), problem.plan).cost == cost
    with pytest.warns(UserWarning, match="impossible speed"):
        imported = import_problem("book.xlsx")
    assert evaluate(imported, imported.plan).cost == cost


def test_the_bound_of_another_problem_is_not_saved():
    cheap, dear = (read_problem("pacific.ltlplan", "Other", cost_per_distance=cost) for cost in (1, 2))
    result = solve(dear, IterationLimit(1))
    with pytest.raises(ProblemError, match="of another problem"):
        write_plan(cheap, result, "a.ltlplan")
    assert plan_records(cheap, result.plan, "summary")[0]["lower_bound"] is None
    assert plan_records(dear, result, "summary")[0]["lower_bound"] == result.lower_bound


def test_a_result_is_known_by_its_problem_and_not_by_its_cost():
    strict, loose = (read_problem("pacific.ltlplan", "Other", max_hours=hours) for hours in (9000, None))
    result = pickle.loads(pickle.dumps(solve(strict, IterationLimit(1))))
    assert evaluate(loose, result.plan).cost == result.cost
    with pytest.raises(ProblemError, match="of another problem"):
        write_plan(loose, result, "a.ltlplan")
    read_again = read_problem("pacific.ltlplan", "Other", max_hours=9000, currency="USD")
    assert plan_records(read_again, result, "summary")[0]["lower_bound"] == result.lower_bound


@pytest.mark.parametrize("twin", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copy_of_a_problem_is_as_good(problem, twin):
    records = plan_records(problem, problem.plan)
    other = twin(problem)
    assert plan_records(other, other.plan) == records


def test_problems_and_results_pass_between_processes():
    problem = read_problem("pacific.ltlplan", "Other")
    # This is how Windows and macOS start a process: nothing is inherited, and everything is pickled.
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        result = pool.apply(solve, (problem, IterationLimit(1)), {"threads": 1})
        records = pool.apply(plan_records, (problem, result))
    assert result.plan == solve(problem, IterationLimit(1), threads=1).plan
    assert records == plan_records(problem, result)
