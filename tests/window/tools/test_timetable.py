from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ltlgui.analysis.comparison import compare
from ltlgui.analysis.timetable_details import dock_night
from ltlgui.editing.save_state import SaveLocation
from ltlgui.editing.selection import Selection
from ltlgui.project.scenario import Project
from ltlgui.project.settings import SolverOptions
from ltlgui.storage.project_file import dumps, loads
from solver import compile_kernels
from solver.compiling import TIMETABLE_KERNELS
from tests.project.night_run import night_scenario
from tests.project.two_clusters import two_clusters
from tests.window.driving import click, reveal, settle, type_in
from tests.window.tools.mouse import choose


def search(qtbot, panel):
    click(panel.run)
    qtbot.waitUntil(lambda: not panel.search.running, timeout=60_000)
    settle()


@pytest.fixture
def panel(window, qtbot):
    while not TIMETABLE_KERNELS.ready(1):
        pass
    window.files.save_state.open(Project((night_scenario(),)), SaveLocation("Night"))
    search(qtbot, reveal(window, window.timetable_page.panel))
    return window.timetable_page.panel


def texts(table):
    return [[column.text(row) for column in table.table.columns] for row in table.table.rows]


def retime(panel, row, text):
    panel.departures.table.selectRow(row)
    click(panel.departures.retime)
    type_in(panel.departures.table.indexWidget(panel.departures.table.currentIndex()), text)
    settle()


def show(panel, tab):
    panel.tabs.setCurrentIndex(tab)
    settle()


def test_one_button_gives_a_timetable_that_every_view_explains(window, panel):
    document = window.document
    assert panel.summary.text() == (
        "3 departures a day: 8,000 per period, 3,000 (60.00%) more than the plan. No timetable of this plan is cheaper."
    )
    assert texts(panel.departures.table)[1] == ["Bray", "Cork", "19:00", "01:30 +1", "1", "3", "30%", "600", "No"]
    assert reveal(window, window.plan_page.side.cost_card).timed_cost.text().endswith("8,000")
    reveal(window, panel)
    panel.departures.table.selectRow(0)
    assert document.selection.lane == ("A", "B")
    document.select(Selection(lane=("B", "C")))
    assert panel.departures.table.selected_rows().tolist() == [1, 2]

    document.select(Selection(frozenset("B")))
    show(panel, 1)
    night = dock_night(panel.timed, 1)
    assert [[each.minute for each in part] for part in (night.arrivals, night.departures)] == [[240], [0, 300]]
    assert night.on_dock[[239, 240, 299, 300]].tolist() == [0, 4, 4, 0]
    bar = panel.night.chart.bars(0)[0][0][0].center()
    assert panel.night.chart.tip_at(bar) == "Avon 19:00 → Bray 23:00: 1 trailer · load 6 · 60% full"
    QTest.mouseClick(panel.night.chart, Qt.MouseButton.LeftButton, pos=bar.toPoint())
    assert document.selection.lane == ("A", "B")

    document.select(Selection(demand=("A", "C")))
    show(panel, 2)
    assert texts(panel.journeys.steps)[2:] == [
        ["day 0, 23:00", "Arrives at Bray; handling takes 1 h"],
        ["day 1, 00:00", "Leaves Bray"],
        ["day 1, 06:30", "Arrives at Cork"],
        ["day 1, 08:00", "Due: 1 h 30 min to spare"],
    ]
    show(panel, 3)
    assert texts(panel.added_cost.table) == [["Bray", "Cork", "3,000", "1", "2", "00:00, 19:00"]]

    figures = {each.key: each for each in compare(night_scenario(), document.scenario).figures}
    assert (figures["timetable_cost"].first, figures["timetable_cost"].second) == (None, 8000)
    assert loads(dumps(document.project)).scenario.is_timed


def test_a_departure_is_moved_kept_and_undone(window, panel, qtbot):
    document, before = window.document, window.document.scenario
    retime(panel, 0, "25:70")
    assert document.scenario is before and "must be a time of day" in window.notice.text()

    retime(panel, 1, "00:00")
    assert panel.summary.text() == "2 departures a day: 5,000 per period, the same as the plan. 1 demand arrives late."
    click(panel.show_late)
    assert document.selection.demand == ("B", "C") and texts(panel.journeys.steps)[-1][1] == "Due: 4 h late"
    document.undo_stack.undo()
    show(panel, 0)
    assert document.scenario is before

    retime(panel, 0, "8:10 pm")
    assert "1 demand arrives late" in panel.summary.text()
    search(qtbot, panel)
    assert [(row[2], row[-1]) for row in texts(panel.departures.table)] == [
        ("20:10", "Yes"),
        ("19:00", "No"),
        ("01:15", "No"),
    ]
    panel.departures.table.selectRow(0)
    assert panel.departures.fix.text() == "Release"
    click(panel.departures.fix)
    assert not document.scenario.schedule.fixed


