"""The History page, and the replayed cost on the other pages."""

import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.canvas.interaction.hover import lane_tip
from ltlgui.dialogs.nights_dialog import NightsDialog
from ltlgui.editing.selection import Selection
from ltlgui.panels.results.plan_status import plan_status
from ltlgui.planning.variations import PARAMETERS
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.settings import SolverOptions
from ltlgui.window import import_commands
from tests.analysis.test_replays import AROUND_A_TRAILER, timed
from tests.analysis.three_in_a_row import A, B, in_a_row, planned, with_today
from tests.window.driving import click, open_small, reveal, settle

ONE_HEAVY_NIGHT = [5] * 6 + [17] + [5] * 3
SOLVE_MS = 300_000
"""The first solve under expected trailers may have to compile its proof."""


@pytest.fixture
def history(window, qtbot):
    """Opens a project, if one is given, and waits for the History page's figures."""

    def history(project=None):
        if project is not None:
            window.document.open(replace(project, solver=SolverOptions(iterations=10, threads=1)))
        page = reveal(window, window.history_page)
        qtbot.waitUntil(lambda: page.figures is not None)
        settle()
        return page

    return history


@pytest.fixture
def replays(monkeypatch):
    """Notes the thread of each replay, and holds it while `gate` is clear."""
    replay, threads, gate = ReplayedPlan.of, [], threading.Event()

    def held(scenario):
        threads.append(threading.current_thread())
        gate.wait(10)
        return replay(scenario)

    gate.set()
    monkeypatch.setattr(ReplayedPlan, "of", held)
    return threads, gate


def test_without_a_history_or_a_plan_there_is_one_sentence_and_a_button(window, qtbot):
    open_small(window, planned=True)
    assert not window.plan_page.side.replay.isVisible()
    page = reveal(window, window.history_page)
    assert page.empty.button.text() == "Import Shipments…" and not page.heading.isVisible()
    window.document.open(Project((Scenario(network=in_a_row([5] * 10)),), solver=SolverOptions(iterations=10)))
    assert "10 nights, Monday to Friday" in reveal(window, page).empty.text.text() and not page.chart.isVisible()
    with qtbot.waitSignal(window.controller.finished, timeout=SOLVE_MS):
        click(page.empty.button)
    qtbot.waitUntil(page.chart.isVisible)
    assert page.saving.import_today.isVisible() and not page.chart.plot.todays.isVisible()


def test_a_click_on_a_night_shows_it_on_the_map(window, history):
    page = history(with_today(in_a_row(ONE_HEAVY_NIGHT)))
    plot, state = page.chart.plot, page.night_map.state
    assert page.saving.amount.text() == "$900" and plot.bars.opts["height"].tolist() == [200] * 6 + [600] + [200] * 3
    assert state.night.title == "Tue 13 Jan 2026: 6 trailers; the mean is 2"
    assert "Trailers: 3" in lane_tip(state.scene, A, B)
    click(plot.viewport(), plot.position_of(2))
    assert state.scene.plan.evaluation.trailers.sum() == 2 and page.tables.nights.view.selected_rows() == [2]
    QTest.keyClick(plot, Qt.Key.Key_Right)
    assert state.night.title.startswith("Thu 8 Jan")
    page.tables.lanes.view.selectRow(1)
    assert window.document.selection == Selection(lane=("B", "C"))
    window.document.select(Selection(frozenset("A")))
    assert page.tables.terminals.view.selected_rows() == [1]


def test_a_nights_runs_are_listed_and_copied(history):
    tables = history(with_today(in_a_row(ONE_HEAVY_NIGHT))).tables
    tables.setCurrentWidget(tables.runs)
    click(tables.copy)
    rows = [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]
    assert [row[:3] for row in rows] == [["From", "To", "Trailers"], ["A", "B", "3"], ["B", "C", "3"]]
    assert tables.captions[tables.runs].text() == "Tue 13 Jan 2026: line-haul $600"


def test_todays_plan_is_named_and_not_scolded_for_late_freight(window):
    window.document.open(replace(with_today(in_a_row([5] * 10, max_hours=1.5)), current="Today"))
    status = plan_status(window.document, window.controller)
    assert (status.headline, status.tone, status.findings_title) == ("Today's plan", "muted", "1 late demand")


def test_a_scenario_that_lacks_newer_nights_says_so(history):
    later = Scenario("Later", in_a_row([5] * 15))
    page = history(Project((planned(in_a_row([5] * 10)), later)))
    assert page.heading.note.text().startswith("“Later” has newer nights, to Fri 23 Jan 2026")


