import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt, QThread
from PySide6.QtTest import QTest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.plan_changes import ADDED, DROPPED
from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.editing.selection import Selection
from ltlgui.panels.scenarios import compare_panel
from ltlgui.planning import hand_changes
from ltlgui.project.scenario import Project
from tests.window.driving import click, reveal, settle
from tests.window.tools.mouse import choose, click_row, pick, right_click, texts


def dialog(window):
    return next(each for each in window.findChildren(FormDialog) if each.isVisible())


def name_it(window, name):
    QTest.keyClicks(dialog(window).name, name)
    click(dialog(window).confirm)


def names(window):
    return [each.name for each in window.document.project.scenarios]


def scenario(window, name):
    return next(each for each in window.document.project.scenarios if each.name == name)


def solve_all(window, planned):
    pick(window.scenario_menu, "Solve All…")
    click(dialog(window).confirm)


def test_scenarios_are_added_renamed_switched_and_deleted_and_it_all_undoes(window, planned):
    document, start = window.document, window.document.project
    pick(window.scenario_menu, "Duplicate…")
    name_it(window, "Base")
    assert "already" in dialog(window).error.text()
    name_it(window, " <b>A&B")
    assert document.scenario == replace(start.scenario, name="Base <b>A&B")
    pick(window.scenario_menu, "New…")
    name_it(window, "Fresh")
    assert document.shown is None
    choose(window.header.switcher, "Base")
    pick(window.scenario_menu, "This Is Today's Plan")
    pick(window.scenario_menu, "Rename…")
    name_it(window, "Now")
    assert window.header.switcher.currentText() == "Now  (today)"
    pick(window.scenario_menu, "Delete")
    assert (names(window), document.project.today) == (["Base <b>A&B", "Fresh"], None)
    document.undo_stack.setIndex(0)
    assert document.project == start


def test_quick_changes_vary_a_copy(window, planned):
    base = window.document.scenario
    for steps in (["Demand +10%"], ["A Higher Frequency"], ["No Transfers At", "H"], ["Another Change…"]):
        choose(window.header.switcher, "Base")
        pick(window.scenario_menu, "Duplicate with a Change", *steps)
    choose(dialog(window).parameter, "Handling cost")
    dialog(window).value.setText("2")
    click(dialog(window).confirm)
    first, demand, frequency, hub, handling = window.document.project.scenarios
    assert first is base
    assert demand.network.demand.quantity.sum() == pytest.approx(33)
    assert (frequency.network.settings.min_frequency, handling.network.settings.handling_cost) == (2, 2)
    assert (hub.name, CostedPlan.of(hub).evaluation.transferred[1]) == ("No transfers at H", 0)


def test_solving_todays_plan_works_on_a_copy(window, planned, qtbot):
    today = window.document.scenario
    pick(window.scenario_menu, "This Is Today's Plan")
    with qtbot.waitSignal(window.controller.finished):
        click(window.solve_button.button)
    assert window.document.project.scenarios[0] is today
    assert (window.document.scenario.name, window.document.scenario.solution.source) == ("Base, optimised", "auto")


def test_comparing_shows_figures_services_and_entries_and_exports(window, planned, user, tmp_path, qtbot):
    compare, state = window.compare_page.compare, window.compare_page.changes_map.state
    pick(window.scenario_menu, "Compare")
    assert compare.start.isVisible()
    pick(window.scenario_menu, "Add a Baseline", "All direct")
    assert (compare.before.currentText(), compare.after.currentText()) == ("Base", "All direct")
    services = texts(compare.figures, 0).index("Direct services")
    assert [texts(compare.figures, column)[services] for column in (1, 2, 3)] == ["10", "30", "+20"]
    assert state.scene.comparison is compare.comparison and len(compare.comparison.lanes(ADDED)) == 20
    click(compare.swap)
    assert texts(compare.services, 0).count("Dropped") == 20
    click_row(compare.services, 0)
    assert window.document.selection == Selection(lane=compare.comparison.ends(0))
    user.paths.append(tmp_path / "changes.csv")
    pick(compare.export.menu(), "Changed Entries as CSV…")
    qtbot.waitUntil((tmp_path / "changes.csv").exists)
    assert len((tmp_path / "changes.csv").read_text("utf-8-sig").splitlines()) == 1 + 20


