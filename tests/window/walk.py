"""A user who does anything at all in the window, at random."""

import gc
import random
import time
from collections import Counter
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabWidget

from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.dialogs.hub_study_dialog import HubStudyDialog
from ltlgui.dialogs.prompts import Answer
from ltlgui.editing.selection import Selection
from ltlgui.editing.terminal_edits import delete_selected
from ltlgui.panels.whatif.terminal_box import TerminalBox
from ltlgui.project.network import Network
from ltlgui.solving.worker import SolveWorker
from tests.window.bounds import BoundLedger
from tests.window.driving import click, menu_action, reveal, settle, type_in
from tests.window.tools.mouse import drag

TEXTS = ("", "0", "1", "2", "2.5", "40", "5000", "-3", "nan", "1e400", "T2", "closed", "open", "End-of-line", "<b>A&B")
TIMES = ("19:00", "23:30", "2 am", "25:70", "")
FILTERS = ("", "", "T1", "new", "utilisation < 60", "load >", "from = T2", "<b>")


class Walk:
    def __init__(self, window, user, files):
        self.window, self.user, self.files = window, user, files
        self.document, self.random = window.document, random.Random(1)
        self.seen, self.bounds = Counter(), BoundLedger()
        self.document.about_to_open.connect(self.forget_start)
        self.start = None

    def forget_start(self):
        self.start = None

    def begin_with_a_timetable(self, path, scenario):
        """How far a solve gets between two steps depends on the machine, so this much is waited for."""
        self.user.answers[:] = [Answer.DONT_SAVE]
        self.window.files.open(path)
        self.document.switch_to(scenario)
        self.start = self.document.project
        search = self.window.timetable_page.panel.search
        self.window.controller.start()
        self.wait_while(lambda: self.window.controller.running, seconds=120)
        search.start(False)
        self.wait_while(lambda: search.running, seconds=120)
        assert self.document.scenario.is_timed
        page = reveal(self.window, self.window.history_page)
        self.wait_while(lambda: page.figures is None, seconds=120)
        self.replay()
        self.plan_tonight(seconds=120)
        self.bounds.check(self.window)

    def step(self):
        moves = {self.draw: 2, self.select: 2, self.delete: 1, self.set: 2, self.paste: 5, self.look: 2, self.undo: 3}
        moves |= {self.redo: 1, self.solve_or_stop: 5, self.wait: 3, self.switch: 1, self.save: 0.5, self.leave: 1}
        moves |= {
            self.change_fleet: 1,
            self.make_timetable: 2,
            self.retime: 1,
            self.filter: 1.5,
            self.ask: 1.5,
            self.drag: 1.5,
            self.replay: 2.5,
            self.plan_tonight: 2.5,
        }
        # Opening asks again if a solve ends meanwhile.
        self.user.answers[:] = [self.random.choice([Answer.DONT_SAVE, Answer.CANCEL])] * 2
        move = self.random.choices(list(moves), list(moves.values()))[0] if self.window.project_open else self.leave
        # Painting takes most of the time, so only some steps are painted.
        self.window.setUpdatesEnabled(self.random.random() < 0.2)
        move()
        settle()
        self.start = self.start or self.document.project
        if (shown := self.document.shown) is not None:
            features = {
                "plan": True,
                "vehicles": shown.network.vehicles,
                "service days": shown.network.has_service_days,
            }
            features |= {"timetable": shown.schedule, "filter": self.window.canvas.state.is_filtered}
            self.seen.update(name for name, present in features.items() if present)
            assert shown.timed is None or shown.schedule.fixed or shown.timed.evaluation.valid
            by_hand = self.document.scenario.solution and self.document.scenario.solution.source == "by_hand"
            assert shown.network is self.document.network and (shown.out_of_date or shown.evaluation.valid or by_hand)
        self.bounds.check(self.window)

    def draw(self):
        reveal(self.window, self.window.canvas).set_drawing(True)
        click(self.window.canvas.map, QPoint(self.random.randrange(50, 500), self.random.randrange(50, 300)))

    def select(self):
        if len(ids := self.document.network.ids) > 1:
            pair = tuple(self.random.sample(ids, 2))
            kinds = Selection(frozenset(pair[:1])), Selection(lane=pair), Selection(demand=pair, destination=pair[1])
            self.document.select(self.random.choice(kinds))

    def delete(self):
        delete_selected(self.document)

    def set(self):
        editors = reveal(self.window, self.window.plan_page.network_form).editors
        editor = self.random.choice(list(editors.values()))
        if hasattr(editor, "selectAll"):
            type_in(editor, self.random.choice(TEXTS))
        else:
            QTest.keyClick(editor, self.random.choice([Qt.Key.Key_Up, Qt.Key.Key_Down]))
        self.answer_dialogs()

    def paste(self):
        name = self.random.choice(["terminals", "demand", "lanes", "paths", "load_plan"])
        view = reveal(self.window, getattr(self.window.data_page, name)).view
        if rows := view.table.rowCount():
            column = self.random.randrange(view.table.columnCount())
            view.sortByColumn(self.random.choice([-1, column]), Qt.SortOrder.DescendingOrder)
            view.setCurrentIndex(view.table.index(self.random.randrange(rows), column))
            QApplication.clipboard().setText(self.random.choice(TEXTS) + "\n")
            view.paste()

    def change_fleet(self):
        fleet = reveal(self.window, self.window.plan_page.network_form).fleet
        if self.document.network.vehicles and self.random.random() < 0.7:
            row, table = self.random.randrange(len(self.document.network.vehicles)), fleet.view.table
            fleet.view.select_rows([row])
            cell, text = table.index(row, self.random.randrange(table.columnCount())), self.random.choice(TEXTS)
            self.random.choice([fleet.add.click, fleet.remove.click, lambda: table.setData(cell, text)])()
        else:
            self.random.choice(fleet.presets.menu().actions()).trigger()
        self.answer_dialogs()

    def make_timetable(self):
        """A timetable needs a plan, and each takes a moment."""
        panel, controller = reveal(self.window, self.window.timetable_page.panel), self.window.controller
        if self.document.shown is None or self.document.shown.out_of_date:
            self.solve_or_stop()
        self.wait_while(lambda: controller.running)
        controller.stop_now()
        settle()
        panel.reroute.setChecked(self.random.random() < 0.3)
        panel.tabs.setCurrentIndex(self.random.randrange(panel.tabs.count()))
        click(panel.run)
        self.wait_while(lambda: panel.search.running)

    def retime(self):
        panel = reveal(self.window, self.window.timetable_page.panel)
        panel.tabs.setCurrentIndex(0)
        settle()
        table = panel.departures.table
        if panel.timed and not panel.search.running and (rows := table.table.rowCount()):
            table.selectRow(self.random.randrange(rows))
            click(self.random.choice([panel.departures.retime, panel.departures.fix]))
            if editor := table.indexWidget(table.currentIndex()):
                type_in(editor, self.random.choice(TIMES))

    def replay(self):
        """Uses the History page, whose figures must be those of the scenario as it is now."""
        page = reveal(self.window, self.window.history_page)
        if self.document.network.history is None or self.document.shown is None:
            return
        self.wait_while(lambda: page.figures is None and not self.window.controller.running)
        if page.figures is None:
            return
        self.seen["replay"] += 1
        assert page.figures.cost.cost == ReplayedPlan.of(self.document.scenario).replay.cost
        page.tables.setCurrentIndex(self.random.randrange(page.tables.count()))
        view, plot = page.tables.currentWidget().view, page.chart.plot
        moves = {
            lambda: click(plot.viewport(), QPoint(self.random.randrange(plot.width()), 40)): 3,
            lambda: view.selectRow(self.random.randrange(view.table.rowCount() + 1)): 3,
            self.random.choice(page.heading.weekdays).click: 2,
            page.heading.plan_for.click: 1,
            page.caution.offer.click if page.caution.offer.isVisible() else self.wait: 1,
            page.heading.remove.click: 0.3,
            page.back_test.empty.button.click if page.back_test.isVisible() else self.look: 2,
        }
        self.random.choices(list(moves), list(moves.values()))[0]()
        self.answer_dialogs()

    def plan_tonight(self, seconds=0.15):
        """Uses the Tonight page, whose figures must be those of the scenario as it is now."""
        page = reveal(self.window, self.window.tonight_page)
        tonight, box = page.tonight, page.heading.nights if page.tonight.choice else page.first_night
        if box.isVisible() and (tonight.figures is None or self.random.random() < 0.2):
            box.activated.emit(self.random.randrange(box.count()))
            settle()
        if tonight.choice and page.empty.button.isVisible():
            click(page.empty.button)
        self.wait_while(lambda: tonight.searching or page.empty.bar.isVisible(), seconds)
        if tonight.figures is None:
            return
        self.seen["tonight"] += 1
        assert tonight.figures.prepared.network is self.document.network and self.document.scenario.is_timed
        self.user.answers[:] = [Answer.GO_ON]
        buttons = [
            page.changes.stop,
            page.changes.options,
            page.output.accept,
            *(row.tick for row in page.changes.rows),
        ]
        self.random.choice([page.heading.ask_for_terminal, page.heading.ask_for_lane, *(b.click for b in buttons)])()
        for each in page.heading.findChildren(TerminalBox):
            each.setCurrentIndex(self.random.randrange(each.count() + 1))
        self.answer_dialogs()

    def filter(self):
        canvas, name = self.window.canvas, self.random.choice(["services", "paths", "load_plan", "terminals", "lanes"])
        slider = self.random.choice(list(canvas.display_menu.sliders.values()))
        self.random.choice(
            [
                lambda: getattr(self.window.data_page, name).filter.setText(self.random.choice(FILTERS)),
                lambda: slider.setValue(self.random.randrange(101)),
                self.random.choice(list(canvas.display_menu.switches.values())).click,
                canvas.filter_buttons.show_all.trigger,
                lambda: click(canvas.rankings, QPoint(60, self.random.randrange(1, 300))),
            ]
        )()

    def ask(self):
        question = self.random.choice(["Why This Way", "Why This Way", "Best Single Changes", "Study the Hubs"])
        menu_action(self.window.menus.plan, question).trigger()
        for dialog in self.window.findChildren(HubStudyDialog):
            dialog.seconds.setValue(0)
        self.answer_dialogs()

    def drag(self):
        """From one terminal to another or into the open: it pans, moves, re-routes or draws a lane."""
        canvas = reveal(self.window, self.window.canvas)
        if len(ids := self.document.network.ids) > 1:
            self.random.choice(list(canvas.tools.values())).trigger()
            self.user.answers[:] = [self.random.choice([Answer.THIS_LANE, Answer.CANCEL])]
            start, end = map(canvas.position_of, self.random.sample(ids, 2))
            drag(canvas.map, start, end + self.random.choice([QPoint(), QPoint(30, 20)]))
            canvas.fit()

    def answer_dialogs(self):
        for dialog in self.window.findChildren(FormDialog):
            if dialog.isVisible() and self.random.random() < 0.6:
                dialog.confirm.click()
            dialog.close()

    def wait_while(self, busy, seconds=0.15):
        deadline = time.monotonic() + seconds
        while busy() and time.monotonic() < deadline:
            time.sleep(0.005)
            settle()

    def look(self):
        plan = self.window.plan_page
        reveal(self.window, self.random.choice(self.panels()))
        if self.random.random() < 0.3:
            self.random.choice([plan.fold_parameters, plan.fold_side]).trigger()

    def panels(self):
        in_tabs = [tabs.widget(k) for tabs in self.window.findChildren(QTabWidget) for k in range(tabs.count())]
        return [*in_tabs, *self.window.pages, self.window.plan_page.convergence, self.window.plan_page.why]

    def undo(self):
        self.window.menus.undo.trigger()

    def redo(self):
        self.window.menus.redo.trigger()

    def solve_or_stop(self):
        if self.document.network.demand.quantity.any():
            click(self.window.solve_button.button)

    def wait(self):
        QTest.qWait(15)

    def switch(self):
        self.document.switch_to(self.random.choice(self.document.project.scenarios).name)

    def save(self):
        self.user.paths[:] = [self.files[0].with_name("saved.ltlplan")]
        assert self.window.files.save_as()

    def leave(self):
        if self.random.random() < 0.5:
            self.undo_everything()
        if self.random.random() < 0.2:
            self.window.files.close()
        else:
            self.window.files.open(self.random.choice(self.files))

    def undo_everything(self):
        self.window.controller.stop_now()
        self.document.undo_stack.setIndex(0)
        if self.start is not None:
            assert replace(self.document.project, current=self.start.current) == self.start

    def census(self):
        """What is alive once the first project is open again and every panel has shown it."""
        self.user.answers[:] = [Answer.DONT_SAVE]
        self.window.files.open(self.files[0])
        for panel in self.panels():
            reveal(self.window, panel)
        while self.window.findChildren(SolveWorker):
            QTest.qWait(5)
        self.window.autosave.save_and_wait()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        networks = sum(type(each) is Network for each in gc.get_objects())
        return len(self.window.findChildren(QObject)), networks
