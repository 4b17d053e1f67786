"""Projects, their scenarios, and the plan that a scenario holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Literal

import numpy as np

from ltlgui.project.accepted_nights import AcceptedNight, ChangeLimits
from ltlgui.project.assumptions import without_changed
from ltlgui.project.matrices import new_places, renumbered
from ltlgui.project.network import Network
from ltlgui.project.readings import SavedReading
from ltlgui.project.settings import SolverOptions
from solver import Plan, Result, Timetable
from solver.model.arrays import Ints
from solver.model.problem import NONE
from solver.running.progress import HistoryPoint
from solver.timetable.itineraries import DepartureTime


@dataclass(frozen=True)
class Schedule:
    """A timetable with what it was made for, in the order of its scenario's terminals. It stores no cost."""

    timetable: Timetable
    plan: Plan
    fingerprint: str
    """That of the network."""
    lower_bound: float | None = None
    fixed: frozenset[DepartureTime] = frozenset()
    """The departures that the next search must keep."""
    notes: tuple[str, ...] = ()
    bound_covers_all_plans: bool = False
    """Whether the bound came from re-routing, and so holds for the timetables of every plan."""

    def renumbered(self, old_places: Ints) -> "Schedule":
        """The timetable for reordered terminals, without whatever names one that is gone."""
        places, old = new_places(old_places, len(self.plan.next)), self.timetable
        ends = places[np.array([old.origin, old.destination, old.terminal])]
        kept = (ends != NONE).all(axis=0)
        origin, destination, terminal = ends[:, kept]
        fixed = (DepartureTime(int(places[source]), int(places[target]), time) for source, target, time in self.fixed)
        return replace(
            self,
            timetable=Timetable(origin, destination, terminal, old.minute[kept]),
            plan=Plan(renumbered(self.plan.next, old_places)),
            fixed=frozenset(each for each in fixed if NONE not in each),
        )


HUB_STUDY_SEEDS = 2
_new_id = count().__next__
Source = Literal["auto", "paper", "by_hand", "imported", "baseline", "rerouted"]


@dataclass(frozen=True)
class Solution:
    """A plan, in the order of its scenario's terminals. It stores no cost: costs are always computed afresh."""

    plan: Plan
    fingerprint: str
    """The fingerprint of the network that the plan was made for, and that the bound holds for."""
    source: Source
    lower_bound: float | None = None
    history: tuple[HistoryPoint, ...] = ()
    notes: tuple[str, ...] = ()

    @classmethod
    def from_result(cls, result: Result, network: Network, source: Source) -> "Solution | None":
        if result.plan is None:
            return None
        return cls(result.plan, network.fingerprint, source, result.lower_bound, result.history, result.notes)


@dataclass(frozen=True)
class Scenario:
    name: str = "Base"
    network: Network = field(default_factory=Network)
    solution: Solution | None = None
    schedule: Schedule | None = None
    id: int = field(default_factory=_new_id, compare=False)
    """Identifies it through renaming and edits, for as long as the program runs. It is not stored."""
    accepted: tuple[AcceptedNight, ...] = ()
    """The last few nights whose changes were accepted, by rising date."""
    trial: str = ""
    """What its plan saved on nights that came after it was made. It is kept in words, as the plan may change."""

    @property
    def out_of_date(self) -> bool:
        return self.solution is not None and self.solution.fingerprint != self.network.fingerprint

    @property
    def is_timed(self) -> bool:
        """Whether it has a timetable that was made for this very plan and network."""
        if self.schedule is None or self.solution is None:
            return False
        return self.schedule.plan == self.solution.plan and self.schedule.fingerprint == self.network.fingerprint

    @property
    def timetable_of_plan(self) -> Timetable | None:
        """The timetable that was made for its plan, even if the network has changed since."""
        schedule, solution = self.schedule, self.solution
        return schedule.timetable if schedule and solution and schedule.plan == solution.plan else None

    @property
    def timetable_out_of_date(self) -> bool:
        return self.schedule is not None and not self.is_timed

    @property
    def is_rerouted(self) -> bool:
        """Whether its plan was changed for its timetable. Such a plan costs more before timing, and less as it runs."""
        return self.solution is not None and self.solution.source == "rerouted"

    def improved(self, solution: Solution) -> "Scenario":
        """Takes a solution that started from its own. The old bound stays if it is higher and still holds."""
        old = self.solution
        if old and old.fingerprint == solution.fingerprint and (old.lower_bound or 0) > (solution.lower_bound or 0):
            solution = replace(solution, lower_bound=old.lower_bound)
        return replace(self, solution=solution)

    def with_network(self, network: Network, renamed: Mapping[str, str] | None = None) -> "Scenario":
        """The scenario with another network. All else follows its terminals by id."""
        changed = replace(self, network=without_changed(self.network, network))
        if network.ids == self.network.ids:
            return changed
        solution, old_places = self.solution, self.network.old_places(network, renamed)
        return replace(
            changed,
            solution=solution and replace(solution, plan=Plan(renumbered(solution.plan.next, old_places))),
            schedule=self.schedule and self.schedule.renumbered(old_places),
            accepted=tuple(each.renumbered(new_places(old_places, len(self.network.ids))) for each in self.accepted),
        )


@dataclass(frozen=True)
class HubCase:
    """One terminal's change in a study of hubs, or with no terminal the network as it is."""

    terminal: str | None
    costs: tuple[float | None, ...]
    """What each of its solves found."""
    lower_bound: float
    remark: str
    solution: Solution | None
    """Its best plan."""


@dataclass(frozen=True)
class SavedHubStudy:
    base: Scenario
    """The scenario as it was when it was studied."""
    running_cost: float
    cases: tuple[HubCase, ...]
    """The first is the network as it is."""


@dataclass(frozen=True)
class Project:
    """Scenarios with unique names, and the solver's options. `current` and `today` are names."""

    scenarios: tuple[Scenario, ...] = (Scenario(),)
    current: str = "Base"
    today: str | None = None
    solver: SolverOptions = field(default_factory=SolverOptions)
    hub_study: SavedHubStudy | None = None
    readings: tuple[SavedReading, ...] = ()
    """How each kind of list was last imported."""
    change_limits: ChangeLimits = field(default_factory=ChangeLimits)

    def __post_init__(self) -> None:
        # A scenario that was copied from another in the project comes with that one's id.
        if len({each.id for each in self.scenarios}) < len(self.scenarios):
            first = {each.id: place for place, each in reversed([*enumerate(self.scenarios)])}
            unique = (s if first[s.id] == place else replace(s, id=_new_id()) for place, s in enumerate(self.scenarios))
            object.__setattr__(self, "scenarios", tuple(unique))

    @classmethod
    def of(cls, network: Network) -> "Project":
        return cls((Scenario(network=network),))

    @property
    def scenario(self) -> Scenario:
        return next(each for each in self.scenarios if each.name == self.current)

    @property
    def todays_plan(self) -> Solution | None:
        return next((each.solution for each in self.scenarios if each.name == self.today), None)

    def with_scenario(self, scenario: Scenario) -> "Project":
        """Replaces the scenario of that name."""
        return replace(self, scenarios=tuple(scenario if s.name == scenario.name else s for s in self.scenarios))
