"""Asks what is shut tonight, and how petty or many its changes may be."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QSpinBox, QWidget

from ltlgui.analysis.formatting import format_measure, with_unit
from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.panels.text import tooltip
from ltlgui.panels.whatif.terminal_box import TerminalBox, by_name
from ltlgui.project.accepted_nights import ChangeLimits, Closures, Pair
from ltlgui.project.network import Network

_FIND = "Type the first letters of its name to find it."
_TERMINAL = "No trailer leaves it or goes to it tonight. Freight to or from it is held, and other freight goes round."
_LANE = "No trailer runs on it tonight, and its freight goes round."
_LIMITS = (
    "A change is listed only if it saves enough to be worth telling a dock. The project keeps these limits for later "
    "nights. Freight goes round a closure whatever they are, and what you have unticked stays unticked."
)


class ShutTerminalDialog(FormDialog):
    def __init__(self, network: Network, shut: Closures, use: Callable[[Closures], None], parent: QWidget) -> None:
        super().__init__("Shut a Terminal", _TERMINAL, "Shut", parent)
        self._network, self._shut, self._use = network, shut, use
        self.terminal = TerminalBox(_FIND, "Choose one")
        self.terminal.fill(by_name(network), None)
        self.form.addRow("Terminal", self.terminal)
        self.terminal.setFocus()

    def apply(self) -> None:
        if self.terminal.currentIndex() < 0:
            raise ValueError("Choose the terminal.")
        terminal = self._network.index[self.terminal.currentData()]
        self._use(replace(self._shut, terminals=self._shut.terminals | {terminal}))


class ShutLaneDialog(FormDialog):
    def __init__(
        self, network: Network, lanes: Sequence[Pair], shut: Closures, use: Callable[[Closures], None], parent: QWidget
    ) -> None:
        """`lanes` are those on offer."""
        super().__init__("Shut a Lane", _LANE, "Shut", parent)
        self._network, self._shut, self._use = network, shut, use
        self._lanes = {(network.ids[source], network.ids[target]) for source, target in lanes}
        self.source, self.target = TerminalBox(_FIND, "Choose one"), TerminalBox(_FIND, "Choose one")
        self.both_ways = QCheckBox("In both directions")
        self.both_ways.setChecked(True)
        self.source.fill(by_name(network), None)
        self.source.currentIndexChanged.connect(self._offer_targets)
        self.form.addRow("From", self.source)
        self.form.addRow("To", self.target)
        self.form.addRow("", self.both_ways)
        self.source.setFocus()

    @Slot()
    def _offer_targets(self) -> None:
        source = self.source.currentData()
        named = [each for each in by_name(self._network) if (source, each[1]) in self._lanes]
        self.target.fill(named, named[0][1] if len(named) == 1 else None)

    def apply(self) -> None:
        if self.target.currentIndex() < 0:
            raise ValueError("Choose both ends of the lane.")
        source, target = (self._network.index[each.currentData()] for each in (self.source, self.target))
        lanes = {(source, target), *[(target, source)] * self.both_ways.isChecked()}
        self._use(replace(self._shut, lanes=self._shut.lanes | lanes))


class ChangeLimitsDialog(FormDialog):
    def __init__(
        self,
        network: Network,
        limits: ChangeLimits,
        default: float,
        use: Callable[[ChangeLimits], None],
        parent: QWidget,
    ) -> None:
        """`default` is the threshold that the search would choose."""
        super().__init__("Search Again", _LIMITS, "Search", parent)
        money, decimals = network.units.money, 0 if default >= 100 else 2
        self._use, self._default = use, round(default, decimals)
        prefix, _, suffix = with_unit("#", money).partition("#")
        self.threshold = QDoubleSpinBox(decimals=decimals, maximum=1e12, prefix=prefix, suffix=suffix)
        self.threshold.setGroupSeparatorShown(True)
        self.threshold.setValue(self._default if limits.threshold is None else limits.threshold)
        self.threshold.setToolTip(tooltip(f"The default is {format_measure(self._default, money)}."))
        self._default_most = len(network.ids)
        self.most = QSpinBox(maximum=99_999, suffix=" changes")
        self.most.setValue(self._default_most if limits.max_changes is None else limits.max_changes)
        self.most.setToolTip(tooltip(f"The default is {self._default_most:,}, one for each terminal."))
        self.form.addRow("A change saves at least", self.threshold)
        self.form.addRow("List at most", self.most)

    def apply(self) -> None:
        """A default is not stored as a number, so that it follows the network."""
        threshold, most = self.threshold.value(), self.most.value()
        self._use(
            ChangeLimits(
                None if threshold == self._default else threshold, None if most == self._default_most else most
            )
        )
