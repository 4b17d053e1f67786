"""Works out one night beside the window: its trailers first, then its changes, then each choice of them."""

import datetime
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot

from ltlgui.editing.background import Background, Task
from ltlgui.editing.document import Document
from ltlgui.planning.accepting import PreparedNight
from ltlgui.planning.tonight import standing_of
from ltlgui.planning.tonight_figures import TonightFigures
from ltlgui.project.accepted_nights import AcceptedNight, ChangeLimits, Closures, with_night
from ltlgui.project.history import DatedFreight
from ltlgui.project.network import Network
from ltlgui.project.scenario import Scenario
from solver import ProblemError
from solver.compiling import TIMETABLE_KERNELS
from solver.tonight.proposals import Proposal
from solver.tonight.search import find_changes, without_search
from solver.tonight.standing import Standing

_PREPARING = "Preparing. The first time, this may take a minute."
_Step = tuple[int, int, int]
"""What makes a change the same in another search: its terminal, its destination and its next terminal."""


@dataclass(frozen=True, eq=False)
class NightChoice:
    """A night as the planner has asked for it."""

    date: datetime.date
    freight: DatedFreight
    terms: tuple[object, ...]
    """As `terms_of` gave them when the freight was read."""
    source: str
    """Where the freight is from, in words."""
    paths: tuple[Path, ...] | None = None
    """None unless it was imported; empty for a dropped table."""
    warnings: tuple[str, ...] = ()
    closures: Closures = field(default_factory=Closures)
    afresh: bool = False
    """Whether to search even if the night has been accepted."""


def terms_of(network: Network) -> tuple[object, ...]:
    """What a freight's numbers refer to."""
    return network.ids, network.units.quantity, network.units.volume