def test_a_closed_day_moves_its_freight_and_the_demand_follows_unless_it_was_changed(window, history):
    page = history(with_today(in_a_row([5] * 10, min_frequency=10)))
    assert not page.heading.weekdays[5].isEnabled() and not page.heading.note.isVisible()
    page.heading.weekdays[0].click()
    settings = history().figures.cost.costed.network.settings
    assert page.heading.found.text() == "8 nights, Tuesday to Friday" and "out of date" in page.caution.text.text()
    assert (settings.days, settings.min_frequency) == (4, 8)
    assert page.figures.nights["freight"].values[:2].tolist() == [26, 13]
    window.document.edit_network("Scale", scaled := PARAMETERS["demand"].applied(window.document.network, 110))
    history().heading.weekdays[0].click()
    assert window.document.network.demand is scaled.demand and history().heading.note.isVisible()


def test_a_scenario_for_some_nights_is_compared_on_those_nights(window, history, qtbot):
    page = history(with_today(in_a_row(ONE_HEAVY_NIGHT)))
    click(page.heading.plan_for)
    click(window.findChild(NightsDialog).confirm)
    network = window.document.network
    assert window.document.project.current == "Tuesdays" and network.demand.quantity[0, 2] == 11
    assert (network.settings.days, network.settings.min_frequency) == (1, 1)
    assert history().heading.found.text() == "2 nights, Tuesday"
    with qtbot.waitSignal(window.controller.finished, timeout=SOLVE_MS):
        window.controller.start()
    verdict = reveal(window, window.compare_page.compare).verdict
    qtbot.waitUntil(lambda: verdict.replay.text().startswith("Replayed on the same 2 nights"))
    assert window.compare_page.compare.comparison.names == ("Base", "Tuesdays")


def test_after_importing_todays_plan_the_page_comes_back_with_the_saving(window, history, monkeypatch):
    def run_import(document, *_):
        document.edit("Import", replace(project, current="Today"))

    project = with_today(in_a_row([5] * 10))
    monkeypatch.setattr(import_commands, "run_import", run_import)
    click(history(Project(project.scenarios[:1])).saving.import_today)
    assert window.document.project.current == "Base" and history().saving.amount.text() == "$1,000"


def test_removing_the_history_keeps_the_plans_and_can_be_undone(window, history):
    page = history(project := with_today(in_a_row([5] * 10)))
    click(page.heading.remove)
    assert not any(each.network.history or each.out_of_date for each in window.document.project.scenarios)
    assert page.empty.isVisible() and page.figures is None
    window.document.undo_stack.undo()
    assert window.document.project.scenarios == project.scenarios and history().saving.amount.text() == "$1,000"


@pytest.mark.parametrize("where", ["plan", "timetable", "compare", "history"])
def test_a_replay_far_from_the_plan_says_why_and_one_click_mends_it(window, history, qtbot, where):
    project = with_today(in_a_row(AROUND_A_TRAILER, trailers="whole"))
    if where == "timetable":
        project = with_today(in_a_row([1, 11] * 5, trailers="whole"))
        project = project.with_scenario(timed(project.scenario))
    history(project)
    card = {
        "plan": window.plan_page.side.replay,
        "timetable": window.timetable_page.panel.replay,
        "compare": window.compare_page.compare.verdict,
        "history": window.history_page,
    }[where].caution
    reveal(window, card)
    qtbot.waitUntil(lambda: card.isVisible() and "mean night" in card.text.text())
    with qtbot.waitSignal(window.controller.finished, timeout=SOLVE_MS):
        click(card.offer)
    assert window.document.network.settings.trailers == "expected" and not window.document.scenario.out_of_date


def test_replays_run_in_the_background_once_and_old_figures_go_at_once(window, history, qtbot, replays):
    threads, gate = replays
    page, note = history(with_today(in_a_row([5] * 10))), window.plan_page.side.replay
    verdict = reveal(window, window.compare_page.compare).verdict
    qtbot.waitUntil(lambda: "costs $1,000 (50.00%) less" in verdict.replay.text())
    reveal(window, window.plan_page)
    qtbot.waitUntil(lambda: note.figure.text() == "1,000")
    assert len(threads) == 2 and threading.main_thread() not in threads
    gate.clear()
    for cost in (2, 3, 4, 5):
        window.plan_page.network_form.store("cost_per_distance", cost)
        settle()
    assert note.text.text() == "Replaying 10 nights…" and note.figure.text() == "–"
    assert not reveal(window, page).saving.isVisible()
    gate.set()
    assert history().saving.amount.text() == "$5,000" and len(threads) == 5
