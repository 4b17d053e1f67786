import json
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Project, Scenario
from ltlgui.storage import file_limits, keys, matrix_pool, project_file, versions
from ltlgui.storage.project_file import dumps, loads, read_project, write_project
from solver import ProblemError
from tests.project.night_run import timed_night_scenario
from tests.project.samples import (
    VERSION_1,
    VERSION_2,
    VERSION_3,
    full_project,
    pacific_network,
    version_2_project,
    version_3_project,
)

TEXT = VERSION_3.read_text("utf-8")


def changed(path, value):
    document = parent = json.loads(TEXT)
    for step in path[:-1]:
        parent = parent[step]
    if value is ...:
        del parent[path[-1]]
    else:
        parent[path[-1]] = value
    return json.dumps(document)


def places(value, path=()):
    for key, child in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield (*path, key)
        yield from places(child, (*path, key))


def test_the_version_1_fixture_opens_whole():
    project = read_project(VERSION_1)
    assert project == full_project()
    assert [each.name for each in project.scenarios if each.out_of_date] == ["Demand +10%"]
    costed = CostedPlan.of(project.scenarios[0])
    assert (costed.evaluation.cost, costed.lower_bound) == (pytest.approx(117736.534658), 90000)


def test_the_version_2_fixture_opens_whole_and_uses_every_key():
    project = read_project(VERSION_2)
    assert project == version_2_project()
    assert [each.name for each in project.scenarios if each.out_of_date] == ["Demand +10%"]
    stored = json.loads(VERSION_2.read_bytes())["scenarios"]
    for part, its_keys in (("settings", keys.SETTINGS), ("demand", keys.DEMAND), ("lanes", keys.LANES)):
        assert {key for each in stored for key in each[part]} == set(its_keys)
    for part, its_keys in (("terminals", keys.TERMINAL), ("vehicles", keys.VEHICLE)):
        assert {key for each in stored for record in each.get(part, ()) for key in record} == set(its_keys)


def test_the_version_3_fixture_opens_whole():
    assert read_project(VERSION_3) == version_3_project()


@pytest.mark.parametrize("project", [Project(), version_3_project()])
def test_a_project_comes_back_as_it_was_saved(tmp_path, project):
    write_project(project, tmp_path / "東京 plan.ltlplan")
    assert read_project(tmp_path / "東京 plan.ltlplan") == project


