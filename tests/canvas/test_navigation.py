from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QTextDocumentFragment

from ltlgui.canvas.controls.terminal_choosers import find_terminals
from ltlgui.editing.selection import Selection
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project
from tests.canvas.scenes import CTRL, Hand, pacific, star, via_hub

Key = Qt.Key


@pytest.fixture
def hand(qtbot):
    return Hand(qtbot, via_hub(star()))


def all_in_view(hand):
    return all(hand.map.rect().contains(hand.at(id)) for id in hand.document.network.ids)


def test_pan_zoom_and_fit_are_no_edits(hand):
    west, north = hand.at("W"), hand.at("N")
    hand.drag(QPoint(100, 100), QPoint(130, 80))
    assert hand.at("W") == west + QPoint(30, -20)
    hand.scroll("N", 5)
    assert (hand.at("N") - north - QPoint(30, -20)).manhattanLength() <= 2
    assert not all_in_view(hand)
    hand.press(Key.Key_F)
    assert hand.at("W") == west
    assert hand.document.undo_stack.count() == 0


def test_the_view_follows_the_window_until_it_is_moved(hand):
    hand.canvas.resize(420, 300)
    assert all_in_view(hand)
    hand.scroll("H", 2)
    scale = hand.state.viewport.scale
    hand.canvas.resize(800, 600)
    assert hand.state.viewport.scale == scale


def test_an_import_and_its_undoing_are_brought_into_view(hand):
    hand.scroll("H", 4)
    hand.document.edit_network("Import", pacific())
    assert all_in_view(hand)
    hand.document.undo_stack.undo()
    assert all_in_view(hand)


@pytest.mark.parametrize("geographic", [False, True])
@pytest.mark.parametrize("places", [[(5, 5)], [(5, 5), (5, 5)], [(0, 90), (180, -90)], [(1e-12, 0), (0, 0)]])
def test_odd_networks_can_be_shown_at_any_zoom(qtbot, places, geographic):
    network = Network(geographic=geographic).with_terminals(Terminal(str(k), *xy) for k, xy in enumerate(places))
    hand = Hand(qtbot, Project.of(network))
    assert all_in_view(hand)
    for factor in (1e30, 1e-60):
        hand.canvas.zoom(factor)
        hand.image()


def test_each_direction_of_a_lane_is_selected_on_its_own_side(hand):
    for lane in (("W", "H"), ("H", "W")):
        hand.click(hand.along(*lane))
        assert hand.document.selection == Selection(lane=lane)
    hand.click(QPoint(100, 100))
    assert hand.document.selection == Selection()


def test_a_click_on_a_terminal_shows_its_tree_and_only_that_can_be_pointed_at(hand):
    hand.click("E")
    assert sorted(hand.state.scene.tree.ends.tolist()) == [[0, 2], [1, 0], [3, 0]]
    assert hand.canvas.trees.currentText() == "To 東京都"
    hand.click(hand.along("H", "W"))
    assert hand.document.selection == Selection(lane=("W", "H"), destination="E")
    hand.press(Key.Key_Escape)
    assert hand.document.selection == Selection()


def test_keys_step_round_the_destinations(hand):
    seen = []
    for key in (Key.Key_PageUp, Key.Key_PageDown, Key.Key_PageDown, Key.Key_PageUp, Key.Key_PageUp):
        hand.press(key)
        seen.append(hand.document.selection.destination)
    assert seen == ["N", "H", "W", "H", "N"]


def test_the_menu_of_two_terminals_leads_to_a_lane_that_is_not_served(hand):
    hand.click("W", CTRL)
    hand.click("N", CTRL)
    hand.choose(hand.menu("N"), "Lane <b>A&&B → İzmir")
    assert hand.document.selection == Selection(lane=("W", "N"))
    hand.menu(hand.along("W", "N", 0.5, 0)).close()
    assert hand.document.selection == Selection(lane=("W", "N"))


def test_a_right_click_selects_and_keeps_the_tree(hand):
    hand.click("E")
    hand.menu("N").close()
    assert hand.document.selection == Selection(frozenset({"N"}), destination="E")


@pytest.mark.parametrize(
    ("typed", "ids"),
    [("SAO p", ["H"]), ("izm", ["N"]), ("東京", ["E"]), ("<", ["W"]), ("a", ["W", "H"]), ("zz", []), (" ", [])],
)
def test_search_forgives_case_and_accents(typed, ids):
    assert [each.id for each in find_terminals(star(), typed)] == ids


def test_typing_a_name_selects_the_terminal_and_brings_it_into_view(hand):
    hand.scroll("W", 8)
    hand.press(Key.Key_Slash)
    hand.type("IZM")
    hand.press(Key.Key_Return)
    assert hand.document.selection.terminals == {"N"}
    assert hand.map.rect().contains(hand.at("N"))


def test_the_arrow_keys_choose_among_the_suggestions(hand):
    hand.press(Key.Key_Slash)
    hand.type("a")
    hand.press(Key.Key_Down)
    hand.press(Key.Key_Return)
    assert hand.document.selection.terminals == {"H"}


def test_tooltips_give_the_figures_and_keep_names_as_text(qtbot):
    network = star()
    hand = Hand(qtbot, via_hub(replace(network, locked_next={("W", "E"): "H"})))

    def tip(place):
        return QTextDocumentFragment.fromHtml(hand.map.tip_at(QPointF(hand.at(place)))).toPlainText().split("\n")

    assert tip("W") == ["<b>A&B", "End-of-line", "Sends 20, receives 2", "1 locked next terminal"]
    figures = "Load: 2", "Trailers: 1", "Utilisation: 20%", "Cost: 100", "Cost of unused room: 80"
    assert tip(hand.along("H", "W"))[:6] == ["São Paulo → <b>A&B", *figures]
    assert tip(QPoint(100, 100)) == [""]
