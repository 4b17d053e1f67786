"""A plan with its figures: what views and reports show."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.table import Column
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.usual_runs import usual_runs
from ltlgui.project.network import Network
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario, Schedule
from solver import Evaluation, Plan, Problem, TimetableEvaluation, evaluate
from solver.model.arrays import Floats
from solver.model.problem import NONE
from solver.running.progress import gap_percent

UNUSED_HELP = "The cost of the trailers, times the share of their room that is empty. It is part of the line-haul."


@dataclass(frozen=True, eq=False)
class CostedPlan:
    network: Network
    problem: Problem
    plan: Plan
    evaluation: Evaluation
    lower_bound: float | None = None
    """None unless it holds for this very network."""
    out_of_date: bool = False
    schedule: Schedule | None = None
    """None unless it is up to date."""
    rerouted: bool = False
    search_notes: tuple[str, ...] | None = None
    """The solver's notes. None for a plan that no finished search found."""

    @classmethod
    def of(cls, scenario: Scenario) -> "CostedPlan | None":
        """Costs the scenario's plan, if it has one. Raises a `ProblemError` if the network cannot be posed."""
        if scenario.solution is None:
            return None
        problem = pose(scenario.network)
        evaluation = evaluate(problem, scenario.solution.plan)
        bound = scenario.solution.lower_bound
        refuted = bound is not None and evaluation.valid and bound > evaluation.cost * (1 + 1e-9)
        if scenario.out_of_date or refuted:
            bound = None
        schedule = scenario.schedule if scenario.is_timed else None
        notes = scenario.solution.notes if scenario.solution.source in ("auto", "paper") else None
        standing = bound, scenario.out_of_date, schedule, scenario.is_rerouted, notes
        return cls(scenario.network, problem, scenario.solution.plan, evaluation, *standing)

    @cached_property
    def timed(self) -> TimedPlan | None:
        return TimedPlan.costed(self.network, self.problem, self.schedule) if self.schedule else None

    @cached_property
    def as_timed(self) -> "CostedPlan":
        """The same plan with the trailers and costs of its timetable, if it has one."""
        return replace(self, evaluation=self.timed.evaluation, lower_bound=None, schedule=None) if self.timed else self

    def usual_runs(self, lanes: NDArray[Any], noun: str = "") -> Column | None:
        """What these lanes run on a day, if their freight varies. As timed, it is each departure that has a count."""
        figures, problem = self.evaluation, self.problem
        if problem.trailers != "expected" or isinstance(figures, TimetableEvaluation) or figures.daily_fill is None:
            return None
        rows = np.where(np.isin(lanes, figures.services), np.searchsorted(figures.services, lanes), NONE)
        title = "Runs" if problem.days == 1 else "Vehicles a day" if self.network.vehicles else "Trailers a day"
        return usual_runs(title, problem, self.network.vehicles, figures.daily_fill, rows, noun)

    @cached_property
    def unused_costs(self) -> Floats:
        """What the empty space in each lane's loaded trailers costs. A cost per unit is not paid for empty space."""
        figures = self.evaluation
        trailers_cost = figures.lane_cost - self.problem.lanes.unit_cost * figures.load
        empty_share = 1 - figures.utilisation
        return np.where(empty_share > 1e-9, trailers_cost * empty_share, 0.0)

    def serves(self, source: int, target: int) -> bool:
        return self.problem.lane_index[source, target] in self.evaluation.services

    @property
    def gap_percent(self) -> float | None:
        if self.lower_bound is None or not self.evaluation.valid:
            return None
        return gap_percent(self.evaluation.cost, self.lower_bound)
