"""Plans a night after the scenario's accepted nights, makes the record of it, and restores it from that."""

import datetime
import math
import zlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ltlgui.analysis.formatting import format_date, format_share
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.planning.tonight import NO_VOLUMES, lacks_volumes, night_from
from ltlgui.project.accepted_nights import AcceptedNight, Closures
from ltlgui.project.history import DatedFreight
from ltlgui.project.history_updates import with_volumes
from ltlgui.project.network import Network
from ltlgui.project.operating_days import operating_weekdays
from ltlgui.project.scenario import Scenario
from solver import Plan, Problem, Timetable
from solver.model.arrays import Bools
from solver.model.problem import NONE
from solver.nights.routing_table import Routing
from solver.tonight.changes import Changed, mixed, unusual_pairs
from solver.tonight.night import Night
from solver.tonight.proposals import NightPlan, propose
from solver.tonight.standing import Standing

_DAYS_BACK = 14
# A finished search adds a few percent to the plan's cost.
_POOR_TIMETABLE_SHARE = 0.15


@dataclass(frozen=True, eq=False)
class PreparedNight:
    network: Network
    night: Night
    freight: DatedFreight
    """The night's own."""
    closures: Closures
    basis: str
    notes: tuple[str, ...]
    """What had to be assumed."""
    timetable_warning: str

    @classmethod
    def of(
        cls, scenario: Scenario, standing: Standing, freight: DatedFreight, date: datetime.date, closures: Closures
    ) -> "PreparedNight":
        """`date` is one of the freight's. An earlier night is known from its record, the history or the freight."""
        network, before = scenario.network, nights_before(scenario, date)
        history = network.history and replace(network.history, chosen=None)
        recent = [date - datetime.timedelta(days) for days in range(_DAYS_BACK, 0, -1)]
        freight = freight.on({*recent, date})
        if history:
            weekdays = operating_weekdays(history)
            # What an accepted night has taken along must not join this one too.
            freight = freight.on({each for each in freight.dates if not before or each > before[-1].date})
            freight = freight.moved_on({each for each in freight.dates[:-1] if each.weekday() not in weekdays})
        sources = [freight, *([history.nights.on(recent)] if history else []), *(each.freight for each in before)]
        known = {day: source.on({day}) for source in sources for day in source.dates}
        changes = {each.date: _as_sent(standing, each) for each in before}
        joined = _joined([with_volumes(each, network.demand) for each in known.values()])
        shut = {each.date: each.closures for each in before} | {date: closures}
        night = night_from(network, standing, joined, date, changes, shut)
        notes = [NO_VOLUMES] if lacks_volumes(freight, network) and freight.quantity.any() else []
        if before and (last := before[-1].date) == sorted(known)[-2]:
            missing = [day for day in recent if day > last and day.weekday() in night.weekdays]
            notes += [_gap_note(missing, last)] if missing else []
        warning = _timetable_warning(scenario, standing)
        return cls(network, night, _joined([known[date]]), closures, basis_of(scenario), tuple(notes), warning)

    def record(self, found: NightPlan, ticked: Collection[int]) -> AcceptedNight:
        routing, waiting = found.routing(ticked), self.night.waiting
        legs, demands, lanes = routing.legs, routing.pairs.demands, routing.pairs.lanes
        assert routing.leaves is not None
        terminal, told = lanes.source[legs.lane], np.zeros((len(demands), routing.pairs.size), bool)
        for change in (change for each in found.taken(ticked) for change in each.changes):
            told[change.demands, change.terminal] = True
        rows = np.array([demands.origin[legs.demand], demands.destination[legs.demand], terminal, routing.leaves])
        changed = unusual_pairs(self.night.usual, routing) | told.any(axis=1)
        return AcceptedNight(
            self.freight,
            self.network.units.quantity,
            self.basis,
            Timetable(*rows[:, changed[legs.demand]]),
            Timetable(*rows[:, told[legs.demand, terminal]]),
            frozenset(zip(waiting.origin.tolist(), waiting.destination.tolist(), strict=True)),
            self.closures,
        )

    def restored(self, accepted: AcceptedNight) -> NightPlan | None:
        """The accepted changes as proposals. None if the night is no longer the one that they were made for."""
        if (accepted.basis, accepted.closures, accepted.freight) != (self.basis, self.closures, self.freight):
            return None
        night, demands = self.night, self.night.problem.demands
        routing = mixed(night.usual, *_along(night.problem, accepted.changed))
        if (night.closed[routing.legs.lane]).any():
            return None
        demand, terminal = routing.legs.demand, night.problem.lanes.source[routing.legs.lane]
        told = accepted.told.minutes_of(demands.origin[demand], demands.destination[demand], terminal) != NONE
        # The first keeps together what only pays together. The second drops nothing.
        for threshold in (0, -math.inf):
            found = propose(night, Changed(routing, told), threshold, len(told))
            if self.record(found, range(len(found.proposals))) == accepted:
                return found
        return None


