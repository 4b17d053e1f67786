"""One thread's search on a thin network: light freight, and terminals that may nearly all transfer.

Most services there run at their minimum, and the relaxation says little about which to run. What matters is where the
hubs are, which no anneal changes once they have formed. So short anneals start from different sets of hubs, and the
best few are then reheated, crossed, and given other hubs.
"""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from solver.annealing.randomness import along
from solver.default.bounds.relaxation import has_few_hubs
from solver.default.search import tuning
from solver.default.search.hubs import hub_plan, with_hub_changed
from solver.default.search.population import random_region
from solver.default.search.searcher import Searcher, part_of
from solver.default.search.shedding import shed_trailers
from solver.default.search.stages import Stage
from solver.default.search.starting_plans import rounded_plan
from solver.model.arrays import Bools, Ints
from solver.model.problem import Problem

# A network is thin if the mean terminal's freight fills at most this many services at their minimum.
_MOST_SERVICES_FILLED = 4
# Lengths in rounds. Starts are shorter where the limit would not allow this many.
_START_ROUNDS, _LEAST_STARTS, _REHEAT_ROUNDS = 25, 50, (15, 70)
# New starts take this part of the limit. Without a limit, the search begins anew after so many rounds.
_START_SHARE, _ROUNDS_WITHOUT_LIMIT = 0.35, 3000
# The pool shrinks from this size to one plan, which it reaches at this part of the limit.
_POOL, _ONE_PLAN_FROM = 6, 0.85
# Limits on paths make high barriers, so these are hotter than on other networks.
_START_TEMPERATURE, _REHEAT_TEMPERATURES, _LAST_TEMPERATURE = 0.25, (0.08, 0.3), 0.015
# The odds of each kind of change before a reheat. Most reheats need none.
_HUB_CHANGES, _CROSSINGS = 0.15, 0.3
# The odds that services shed trailers instead of a reheat, and for how many rounds.
_SHEDDINGS, _SHEDDING_ROUNDS = 0.4, 40


def is_thin(problem: Problem) -> bool:
    """Whether this search suits the problem. With no limit on paths, freight can drift from hub to hub, and the usual
    search is better, except for whole trailers on a tiny network."""
    lanes, demands = problem.lanes, problem.demands
    limited = np.isfinite(problem.hour_limits).any() or np.isfinite(demands.max_transfers).any()
    filled = np.median(lanes.fill(demands.quantity.sum(), demands.volume.sum()) / np.maximum(lanes.min_frequency, 1))
    light = filled <= _MOST_SERVICES_FILLED * problem.size and np.isinf(lanes.max_trailers).all()
    tiny = problem.trailers == "whole" and problem.size <= tuning.TINY
    return bool(light and (limited or tiny) and not has_few_hubs(problem))


class _Annealed(NamedTuple):
    cost: float
    next_terminals: Ints
    served: Bools
    hubs: int
    """How many its first plan had; 0 for a rounding of the relaxation."""


class ThinSearcher(Searcher):
    """The searcher for thin networks. It takes in no other thread's plans, so their costs are a second opinion."""

    def _search(self) -> Iterator[int]:
        annealer, shared, random = self._annealer, self.shared, self._random
        counts = np.unique(np.geomspace(1, max(shared.problem.size / 4, 1), 6).round().astype(int)).tolist()
        untried, joined = random.permutation([0, *counts]).tolist(), shared.spent
        pool = [] if self._start is None else [self._present(0)]
        longest = min(0.5, tuning.FIRST_EPOCH_WORK / annealer.round_work)
        while True:
            done, used = annealer.work / annealer.round_work, shared.spent - joined
            paced = used > 0.01 and shared.spent < tuning.END
            progress = used / (1 - joined) if paced else done / _ROUNDS_WITHOUT_LIMIT % 1
            if untried or progress < _START_SHARE:
                rounds = min(_START_ROUNDS, done / progress / _LEAST_STARTS if paced else math.inf)
                # The first starts are too short to judge a number of hubs by, and only give a quick plan.
                if longest < rounds:
                    hubs, rounds, longest = random.choice(counts), longest, longest * tuning.EPOCH_GROWTH
                else:
                    hubs = untried.pop() if untried else round(pool[0].hubs * random.lognormal(0, 0.25))
                child = yield from self._start_from(hubs, rounds)
            else:
                del pool[max(1, math.ceil(_POOL * (_ONE_PLAN_FROM - progress) / (_ONE_PLAN_FROM - _START_SHARE))) :]
                parent = pool.pop(int(len(pool) * random.random() ** 1.5))
                child = min((yield from self._vary(parent, pool)), parent, key=lambda each: each.cost)
            pool = sorted([*pool, child], key=lambda each: each.cost)[:_POOL]
            self._offer_near_miss()

    def _start_from(self, hubs: int, rounds: float) -> Generator[int, None, _Annealed]:
        shared, random, stage = self.shared, self._random, self._heated(_START_TEMPERATURE)
        yield from self._annealer.load(
            hub_plan(shared, hubs, random) if hubs else (yield from rounded_plan(shared, random))
        )
        if not hubs and self._starts_late:
            stage = stage.for_late_plan()._replace(temperature=stage.temperature)
        yield from self._anneal(stage, rounds)
        return self._present(hubs)

    def _vary(self, parent: _Annealed, others: list[_Annealed]) -> Generator[int, None, _Annealed]:
        """Reheats a plan, now and then with another hub, or with a region's services from another plan."""
        annealer, random, kind, heat = self._annealer, self._random, self._random.random(), self._random.random()
        plan = parent.next_terminals
        if self._may_shed and random.random() < _SHEDDINGS:
            yield from annealer.load(plan)
            clock = self._clock(_SHEDDING_ROUNDS, self.shared.spent)
            yield from annealer.load((yield from shed_trailers(annealer, self._finish, clock, random)))
            return self._present(parent.hubs)
        yield from annealer.load(with_hub_changed(self.shared, plan, random) if kind < _HUB_CHANGES else plan)
        if kind > 1 - _CROSSINGS and others:
            region = random_region(self.shared.cheapest.length.T, random)[1]
            differs = others[random.integers(len(others))].served != parent.served
            yield from annealer.switch_services(np.argwhere((region[:, None] | region) & differs))
        yield from self._anneal(self._heated(along(_REHEAT_TEMPERATURES, heat)), along(_REHEAT_ROUNDS, heat))
        return self._present(parent.hubs)

    def _heated(self, temperature: float) -> Stage:
        stage = self._stages.construct._replace(temperature=(temperature, _LAST_TEMPERATURE))
        stage = stage._replace(service_share=0.7, entry_ratio=0.3)
        return self._varied(stage) if self.shared.problem.size <= tuning.TINY else stage

    def _anneal(self, stage: Stage, rounds: float) -> Iterator[int]:
        """Anneals and polishes the loaded plan, in less than `rounds` if the run's limit comes first."""
        by_limit = self._clock(math.inf, self.shared.spent)
        yield from self._annealer.run(stage, rounds, clock=part_of(by_limit, 0.0, 0.9))
        yield from self._finish(min(rounds / 2, max(1.2, rounds / 10)), part_of(by_limit, 0.9, 1.0))

    def _present(self, hubs: int) -> _Annealed:
        annealer = self._annealer
        return _Annealed(annealer.fitness, annealer.next_terminals, annealer.served, hubs)