class TonightController(QObject):
    """`figures` are those of the scenario as it was at the last `follow`, which its view calls before it shows any."""

    changed = Signal()
    progressed = Signal(str, float)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._background = document, Background(self)
        self._stop = threading.Event()
        self._inputs: list[object] = []
        self._standing: tuple[list[object], Standing] | None = None
        self._refused: dict[tuple[object, ...], frozenset[_Step]] = {}
        """For each night, by its date and terms, the changes that the planner has unticked."""
        self.choice: NightChoice | None = None
        self.figures: TonightFigures | None = None
        self.ticked: frozenset[int] = frozenset()
        self.searching = self.restored = False
        self.fault = ""
        self._background.progressed.connect(self.progressed)
        document.about_to_open.connect(self.forget)

    @property
    def settled(self) -> bool:
        """Whether the search has ended, and the figures are those of the ticks."""
        return self.figures is not None and not self.searching and self.figures.ticked == self.ticked

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    @property
    def limits(self) -> ChangeLimits:
        return self._document.project.change_limits

    @property
    def accepted(self) -> AcceptedNight | None:
        """What the scenario has stored for the chosen date."""
        choice = self.choice
        return next((each for each in self._document.scenario.accepted if choice and each.date == choice.date), None)

    def choose(self, choice: NightChoice | None) -> None:
        self.choice = choice
        self._drop()
        self.changed.emit()

    def search_again(self, limits: ChangeLimits) -> None:
        """The limits are kept in the project, for every later night."""
        self._document.edit("Set the limits on changes", replace(self._document.project, change_limits=limits))
        self.choose(self.choice and replace(self.choice, afresh=True))

    @Slot()
    def forget(self) -> None:
        self._standing, self._refused = None, {}
        self.choose(None)

    def shut_down(self) -> None:
        self._drop()
        self._background.finish()

    def follow(self) -> None:
        """Starts again if anything that the night depends on has changed."""
        scenario, choice = self._document.scenario, self.choice
        if choice is None or not scenario.is_timed or choice.terms != terms_of(scenario.network):
            self._drop()
            return
        timetable: list[object] = [scenario.network, scenario.solution, scenario.schedule]
        inputs = [*timetable, self.limits, *(each for each in scenario.accepted if each.date < choice.date)]
        if [*map(id, inputs)] == [*map(id, self._inputs)]:
            return
        self._drop()
        if self._standing and [*map(id, self._standing[0])] != [*map(id, timetable)]:
            self._standing = None
        self._inputs, self.searching, self._stop = inputs, True, threading.Event()
        standing, accepted = self._standing and self._standing[1], None if choice.afresh else self.accepted
        work = partial(_first_figures, scenario, standing, choice, accepted)
        self._background.start(work, partial(self._show_trailers, timetable, choice), self._refuse)

    @Slot()
    def stop(self) -> None:
        """Asks the search to end. The changes found so far follow."""
        self._stop.set()

    def tick(self, ticked: frozenset[int]) -> None:
        if (choice := self.choice) and self.figures:
            proposals, night = self.figures.found.proposals, (choice.date, choice.terms)
            on, off = (_steps(*(proposals[k] for k in each)) for each in (ticked - self.ticked, self.ticked - ticked))
            self._refused[night] = self._refused.get(night, frozenset()) - on | off
        self.ticked = ticked
        self._follow_ticks()

    def accept(self, figures: TonightFigures) -> None:
        """Stores the night as one undo step, in the scenario that it was planned for."""
        scenario, record = self._document.scenario, figures.record
        if scenario.network is figures.prepared.network and record != self.accepted:
            changed = replace(scenario, accepted=with_night(scenario.accepted, record))
            self._document.edit_scenario(f"Accept the night of {record.date}", changed, self._document.shown)

    def _drop(self) -> None:
        self._inputs, self.figures, self.fault = [], None, ""
        self.searching = self.restored = False
        if self._background.running:
            self._background.cancel()

    def _show_trailers(self, timetable: list[object], choice: NightChoice, first: tuple[TonightFigures, bool]) -> None:
        figures, self.restored = first
        self._standing = timetable, figures.prepared.night.standing
        if self.restored:
            self._show_changes(figures)
            return
        self.figures, self.ticked = figures, figures.ticked
        refused = self._refused.get((choice.date, choice.terms), frozenset())
        search = partial(_searched, figures, self.limits, refused, self._stop.is_set)
        self._background.start(search, self._show_changes, self._refuse)
        self.changed.emit()

    def _show_changes(self, figures: TonightFigures) -> None:
        self.searching, self.ticked = False, figures.ticked
        self._show(figures)

    def _show(self, figures: TonightFigures) -> None:
        self.figures = figures
        self._follow_ticks()

    def _follow_ticks(self) -> None:
        figures, ticked = self.figures, self.ticked
        if figures and figures.ticked != ticked and not self._background.running:
            self._background.start(lambda _: TonightFigures.of(figures.prepared, figures.found, ticked), self._show)
        self.changed.emit()

    def _refuse(self, error: ProblemError) -> None:
        self.figures, self.searching, self.fault = None, False, str(error)
        self.changed.emit()


def wait_for_kernels(task: Task, stopped: Callable[[], bool] = lambda: False) -> bool:
    """Waits for the timetable's kernels. False if it was stopped first."""
    while not TIMETABLE_KERNELS.ready(0.1):
        task.report(_PREPARING)
        if stopped():
            return False
    return True


def _first_figures(
    scenario: Scenario, standing: Standing | None, choice: NightChoice, accepted: AcceptedNight | None, task: Task
) -> tuple[TonightFigures, bool]:
    """The night as it was accepted, if it still is that night, or else without a search. Tells which it is."""
    standing = standing or standing_of(scenario)
    prepared = PreparedNight.of(scenario, standing, choice.freight, choice.date, choice.closures)
    if restored := accepted and prepared.restored(accepted):
        return TonightFigures.of(prepared, restored), True
    if prepared.night.blocked.any():
        wait_for_kernels(task)
    return TonightFigures.of(prepared, without_search(prepared.night)), False


def _steps(*proposals: Proposal) -> frozenset[_Step]:
    return frozenset((each.terminal, each.destination, each.next) for item in proposals for each in item.changes)


def _searched(
    first: TonightFigures, limits: ChangeLimits, refused: frozenset[_Step], stopped: Callable[[], bool], task: Task
) -> TonightFigures:
    if not wait_for_kernels(task, stopped):
        return first
    found = find_changes(
        first.prepared.night,
        threshold=limits.threshold,
        max_changes=limits.max_changes,
        stopped=stopped,
        on_progress=partial(task.report, ""),
    )
    ticked = (number for number, each in enumerate(found.proposals) if each.forced or not refused & _steps(each))
    return TonightFigures.of(first.prepared, found, frozenset(ticked))
