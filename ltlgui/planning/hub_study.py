"""The study of hubs: transfers are allowed or stopped at each terminal in turn, and the plan is solved again.

The unchanged network gets the same solves, so that what more searching saves is not put down to a hub. Every case is
solved with two seeds, and how far their costs differ tells how much of a saving may be luck.
"""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_measure, rounded_like
from ltlgui.analysis.freight import freight_handled
from ltlgui.analysis.table import Column, ResultTable, aligned_format, signed_format
from ltlgui.planning.variations import transfers_name
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import HUB_STUDY_SEEDS, HubCase, SavedHubStudy, Scenario, Solution

SEEDS = HUB_STUDY_SEEDS
_CLOSINGS, _OPENINGS = 6, 3
_ROUNDING = 1e-7
"""As a share of the cost. A bound that has closed lies this little below it."""


class Finding(Enum):
    SAVES = "Saves, proven"
    PROBABLY_SAVES = "Probably saves"
    NO_DIFFERENCE = "No difference found"
    TOO_CLOSE = "Too close to tell"
    PROBABLY_COSTS = "Probably costs more"
    COSTS = "Costs more, proven"


class HubResult(NamedTuple):
    """What one case saves per period, with the cost of running the hub. The amounts are NaN while there is no plan."""

    case: int
    saving: float = np.nan
    uncertainty: float = np.nan
    at_least: float = np.nan
    at_most: float = np.nan
    """With `at_least`, what the lower bounds prove."""

    @property
    def finding(self) -> Finding | None:
        if np.isnan(self.saving):
            return None
        if self.at_least > 0 or self.at_most < 0:
            return Finding.SAVES if self.saving > 0 else Finding.COSTS
        if abs(self.saving) > self.uncertainty:
            return Finding.PROBABLY_SAVES if self.saving > 0 else Finding.PROBABLY_COSTS
        return Finding.TOO_CLOSE if self.saving else Finding.NO_DIFFERENCE


def suggested_terminals(costed: CostedPlan) -> list[str]:
    """The terminals worth studying: the break-bulks that transfer least, and the end-of-lines with the most freight."""
    network, is_hub, transferred = costed.network, costed.problem.terminals.may_transfer, costed.evaluation.transferred
    hubs, ends = np.flatnonzero(is_hub & (transferred > 0)), np.flatnonzero(~is_hub)
    ends = ends[np.argsort(-freight_handled(network)[ends], kind="stable")][:_OPENINGS]
    hubs = hubs[np.argsort(transferred[hubs], kind="stable")][:_CLOSINGS]
    return [network.ids[place] for place in (*hubs, *ends)]


def change_title(opens: bool, name: str) -> str:
    return f"{'Allow' if opens else 'Stop'} transfers at {name}"


