"""Real mouse and key events for tabs, lists, menus and the canvas."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.window.driving import click, settle

LEFT = Qt.MouseButton.LeftButton


def click_row(table, row):
    click(table.viewport(), table.visualRect(table.model().index(row, 0)).center())


def click_tab(window, panel):
    """On the page's own tab first."""
    page = next(each for each in window.pages if each.isAncestorOf(panel))
    tabs = panel.parentWidget().parentWidget()
    for bar, place in ((window.header.tabs, window.pages.index(page)), (tabs.tabBar(), tabs.indexOf(panel))):
        click(bar, bar.tabRect(place).center())


def choose(box, text):
    settle()
    assert box.findText(text) >= 0
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    settle()


def pick(menu, *texts):
    """Clicks through a menu and its submenus."""
    if not menu.isVisible():
        menu.popup(menu.parentWidget().mapToGlobal(menu.parentWidget().rect().center()))
    for text in texts:
        action = next(each for each in menu.actions() if each.text().replace("&", "") == text)
        assert action.isEnabled()
        if submenu := action.menu():
            # The mouse opens a submenu only after a delay.
            menu.setActiveAction(action)
            QTest.keyClick(menu, Qt.Key.Key_Right)
            menu = submenu
        else:
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    settle()


def right_click(surface, position):
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, position, surface.mapToGlobal(position))
    QApplication.sendEvent(surface, event)
    return QApplication.activePopupWidget()


def drag(surface, start, end):
    QTest.mousePress(surface, LEFT, pos=start)
    QTest.mouseMove(surface, (start + end) / 2)
    QTest.mouseMove(surface, end)
    QTest.mouseRelease(surface, LEFT, pos=end)
    settle()


def texts(table, column):
    return [table.model().index(row, column).data() for row in range(table.model().rowCount())]
