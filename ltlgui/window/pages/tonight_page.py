"""The Tonight page: from the day's pick-ups to each dock's trailers, and the changes that pay."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QWidget

from ltlgui.dialogs.drops import accept_as_copy, local_paths
from ltlgui.dialogs.tonight_dialogs import ChangeLimitsDialog
from ltlgui.panels.layouts import down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.scenarios.page_parts import PAGE_SPACING
from ltlgui.panels.tonight.changes import ChangesCard
from ltlgui.panels.tonight.night_box import NightBox
from ltlgui.panels.tonight.trailers import TrailersPanel
from ltlgui.panels.tonight.waiting_state import WaitingState
from ltlgui.solving.timetable_controller import TimetableController
from ltlgui.solving.tonight_controller import TonightController, terms_of
from ltlgui.window.file_commands import FileCommands
from ltlgui.window.import_commands import can_take, is_project
from ltlgui.window.menus import Menus
from ltlgui.window.pages.page import Page, reveal, splitter
from ltlgui.window.preferences import Preferences
from ltlgui.window.tonight.heading import TonightHeading
from ltlgui.window.tonight.output import TonightOutput
from ltlgui.window.tonight.source import TonightSource
from solver.tonight.search import default_threshold

_INVITATION = "Drop tonight's pick-ups here, to see the trailers that each dock needs and the changes that pay."
_OTHER_TERMS = "The terminals or the units are not those that this night's freight was read for."


class TonightPage(Page):
    title, purpose = "Tonight", "From the day's pick-ups to each dock's trailers, and the changes that pay tonight."

    def __init__(self, files: FileCommands, timetables: TimetableController, preferences: Preferences) -> None:
        super().__init__()
        self._document = document = files.document
        self._wants_timetable = False
        """Choosing a night makes one timetable unasked. One that is undone or outdated later waits for the button."""
        self.tonight = tonight = TonightController(document, self)
        self.source = TonightSource(tonight, document, preferences, self)
        self.heading, self.empty = TonightHeading(document, tonight), WaitingState(files.controller, timetables)
        self.first_night = NightBox()
        self.trailers, self.changes = TrailersPanel(), ChangesCard(tonight)
        self.output = TonightOutput(tonight, files, preferences, self.trailers.selected_terminal)
        self._lay_out()
        self.setAcceptDrops(True)
        runs = files.controller.running_changed, timetables.running_changed
        LazyRefresh(self, self._refresh, document.project_changed, files.save_state.changed, tonight.changed, *runs)
        tonight.progressed.connect(self.empty.show_progress)
        self.source.chosen.connect(self._want_timetable)
        self.heading.open.clicked.connect(self.source.ask_for_file)
        self.changes.options.clicked.connect(self._ask_for_limits)
        for box in (self.heading.nights, self.first_night):
            box.chosen.connect(self.source.choose_date)

    def _lay_out(self) -> None:
        self.empty.rows.insertWidget(self.empty.rows.count() - 1, self.first_night, 0, Qt.AlignmentFlag.AlignHCenter)
        columns = splitter(self.trailers, self.changes)
        columns.setProperty("role", "")
        columns.setHandleWidth(8)
        columns.setStretchFactor(1, 1)
        columns.setSizes([5900, 4100])
        self._body = QWidget()
        self._body.setLayout(down((columns, 1), self.output, margins=(0, 0, 0, 0), spacing=6))
        self.setLayout(down(self.heading, (self._body, 1), (self.empty, 1), **PAGE_SPACING))

    def add_to_menus(self, menus: Menus) -> None:
        menus.add(menus.plan, "To&night", partial(reveal, self))

    def shut_down(self) -> None:
        for part in (self.source, self.output, self.tonight):
            part.shut_down()

    def _refresh(self) -> None:
        tonight, scenario, empty = self.tonight, self._document.scenario, self.empty
        choice = tonight.choice
        if self._wants_timetable and (choice is None or empty.make_timetable()):
            self._wants_timetable = False
        tonight.follow()
        self.heading.setVisible(choice is not None)
        self.heading.refresh()
        self.first_night.hide()
        box = self.heading.nights if choice else self.first_night
        box.fill(scenario, self.source.from_files, choice.date if choice else None)
        if choice is None and scenario.solution is not None:
            empty.say(_INVITATION, "Open File…", self.source.ask_for_file)
        elif choice and choice.terms != terms_of(scenario.network):
            empty.say(_OTHER_TERMS, "Read It Again", self.source.read_again)
        elif empty.lacks_timetable():
            self.first_night.hide()
        elif tonight.fault:
            empty.say(f"This night cannot be planned. {tonight.fault}")
        else:
            empty.say("Counting the trailers…", busy=tonight.figures is None)
        self.trailers.show_figures(tonight.figures)
        self.changes.refresh()
        self.output.refresh()
        self._body.setVisible(tonight.figures is not None)
        empty.setVisible(tonight.figures is None)

    @Slot()
    def _want_timetable(self) -> None:
        self._wants_timetable = True

    @Slot()
    def _ask_for_limits(self) -> None:
        tonight = self.tonight
        if tonight.figures:
            default = default_threshold(tonight.figures.prepared.night)
            ChangeLimitsDialog(self._document.network, tonight.limits, default, tonight.search_again, self).open()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        """A project, or anything while there are no terminals, is left to the window."""
        dropped = event.mimeData()
        if can_take(dropped) and self._document.network.terminals and not is_project(local_paths(dropped)):
            accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        accept_as_copy(event)
        paths = local_paths(event.mimeData())
        # The program that the drop came from is blocked until this returns, so any dialog is opened afterwards.
        QTimer.singleShot(0, self, partial(self.source.read, paths, None if paths else event.mimeData().text()))
