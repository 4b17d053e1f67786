"""The dialog that chooses the terminals of a hub study."""

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from ltlgui.analysis.formatting import format_count
from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.importing.numbers import parse_number
from ltlgui.panels.layouts import across
from ltlgui.panels.scenarios.batch_progress import seconds_box
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.panels.whatif.terminal_box import by_name
from ltlgui.planning.hub_study import SEEDS, HubStudy, change_title
from ltlgui.project.ranges import AMOUNT
from ltlgui.project.scenario import Scenario

_INTRO = (
    "At each ticked terminal in turn, transfers are allowed or stopped, and the plan on screen is solved again. "
    "Your scenario stays as it is."
)
_LEAST_SECONDS, _TERMINALS_A_SECOND = 3.0, 15


class HubStudyDialog(FormDialog):
    def __init__(
        self, scenario: Scenario, ticked: Collection[str], run: Callable[[HubStudy, float], None], parent: QWidget
    ) -> None:
        super().__init__("Study the Hubs", _INTRO, "Run", parent)
        self._scenario, self._run, network = scenario, run, scenario.network
        self.terminals = QListWidget()
        hubs = {each.id for each in network.terminals if each.type == "breakbulk"}
        for name, id in sorted(by_name(network), key=lambda each: (each[1] not in ticked, each[1] not in hubs)):
            item = QListWidgetItem(change_title(id not in hubs, name), self.terminals)
            item.setData(Qt.ItemDataRole.UserRole, id)
            item.setCheckState(Qt.CheckState.Checked if id in ticked else Qt.CheckState.Unchecked)
        self.terminals.setFixedHeight(self.terminals.sizeHintForRow(0) * min(len(network.ids), 12) + 8)
        self.running_cost = QLineEdit(placeholderText="0", alignment=Qt.AlignmentFlag.AlignRight)
        self.running_cost.setToolTip(tooltip("A plan's cost leaves this out, so without it no closing ever saves."))
        self.seconds = seconds_box(max(_LEAST_SECONDS, len(network.ids) // _TERMINALS_A_SECOND))
        self.duration = plain_label(role="muted")
        unit = plain_label(network.units.fill("{money} per {period}").strip(), "muted")
        self.form.addRow(self.terminals)
        self.form.addRow("Running a hub costs", across((self.running_cost, 1), unit))
        self.form.addRow("Time limit", self.seconds)
        self.form.addRow("", self.duration)
        self.terminals.itemChanged.connect(self._show_duration)
        self.seconds.valueChanged.connect(self._show_duration)
        self._show_duration()

    def apply(self) -> None:
        cost = parse_number(self.running_cost.text().strip() or "0")
        if fault := AMOUNT.fault(cost):
            raise ValueError(f"The cost of running a hub {fault}.")
        self._run(HubStudy(self._scenario, self._ticked(), cost), self.seconds.value())

    def _ticked(self) -> list[str]:
        items = map(self.terminals.item, range(self.terminals.count()))
        return [each.data(Qt.ItemDataRole.UserRole) for each in items if each.checkState() == Qt.CheckState.Checked]

    @Slot()
    def _show_duration(self) -> None:
        solves = SEEDS * (len(self._ticked()) + 1)
        seconds = solves * self.seconds.value()
        duration = f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:,.0f} min"
        self.duration.setText(f"{format_count(solves, 'solve')}, at most {duration}")
