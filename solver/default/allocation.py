"""The default method's workers, and which of them gets the next free core."""

import math

import numpy as np

from solver.default.bounds.branching import Brancher, BranchingContext
from solver.default.bounds.enumeration import MOST_TERMINALS, Enumerator
from solver.default.bounds.multipliers import multiplier_count
from solver.default.bounds.relaxation import keeps_demands_whole
from solver.default.bounds.root import new_root
from solver.default.plan_workers import PlanWorker, SharedPlan
from solver.default.search import tuning
from solver.default.search.searcher import Searcher
from solver.default.search.thin_searcher import ThinSearcher, is_thin
from solver.model.arrays import Ints
from solver.running.progress import LOOSE_GAP_PERCENT, gap_percent

# Four single-precision copies of these are held, and a pass over the lanes takes seconds.
MOST_MULTIPLIERS = 45_000_000
MOST_MULTIPLIERS_TO_BRANCH = 4_000_000
# What the bound gets before it is judged by its gains. The first work, about a second, settles small networks; the
# second lets a larger tree get past its first trials, which are slow to pay.
_ROOT_ITERATIONS_FIRST, _TREE_WORK_FIRST, _TREE_WORK_SECOND = 500, 100_000_000, 600_000_000
_TREE_WORK_BEFORE_ENUMERATING = 20_000_000
_LEAST_SHARE = 0.08
_DOUBLINGS_HOPED_FOR = 2
_MOST_OWED = 2.0
_SEARCH_MEMORY = 1_500_000_000


class CoreAllocator:
    """Creates the workers, and divides the time between the bound and the search by what each has lately gained."""

    def __init__(
        self,
        shared: SharedPlan,
        threads: int,
        seed: int,
        first: Ints,
        start: Ints | None,
        max_changes: int | None,
        one_brancher: bool,
    ) -> None:
        """Several branchers would share the tree in an order that no seed fixes, hence `one_brancher`."""
        self._shared, self._threads = shared, threads
        searchers = max(1, min(threads, _SEARCH_MEMORY // (200 * shared.problem.size**2)))
        seeds = np.random.SeedSequence(seed % 2**64).spawn(searchers)
        kind = ThinSearcher if max_changes is None and is_thin(shared.problem) else Searcher
        self.searchers = [kind(shared, each, first, start, max_changes) for each in seeds]
        self._multipliers, self._unsplit = multiplier_count(shared.problem), keeps_demands_whole(shared.problem)
        self.enumerator = Enumerator(shared)
        self.root = new_root(shared) if self._multipliers <= MOST_MULTIPLIERS else None
        self.branching: BranchingContext | None = None
        self._bounders: list[PlanWorker] = [self.root] if self.root else []
        self._most_branchers = 1 if one_brancher else threads
        self._owed = 0.0
        """Time slices that the bound has had less than its share."""
        self._bound_gains, self._search_gains = _Gains(), _Gains()

    def choose(self, busy: list[PlanWorker]) -> PlanWorker | None:
        free = [each for each in self._bounders if each not in busy and each.has_work]
        # A node in the hands of a resting worker would hold the whole bound down.
        bounder = min(free, key=lambda each: each.bound_in_hand, default=None)
        searcher = next((each for each in self.searchers if each not in busy), None)
        owed = self._owed + self._wanted_share() * (len(busy) + 1) - sum(each in self._bounders for each in busy)
        return (bounder or searcher) if owed > 0.5 else (searcher or bounder)

    def account(self, worker: PlanWorker, work: int, slices: float) -> None:
        """Notes a time slice that lasted `slices` times the usual length."""
        self._owed = min(self._owed + slices * (self._wanted_share() - (worker in self._bounders)), _MOST_OWED)
        if isinstance(worker, Searcher):
            if self._shared.cost < math.inf:
                self._search_gains.add(work, -self._shared.cost)
        elif worker is self.root and worker.finished and self._multipliers <= MOST_MULTIPLIERS_TO_BRANCH:
            self.branching = BranchingContext(self.root)
            self._bounders = [Brancher(self._shared, self.branching) for _ in range(self._most_branchers)]
            self._bound_gains, self._owed = _Gains(), 0.0
        else:
            self._bound_gains.add(work, self._shared.bound)
            slow = self.branching and self._bound_gains.work > _TREE_WORK_BEFORE_ENUMERATING
            if slow and self._shared.problem.size <= MOST_TERMINALS and self.enumerator not in self._bounders:
                self._bounders.append(self.enumerator)

    def _stays_loose(self) -> bool:
        """Whether the gap would be loose even if the bound went on rising as it does. Branching closes any gap on a
        tiny network."""
        shared = self._shared
        hoped = shared.bound + _DOUBLINGS_HOPED_FOR * self._bound_gains.per_doubling(1)
        return shared.problem.size > tuning.TINY and LOOSE_GAP_PERCENT < gap_percent(shared.cost, hoped) < math.inf

    def _wanted_share(self) -> float:
        """The part of the time that the bound should get. Each side's gain grows about with the logarithm of its work,
        and then the best split is in proportion to what a doubling brings."""
        if self.branching is None and (self.root is None or self.root.iterations < _ROOT_ITERATIONS_FIRST):
            return 0.6 if self._threads == 1 else 1.0
        # No likely gain closes a loose gap, while the plans for such networks may improve by per cents, until
        # independent searches have met at one cost.
        if self._stays_loose():
            costs = [each.own_cost for each in self.searchers]
            agreed = len(costs) > 1 and max(costs) <= min(costs) * (1 + 1e-6)
            return 0.5 if agreed else _LEAST_SHARE
        # The knapsacks of whole demands gain in leaps, each time that they get more nodes, so a lull says nothing yet.
        if self.branching is None and self._unsplit and self._bound_gains.work < _TREE_WORK_SECOND:
            return 0.5
        if self.branching is not None and self._bound_gains.work < _TREE_WORK_SECOND:
            return 0.7 if self._bound_gains.work < _TREE_WORK_FIRST else 0.5
        # The root levels off, and plans improve in rare leaps, so each is judged over a past that suits it.
        bound_gain = self._bound_gains.per_doubling(0.5 if self.branching is None else 2)
        # The leaps from the very first plans say nothing about what is left to find.
        search_gain = min(self._search_gains.per_doubling(4), (self._shared.cost - self._shared.bound) / 20)
        if bound_gain + search_gain <= 0 or self._shared.cost == math.inf:
            return 0.5
        return min(max(bound_gain / (bound_gain + search_gain), _LEAST_SHARE), 1 - _LEAST_SHARE)


class _Gains:
    """A rising figure against the work spent on it, at a logarithmic number of marks."""

    def __init__(self) -> None:
        self.work, self._value = 0, 0.0
        self._marks: list[tuple[int, float]] = []

    def add(self, work: int, value: float) -> None:
        self.work, self._value = self.work + work, value
        if not self._marks or self.work > 1.1 * self._marks[-1][0]:
            self._marks.append((self.work, value))

    def per_doubling(self, doublings: float) -> float:
        earlier = [value for work, value in self._marks if work <= self.work / 2**doublings]
        return (self._value - earlier[-1]) / doublings if earlier else 0.0
