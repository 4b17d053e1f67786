"""The canvas and the panels, each in its dock, and what a click in one reveals in another."""

from functools import partial

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.cautions import Caution
from ltlgui.canvas.interaction.interactive_map import Tool
from ltlgui.canvas.view import NetworkCanvas
from ltlgui.dialogs import prompts
from ltlgui.dialogs.generator_dialogs import DemandDialog
from ltlgui.dialogs.rule_dialogs import LockDialog, OperatingDaysDialog, take_drawn_lane
from ltlgui.dialogs.towns import AddTownsDialog
from ltlgui.editing.selection import Selection
from ltlgui.importing.checks import NOTHING_FOUND, check_result
from ltlgui.panels.convergence_panel import ConvergencePanel
from ltlgui.panels.data_tables.demand_table import DemandTable
from ltlgui.panels.data_tables.load_plan_table import LoadPlanTable
from ltlgui.panels.data_tables.pair_tables import LanesTable, PathsTable, ServicesTable
from ltlgui.panels.data_tables.terminals_table import TerminalsTable
from ltlgui.panels.destinations import DestinationList
from ltlgui.panels.details import DetailsPanel
from ltlgui.panels.parameters.network_form import NetworkForm
from ltlgui.panels.parameters.solver_form import SolverForm
from ltlgui.panels.results.cost_card import CostCard
from ltlgui.panels.results.overview import Overview
from ltlgui.panels.results.utilisation import band_filter
from ltlgui.project.volumes import volume_warning
from ltlgui.solving.controller import SolveController
from ltlgui.window.docks import Docks
from ltlgui.window.shared_filter import SharedFilter
from solver import Result