class HubStudy:
    """The cases of a study and their costs. Case 0 is the network as it is; each other has one terminal changed."""

    def __init__(self, base: Scenario, terminals: Sequence[str], running_cost: float = 0.0) -> None:
        if base.solution is None or not terminals:
            raise InputError("Choose at least one terminal." if base.solution else "A study needs a plan. Solve first.")
        self.base, self.running_cost = base, running_cost
        network = base.network
        self._places = [-1, *network.places(terminals).tolist()]
        self._opens = [False, *(network.terminals[place].type != "breakbulk" for place in self._places[1:])]
        self.cases = [base, *(self._changed(case) for case in range(1, len(self._places)))]
        """Each has its best plan, once it is solved."""
        self.runs = [case for case in self.cases for _ in range(SEEDS)]
        """What to solve, each with a seed of its own."""
        self._costs = np.full((len(self.cases), SEEDS), np.nan)
        self._bounds = np.zeros(len(self.cases))
        self._bounds[0] = 0.0 if base.out_of_date else base.solution.lower_bound or 0.0
        self._remarks = [""] * len(self.cases)

    @classmethod
    def restored(cls, saved: SavedHubStudy) -> "HubStudy":
        study = cls(saved.base, [each.terminal or "" for each in saved.cases[1:]], saved.running_cost)
        study.cases = [
            replace(case, solution=each.solution) for case, each in zip(study.cases, saved.cases, strict=True)
        ]
        study._costs = np.array([each.costs for each in saved.cases], float)
        study._bounds = np.array([each.lower_bound for each in saved.cases])
        study._remarks = [each.remark for each in saved.cases]
        return study

    def saved(self) -> SavedHubStudy:
        """The study as a project holds it."""
        terminals = [None, *map(self.terminal, range(1, len(self.cases)))]
        costs = [tuple(None if np.isnan(cost) else cost for cost in row) for row in self._costs.tolist()]
        plans = (case.solution for case in self.cases)
        cases = map(HubCase, terminals, costs, self._bounds.tolist(), self._remarks, plans)
        return SavedHubStudy(replace(self.base, schedule=None), self.running_cost, tuple(cases))

    def _changed(self, case: int) -> Scenario:
        place, opens, terminals = self._places[case], self._opens[case], list(self.base.network.terminals)
        terminals[place] = replace(terminals[place], type="breakbulk" if opens else "end_of_line")
        network = self.base.network.with_terminals(terminals)
        return Scenario(transfers_name(terminals[place].label, opens), network, self.base.solution)

    def terminal(self, case: int) -> str:
        return self.base.network.ids[self._places[case]]

    def record(self, run: int, solution: Solution | None, remark: str) -> None:
        case, seed = divmod(run, SEEDS)
        solved = replace(self.cases[case], solution=solution)
        self._remarks[case] = remark
        if (costed := CostedPlan.of(solved)) is not None:
            if not (self._costs[case] <= costed.evaluation.cost).any():
                self.cases[case] = solved
            self._costs[case, seed] = costed.evaluation.cost
            self._bounds[case] = max(self._bounds[case], costed.lower_bound or 0.0)

    def results(self) -> list[HubResult]:
        """What each change saves, the largest saving first."""
        results = [self._result(case) for case in range(1, len(self.cases))]
        return sorted(results, key=lambda each: np.inf if np.isnan(each.saving) else -each.saving)

    def _result(self, case: int) -> HubResult:
        before, after = np.fmin.reduce(self._costs[[0, case]], axis=1)
        if np.isnan(before - after):
            return HubResult(case)
        at_least, at_most = self._bounds[0] - after, before - self._bounds[case]
        # Opening a hub only allows more plans, and closing one fewer. A saving of the other sign is luck.
        at_least, at_most = (max(at_least, 0.0), at_most) if self._opens[case] else (at_least, min(at_most, 0.0))
        saving = min(max(before - after, at_least), at_most)
        spreads = np.ptp(self._costs, axis=1)
        known = spreads[~np.isnan(spreads)]
        typical = np.sqrt(np.mean(known**2)) if len(known) else np.inf
        luck = np.nanmax([typical, spreads[0], spreads[case], abs(before - after - saving)])
        fixed = -self.running_cost if self._opens[case] else self.running_cost
        amounts = saving + fixed, min(luck, at_most - at_least), at_least + fixed, at_most + fixed
        return HubResult(case, *(0.0 if abs(each) <= _ROUNDING * before else each for each in amounts))

    def _finding_text(self, result: HubResult) -> str:
        return result.finding.value if result.finding else self._remarks[result.case] or self._remarks[0]

    def conclusion(self, results: Sequence[HubResult]) -> str:
        """The answer in a sentence or two. Empty while no change has a plan."""
        known, units = [each for each in results if not np.isnan(each.saving)], self.base.network.units
        if not known:
            return ""

        def told(result: HubResult) -> tuple[str, str]:
            amount = rounded_like(abs(result.saving), float(np.nanmin(self._costs[0])))
            label = self.base.network.distinct_labels[self._places[result.case]]
            return label, f"{format_measure(amount, units.money)} per {units.period}"

        if best := next((each for each in known if each.finding in (Finding.SAVES, Finding.PROBABLY_SAVES)), None):
            label, amount = told(best)
            change = "allow transfers" if self._opens[best.case] else "stop transfers"
            return f"The best change is to {change} at {label}, which saves about {amount}."
        sentence = "No change was shown to save."
        closings = [] if self.running_cost else [each for each in known if not self._opens[each.case]]
        if free := [told(each)[0] for each in closings if not each.saving]:
            return f"{sentence} The plan costs no more without transfers at {' or '.join(free)}."
        for label, amount in map(told, closings[:1]):
            sentence += f" Of these hubs {label} is worth least: it pays only if it costs under {amount} to run."
        return sentence

    def table(self, results: Sequence[HubResult]) -> ResultTable:
        network = self.base.network
        cases, saving, uncertainty, at_least, at_most = np.array(results).T
        show, money = aligned_format(np.abs(np.concatenate([saving, at_least, at_most]))), network.units.money
        changes = [
            change_title(self._opens[case], network.distinct_labels[self._places[case]])
            for case in cases.astype(int).tolist()
        ]
        proven = "Proven by the lower bounds, and no promise of a saving. Longer solves narrow it."
        return {
            "change": Column.of_texts("Change", changes),
            "saving": Column(
                "Saving", saving, show=signed_format(show), unit=money, tip="Below 0, the change costs more."
            ),
            "uncertainty": Column(
                "Give or take", uncertainty, show=show, unit=money, tip="How far solves of one case differ."
            ),
            "finding": Column.of_texts("Finding", [self._finding_text(each) for each in results]),
            "at_least": Column("Proven least", at_least, show=signed_format(show), unit=money, tip=proven),
            "at_most": Column("Proven most", at_most, show=signed_format(show), unit=money, tip=proven),
        }