def nights_before(scenario: Scenario, date: datetime.date) -> list[AcceptedNight]:
    """The accepted nights that bear on that date."""
    unit = scenario.network.units.quantity
    return [each for each in scenario.accepted if 0 < (date - each.date).days <= _DAYS_BACK and each.unit == unit]


def basis_of(scenario: Scenario) -> str:
    timetable = scenario.timetable_of_plan
    assert timetable is not None
    stops = np.array([timetable.terminal, timetable.minute], "<i8")
    return f"{scenario.network.fingerprint}-{zlib.crc32(stops.tobytes()):08x}"


def _timetable_warning(scenario: Scenario, standing: Standing) -> str:
    """Empty unless the timetable costs far more than its plan, and its bound does not show that it must."""
    timed = TimedPlan.of(scenario, standing.problem)
    assert timed is not None
    share = timed.added_cost / (timed.evaluation.untimed.cost or math.inf)
    if share < _POOR_TIMETABLE_SHARE or (timed.gap_percent or 0) < 100 * _POOR_TIMETABLE_SHARE:
        return ""
    return (
        f"The standing timetable costs {format_share(share)} more than its plan, so tonight may need too many "
        "trailers. Press Improve on the Timetable page first."
    )


def _gap_note(missing: Sequence[datetime.date], last: datetime.date) -> str:
    if len(missing) > 1:
        return f"No night has been accepted since {format_date(last)}, so the freight on its way counts as usual."
    return f"{format_date(missing[0])} was not accepted, so it counts as a holiday. If trailers ran, accept it first."


def _as_sent(standing: Standing, accepted: AcceptedNight) -> Routing:
    """Its changed pairs keep their itineraries, also under a later timetable, for as long as their lanes exist."""
    pairs = standing.routing.pairs
    changed, chosen = _along(pairs, accepted.changed)
    # Held pairs have no legs at all.
    held = np.zeros(len(chosen), bool)
    held[[pair for ends in accepted.held if (pair := pairs.demand_index[ends]) != NONE]] = True
    nowhere = _along(pairs, Timetable([], [], [], []))[0]
    return mixed(mixed(standing.routing, changed, chosen), nowhere, held)


def _along(pairs: Problem, itineraries: Timetable) -> tuple[Routing, Bools]:
    """The routing of these itineraries, and the pairs that it takes all the way."""
    origin, destination, terminal = itineraries.origin, itineraries.destination, itineraries.terminal
    goes_on = (np.diff(origin, append=NONE) == 0) & (np.diff(destination, append=NONE) == 0)
    following, table = np.where(goes_on, np.roll(terminal, -1), destination), np.full((pairs.size, pairs.size), NONE)
    table[terminal, destination] = np.where(pairs.lane_index[terminal, following] == NONE, NONE, following)
    routing = Routing.given(pairs, Plan(table), itineraries)
    assert routing.leaves is not None
    untimed = np.bincount(routing.legs.demand, routing.leaves == NONE, len(pairs.demands)) > 0
    return routing, routing.routed & ~untimed


def _joined(nights: Sequence[DatedFreight]) -> DatedFreight:
    """Nights of one date each as one freight, without the pairs that have none."""
    columns = []
    for each in nights:
        volume = 0 * each.quantity if each.volume is None else each.volume
        # A row without a quantity makes the date known.
        rows = [np.append(part, 0) for part in (each.origin, each.destination, each.quantity, volume)]
        columns.append([np.full(len(rows[0]), np.datetime64(each.dates[0])), *rows])
    joined = DatedFreight.from_rows(*map(np.concatenate, zip(*columns, strict=True)))
    return replace(joined, volume=None) if all(each.volume is None for each in nights) else joined
