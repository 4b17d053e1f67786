from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from ltlgui.canvas.scene.projection import mercator
from ltlgui.canvas.scene.towns import towns_in_view
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.dialogs import prompts
from ltlgui.dialogs.towns import AddTownsDialog
from ltlgui.importing.checks import NOTHING_FOUND
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project
from tests.window.driving import click, menu_action, open_small, paste_in_cell, reveal, settle

DENVER = mercator(np.array([[-104.98, 39.74]]))[0]


def terminals(window):
    return [(each.label, each.utc_offset) for each in window.document.network.terminals]


def test_terminals_are_added_by_typing_towns(window):
    window.files.new()
    click(reveal(window, window.data_page.terminals).add_town)
    dialog = window.findChild(AddTownsDialog)
    for text in ("denv", "birming", "qqqq"):
        QTest.keyClicks(dialog.town, text)
        QTest.keyClick(dialog.town, Qt.Key.Key_Return)
    assert terminals(window) == [("Denver, CO", -7), ("Birmingham, AL", -6)]
    assert window.document.network.geographic and "qqqq" in dialog.status.text()
    dialog.accept()
    open_small(window)
    menu_action(window.menus.edit, "Add Town").trigger()
    assert "drawn on a plane" in window.notice.text()


def test_a_pasted_list_of_towns_is_looked_up(window):
    window.files.new(True)
    sheet = reveal(window, window.data_page.terminals)
    click(sheet.add)
    paste_in_cell(sheet, 0, "name", "City\tState\nPortland\tME\nReno\tNV")
    assert terminals(window)[1:] == [("Portland", -5), ("Reno", -8)], window.notice.text()


def test_a_drawn_terminal_is_named_for_its_town(window):
    window.files.new(True)
    settle()
    state = window.canvas.state
    state.set_viewport(replace(state.viewport, x=DENVER[0], y=DENVER[1], scale=15))
    for offset in (2, -1):
        window.canvas.map.add_terminal_at(state.viewport.rect.center() + QPointF(0, offset / 4))
    assert terminals(window) == [("Denver, CO", -7), ("Denver, CO 2", -7)]


def test_smaller_towns_appear_as_the_view_closes_in():
    def names(scale):
        return [gazetteer().names[each] for each in towns_in_view(Viewport(800, 500, True, *DENVER, scale))[0]]

    assert names(10) == []
    assert "Denver" in names(25)
    assert "Boulder" not in names(25)
    assert "Boulder" in names(200)


def test_an_open_network_is_checked_on_demand(window, user, monkeypatch):
    monkeypatch.setattr(prompts, "inform", lambda parent, text: user.warnings.append(text))
    open_small(window)
    check = menu_action(window.menus.edit, "Check the Network")
    check.trigger()
    network = window.document.network
    window.document.edit_network("Clear", replace(network, demand=network.demand.blank(5)))
    check.trigger()
    assert user.warnings[0] == NOTHING_FOUND
    assert "no demand at all" in user.warnings[1]


def test_a_twin_is_added_only_when_asked_twice_and_is_like_the_others(window):
    terminal = Terminal("Ft Worth, TX", -97.32, 32.73, type="end_of_line")
    window.document.open(Project.of(Network(geographic=True).with_terminals([terminal])))
    menu_action(window.menus.edit, "Add Town").trigger()
    dialog = window.findChild(AddTownsDialog)
    for said in ("Ft Worth, TX is there already", "as an end-of-line terminal"):
        QTest.keyClicks(dialog.town, "Fort Worth, TX")
        QTest.keyClick(dialog.town, Qt.Key.Key_Return)
        assert said in dialog.status.text()
    assert window.document.network.ids == ("Ft Worth, TX", "Fort Worth, TX")
