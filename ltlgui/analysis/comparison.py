"""Two plans side by side. Terminals are matched by id, so the networks may differ."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.differences import input_differences
from ltlgui.analysis.formatting import format_change, rounded_like, with_unit_in_brackets
from ltlgui.analysis.key_figures import FIGURES, SUMMARY, Figure, fleet_figures, key_figures, rounded_alike
from ltlgui.analysis.plan_tables import services_table
from ltlgui.analysis.table import Column, ResultTable, select_columns
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.project.units import MONEY, Units
from solver.model.problem import NONE

ADDED, DROPPED = 0, 1
WIDEST_NAME = 140
_UNLIKE = (
    " Not like for like: only one plan was re-routed for its timetable, which raises its cost before timing."
    " Re-route both, and compare the timetables' costs."
)
TIMETABLE_FIGURES = {
    "timetable_cost": Figure("Cost with timetable", "Blank without a timetable that is up to date.", unit=MONEY),
    "clock_cost": Figure("Added by the clock", "The timetable's cost, less the plan's.", unit=MONEY),
    "departures": Figure("Departures a day"),
    "late_demands": Figure("Late demands"),
}


class ComparedFigure(NamedTuple):
    key: str
    figure: Figure
    first: float | None
    second: float | None

    @property
    def change(self) -> float | None:
        if self.first is None or self.second is None:
            return None
        change = self.second - self.first
        return 0.0 if abs(change) <= 1e-12 * abs(self.first) else change

    @property
    def relative_change(self) -> float | None:
        """The change as a share of the first value. None if there is none, or the figure is a share itself."""
        if not self.first or not self.change or self.figure.style == "share":
            return None
        return self.change / self.first

    @property
    def change_text(self) -> str:
        if not self.change:
            return ""
        if self.figure.style == "share":
            return _signed_percent(self.change, " pt")
        return format_change(rounded_like(self.change, self.first or 0.0))


@dataclass(frozen=True, eq=False)
class Comparison:
    ids: tuple[str, ...]
    """The terminals of both networks, with `labels`. The tables number their terminals in this order."""
    labels: tuple[str, ...]
    figures: tuple[ComparedFigure, ...]
    services: ResultTable
    """Those that only one of the plans runs."""
    entries: ResultTable
    """The entries of the load plan that differ."""
    differences: tuple[str, ...]
    """Of the inputs, as short phrases."""
    units: Units
    one_is_rerouted: bool

    def inputs_text(self, most: int | None = None) -> str:
        """To be read before the figures, which the inputs change as much as the plans do."""
        unlike = _UNLIKE * self.one_is_rerouted
        if not self.differences:
            return f"Same inputs: only the plans differ.{unlike}"
        named, rest = self.differences[:most], len(self.differences[most:]) if most else 0
        return f"The inputs differ: {'; '.join(named)}{f'; and {rest} more' * bool(rest)}.{unlike}"

    def lanes(self, change: int) -> list[tuple[str, str]]:
        """The ids at the ends of the services that were `ADDED` or `DROPPED`, the busiest first."""
        rows = self.services["load"].order(descending=True)
        return [self.ends(row) for row in rows[self.services["change"].values[rows] == change].tolist()]

    def ends(self, row: int) -> tuple[str, str]:
        return self.ids[self.services["from"].values[row]], self.ids[self.services["to"].values[row]]

    def _title(self, figure: Figure) -> str:
        return with_unit_in_brackets(figure.name(self.units), self.units.fill(figure.unit))

    def figures_table(self) -> ResultTable:
        """The cost comes first, and what is the same in both plans last."""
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
            "percent": column("%", [_signed_percent(each.relative_change, "%") for each in rows]),
        }


def compare(first: CostedPlan, second: CostedPlan) -> Comparison:
    labels = {each.id: each.label for costed in (first, second) for each in costed.network.terminals}
    index = {id: place for place, id in enumerate(labels)}
    before, after = _Renumbered(first, index), _Renumbered(second, index)
    terminals = partial(Column, labels=(*labels.values(),), widest=WIDEST_NAME)
    tables = _changed_services(before, after, terminals), _changed_entries(before, after, terminals)
    differences, figures = input_differences(first.network, second.network), _figures(first, second)
    units, unlike = second.network.units, first.rerouted != second.rerouted
    return Comparison((*labels,), (*labels.values(),), (*figures,), *tables, (*differences,), units, unlike)


class _Renumbered:
    """A plan among the terminals of both networks."""

    def __init__(self, costed: CostedPlan, index: dict[str, int]) -> None:
        figures, lanes, shape = costed.evaluation, costed.problem.lanes, (len(index),) * 2
        places = np.array([index[id] for id in costed.network.ids], np.int32)
        self.next, self.freight, self.runs = np.full(shape, NONE), np.zeros(shape), np.zeros(shape, bool)
        self.next[np.ix_(places, places)] = np.where(figures.freight > 0, places[costed.plan.next], NONE)
        self.freight[np.ix_(places, places)] = figures.freight
        self.ends = places[lanes.source[figures.services]], places[lanes.target[figures.services]]
        self.runs[self.ends] = True
        self.services, self.unit = services_table(costed, figures.services), costed.network.units.quantity


def _changed_services(before: _Renumbered, after: _Renumbered, terminals: Callable[..., Column]) -> ResultTable:
    added, dropped = ~before.runs[after.ends], ~after.runs[before.ends]

    def changed(new: NDArray[Any], old: NDArray[Any]) -> NDArray[Any]:
        return np.concatenate([new[added], old[dropped]])

    def worded(key: str) -> Column:
        """Blank for the services of a plan whose network does not use the rule."""
        new, old = (
            each.services.get(key) or Column("", np.full(len(each.ends[0]), NONE), ()) for each in (after, before)
        )
        labels = [*(new.labels or ()), *(old.labels or ())]
        numbers = changed(new.values, np.where(old.values == NONE, NONE, old.values + len(new.labels or ())))
        return Column(new.title or old.title, numbers, labels, tip=new.tip or old.tip)

    both = before.services | after.services
    by_day = all(each.services.keys() & {"vehicles", "vehicles_per_day"} != {"vehicles"} for each in (before, after))
    fleet = {"vehicles": "vehicles_per_day" if by_day else "vehicles", "filled_by": "filled_by"}
    return (
        {
            "change": Column("Change", np.repeat([ADDED, DROPPED], [added.sum(), dropped.sum()]), ("Added", "Dropped")),
            "from": terminals("From", changed(after.ends[0], before.ends[0]), names_terminals=True),
            "to": terminals("To", changed(after.ends[1], before.ends[1]), names_terminals=True),
        }
        | {
            key: Column(column.title, changed(column.values, before.services[key].values), unit=column.unit)
            for key, column in select_columns(after.services, "cost", "trailers", "load").items()
        }
        | {source: worded(source) for key, source in fleet.items() if key in both}
    )


def _changed_entries(before: _Renumbered, after: _Renumbered, terminals: Callable[..., Column]) -> ResultTable:
    rows, terminals = np.nonzero(before.next != after.next), partial(terminals, names_terminals=True)
    blank = "The next terminal. Blank where that plan has no such freight."
    freight = np.where(after.next[rows] == NONE, before.freight[rows], after.freight[rows])
    return {
        "terminal": terminals("At", rows[0]),
        "destination": terminals("For", rows[1]),
        "next_before": terminals("Before", before.next[rows], tip=blank),
        "next_after": terminals("After", after.next[rows], tip=blank),
        "freight_before": Column("Freight before", before.freight[rows]),
        "freight_after": Column("Freight after", after.freight[rows]),
        "freight": Column(
            "Freight", freight, tip="After the change; or before it, where none is left.", unit=after.unit
        ),
    }


def _figures(first: CostedPlan, second: CostedPlan) -> Iterator[ComparedFigure]:
    """Leaves out the figures that are 0 or missing in both plans."""
    before, after = key_figures(first), key_figures(second)
    # With another demand, the cost of a unit is the fairer measure, so it follows the cost.
    for key, figure in ({key: FIGURES[key] for key in ("cost", "cost_per_unit")} | SUMMARY).items():
        if before[key] or after[key] or key == "cost":
            yield ComparedFigure(key, figure, before[key], after[key])
    old, new = fleet_figures(first), fleet_figures(second)
    for key, (figure, _) in (old | new).items():
        yield ComparedFigure(key, figure, *(each[key][1] if key in each else None for each in (old, new)))
    timed_before, timed_after = timetable_figures(first.timed), timetable_figures(second.timed)
    for key, figure in TIMETABLE_FIGURES.items():
        if timed_before[key] or timed_after[key]:
            yield ComparedFigure(key, figure, timed_before[key], timed_after[key])
    broken = first.evaluation.broken_count, second.evaluation.broken_count
    yield ComparedFigure("broken_rules", Figure("Broken rules"), *broken)


def _signed_percent(share: float | None, unit: str) -> str:
    if share is None:
        return ""
    return f"{100 * share:+,.2f}{unit}".replace("-", "−")


def timetable_figures(timed: TimedPlan | None) -> dict[str, float | None]:
    if timed is None:
        return dict.fromkeys(TIMETABLE_FIGURES)
    return {
        "timetable_cost": timed.evaluation.cost,
        "clock_cost": timed.added_cost,
        "departures": len(timed.evaluation.departures.lane),
        "late_demands": timed.late_count,
    }
