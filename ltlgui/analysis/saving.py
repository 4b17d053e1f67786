"""What a plan saves against today's plan, when both are replayed on the same nights and inputs."""

import datetime
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.comparison import on_inputs_of
from ltlgui.analysis.differences import default_pair, has_chosen_nights
from ltlgui.analysis.formatting import (
    format_count,
    format_dates,
    format_measure,
    format_share,
    rounded_like,
    shown_difference,
)
from ltlgui.analysis.replay_comparison import timed_alike
from ltlgui.analysis.replayed_cost import Replayer, replayed_period
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.project.history import History
from ltlgui.project.network import Network
from ltlgui.project.nightly import demand_is_from_history
from ltlgui.project.operating_days import night_dates, operating_weekdays
from ltlgui.project.scenario import Project, Scenario
from solver import evaluate
from solver.model.arrays import Bools, Floats, Longs

WEEKS_IN_A_YEAR = 52
_FEWEST_FOR_A_YEAR = 5
"""Fewer nights than a working week's say nothing of a year."""
_FITTED_SHARE = 0.02
"""About this much of what a plan for a few nights saves on them is lost on later ones."""
TODAYS, STANDING = "today's plan", "the standing plan"


class Weeks(NamedTuple):
    """The calendar weeks of a history, and what each plan cost in them."""

    mondays: list[datetime.date]
    nights: Longs
    cost: Floats
    todays_cost: Floats

    @property
    def whole(self) -> Bools:
        """Marks the weeks that lack no night."""
        return self.nights >= np.median(self.nights)


