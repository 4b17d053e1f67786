"""Two scenarios' plans side by side: their figures, what changes between them, and on whose inputs they are costed."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial

import numpy as np

from ltlgui.analysis.cautions import Caution
from ltlgui.analysis.compared_figures import ComparedFigure, compared_figures, signed_percent
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.differences import has_chosen_nights, input_differences
from ltlgui.analysis.formatting import (
    format_amount,
    format_count,
    format_measure,
    format_share,
    rounded_like,
    with_unit,
    with_unit_in_brackets,
)
from ltlgui.analysis.key_figures import Figure, rounded_alike
from ltlgui.analysis.plan_changes import PlanChanges
from ltlgui.analysis.table import Column, ResultTable
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.units import Units
from solver import ProblemError

_UNLIKE = (
    "Not like for like: only one plan was re-routed for its timetable, which raises its cost before timing."
    " Re-route both, and compare the timetables' costs."
)


class Inputs(Enum):
    """On whose inputs the two plans are costed. Only on the same ones is the difference that of the plans."""

    OWN = auto()
    BEFORE = auto()
    AFTER = auto()


@dataclass(frozen=True, eq=False)
class Comparison:
    names: tuple[str, str]
    """Of the scenarios before and after."""
    ids: tuple[str, ...]
    """The terminals of both networks, with `labels`. The tables number their terminals in this order."""
    labels: tuple[str, ...]
    figures: tuple[ComparedFigure, ...]
    services: ResultTable
    """Those that change, the largest change in cost first."""
    entries: ResultTable
    """The entries of the load plan that change."""
    inputs: Inputs
    differences: tuple[str, ...]
    """How the scenarios' own inputs differ, as short phrases."""
    warnings: tuple[str, ...]
    """Why the figures may mislead."""
    units: Units
    unsolved: str | None = None
    """The name of a scenario whose plan was made for other inputs, and so says little of what its own cost."""
    replay_headline: str = ""
    caution: tuple[str, Caution] | None = None
    """A scenario's name, and why its replay is far from its plan. `with_replays` adds these two."""

    @property
    def headline(self) -> str:
        """Says which plan is cheaper, and by how much: with their timetables, if both have one."""
        if self.unsolved is not None:
            return f"Solve “{self.unsolved}” to see what its changes cost."
        by_key = {each.key: each for each in self.figures}
        timed = by_key.get("timetable_cost")
        cost, how = (timed, ", with their timetables") if timed and timed.change is not None else (by_key["cost"], "")
        return f"{self.verdict(cost, self.units.period)}{how}."

    def verdict(self, cost: ComparedFigure, period: str) -> str:
        before, after = self.names
        if not cost.change:
            return f"“{after}” costs the same as “{before}”"
        amount = format_measure(rounded_like(abs(cost.change), cost.first or 0.0), self.units.money)
        share = f" ({format_share(abs(cost.relative_change), 2)})" if cost.relative_change else ""
        side = "more" if cost.change > 0 else "less"
        return f"“{after}” costs {amount}{share} {side} per {period} than “{before}”"

    def inputs_text(self, most: int | None = None) -> str:
        """Says on which inputs the plans are costed, naming at most `most` of the differences."""
        if not self.differences:
            return "Same inputs: only the plans differ."
        named, rest = self.differences[:most], len(self.differences[most:]) if most else 0
        listed = "; ".join(named) + f"; and {rest} more" * bool(rest)
        if self.inputs == Inputs.OWN:
            return f"The inputs differ: {listed}."
        used = self.names[self.inputs == Inputs.AFTER]
        own = "" if most else f" The scenarios' own inputs differ: {listed}."
        return f"Both plans are costed on the inputs of “{used}”, so only the plans differ.{own}"

    def lanes(self, change: int) -> list[tuple[str, str]]:
        """The ids at the ends of the services with one of the `SERVICE_CHANGES`."""
        return [*map(self.ends, np.flatnonzero(self.services["change"].values == change).tolist())]

    def ends(self, row: int) -> tuple[str, str]:
        return self.ids[self.services["from"].values[row]], self.ids[self.services["to"].values[row]]

    def describe_change(self, source: str, target: str) -> list[str]:
        """A few lines on how the service between these ids changes. There are none if it does not."""
        table, places = self.services, {id: place for place, id in enumerate(self.ids)}
        matches = (table["from"].values == places.get(source)) & (table["to"].values == places.get(target))
        for row in np.flatnonzero(matches).tolist():
            trailers = " → ".join(
                format_amount(table[key].values[row]) for key in ("trailers_before", "trailers_after")
            )
            cost = with_unit(table["cost_change"].text(row), self.units.money)
            return [table["change"].text(row), f"Trailers: {trailers}", f"Cost: {cost}"]
        return []

    def _title(self, figure: Figure) -> str:
        return with_unit_in_brackets(figure.name(self.units), self.units.fill(figure.unit))

    def figures_table(self) -> ResultTable:
        """The figures as a table: the cost first, and last what is the same in both plans."""
        rows = sorted(self.figures, key=lambda each: each.change == 0 and each.key != "cost")
        before = rounded_alike({each.key: each.first for each in rows})
        after = rounded_alike({each.key: each.second for each in rows})
        rows = [each._replace(first=before[each.key], second=after[each.key]) for each in rows]
        column = partial(Column.of_texts, to_the_right=True)
        return {
            "figure": Column.of_texts("Figure", [self._title(each.figure) for each in rows]),
            "before": column("Before", [each.figure.text(each.first) for each in rows]),
            "after": column("After", [each.figure.text(each.second) for each in rows]),
            "change": column("Change", [each.change_text for each in rows]),
            "percent": column("%", [signed_percent(each.relative_change, "%") for each in rows]),
        }


