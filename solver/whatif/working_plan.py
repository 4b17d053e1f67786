"""A plan under change by hand, held in the search's state at exact costs."""

import numpy as np
from numpy.typing import ArrayLike

from solver.default.search.entry_moves import try_moves
from solver.default.search.loading import install
from solver.default.search.service_moves import try_services
from solver.default.search.state import NOT_LATE, new_state, typical_service_cost
from solver.model.arrays import Bools, Floats, Ints, Longs
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import shortest_trees
from solver.model.staircases import staircases

# A broken rule is priced at this many of the dearest services, so that no saving outweighs it.
_RULE_PRICE = 1e4


def complete(problem: Problem, entries: Ints, weight: Floats, pinned: Bools | None = None) -> tuple[Ints, Bools]:
    """Fills the gaps in `entries` with the lightest paths through break-bulks, given each lane's `weight`.

    Entries stay unless they use no lane or block the only way. Locks and `pinned` entries always hold. Returns the next
    terminals, which are -1 only where the destination is out of reach, and which of them were given.
    """
    # A little more on every leg keeps lanes that weigh nothing from making detours.
    weight = weight + 1e-9 * (weight.max(initial=0.0) or 1.0)
    locked = problem.locked_next_matrix != NONE
    held = locked if pinned is None else locked | pinned
    entries = np.where(locked, problem.locked_next_matrix, entries).astype(np.int32, order="C")
    given = (entries != NONE) & (held | (problem.lane_index[np.arange(problem.size)[:, None], entries] != NONE))
    found = shortest_trees(problem, weight, np.where(given, entries, NONE)).next
    if (blocking := given & (found == NONE) & ~held).any():
        given &= ~blocking
        found = shortest_trees(problem, weight, np.where(given, entries, NONE)).next
    return found, given & (found != NONE)


def typical_charges(problem: Problem, entries: Ints) -> Floats:
    """What a demand of average size pays on each lane: its share of a trailer, or for a new service if need be."""
    problem, typical = problem.by_day, problem.demands.quantity.mean()
    lanes, stairs = problem.lanes, staircases(problem)
    served = np.zeros((problem.size, problem.size), bool)
    served[np.nonzero(entries != NONE)[0], entries[entries != NONE]] = True
    new = ~(served[lanes.source, lanes.target] | lanes.locked_open)
    least = stairs.steps["cost"][stairs.first] if problem.vehicles else lanes.min_frequency
    trailers = np.maximum(lanes.fill(typical, problem.demands.volume.mean()) / stairs.size, least * new)
    return stairs.cost * trailers + typical * (lanes.unit_cost + problem.terminals.handling_cost[lanes.target])


class WorkingPlan:
    """A plan on which moves can be priced and made. `next_terminals` must lead all freight to its destination. Matrices
    are by [terminal, destination]."""

    def __init__(self, problem: Problem, next_terminals: Ints) -> None:
        self.problem = problem = problem.by_day
        self._state = new_state(problem, next_terminals != NONE, None, None, np.zeros(1, bool))
        self._totals = totals = self._state.totals[0]
        totals["estimates_empties"] = totals["has_empties"]
        self.movable: Bools = self._state.entries["movable"]
        """A view: the caller may forbid entries to move."""
        self.load(next_terminals)
        prices = self._state.empties.terminals
        prices["mean_price"] = prices["guiding_price"] = prices["price"]
        totals["scale"] = typical_service_cost(self._state) or 1.0
        self.noise = totals["tolerance"] = 1e-9 * totals["scale"]
        """A smaller change in cost is rounding."""
        dearest = max(totals["cost"], problem.lanes.cost.max(), totals["scale"])
        self.rule_price = totals["lateness_price"] = totals["overflow_price"] = _RULE_PRICE * dearest

    def load(self, next_terminals: Ints) -> None:
        install(self._state, np.array(next_terminals, np.int32, order="C"))

    @property
    def next(self) -> Ints:
        """The next terminals. An entry without a path names its own terminal."""
        return self._state.entries["next"].astype(np.int32, order="C")

    @property
    def loaded(self) -> Bools:
        return self._state.entries["users"] > 0

    @property
    def served(self) -> Bools:
        """The lanes in use, by [source, target]."""
        return self._state.lanes["users"] > 0

    @property
    def lane_loads(self) -> Floats:
        """The lanes' loads. Where volume fills a lane, the quantity that would fill it as much."""
        lanes = self._state.lanes
        return np.maximum(lanes["load"], lanes["volume"] * lanes["density"])

    @property
    def is_late(self) -> bool:
        return bool(self._totals["lateness"] > NOT_LATE)

    @property
    def overfull(self) -> Bools:
        return self._state.terminals["transferred"] > self._state.terminals["capacity"]

    @property
    def overloaded(self) -> Bools:
        """The lanes beyond their limits, by [source, target]."""
        return self.lane_loads > self._state.lanes["max_load"]

    def plan(self) -> Plan:
        """The entries that carry freight."""
        return Plan(np.where(self.loaded, self.next, NONE))

    def moves(self, entries: Bools, lanes: Bools) -> Ints:
        """Rows of (terminal, destination, next) for these entries, if they may move, onto these lanes or direct."""
        terminal, destination = np.nonzero(entries & self.movable)
        exists = self._state.lanes["exists"]
        usable, size = lanes & exists & self._state.terminals["transfers"], self.problem.size
        # Few terminals are hubs, so a table of every entry by every terminal would be nearly empty.
        hubs = np.flatnonzero(usable.any(axis=0))
        entry, hub = np.nonzero(usable[:, hubs][terminal])
        direct = np.flatnonzero(exists[terminal, destination] & ~usable[terminal, destination])
        options = np.concatenate([entry * size + hubs[hub], direct * size + destination[direct]])
        entry, next_terminal = np.divmod(np.sort(options, kind="stable"), size)
        return np.column_stack([terminal[entry], destination[entry], next_terminal]).astype(np.int32)

    def price(self, moves: Ints) -> Floats:
        """What each move alone would add to the cost, with a steep charge for broken rules; infinite for a loop."""
        changes = np.full(len(moves), np.inf)
        try_moves(self._state, moves, -np.inf, changes)
        return changes

    def make(self, moves: ArrayLike, allowed: float) -> bool:
        """Makes, in order, each move that adds less than `allowed`. True if there was one."""
        moves = np.array(moves, np.int32).reshape(-1, 3)
        changes = np.full(len(moves), allowed)
        try_moves(self._state, moves, allowed, changes)
        return bool((changes < allowed).any())

    def switch(self, action: int, lane: Longs | tuple[int, int], keep: bool = True) -> float:
        """Opens or closes a service if that pays, and lets the freight find its way. Returns the change in cost."""
        self._totals["dry_run"] = not keep
        try_services(self._state, np.array([[action, *lane]], np.int32), 0.0)
        return float(self._totals["last_change"])
