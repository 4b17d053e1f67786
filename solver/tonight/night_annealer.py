"""Sets the timetable's search to work on one night: the departures stay, and each change has its price."""

import numpy as np

from solver.model.arrays import Longs, set_fields
from solver.model.problem import NONE
from solver.model.trailers import SLACK
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.timetable.legs import day_starts, legs_of
from solver.timetable.search.departure_annealer import Annealer, TimingTask
from solver.timetable.search.departure_annealing import LANE, TIME, refresh
from solver.timetable.search.departure_state import MOST_SHARING
from solver.tonight.changes import Changed
from solver.tonight.dated_departures import FIRST_DAY, lane_of, leg_keys, minimum_shares, minute_of
from solver.tonight.night import Night

_EPOCH = 2 * FIRST_DAY * DAY
"""The search counts minutes from here, so that no time is negative."""


class NightAnnealer(Annealer):
    """Begins with the standing timetable. Freight whose way is closed is placed on its new path, piece by piece."""

    def __init__(self, night: Night, change_price: float, seed: int) -> None:
        problem, keys = night.problem, night.others.key
        self._night, self._ready = night, day_starts(problem)[problem.demands.origin] - _EPOCH
        # The fixed departures get the first records, in this order.
        fixed = np.array([lane_of(keys), minute_of(problem, keys) - _EPOCH])
        task = TimingTask(problem, legs_of(problem, night.open_plan), True, fixed)
        super().__init__(task, np.random.SeedSequence(seed % 2**64), np.zeros(1, bool))
        set_fields(self._state.totals, one_night=True, change_price=change_price, unserved_price=0.0)
        self._state.empties.terminals["price"] = night.standing.empties_prices
        self._set_departures()
        self._set_routes()
        refresh(self._state, 0.0, 0.0, 0.0)
        placed = self.begin(self._usual_times())
        assert placed
        self._set_limits()

    def _set_departures(self) -> None:
        """Loads the other nights' freight. A lane's minimum holds for each day, so that day's fullest carries it."""
        night, lanes, others = self._night, self._state.lanes, self._night.others
        departures, least = self._state.departures[: len(others.key)], night.standing.least
        set_fields(departures, runs_anyway=others.quantity > 0, quantity=others.quantity, volume=others.volume)
        set_fields(departures, variance=others.variance, volume_variance=others.volume_variance)
        fullest, share = minimum_shares(night.problem, night.loads(night.usual), others.key // DAY, least)
        lane = lane_of(others.key[fullest])
        sharing = np.minimum(np.rint(least[lane] - share).astype(np.int64), MOST_SHARING - 1)
        set_fields(departures, fullest, least=share, first_step=lanes["fullest_first_step"][lane, sharing])
        departures["runs_anyway"][fullest] |= share > 0.5
        set_fields(lanes, least=0.0, locked_open=True)

    def _set_routes(self) -> None:
        """Makes the standing timetable the one that changes are counted from."""
        night, state, usual = self._night, self._state, self._night.usual.legs
        for field, plan in (("lane", night.open_plan), ("start", night.standing.routing.plan)):
            state.entries[field] = night.problem.lanes_of(plan.next).T
        hours = np.where(night.minutes_allowed > 60 * night.problem.hour_limits, np.inf, state.demands["max_hours"])
        set_fields(state.demands, ready=self._ready, allowed=night.minutes_allowed, max_hours=hours)
        has_room = usual.number < state.demands["most_legs"][usual.demand]
        places = (state.demands["first_leg"][usual.demand] + usual.number)[has_room]
        state.legs["usual"] = NONE
        state.legs["usual"][places] = np.searchsorted(night.others.key, leg_keys(night.usual))[has_room]

    def _usual_times(self) -> Longs:
        night, legs = self._night, self._task.legs
        times = np.full(len(legs.lane), NONE)
        usual = minute_of(night.problem, leg_keys(night.usual)) - _EPOCH
        times[~night.blocked[legs.demand]] = usual[~night.blocked[night.usual.legs.demand]]
        return times

    def _set_limits(self) -> None:
        """No change may use a closed lane, or take a lane or a hub further over a night's share of its limit."""
        lanes, terminals = self._state.lanes, self._state.terminals
        fill = self._night.problem.lanes.fill(lanes["quantity"], lanes["volume"])
        lanes["max_fill"] = np.where(self._night.closed, -1.0, np.maximum(lanes["max_fill"], fill * (1 + SLACK)))
        terminals["capacity"] = np.maximum(terminals["capacity"], terminals["transferred"] * (1 + SLACK))

    @property
    def changes(self) -> int:
        """How many there are at present."""
        return int(self._totals["changes"])

    def set_change_price(self, price: float) -> None:
        """Goes on from the best so far, with another price for each change."""
        self._totals["change_price"] = price
        self.resume(self.best)

    def changed(self) -> Changed:
        """The best that has been found."""
        self.resume(best := self.best)
        used, problem = best.legs[LANE] != NONE, self._night.problem
        plan = self.plan_in(best.legs)
        legs = legs_of(problem, plan)
        leaves = best.legs[TIME, used] - self._ready[legs.demand]
        return Changed(Routing(problem, plan, legs, leaves), self._state.legs["held"][used])
