"""What `replay` hands to other programs."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.reports.run_results import evaluation_record
from solver import Plan
from solver.nights.routing_table import Routing


def replay_record(replayed: ReplayedPlan, plan: Plan, contradictions: Sequence[str] = ()) -> dict[str, Any]:
    """The JSON of `replay`. `plan` is the one given, before every pair had a route."""
    replay, nights, pairs = replayed.replay, replayed.nights, replayed.routing.pairs
    gained = replayed.routing.routed & ~Routing.given(pairs, plan, None).routed
    has_freight = nights.quantity.any(axis=0)
    return evaluation_record(replay, contradictions) | {
        "nights": len(replay.dates),
        "late_quantity": float(replay.late.sum()),
        "new_routes": int((gained[pairs.demand_index[nights.origin, nights.destination]] & has_freight).sum()),
        "warnings": [*_limits_passed(replayed)],
        "line_haul_by_date": dict(zip(map(str, replay.dates), replay.line_haul_by_night.tolist(), strict=True)),
    }


def _limits_passed(replayed: ReplayedPlan) -> Iterator[str]:
    replay, network, lanes = replayed.replay, replayed.network, replayed.replay.problem.lanes
    names = [f"the lane {network.pair_name(lanes.source[lane], lanes.target[lane])}" for lane in replay.lanes]
    for over, labels, noun in (
        (replay.lanes_over_limit, names, "lane"),
        (replay.hubs_over_limit, network.labels, "hub"),
    ):
        if over.any():
            worst, count = int(over.sum(axis=0).argmax()), int(np.count_nonzero(over.any(axis=0)))
            yield (
                f"{format_count(count, noun)} went over a night's share of the limit, most often {labels[worst]}: "
                f"on {over[:, worst].sum():,} of {format_count(len(over), 'night')}."
            )
