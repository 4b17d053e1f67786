from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project
from solver.model.problem import MAX_TERMINALS
from tests.canvas.scenes import CTRL, LEFT, SHIFT, Hand, pacific, star, via_hub

Key = Qt.Key


@pytest.fixture
def hand(qtbot):
    return Hand(qtbot, via_hub(star()))


def undoes_in_one_step(hand, start):
    edited = hand.document.project
    hand.document.undo_stack.undo()
    undone = hand.document.project
    hand.document.undo_stack.redo()
    return edited != start and undone == start and hand.document.project == edited


@pytest.mark.parametrize("on_map", [False, True])
def test_terminals_appear_where_they_are_clicked_and_stay_there(qtbot, on_map):
    hand = Hand(qtbot)
    if on_map:
        hand.canvas.map_action.trigger()
    start = hand.document.project
    hand.press(Key.Key_D)
    spots = [QPoint(100, 200), QPoint(600, 150), QPoint(350, 330), QPoint(20, 150)]
    for spot in spots[:3]:
        hand.click(spot)
    assert [hand.at(id) for id in hand.document.network.ids] == spots[:3]
    assert hand.document.network.geographic == on_map
    assert not hand.canvas.map_action.isVisible()
    hand.click(spots[0])
    hand.press(Key.Key_Escape)
    hand.click(spots[3])
    for _ in range(3):
        hand.document.undo_stack.undo()
    assert hand.document.project == start


def test_a_new_terminal_takes_an_id_that_is_free(qtbot):
    hand = Hand(qtbot, Project.of(Network().with_terminals([Terminal("T2", 0, 0)])))
    hand.canvas.set_drawing(True)
    hand.click(QPoint(50, 90))
    assert hand.document.network.ids == ("T2", "T3")


