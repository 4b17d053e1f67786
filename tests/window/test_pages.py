"""The pages, what is at hand on all of them, and the room that each gives to its job."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QMainWindow

from ltlgui.editing.save_state import SaveLocation
from ltlgui.editing.selection import Selection
from ltlgui.generators import paper_network
from ltlgui.panels.whatif import editor
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.settings import SolverOptions
from ltlgui.solving import worker
from ltlgui.storage.examples import load_example
from ltlgui.window.preferences import Preferences
from tests.project.two_clusters import path, two_clusters
from tests.solving.scripted import direct_plan, solve_until_stopped
from tests.window.driving import CONTROL, click, click_cell, menu_action, open_small, press, reveal, settle, tile
from tests.window.tools.mouse import pick


def turn_to(window, page):
    click(window.header.tabs, window.header.tabs.tabRect(window.pages.index(page)).center())


@pytest.fixture
def carrier(window):
    window.files.save_state.open(load_example("regional-carrier"), SaveLocation("Carrier"))
    settle()


def test_a_project_opens_on_its_plan_and_each_tab_or_key_shows_one_page(window):
    open_small(window)
    for number, page in enumerate(window.pages):
        turn_to(window, page)
        assert [each for each in window.pages if each.isVisible()] == [page]
        press(window, Qt.Key.Key_1, Qt.KeyboardModifier.AltModifier)
        press(window, Qt.Key(Qt.Key.Key_1 + number), Qt.KeyboardModifier.AltModifier)
        assert page.isVisible() and window.header.tabs.currentIndex() == number
    open_small(window)
    assert window.plan_page.isVisible()


def test_solve_the_cost_and_the_scenario_are_on_every_page_even_in_a_narrow_window(window):
    open_small(window, planned=True)
    window.resize(1024, 700)
    card, header = window.plan_page.side.cost_card, window.header
    for page in window.pages:
        turn_to(window, page)
        (cost,) = (each for each in (card.cost, header.cost) if each.isVisible())
        assert cost.text() == card.cost.text()
        for control in (window.solve_button.button, header.switcher):
            assert control.visibleRegion().boundingRect() == control.rect()
    turn_to(window, window.plan_page)
    press(window, Qt.Key.Key_2, CONTROL)
    assert header.cost.isVisible() and not card.isVisible()


def test_the_map_has_most_of_the_room_and_holds_still_while_the_plot_grows_and_shrinks(window, monkeypatch, qtbot):
    open_small(window)
    plan, frame = window.plan_page, window.canvas.geometry()
    assert 2 * frame.width() * frame.height() > window.width() * window.height()
    solve_until_stopped(monkeypatch)
    click(window.solve_button.button)
    qtbot.waitUntil(lambda: window.document.shown is not None and plan.side.plot.height() > 100)
    with qtbot.waitSignal(window.controller.finished):
        click(window.solve_button.button)
    qtbot.waitUntil(lambda: 0 < plan.side.plot.height() < 100)
    assert window.canvas.geometry() == frame
    click(plan.side.plot)
    assert plan.convergence.plot.isVisible()
    click(plan.close_drawer)
    assert window.canvas.geometry() == frame


def test_a_carriers_parameters_fit_and_each_folded_group_says_what_is_on(window, carrier):
    form = window.plan_page.network_form
    assert form.editors["trailer_capacity"].isVisible() and not form.editors["handling_cost"].isVisible()
    assert "0.012" in form.groups["transfers"].summary.text() and "3" in form.groups["volume"].summary.text()
    assert not window.plan_page.parameters.verticalScrollBar().maximum()
    click(form.groups["transfers"].heading)
    assert form.editors["handling_cost"].isVisible() and not form.groups["transfers"].summary.isVisible()
    open_small(window)
    assert not any(group.summary.isVisible() or group.body.isVisible() for group in form.groups.values())


def test_a_table_shows_twenty_rows_and_its_selection_and_undo_carry_across_pages(window, carrier):
    terminals = reveal(window, window.data_page.terminals)
    assert terminals.view.viewport().height() >= 20 * terminals.view.rowHeight(0)
    click_cell(terminals, 3, "name")
    chosen = Selection(frozenset({window.document.network.ids[3]}))
    assert window.data_page.column.small_map.state.scene.selection == chosen
    turn_to(window, window.plan_page)
    assert window.plan_page.side.details.isVisible()
    terminals.delete.click()
    turn_to(window, window.compare_page)
    press(window, Qt.Key.Key_Z, CONTROL)
    assert len(window.document.network.ids) == 32


def test_the_selection_takes_the_rankings_place_until_it_ends(window):
    open_small(window, planned=True)
    side = window.plan_page.side
    window.document.select(Selection(lane=("T1", "T2")))
    assert side.details.isVisible()
    window.document.select(Selection())
    assert window.canvas.rankings.isVisible() and not side.tabs.isTabVisible(side.tabs.indexOf(side.details))


def test_an_empty_page_has_the_button_that_starts_it(window, qtbot):
    click(tile(window, "Draw on a plane"))
    turn_to(window, window.data_page)
    assert window.data_page.empty.button.isVisible()
    click(window.data_page.type_in)
    assert window.data_page.terminals.add.isVisible()
    window.document.open(Project((two_clusters(None),), solver=SolverOptions(iterations=5, threads=1)))
    turn_to(window, window.timetable_page)
    with qtbot.waitSignal(window.controller.finished, timeout=60_000):
        click(window.timetable_page.panel.run)
    turn_to(window, window.compare_page)
    assert window.compare_page.compare.start.isVisible()
    pick(window.compare_page.compare.start.menu(), "Add a Baseline", "All direct")
    assert window.compare_page.changes_map.state.scene.comparison is not None


def test_a_command_for_the_map_turns_to_it(window):
    open_small(window)
    turn_to(window, window.data_page)
    press(window, Qt.Key.Key_F, CONTROL)
    assert window.canvas.search.hasFocus()


def test_a_folded_panel_stays_folded_and_an_older_releases_docks_are_ignored(open_window, tmp_path):
    old = Preferences(tmp_path / "home" / "settings")
    old.store_layout("docks", QMainWindow().saveState())
    old.store_layout("plan", QByteArray(b"damaged"))
    open_small(first := open_window())
    assert first.plan_page.parameters.isVisible() and first.plan_page.side.isVisible()
    press(first, Qt.Key.Key_1, CONTROL)
    first.shut_down()
    open_small(second := open_window())
    assert not second.plan_page.parameters.isVisible() and not second.plan_page.fold_parameters.isChecked()
    menu_action(second.menus.view, "Reset the Layout").trigger()
    assert second.plan_page.parameters.isVisible() and second.plan_page.fold_parameters.isChecked()


def test_an_exported_map_has_the_title_that_was_given(window, user, tmp_path):
    open_small(window, planned=True)
    user.titles += [None, "Autumn network"]
    user.paths.append(file := tmp_path / "map.svg")
    menu_action(window.export_menu, "Map as SVG").trigger()
    assert not file.exists()
    menu_action(window.export_menu, "Map as SVG").trigger()
    assert "Autumn network" in file.read_text("utf-8")


def test_in_a_large_network_a_change_is_worked_out_beside_the_window(window, monkeypatch, qtbot):
    monkeypatch.setattr(editor, "MOST_AT_ONCE", 0)
    document, price = window.document, window.plan_page.side.selection_actions.cost
    document.open(start := Project((two_clusters(),)))
    document.select(Selection(lane=("A", "H")))
    qtbot.waitUntil(lambda: "%" in price.text())
    with qtbot.waitSignal(window.editor.outcome_changed):
        window.editor.send("A", "D", "K")
        assert document.project is start
    assert path(document.scenario, "A", "D") == "AKD" and document.shown is window.editor.outcome.after
    with qtbot.waitSignal(document.refused):
        window.editor.send("B", "D", "K")
        document.edit_network("Edit", replace(document.network, settings=replace(document.network.settings, speed=9.0)))
    assert path(document.scenario, "B", "D") == "BHKD"


def open_direct(window, size, **settings):
    network = paper_network(size, 1)
    network = replace(network, settings=replace(network.settings, **settings))
    solution = Solution(direct_plan(size), network.fingerprint, "by_hand")
    window.document.open(Project((Scenario(network=network, solution=solution),)))
    settle()


def test_lanes_lead_to_the_services_whose_trailers_are_in_sight(window):
    open_direct(window, 8, trailers="expected", days=5, empty_cost_factor=0.8)
    click(reveal(window, window.data_page.lanes).see_trailers)
    services = window.data_page.services
    assert services.isVisible() and services.fields[:5] == ["from", "to", "load", "trailers", "usual_runs"]
    assert services.table["usual_runs"].title == "Trailers a day"
    assert services.count.text() == "56 services"


def test_lanes_with_only_empties_are_not_counted_as_services(window):
    scenario = two_clusters(empty_cost_factor=1.0)
    network, quantity = scenario.network, np.zeros((6, 6))
    quantity[0, 1] = 5
    one_way = replace(network, demand=replace(network.demand, quantity=quantity))
    window.document.open(Project((scenario.with_network(one_way),)))
    assert reveal(window, window.data_page.services).count.text() == "1 service and 1 lane with only empties"


def test_sorting_shows_the_top_and_keeps_the_selection(window):
    open_direct(window, 12)
    services = reveal(window, window.data_page.services)
    view, lightest = services.view, int(services.table["load"].values.argmin())
    click_cell(services, lightest, "load")
    view.sortByColumn(services.fields.index("load"), Qt.SortOrder.DescendingOrder)
    settle()
    assert view.rowAt(0) == 0 and view.selected_rows().tolist() == [lightest]
    window.document.select(Selection(lane=services.pair_at(view.table.rows[-10])))
    settle()
    assert view.rowAt(0) > 0


def test_a_selections_list_has_no_scroll_bar_of_its_own(window):
    open_direct(window, 30)
    details = reveal(window, window.data_page.column.details)
    window.document.select(Selection(frozenset({window.document.network.ids[0]})))
    settle()
    assert details.table.table.rowCount() == 29 and details.table.verticalScrollBar().maximum() == 0
    details.table.setFocus()
    details.table.selectRow(28)
    assert details.verticalScrollBar().value() > 0


def test_a_rule_that_closing_would_break_is_not_told_as_broken(window):
    open_direct(window, 5, max_transfers=0)
    window.document.select(Selection(lane=window.document.network.ids[:2]))
    settle()
    assert window.plan_page.side.selection_actions.rules.text().startswith("If closed, it would break 1 rule: ")


def test_the_first_solve_fits_a_network_that_is_small_on_the_map(window, monkeypatch):
    monkeypatch.setattr(worker, "run_solver", solve_until_stopped)
    open_small(window)
    fitted = window.canvas.state.viewport.scale
    window.canvas.zoom(0.1)
    click(window.solve_button.button)
    assert window.canvas.state.viewport.scale == pytest.approx(fitted, rel=0.1)