class PlanPanels(QObject):
    def __init__(self, controller: SolveController, docks: Docks, window: QWidget) -> None:
        super().__init__(window)
        self._document = document = controller.document
        self._controller, self._docks, self._window = controller, docks, window
        self.canvas = NetworkCanvas(document)
        self.network_form, self.solver_form = NetworkForm(document), SolverForm(document)
        self.destinations = DestinationList(document)
        self.cost_card, self.overview = CostCard(document, controller), Overview(document, controller)
        self.details = DetailsPanel(document)
        self.convergence = ConvergencePanel(document, controller)
        self.services, self.load_plan, self.paths = (
            ServicesTable(document),
            LoadPlanTable(document),
            PathsTable(document),
        )
        self.terminals, self.demand, self.lanes = TerminalsTable(document), DemandTable(document), LanesTable(document)
        self._fill_docks()
        filtered = self.services, self.load_plan, self.paths, self.terminals, self.lanes
        SharedFilter(self.canvas.state, {docks.bottom.title_of(table): table for table in filtered}, self)

        for button in (self.network_form.fill_demand, self.demand.fill_demand):
            button.clicked.connect(self.generate_demand)
        self.network_form.days_wanted.connect(self._ask_for_days)
        self.network_form.fleet.lanes_wanted.connect(partial(docks.reveal_below, self.lanes))
        self.canvas.lane_drawn.connect(partial(take_drawn_lane, document, window))
        self.terminals.add_town.clicked.connect(self.add_towns)
        self.load_plan.add_lock.clicked.connect(self._ask_for_lock)
        for table in (self.services, self.load_plan, self.paths, self.terminals, self.lanes):
            table.view.clicked.connect(self._reveal_on_canvas)
        for editable in (self.paths, self.terminals, self.demand, self.lanes):
            editable.view.ask_mark = partial(prompts.ask_decimal_mark, window)
        self.overview.findings.chosen.connect(self._reveal_on_canvas)
        self.overview.chart.band_chosen.connect(self._list_band)
        self.overview.rank_waste.clicked.connect(self._rank_waste)
        self.overview.caution.accepted.connect(self._mend)
        self.details.navigated.connect(self._reveal_on_canvas)
        document.opened.connect(self.show_opened_project)
        document.selection_changed.connect(self._follow_selection)
        controller.running_changed.connect(self._follow_solve)
        controller.finished.connect(self._point_at_conflict)

    def _fill_docks(self) -> None:
        left, right, bottom = self._docks.all
        right.add_above_tabs(self.cost_card)
        for dock, panel, title in (
            (left, self.network_form, "Network"),
            (left, self.solver_form, "Solver"),
            (left, self.destinations, "Destinations"),
            (right, self.overview, "Overview"),
            (right, self.details, "Selection"),
            (bottom, self.convergence, "Convergence"),
            (bottom, self.services, "Services"),
            (bottom, self.load_plan, "Load plan"),
            (bottom, self.paths, "Paths"),
            (bottom, self.terminals, "Terminals"),
            (bottom, self.demand, "Demand"),
            (bottom, self.lanes, "Lanes"),
        ):
            dock.add(panel, title)

    @Slot()
    def generate_demand(self) -> None:
        if len(self._document.network.terminals) > 1:
            DemandDialog(self._document, self._window).open()
        else:
            self._document.refused.emit("Demand needs at least two terminals.")

    @Slot()
    def _ask_for_days(self) -> None:
        OperatingDaysDialog(self._document, self._window).open()

    @Slot()
    def add_towns(self) -> None:
        network = self._document.network
        if network.terminals and not network.geographic:
            self._document.refused.emit("This network is drawn on a plane, where towns have no place.")
            return
        dialog = AddTownsDialog(self._document, self._window)
        dialog.added.connect(self.canvas.fit)
        dialog.open()

    @Slot()
    def check_network(self) -> None:
        network = self._document.network
        warnings = [*check_result(network), *filter(None, [volume_warning(network)])]
        if warnings:
            prompts.warn(self._window, "Some numbers look wrong.", "\n\n".join(warnings))
        else:
            prompts.inform(self._window, NOTHING_FOUND)

    @Slot()
    def _ask_for_lock(self) -> None:
        LockDialog(self._document, self._window).open()

    @Slot()
    def _reveal_on_canvas(self) -> None:
        self.canvas.reveal_selection()

    @Slot()
    def _follow_selection(self) -> None:
        """A selection brings up its details in place of the overview, unless the overview is listing findings."""
        tabs = self._docks.right.tabs
        if tabs.currentWidget() in (self.overview, self.details) and not self.overview.findings.isVisible():
            tabs.setCurrentWidget(self.overview if self._document.selection == Selection() else self.details)

    @Slot()
    def show_opened_project(self) -> None:
        blank = not self._document.network.terminals
        self.canvas.set_drawing(blank)
        self._docks.bottom.tabs.setCurrentWidget(self.terminals if blank else self.convergence)

    @Slot(bool)
    def _follow_solve(self, running: bool) -> None:
        if running and self.canvas.map.tool in (Tool.DRAW, Tool.LANE):
            # What was drawn last is still selected, which would fade the rest of the plan.
            self.canvas.set_drawing(False)
            self._document.select(Selection())
            self._docks.bottom.tabs.setCurrentWidget(self.convergence)
        if running and self._docks.right.tabs.currentWidget() is self.details:
            self._docks.right.tabs.setCurrentWidget(self.overview)

    @Slot(int)
    def _list_band(self, lowest_percent: int) -> None:
        self.canvas.state.clear_filters()
        self._docks.bottom.reveal(self.services)
        self.services.filter.setText(band_filter(lowest_percent))

    @Slot()
    def _rank_waste(self) -> None:
        self.canvas.state.clear_filters()
        self._docks.bottom.reveal(self.services)
        self.services.rank_by_unused_room()

    @Slot(object)
    def _mend(self, caution: Caution) -> None:
        self._docks.left.reveal(self.network_form)
        self.network_form.point_out(caution.setting)
        if caution.value is not None:
            self.network_form.store(caution.setting, caution.value)
            self._controller.start()

    @Slot(object)
    def _point_at_conflict(self, result: Result | None) -> None:
        if result is not None and result.plan is None:
            self._docks.right.reveal(self.overview)
            self.overview.choose_first_finding()
