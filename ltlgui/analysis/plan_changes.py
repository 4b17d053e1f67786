"""The services and the load-plan entries that differ between two plans. Terminals are matched by id."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.freight import entries_used
from ltlgui.analysis.plan_tables import services_table
from ltlgui.analysis.table import Column, ResultTable, aligned_format, signed_format
from solver.model.arrays import Bools, Floats, Ints
from solver.model.problem import NONE

SERVICE_CHANGES = "Added", "Dropped", "More trailers", "Fewer trailers"
ADDED, DROPPED, MORE, FEWER = range(len(SERVICE_CHANGES))
_LEAST_CHANGE_IN_TRAILERS = 0.01
_WIDEST_NAME = 140


class PlanChanges:
    def __init__(self, first: CostedPlan, second: CostedPlan) -> None:
        self.labels = {each.id: each.label for costed in (first, second) for each in costed.network.terminals}
        """The terminals of both networks by id, in the order in which the tables number them."""
        index = {id: place for place, id in enumerate(self.labels)}
        self._before, self._after = _Renumbered(first, index), _Renumbered(second, index)
        self._terminals = partial(Column.of_terminals, labels=(*self.labels.values(),), widest=_WIDEST_NAME)

    def services(self) -> ResultTable:
        """The services that are added or dropped, or that run other trailers. The largest change in cost is first."""
        before, after, money = self._before, self._after, self._after.costed.network.units.money
        ends = np.nonzero((before.service != NONE) | (after.service != NONE))
        old, new = before.service[ends], after.service[ends]
        more = after.amounts("trailers", new) - before.amounts("trailers", old)
        change = np.select([old == NONE, new == NONE, more > 0], [ADDED, DROPPED, MORE], FEWER)
        extra = after.amounts("cost", new) - before.amounts("cost", old)
        rows = np.flatnonzero((change < MORE) | (np.abs(more) >= _LEAST_CHANGE_IN_TRAILERS))
        rows = rows[np.argsort(-np.abs(extra[rows]), kind="stable")]
        old, new, extra = old[rows], new[rows], extra[rows]
        table = {
            "change": Column("Change", change[rows], SERVICE_CHANGES),
            "from": self._terminals("From", ends[0][rows]),
            "to": self._terminals("To", ends[1][rows]),
        }
        # These describe the service as it runs after the change, or as it ran before it was dropped.
        for key in ("load", "trailers", "cost"):
            amounts = np.where(new == NONE, before.amounts(key, old), after.amounts(key, new))
            table[key] = Column(after.table[key].title, amounts, unit=after.table[key].unit)
        old_runs, new_runs = before.vehicles(old), after.vehicles(new)
        if has_vehicles := any(each.costed.network.vehicles for each in (before, after)):
            table["vehicles"] = _latest("Vehicles", old_runs, new_runs, new)
        if any("filled_by" in each.table for each in (before, after)):
            table["filled_by"] = _latest("Fills by", before.texts("filled_by", old), after.texts("filled_by", new), new)
        period, show = after.costed.network.units.period, signed_format(aligned_format(extra))
        table |= {
            "cost_change": Column("Cost", extra, show=show, unit=money, tip=f"The change in line-haul per {period}."),
            "trailers_before": Column("Trailers before", before.amounts("trailers", old), tip=f"Per {period}."),
            "trailers_after": Column("Trailers after", after.amounts("trailers", new), tip=f"Per {period}."),
        }
        if has_vehicles:
            table["vehicles_before"] = Column.of_texts("Vehicles before", old_runs)
            table["vehicles_after"] = Column.of_texts("Vehicles after", new_runs)
        return table

    def entries(self) -> ResultTable:
        """The entries whose freight the second plan sends to another next terminal than the first would.

        An entry that only loses its freight is no change. Nor is one that the first plan lacks for want of the demand.
        """
        before, after = self._before, self._after
        comparable = (before.next != NONE) | after.entries_used_by(before.has_demand)
        rows = np.nonzero((before.next != after.next) & (after.freight > 0) & comparable)
        blank = "The next terminal. Blank where that plan sends no such freight through here."
        return {
            "terminal": self._terminals("At", rows[0]),
            "destination": self._terminals("For", rows[1]),
            "next_before": self._terminals("Before", before.next[rows], tip=blank),
            "next_after": self._terminals("After", after.next[rows]),
            "freight_before": Column("Freight before", before.freight[rows]),
            "freight_after": Column("Freight after", after.freight[rows], unit=after.costed.network.units.quantity),
        }


class _Renumbered:
    """One plan's matrices, among the terminals of both networks."""

    def __init__(self, costed: CostedPlan, index: Mapping[str, int]) -> None:
        figures, lanes, shape = costed.evaluation, costed.problem.lanes, (len(index),) * 2
        self.costed, self.table = costed, services_table(costed, figures.services)
        self._places = places = np.array([index[id] for id in costed.network.ids], np.int32)
        self.next, self.freight, self.has_demand = np.full(shape, NONE), np.zeros(shape), np.zeros(shape, bool)
        own = np.ix_(places, places)
        self.next[own] = np.append(places, NONE)[costed.plan.next]
        self.freight[own], self.has_demand[own] = figures.freight, costed.problem.demand_index != NONE
        self.service = np.full(shape, NONE)
        """Each lane's row in `table`."""
        ends = places[lanes.source[figures.services]], places[lanes.target[figures.services]]
        self.service[ends] = np.arange(len(figures.services))

    def amounts(self, key: str, rows: Ints) -> Floats:
        """A column's values in these rows, and 0 where there is no service."""
        return np.append(self.table[key].values, 0.0)[rows]

    def texts(self, key: str, rows: Ints) -> list[str]:
        column = self.table.get(key)
        return [column.text(row) if column and row != NONE else "" for row in rows.tolist()]

    def vehicles(self, rows: Ints) -> list[str]:
        return self.texts("vehicles_per_day" if "vehicles_per_day" in self.table else "vehicles", rows)

    def entries_used_by(self, pairs: Bools) -> Bools:
        """The entries that this plan's freight uses, counting only the demands between the marked pairs."""
        demands, places, used = self.costed.problem.demands, self._places, np.zeros_like(pairs)
        chosen = np.flatnonzero(pairs[places[demands.origin], places[demands.destination]])
        used[np.ix_(places, places)] = entries_used(self.costed, chosen)
        return used


def _latest(title: str, before: list[str], after: list[str], rows_after: Ints) -> Column:
    texts = zip(before, after, rows_after.tolist(), strict=True)
    return Column.of_texts(title, [old if row == NONE else new for old, new, row in texts])