def default_inputs(project: Project, first: Scenario, second: Scenario) -> Inputs:
    """Today's plan is costed on the other scenario's inputs. So is the standing plan, beside one for some nights
    only. Any other pair is there to show what an input does."""
    some_nights = has_chosen_nights(first), has_chosen_nights(second)
    usual = Inputs.OWN if some_nights[0] == some_nights[1] else Inputs.AFTER if some_nights[1] else Inputs.BEFORE
    return {first.name: Inputs.AFTER, second.name: Inputs.BEFORE}.get(project.today or "", usual)


def compare(first: Scenario, second: Scenario, inputs: Inputs = Inputs.OWN) -> Comparison:
    """Compares two scenarios' plans. Raises an `InputError` if one has none, or it cannot be costed."""
    differences = input_differences(first.network, second.network)
    if differences and inputs == Inputs.AFTER:
        after, before = _costed(second), _costed(on_inputs_of(first, second))
    elif differences and inputs == Inputs.BEFORE:
        before, after = _costed(first), _costed(on_inputs_of(second, first))
    else:
        before, after = _costed(first), _costed(second)
    changes = PlanChanges(before, after)
    warnings = _warning(first.name, before), _warning(second.name, after), _UNLIKE * (before.rerouted != after.rerouted)
    return Comparison(
        names=(first.name, second.name),
        ids=(*changes.labels,),
        labels=(*changes.labels.values(),),
        figures=(*compared_figures(before, after),),
        services=changes.services(),
        entries=changes.entries(),
        inputs=inputs,
        differences=(*differences,),
        warnings=(*filter(None, warnings),),
        units=second.network.units,
        unsolved=second.name if after.out_of_date else first.name if before.out_of_date else None,
    )


def on_inputs_of(scenario: Scenario, other: Scenario) -> Scenario:
    """The scenario's plan on the other's network, whose bound then holds for it. Its timetable stays if it can run."""
    moved, fingerprint = scenario.with_network(other.network), other.network.fingerprint
    if moved.solution is None or other.solution is None:
        return moved
    bound = None if other.out_of_date else other.solution.lower_bound
    solution = replace(moved.solution, fingerprint=fingerprint, lower_bound=bound)
    schedule = moved.schedule if scenario.is_timed else None
    moved = replace(
        moved, solution=solution, schedule=schedule and replace(schedule, fingerprint=fingerprint, lower_bound=None)
    )
    timed = TimedPlan.of(moved)
    return moved if timed and timed.evaluation.valid else replace(moved, schedule=None)


def _costed(scenario: Scenario) -> CostedPlan:
    try:
        costed = CostedPlan.of(scenario)
    except ProblemError as error:
        raise InputError(f"The plan of “{scenario.name}” cannot be costed. {error}") from None
    if costed is None:
        raise InputError(f"“{scenario.name}” has no plan yet. Solve it, or choose Solve All in the Scenarios menu.")
    return costed


def _warning(name: str, costed: CostedPlan) -> str:
    figures = costed.evaluation
    if stranded := int((~figures.delivered).sum()):
        return f"“{name}” has no route for {format_count(stranded, 'demand')}, so its cost is too low."
    if costed.out_of_date:
        return f"“{name}” is out of date: these figures are its old plan at the new inputs, which a solve may beat."
    if not figures.valid:
        return f"“{name}” breaks {format_count(figures.broken_count, 'rule')}. {figures.broken_rules[0].message}"
    return ""