def test_a_large_comparison_arrives_later_and_only_the_latest_is_shown(window, planned, qtbot, monkeypatch):
    monkeypatch.setattr(compare_panel, "MOST_AT_ONCE", 0)
    released, real = threading.Event(), compare_panel.compare
    monkeypatch.setattr(compare_panel, "compare", lambda *pair: released.wait(10) and real(*pair))
    compare = window.compare_page.compare
    pick(window.scenario_menu, "Add a Baseline", "All direct")
    reveal(window, compare)
    assert (compare.comparison, compare.empty.text.text()) == (None, "Comparing…")
    compare.swap.click()
    released.set()
    qtbot.waitUntil(lambda: compare.comparison is not None)
    assert [len(compare.comparison.lanes(change)) for change in (ADDED, DROPPED)] == [0, 20]


def test_todays_plan_is_compared_on_the_same_inputs_until_the_user_chooses(window, planned):
    pick(window.scenario_menu, "This Is Today's Plan")
    pick(window.scenario_menu, "Duplicate with a Change", "A Higher Frequency")
    pick(window.scenario_menu, "Compare")
    compare = window.compare_page.compare
    assert compare.comparison.figures[0].change == 0 and compare.inputs.isVisible()
    choose(compare.inputs, compare.inputs.itemText(0))
    dearer = compare.comparison.figures[0].change
    click(compare.swap)
    assert compare.comparison.figures[0].change == -dearer < 0


def test_comparing_warns_of_a_plan_that_is_out_of_date(window, planned):
    pick(window.scenario_menu, "Duplicate with a Change", "Demand +10%")
    pick(window.scenario_menu, "Compare")
    assert "“Demand +10%” is out of date" in window.compare_page.compare.verdict.warning.text()


def test_a_sweep_plots_cost_and_bound_and_a_row_becomes_a_scenario(window, planned, qtbot):
    panel, start = window.compare_page.sweep, window.document.project
    pick(window.scenario_menu, "Sweep a Parameter")
    panel.values.setText("3, 1, 2")
    with qtbot.waitSignal(panel.batch.ended, timeout=20_000):
        click(panel.run)
    qtbot.wait(1)
    (values, costs), (_, bounds) = panel.plot.costs.getData(), panel.plot.bounds.getData()
    assert values.tolist() == [1, 2, 3] and (panel.sweep.table()["trailers"].values >= values).all()
    assert (np.diff(costs) > 0).all()
    assert (bounds <= costs).all()
    assert window.document.project is start
    click_row(panel.table, 1)
    click(panel.keep)
    assert (window.document.scenario.name, window.document.shown.evaluation.cost) == ("Min. frequency 2", costs[1])
    assert not window.document.shown.out_of_date


@pytest.mark.parametrize(("typed", "cause"), [("1", "2 to 30"), ("1, x", "'x'"), ("20,000", "'000'"), ("-1 2", "0 or")])
def test_a_sweep_refuses_bad_values(window, planned, typed, cause):
    pick(window.scenario_menu, "Sweep a Parameter")
    window.compare_page.sweep.values.setText(typed)
    QTest.keyClick(window.compare_page.sweep.values, Qt.Key.Key_Return)
    assert cause in window.notice.text()
    assert not window.compare_page.sweep.batch.running


