"""Tonight's trailers, changes and troubles as tables. Times are local."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.fleet import mix_column
from ltlgui.analysis.formatting import format_amount
from ltlgui.analysis.network_tables import lane_ends, pair_columns
from ltlgui.analysis.table import Column, ResultTable, signed_format
from ltlgui.analysis.timetable_tables import clock_and_days, clock_text, duration_text
from ltlgui.analysis.tonight_words import change_text, effect_texts
from ltlgui.project.network import Network
from ltlgui.project.times import format_time
from solver.model.arrays import Floats, Ints, Longs
from solver.model.runs import kinds_of
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.timetable.legs import minutes_ahead, minutes_allowed, whole_minutes
from solver.tonight.dated_departures import DatedLoads, dated_runs, day_of, fill_of, lane_of, leg_keys, local_minute_of
from solver.tonight.night import Night
from solver.tonight.proposals import Proposal

TROUBLES = "held", "late", "stopped"


@dataclass(frozen=True, eq=False)
class NightTrailers:
    """What leaves each terminal tonight, in its order. Where earlier nights are not known, they count as usual."""

    network: Network
    night: Night
    loads: DatedLoads
    usual: Floats
    """[departure, kind], like `needed`. It is what the demand's mean night runs."""
    needed: Floats

    @classmethod
    def of(cls, network: Network, night: Night, routing: Routing) -> "NightTrailers":
        standing, loads = night.standing, night.loads(routing)
        day, is_standing = day_of(loads.key), np.isin(loads.key, standing.usual_loads.key)
        ahead = (day < 0) & np.isin(loads.key, leg_keys(routing))
        loads = loads.rows(is_standing | ahead | ((day == 0) & (loads.quantity > 0)))
        runs = ~night.closed[lane_of(loads.key)]
        loads = DatedLoads(loads.key, *(each * runs for each in loads[1:]))
        needed = dated_runs(night.problem, loads._replace(variance=0 * loads.variance), standing.least * ~night.closed)
        usual = np.zeros(needed.shape)
        usual[np.searchsorted(loads.key, standing.usual_loads.key)] = standing.usual_runs
        order = np.lexsort((local_minute_of(night.problem, loads.key), night.problem.lanes.source[lane_of(loads.key)]))
        return cls(network, night, loads.rows(order), usual[order], needed[order])

    @property
    def lane(self) -> Ints:
        return lane_of(self.loads.key)

    @property
    def source(self) -> Ints:
        return self.night.problem.lanes.source[self.lane]

    @property
    def leaves(self) -> Longs:
        """In minutes after midnight."""
        return local_minute_of(self.night.problem, self.loads.key) % DAY

    @property
    def cost(self) -> Floats:
        lanes, factor = self.night.problem.lanes, kinds_of(self.night.problem)[1]
        return lanes.cost[self.lane] * (self.needed @ factor) + lanes.unit_cost[self.lane] * self.loads.quantity

    def departures_table(self) -> ResultTable:
        problem, units, lane, loads = self.night.problem, self.network.units, self.lane, self.loads
        target, ahead, room = problem.lanes.target[lane], minutes_ahead(problem), self.needed @ kinds_of(problem)[0]
        arrives = self.leaves + whole_minutes(problem.lanes.hours[lane]) + ahead[target] - ahead[self.source]
        utilisation = np.divide(fill_of(problem, loads), room, out=np.full(len(room), np.nan), where=room > 0)
        guess = "The part of the load that is earlier nights' usual freight, because their own is not known."
        return lane_ends(self.network, (self.source, target)) | {
            "leaves": Column("Leaves", self.leaves / 60, style="time", show=format_time),
            "arrives": Column("Arrives", arrives / 60, style="time", show=clock_and_days),
            **self._counts(self.usual, self.needed),
            "load": Column("Load", loads.quantity, unit=units.quantity),
            "estimated_load": Column("Estimated", loads.estimated, unit=units.quantity, tip=guess),
            "utilisation": Column.of_shares("Utilisation", utilisation),
            "cost": Column("Cost", self.cost, unit=units.money),
        }

    def terminals_table(self) -> ResultTable:
        """The sums for each terminal."""
        own = self.source == np.arange(self.night.problem.size)[:, None]
        return pair_columns(self.network, (np.arange(len(own)),), terminal="Terminal") | {
            **self._counts(own @ self.usual, own @ self.needed),
            "load": Column("Load", own @ self.loads.quantity, unit=self.network.units.quantity),
        }

    def _counts(self, usual: Floats, needed: Floats) -> ResultTable:
        vehicles, tip = self.network.vehicles, "What the standing plan runs for its mean night, whatever the weekday."
        more = (needed - usual).sum(axis=1)
        return {
            "usual": mix_column("Standing plan", vehicles, usual, tip)
            if vehicles
            else Column("Standing plan", usual[:, 0], tip=tip),
            "vehicles": mix_column("Tonight", vehicles, needed) if vehicles else Column("Tonight", needed[:, 0]),
            "difference": Column("Difference", more, show=signed_format(format_amount)),
        }


