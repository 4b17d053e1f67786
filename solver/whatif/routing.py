"""A plan under change, with its flows kept up to date. An entry is numbered `terminal * size + destination`."""

import copy

import numpy as np

from solver.model.arrays import Bools, Floats, Ints, Longs
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.model.trailers import SLACK
from solver.whatif.completion import complete
from solver.whatif.prices import Prices


class Routing:
    """Every terminal that can reach a destination has an `onward` terminal, but freight follows only the entries that
    are `settled`. At any other it waits, until `move` settles a path for it.

    The paths on offer to waiting freight are the cheapest, or with `hurried` the quickest.
    """

    def __init__(self, problem: Problem, entries: Ints, pinned: Bools | None = None, *, hurried: bool = False) -> None:
        self.problem, self.size = problem, problem.size
        self.prices = Prices(problem)
        cells, demands = self.size**2, problem.demands
        self._own = np.zeros((4, cells))
        self._own[2:] = np.inf
        columns = demands.quantity, demands.std_dev**2, demands.max_hours, demands.max_transfers + 1
        self._own[:, demands.origin * self.size + demands.destination] = columns
        self.has_limits = bool(np.isfinite(self._own[2:]).any())

        onward, given = complete(problem, entries, self._hours() if hurried else self._costs(entries), pinned)
        self.onward: Longs = onward.ravel().astype(np.int64)
        self.settled: Bools = given.ravel()
        self.movable: Bools = problem.locked_next_matrix.ravel() == NONE
        # For each entry: the freight that is there, the path ahead of it, and what its limits leave for that path.
        self.freight, self.variance = np.zeros(cells), np.zeros(cells)
        self.legs, self.hours = np.zeros(cells, np.int64), np.zeros(cells)
        self.legs_left, self.hours_left = np.full(cells, np.inf), np.full(cells, np.inf)
        # For each lane. Entries are counted, since sums of loads do not return to exactly 0.
        self.load, self.load_variance, self.riders = np.zeros(cells), np.zeros(cells), np.zeros(cells, np.int64)
        self.transferred = np.zeros(self.size)
        self._follow_freight(np.arange(self.size))
        if problem.empty_cost_factor:
            services = np.flatnonzero(self.in_service)
            self.prices.include_empties(services, self.load[services], self.load_variance[services])

    @property
    def in_service(self) -> Bools:
        return (self.riders > 0) | self.prices.locked_open

    @property
    def waiting(self) -> Longs:
        return np.flatnonzero(~self.settled & (self.freight > 0) & (self.onward != NONE))

    @property
    def stranded(self) -> Longs:
        """The demands that have no path at all."""
        return np.flatnonzero((self._own[0] > 0) & (self.onward == NONE))

    @property
    def over_limit(self) -> Bools:
        """The entries whose freight arrives too late or is transferred too often."""
        return (self.legs > self.legs_left) | (self.hours > self.hours_left + SLACK * self.hours)

    @property
    def overfull(self) -> Bools:
        return self.transferred > self.problem.terminals.transfer_capacity * (1 + SLACK)

    def rough_cost(self) -> float:
        services = np.flatnonzero(self.in_service)
        line_haul = self.prices.cost(services, self.load[services], self.load_variance[services]).sum()
        return float(line_haul + self.transferred @ self.problem.terminals.handling_cost)

    def plan(self) -> Plan:
        """The entries that carry freight."""
        return Plan(np.where(self.freight > 0, self.onward, NONE).reshape(self.size, self.size))

    def copy(self) -> "Routing":
        twin = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray) and not name.startswith("_"):
                setattr(twin, name, value.copy())
        twin.prices = copy.copy(self.prices)
        twin.prices.usable, twin.prices.locked_open = self.prices.usable.copy(), self.prices.locked_open.copy()
        return twin

    def move(self, entries: Longs, following: Longs) -> None:
        """Sends the freight to those next terminals and on from there. The caller sees to it that no loop forms."""
        destinations = self._lift(entries)
        self.onward[entries] = following
        while len(entries):
            self.settled[entries] = True
            entries = self.onward[entries] * self.size + entries % self.size
            entries = entries[self.onward[entries] != NONE]
        self._follow_freight(destinations)

    def hold(self, entries: Longs) -> None:
        """Makes the freight at these entries wait."""
        destinations = self._lift(entries)
        self.settled[entries] = False
        self._follow_freight(destinations)

    def _lift(self, entries: Longs) -> Longs:
        destinations = np.unique(entries % self.size)
        self._count(self._entries_for(destinations), -1)
        return destinations

    def _entries_for(self, destinations: Longs) -> Longs:
        return (np.arange(self.size)[:, None] * self.size + destinations).ravel()

    def _count(self, entries: Longs, sign: int) -> None:
        entries = entries[self.settled[entries] & (self.freight[entries] > 0)]
        (at, destination), then = np.divmod(entries, self.size), self.onward[entries]
        lanes, quantity = at * self.size + then, sign * self.freight[entries]
        np.add.at(self.load, lanes, quantity)
        np.add.at(self.load_variance, lanes, sign * self.variance[entries])
        np.add.at(self.riders, lanes, sign)
        self.transferred += np.bincount(then, quantity * (then != destination), self.size)

    def _follow_freight(self, destinations: Longs) -> None:
        entries, width = self._entries_for(destinations), len(destinations)
        at, column = np.divmod(np.arange(len(entries)), width or 1)
        goes_on = self.onward[entries] != NONE
        then = np.where(goes_on, self.onward[entries], at)
        parent = then * width + column
        handling = self.problem.terminals.handling_hours[then] * goes_on[parent]
        step = self.prices.hours[at * self.size + then] + handling
        legs, hours, ahead = goes_on.astype(np.int64), step, parent
        while (further := legs[ahead]).any():
            legs, hours, ahead = legs + further, hours + hours[ahead], ahead[ahead]

        freight, variance, hours_left, legs_left = (row[entries] for row in self._own)
        # What has arrived is not counted at the destination.
        level = legs * self.settled[entries]
        for distance in range(level.max(initial=0), 1, -1):
            senders = np.flatnonzero(level == distance)
            receivers = parent[senders]
            np.add.at(freight, receivers, freight[senders])
            np.add.at(variance, receivers, variance[senders])
            if self.has_limits:
                np.minimum.at(hours_left, receivers, hours_left[senders] - step[senders])
                np.minimum.at(legs_left, receivers, legs_left[senders] - 1)
        self.freight[entries], self.variance[entries] = freight, variance
        self.legs[entries], self.hours[entries] = legs, hours
        self.legs_left[entries], self.hours_left[entries] = legs_left, hours_left
        self._count(entries, 1)

    def _hours(self) -> Floats:
        return self.prices.hours.reshape(self.size, self.size) + self.problem.terminals.handling_hours

    def _costs(self, entries: Ints) -> Floats:
        """What a demand of average size pays on each lane: its share of a trailer, or a new service."""
        prices, quantities = self.prices, self.problem.demands.quantity
        typical = quantities.mean() if len(quantities) else 1.0
        served = prices.locked_open.copy()
        served[(np.arange(self.size)[:, None] * self.size + entries)[entries != NONE]] = True
        trailers = np.maximum(typical / prices.capacity, prices.min_frequency * ~served)
        handling = typical * self.problem.terminals.handling_cost
        return (prices.per_trailer * trailers).reshape(self.size, self.size) + handling