@dataclass(frozen=True, eq=False)
class Saving:
    """Both plans are timed, or neither is. Amounts are per period, and below 0 if today's plan is the cheaper."""

    scenario: Scenario
    ours: ReplayedPlan
    todays: ReplayedPlan
    faults: tuple[str, ...]
    """What is wrong with either plan on these inputs, other than late freight."""
    against: str = TODAYS
    """What `todays` is called."""

    @classmethod
    def of(cls, project: Project, replayer: Replayer = ReplayedPlan.of) -> "Saving | None":
        """That of the current scenario. None unless it has a history and a plan, and another scenario has today's.

        Raises a `ProblemError` if the network cannot be posed.
        """
        scenario, today = project.scenario, next((s for s in project.scenarios if s.name == project.today), None)
        if (
            today is None
            or today is scenario
            or not (today.solution and scenario.solution and scenario.network.history)
        ):
            return None
        return cls._between(scenario, today, TODAYS, replayer)

    @classmethod
    def against_standing(cls, project: Project, replayer: Replayer = ReplayedPlan.of) -> "Saving | None":
        """That of a solved scenario for some nights only, against the plan for all nights. Otherwise None."""
        scenario, (other, _) = project.scenario, default_pair(project)
        if not (has_chosen_nights(scenario) and scenario.solution and other.solution) or has_chosen_nights(other):
            return None
        return None if other.name == project.today else cls._between(scenario, other, STANDING, replayer)

    @classmethod
    def _between(cls, scenario: Scenario, other: Scenario, against: str, replayer: Replayer) -> "Saving":
        pair = timed_alike(on_inputs_of(other, scenario), scenario)
        todays, ours = map(replayer, pair)
        assert todays and ours
        faults = _fault("This plan", ours, pair[1]), _fault(against.capitalize(), todays, pair[0])
        return cls(scenario, ours, todays, (*filter(None, faults),), against)

    @property
    def timed(self) -> bool:
        return self.ours.timed

    @property
    def period(self) -> str:
        return replayed_period(self.scenario.network)

    @property
    def amount(self) -> float:
        saved = self.todays.replay.cost - self.ours.replay.cost
        return 0.0 if abs(saved) <= 1e-9 * self.todays.replay.cost else saved

    @property
    def amount_text(self) -> str:
        """Without its sign."""
        return self.money(self.amount and abs(shown_difference(self.todays.replay.cost, self.ours.replay.cost)))

    @property
    def share(self) -> float:
        """Of today's cost."""
        return self.amount / (self.todays.replay.cost or np.inf)

    @cached_property
    def nights_per_year(self) -> int | None:
        assert self.scenario.network.history is not None
        return nights_per_year(self.scenario.network.history)

    @property
    def per_year(self) -> float | None:
        nights = self.nights_per_year
        return None if nights is None else self.amount / self.scenario.network.settings.days * nights

    @cached_property
    def weeks(self) -> Weeks:
        mondays, week = np.unique([d.toordinal() - d.weekday() for d in self.ours.nights.dates], return_inverse=True)
        ours, todays = (np.bincount(week, each.replay.cost_by_night).astype(float) for each in (self.ours, self.todays))
        return Weeks([*map(datetime.date.fromordinal, mondays.tolist())], np.bincount(week), ours, todays)

    @property
    def headline(self) -> str:
        """Such as "This plan saves $136,000 per week (9.9%) against today's plan."."""
        if not self.amount:
            return f"This plan costs the same as {self.against}."
        amount = f"{self.amount_text} per {self.period} ({format_share(abs(self.share), 1)})"
        return (
            f"This plan saves {amount} against {self.against}."
            if self.amount > 0
            else f"This plan costs {amount} more than {self.against}."
        )

    @property
    def year_sentence(self) -> str:
        """Empty for a history that is too short to tell."""
        if not self.per_year or not self.nights_per_year:
            return ""
        amount = self.money(float(f"{abs(self.per_year):.3g}"))
        return f"That is about {amount} in a year of {format_count(self.nights_per_year, 'such night')}."

    @property
    def year_range(self) -> tuple[float, float] | None:
        """What a year would save if all its weeks were like the worst, and like the best."""
        weeks = self.weeks
        nightly = ((weeks.todays_cost - weeks.cost) / weeks.nights)[weeks.whole]
        if not self.nights_per_year or len(nightly) < 2:
            return None
        return float(nightly.min() * self.nights_per_year), float(nightly.max() * self.nights_per_year)

    @property
    def verdict(self) -> str:
        """Whether a plan for some nights is worth having beside the standing one."""
        if self.against != STANDING or self.scenario.out_of_date:
            return ""
        if self.share < _FITTED_SHARE:
            return "A plan for these nights is hardly worth having: so small a gain seldom lasts on later nights."
        return "A plan for these nights may be worth having."

    @property
    def spread_sentence(self) -> str:
        weeks = self.weeks
        saved = (weeks.todays_cost - weeks.cost)[weeks.whole]
        if not self.amount or len(saved) < 2:
            return "One week cannot tell how much that varies." * bool(self.amount)
        least, most = (self.money(abs(each)) for each in (saved.min(), saved.max()))
        count = f"{len(saved)} {'whole ' * (not weeks.whole.all())}weeks"
        if saved.min() > 0 and least == most:
            return f"In each of the {count} it saved {least}."
        if saved.min() >= 0:
            return f"In each of the {count} it saved between {least} and {most}."
        if saved.max() <= 0:
            return f"In each of the {count} it cost between {most} and {least} more."
        return f"It saved in {(saved > 0).sum()} of the {count}: {most} at best, and at worst it cost {least} more."

    @property
    def late_sentence(self) -> str:
        if not np.isfinite(self.ours.routing.pairs.hour_limits).any():
            return "No service days or hours are set, so no freight counts as late."
        if not (self.ours.replay.late.any() or self.todays.replay.late.any()):
            return "Neither plan brings in any freight late."
        late = f"{late_text(self.ours)} with this plan, and {late_text(self.todays)} with {self.against}"
        return f"Late freight: {late}. {clock_sentence(self.scenario.network)}"

    @property
    def made_from_these_nights(self) -> bool:
        solution = self.scenario.solution
        searched = solution is not None and solution.source not in ("imported", "baseline")
        return searched and not self.scenario.out_of_date and demand_is_from_history(self.scenario.network)

    @property
    def basis_sentence(self) -> str:
        """On what the two plans were measured, and whether that favours this one."""
        dates = self.ours.nights.dates
        how = "with their timetables" if self.timed else "without timetables"
        nights = f"{f'{len(dates):,} nights' if len(dates) > 1 else 'night'} ({format_dates(dates)})"
        basis = f"Both plans are replayed on the same {nights} and inputs, {how}."
        if self.made_from_these_nights:
            return f"{basis} This plan was made from these nights, so on later ones it may save less."
        old = "The inputs have changed since this plan was made. " * self.scenario.out_of_date
        return f"{basis} {old}If the plan was made from some of these nights, it may save less on later ones."

    @property
    def timetable_sentence(self) -> str:
        """Why this plan's timetable is left out, if it is."""
        if self.timed or not self.scenario.is_timed:
            return ""
        return f"Its timetable counts here only once {self.against} has one too, with no freight late."

    @property
    def warnings(self) -> list[str]:
        """Why the saving may mislead."""
        found, unit = [*self.faults], self.scenario.network.units.quantity
        for name, each in (("this plan", self.ours), (self.against, self.todays)):
            if lost := each.replay.unrouted.sum():
                found.append(f"The cost of {name} leaves out freight with no route: {format_measure(lost, unit)}.")
        if self.scenario.is_rerouted and not self.timed:
            found.append(f"This plan was re-routed for its timetable. Give {self.against} one too, to compare them.")
        return found

    @property
    def sentences(self) -> list[str]:
        """All that is to be said after the headline."""
        told = self.year_sentence, self.spread_sentence, self.late_sentence, self.basis_sentence, *self.warnings
        return [*filter(None, told)]

    def money(self, amount: float) -> str:
        """An amount with the decimals that the costs have."""
        return format_measure(rounded_like(amount, self.todays.replay.cost), self.scenario.network.units.money)


