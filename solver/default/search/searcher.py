"""One thread's search. Plans are annealed from roundings of the relaxation, and then crossed region by region.

It works in epochs of growing length, each ending in a polished plan; the last ends with the run's limit.
"""

import math
from collections.abc import Callable, Generator, Iterator
from itertools import pairwise

import numpy as np

from solver.default.bounds.relaxation import freight_varies
from solver.default.plan_workers import Candidate, PlanWorker, SharedPlan
from solver.default.search import tuning
from solver.default.search.annealer import Annealer
from solver.default.search.population import Member, Population, random_region
from solver.default.search.shedding import shed_trailers
from solver.default.search.stages import BALANCING, DESCENT, Stage, stages_for
from solver.default.search.starting_plans import rounded_plan
from solver.model.arrays import Bools, Ints
from solver.model.problem import NONE
from solver.running.progress import gap_percent

Clock = Callable[[], float]
# The last epoch waits for the bound up to this gap or this part of the limit. Epochs are short meanwhile.
_CONVERGED_GAP_PERCENT, _LONGEST_WAIT, _EPOCHS_WHILE_WAITING = 1.5, 0.55, 10
# Shedding trailers gains more than a longer anneal, so it gets this part of an epoch.
_SHEDDING_SHARE = 0.7


class Searcher(PlanWorker):
    """The worker that searches for plans."""

    def __init__(
        self,
        shared: SharedPlan,
        seed: np.random.SeedSequence,
        first: Ints,
        start: Ints | None,
        max_changes: int | None,
    ) -> None:
        """`first` is a complete plan to begin with: the repaired `start`, if there is one."""
        super().__init__(shared)
        self._random = np.random.default_rng(seed)
        self._first, self._start, self._max_changes = first, start, max_changes
        self._stages = stages_for(shared.problem, max_changes is not None)
        self._population = Population()
        self._imported: Ints | None = None
        self._own_best: Ints | None = None
        self.own_cost = math.inf
        """The cost of the best plan that it found itself."""

    def work(self) -> Iterator[int]:
        shared = self.shared
        self._annealer = annealer = Annealer(
            shared, int(self._random.integers(1, 2**63)), self._start, self._max_changes
        )
        annealer.on_better = self._found
        yield shared.problem.size**2
        yield from annealer.load(self._first)
        if self._start is not None:
            yield from annealer.run(DESCENT, min(0.5, 10 * tuning.FIRST_EPOCH_WORK / annealer.round_work))
        yield from self._search()

    def _search(self) -> Iterator[int]:
        annealer, shared, joined = self._annealer, self.shared, self.shared.spent
        rounds = min(0.5, tuning.FIRST_EPOCH_WORK / annealer.round_work)
        while True:
            used = shared.spent - joined
            paced = used > 0.01 and shared.spent < tuning.END
            left = (tuning.END - shared.spent) / used * annealer.work / annealer.round_work if paced else math.inf
            if self._stages.reheat:
                last = left < min(tuning.LAST_PACKING_EPOCH * rounds, 1.5 * tuning.LONGEST_PACKING)
                yield from self._packing_epoch(max(left, 1e-3) if last else min(rounds, tuning.LONGEST_PACKING), last)
            else:
                last = left < tuning.LAST_EPOCH * rounds
                if last and self._awaits_bound:
                    rounds, last = min(rounds, left / _EPOCHS_WHILE_WAITING), False
                yield from self._epoch(max(left, 1e-3) if last else rounds, last)
            self._offer_near_miss()
            rounds = min(rounds * tuning.EPOCH_GROWTH, 1e9)

    @property
    def _awaits_bound(self) -> bool:
        """Whether the last epoch should wait. Under expected trailers the relaxation is so tight that, once it has
        converged, its rounding beats a long anneal from a rougher one."""
        shared = self.shared
        far = gap_percent(shared.cost, shared.bound) > _CONVERGED_GAP_PERCENT
        return far and shared.spent < _LONGEST_WAIT and freight_varies(shared.problem) and self._max_changes is None

    def _found(self, candidate: Candidate) -> None:
        self.candidates.append(candidate)
        if candidate.exact:
            self.own_cost, self._own_best = candidate.cost, candidate.next_terminals

    @property
    def _best_known(self) -> Ints | None:
        """The best plan of any thread. While the proof is loose it is this thread's own, for a second opinion."""
        return self._own_best if self.shared.is_loose else self.shared.best

    def _offer_near_miss(self) -> None:
        """While there is no valid plan, what the present one breaks explains why."""
        if math.isinf(self._annealer.best_cost):
            self.candidates.append(Candidate(math.inf, self._annealer.next_terminals, exact=False))

    def use_every_kernel(self) -> None:
        """Compiles the kernels that the first steps of `work` have not used."""
        list(self._annealer.run(self._stages.construct, 0.01))
        list(self._annealer.switch_services(np.argwhere(self._annealer.served)))
        next(self._annealer.repair_lateness())

    def _clock(self, rounds: float, spent: float) -> Clock:
        """A measure of progress: from 0 to 1 over so many rounds, or from `spent` to the run's limit if that comes
        first."""
        shared, annealer, work = self.shared, self._annealer, self._annealer.work

        def progress() -> float:
            by_limit = (shared.spent - spent) / (tuning.END - spent) if spent < tuning.END else 0.0
            return max(by_limit, (annealer.work - work) / (rounds * annealer.round_work))

        return progress

    def _epoch(self, rounds: float, last: bool) -> Iterator[int]:
        annealer, stages, population = self._annealer, self._stages, self._population
        began, main = self.shared.spent, 1 - tuning.POLISH_SHARE
        clock = self._clock(math.inf if last else rounds, began)
        size = (
            min(tuning.LARGEST_POPULATION, int(math.sqrt(rounds / tuning.CONSTRUCTION_ROUNDS))) if stages.repair else 1
        )
        yield from self._begin_afresh()
        # Growing hubs takes one long anneal, and regions of plans with different hubs do not fit together.
        if size < 3 or self._starts_late:
            yield from annealer.run(
                self._construction(varied=not last),
                4 * rounds if last else rounds,
                clock=part_of(clock, 0.0, main),
            )
            if stages.repair:
                population.add((yield from self._settled()))
        else:
            while len(population.members) < size and (clock() < main / 2 or not population.members):
                yield from annealer.run(
                    self._construction(), tuning.CONSTRUCTION_ROUNDS, clock=lambda: 1.0 if clock() > main else 0.0
                )
                population.add((yield from self._settled()))
                yield from self._begin_afresh()
            while clock() < main and len(population.members) > 1:
                population.shrink(max(2, math.ceil(size * 1.3 * (1 - clock()))))
                yield from self._import_best()
                yield from self._cross()
            yield from self._restore(population.members[0])
        by_limit = self._clock(math.inf, began)
        finishing = max(rounds * tuning.POLISH_SHARE, min(rounds / 2, tuning.FINISHING_ROUNDS))
        yield from self._finish(finishing, part_of(by_limit, main, 1.0))

    def _packing_epoch(self, rounds: float, last: bool) -> Iterator[int]:
        """One anneal, and then reheats of the best plan; or, while the gap is loose, the shedding of its trailers."""
        annealer, shared, reheat = self._annealer, self.shared, self._stages.reheat
        assert reheat is not None
        reheats = rounds * tuning.REHEAT_SHARE >= 10 * tuning.REHEAT_ROUNDS
        sheds = shared.is_loose and self._may_shed
        share = 1 - (_SHEDDING_SHARE if sheds else tuning.REHEAT_SHARE) * reheats
        clock, main = self._clock(math.inf if last else rounds, shared.spent), share * (1 - tuning.POLISH_SHARE)
        yield from self._begin_afresh()
        yield from annealer.run(
            self._construction(varied=not last), 4 * rounds if last else rounds, clock=part_of(clock, 0.0, main)
        )
        finishing = max(rounds * (share - main), min(rounds / 2, tuning.FINISHING_ROUNDS))
        yield from self._finish(finishing, part_of(clock, main, share) if last else lambda: 0.0)
        while reheats and clock() < 1 and (best := self._best_known) is not None:
            yield from annealer.load(_completed(best, annealer.next_terminals))
            if sheds:
                yield from shed_trailers(annealer, self._finish, part_of(clock, share, 1.0), self._random)
            else:
                yield from annealer.run(reheat, tuning.REHEAT_ROUNDS)
                yield from self._finish(tuning.FINISHING_ROUNDS)

    @property
    def _may_shed(self) -> bool:
        """Whether services have last trailers to shed, which is where reheats are softened."""
        return self._stages.reheat is not None and self._stages.reheat.stiffness[0] > 0

    @property
    def _starts_late(self) -> bool:
        return self._max_changes is None and self._annealer.late_share > tuning.LATE_START

    def _construction(self, varied: bool = True) -> Stage:
        """The stage for the rough plan that was just loaded."""
        stage = self._stages.construct
        if self._starts_late and not (varied and self._random.random() < tuning.PLAIN_LATE_START):
            stage = stage.for_late_plan()
        return self._varied(stage) if varied else stage

    def _varied(self, stage: Stage) -> Stage:
        """The stage, now and then far hotter, for networks whose barriers are much higher than a typical service's
        cost."""
        probability, most = (0.4, 2.5) if self.shared.problem.size <= tuning.TINY else (0.05, 1.5)
        return stage.heated(10 ** self._random.uniform(0.5, most)) if self._random.random() < probability else stage

    def _finish(self, rounds: float, clock: Clock = lambda: 0.0) -> Iterator[int]:
        stages = self._stages.harden, self._stages.polish, BALANCING
        marks = (0.0, 0.5, 0.7, 1.0) if self.shared.problem.empty_cost_factor else (0.0, 0.7, 1.0)
        for stage, (first, last) in zip(stages, pairwise(marks), strict=False):
            yield from self._annealer.run(stage, (last - first) * rounds, clock=part_of(clock, first, last))

    def _begin_afresh(self) -> Iterator[int]:
        """Loads a rounding of the relaxation, or the best plan if changes are limited."""
        shared = self.shared
        scarce = (
            math.isinf(self._annealer.best_cost)
            and self._annealer.work > self._annealer.round_work
            and self._random.random() < 0.5
        )
        if self._max_changes is not None or scarce:
            best = shared.best if self._random.random() < 0.5 else None
            yield from self._annealer.load(self._first if best is None else _completed(best, self._first))
            return
        yield from self._annealer.load((yield from rounded_plan(shared, self._random)))

    def _settled(self) -> Generator[int, None, Member]:
        annealer = self._annealer
        yield from annealer.run(self._stages.settle, tuning.SETTLING_ROUNDS)
        served = annealer.served
        return Member(
            annealer.fitness,
            annealer.next_terminals.astype(np.uint16),
            served,
            annealer.prices[served],
        )

    def _restore(self, member: Member) -> Iterator[int]:
        self._annealer.prices[member.served] = member.prices
        yield from self._annealer.load(member.next_terminals.astype(np.int32))

    def _import_best(self) -> Iterator[int]:
        """Takes in a better plan from another thread, the branching or the user."""
        best, annealer = None if self.shared.is_loose else self.shared.best, self._annealer
        if best is not None and best is not self._imported and self.shared.cost < annealer.best_cost * (1 - 1e-6):
            self._imported = best
            yield from annealer.load(_completed(best, annealer.next_terminals))
            self._population.offer((yield from self._settled()), self._population.members[-1])

    def _cross(self) -> Iterator[int]:
        """One plan takes a region's services from another, or now and then from the relaxation."""
        annealer, shared, random, members = self._annealer, self.shared, self._random, self._population.members
        parent, donor = (members[each] for each in random.choice(len(members), 2, replace=False))
        given: Bools = donor.served
        if random.random() < 0.25 and shared.relaxed is not None:
            given = shared.guide.usage > random.uniform(0.2, 0.6, given.shape)
        region, surroundings = random_region(shared.cheapest.length.T, random)
        inside = region[:, None] | region if random.random() < 0.5 else region[:, None] & region
        annealer.prices[donor.served] = donor.prices
        yield from self._restore(parent)
        yield from annealer.switch_services(np.argwhere(inside & (given != parent.served)))
        assert self._stages.repair is not None
        yield from annealer.run(
            self._varied(self._stages.repair),
            tuning.REPAIR_ROUNDS * min(1, tuning.REGION_BASE / len(region)),
            surroundings,
        )
        if self._population.offer((yield from self._settled()), parent):
            yield from self._finish(tuning.FINISHING_ROUNDS)


def part_of(clock: Clock, first: float, last: float) -> Clock:
    """A clock that runs from 0 to 1 while `clock` runs from `first` to `last`."""
    return lambda: (clock() - first) / (last - first)


def _completed(plan: Ints, fallback: Ints) -> Ints:
    """Fills a plan's gaps from another. `plan` leads all the way wherever it has an entry, so there is no loop."""
    return np.where(plan != NONE, plan, fallback).astype(np.int32)
