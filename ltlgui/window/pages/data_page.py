"""The Data page: the tables of inputs and results, and the commands that fill or check them."""

from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QStackedWidget, QTabWidget

from ltlgui.canvas.view import NetworkCanvas
from ltlgui.dialogs import prompts
from ltlgui.dialogs.generator_dialogs import DemandDialog
from ltlgui.dialogs.rule_dialogs import LockDialog
from ltlgui.dialogs.towns import AddTownsDialog
from ltlgui.importing.checks import NOTHING_FOUND, check_result
from ltlgui.panels.data_tables.demand_table import DemandTable
from ltlgui.panels.data_tables.destinations_table import DestinationsTable
from ltlgui.panels.data_tables.load_plan_table import LoadPlanTable
from ltlgui.panels.data_tables.pair_tables import LanesTable, PathsTable, ServicesTable
from ltlgui.panels.data_tables.terminals_table import TerminalsTable
from ltlgui.panels.layouts import across, down
from ltlgui.panels.results.utilisation import band_filter
from ltlgui.panels.scenarios.page_parts import EmptyState
from ltlgui.panels.text import push_button
from ltlgui.panels.whatif.editor import WhatIfEditor
from ltlgui.panels.whatif.outcome_card import OutcomeCard
from ltlgui.panels.whatif.selection_actions import SelectionActions
from ltlgui.project.volumes import volume_warning
from ltlgui.window.menus import Menus
from ltlgui.window.pages.page import Page, reveal, splitter
from ltlgui.window.pages.selection_column import SelectionColumn
from ltlgui.window.shared_filter import SharedFilter


class DataPage(Page):
    title, purpose = "Data", "Edit the terminals, demand and lanes, and read the plan, as tables."
    import_wanted = Signal()

    def __init__(self, editor: WhatIfEditor, canvas: NetworkCanvas) -> None:
        super().__init__()
        self._document = document = editor.document
        self._canvas = canvas
        self.terminals, self.demand, self.lanes = TerminalsTable(document), DemandTable(document), LanesTable(document)
        self.services, self.load_plan = ServicesTable(document), LoadPlanTable(document)
        self.paths, self.destinations = PathsTable(document), DestinationsTable(document)
        inputs = {"Terminals": self.terminals, "Demand": self.demand, "Lanes": self.lanes}
        results = {"Services": self.services, "Load plan": self.load_plan, "Paths": self.paths}
        self.tabs, self.column = QTabWidget(), SelectionColumn(document)
        for title, table in {**inputs, **results, "Destinations": self.destinations}.items():
            self.tabs.addTab(table, title)
            table.view.ask_mark = partial(prompts.ask_decimal_mark, self)
        self.selection_actions, self.outcome = SelectionActions(editor), OutcomeCard(editor)
        self.column.details.add_actions(self.selection_actions)
        self.column.add_card(self.outcome)
        self._lay_out()
        filtered = {title: table for title, table in {**inputs, **results}.items() if table is not self.demand}
        SharedFilter(canvas.state, self.column.small_map.state, filtered, self)

        self.demand.fill_demand.clicked.connect(self.generate_demand)
        self.terminals.add_town.clicked.connect(self.add_towns)
        self.lanes.see_trailers.clicked.connect(lambda: reveal(self.services))
        self.load_plan.add_lock.clicked.connect(lambda: LockDialog(document, self).open())
        document.opened.connect(self._follow_opening)
        document.network_changed.connect(self._leave_empty_state)

    def _lay_out(self) -> None:
        self.empty = EmptyState(self.purpose, "Import spreadsheets…")
        self.empty.button.clicked.connect(self.import_wanted)
        self.type_in = push_button("Type or paste terminals", act=lambda: reveal(self.terminals))
        self.empty.rows.insertLayout(self.empty.rows.count() - 1, across(1, self.type_in, 1))
        self._tables, self._states = splitter(self.tabs, self.column), QStackedWidget()
        self._states.addWidget(self.empty)
        self._states.addWidget(self._tables)
        self.setLayout(down(self._states, margins=(0, 0, 0, 0)))

    def add_to_menus(self, menus: Menus) -> None:
        menus.add(menus.edit, "Add &Town…", self.add_towns, "Ctrl+T")
        menus.add(menus.edit, "&Generate Demand…", self.generate_demand, "Ctrl+G")
        menus.add(menus.edit, "&Check the Network", self.check_network, "F7")

    @Slot()
    def generate_demand(self) -> None:
        if len(self._document.network.terminals) > 1:
            DemandDialog(self._document, self).open()
        else:
            self._document.refused.emit("Demand needs at least two terminals.")

    @Slot()
    def add_towns(self) -> None:
        network = self._document.network
        if network.terminals and not network.geographic:
            self._document.refused.emit("This network is drawn on a plane, where towns have no place.")
            return
        dialog = AddTownsDialog(self._document, self)
        dialog.added.connect(self._canvas.fit)
        dialog.open()

    @Slot()
    def check_network(self) -> None:
        network = self._document.network
        warnings = [*check_result(network), *filter(None, [volume_warning(network)])]
        if warnings:
            prompts.warn(self, "Some numbers look wrong.", "\n\n".join(warnings))
        else:
            prompts.inform(self, NOTHING_FOUND)

    @Slot(int)
    def list_band(self, lowest_percent: int) -> None:
        """Shows the services in one band of utilisation."""
        self._canvas.state.clear_filters()
        reveal(self.services)
        self.services.filter.setText(band_filter(lowest_percent))

    @Slot()
    def rank_waste(self) -> None:
        """Shows the services by the cost of their unused room."""
        self._canvas.state.clear_filters()
        reveal(self.services)
        self.services.rank_by_unused_room()

    @Slot()
    def _follow_opening(self) -> None:
        self.tabs.setCurrentWidget(self.terminals)
        self._states.setCurrentWidget(self._tables if self._document.network.terminals else self.empty)

    @Slot()
    def _leave_empty_state(self) -> None:
        if self._document.network.terminals:
            self._states.setCurrentWidget(self._tables)
