from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ltlgui.dialogs.rule_dialogs import LockDialog
from ltlgui.editing.selection import Selection
from ltlgui.project.matrices import Lock
from solver import Plan
from tests.window.driving import cell, click, click_cell, open_small, paste_in_cell, reveal, settle, type_in_cell


def test_the_tables_and_the_canvas_share_one_selection(window):
    open_small(window, planned=True)
    click_cell(reveal(window, window.data_page.services), 5, "load")
    assert window.document.selection == Selection(lane=("T2", "T3"))
    assert window.data_page.lanes.pair_at(reveal(window, window.data_page.lanes).view.selected_rows()[0]) == (
        "T2",
        "T3",
    )
    click_cell(reveal(window, window.data_page.demand), 3, "T1")
    assert window.data_page.paths.pair_at(reveal(window, window.data_page.paths).view.selected_rows()[0]) == (
        "T4",
        "T1",
    )
    click(window.canvas.map, window.canvas.position_of("T5"))
    assert reveal(window, window.data_page.terminals).view.selected_rows().tolist() == [4]


def test_the_keyboard_steps_through_the_destinations(window):
    open_small(window, planned=True)
    destinations = reveal(window, window.data_page.destinations)
    click_cell(destinations, 1, "name")
    QTest.keyClick(destinations.view, Qt.Key.Key_Down)
    assert window.document.selection.destination == "T3"
    window.canvas.filter_buttons.show_all.trigger()
    settle()
    assert window.document.selection.destination is None and not len(destinations.view.selected_rows())


def test_a_pasted_block_of_demand_is_one_undo_step_or_none(window):
    open_small(window)
    demand = reveal(window, window.data_page.demand)
    paste_in_cell(demand, 0, "T2", "10\t20\n99\t30\n")
    assert window.document.network.demand.quantity[:2, 1:3].tolist() == [[10, 20], [0, 30]]
    paste_in_cell(demand, 0, "T2", "11\tlots\n")
    assert "T1 to T3" in window.notice.text() and window.document.undo_stack.count() == 1
    demand.measure.setCurrentText("Max. time (h)")
    type_in_cell(demand, 2, "T1", "48")
    assert window.document.network.demand.max_hours[2, 0] == 48


def test_a_lane_is_overridden_locked_and_freed_again(window):
    open_small(window)
    lanes, start = reveal(window, window.data_page.lanes), window.document.network
    type_in_cell(lanes, 1, "cost", "250")
    paste_in_cell(lanes, 1, "lock", "closed")
    given = window.document.network.lanes
    assert (given.cost[0, 2], given.lock[0, 2]) == (250, Lock.CLOSED)
    lanes.view.selectAll()
    QTest.keyClick(lanes.view, Qt.Key.Key_Delete)
    assert window.document.network == start


def test_terminals_are_added_renamed_and_deleted_in_the_table(window):
    open_small(window)
    terminals = reveal(window, window.data_page.terminals)
    click(terminals.add)
    type_in_cell(terminals, 5, "name", "<b>A&B")
    assert window.document.network.terminals[5].name == "<b>A&B"
    assert "&lt;b&gt;A&amp;B" in cell(terminals, 5, "name").data(Qt.ItemDataRole.ToolTipRole)
    click(terminals.delete)
    assert len(window.document.network.terminals) == 5


def test_paths_and_throughput_show_against_their_limits(window):
    open_small(window, planned=True)
    document = window.document
    following = np.array(document.shown.plan.next)
    following[0, 4], following[1, 4] = 1, 2
    solution = replace(document.scenario.solution, plan=Plan(following))
    document.edit_scenario("By hand", replace(document.scenario, solution=solution))
    paths = reveal(window, window.data_page.paths)
    assert [cell(paths, row, "via").data() for row in (0, 3, 7)] == ["Direct", "T2 › T3", "T3"]
    type_in_cell(paths, 3, "max_transfers", "1")
    assert np.flatnonzero(paths.view.table.columns[paths.fields.index("transfers")].alarm).tolist() == [3]
    terminals = reveal(window, window.data_page.terminals)
    type_in_cell(terminals, 2, "transfer_capacity", "8")
    assert [cell(terminals, 2, field).data() for field in ("transfers", "capacity_used")] == ["2", "25%"]


def test_next_terminals_are_locked_with_or_without_a_plan(window):
    open_small(window)
    load_plan = reveal(window, window.data_page.load_plan)
    click(load_plan.add_lock)
    dialog = window.findChild(LockDialog)
    dialog.next_terminal.setCurrentText("T4")
    click(dialog.confirm)
    assert cell(load_plan, 0, "lock").data() == "T4"
    open_small(window, planned=True)
    click_cell(load_plan, 1, "next")
    load_plan.lock_selected(True)
    assert window.document.network.locked_next == {("T1", "T3"): "T3"}


def test_a_bar_of_the_chart_lists_its_services(window):
    open_small(window, planned=True)
    paste_in_cell(reveal(window, window.data_page.demand), 0, "T2", "5\t4.9\t3")
    window.document.select(Selection())
    settle()
    chart = reveal(window, window.plan_page.side.overview).chart
    assert chart.counts.tolist() == [0, 0, 17, 0, 0, 0, 1, 0, 0, 2]
    click(chart, QPoint(chart.width() - 3, 20))
    assert window.data_page.services.isVisible() and window.data_page.services.count.text() == "2 of 20 services"
