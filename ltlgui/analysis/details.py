"""The figures of one terminal, lane or demand, and the tables of what belongs to it."""

from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.figures import format_amount, format_tenths
from ltlgui.analysis.freight import leg_costs, legs, sent_and_received
from ltlgui.analysis.network_tables import demand_table, lane_ends
from ltlgui.analysis.plan_tables import paths_table, services_table, throughput_table
from ltlgui.analysis.table import Column, ResultTable, picked
from ltlgui.project.fields import DEMAND_FIELDS, LANE_FIELDS
from ltlgui.project.network import Network
from ltlgui.project.posing import Pairs, lane_distances
from solver.model.arrays import Ints
from solver.model.problem import NONE


class Fact(NamedTuple):
    name: str
    value: str
    alarm: bool = False


def terminal_facts(network: Network, costed: CostedPlan | None, place: int) -> list[Fact]:
    table = throughput_table(network, costed)
    facts = _facts(picked(table, "sends", "receives"), place)
    if costed is None:
        return facts + _facts(picked(table, "transfer_capacity"), place)
    facts.append(_against_limit(table["transfers"], place, table["transfer_capacity"].values[place]))
    return facts + _facts(picked(table, "capacity_used", *["handling"] * bool(table["handling"].values[place])), place)


def group_facts(network: Network, costed: CostedPlan | None, places: Ints) -> list[Fact]:
    totals = dict(zip(("Sends", "Receives"), sent_and_received(network, places), strict=True))
    if costed is not None:
        totals["Transfers"] = costed.evaluation.transferred[places].sum()
    return [Fact(name, format_amount(total)) for name, total in totals.items()]


def lane_facts(network: Network, costed: CostedPlan | None, source: int, target: int) -> list[Fact]:
    distance = (
        f"{format_amount(lane_distances(network, _one_pair(source, target))[0])} {network.settings.distance_unit}"
    )
    facts = []
    if costed is not None and (lane := costed.problem.lane_index[source, target]) != NONE:
        figures, lanes = costed.evaluation, costed.problem.lanes
        distance += f", {format_tenths(lanes.hours[lane])} h"
        if lane in figures.services:
            facts = _facts(
                picked(services_table(costed, np.array([lane])), "load", "trailers", "utilisation", "cost"), 0
            )
        else:
            facts = [Fact(LANE_FIELDS["cost"].label, format_amount(lanes.cost[lane]))]
        if figures.empty_trailers[lane] > 0:
            facts.append(Fact("Empty trailers", format_amount(figures.empty_trailers[lane])))
    return [*facts, Fact(LANE_FIELDS["distance"].label, distance)]


def demand_facts(network: Network, costed: CostedPlan | None, origin: int, destination: int) -> list[Fact]:
    given = demand_table(network, _one_pair(origin, destination))
    facts = _facts(picked(given, "quantity", *["std_dev"] * bool(given["std_dev"].values[0])), 0)
    if costed is None or (demand := int(costed.problem.demand_index[origin, destination])) == NONE:
        return facts + _facts(picked(given, *(key for key, each in DEMAND_FIELDS.items() if each.setting)), 0)
    path, demands, cost = (
        paths_table(costed, np.array([demand])),
        costed.problem.demands,
        leg_costs(costed, demand).sum(),
    )
    part = f" ({100 * cost / costed.evaluation.cost:.2g}%)" if 0 < cost < 0.99 * costed.evaluation.cost else ""
    return [
        *facts,
        _against_limit(path["hours"], 0, demands.max_hours[demand]),
        _against_limit(path["transfers"], 0, demands.max_transfers[demand]),
        Fact("Share of the cost", format_amount(cost) + part),
    ]


def legs_table(costed: CostedPlan, demand: int) -> ResultTable:
    lanes, taken = costed.problem.lanes, legs(costed, demand)
    return lane_ends(costed.network, (lanes.source[taken], lanes.target[taken])) | {
        "hours": Column("Hours", lanes.hours[taken], tip=LANE_FIELDS["hours"].help),
        "cost": Column("Cost", leg_costs(costed, demand), tip="Its part of the line-haul, with empties and handling."),
    }


def loads_table(network: Network, costed: CostedPlan | None, pairs: Pairs) -> ResultTable:
    """Unlike the table of services, it takes any pairs. The load is blank where no service runs."""
    load = np.full(len(pairs[0]), np.nan)
    if costed is not None:
        lanes = costed.problem.lane_index[pairs]
        served = np.isin(lanes, costed.evaluation.services)
        load[served] = costed.evaluation.load[lanes[served]]
    return lane_ends(network, pairs) | {"load": Column("Load", load)}


def _one_pair(first: int, second: int) -> Pairs:
    return np.array([first]), np.array([second])


def _facts(table: ResultTable, row: int) -> list[Fact]:
    """Without the blank ones. A figure that stands alone need not have the decimals of its column."""
    return [
        Fact(
            each.title,
            each.text(row) if each.style == "share" else format_amount(each.effective[row]),
            _alarm(each, row),
        )
        for each in table.values()
        if each.text(row)
    ]


def _against_limit(column: Column, row: int, limit: float) -> Fact:
    text = format_amount(column.values[row]) + (f" of {format_amount(limit)}" if np.isfinite(limit) else "")
    return Fact(column.title, text, _alarm(column, row))


def _alarm(column: Column, row: int) -> bool:
    return column.alarm is not None and bool(column.alarm[row])
