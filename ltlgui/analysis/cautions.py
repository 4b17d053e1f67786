"""Warnings about a plan that keeps the rules but that no carrier would run. Each names the setting to change."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_amount, format_count, format_measure, format_share
from ltlgui.project.network import Network
from ltlgui.project.validation import with_setting
from solver import Problem
from solver.model.arrays import Bools

USUAL_TRANSFERS, USUAL_CIRCUITY = 2, 1.2
_MOST_SENSIBLE_TRANSFERS = 3
_NEARLY_EMPTY = 0.05
_MOST_SENSIBLE_TRAILERS = 5000


class Caution(NamedTuple):
    text: str
    setting: str = ""
    offer: str = ""
    """The text of a button. Empty where no setting mends it."""
    value: float | str | None = None
    """The value that mends it, where the plan can tell."""
    mend: Callable[[Network], Network] | None = None
    """Where the setting alone is not enough: this also takes the demand from the history."""

    def mended(self, network: Network) -> Network:
        if self.mend is not None:
            return self.mend(network)
        return replace(network, settings=with_setting(network.settings, self.setting, self.value))


def cautions(costed: CostedPlan) -> list[Caution]:
    """The warnings about a plan. One that is out of date or breaks a rule gets none, as it has worse faults."""
    if costed.out_of_date or not costed.evaluation.valid or not len(costed.problem.demands):
        return []
    return [*_many_transfers(costed), *_odd_capacity(costed), *_unreal_costs(costed)]


def _many_transfers(costed: CostedPlan) -> Iterator[Caution]:
    demands = costed.problem.demands
    # A limit that the user has set is a decision, however high it is.
    unlimited = np.isinf(demands.max_transfers)
    transfers = np.where(unlimited, costed.evaluation.transfers, 0)
    most = int(transfers.max())
    if most <= _MOST_SENSIBLE_TRANSFERS:
        return
    limit = max(USUAL_TRANSFERS, _transfers_needed(costed.problem, unlimited, most))
    if limit < most:
        worst = int(transfers.argmax())
        pair = costed.network.pair_name(demands.origin[worst], demands.destination[worst])
        cause = "" if costed.problem.terminals.handling_cost.any() else " Without a handling cost, transfers are free."
        text = f"Freight from {pair} is transferred {most} times, which no carrier would do.{cause}"
        yield Caution(text, "max_transfers", f"Solve with at most {format_count(limit, 'transfer')}", limit)


def _transfers_needed(problem: Problem, chosen: Bools, most: int) -> int:
    """The fewest transfers with which the lanes and the break-bulks join the ends of these demands."""
    lanes = (problem.lane_index >= 0).astype(np.float32)
    onward, reached = lanes * problem.terminals.may_transfer[:, None], lanes
    for transfers in range(most):
        if reached[problem.demands.origin[chosen], problem.demands.destination[chosen]].all():
            return transfers
        reached = np.minimum(reached + reached @ onward, 1)
    return most


def _odd_capacity(costed: CostedPlan) -> Iterator[Caution]:
    figures, settings = costed.evaluation, costed.network.settings
    if settings.trailer_capacity is None:
        return
    capacity = format_measure(settings.trailer_capacity, costed.network.units.quantity)
    question = f"Is the trailer capacity, {capacity}, in the unit of the demand?"
    fullest, typical = figures.utilisation.max(), float(np.median(figures.trailers[figures.services]))
    if fullest < _NEARLY_EMPTY:
        text = f"No trailer is more than {format_share(max(fullest, 0.001), 1)} full. {question}"
    elif typical > _MOST_SENSIBLE_TRAILERS:
        text = f"A typical service runs {format_amount(round(typical))} trailers. {question}"
    else:
        return
    yield Caution(text, "trailer_capacity", "Change the capacity")


def _unreal_costs(costed: CostedPlan) -> Iterator[Caution]:
    network, settings = costed.network, costed.network.settings
    priced = settings.cost_per_distance != 1 or settings.currency or network.lanes.given("cost", "unit_cost").any()
    straight = settings.circuity == 1 and not network.lanes.given("distance").any()
    if network.geographic and not priced:
        length = "miles" if settings.distance_unit == "mi" else "kilometres"
        text = f"These costs are not money yet: they count trailer {length}{' in straight lines' * straight}."
        yield Caution(text, "cost_per_distance", "Enter the trailer cost")
    elif network.geographic and straight and not network.lanes.given("cost").any():
        text = "Distances are straight lines. Roads are longer, often by a fifth, so these costs are too low."
        yield Caution(text, "circuity", f"Solve with roads {USUAL_CIRCUITY:g} times as long", USUAL_CIRCUITY)
