"""What a planner asks of a plan, and what the window must not let them believe."""

from dataclasses import replace

import pytest

from ltlgui.dialogs.hub_study_dialog import HubStudyDialog
from ltlgui.editing.selection import Selection
from ltlgui.project.scenario import Project
from ltlgui.project.settings import SolverOptions
from ltlgui.storage.project_file import dumps, loads
from solver.whatif import suggestions
from tests.project.milk_run import milk_run
from tests.project.two_clusters import path, two_clusters
from tests.solving.scripted import solve_until_stopped
from tests.window.driving import click, reveal, settle, type_in
from tests.window.tools.mouse import choose, click_row, pick, texts


def test_compare_leads_with_the_inputs_that_differ(window, planned):
    pick(window.scenario_menu, "Duplicate with a Change", "Demand +10%")
    pick(window.scenario_menu, "Add a Baseline", "All direct")
    compare = reveal(window, window.compare_page.compare)
    assert (compare.before.currentText(), compare.after.currentText()) == ("Demand +10%", "All direct (Demand +10%)")
    assert compare.verdict.warning.text().startswith("Same inputs")
    choose(compare.before, "Base")
    assert compare.verdict.warning.text() == "The inputs differ: demand +10% (30 → 33)."


def test_units_reach_the_figures_and_miles_keep_the_cost(window, planned):
    form, figures = window.plan_page.network_form, window.plan_page.side.cost_card
    cost = figures.cost.text()
    for key, name in (("currency", "USD"), ("quantity_unit", "lb"), ("period_name", "week")):
        type_in(form.editors[key], name)
    choose(form.editors["distance_unit"], "Miles")
    assert (figures.captions["cost"].text(), figures.cost.text()) == ("Cost per week (USD)", cost)
    assert (form.editors["speed"].text(), window.document.scenario.out_of_date) == ("43.496", False)
    assert "1.61 USD" in [value.text() for _, value in reveal(window, window.plan_page.side.overview).costs.rows]


def test_the_services_add_up_to_the_cost_and_rank_by_unused_room(window, planned):
    scenario = two_clusters(empty_cost_factor=0.5)
    network = replace(scenario.network, demand=scenario.network.demand.with_cells(0, 5, quantity=40))
    window.document.open(Project((replace(scenario, network=network),)))
    settle()
    click(window.plan_page.side.overview.rank_waste)
    services, figures = window.data_page.services, window.document.shown.evaluation

    def shown(key):
        return [float(each.replace(",", "")) for each in texts(services.view, services.fields.index(key)) if each]

    assert sum(shown("empty_cost")) == pytest.approx(figures.empties, abs=0.1) and figures.empties
    assert sum(shown("cost")) == pytest.approx(figures.line_haul, abs=0.1) and 0 not in shown("cost")
    assert services.isVisible() and shown("unused_cost") == sorted(shown("unused_cost"), reverse=True)


def test_a_new_break_bulk_does_not_claim_that_the_cost_is_unchanged(window, planned, qtbot):
    window.editor.make(window.editor.type_change("A"))
    assert not window.editor.outcome.cost_change
    with qtbot.waitSignal(window.controller.finished):
        click(window.plan_page.side.outcome.reoptimise)


def test_an_edit_says_that_it_stopped_the_solve_and_stop_says_that_it_kept_the_plan(
    window, planned, qtbot, monkeypatch
):
    solve_until_stopped(monkeypatch)
    window.controller.start()
    with qtbot.waitSignal(window.controller.finished):
        window.controller.stop()
    assert window.notice.isVisible() and window.controller.attempt.falls_short(window.controller.attempt.result)
    window.controller.start()
    type_in(window.plan_page.network_form.editors["speed"], "90")
    assert window.notice.isVisible() and not window.controller.running


def test_a_trivial_saving_is_not_listed(window, planned, qtbot, monkeypatch):
    tiny = suggestions.Suggestion("close", 0, 1, None, 0.01, window.document.shown.plan)
    monkeypatch.setattr(suggestions, "best_changes", lambda *_, **__: [tiny])
    best = reveal(window, window.plan_page.side.what_if).best_changes
    qtbot.waitUntil(lambda: best.note.text() == "No single change saves enough to matter.")
    assert not best.rows


def test_why_prices_the_other_ways_and_sends_the_freight(window, planned, qtbot):
    why, before = window.plan_page.why, window.document.shown.evaluation.cost
    assert not why.isVisible()
    window.document.select(Selection(demand=("A", "D")))
    settle()
    click(window.plan_page.side.selection_actions.why)
    qtbot.waitUntil(lambda: len(why.ways) == 3)
    assert texts(why.table, 0) == ["H (now)", "K", "D, direct"]
    promised = why.ways[1].extra_cost
    click_row(why.table, 1)
    click(why.send)
    assert path(window.document.scenario, "A", "D") == "AKD"
    assert window.document.shown.evaluation.cost == pytest.approx(before + promised)


def test_a_hub_study_ranks_the_changes_and_a_row_becomes_a_scenario(window, planned, qtbot):
    hubs, start = window.compare_page.hubs, window.document.project
    window.document.select(Selection(frozenset("AH")))
    pick(window.menus.plan, "Study the Hubs…")
    with qtbot.waitSignal(hubs.batch.ended, timeout=30_000):
        click(window.findChild(HubStudyDialog).confirm)
    settle()
    assert texts(hubs.table, 0) == ["Allow transfers at A", "Stop transfers at H"] and hubs.results[1].saving < 0
    assert window.document.project.scenarios == start.scenarios and hubs.conclusion.isVisible()
    results, saved = hubs.results, dumps(window.document.project)
    click(hubs.discard)
    settle()
    assert hubs.study is None and window.document.project == start
    window.document.open(loads(saved))
    reveal(window, hubs)
    settle()
    assert hubs.results == results
    click_row(hubs.table, 1)
    click(hubs.keep)
    assert window.document.scenario.name == "No transfers at H" and window.document.shown.evaluation.valid


def test_too_many_transfers_are_pointed_out_and_mended_by_one_click(window, qtbot):
    window.document.open(Project((milk_run(),), solver=SolverOptions(iterations=10, threads=1)))
    settle()
    caution = window.plan_page.side.overview.caution
    assert caution.isVisible() and "transferred 6 times" in caution.text.text()
    with qtbot.waitSignal(window.controller.finished):
        click(caution.offer)
    settle()
    assert window.document.shown.evaluation.transfers.max() <= 2 and not caution.isVisible()


def test_the_type_of_several_terminals_is_changed_at_once(window, planned):
    window.document.select(Selection(frozenset("AHK")))
    settle()
    assert [each.text() for each in window.plan_page.side.selection_actions.buttons] == [
        "Make break-bulks",
        "Make end-of-line",
    ]
    click(window.plan_page.side.selection_actions.buttons[1])
    figures = window.document.shown.evaluation
    assert figures.valid and not figures.transferred.any()
