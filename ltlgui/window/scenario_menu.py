"""The Scenarios menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from ltlgui.dialogs.scenario_dialogs import NameDialog, SolveAllDialog, VariationDialog
from ltlgui.panels.text import menu_text
from ltlgui.planning.variations import BASELINES, PARAMETERS, Parameter, with_baseline, without_transfers_at
from ltlgui.project.scenario import Scenario
from ltlgui.project.scenario_list import add_scenario, add_under_free_name, delete_current, free_name, rename_current
from ltlgui.solving.batch import SolveAll
from ltlgui.solving.controller import SolveController
from ltlgui.solving.kernels import ChangeDeferrer
from ltlgui.window.control_behaviour import finish_typing

MOST_HUBS_LISTED = 20


class ScenarioMenu(QMenu):
    comparison_wanted = Signal(str, str)
    """With the names of the scenarios before and after."""

    def __init__(self, controller: SolveController, batch: SolveAll, deferrer: ChangeDeferrer, window: QWidget) -> None:
        super().__init__("&Scenarios", window)
        self._controller, self._document, self._batch, self._window = controller, controller.document, batch, window
        self._deferrer = deferrer
        self.new = self.addAction("&New…", partial(self._ask_for_copy, with_plan=False))
        self.duplicate = self.addAction("&Duplicate…", partial(self._ask_for_copy, with_plan=True))
        self.duplicate.setShortcut(QKeySequence("Ctrl+Shift+D"))
        self.changes = self.addMenu("Duplicate with a C&hange")
        self.changes.addAction("Demand +10%", partial(self._vary_from_menu, PARAMETERS["demand"], 110))
        self.changes.addAction("Demand −10%", partial(self._vary_from_menu, PARAMETERS["demand"], 90))
        self.changes.addAction("A Higher Frequency", self._raise_frequency)
        self.hubs = self.changes.addMenu("No Transfers At")
        self.hubs.aboutToShow.connect(partial(self._list_hubs, self.hubs, self._duplicate_without_transfers))
        self.hubs_to_compare = QMenu(window)
        """For a button elsewhere: the same hubs, each leading straight to its comparison."""
        self.hubs_to_compare.aboutToShow.connect(
            partial(self._list_hubs, self.hubs_to_compare, self.compare_without_transfers)
        )
        self.changes.addAction("Another Change…", self._ask_for_variation)
        self.baselines = self.addMenu("Add a &Baseline")
        for name in BASELINES:
            add = partial(self._add_baseline, name)
            self.baselines.addAction(name, partial(deferrer.make_when_ready, f"Baseline: {name}", add))
        self.additions = self.actions()
        """The ways to add a scenario."""
        self.addSeparator()
        self.rename = self.addAction("&Rename…", self._ask_for_name)
        self.delete = self.addAction("De&lete", self._delete)
        self.today = QAction("This Is &Today's Plan", self, checkable=True)
        self.today.triggered.connect(self._mark_as_today)
        self.addAction(self.today)
        self.addSeparator()
        self.solve_all = self.addAction("Solve &All…", lambda: SolveAllDialog(batch, window).open())
        self.aboutToShow.connect(partial(finish_typing, window))
        self._document.project_changed.connect(self._enable)
        batch.changed.connect(self._enable)
        self._enable()

    @Slot()
    def _enable(self) -> None:
        project = self._document.project
        self.delete.setEnabled(len(project.scenarios) > 1)
        self.today.setChecked(project.today == project.current)
        self.today.setEnabled(project.scenario.solution is not None or self.today.isChecked())
        for action in (self.changes.menuAction(), self.baselines.menuAction()):
            action.setEnabled(len(project.scenario.network.terminals) > 1)
        self.solve_all.setEnabled(not self._batch.running)

    def _on_screen(self) -> Scenario:
        """The current scenario, with the best plan so far if it is being solved."""
        best = self._controller.best_so_far()
        return best if best and best.id == self._document.scenario.id else self._document.scenario

    def _add(self, scenario: Scenario) -> None:
        self._document.edit(f"Add scenario {scenario.name}", add_under_free_name(self._document.project, scenario))

    def _ask_for_copy(self, with_plan: bool) -> None:
        def add(name: str) -> None:
            scenario = self._on_screen()
            copy = replace(scenario, name=name) if with_plan else Scenario(name, scenario.network)
            self._document.edit(f"Add scenario {name}", add_scenario(self._document.project, copy))

        finish_typing(self._window)
        project = self._document.project
        title, what = ("Duplicate Scenario", "and its plan") if with_plan else ("New Scenario", "but no plan")
        intro = f"It starts with the inputs of “{project.current}”, {what}. Changes to one leave the other as it is."
        name = free_name(project, project.current if with_plan else "New scenario")
        NameDialog(title, intro, name, add, self._window).open()

    def _ask_for_name(self) -> None:
        def rename(name: str) -> None:
            self._document.edit("Rename scenario", rename_current(self._document.project, name))

        name = self._document.project.current
        NameDialog("Rename Scenario", f"Give “{name}” another name.", name, rename, self._window).open()

    def _ask_for_variation(self) -> None:
        VariationDialog(self._document.network, self._vary, self._window).open()

    def _vary(self, parameter: Parameter, value: float) -> None:
        self._add(parameter.variation(self._on_screen(), value))

    def _vary_from_menu(self, parameter: Parameter, value: float) -> None:
        with self._document.telling_refusal():
            self._vary(parameter, value)

    def _raise_frequency(self) -> None:
        frequency, network = PARAMETERS["min_frequency"], self._document.network
        self._vary_from_menu(frequency, network.settings.min_frequency + 1)
        if warning := frequency.overrides(network):
            self._document.refused.emit(warning)

    def _add_baseline(self, name: str) -> None:
        """Adds a baseline. Where scenarios have different inputs, its name says whose it has."""
        source, scenarios = self._on_screen(), self._document.project.scenarios
        alike = all(each.network is source.network or each.network == source.network for each in scenarios)
        self._add(replace(with_baseline(source, name), name=name if alike else f"{name} ({source.name})"))

    @Slot(str)
    def compare_without_transfers(self, terminal: str) -> None:
        """Solves a copy in which the terminal transfers nothing, and asks for it to be compared with its source."""

        def solve_and_compare(source: str) -> None:
            self._controller.start()
            self.comparison_wanted.emit(source, self._document.project.current)

        self._duplicate_without_transfers(terminal, solve_and_compare)

    def _duplicate_without_transfers(self, terminal: str, then: Callable[[str], None] | None = None) -> None:
        """Adds the copy once the solver is ready. `then` gets the name of its source."""

        def add() -> None:
            source = self._on_screen()
            self._add(without_transfers_at(source, terminal))
            if then:
                then(source.name)

        network = self._document.network
        self._deferrer.make_when_ready(f"Stop transfers at {network.labels[network.index[terminal]]}", add)

    def _list_hubs(self, menu: QMenu, choose: Callable[[str], None]) -> None:
        """Lists the selected break-bulks first, then those that transfer most."""
        network, shown, selected = self._document.network, self._document.shown, self._document.selection.terminals
        transferred = dict(zip(network.ids, shown.evaluation.transferred, strict=True)) if shown else {}
        hubs = [each for each in network.terminals if each.type == "breakbulk"]
        hubs.sort(key=lambda each: (each.id not in selected, -transferred.get(each.id, 0)))
        menu.clear()
        for hub in hubs[:MOST_HUBS_LISTED]:
            menu.addAction(menu_text(hub.label), partial(choose, hub.id))
        if not 0 < len(hubs) <= MOST_HUBS_LISTED:
            menu.addAction("Select another to list it" if hubs else "There is no break-bulk").setEnabled(False)

    def _delete(self) -> None:
        self._document.edit(f"Delete scenario {self._document.project.current}", delete_current(self._document.project))

    @Slot(bool)
    def _mark_as_today(self, marked: bool) -> None:
        project = self._document.project
        step = "Mark as today's plan" if marked else "Unmark today's plan"
        self._document.edit(step, replace(project, today=project.current if marked else None))