def test_stopping_a_sweep_skips_the_rest(window, planned, gate, qtbot):
    pick(window.scenario_menu, "Sweep a Parameter")
    click(window.compare_page.sweep.run)
    assert window.compare_page.sweep.progress.label.text().startswith("Solving 1 of 5")
    with qtbot.waitSignal(window.compare_page.sweep.batch.ended):
        click(window.compare_page.sweep.progress.stop)
    assert np.isnan(window.compare_page.sweep.sweep.costs[1:]).all()
    assert window.compare_page.sweep.run.isVisible()


def test_solve_all_spares_baselines_and_whatever_is_changed_meanwhile(window, planned, gate, qtbot):
    document, base = window.document, window.document.scenario
    for name in ("Edited", "Deleted", "Old name"):
        pick(window.scenario_menu, "New…")
        name_it(window, name)
    solve_all(window, planned)
    pick(window.scenario_menu, "Rename…")
    name_it(window, "New name")
    choose(window.header.switcher, "Deleted")
    pick(window.scenario_menu, "Delete")
    document.edit_scenario("Close", hand_changes.close_service(document.scenario, "A", "H"))
    edited = document.scenario
    with qtbot.waitSignal(window.solve_all.ended, timeout=20_000):
        gate.set()
    assert (scenario(window, "Base"), document.scenario) == (base, edited)
    assert scenario(window, "New name").solution.source == "auto"
    assert window.notice.isVisible() and [each.split(":")[0] for each in window.solve_all.failures] == [
        "Edited",
        "Deleted",
    ]


@pytest.mark.parametrize("leave", [lambda window: window.document.open(Project()), lambda window: window.shut_down()])
def test_leaving_during_solve_all_stores_nothing_and_ends_the_thread(window, planned, gate, qtbot, leave):
    pick(window.scenario_menu, "Duplicate with a Change", "Demand +10%")
    solve_all(window, planned)
    assert window.solve_all_progress.isVisible()
    leave(window)
    left = window.document.project
    qtbot.waitUntil(lambda: not window.findChildren(QThread))
    assert window.document.project is left
    assert not window.solve_all_progress.isVisible()


def test_an_unsolved_change_has_no_price_in_the_headline_until_it_is_solved(window, planned, qtbot):
    pick(window.scenario_menu, "Duplicate with a Change", "No Transfers At", "H")
    choose(window.header.switcher, "Base")
    compare = reveal(window, window.compare_page.compare)
    assert compare.verdict.headline.text() == "Solve “No transfers at H” to see what its changes cost."
    pair = compare.comparison.names
    with qtbot.waitSignal(window.controller.finished, timeout=60_000):
        click(compare.verdict.solve)
    settle()
    assert not scenario(window, "No transfers at H").out_of_date and compare.comparison.names == pair
    assert " costs " in compare.verdict.headline.text() and not compare.verdict.solve.isVisible()


@pytest.mark.parametrize("way", ["map", "selection", "what if"])
def test_a_hub_without_transfers_is_solved_and_compared_in_one_step(window, planned, qtbot, way):
    base, side = window.document.scenario, window.plan_page.side
    with qtbot.waitSignal(window.controller.finished, timeout=60_000):
        if way == "map":
            pick(right_click(window.canvas.map, window.canvas.position_of("H")), "Compare with no transfers here")
        elif way == "selection":
            click(window.canvas.map, window.canvas.position_of("H"))
            click(side.selection_actions.compare)
        else:
            pick(side.what_if.without_hub.menu(), "H")
    settle()
    compare = window.compare_page.compare
    assert compare.isVisible() and compare.comparison.names == ("Base", "No transfers at H")
    assert compare.comparison.unsolved is None and window.document.shown.evaluation.transferred[1] == 0
    assert scenario(window, "Base") is base


def test_the_scenario_box_grows_for_a_long_name(window, planned):
    box = window.header.switcher
    pick(window.scenario_menu, "Duplicate with a Change", "No Transfers At", "H")
    pick(window.scenario_menu, "This Is Today's Plan")
    settle()
    assert box.width() > box.fontMetrics().horizontalAdvance(box.currentText()) + 30
