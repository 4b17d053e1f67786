"""The Timetable page: the timetable's views, beside a small map."""

from functools import partial

from PySide6.QtCore import Slot

from ltlgui.panels.layouts import down
from ltlgui.panels.timetable.timetable_panel import PURPOSE, TimetablePanel
from ltlgui.solving.controller import SolveController
from ltlgui.window.menus import Menus
from ltlgui.window.pages.page import Page, reveal, splitter
from ltlgui.window.pages.selection_column import SelectionColumn


class TimetablePage(Page):
    title, purpose = "Timetable", PURPOSE

    def __init__(self, controller: SolveController) -> None:
        super().__init__()
        self._document = document = controller.document
        self.panel, self.column = TimetablePanel(controller), SelectionColumn(document)
        self.setLayout(down(splitter(self.panel, self.column), margins=(0, 0, 0, 0)))
        document.project_changed.connect(self._show_map_if_timed)
        self._show_map_if_timed()

    def add_to_menus(self, menus: Menus) -> None:
        menus.add(menus.plan, "&Timetable", partial(reveal, self))

    def shut_down(self) -> None:
        self.panel.search.shut_down()

    @Slot()
    def _show_map_if_timed(self) -> None:
        self.column.setVisible(self._document.scenario.schedule is not None)
