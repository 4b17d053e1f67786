"""The open project. Views read it, follow its signals, and change it only through `edit` and its short forms."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.replayed_cost import ReplayedCost
from ltlgui.editing.replays import LatestResult, ReplayCache
from ltlgui.editing.selection import Selection
from ltlgui.project.network import Network
from ltlgui.project.scenario import Project, Scenario
from solver import ProblemError

# Undo is limited because a step can hold a matrix of every pair of terminals, which is megabytes.
MOST_UNDO_STEPS = 500


class Document(QObject):
    about_to_open = Signal()
    about_to_edit = Signal(object)
    """With the project that `edit_with` would make. A running solve that it would end stores its best plan now."""
    opened = Signal()
    """Another project took this one's place. This comes after the signals of change below."""
    project_changed = Signal()
    network_changed = Signal()
    plan_changed = Signal()
    """`shown` is new: after an edit, and whenever a running solve finds a better plan."""
    replay_ended = Signal()
    """`replayed_cost` may have an answer now."""
    selection_changed = Signal()
    reported = Signal(str)
    """Any part may emit this, with a sentence for the status bar."""
    refused = Signal(str)
    """Any view may emit this, to tell the user why an edit was not made."""

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=MOST_UNDO_STEPS)
        self._project = project or Project()
        self._selection = Selection()
        self._live: CostedPlan | None = None
        self._costed: tuple[Scenario, CostedPlan | None] | None = None
        self.replays = ReplayCache()
        self._replayed = LatestResult[ReplayedCost | None](self, self.replay_ended)

    @property
    def project(self) -> Project:
        return self._project

    @property
    def scenario(self) -> Scenario:
        return self._project.scenario

    @property
    def network(self) -> Network:
        return self.scenario.network

    @property
    def selection(self) -> Selection:
        return self._selection

    @property
    def shown(self) -> CostedPlan | None:
        """The plan on screen: a running solve's best, or else the scenario's own."""
        if self._live is not None and self._live.network is self.network:
            return self._live
        if self._costed is None or self._costed[0] is not self.scenario:
            try:
                self._costed = self.scenario, CostedPlan.of(self.scenario)
            except ProblemError:
                self._costed = self.scenario, None
        return self._costed[1]

    def replayed_cost(self) -> ReplayedCost | ProblemError | None:
        """That of the scenario's own plan, or why there is none. None while it is worked out, or without a history."""
        scenario = self.scenario
        inputs = scenario.network, scenario.solution, scenario.schedule
        return self._replayed.get(inputs, partial(ReplayedCost.of, scenario, self.replays))

    def shut_down(self) -> None:
        self._replayed.shut_down()

    def open(self, project: Project) -> None:
        self.about_to_open.emit()
        self.undo_stack.clear()
        self.replays.clear()
        self._replayed.clear()
        self._live = None
        self.select(Selection())
        self._apply(project)
        self.opened.emit()

    def edit(self, text: str, project: Project) -> None:
        """Replaces the project, as one undo step that the menu calls `text`."""
        if project != self._project:
            self.undo_stack.push(_Edit(self, text, project))

    def edit_with(self, text: str, change: Callable[[Project], Project]) -> None:
        """Makes an edit that may end a running solve. The change is then made to the project with its best plan."""
        before = self._project
        self.about_to_edit.emit(changed := change(before))
        self.edit(text, changed if self._project is before else change(self._project))

    def edit_scenario(self, text: str, scenario: Scenario, costed: CostedPlan | None = None) -> None:
        """Replaces a scenario. Its plan is not costed again if it comes `costed`."""
        self._costed = (scenario, costed) if costed else self._costed
        self.edit(text, self._project.with_scenario(scenario))

    def edit_network(self, text: str, network: Network, renamed: Mapping[str, str] | None = None) -> None:
        self.edit_with(text, lambda project: project.with_scenario(project.scenario.with_network(network, renamed)))

    @contextmanager
    def telling_refusal(self) -> Iterator[None]:
        """Catches a `ProblemError` from the block, and tells it to the user."""
        try:
            yield
        except ProblemError as refusal:
            self.refused.emit(str(refusal))

    def switch_to(self, name: str) -> None:
        """Shows another scenario. That is no edit."""
        self._apply(replace(self._project, current=name))

    def show_live(self, plan: CostedPlan | None) -> None:
        self._live = plan
        self.plan_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self._selection:
            self._selection = selection
            self.selection_changed.emit()

    def _apply(self, project: Project) -> None:
        before, selection = self.scenario, self._selection
        self._project = project
        self._selection = selection.within(self.network)
        if self.network is not before.network:
            self.network_changed.emit()
        if self.scenario is not before:
            self.plan_changed.emit()
        self.project_changed.emit()
        if self._selection != selection:
            self.selection_changed.emit()


class _Edit(QUndoCommand):
    """The one undo command: it holds the project before and after, which share what did not change."""

    def __init__(self, document: Document, text: str, project: Project) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.project, project

    def redo(self) -> None:
        self._document._apply(self._after)

    def undo(self) -> None:
        self._document._apply(self._before)
