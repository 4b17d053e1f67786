from dataclasses import replace

import pytest

from ltlgui.analysis.formatting import format_amount
from ltlgui.editing.selection import Selection
from ltlgui.project.matrices import Lock
from ltlgui.project.settings import SolverOptions
from tests.project.two_clusters import path
from tests.window.driving import click
from tests.window.tools.mouse import choose, click_tab, drag, pick, right_click


def cost(window):
    return window.document.shown.evaluation.cost


def menu_at(window, *ids):
    """Of a terminal, or of the service between two, which is drawn on the right of its direction."""
    start, end = (window.canvas.position_of(id) for id in (ids[0], ids[-1]))
    side = type(start)(start.y() - end.y(), end.x() - start.x())
    return right_click(window.canvas.map, (start + end) / 2 + side * (4 / max(side.manhattanLength(), 1)))


def show_tree(window, destination):
    click(window.canvas.map, window.canvas.position_of(destination))


def drag_onto(window, terminal, next_terminal):
    drag(window.canvas.map, window.canvas.position_of(terminal), window.canvas.position_of(next_terminal))


def test_closing_a_service_from_the_canvas_shows_the_cost_and_can_be_undone(window, planned):
    start, before = window.document.project, cost(window)
    pick(menu_at(window, "A", "H"), "Close service")
    assert path(window.document.scenario, "A", "D") == "AKD"
    assert window.plan_page.side.outcome.title.text() == "Close A → H"
    assert window.plan_page.side.outcome.cost.text().startswith(f"Cost +{format_amount(cost(window) - before)} (+")
    click(window.plan_page.side.outcome.undo)
    assert window.document.project == start
    assert not window.plan_page.side.outcome.isVisible()


def test_a_terminals_menu_opens_a_service_changes_its_type_and_locks_its_entry(window, planned):
    pick(menu_at(window, "A"), "Open a service to", "B")
    pick(menu_at(window, "H"), "Make it end-of-line")
    assert window.document.shown.evaluation.transferred[1] == 0
    show_tree(window, "D")
    pick(menu_at(window, "A"), "Send freight for D to", "D (direct)")
    pick(menu_at(window, "A"), "Lock the next terminal for D")
    network = window.document.network
    assert (network.lanes.lock[0, 2], network.locked_next) == (Lock.OPEN, {("A", "D"): "D"})
    assert not window.document.shown.out_of_date


def test_dragging_reroutes_names_a_broken_rule_and_refuses_a_loop(window, planned):
    show_tree(window, "D")
    drag_onto(window, "A", "B")
    assert path(window.document.scenario, "A", "D") == "ABHKD"
    assert window.plan_page.side.outcome.rules.text().startswith("Breaks 1 rule: B is an end-of-line terminal")
    before = window.document.project
    drag_onto(window, "K", "H")
    assert window.notice.text() == "Freight at K for D would go round in a loop: K → H → K."
    assert window.document.project is before


def test_an_unserved_lane_shows_what_opening_it_then_costs(window, planned):
    actions, before = window.plan_page.side.selection_actions, cost(window)
    show_tree(window, "A")
    choose(actions.lane_end, "D")
    foretold = actions.cost.text()
    assert (cost(window), actions.buttons[0].text()) == (before, "Open service")
    click(actions.buttons[0])
    assert foretold == f"{window.plan_page.side.outcome.cost.text()} if opened"
    assert cost(window) > before
    assert [each.text() for each in actions.buttons] == ["Close service", "Unlock"]


def test_the_panel_changes_and_locks_a_next_terminal(window, planned):
    actions = window.plan_page.side.selection_actions
    show_tree(window, "A")
    choose(actions.destination, "D")
    choose(actions.next_terminal, "K")
    click(actions.lock)
    assert window.document.network.locked_next == {("A", "D"): "K"}
    assert not actions.next_terminal.isEnabled()
    click(actions.lock)
    assert not window.document.network.locked_next


def test_the_best_change_saves_what_it_says_and_the_list_follows(window, planned, qtbot):
    pick(window.scenario_menu, "Add a Baseline", "All direct")
    best, before = window.plan_page.side.what_if.best_changes, cost(window)
    click_tab(window, window.plan_page.side.what_if)
    qtbot.waitUntil(lambda: bool(best.rows))
    promised, saving = best.rows[0].saving.text(), best.search.suggestions[0].saving
    click(best.rows[0])
    assert window.document.selection != Selection()
    click(best.rows[0].apply)
    assert before - cost(window) == pytest.approx(saving)
    assert promised == f"Saves {format_amount(saving)}"
    qtbot.waitUntil(lambda: bool(best.rows))
    assert best.search.plan is window.document.shown


def test_an_out_of_date_plan_gets_no_suggestions_until_it_is_kept(window, planned):
    network, best = window.document.network, window.plan_page.side.what_if.best_changes
    window.document.edit_network("Edit", replace(network, settings=replace(network.settings, min_frequency=2.0)))
    click_tab(window, window.plan_page.side.what_if)
    assert best.search.plan is None and best.adopt.isVisible()
    click(best.adopt)
    assert best.search.plan is window.document.shown


def test_reoptimising_keeps_the_locks_and_the_limit_on_changes(window, planned, qtbot):
    document = window.document
    pick(window.scenario_menu, "Add a Baseline", "All direct")
    show_tree(window, "D")
    pick(menu_at(window, "A"), "Lock the next terminal for D")
    start = document.shown
    click_tab(window, window.plan_page.side.what_if)
    window.plan_page.side.what_if.most_changes.setValue(3)
    with qtbot.waitSignal(window.controller.finished):
        click(window.plan_page.side.what_if.reoptimise_button)
    changed = (document.shown.plan.next != start.plan.next) & (document.shown.evaluation.freight > 0)
    assert 0 < changed.sum() <= 3
    assert cost(window) < start.evaluation.cost
    assert path(document.scenario, "A", "D") == "AD"


def test_a_change_during_a_solve_ends_it_and_a_refused_one_does_not(window, planned, gate):
    window.document.edit("Options", replace(window.document.project, solver=SolverOptions(threads=1)))
    window.controller.start(start_from_shown=True)
    show_tree(window, "D")
    drag_onto(window, "K", "H")
    assert window.controller.running
    drag_onto(window, "A", "K")
    assert not window.controller.running
    assert path(window.document.scenario, "A", "D") == "AKD"
