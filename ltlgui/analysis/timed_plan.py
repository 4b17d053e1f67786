"""A timetable with its figures: what views and reports show of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import (
    NO_PROMISE,
    format_count,
    format_gap,
    format_measure,
    format_share,
    rounded_like,
)
from ltlgui.analysis.table import Column
from ltlgui.analysis.usual_runs import usual_runs
from ltlgui.project.network import Network
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario, Schedule
from solver import Problem, TimetableEvaluation, evaluate_timetable
from solver.model.arrays import Bools
from solver.running.progress import LOOSE_GAP_PERCENT, OPTIMAL_GAP_PERCENT, gap_percent
from solver.timetable.plain_bound import plain_bound

OUT_OF_DATE = "This timetable is out of date: the plan or the network has changed since it was made."
_NAMES_OF_A_DAY = {"day", "night", "daily", "nightly", "24 h", "24 hours"}


@dataclass(frozen=True, eq=False)
class TimedPlan:
    network: Network
    problem: Problem
    schedule: Schedule
    evaluation: TimetableEvaluation
    out_of_date: bool = False

    @classmethod
    def of(cls, scenario: Scenario, problem: Problem | None = None) -> "TimedPlan | None":
        """Costs the scenario's timetable, if it has one. Raises a `ProblemError` if the network cannot be posed."""
        if scenario.schedule is None:
            return None
        return cls.costed(scenario.network, problem or pose(scenario.network), scenario.schedule, not scenario.is_timed)

    @classmethod
    def costed(cls, network: Network, problem: Problem, schedule: Schedule, out_of_date: bool = False) -> "TimedPlan":
        evaluation = evaluate_timetable(problem, schedule.plan, schedule.timetable)
        return cls(network, problem, schedule, evaluation, out_of_date)

    @property
    def added_cost(self) -> float:
        """What the clock adds to the plan's cost."""
        added = self.evaluation.cost - self.evaluation.untimed.cost
        return 0.0 if abs(added) <= 1e-12 * self.evaluation.cost else added

    @property
    def late_count(self) -> int:
        return int((self.evaluation.spare_minutes < 0).sum())

    @cached_property
    def gap_percent(self) -> float | None:
        """The gap to the stored bound, or where there is none to one that needs no search."""
        bound, figures = self.schedule.lower_bound, self.evaluation
        if self.out_of_date or not figures.valid:
            return None
        if bound is None:
            bound = plain_bound(self.problem, figures.untimed)
        return None if bound > figures.cost * (1 + 1e-9) else gap_percent(figures.cost, bound)

    @cached_property
    def fixed(self) -> Bools:
        """Whether the user has fixed the time of each departure."""
        return np.array([name in self.schedule.fixed for name in self.evaluation.departures.numbers()], bool)

    def usual_runs(self, departures: NDArray[Any], noun: str = "") -> Column | None:
        """What these departures run on a day, if their freight varies."""
        if self.problem.trailers != "expected":
            return None
        vehicles, fill = self.network.vehicles, self.evaluation.departure_fill
        return usual_runs("Vehicles" if vehicles else "Trailers", self.problem, vehicles, fill, departures, noun)

    @property
    def headline(self) -> str:
        late = f", with {format_count(self.late_count, 'late demand')}" if self.late_count else ""
        return f"With its timetable: {format_measure(self.evaluation.cost, self.network.units.money)}{late}"

    @property
    def cost_sentence(self) -> str:
        figures, units, added = self.evaluation, self.network.units, abs(self.added_cost)
        runs = format_count(len(figures.departures.lane), "departure")
        cost = f"{runs} a day: {format_measure(figures.cost, units.money)} per {units.period}"
        if self.out_of_date:
            return f"{cost}, with the plan that it was made for."
        if not added:
            return f"{cost}, the same as the plan."
        share = f" ({format_share(added / figures.untimed.cost, 2)})" if figures.untimed.cost else ""
        amount = format_measure(rounded_like(added, figures.cost), units.money)
        return f"{cost}, {amount}{share} {'more' if self.added_cost > 0 else 'less'} than the plan."

    @property
    def quality_sentence(self) -> str:
        """How far the timetable can be trusted. Empty if there is nothing to say."""
        if self.out_of_date:
            return OUT_OF_DATE
        if count := self.late_count:
            return f"{format_count(count, 'demand')} {'arrives' if count == 1 else 'arrive'} late."
        if not self.evaluation.valid:
            return f"This timetable cannot be run. {self.evaluation.broken_rules[0].message}"
        return _gap_sentence(self.gap_percent, self.schedule.bound_covers_all_plans)


def _gap_sentence(gap: float | None, of_all_plans: bool) -> str:
    if gap is None or not np.isfinite(gap):
        return ""
    scope = "any plan" if of_all_plans else "this plan"
    if gap <= OPTIMAL_GAP_PERCENT:
        return f"No timetable of {scope} is cheaper."
    if gap <= LOOSE_GAP_PERCENT:
        return f"It is within {format_gap(gap)} of the best timetable of {scope}."
    return f"The lower bound for the timetables of {scope} is loose, so {NO_PROMISE}."


def timetable_warnings(network: Network) -> list[str]:
    """The settings that would make a timetable mislead, and what to change."""
    settings, warnings = network.settings, []
    if settings.trailers == "fractional":
        warnings.append(
            "The plan is made for fractional trailers, but a departure runs whole ones, so the timetable may cost much "
            'more. Set trailers to "whole" or "expected" (in the window, Counted as) and solve again.'
        )
    if settings.days == 1 and (settings.period_name or "").casefold() not in _NAMES_OF_A_DAY:
        warnings.append(
            f"All of a {network.units.period}'s freight is timed as one night's. For a week's, set days to its "
            "operating days, such as 5 (in the window, Operating days, shown with whole trailers), and solve again. "
            'For one night\'s, name the period "day".'
        )
    return warnings
