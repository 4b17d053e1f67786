"""For the long walk: LTLGUI_WALK_STEPS=10000 pytest tests/window/test_random_walk.py"""

import gc
import os
import random
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ltlgui.editing.selection import Selection
from ltlgui.editing.terminal_edits import delete_selected
from ltlgui.generators import carrier_network, paper_network
from ltlgui.project.network import Network
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.settings import SolverOptions
from ltlgui.solving.worker import SolveWorker
from ltlgui.storage.project_file import write_project
from tests.window.bounds import BoundLedger
from tests.window.driving import click, reveal, settle, type_in

STEPS = int(os.environ.get("LTLGUI_WALK_STEPS", 240))
TEXTS = ("", "0", "1", "2", "2.5", "40", "5000", "-3", "nan", "1e400", "T2", "closed", "open", "End-of-line", "<b>A&B")


class Walk:
    def __init__(self, window, user, files):
        self.window, self.user, self.files = window, user, files
        self.document, self.random = window.document, random.Random(1)
        self.plans_seen, self.bounds = 0, BoundLedger()
        self.document.about_to_open.connect(self.forget_start)
        self.start = None

    def forget_start(self):
        self.start = None

    def step(self):
        moves = {self.draw: 2, self.select: 2, self.delete: 1, self.set: 2, self.paste: 5, self.look: 2, self.undo: 3}
        moves |= {self.redo: 1, self.solve_or_stop: 5, self.wait: 3, self.switch: 1, self.save: 0.5, self.leave: 1}
        # Opening asks again if a solve ends meanwhile.
        self.user.answers[:] = [self.random.choice(["Don't Save", "Cancel"])] * 2
        move = self.random.choices(list(moves), list(moves.values()))[0] if self.window.docks.in_use else self.leave
        # Painting takes most of the time, so only some steps are painted.
        self.window.setUpdatesEnabled(self.random.random() < 0.2)
        move()
        settle()
        self.start = self.start or self.document.project
        if (shown := self.document.shown) is not None:
            self.plans_seen += 1
            assert shown.network is self.document.network and (shown.out_of_date or shown.evaluation.valid)
        self.bounds.check(self.window)

    def draw(self):
        self.window.canvas.set_drawing(True)
        click(self.window.canvas.surface, QPoint(self.random.randrange(50, 500), self.random.randrange(50, 300)))

    def select(self):
        if len(ids := self.document.network.ids) > 1:
            pair = tuple(self.random.sample(ids, 2))
            kinds = Selection(frozenset(pair[:1])), Selection(lane=pair), Selection(demand=pair, destination=pair[1])
            self.document.select(self.random.choice(kinds))

    def delete(self):
        delete_selected(self.document)

    def set(self):
        editors = reveal(self.window, self.window.workspace.network_form).editors
        editor = self.random.choice(list(editors.values()))
        if hasattr(editor, "selectAll"):
            type_in(editor, self.random.choice(TEXTS))
        else:
            QTest.keyClick(editor, self.random.choice([Qt.Key.Key_Up, Qt.Key.Key_Down]))

    def paste(self):
        name = self.random.choice(["terminals", "demand", "lanes", "paths", "load_plan"])
        view = reveal(self.window, getattr(self.window.workspace, name)).view
        if rows := view.table.rowCount():
            column = self.random.randrange(view.table.columnCount())
            view.sortByColumn(self.random.choice([-1, column]), Qt.SortOrder.DescendingOrder)
            view.setCurrentIndex(view.table.index(self.random.randrange(rows), column))
            QApplication.clipboard().setText(self.random.choice(TEXTS) + "\n")
            view.paste()

    def look(self):
        tabs = self.random.choice(self.window.docks.all).tabs
        tabs.setCurrentIndex(self.random.randrange(tabs.count()))

    def undo(self):
        self.window.commands.undo.trigger()

    def redo(self):
        self.window.commands.redo.trigger()

    def solve_or_stop(self):
        if self.document.network.demand.quantity.any():
            click(self.window.solve_button.button)

    def wait(self):
        QTest.qWait(15)

    def switch(self):
        self.document.switch_to(self.random.choice(self.document.project.scenarios).name)

    def save(self):
        self.user.paths[:] = [self.files[0].with_name("saved.ltlplan")]
        assert self.window.filing.save_as()

    def leave(self):
        if self.random.random() < 0.5:
            self.undo_everything()
        if self.random.random() < 0.2:
            self.window.filing.close()
        else:
            self.window.filing.open(self.random.choice(self.files))

    def undo_everything(self):
        self.window.controller.stop_now()
        self.document.undo_stack.setIndex(0)
        if self.start is not None:
            assert replace(self.document.project, current=self.start.current) == self.start

    def census(self):
        """What is alive once the first project is open again and every panel has shown it."""
        self.user.answers[:] = ["Don't Save"]
        self.window.filing.open(self.files[0])
        for dock in self.window.docks.all:
            for place in range(dock.tabs.count()):
                dock.tabs.setCurrentIndex(place)
                settle()
        while self.window.findChildren(SolveWorker):
            QTest.qWait(5)
        self.window.autosave.save_and_wait()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        networks = sum(type(each) is Network for each in gc.get_objects())
        return len(self.window.findChildren(QObject)), networks


def test_a_random_walk_neither_fails_nor_leaks_and_can_be_undone(window, user, tmp_path):
    files, options = [tmp_path / "plane.ltlplan", tmp_path / "map.ltlplan"], SolverOptions(iterations=30, threads=1)
    write_project(Project((Scenario(network=paper_network(6, 1)),), solver=options), files[0])
    scenarios = Scenario(network=carrier_network(9, 1)), Scenario("Smaller", carrier_network(5, 2))
    write_project(Project(scenarios, solver=options), files[1])
    walk, counts = Walk(window, user, files), []
    for _ in range(2):
        for _ in range(STEPS // 2):
            walk.step()
        walk.undo_everything()
        counts.append(walk.census())
    (objects, networks), (objects_later, networks_later) = counts
    assert walk.plans_seen > STEPS // 20 and window.faults.dialog is None and not user.warnings
    assert walk.bounds.networks_checked > 1
    assert objects_later <= objects + 40 and networks_later <= networks + 3