def test_one_terminal_too_many_is_refused(qtbot):
    full = Network().with_terminals(Terminal(str(k), k % 30, k // 30) for k in range(MAX_TERMINALS))
    hand = Hand(qtbot, Project.of(full))
    hand.canvas.set_drawing(True)
    with qtbot.waitSignal(hand.document.refused) as refusal:
        hand.click(QPoint(5, 90))
    assert "most supported" in refusal.args[0]
    assert hand.document.network is full


def test_a_drag_moves_a_terminal_and_puts_the_plan_out_of_date(hand):
    start, goal = hand.document.project, hand.at("N") + QPoint(60, 30)
    hand.press(Key.Key_D)
    hand.drag("N", goal, release=False)
    assert (hand.at("N") - goal).manhattanLength() <= 1
    assert hand.document.project is start
    hand.release(goal)
    assert (hand.at("N") - goal).manhattanLength() <= 1
    assert "out of date" in hand.notices()
    assert undoes_in_one_step(hand, start)


@pytest.mark.parametrize("start", [via_hub(star()), Project.of(star())])
@pytest.mark.parametrize("all_selected", [False, True])
def test_a_plain_drag_moves_no_terminal_and_says_how_to(qtbot, start, all_selected):
    hand = Hand(qtbot, start)
    if all_selected:
        hand.press(Key.Key_A, CTRL)
    hand.drag("N", goal := hand.at("N") + QPoint(60, 30), release=False)
    assert "choose Draw" in hand.notices()
    hand.release(goal)
    assert hand.document.project is start and "choose Draw" in hand.notices()


def test_a_terminal_cannot_be_dropped_on_another(hand, qtbot):
    start = hand.document.project
    hand.press(Key.Key_D)
    with qtbot.waitSignal(hand.document.refused) as refusal:
        hand.drag("N", "E")
    assert "on top of" in refusal.args[0] and hand.document.project is start


@pytest.mark.parametrize("interruption", ["escape", "right button", "another edit"])
def test_an_interrupted_drag_changes_nothing(hand, interruption):
    before = hand.document.network.terminals[3]
    hand.press(Key.Key_D)
    hand.drag("N", QPoint(500, 90), release=False)
    if interruption == "escape":
        hand.press(Key.Key_Escape)
    elif interruption == "right button":
        QTest.mouseClick(hand.map, Qt.MouseButton.RightButton, pos=QPoint(500, 90))
    else:
        hand.document.edit_network("Remove", hand.document.network.with_terminals(hand.document.network.terminals[2:]))
    hand.release(QPoint(500, 90))
    assert hand.document.network.terminals[-1] == before
    assert hand.state.scene.points[-1].tolist() == [0, 100]


def test_a_box_selects_terminals_that_then_move_together(hand):
    start = hand.document.project
    hand.drag(hand.at("W") - QPoint(20, 20), hand.at("H") + QPoint(20, 20), SHIFT)
    hand.click("N", CTRL)
    hand.click("H", CTRL)
    assert hand.document.selection.terminals == {"W", "N"}
    hand.press(Key.Key_D)
    hand.drag("N", hand.at("N") + QPoint(40, 0))
    hub, west, _, north = hand.document.network.terminals
    assert (hub.x, west.x + 100) == pytest.approx((0, north.x))
    assert north.x > 0
    assert undoes_in_one_step(hand, start)


def test_the_box_tool_needs_no_key_and_replaces_the_selection(hand):
    hand.click("N")
    hand.press(Key.Key_B)
    hand.drag(hand.at("E") + QPoint(20, 20), hand.at("H") - QPoint(20, 20))
    assert hand.document.selection.terminals == {"E", "H"}


def test_delete_takes_the_demand_along_and_undo_brings_it_back(hand):
    start = hand.document.project
    hand.click("W")
    hand.press(Key.Key_Delete)
    assert hand.document.network.ids == ("H", "E", "N")
    assert hand.document.network.demand.quantity.sum() == 5
    assert undoes_in_one_step(hand, start)
    hand.press(Key.Key_A, CTRL)
    hand.press(Key.Key_Delete)
    assert not hand.document.network.terminals
    hand.image()


def test_renaming_in_place_keeps_the_plan_current(hand):
    start = hand.document.project
    QTest.mouseDClick(hand.map, LEFT, pos=hand.at("N"))
    hand.type("Bedford x")
    hand.press(Key.Key_Backspace)
    hand.press(Key.Key_Return)
    assert hand.document.network.terminals[3].name == "Bedford"
    assert not hand.document.scenario.out_of_date
    assert hand.map.hasFocus()
    assert undoes_in_one_step(hand, start)


def test_a_name_is_dropped_by_escape_and_kept_by_a_click_elsewhere(hand):
    hand.click("N")
    for leave, name in ((lambda: hand.press(Key.Key_Escape), "İzmir"), (lambda: hand.click("E"), "x")):
        hand.press(Key.Key_F2)
        hand.type("x")
        leave()
        assert hand.document.network.terminals[3].name == name


def test_dragging_in_a_tree_asks_for_another_next_terminal(hand, qtbot):
    start = hand.document.project
    hand.click("E")
    with qtbot.waitSignal(hand.canvas.next_terminal_requested) as request:
        hand.drag("N", "E")
    assert request.args == ["N", "E", "E"]
    with qtbot.assertNotEmitted(hand.canvas.next_terminal_requested):
        hand.drag("N", QPoint(600, 100))
    assert hand.document.project is start


def test_a_terminal_dragged_over_the_date_line_gets_a_real_longitude(qtbot):
    hand = Hand(qtbot, Project.of(pacific()))
    goal = hand.along("Apia", "Papeete", 0.5, 40)
    hand.press(Key.Key_D)
    hand.drag("Suva", goal)
    assert -172 < hand.document.network.terminals[0].x < -150
    assert (hand.at("Suva") - goal).manhattanLength() <= 1


def test_a_plan_that_cannot_be_costed_any_more_is_said_to_be_out_of_date(hand):
    network = hand.document.network
    hand.document.edit_network("Unset", replace(network, settings=replace(network.settings, trailer_capacity=None)))
    assert hand.document.shown is None
    assert "out of date" in hand.notices()
