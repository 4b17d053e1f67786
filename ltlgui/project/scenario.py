"""Projects, their scenarios, and the plan that a scenario holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from ltlgui.project.matrices import renumbered
from ltlgui.project.network import Network
from ltlgui.project.schedule import Schedule
from ltlgui.project.settings import SolverOptions
from solver import Plan, Result
from solver.running.progress import HistoryPoint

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
        """The plan and the timetable follow their terminals by id."""
        solution, schedule = self.solution, self.schedule
        if solution is not None and network.ids != self.network.ids:
            plan = Plan(renumbered(solution.plan.next, self.network.old_places(network, renamed)))
            solution = replace(solution, plan=plan)
        if schedule is not None and network.ids != self.network.ids:
            schedule = schedule.renumbered(self.network.old_places(network, renamed))
        return replace(self, network=network, solution=solution, schedule=schedule)


@dataclass(frozen=True)
class Project:
    """Scenario names are unique. `current` and `today` are names."""

    scenarios: tuple[Scenario, ...] = (Scenario(),)
    current: str = "Base"
    today: str | None = None
    solver: SolverOptions = field(default_factory=SolverOptions)

    @classmethod
    def of(cls, network: Network) -> "Project":
        return cls((Scenario(network=network),))

    @property
    def scenario(self) -> Scenario:
        return next(each for each in self.scenarios if each.name == self.current)

    def with_scenario(self, scenario: Scenario) -> "Project":
        """Replaces the scenario of that name."""
        return replace(self, scenarios=tuple(scenario if s.name == scenario.name else s for s in self.scenarios))
