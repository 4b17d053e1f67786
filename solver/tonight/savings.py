"""What any choice of tonight's changes saves. Every saving that a user sees comes from here.

It is the mean of what a replay would show: whole vehicles where all freight is known, and their mean where a departure
also carries freight of a coming night. Handling and empties count too.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Longs
from solver.model.problem import NONE
from solver.model.runs import kinds_of
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.tonight.changes import Group
from solver.tonight.dated_departures import DatedLoads, dated_runs, lane_of, leg_keys
from solver.tonight.night import Night

Choice = frozenset[int]
"""The numbers of some groups."""
_Case = tuple[int, Choice]
"""A lane on one day, and the chosen groups that touch it."""


class Effect(NamedTuple):
    """How a choice changes what one departure runs."""

    key: int
    before: Floats
    """For each kind of vehicle."""
    after: Floats
    certain: bool
    saving: float


class Savings:
    """Prices each lane's day once for each choice that matters to it."""

    def __init__(self, night: Night, changed: Routing, groups: Sequence[Group]) -> None:
        problem, demands = night.problem, night.problem.demands
        self._night, group = night, np.full(len(demands), NONE)
        for number, each in enumerate(groups):
            group[each.demands] = number
        self._loads = DatedLoads.sum(night.loads(night.usual), DatedLoads.known(leg_keys(changed)))
        self._moved: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(2))
        """The quantity and the volume that a group adds to a row of the loads."""
        self._per_unit = np.zeros(len(groups))
        for routing, sign in ((night.usual, -1), (changed, 1)):
            legs, row = routing.legs, np.searchsorted(self._loads.key, leg_keys(routing))
            handling = problem.terminals.handling_cost[problem.lanes.source[legs.lane]] * (legs.number > 0)
            rate = problem.lanes.unit_cost[legs.lane] + handling
            for leg in np.flatnonzero(group[legs.demand] != NONE).tolist():
                demand = legs.demand[leg]
                self._moved[group[demand], row[leg]] += sign * demands.quantity[demand], sign * demands.volume[demand]
                self._per_unit[group[demand]] += sign * demands.quantity[demand] * rate[leg]
        self._day: Longs = self._loads.key // DAY
        self._days_of: list[set[int]] = [set() for _ in groups]
        self._groups_on: dict[int, set[int]] = defaultdict(set)
        for (number, at), amounts in self._moved.items():
            if abs(amounts[0]) > 1e-12 * self._loads.quantity[at]:
                self._days_of[number].add(int(self._day[at]))
                self._groups_on[int(self._day[at])].add(int(number))
        self._priced: dict[_Case, tuple[Floats, Floats]] = {}
        """The runs and the cost of each of the day's departures."""

    def of(self, choice: Choice, given: Collection[int] = ()) -> float:
        """What the choice saves once the `given` groups have been changed."""
        lanes = sum(self._priced[old][1].sum() - self._priced[new][1].sum() for old, new in self._cases(choice, given))
        return float(lanes - self._per_unit[[*choice]].sum())

    def effects(self, choice: Choice, given: Collection[int] = ()) -> list[Effect]:
        """The departures whose vehicles change, with the largest saving first."""
        effects = []
        for old, new in self._cases(choice, given):
            (before, paid), (after, pays) = self._priced[old], self._priced[new]
            for place, row in enumerate(self._rows(old[0])):
                if np.abs(before[place] - after[place]).max() > 1e-6:
                    key, certain = int(self._loads.key[row]), not self._loads.estimated[row]
                    effects.append(Effect(key, before[place], after[place], certain, paid[place] - pays[place]))
        return sorted(effects, key=lambda each: -each.saving)

    def neighbours(self, choice: Choice) -> set[int]:
        """The other groups that touch one of its lanes on the same day."""
        return {other for day in self._days(choice) for other in self._groups_on[day]} - choice

    def _days(self, choice: Choice) -> set[int]:
        return {day for number in choice for day in self._days_of[number]}

    def _rows(self, day: int) -> range:
        return range(*np.searchsorted(self._day, [day, day + 1]))

    def _cases(self, choice: Choice, given: Collection[int]) -> list[tuple[_Case, _Case]]:
        """The days that the choice touches, without it and with it. All are priced."""
        cases = []
        for day in sorted(self._days(choice)):
            without = frozenset(each for each in self._groups_on[day] if each in given)
            cases.append(((day, without), (day, without | (self._groups_on[day] & choice))))
        self._price({case for both in cases for case in both if case not in self._priced})
        return cases

    def _price(self, unpriced: Iterable[_Case]) -> None:
        if not (cases := list(unpriced)):
            return
        night, rows = self._night, [(case, row) for case, (day, _) in enumerate(cases) for row in self._rows(day)]
        service, row = np.array(rows).T
        loads = self._loads.rows(row)
        for place, (case, at) in enumerate(rows):
            for number in cases[case][1]:
                quantity, volume = self._moved.get((number, at), (0.0, 0.0))
                loads.quantity[place] += quantity
                loads.volume[place] += volume
        lanes, lane, (size, factor) = night.problem.lanes, lane_of(loads.key), kinds_of(night.problem)
        runs, empties = dated_runs(night.problem, loads, night.standing.least, service), night.standing.empties_prices
        cost = lanes.cost[lane] * (runs @ factor) + (empties[lanes.target[lane]] - empties[lanes.source[lane]]) * (
            runs @ size
        )
        starts = np.searchsorted(service, range(1, len(cases)))
        self._priced.update(zip(cases, zip(np.split(runs, starts), np.split(cost, starts), strict=True), strict=True))
