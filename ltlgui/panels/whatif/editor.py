"""Makes a planner's changes, each as one undo step, and tells what they did."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_way
from ltlgui.analysis.outcome import Outcome
from ltlgui.editing.background import Background
from ltlgui.editing.document import Document
from ltlgui.planning import hand_changes
from ltlgui.project.matrices import Lock
from ltlgui.project.posing import candidate_lanes
from ltlgui.project.scenario import Project, Scenario
from ltlgui.solving.controller import SolveController
from ltlgui.solving.kernels import ChangeDeferrer
from solver import ProblemError
from solver.model.problem import NONE

MOST_AT_ONCE = 100
"""Up to this many terminals, a change is worked out sooner than a wait could be noticed."""
WITHOUT_TRANSFERS = "Compare with no transfers here"
WITHOUT_TRANSFERS_HELP = "Solves a copy in which the hub only sends and receives, and compares it with this plan."


@dataclass(frozen=True)
class OfferedChange:
    verb: str
    """The short text of a button or a menu entry, such as “Close service”."""
    title: str
    """The full text, with the terminals' names, for the undo stack and the outcome card."""
    make: Callable[[Scenario], Scenario]
    permits: bool = False
    """Whether it only allows more, so that its worth shows once the plan is re-optimised."""


class WhatIfEditor(QObject):
    outcome_changed = Signal()
    hub_comparison_wanted = Signal(str)
    """With the id of a hub, to compare the plan with one in which it transfers nothing."""

    def __init__(self, document: Document, controller: SolveController, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.controller = document, controller
        self.deferrer = ChangeDeferrer(document, self)
        self.outcome: Outcome | None = None
        """What the last change did, for as long as it is the last edit and its result is on screen."""
        self._result: Project | None = None
        self._background = Background(self)
        document.about_to_open.connect(self._background.cancel)
        document.project_changed.connect(self._drop_old_outcome)
        controller.running_changed.connect(self._drop_old_outcome)

    @property
    def solving(self) -> bool:
        """Whether the plan on screen is a running solve's."""
        return self.controller.running and self.controller.attempt_on_screen() is not None

    def make(self, change: OfferedChange) -> None:
        """Makes a change. It may have to wait, since re-routing needs the solver's kernels."""
        if self.document.shown is None and self.document.scenario.solution is None:
            self._make_now(change)
        else:
            self.deferrer.make_when_ready(change.title, partial(self._make_now, change))

    def shut_down(self) -> None:
        self.deferrer.drop()
        for background in self.findChildren(Background):
            background.cancel()
            background.finish()

    def _make_now(self, change: OfferedChange) -> None:
        """Works out a change. If this scenario is being solved, the change is made to its best plan so far."""
        scenario = (self.solving and self.controller.best_so_far()) or self.document.scenario
        store = partial(self._store, change, self.document.scenario)
        _work_out(change, scenario, self._background, store, lambda error: self.document.refused.emit(str(error)))

    def _store(self, change: OfferedChange, asked_of: Scenario, result: tuple[Scenario, CostedPlan | None]) -> None:
        document, (changed, after) = self.document, result
        if document.scenario is not asked_of:
            document.refused.emit(f"“{change.title}” was not done: the scenario changed meanwhile.")
            return
        if self.solving:
            self.controller.interrupt("Your change")
        if changed == document.scenario:
            return
        before = document.shown
        document.edit_scenario(change.title, changed, after)
        if after:
            self.outcome, self._result = Outcome(change.title, before, after, change.permits), document.project
            self.outcome_changed.emit()

    def preview(
        self, change: OfferedChange, background: Background, show: Callable[[Outcome | ProblemError], None]
    ) -> None:
        """Gives `show` what a change would do to the plan, or why it is refused. The solver must be ready."""
        before = self.document.shown

        def compare(result: tuple[Scenario, CostedPlan | None]) -> None:
            if before and result[1]:
                show(Outcome(change.title, before, result[1], change.permits))

        _work_out(change, self.document.scenario, background, compare, show)

    def label(self, id: str) -> str:
        network = self.document.network
        return network.terminals[network.index[id]].label

    def next_of(self, terminal: str, destination: str) -> str | None:
        network, shown = self.document.network, self.document.shown
        next_terminal = shown.plan.next[network.index[terminal], network.index[destination]] if shown else NONE
        return None if next_terminal == NONE else network.ids[next_terminal]

    def is_served(self, source: str, target: str) -> bool:
        shown, index = self.document.shown, self.document.network.index
        return shown is not None and shown.serves(index[source], index[target])

    def transfers_freight(self, terminal: str) -> bool:
        shown, index = self.document.shown, self.document.network.index
        return shown is not None and bool(shown.evaluation.transferred[index[terminal]] > 0)

    def lane_changes(self, source: str, target: str) -> list[OfferedChange]:
        """What can be done with a lane, the likeliest first. It is empty for a pair that is no candidate lane."""
        network, name = self.document.network, format_way(self.label(source), self.label(target))
        pair = network.index[source], network.index[target]
        if not candidate_lanes(network)[pair]:
            return []

        def change(verb: str, title: str, make: Callable[[Scenario, str, str], Scenario]) -> OfferedChange:
            return OfferedChange(verb, title, lambda scenario: make(scenario, source, target))

        lock = network.lanes.lock[pair]
        close = change("Close service", f"Close {name}", hand_changes.close_service)
        open_ = change("Open service", f"Open {name}", hand_changes.open_service)
        if lock != Lock.FREE:
            unlock = change("Unlock", f"Unlock {name}", hand_changes.unlock_service)
            unlock = replace(unlock, permits=True)
            return [close if lock == Lock.OPEN else open_, unlock]
        if self.is_served(source, target):
            return [close, change("Lock open", f"Lock {name} open", hand_changes.keep_service)]
        return [open_, change("Lock closed", f"Lock {name} closed", hand_changes.close_service)]

    def type_change(self, terminal: str) -> OfferedChange:
        network = self.document.network
        breakbulk = network.terminals[network.index[terminal]].type != "breakbulk"
        kind = "a break-bulk" if breakbulk else "end-of-line"
        make = partial(hand_changes.set_breakbulk, terminal=terminal, breakbulk=breakbulk)
        return OfferedChange(f"Make it {kind}", f"Make {self.label(terminal)} {kind}", make, permits=breakbulk)

    def type_changes(self, terminals: frozenset[str]) -> list[OfferedChange]:
        """The changes of type for a group of terminals: one for each type that some of them lack."""
        types, changes = {each.type for each in self.document.network.terminals if each.id in terminals}, []
        for kind, breakbulk, other in (("break-bulks", True, "end_of_line"), ("end-of-line", False, "breakbulk")):
            if other in types:
                make = partial(hand_changes.set_breakbulks, terminals=terminals, breakbulk=breakbulk)
                changes.append(
                    OfferedChange(f"Make {kind}", f"Make {len(terminals):,} terminals {kind}", make, breakbulk)
                )
        return changes

    def lock_change(self, terminal: str, destination: str) -> OfferedChange:
        locked = (terminal, destination) in self.document.network.locked_next
        verb, make = ("Unlock", hand_changes.unlock_next) if locked else ("Lock", hand_changes.lock_next)
        title = f"{verb} the next terminal at {self.label(terminal)} for {self.label(destination)}"
        return OfferedChange(verb, title, lambda scenario: make(scenario, terminal, destination), permits=locked)

    def move_title(self, terminal: str, destination: str, next_terminal: str) -> str:
        way = "direct" if next_terminal == destination else f"via {self.label(next_terminal)}"
        return f"Send {format_way(self.label(terminal), self.label(destination))} {way}"

    @Slot(str, str, str)
    def send(self, terminal: str, destination: str, next_terminal: str) -> None:
        move = terminal, destination, next_terminal
        self.make(
            OfferedChange("Send", self.move_title(*move), lambda scenario: hand_changes.change_next(scenario, *move))
        )

    @Slot()
    def _drop_old_outcome(self) -> None:
        if self._result and (self.solving or self.document.project is not self._result):
            self.outcome = self._result = None
            self.outcome_changed.emit()


def _work_out(
    change: OfferedChange,
    scenario: Scenario,
    background: Background,
    then: Callable[[tuple[Scenario, CostedPlan | None]], None],
    refused: Callable[[ProblemError], None],
) -> None:
    """Makes the change to a copy and costs it: at once in a small network, and else in the background."""

    def work(_: object = None) -> tuple[Scenario, CostedPlan | None]:
        changed = change.make(scenario)
        return changed, CostedPlan.of(changed)

    if len(scenario.network.terminals) > MOST_AT_ONCE:
        background.start(work, then, refused)
        return
    try:
        result = work()
    except ProblemError as error:
        refused(error)
    else:
        then(result)