def _fault(name: str, replayed: ReplayedPlan, scenario: Scenario) -> str:
    assert scenario.solution is not None
    figures = evaluate(replayed.replay.problem, scenario.solution.plan)
    if stranded := int((~figures.delivered).sum()):
        return f"{name} has no route for {format_count(stranded, 'demand')}, so the replay gives each one."
    broken = [each for each in figures.broken_rules if each.rule not in ("max_hours", "service_days")]
    return f"{name} breaks a rule, and is costed all the same. {broken[0].message}" if broken else ""


def clock_sentence(network: Network) -> str:
    """The times of day that make freight late."""
    ready, due = network.settings.ready_time, network.settings.due_time
    ready_assumed, due_assumed = (key in network.assumed for key in ("ready_time", "due_time"))
    ready += " (assumed)" * (ready_assumed and not due_assumed)
    due += (" (both assumed)" if ready_assumed else " (assumed)") * due_assumed
    own = any(each.ready_time is not None or each.due_time is not None for each in network.terminals)
    return f"Freight is ready at {ready} and due at {due}{', unless a terminal has its own times' * own}."


def late_text(replayed: ReplayedPlan) -> str:
    """Such as "12,400 lb per week (0.8%)", or "none"."""
    late, network = replayed.replay.late, replayed.network
    if not late.any():
        return "none"
    share = late.sum() / replayed.nights.quantity.sum()
    amount = format_measure(replayed.late, network.units.quantity)
    return f"{amount} per {replayed_period(network)} ({format_share(share, 1) if share >= 0.0005 else '<0.1%'})"


def nights_per_year(history: History) -> int | None:
    """The nights in 52 weeks like the history's. Weeks without any are gaps in the data, and do not count.

    None for a choice of dates, such as a peak, since nothing tells how often it recurs.
    """
    every, weekdays = night_dates(replace(history, chosen=None)), operating_weekdays(history)
    days = np.array([date.toordinal() for date in every])
    if len(days) < _FEWEST_FOR_A_YEAR or len(night_dates(history)) < sum(d.weekday() in weekdays for d in every):
        return None
    counts = np.bincount((days - days[0]) // 7)
    # The last seven days may be cut short.
    counts = counts[:-1] if len(counts) > 1 else counts
    return round(WEEKS_IN_A_YEAR * counts[counts > 0].mean() * len(night_dates(history)) / len(days)) or None