def test_scenarios_share_matrices_in_the_file_and_in_memory():
    base, busier = (each.network for each in loads(TEXT).scenarios[:2])
    assert base.lanes.cost is busier.lanes.cost
    assert base.demand.std_dev is busier.demand.std_dev
    twins = Project((Scenario("Base", pacific_network()), Scenario("Twin", pacific_network())))
    assert json.loads(dumps(twins))["matrices"] == json.loads(dumps(Project.of(base)))["matrices"]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 4, "too new: it has format version 4"),
        (["hub_study", "cases", 1, "terminal"], "Gone", "terminal is 'Gone'; it must be a terminal"),
        (["hub_study", "cases"], [], "at least one change"),
        (["scenarios", -1, "settings", "days"], 2.5, "days is 2.5; it must be a whole number from 1 to 366"),
        (["scenarios", -1, "terminals", 0, "ready_time"], 19, "ready_time is 19; it must be a time from 00:00"),
        (["scenarios", -1, "terminals", 0, "utc_offset"], 540, "utc_offset is 540; it must be between -14 and 14"),
        (["version"], "1", "must be a whole number"),
        (["format"], "other", "not an LTL Load Planner project"),
        (["current"], "Gone", "current is 'Gone', but no scenario has that name"),
        (["solver", "threads"], 0, "solver: threads is 0"),
        (["solver", "paper", "initial_step"], 9, "solver.paper: The initial step"),
        (["scenarios", 1, "name"], "Base", "scenarios[1] is a second scenario named 'Base'"),
        (["scenarios", 0, "terminals"], ..., "scenarios[0] has no 'terminals'"),
        (["scenarios", 0, "colour"], 1, "scenarios[0] has the unknown key 'colour'"),
        (["scenarios", 0, "terminals", 1, "id"], "007", "scenarios[0]: Two terminals have the id 007"),
        (["scenarios", 0, "terminals", 0, "y"], 139, "Terminal 007: lat is 139; it must be between -90 and 90"),
        (["scenarios", 0, "settings", "trailer_capacity"], 0, "settings: trailer_capacity is 0; it must be above 0"),
        (["scenarios", 0, "locked_next", 0, 2], "Z", "there is no terminal 'Z'"),
        (["matrices", 0, "values", 1], -4, "matrices[0].values[1] is -4; it must be 0 or more"),
        (["matrices", 0, "values", 1], float("nan"), "matrices[0].values[1] is nan; it must be a finite number"),
        (["matrices", 0, "values", 1], True, "matrices[0].values[1] is True; it must be a number"),
        (["matrices", 0, "cells", 1], 16, "matrices[0].cells[1] is 16; it must be a whole number from 0 to 15"),
        (["matrices", 0, "cells", 1], 2, "each cell once"),
        (["scenarios", -1, "history", "freight"], 3, "history.freight is 3; it must be a whole number from 0 to 2"),
        (["scenarios", -1, "history", "freight"], 0, "histories[0].origin[2] is 3; it must be a whole number from -1"),
        (["scenarios", -1, "history", "closed", 0], "2026-02-30", "closed[0] is '2026-02-30'; it must be a date"),
        (["histories", 0, "dates", 1], "2026-01-02", "histories[0].dates must be one or more, in rising order"),
        (["histories", 0, "origin", 2], 0, "each pair once"),
        (["amounts", 0], [], "amounts[0] has 0 entries; it must have 1"),
        (["amounts", 0, 0, "digits", 0], "eAE=?", "amounts[0][0].digits[0] is damaged"),
        (["amounts", 0, 0, "decimals"], 2, "amounts[0][0] is damaged: this part of a history does not match"),
        (["scenarios"], [{}] * 201, "201 scenarios; the most in a project file is 200"),
        (["scenarios", 0, "terminals"], [0] * 751, "751 terminals"),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(tmp_path, path, value, message):
    (file := tmp_path / "bad.ltlplan").write_text(changed(path, value))
    with pytest.raises(InputError, match=rf"(?s)bad\.ltlplan.*{re.escape(message)}"):
        read_project(file)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"PK\x03\x04\xff", "not an LTL"),
        (b'{"type": "FeatureCollection"}', "not an LTL"),
        (TEXT.encode()[:900], "cut short"),
        (TEXT.replace('"today"', "today").encode(), "damaged at line 4, column 1"),
        (TEXT.replace('"today"', '"current"').encode(), "'current' stands twice"),
        (TEXT.replace("12.5", "9" * 5000).encode(), "thousands of digits"),
        (TEXT.encode("cp1252", "replace"), "not UTF-8"),
        (b'{"a":' + b"[" * 100_000, "100,001 levels of nesting"),
        (b'{"a":[' + b"[]," * file_limits.MAX_CONTAINERS, "lists and objects"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damaged_and_foreign_files_are_told_apart(data, message):
    with pytest.raises(InputError, match=message):
        loads(data)


def test_brackets_in_names_are_not_nesting():
    name = '\\"' + "[" * 50 + "\\"
    project = Project((Scenario(name),), name)
    assert loads(dumps(project)) == project


def test_too_large_a_file_is_refused_unread(tmp_path, monkeypatch):
    with (tmp_path / "huge.ltlplan").open("wb") as stream:
        stream.truncate(file_limits.MAX_BYTES + 1)
    monkeypatch.delattr(project_file, "loads")
    with pytest.raises(InputError, match="1,000,000,001 bytes"):
        read_project(tmp_path / "huge.ltlplan")


def test_matrices_that_would_fill_the_memory_are_refused(monkeypatch):
    monkeypatch.setattr(matrix_pool, "MAX_CELLS", 40)
    with pytest.raises(InputError, match="48 matrix cells"):
        loads(TEXT)


def test_what_could_not_be_opened_again_is_not_saved(tmp_path):
    network = pacific_network()
    broken = Project.of(replace(network, demand=network.demand.with_cells(0, 1, quantity=-1)))
    with pytest.raises(InputError, match="Scenario Base: Demand 東京 to =1\\+1: quantity is -1"):
        write_project(broken, tmp_path / "plan.ltlplan")
    with pytest.raises(InputError, match="today is 'Gone'"):
        write_project(Project(today="Gone"), tmp_path / "plan.ltlplan")
    assert list(tmp_path.iterdir()) == []


def test_an_old_file_is_upgraded_and_backed_up_before_it_is_replaced(tmp_path):
    (file := tmp_path / "old.ltlplan").write_bytes(VERSION_1.read_bytes())
    project = read_project(file)
    for _ in range(2):
        write_project(project, file)
    assert json.loads(file.read_bytes())["version"] == 3
    assert read_project(file) == full_project() and not read_project(file).scenarios[0].out_of_date
    assert {each.name for each in tmp_path.iterdir()} == {"old.ltlplan", "old.ltlplan.v1.bak"}
    assert (tmp_path / "old.ltlplan.v1.bak").read_bytes() == VERSION_1.read_bytes()


def test_a_file_passes_through_each_upgrade_after_its_own_version(monkeypatch):
    steps = [lambda document: {**document, "today": "Base"}, lambda document: {**document, "current": "Empty"}]
    monkeypatch.setattr(versions, "UPGRADES", steps)
    first, second = read_project(VERSION_1), read_project(VERSION_2)
    assert (first.today, first.current, second.today, second.current) == ("Base", "Empty", "imported", "Empty")


def test_a_stored_plan_and_bound_are_not_trusted():
    assert (
        CostedPlan.of(loads(changed(["scenarios", 0, "solution", "lower_bound"], 1e9)).scenarios[0]).lower_bound is None
    )
    plan = json.loads(TEXT)["scenarios"][0]["solution"]["plan"]
    assert not CostedPlan.of(loads(changed(["matrices", plan, "values", 0], 0)).scenarios[0]).evaluation.valid


def opens_or_is_refused(data):
    try:
        project = loads(data)
        assert loads(dumps(project)) == project
        CostedPlan.of(project.scenarios[0])
    except ProblemError as error:
        assert 0 < len(str(error).encode()) < 5000


ODD_VALUES = [..., None, True, -1, 0, 1, 3, 0.5, 1e15, 1e-320, 10**400, float("inf"), "", "NA", "\ud800", [], {}, [[]]]


@settings(max_examples=300)
@given(st.sampled_from(list(places(json.loads(TEXT)))), st.sampled_from(ODD_VALUES) | st.floats() | st.text())
def test_any_value_in_any_place_gives_a_project_or_a_clear_error(path, value):
    opens_or_is_refused(changed(path, value))


@settings(max_examples=150)
@given(st.integers(0, len(TEXT)), st.integers(0, 30) | st.just(len(TEXT)), st.binary(max_size=4))
def test_any_damage_to_the_bytes_gives_a_project_or_a_clear_error(start, removed, inserted):
    data = TEXT.encode()
    opens_or_is_refused(data[:start] + inserted + data[start + removed :])


def as_version_2(scenario):
    document = json.loads(dumps(Project((scenario,)))) | {"version": 2}
    del document["scenarios"][0]["timetable"]["bound_covers_all_plans"]
    return json.dumps(document)


@pytest.mark.parametrize(("trailers", "kept", "gap"), [("whole", 7000, 100 / 7), ("expected", None, 60)])
def test_a_version_2_timetable_keeps_its_bound_unless_trailers_are_expected(trailers, kept, gap):
    scenario = timed_night_scenario()
    network = replace(scenario.network, settings=replace(scenario.network.settings, trailers=trailers))
    made = {"fingerprint": network.fingerprint}
    solution = replace(scenario.solution, lower_bound=4000, **made)
    opened = loads(
        as_version_2(Scenario("Base", network, solution, replace(scenario.schedule, lower_bound=7000, **made)))
    )
    costed = CostedPlan.of(opened.scenario)
    assert (costed.lower_bound, costed.schedule.lower_bound) == (4000, kept)
    assert costed.timed.gap_percent == pytest.approx(gap)


def test_a_version_2_bound_from_re_routing_is_known_to_cover_all_plans():
    scenario = timed_night_scenario()
    schedule = replace(scenario.schedule, lower_bound=7900, notes=("After re-routing, the gap is measured against…",))
    rerouted, plain = (
        CostedPlan.of(loads(as_version_2(replace(scenario, schedule=each))).scenario).timed
        for each in (schedule, replace(schedule, notes=()))
    )
    assert "any plan" in rerouted.quality_sentence and "this plan" in plain.quality_sentence
