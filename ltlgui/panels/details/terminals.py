"""The details of one terminal, or of several."""

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.figures import format_amount, format_count
from ltlgui.editing.selection import Selection
from ltlgui.panels.details.contents import Details, Fact, Listing, against_limit, share
from ltlgui.panels.table.columns import Series
from ltlgui.project.network import Network
from solver.model.trailers import SLACK


def labels(network: Network) -> list[str]:
    return [each.label for each in network.terminals]


def terminal_sheet(network: Network, costed: CostedPlan | None, id: str) -> Details:
    place = network.index[id]
    terminal = network.terminals[place]
    kind = "Break-bulk" if terminal.type == "breakbulk" else "End-of-line terminal"
    facts = _sends_and_receives(network, np.array([place]))
    listings = [_demand_from(network, place)]
    if costed is not None:
        capacity = costed.problem.terminals.transfer_capacity[place]
        transferred = costed.evaluation.transferred[place]
        transfers = against_limit("Transfers", transferred, capacity, SLACK)
        facts.append(transfers._replace(alarm=transfers.alarm or (transferred > 0 and terminal.type != "breakbulk")))
        if 0 < capacity < np.inf:
            facts.append(Fact("Capacity used", share(transferred / capacity), transfers.alarm))
        if handling := transferred * costed.problem.terminals.handling_cost[place]:
            facts.append(Fact("Handling cost", format_amount(handling)))
        listings = [_load_plan(costed, place), _services(costed, place), *listings]
    elif terminal.transfer_capacity is not None:
        facts.append(Fact("Transfer capacity", format_amount(terminal.transfer_capacity)))
    return Details(terminal.label, kind if terminal.label == id else f"{kind}, id {id}", facts, listings)


def group_sheet(network: Network, costed: CostedPlan | None, ids: frozenset[str]) -> Details:
    places = np.sort(network.places(ids))
    facts = _sends_and_receives(network, places)
    if costed is not None:
        facts.append(Fact("Transfers", format_amount(costed.evaluation.transferred[places].sum())))
    if len(places) == 2:
        listings = _between(network, costed, places)
    else:
        sends = network.demand.quantity[places].sum(axis=1)
        columns = Series("Terminal", places, labels(network)), Series("Sends", sends)
        listings = [Listing("Terminals", columns, lambda row: Selection(frozenset({network.ids[places[row]]})))]
    return Details(format_count(len(places), "terminal"), "Drag one to move them all", facts, listings)


def _sends_and_receives(network: Network, places: np.ndarray) -> list[Fact]:
    quantity = network.demand.quantity
    return [
        Fact("Sends", format_amount(quantity[places].sum())),
        Fact("Receives", format_amount(quantity[:, places].sum())),
    ]


def _load_plan(costed: CostedPlan, place: int) -> Listing:
    network, freight = costed.network, costed.evaluation.freight[place]
    goals = np.argsort(-freight, kind="stable")[: np.count_nonzero(freight)]
    following, names = costed.plan.next[place, goals], labels(network)
    columns = (
        Series("For", goals, names),
        Series("Next", following, names),
        Series("Freight", freight[goals]),
    )

    def entry(row: int) -> Selection:
        return Selection(frozenset({network.ids[place]}), destination=network.ids[goals[row]])

    return Listing("Load plan", columns, entry, "No freight leaves this terminal.")


def _services(costed: CostedPlan, place: int) -> Listing:
    network, figures, lanes = costed.network, costed.evaluation, costed.problem.lanes
    out = figures.services[lanes.source[figures.services] == place]
    out = out[np.argsort(-figures.trailers[out], kind="stable")]
    columns = (
        Series("To", lanes.target[out], labels(network)),
        Series("Trailers", figures.trailers[out]),
        Series("Full", figures.utilisation[out], show=share, tip="Utilisation"),
    )

    def service(row: int) -> Selection:
        return Selection(lane=(network.ids[place], network.ids[lanes.target[out[row]]]))

    return Listing("Services", columns, service, "No service leaves this terminal.")


def _demand_from(network: Network, place: int) -> Listing:
    quantity = network.demand.quantity[place]
    goals = np.argsort(-quantity, kind="stable")[: np.count_nonzero(quantity)]
    columns = Series("To", goals, labels(network)), Series("Quantity", quantity[goals])

    def demand(row: int) -> Selection:
        return Selection(demand=(network.ids[place], network.ids[goals[row]]))

    return Listing("Demand", columns, demand, "This terminal sends nothing.")


def _between(network: Network, costed: CostedPlan | None, places: np.ndarray) -> list[Listing]:
    """The way to a lane that is not served, and so is not drawn."""
    first, second = (network.ids[k] for k in places)
    pairs = (first, second), (second, first)
    ends = Series("From", places, labels(network)), Series("To", places[::-1], labels(network))
    load = np.full(2, np.nan)
    if costed is not None:
        lanes = costed.problem.lane_index[places, places[::-1]]
        served = np.isin(lanes, costed.evaluation.services)
        load[served] = costed.evaluation.load[lanes[served]]
    quantity = network.demand.quantity[places, places[::-1]]
    return [
        Listing("Lanes", (*ends, Series("Load", load)), lambda row: Selection(lane=pairs[row])),
        Listing("Demand", (*ends, Series("Quantity", quantity)), lambda row: Selection(demand=pairs[row])),
    ]
