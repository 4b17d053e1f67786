"""What the panel shows for each kind of selection, and where its rows lead."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.analysis import details
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.details import Fact
from ltlgui.analysis.fleet import shown_vehicles
from ltlgui.analysis.formatting import format_count, format_way
from ltlgui.analysis.freight import demands_on_lane
from ltlgui.analysis.network_tables import demand_table, terminals_table
from ltlgui.analysis.plan_tables import load_plan_table, services_table
from ltlgui.analysis.table import Column, ResultTable, largest_first, with_rows
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_tables import departures_table, in_night_order
from ltlgui.analysis.usual_runs import shortened
from ltlgui.editing.selection import Selection
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes
from solver.model.arrays import Bools
from solver.model.problem import NONE


class Listing(NamedTuple):
    title: str
    table: ResultTable
    shown: Mapping[str, str]
    """The keys of the columns to show. The dock is narrow, so a text beside a key replaces the column's title."""
    when_empty: str = ""

    def columns(self) -> list[Column]:
        shown = ((shortened(self.table[key]), title) for key, title in self.shown.items())
        return [replace(column, title=title or column.title, editable=False) for column, title in shown]

    def leads_to(self, row: int, ids: Sequence[str]) -> Selection:
        """The selection that a click on the row makes: a lane, a demand or a terminal, by the table's keys."""
        at = {key: ids[column.values[row]] for key, column in self.table.items() if column.names_terminals}
        if "from" in at:
            return Selection(lane=(at["from"], at["to"]))
        if "origin" in at:
            return Selection(demand=(at["origin"], at["destination"]))
        return Selection(frozenset({at["terminal"]}), destination=at.get("destination"))


_DEMAND = {"origin": "From", "destination": "To", "quantity": ""}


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
        goals = largest_first(costed.evaluation.freight[place])
        entries = load_plan_table(network, costed, (np.full_like(goals, place), goals))
        out = costed.evaluation.services[costed.problem.lanes.source[costed.evaluation.services] == place]
        out = out[np.argsort(-costed.as_timed.evaluation.trailers[out], kind="stable")]
        services = services_table(costed.as_timed, out)
        entry, service = {"destination": "For", "next": "Next", "freight": ""}, {"to": "", "trailers": ""}
        service = {"to": "", vehicles[0]: ""} if (vehicles := shown_vehicles(services)) else service
        listings = [
            Listing("Load plan", entries, entry, "No freight leaves this terminal."),
            Listing("Services", services, service | {"utilisation": ""}, "No service leaves this terminal."),
        ]
        if timed := costed.timed:
            listings[1] = _departures(timed, timed.evaluation.departures.source == place, {"leaves": "", "to": ""})
    receivers = largest_first(network.demand.quantity[place])
    demand = demand_table(network, (np.full_like(receivers, place), receivers))
    listings.append(Listing("Demand", demand, {"destination": "To", "quantity": ""}, "This terminal sends nothing."))
    kind = "Break-bulk" if terminal.type == "breakbulk" else "End-of-line terminal"
    kind += f", id {id}" * (terminal.label != id)
    return Details(terminal.label, kind, details.terminal_facts(network, costed, place), listings)


def group_details(network: Network, costed: CostedPlan | None, ids: frozenset[str]) -> Details:
    places = np.sort(network.places(ids))
    if len(places) == 2:
        # This is the way to a lane that has no service, and so is not drawn.
        both_ways = places, places[::-1]
        listings = [
            Listing("Lanes", details.loads_table(network, costed, both_ways), {"from": "", "to": "", "load": ""}),
            Listing("Demand", demand_table(network, both_ways), _DEMAND),
        ]
    else:
        rows = with_rows(terminals_table(network), places)
        listings = [Listing("Terminals", rows, {"terminal": "", "sends": ""})]
    facts = details.group_facts(network, costed, places)
    return Details(format_count(len(places), "terminal"), "To move them all, choose Draw and drag one", facts, listings)


def lane_details(network: Network, costed: CostedPlan | None, pair: tuple[str, str]) -> Details:
    source, target = network.places(pair).tolist()
    lane = NONE if costed is None else costed.problem.lane_index[source, target]
    if costed is not None and lane in costed.evaluation.services:
        kind, demands, aboard = "Direct service", costed.problem.demands, demands_on_lane(costed, source, target)
        table = demand_table(network, (demands.origin[aboard], demands.destination[aboard]))
        listings = [Listing(f"Demands ({len(aboard):,})", table, _DEMAND, "It runs empty.")]
        if timed := costed.timed:
            kind += ", by the timetable"
            listings.append(
                _departures(timed, timed.evaluation.departures.lane == lane, {"leaves": "", "vehicles": ""})
            )
    else:
        kind = "Lane" if candidate_lanes(network)[source, target] else "Not a candidate lane"
        kind = kind if lane == NONE else "Lane with no service"
        rows = int(network.demand.quantity[source, target] > 0)
        table = demand_table(network, (np.full(rows, source), np.full(rows, target)))
        listings = [Listing("Its own demand", table, _DEMAND, "There is none.")]
    if (lock := Lock(network.lanes.lock[source, target])) != Lock.FREE:
        kind += f", locked {lock.name.lower()}"
    facts = details.lane_facts(network, costed, source, target)
    return Details(_title(network, source, target), kind, facts, listings)


def demand_details(network: Network, costed: CostedPlan | None, pair: tuple[str, str]) -> Details:
    origin, destination = network.places(pair).tolist()
    title, facts = _title(network, origin, destination), details.demand_facts(network, costed, origin, destination)
    if costed is None or (demand := int(costed.problem.demand_index[origin, destination])) == NONE:
        return Details(title, "Demand", facts)
    legs = details.legs_table(costed, demand)
    path = Listing(
        "Path", legs, {"to": "", "leaves" if costed.timed else "hours": "", "cost": ""}, "It never leaves its origin."
    )
    warning = "" if costed.evaluation.delivered[demand] else "This freight does not reach its destination."
    return Details(title, "Demand" + ", by the timetable" * bool(costed.timed), facts, [path], warning)


def _departures(timed: TimedPlan, chosen: Bools, shown: dict[str, str]) -> Listing:
    order = in_night_order(timed)
    table = with_rows(departures_table(timed), order[chosen[order]])
    return Listing("Departures", table, shown | {"utilisation": ""}, "No freight leaves.")


def _title(network: Network, first: int, second: int) -> str:
    return format_way(network.labels[first], network.labels[second])
