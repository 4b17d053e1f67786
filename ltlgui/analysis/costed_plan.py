"""A plan with its figures: what views and reports show."""

from dataclasses import dataclass
from functools import cached_property

from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.project.network import Network
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario, Schedule
from solver import Evaluation, Plan, Problem, evaluate
from solver.running.progress import gap_percent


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

    @classmethod
    def of(cls, scenario: Scenario) -> "CostedPlan | None":
        """None without a plan. Raises a `ProblemError` if the network cannot be posed."""
        if scenario.solution is None:
            return None
        problem = pose(scenario.network)
        evaluation = evaluate(problem, scenario.solution.plan)
        bound = scenario.solution.lower_bound
        refuted = bound is not None and evaluation.valid and bound > evaluation.cost * (1 + 1e-9)
        if scenario.out_of_date or refuted:
            bound = None
        schedule = scenario.schedule if scenario.is_timed else None
        standing = bound, scenario.out_of_date, schedule, scenario.is_rerouted
        return cls(scenario.network, problem, scenario.solution.plan, evaluation, *standing)

    @cached_property
    def timed(self) -> TimedPlan | None:
        return TimedPlan.costed(self.network, self.problem, self.schedule) if self.schedule else None

    def serves(self, source: int, target: int) -> bool:
        return self.problem.lane_index[source, target] in self.evaluation.services

    @property
    def gap_percent(self) -> float | None:
        if self.lower_bound is None or not self.evaluation.valid:
            return None
        return gap_percent(self.evaluation.cost, self.lower_bound)