def test_the_timetable_goes_out_of_date_and_follows_its_terminals(window, panel, qtbot):
    document = window.document
    document.edit_network("Reorder", document.network.with_terminals(document.network.terminals[::-1]))
    settle()
    assert (panel.run.text(), panel.timed.evaluation.cost, document.shown.timed) == ("Update", 8000, None)
    retime(panel, 0, "19:30")
    assert "out of date" in window.notice.text()
    search(qtbot, panel)
    assert document.scenario.is_timed

    document.edit_network("Delete", document.network.with_terminals(document.network.terminals[::2]))
    for tab in range(panel.tabs.count()):
        show(panel, tab)
    search(qtbot, panel)
    assert "so it has no timetable" in window.notice.text()


def test_stop_keeps_the_best_and_an_edit_ends_the_search(window, panel, qtbot):
    document, before = window.document, window.document.scenario.schedule
    panel.reroute.setChecked(True)
    click(panel.run)
    qtbot.waitUntil(lambda: panel.summary.text().startswith("Searching"))
    search(qtbot, panel)
    assert document.scenario.is_timed and document.scenario.schedule is not before

    click(panel.run)
    document.edit_network("Slower", replace(document.network, settings=replace(document.network.settings, speed=99)))
    assert not panel.search.running and not document.scenario.is_timed


def test_solve_spares_a_plan_that_was_rerouted_and_compare_says_that_it_is_unlike(window, panel, qtbot):
    document = window.document
    rerouted = replace(document.scenario, solution=replace(document.scenario.solution, source="rerouted"))
    document.edit_scenario("Re-route", rerouted)
    settle()
    assert window.document.scenario.is_rerouted
    with qtbot.waitSignal(window.controller.finished, timeout=60_000):
        window.controller.start()
    assert document.project.scenarios[0] is rerouted and document.scenario.id != rerouted.id
    assert loads(dumps(document.project)).scenarios[0].is_rerouted
    assert compare(rerouted, night_scenario()).warnings and not compare(rerouted, rerouted).warnings


def test_a_solve_that_replaces_a_timed_plan_says_what_that_cost_to_run(window, qtbot):
    compile_kernels()
    window.document.open(Project((two_clusters("All direct", trailers="whole"),), solver=SolverOptions(iterations=10)))
    search(qtbot, reveal(window, window.timetable_page.panel))
    cost = window.document.shown.timed.evaluation.cost
    with qtbot.waitSignal(window.controller.finished, timeout=60_000):
        window.controller.start()
    assert f"{cost:,.2f}" in window.notice.text()
    settle()
    assert "with the plan that it was made for" in window.timetable_page.panel.summary.text()


def test_the_night_of_a_terminal_that_was_added_behind_the_tab(window, panel):
    show(panel, 1)
    reveal(window, window.data_page.terminals)
    click(window.data_page.terminals.add)
    window.document.select(Selection(frozenset(window.document.network.ids[-1:])))
    reveal(window, panel)
    assert panel.night.terminal.currentData() == window.document.network.ids[-1]


def test_the_departures_keep_to_the_selected_terminal(window, panel):
    view, network = panel.departures, window.document.network
    every = texts(view.table)
    name = every[-1][0]
    own = [row for row in every if row[0] == name]
    window.document.select(Selection(frozenset({network.ids[network.labels.index(name)]})))
    assert texts(view.table) == own != every and view.source.currentText() == f"From {name}"
    view.table.selectRow(0)
    assert window.document.selection.lane and texts(view.table) == own
    choose(view.source, "From all terminals")
    assert texts(view.table) == every
    choose(view.source, f"From {name}")
    assert texts(view.table) == own


def test_a_bar_shows_while_the_timetable_is_searched_for(panel, qtbot):
    assert not panel.bar.isVisible()
    panel.start_or_stop()
    panel._refresher.flush()
    assert panel.bar.isVisible()
    qtbot.waitUntil(lambda: not panel.bar.isVisible(), timeout=60_000)
