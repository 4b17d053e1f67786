import re
from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QComboBox, QFileDialog, QToolButton

from ltlgui.dialogs import prompts
from ltlgui.dialogs.importing.dialog import ImportDialog
from ltlgui.dialogs.manual import GUIDE, ManualWindow, manual_folder
from ltlgui.editing.selection import Selection
from tests.window.driving import click, menu_action, open_small, press, reveal, settle, type_in
from tests.window.tools.mouse import choose


def roll_over(box):
    for notch in (-120, -120, 120):
        how = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
        QApplication.sendEvent(box, QWheelEvent(QPointF(4, 4), QPointF(4, 4), QPoint(), QPoint(0, notch), *how))


def test_the_wheel_changes_no_box_in_the_window_or_in_a_dialog(window, qtbot):
    open_small(window, planned=True)
    window.document.select(Selection(frozenset({"T1"}), destination="T2"))
    settle()
    menu_action(window.scenario_menu.changes, "Another Change").trigger()
    qtbot.waitUntil(
        lambda: QApplication.focusWidget() is not None and QApplication.focusWidget().window() is not window
    )
    project, lists, numbers = (
        window.document.project,
        window.findChildren(QComboBox),
        window.findChildren(QAbstractSpinBox),
    )
    before = [each.currentIndex() for each in lists], [each.text() for each in numbers]
    for box in (*lists, *numbers):
        roll_over(box)
    assert ([each.currentIndex() for each in lists], [each.text() for each in numbers]) == before
    assert window.document.project is project


@pytest.mark.parametrize("page", ["plan_page", "data_page"])
def test_tab_goes_through_a_page_in_reading_order_and_leaves_tables(window, page):
    open_small(window, planned=True)
    reveal(window, getattr(window, page))
    plan, data, first = window.plan_page, window.data_page, window.header.tabs
    columns = {"plan_page": [plan.parameters, plan.canvas, plan.side], "data_page": [data.tabs, data.column]}
    parts, stops = [window.header, *columns[page]], []
    first.setFocus()
    while not stops or window.focusWidget() is not first:
        focused = window.focusWidget()
        spot = focused.mapTo(window, focused.rect().center())
        stops.append((next(k for k, part in enumerate(parts) if part.isAncestorOf(focused)), spot.y(), spot.x()))
        QTest.keyClick(focused, Qt.Key.Key_Tab)
        assert len(stops) < 100
    assert {part for part, *_ in stops} == set(range(len(parts)))
    for (part, y, x), (next_part, next_y, next_x) in pairwise(stops):
        assert next_part > part or next_y > y + 5 or (abs(next_y - y) <= 5 and next_x > x)


def test_a_button_shows_its_focus_only_after_tab(window):
    open_small(window)
    sheet = reveal(window, window.data_page.terminals)
    click(sheet.add)
    assert not sheet.add.property("tabbed")
    sheet.filter.setFocus()
    press(window, Qt.Key.Key_Tab)
    assert sheet.add.hasFocus() and sheet.add.property("tabbed")


def test_a_long_name_gets_the_spare_room(window):
    open_small(window, planned=True)
    name = "The terminal beside the old river harbour, north gate"
    sheet = reveal(window, window.data_page.load_plan)
    window.resize(2400, 768)
    window.data_page.terminals.refresher.flush()
    window.data_page.terminals.store([(0, 0, name)])
    settle()
    assert sheet.view.columnWidth(0) > sheet.view.fontMetrics().horizontalAdvance(name) > 260


def test_export_and_import_start_in_the_folder_of_last_time(open_window, monkeypatch, tmp_path, qtbot):
    (folder := tmp_path / "elsewhere").mkdir()
    first, offered = open_window(), []
    open_small(first)
    monkeypatch.setattr(
        prompts, "file_to_write", lambda _, __, path, ___: offered.append(path.parent) or folder / path.name
    )
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda _, __, start, ___: (offered.append(start) or [], ""))
    monkeypatch.setattr(
        ImportDialog, "exec", lambda dialog: (dialog.sources.buttons["Add Files…"].click(), dialog.reject())
    )
    menu_action(first.export_menu, "Map as SVG").trigger()
    first.importing._run([folder / "shipments.csv"])
    offered.clear()
    open_small(second := open_window())
    menu_action(second.export_menu, "Map as SVG").trigger()
    second.importing.from_files()
    assert offered == [folder, str(folder)]


def test_help_opens_the_guide_whose_links_lead_somewhere(window):
    menu_action(window.menus.help, "Terms").trigger()
    manual = window.findChild(ManualWindow)
    assert "Break-bulk" in manual.browser.toPlainText() and manual.browser.verticalScrollBar().value() > 0
    links = set(re.findall(r"(?<!!)\[[^]]+\]\(([\w-]+\.md[^)]*)\)", (manual_folder() / GUIDE).read_text("utf-8")))
    assert links
    for link in map(QUrl, links):
        manual.follow(link)
        assert manual.page == link.path() and bool(manual.browser.verticalScrollBar().value()) == link.hasFragment(), (
            link
        )
        click(manual.back)
        assert manual.page == GUIDE


def test_the_guide_has_contents_and_shows_what_follows_a_match(window):
    menu_action(window.menus.help, "User Guide").trigger()
    manual = window.findChild(ManualWindow)
    choose(manual.contents, "Recovery")
    assert manual.browser.cursorForPosition(QPoint(30, 14)).block().text() == "Recovery"
    type_in(manual.search, "Give or take")
    assert 0 < manual.browser.cursorRect().top() < manual.browser.viewport().height() / 2


def test_a_button_is_not_left_lit_by_its_menu(window):
    open_small(window)
    buttons = [each for each in window.findChildren(QToolButton) if each.text() in ("Export", "Scenario", "Filter")]
    for button, menu in zip(buttons, map(menu_of, buttons), strict=True):
        button.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
        menu.popup(QPoint(900, 600))
        menu.close()
        assert not button.underMouse()
    assert len(buttons) == 3


def menu_of(button):
    return button.menu() or button.defaultAction().menu()


def test_no_page_of_the_manual_shows_an_escaped_bar_or_links_outside_it(window):
    menu_action(window.menus.help, "User Guide").trigger()
    manual = window.findChild(ManualWindow)
    manual.follow(QUrl("commands.md"))
    assert "auto|paper" in manual.browser.toPlainText() and "\\|" not in manual.browser.toPlainText()
    assert [page.name for page in manual_folder().glob("*.md") if "](../" in page.read_text("utf-8")] == []
