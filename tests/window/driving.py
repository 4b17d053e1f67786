"""Works the window with the mouse and the keyboard."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from ltlgui.editing.save_state import SaveLocation
from ltlgui.generators import paper_network
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.window.pages import page
from tests.solving.scripted import direct_plan

CONTROL = Qt.KeyboardModifier.ControlModifier


def settle():
    for _ in range(2):
        QApplication.processEvents()


def click(widget, point=None):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or QPoint())
    settle()


def press(window, key, modifiers=Qt.KeyboardModifier.NoModifier):
    window.activateWindow()
    settle()
    QTest.keyClick(window.focusWidget() or window, key, modifiers)
    settle()


def tile(window, title):
    return next(each for each in window.start_page.findChildren(QPushButton) if each.accessibleName() == title)


def open_small(window, size=5, planned=False):
    network = paper_network(size, 1)
    solution = Solution(direct_plan(size), network.fingerprint, "by_hand") if planned else None
    window.files.save_state.open(Project((Scenario(network=network, solution=solution),)), SaveLocation("Small"))
    settle()


def saved(window):
    return window.files.wait_for_save() and window.status.text().startswith("Saved")


def reveal(window, panel):
    page.reveal(panel)
    for group in getattr(panel, "groups", {}).values():
        group.heading.setChecked(True)
    settle()
    return panel


def type_in(field, text, enter=True):
    field.setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)
    if enter:
        QTest.keyClick(field, Qt.Key.Key_Return)
    settle()


def cell(sheet, row, field):
    return sheet.view.table.index(row, sheet.fields.index(field))


def click_cell(sheet, row, field):
    sheet.view.scrollTo(cell(sheet, row, field))
    click(sheet.view.viewport(), sheet.view.visualRect(cell(sheet, row, field)).center())


def type_in_cell(sheet, row, field, text):
    click_cell(sheet, row, field)
    QTest.keyClick(sheet.view, Qt.Key.Key_F2)
    type_in(sheet.view.indexWidget(cell(sheet, row, field)), text)


def paste_in_cell(sheet, row, field, text):
    click_cell(sheet, row, field)
    QApplication.clipboard().setText(text)
    QTest.keyClick(sheet.view, Qt.Key.Key_V, CONTROL)
    settle()


def menu_action(menu, text):
    return next(each for each in menu.actions() if each.text().replace("&", "").startswith(text))
