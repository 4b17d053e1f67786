"""Small networks, and a planner's hand on a canvas."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ltlgui.canvas.view import NetworkCanvas
from ltlgui.editing.document import Document
from ltlgui.project.network import Network, Terminal
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.settings import Settings
from solver import Plan

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def star(**settings):
    """A hub H, 100 from each of W, E and N. W sends 18 to E and 2 to N; E sends 2 to W; N sends 5 to E."""
    terminals = [
        Terminal("H", 0, 0, "São Paulo"),
        Terminal("W", -100, 0, "<b>A&B", "end_of_line"),
        Terminal("E", 100, 0, "東京都", "end_of_line"),
        Terminal("N", 0, 100, "İzmir", "end_of_line"),
    ]
    network = Network(settings=Settings(trailer_capacity=10, speed=50, **settings)).with_terminals(terminals)
    return replace(network, demand=network.demand.with_cells([1, 1, 2, 3], [2, 3, 1, 2], quantity=[18, 2, 2, 5]))


def via_hub(network):
    """A project whose plan takes everything through the first terminal."""
    size = len(network.ids)
    following = np.zeros((size, size), int)
    following[0] = np.arange(size)
    np.fill_diagonal(following, -1)
    return Project((Scenario(network=network, solution=Solution(Plan(following), network.fingerprint, "by_hand")),))


def pacific():
    places = {"Suva": (178.4, -18.1), "Apia": (-171.8, -13.8), "Auckland": (174.8, -36.8), "Papeete": (-149.6, -17.5)}
    network = Network(geographic=True, settings=Settings(trailer_capacity=5))
    network = network.with_terminals(Terminal(name, *place) for name, place in places.items())
    return replace(network, demand=replace(network.demand, quantity=1 - np.eye(4)))


class Hand:
    def __init__(self, qtbot, project=None):
        self.qtbot, self.document = qtbot, Document(project)
        self.canvas = NetworkCanvas(self.document)
        self.map, self.state = self.canvas.map, self.canvas.state
        qtbot.addWidget(self.canvas)
        self.canvas.resize(700, 460)
        with qtbot.waitActive(self.canvas):
            self.canvas.show()
            self.canvas.activateWindow()
        self.canvas.map.setFocus()

    def at(self, place):
        return self.canvas.position_of(place) if isinstance(place, str) else place

    def along(self, first, second, share=0.3, right=3):
        """A point on the right of the way from one terminal to another, where its service is drawn."""
        start, step = QPointF(self.at(first)), QPointF(self.at(second) - self.at(first))
        side = QPointF(-step.y(), step.x()) / np.hypot(step.x(), step.y())
        return (start + step * share + side * right).toPoint()

    def click(self, place, keys=PLAIN):
        QTest.mouseClick(self.map, LEFT, keys, self.at(place))

    def drag(self, start, end, keys=PLAIN, release=True):
        start, end = self.at(start), self.at(end)
        QTest.mousePress(self.map, LEFT, keys, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(self.map, point)
        self.image()
        if release:
            self.release(end)

    def release(self, place):
        QTest.mouseRelease(self.map, LEFT, PLAIN, self.at(place))

    def scroll(self, place, notches):
        at, buttons, phase = QPointF(self.at(place)), Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
        wheel = QWheelEvent(at, at, QPoint(), QPoint(0, 120 * notches), buttons, PLAIN, phase, False)
        QApplication.sendEvent(self.map, wheel)

    def press(self, key, keys=PLAIN):
        QTest.keyClick(QApplication.activePopupWidget() or self.canvas.focusWidget(), key, keys)

    def type(self, text):
        for letter in text:
            self.press(letter)

    def menu(self, place):
        at = self.at(place)
        with self.qtbot.waitSignal(self.canvas.context_menu_requested) as opened:
            event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, self.map.mapToGlobal(at))
            QApplication.sendEvent(self.map, event)
        return opened.args[0]

    def choose(self, menu, text):
        action = next(each for each in menu.actions() if each.text() == text)
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def image(self):
        self.qtbot.waitUntil(lambda: self.map.settled)
        return self.map.grab().toImage()

    def shows(self, colour, near, reach=2):
        """Whether a pixel near that point has about that colour."""
        image, wanted = self.image(), np.array(QColor(colour).getRgb())
        around = [near + QPoint(x, y) for x in range(-reach, reach + 1) for y in range(-reach, reach + 1)]
        return any(np.abs(image.pixelColor(point).getRgb() - wanted).max() < 40 for point in around)

    def notices(self):
        return " ".join(notice.text for notice in self.map.notices())