def changes_table(network: Network, night: Night, proposals: Sequence[Proposal]) -> ResultTable:
    """A row for each change. Those of one item are made together, and share its saving equally."""
    rows = [(item, each, change) for item, each in enumerate(proposals, 1) for change in each.changes]
    changes, demands = [change for _, _, change in rows], night.problem.demands
    terminal, destination, following = np.array([each[1:4] for each in changes], np.int64).reshape(-1, 3).T
    first = np.array([each.keys.min() for each in changes], np.int64)
    usual = night.standing.routing.plan.next[terminal, destination]
    origins = ["|".join(network.ids[origin] for origin in demands.origin[each.demands]) for each in changes]
    reasons = ["A closure." if each.forced else " ".join(effect_texts(network, night, each)) for each in proposals]
    titles = {"terminal": "Terminal", "destination": "Destination", "next": "Next", "usual_next": "Usual next"}
    return pair_columns(network, (terminal, destination, following, usual), **titles) | {
        "kind": Column.of_texts("Kind", [each.kind for each in changes]),
        "leaves": Column.of_texts("Leaves", [*map(clock_text, local_minute_of(night.problem, first).tolist())]),
        "night": Column.of_texts("Night", [str(night.date_in(day)) for day in day_of(first).tolist()]),
        "origins": Column.of_texts("Origins", origins),
        "quantity": Column(
            "Quantity",
            np.array([demands.quantity[each.demands].sum() for each in changes]),
            unit=network.units.quantity,
        ),
        "item": Column("Item", np.array([item for item, _, _ in rows], np.int64)),
        "saving": Column(
            "Saving", np.array([each.saving / len(each.changes) for _, each, _ in rows]), unit=network.units.money
        ),
        "instruction": Column.of_texts("Instruction", [change_text(network, night, each) for each in changes]),
        "reason": Column("Reason", np.array([item - 1 for item, _, _ in rows], np.int64), reasons),
    }


def troubles_table(network: Network, night: Night, routing: Routing) -> ResultTable:
    """The freight that has no way tonight, that which is sent but late, and earlier nights' that a closure stops."""
    table, waiting = night.standing.routing, night.waiting
    held = table.pairs.demand_index[waiting.origin, waiting.destination]
    # Each part has its routing, the pairs in that, their quantity, the nights since, and the minutes that it waits.
    parts: list[tuple[Routing, NDArray[Any], Floats, int, int]] = [
        (table, held, waiting.quantity, 0, DAY),
        (routing, np.flatnonzero(routing.late), night.problem.demands.quantity[routing.late], 0, 0),
    ]
    for ago, sent in enumerate(reversed(night.earlier), 1):
        stopped = np.unique(sent.routing.legs.demand[sent.stopped_legs(night.closed, ago)])
        stopped = stopped[sent.quantity[stopped] > 0]
        parts.append((sent.routing, stopped, sent.quantity[stopped], ago, DAY))
    columns = []
    for status, (way, pairs, quantity, ago, wait) in enumerate(parts):
        late = (way.arrival + wait - minutes_allowed(way.pairs))[pairs] / 60
        ends = way.pairs.demands.origin[pairs], way.pairs.demands.destination[pairs]
        same = np.full(len(pairs), min(status, len(TROUBLES) - 1)), np.full(len(pairs), ago)
        columns.append((*ends, quantity, *same, np.where((late > 0) & way.routed[pairs], late, np.nan)))
    origin, destination, amounts, statuses, nights_ago, hours = map(np.concatenate, zip(*columns, strict=True))
    dates = [str(night.date), *(str(each.date) for each in reversed(night.earlier))]
    status_tip = "Held: it has no way tonight. Stopped: it was on its way, and waits a night where it is."
    late_tip = "For held or stopped freight, if it goes on the next night. Blank is on time."
    return pair_columns(network, (origin, destination), origin="Origin", destination="Destination") | {
        "quantity": Column("Quantity", amounts, unit=network.units.quantity),
        "status": Column("Status", statuses, TROUBLES, tip=status_tip),
        "hours_late": Column("Late by", hours, show=lambda each: duration_text(60 * each), tip=late_tip),
        "picked_up": Column("Picked up", nights_ago, dates),
    }
