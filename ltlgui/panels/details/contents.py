"""What the panel shows for each kind of selection, and where its rows lead."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.analysis import details
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.details import Fact
from ltlgui.analysis.figures import format_count
from ltlgui.analysis.freight import riders
from ltlgui.analysis.network_tables import demand_table, terminals_table
from ltlgui.analysis.plan_tables import load_plan_table, services_table
from ltlgui.analysis.table import Column, ResultTable
from ltlgui.editing.selection import Selection
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import Pairs, candidate_lanes
from solver.model.arrays import Floats, Ints
from solver.model.problem import NONE


class Listing(NamedTuple):
    title: str
    columns: Sequence[Column]
    leads_to: Callable[[int], Selection]
    """What a click on a row selects."""
    when_empty: str = ""


class Details(NamedTuple):
    title: str
    kind: str
    facts: Sequence[Fact] = ()
    listings: Sequence[Listing] = ()
    warning: str = ""


def terminal_details(network: Network, costed: CostedPlan | None, id: str) -> Details:
    place = network.index[id]
    terminal, listings = network.terminals[place], []
    if costed is not None:
        goals = _largest_first(costed.evaluation.freight[place])
        entries = load_plan_table(network, costed, (np.full_like(goals, place), goals))
        listings.append(
            Listing(
                "Load plan",
                _columns(entries, destination="For", next="Next", freight=""),
                lambda row: Selection(frozenset({id}), destination=network.ids[goals[row]]),
                "No freight leaves this terminal.",
            )
        )
        out = costed.evaluation.services[costed.problem.lanes.source[costed.evaluation.services] == place]
        services = services_table(costed, out[np.argsort(-costed.evaluation.trailers[out], kind="stable")])
        columns = _columns(services, to="", trailers="", utilisation="Full")
        listings.append(Listing("Services", columns, _to_lane(network, services), "No service leaves this terminal."))
    receivers = _largest_first(network.demand.quantity[place])
    demand = demand_table(network, (np.full_like(receivers, place), receivers))
    columns = _columns(demand, destination="To", quantity="")
    listings.append(Listing("Demand", columns, _to_demand(network, demand), "This terminal sends nothing."))
    kind = "Break-bulk" if terminal.type == "breakbulk" else "End-of-line terminal"
    kind += f", id {id}" * (terminal.label != id)
    return Details(terminal.label, kind, details.terminal_facts(network, costed, place), listings)


def group_details(network: Network, costed: CostedPlan | None, ids: frozenset[str]) -> Details:
    places = np.sort(network.places(ids))
    if len(places) == 2:
        # This is the way to a lane that has no service, and so is not drawn.
        lanes = details.loads_table(network, costed, (places, places[::-1]))
        listings = [
            Listing("Lanes", [*lanes.values()], _to_lane(network, lanes)),
            _demand_listing("Demand", network, (places, places[::-1])),
        ]
    else:
        columns = _columns(terminals_table(network), terminal="", sends="")
        columns = [replace(each, values=each.values[places]) for each in columns]
        listings = [Listing("Terminals", columns, lambda row: Selection(frozenset({network.ids[places[row]]})))]
    facts = details.group_facts(network, costed, places)
    return Details(format_count(len(places), "terminal"), "Drag one to move them all", facts, listings)


def lane_details(network: Network, costed: CostedPlan | None, pair: tuple[str, str]) -> Details:
    source, target = network.places(pair).tolist()
    lane = NONE if costed is None else costed.problem.lane_index[source, target]
    if costed is not None and lane in costed.evaluation.services:
        kind, demands, aboard = "Direct service", costed.problem.demands, riders(costed, source, target)
        pairs = demands.origin[aboard], demands.destination[aboard]
        listing = _demand_listing(f"Demands aboard ({len(aboard):,})", network, pairs, "It runs empty.")
    else:
        kind = "Lane" if candidate_lanes(network)[source, target] else "Not a candidate lane"
        kind = kind if lane == NONE else "Lane with no service"
        rows = int(network.demand.quantity[source, target] > 0)
        listing = _demand_listing(
            "Its own demand", network, (np.full(rows, source), np.full(rows, target)), "There is none."
        )
    if (lock := Lock(network.lanes.lock[source, target])) != Lock.FREE:
        kind += f", locked {lock.name.lower()}"
    return Details(
        _title(network, source, target), kind, details.lane_facts(network, costed, source, target), [listing]
    )


def demand_details(network: Network, costed: CostedPlan | None, pair: tuple[str, str]) -> Details:
    origin, destination = network.places(pair).tolist()
    title, facts = _title(network, origin, destination), details.demand_facts(network, costed, origin, destination)
    if costed is None or (demand := int(costed.problem.demand_index[origin, destination])) == NONE:
        return Details(title, "Demand", facts)
    legs = details.legs_table(costed, demand)
    path = Listing(
        "Path", _columns(legs, to="", hours="", cost=""), _to_lane(network, legs), "It never leaves its origin."
    )
    warning = "" if costed.evaluation.delivered[demand] else "This freight does not reach its destination."
    return Details(title, "Demand", facts, [path], warning)


def _title(network: Network, first: int, second: int) -> str:
    return f"{network.labels[first]} → {network.labels[second]}"


def _largest_first(amounts: Floats) -> Ints:
    """The places of those that are not 0."""
    return np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)].astype(np.int32)


def _columns(table: ResultTable, **titles: str) -> list[Column]:
    """These columns, for reading only. The dock is narrow, so some take a shorter title."""
    return [replace(table[key], title=title or table[key].title, editable=False) for key, title in titles.items()]


def _demand_listing(title: str, network: Network, pairs: Pairs, when_empty: str = "") -> Listing:
    demand = demand_table(network, pairs)
    return Listing(
        title, _columns(demand, origin="From", destination="To", quantity=""), _to_demand(network, demand), when_empty
    )


def _to_lane(network: Network, table: ResultTable) -> Callable[[int], Selection]:
    return lambda row: Selection(lane=_ids(network, table["from"], table["to"], row))


def _to_demand(network: Network, table: ResultTable) -> Callable[[int], Selection]:
    return lambda row: Selection(demand=_ids(network, table["origin"], table["destination"], row))


def _ids(network: Network, firsts: Column, seconds: Column, row: int) -> tuple[str, str]:
    return network.ids[firsts.values[row]], network.ids[seconds.values[row]]
