"""The details of a lane, and of a demand."""

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.figures import format_amount
from ltlgui.editing.selection import Selection
from ltlgui.panels.details.contents import Details, Fact, Listing, against_limit, share
from ltlgui.panels.details.freight import leg_costs, legs, riders
from ltlgui.panels.details.terminals import labels
from ltlgui.panels.table.columns import Series
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, lane_distances
from solver.model.problem import NONE
from solver.model.trailers import SLACK


def _title(network: Network, first: int, second: int) -> str:
    return f"{network.terminals[first].label} → {network.terminals[second].label}"


def lane_sheet(network: Network, costed: CostedPlan | None, pair: tuple[str, str]) -> Details:
    source, target = network.places(pair).tolist()
    lane = NONE if costed is None else costed.problem.lane_index[source, target]
    distance = f"{format_amount(lane_distances(network)[source, target])} {network.settings.distance_unit}"
    kind = "Lane" if candidate_lanes(network)[source, target] else "Not a candidate lane"
    facts, listings = [], []
    if costed is not None and lane != NONE:
        figures, lanes = costed.evaluation, costed.problem.lanes
        distance += f", {lanes.hours[lane]:,.1f} h"
        if lane in figures.services:
            kind, listings = "Direct service", [_aboard(costed, source, target)]
            facts = [
                Fact("Load", format_amount(figures.load[lane])),
                Fact("Trailers", format_amount(figures.trailers[lane])),
                Fact("Utilisation", share(figures.utilisation[lane])),
                Fact("Cost", format_amount(figures.lane_cost[lane])),
            ]
        else:
            kind = "Lane with no service"
            facts = [Fact("Cost per trailer", format_amount(lanes.cost[lane]))]
        if figures.empty_trailers[lane] > 0:
            facts.append(Fact("Empty trailers", format_amount(figures.empty_trailers[lane])))
    if not listings:
        quantity = network.demand.quantity[source, target]
        rows = np.flatnonzero([quantity])
        columns = (
            Series.of_texts("Demand", [_title(network, source, target)] * len(rows)),
            Series("Quantity", rows + quantity),
        )
        listings = [Listing("Its own demand", columns, lambda _: Selection(demand=pair), "There is none.")]
    if (lock := Lock(network.lanes.lock[source, target])) != Lock.FREE:
        kind += f", locked {lock.name.lower()}"
    return Details(_title(network, source, target), kind, [*facts, Fact("Distance", distance)], listings)


def _aboard(costed: CostedPlan, source: int, target: int) -> Listing:
    network, demands, aboard = costed.network, costed.problem.demands, riders(costed, source, target)
    origins, goals, names = demands.origin[aboard], demands.destination[aboard], labels(costed.network)
    columns = (
        Series("From", origins, names),
        Series("To", goals, names),
        Series("Quantity", demands.quantity[aboard]),
    )

    def demand(row: int) -> Selection:
        return Selection(demand=(network.ids[origins[row]], network.ids[goals[row]]))

    return Listing(f"Demands aboard ({len(aboard):,})", columns, demand, "It runs empty.")


def demand_sheet(network: Network, costed: CostedPlan | None, pair: tuple[str, str]) -> Details:
    origin, destination = network.places(pair).tolist()
    title = _title(network, origin, destination)
    facts = [Fact("Quantity", format_amount(network.demand.quantity[origin, destination]))]
    if spread := network.demand.std_dev[origin, destination]:
        facts.append(Fact("Standard deviation", format_amount(spread)))
    demand = NONE if costed is None else int(costed.problem.demand_index[origin, destination])
    if costed is None or demand == NONE:
        for name, key in (("Most hours", "max_hours"), ("Most transfers", "max_transfers")):
            own = getattr(network.demand, key)[origin, destination]
            if (limit := getattr(network.settings, key) if np.isnan(own) else own) is not None:
                facts.append(Fact(name, format_amount(limit)))
        return Details(title, "Demand", facts)

    figures, demands, costs = costed.evaluation, costed.problem.demands, leg_costs(costed, demand)
    part = f" ({100 * costs.sum() / figures.cost:.2g}%)" if 0 < costs.sum() < 0.99 * figures.cost else ""
    facts += [
        against_limit("Hours", figures.hours[demand], demands.max_hours[demand], SLACK),
        against_limit("Transfers", figures.transfers[demand], demands.max_transfers[demand]),
        Fact("Share of the cost", format_amount(costs.sum()) + part),
    ]
    lanes, taken = costed.problem.lanes, legs(costed, demand)
    columns = (
        Series("To", lanes.target[taken], labels(network)),
        Series("Hours", lanes.hours[taken], tip="On the road, without handling"),
        Series("Cost", costs, tip="Its part of the line-haul by load, with empties and handling"),
    )

    def leg(row: int) -> Selection:
        return Selection(lane=(network.ids[lanes.source[taken[row]]], network.ids[lanes.target[taken[row]]]))

    warning = "" if figures.delivered[demand] else "This freight does not reach its destination."
    return Details(title, "Demand", facts, [Listing("Path", columns, leg, "It never leaves its origin.")], warning)
