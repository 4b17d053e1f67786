"""The dialogs that name a scenario, vary one, and choose which to solve."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QComboBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from ltlgui.analysis.table import exact_text
from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.importing.numbers import parse_number
from ltlgui.panels.scenarios.batch_progress import seconds_box
from ltlgui.panels.text import plain_label
from ltlgui.planning.variations import PARAMETERS, Parameter
from ltlgui.project.network import Network
from ltlgui.project.scenario import Project, Scenario
from ltlgui.solving.batch import SolveAll

USUAL_SECONDS = 30.0
_KEPT_SOURCES = {"by_hand": "made by hand", "imported": "imported", "baseline": "a baseline", "rerouted": "re-routed"}


class NameDialog(FormDialog):
    def __init__(self, title: str, intro: str, name: str, use: Callable[[str], None], parent: QWidget) -> None:
        super().__init__(title, intro, "OK", parent)
        self._use = use
        self.name = QLineEdit(name)
        self.name.selectAll()
        self.form.addRow("Name", self.name)
        self.name.setFocus()

    def apply(self) -> None:
        self._use(self.name.text().strip())


class VariationDialog(FormDialog):
    def __init__(self, network: Network, use: Callable[[Parameter, float], None], parent: QWidget) -> None:
        super().__init__("Duplicate with a Change", "Adds a copy of this scenario, with one change.", "Add", parent)
        self._network, self._use = network, use
        self.parameter, self.value, self._note = QComboBox(), QLineEdit(), plain_label(role="muted", wrap=True)
        for each in PARAMETERS.values():
            self.parameter.addItem(each.label, each.key)
        self.form.addRow("Parameter", self.parameter)
        self.form.addRow("New value", self.value)
        self.form.addRow("", self._note)
        self.parameter.currentIndexChanged.connect(self._describe)
        self._describe()

    def apply(self) -> None:
        self._use(PARAMETERS[self.parameter.currentData()], parse_number(self.value.text()))

    @Slot()
    def _describe(self) -> None:
        parameter = PARAMETERS[self.parameter.currentData()]
        self.value.setText(exact_text(parameter.value(self._network)))
        self._note.setText(f"{parameter.help}\n{parameter.overrides(self._network)}".strip())


class SolveAllDialog(FormDialog):
    """Asks which scenarios to solve. Plans that stand for something, such as today's, start unticked."""

    def __init__(self, batch: SolveAll, parent: QWidget) -> None:
        intro = "Each ticked scenario is solved in turn, starting from its own plan. You can go on working meanwhile."
        super().__init__("Solve All", intro, "Solve", parent)
        self._batch = batch
        project = batch.document.project
        self._names = [each.name for each in project.scenarios]
        self.scenarios = QListWidget()
        for each in project.scenarios:
            reason = _reason_to_keep(project, each)
            item = QListWidgetItem(each.name + f"  ({reason})" * bool(reason), self.scenarios)
            item.setCheckState(Qt.CheckState.Unchecked if reason else Qt.CheckState.Checked)
        self.scenarios.setFixedHeight(self.scenarios.sizeHintForRow(0) * min(max(len(self._names), 3), 12) + 8)
        self.seconds = seconds_box(project.solver.time_limit or USUAL_SECONDS)
        self.form.addRow(self.scenarios)
        self.form.addRow("Time limit", self.seconds)

    def apply(self) -> None:
        ticks = [self.scenarios.item(row).checkState() == Qt.CheckState.Checked for row in range(len(self._names))]
        if not any(ticks):
            raise ValueError("Tick at least one scenario.")
        self._batch.solve([name for name, tick in zip(self._names, ticks, strict=True) if tick], self.seconds.value())


def _reason_to_keep(project: Project, scenario: Scenario) -> str:
    if scenario.name == project.today:
        return "today's plan"
    if scenario.solution is None or scenario.out_of_date:
        return ""
    return _KEPT_SOURCES.get(scenario.solution.source, "")
