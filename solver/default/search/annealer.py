"""Drives the annealing kernels over one plan, and sets their temperatures and the prices of broken rules."""

from collections.abc import Callable, Iterator

import numpy as np

from solver.annealing.randomness import along
from solver.default.plan_workers import Candidate, SharedPlan
from solver.default.search import tuning
from solver.default.search.annealing import Temperatures, anneal, soften
from solver.default.search.entry_moves import repair_lateness
from solver.default.search.loading import install
from solver.default.search.service_moves import CLOSE, OPEN, try_services
from solver.default.search.stages import Stage
from solver.default.search.state import FRACTIONAL, NOT_LATE, NOT_OVER, new_state, typical_service_cost
from solver.default.search.transfer_prices import TransferPrices
from solver.model.arrays import Bools, Ints, Longs, Singles
from solver.model.problem import NONE


class Annealer:
    """Holds one plan, and anneals it. Its generators yield the work done."""

    def __init__(self, shared: SharedPlan, seed: int, start: Ints | None, max_changes: int | None) -> None:
        problem = shared.problem
        self._shared = shared
        self._state = new_state(problem, shared.cheapest.next != NONE, start, max_changes, shared.halt)
        self._totals = self._state.totals[0]
        self._totals["random"] = seed
        self._limits_changes = max_changes is not None
        self._best = np.zeros((problem.size, problem.size), np.int32)
        # The search charges handling on every arrival, the last too.
        self._offset = float(problem.demands.quantity @ problem.terminals.handling_cost[problem.demands.destination])
        self._dearest = float(
            self._state.lanes["cost"].max() + problem.terminals.handling_cost.max() * self._totals["typical_load"]
        )
        self._transfer_prices = TransferPrices(self._state)
        self._next_estimate = 0
        self._temperature_factor = 1.0
        # A fractional lane's corner lies at its minimum frequency, and its rounding should grow with that.
        self._corner = (
            max(1.0, float(np.median(problem.lanes.min_frequency))) if problem.trailers == "fractional" else 1.0
        )
        self.round_work = tuning.WORK_PER_ENTRY * (int(self._state.entries["movable"].sum()) + 50)
        self.on_better: Callable[[Candidate], None] = lambda candidate: None

    @property
    def work(self) -> int:
        return int(self._totals["work"])

    @property
    def best_cost(self) -> float:
        """The least cost of the plans met so far that break no rule."""
        return float(self._totals["best"]) - self._offset

    @property
    def fitness(self) -> float:
        """The plan's cost as the search now counts it, with a steep charge for broken rules."""
        totals = self._totals
        broken = totals["lateness"] + totals["overflow"]
        return float(
            totals["cost"] + totals["empties"] + totals["pending"] + (broken > NOT_OVER) * broken * 3 * self._scale
        )

    @property
    def late_share(self) -> float:
        """About the part of the demands that are beyond their limits."""
        return float(self._totals["lateness"]) / len(self._shared.problem.demands)

    @property
    def next_terminals(self) -> Ints:
        return self._state.entries["next"].astype(np.int32, order="C")

    @property
    def served(self) -> Bools:
        return self._state.lanes["users"] > 0

    @property
    def prices(self) -> Singles:
        """The softened costs' price on each lane, as a view that the caller may write to before `load`."""
        return self._state.lanes["price"]

    def load(self, next_terminals: Ints) -> Iterator[int]:
        install(self._state, next_terminals)
        self._measure()
        yield 4 * next_terminals.size

    def switch_services(self, pairs: Longs) -> Iterator[int]:
        """Opens those of the lanes that are closed and closes the others, whatever it costs."""
        actions = np.where(self.served[pairs[:, 0], pairs[:, 1]], CLOSE, OPEN)
        before = self.work
        try_services(self._state, np.ascontiguousarray(np.column_stack([actions, pairs]), np.int32), 1e300)
        yield self.work - before

    def run(
        self, stage: Stage, rounds: float, region: Bools | None = None, clock: Callable[[], float] = lambda: 0.0
    ) -> Iterator[int]:
        """Anneals for so many rounds.

        `clock` tells how far the stage must have got by now, whatever work is done. Services change in `region`.
        """
        state, totals = self._state, self._totals
        length = rounds * self.round_work
        # Prices are learnt between batches, and faster where only entries move.
        batch = 1 + int(
            min(
                tuning.LONGEST_BATCH,
                self.round_work * (0.06 if stage.service_share else 0.03),
                length / (tuning.LEAST_ADAPTING_BATCHES if stage.error_allowed[0] else tuning.LEAST_BATCHES),
            )
        )
        totals["estimates_empties"] = (
            totals["has_empties"] and not stage.balances and len(self._best) > tuning.BALANCED_AT_ONCE
        )
        if stage.error_allowed[0]:
            state.lanes["softness"] = 1 / stage.stiffness[0]
        if stage.lateness[0]:
            totals["lateness_price"] = self._scale * stage.lateness[0]
        softens_capacities = self._transfer_prices.switch(on=not stage.strict and not self._limits_changes)
        source, guide = None, self._shared.guide
        began, progress, batches = self.work, 0.0, 0
        while progress < 1:
            before, best = self.work, totals["best"]
            if source is not self._shared.guide:
                source = self._shared.guide
                guide = source if region is None else source.within(region)
            batches += 1
            if batches % 512 == 0:
                yield from self.load(self.next_terminals)
            elif batches & (batches - 1) == 0:
                self._measure()
            soften(
                state,
                along(stage.stiffness, progress) / self._corner,
                stage.learning,
                along(stage.error_allowed, progress),
            )
            temperature = self._scale * self._temperature_factor * along(stage.temperature, progress)
            temperatures = Temperatures(temperature, temperature * stage.entry_ratio, stage.service_share)
            anneal(state, guide, temperatures, batch, self._best)
            if totals["best"] < best:
                self.on_better(Candidate(self.best_cost, self._best.copy()))
            elif (totals["stiffness"] or totals["estimates_empties"]) and self.work >= self._next_estimate:
                self._offer_estimate()
            tolerated = self._transfer_prices.adapt(progress) if softens_capacities else 0.0
            if totals["has_limits"] or totals["has_stop_rules"] or totals["has_lane_limits"]:
                self._price_rules(stage.strict, tolerated)
            ramping = stage.lateness[0] > 0 and progress < tuning.RAMP_END
            if ramping:
                totals["lateness_price"] = min(totals["lateness_price"], self._scale * along(stage.lateness, progress))
            yield self.work - before
            if totals["lateness"] > NOT_LATE and not ramping and (stage.strict or batches % 8 == 1):
                yield from self.repair_lateness()
            progress = max((self.work - began) / length, clock())

    def run_with_a_trailer_less(self, stage: Stage, rounds: float, random: np.random.Generator) -> Iterator[int]:
        """Anneals while a random service holds a trailer's load less. The stage must be softened, so that no plan is
        taken at the false cost."""
        assert stage.stiffness[0]
        lanes = self._state.lanes
        odds = np.cumsum(lanes["cost"] * np.minimum(lanes["trailers"], 2))
        pair = np.unravel_index(np.searchsorted(odds, random.random() * odds[-1]), lanes.shape)
        per_unit, trailers = lanes["per_unit"][pair], lanes["trailers"][pair]
        # A single trailer keeps a third of its room, so that the service may yet survive.
        lanes["per_unit"][pair] *= trailers / (trailers - 1) if trailers >= 2 else 3
        yield from self.load(self.next_terminals)
        yield from self.run(stage, rounds)
        lanes["per_unit"][pair] = per_unit
        yield from self.load(self.next_terminals)

    def _offer_estimate(self) -> None:
        """Offers the present plan for exact costing. A long stage has no exact costs, yet its plans should show, and
        survive a Stop."""
        self._next_estimate = self.work + 20 * self._best.size + tuning.WORK_PER_ESTIMATE
        if self.fitness - self._offset < self._shared.cost:
            self.on_better(Candidate(self.fitness - self._offset, self.next_terminals, exact=False))

    def repair_lateness(self) -> Iterator[int]:
        for destination in range(len(self._best)):
            before = self.work
            repair_lateness(self._state, destination)
            yield self.work - before
            if self._totals["lateness"] < NOT_LATE:
                return

    @property
    def _scale(self) -> float:
        return float(self._totals["scale"])

    def _measure(self) -> None:
        """Sets the scale of temperatures, penalties and prices: what a typical service costs at its least."""
        used, totals = self._state.lanes[self.served], self._totals
        totals["scale"] = typical_service_cost(self._state) or self._dearest or 1.0
        if totals["counting"] == FRACTIONAL and (fixed := used["cost"] * used["least"]).any():
            # Where lanes fill easily little of their least cost is ever wasted, and choices differ by that much less.
            wasted = np.average(1 - used["price"], weights=fixed)
            self._temperature_factor = float(np.clip(wasted / (1 - tuning.FIRST_PRICE), 0.15, 1.0))
        totals["tolerance"] = 1e-8 * self._scale
        if not totals["lateness_price"]:
            totals["lateness_price"] = totals["overflow_price"] = self._scale
            totals["change_price"] = 0.01 * self._scale * self._limits_changes

    def _price_rules(self, strict: bool, overflow_tolerated: float) -> None:
        """Raises a rule's price while the plan breaks it, and lowers it while it does not."""
        totals, most = self._totals, 1e4 * max(self._scale, self._dearest)
        rise, fall = (tuning.STRICT_PRICE_RISE, 1.0) if strict else (tuning.RULE_PRICE_RISE, tuning.RULE_PRICE_FALL)
        least_overflow_price = (
            tuning.LEAST_LANE_OVERFLOW_PRICE if totals["has_lane_limits"] else tuning.LEAST_OVERFLOW_PRICE
        )
        for price, broken, least in (
            ("lateness_price", totals["lateness"] > NOT_LATE, tuning.LEAST_LATENESS_PRICE),
            ("overflow_price", totals["overflow"] > NOT_OVER + overflow_tolerated, least_overflow_price),
        ):
            factor = rise if broken else fall
            totals[price] = min(max(totals[price] * factor, least * self._scale), most)
        if self._limits_changes:
            spare = totals["max_changes"] - totals["changes"]
            factor = 2.0 if spare < 0 else 0.5 if strict else 0.9 if spare > 0.05 * totals["max_changes"] else 1.1
            totals["change_price"] = min(max(totals["change_price"] * factor, 1e-6 * self._scale), most)
