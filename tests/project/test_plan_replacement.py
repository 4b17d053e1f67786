from dataclasses import replace

from ltlgui.project.plan_replacement import find_unchanged, ready_to_solve, with_imported_plan, with_plan
from ltlgui.project.scenario import Project
from ltlgui.project.scenario_list import add_under_free_name, delete_current, rename_current
from tests.project.two_clusters import two_clusters
from tests.solving.scripted import direct_plan


def test_a_scenario_is_found_under_a_new_name_and_never_taken_for_its_copy():
    base = two_clusters()
    project = add_under_free_name(rename_current(Project((base,)), "Renamed"), base)
    assert [each.name for each in project.scenarios] == ["Renamed", "Base"]
    assert find_unchanged(project, base) is project.scenarios[0]
    assert find_unchanged(delete_current(replace(project, current="Renamed")), base) is None


def test_other_inputs_or_another_plan_make_it_a_changed_scenario():
    project = Project((base := two_clusters(),))
    assert find_unchanged(project.with_scenario(base.with_network(two_clusters(speed=9.0).network)), base) is None
    assert find_unchanged(with_imported_plan(project, direct_plan(6)), base) is None


def test_todays_plan_is_never_replaced():
    project = Project((today := two_clusters(),), today="Base")
    changed = with_imported_plan(project, direct_plan(6))
    assert changed.todays_plan is today.solution and changed.scenario.solution.plan == direct_plan(6)
    assert len(with_imported_plan(project, today.solution.plan).scenarios) == 1
    assert ready_to_solve(project).current != project.today


def test_a_copy_of_todays_scenario_does_not_take_the_screen_from_another():
    today = two_clusters()
    project = Project((today, replace(today, name="Other")), current="Other", today="Base")
    changed = with_plan(project, replace(today, solution=two_clusters("All direct").solution))
    assert (changed.current, len(changed.scenarios), changed.todays_plan) == ("Other", 3, today.solution)
