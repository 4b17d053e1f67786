from dataclasses import replace

import pytest

from ltlgui import theme
from ltlgui.analysis.formatting import gap_sentence
from ltlgui.editing.selection import Selection
from ltlgui.project.validation import with_setting
from ltlgui.solving import attempt, worker
from solver import BrokenRule, Result
from tests.solving.scripted import solve_to, solve_until_stopped
from tests.window.driving import click, menu_action, open_small, reveal, settle, type_in

CONFLICTS = BrokenRule("max_hours", "T1 to T3 needs 61 h.", (0, 2)), BrokenRule("path", "T4 is cut off.", terminal=3)


def solve(window, qtbot):
    with qtbot.waitSignal(window.controller.finished, timeout=60_000):
        click(window.solve_button.button)
    settle()


@pytest.mark.parametrize(("status", "headline"), [("infeasible", "Proven impossible"), ("no_plan", "No plan found")])
def test_conflicts_are_listed_and_selectable_until_the_next_edit(window, qtbot, monkeypatch, status, headline):
    solve_to(monkeypatch, Result(status=status, conflicts=CONFLICTS))
    open_small(window)
    solve(window, qtbot)
    figures, findings = window.plan_page.side.cost_card, window.plan_page.side.overview.findings
    assert figures.headline.text().startswith(headline) and figures.cost.text() == "–"
    assert window.document.selection == Selection(demand=("T1", "T3"))
    click(findings.viewport(), findings.visualItemRect(findings.item(1)).center())
    assert window.document.selection == Selection(frozenset({"T4"})) and findings.isVisible()
    type_in(window.plan_page.network_form.editors["speed"], "90")
    assert window.document.shown is None and not findings.isVisible()


def test_the_real_solver_proves_a_limit_impossible(window, qtbot):
    open_small(window)
    type_in(window.plan_page.network_form.editors["max_hours"], "0.001")
    solve(window, qtbot)
    assert window.plan_page.side.cost_card.headline.text() == "Proven impossible"
    assert window.document.shown is None and window.document.selection.demand is not None


def test_a_plan_made_by_hand_shows_its_broken_rules_and_no_gap(window):
    open_small(window, planned=True)
    scenario = window.document.scenario
    network = replace(scenario.network, settings=with_setting(scenario.network.settings, "max_hours", 0.001))
    solution = replace(scenario.solution, fingerprint=network.fingerprint, lower_bound=1.0)
    window.document.edit_scenario("By hand", replace(scenario, network=network, solution=solution))
    settle()
    figures = window.plan_page.side.cost_card
    assert (figures.sentence.property("role"), figures.gap.text()) == ("danger", "–")
    assert window.plan_page.side.overview.findings.count() == 20


def test_the_figures_are_live_and_the_notes_follow(window, qtbot, monkeypatch):
    solve_until_stopped(monkeypatch)
    open_small(window)
    click(window.solve_button.button)
    figures = window.plan_page.side.cost_card
    qtbot.waitUntil(lambda: figures.gap.text() == "100%")
    assert figures.sentence.text() == gap_sentence(100)
    solve(window, qtbot)
    assert reveal(window, window.plan_page.side.overview).notes.text() == "A note from the solver."


def test_the_theme_is_switched_and_remembered(open_window, qapp):
    window = open_window()
    menu_action(window.menus.themes, "Dark").trigger()
    try:
        assert theme.current() is theme.DARK and window.grab().toImage().pixelColor(3, 400).lightness() < 80
        assert open_window().preferences.theme == "dark"
    finally:
        qapp.setStyleSheet("")
        qapp.setPalette(qapp.style().standardPalette())
        theme.use(theme.LIGHT)


def test_a_solver_that_is_held_up_is_said_to_be_preparing(window, qtbot, monkeypatch):
    monkeypatch.setattr(worker, "run_solver", lambda _, __, stop, **___: stop.wait())
    monkeypatch.setattr(attempt, "HELD_UP_SECONDS", 0.2)
    open_small(window)
    click(window.solve_button.button)
    qtbot.waitUntil(lambda: window.solve_button.status.text() == "Preparing the solver…")
