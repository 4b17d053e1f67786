"""The tables of a costed plan. A column's `alarm` marks the rows that break a rule."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.costed_plan import UNUSED_HELP, CostedPlan
from ltlgui.analysis.fleet import fleet_columns, shown_vehicles
from ltlgui.analysis.formatting import format_tenths, format_way
from ltlgui.analysis.freight import path_costs
from ltlgui.analysis.network_tables import demand_table, lane_ends, pair_columns, terminals_table
from ltlgui.analysis.table import Column, ResultTable
from ltlgui.project.fields import LANE_FIELDS
from ltlgui.project.network import Network
from ltlgui.project.posing import Pairs, lane_distances
from solver.model.arrays import Bools, Floats, Ints
from solver.model.problem import NONE
from solver.model.trailers import SLACK

UTILISATION = "Utilisation"
PATH_COST_HELP = (
    "Its part of the line-haul of each leg, by its share of what fills the trailers, with handling and empties."
)
RULE_COLUMNS = "trailers_per_day", "fill", "max_trailers"
"""The table of services has each of these only where the network uses its rule."""


def lanes_run(costed: CostedPlan) -> Ints:
    """The services, and then the lanes on which only empty trailers run."""
    figures = costed.evaluation
    return np.concatenate([figures.services, np.setdiff1d(np.flatnonzero(figures.empty_trailers), figures.services)])


def services_table(costed: CostedPlan, rows: NDArray[Any]) -> ResultTable:
    """The load, trailers and cost of these lanes, by their numbers in the problem."""
    figures, lanes, empty_factor = costed.evaluation, costed.problem.lanes, costed.problem.empty_cost_factor
    pairs, trailers = (lanes.source[rows], lanes.target[rows]), figures.trailers[rows]
    empties, full = figures.empty_trailers[rows], figures.utilisation[rows]
    empty_costs = empties * costed.problem.full_cost[rows] * empty_factor
    counted = "In standard trailers, per" if costed.network.vehicles else "Per"
    units, unloaded = costed.network.units, trailers == 0
    # Where empties are counted, a bare "Cost" would pass for all that the lane costs.
    line_haul = "Line-haul" if empty_factor else "Cost"
    table = lane_ends(costed.network, pairs) | {
        "load": Column("Load", figures.load[rows], tip=f"The freight per {units.period}.", unit=units.quantity),
        "trailers": Column(
            "Standard trailers" if costed.network.vehicles else "Trailers",
            trailers,
            tip=f"{counted} {units.period}, at least the minimum frequency.",
        ),
        "utilisation": Column.of_shares(UTILISATION, full, hidden=unloaded, tip="How full the trailers are."),
        "cost": Column(
            line_haul,
            figures.lane_cost[rows],
            unit=units.money,
            hidden=unloaded,
            tip=f"Of the loaded trailers, per {units.period}.",
        ),
        "unused_cost": Column(
            "Cost of unused room", costed.unused_costs[rows], unit=units.money, hidden=unloaded, tip=UNUSED_HELP
        ),
        "distance": Column(LANE_FIELDS["distance"].label, lane_distances(costed.network, pairs), unit=units.distance),
        "hours": Column("Hours", lanes.hours[rows], show=format_tenths),
        "empty_trailers": Column("Empties", empties, tip=f"Empty trailers per {units.period}."),
        "empty_cost": Column("Cost of empties", empty_costs, unit=units.money),
    }
    table |= fleet_columns(costed, rows)
    if (days := costed.problem.days) > 1:
        if shown_vehicles(table):
            # Beside a day's vehicles, a bare "Load" would pass for a day's too.
            table["load"] = replace(table["load"], title=f"Load per {units.period}")
        table["trailers_per_day"] = Column("Per day", trailers / days, tip="Trailers on each operating day.")
    if np.isfinite(lanes.max_trailers).any():
        fill, limit, field = figures.fill[rows], lanes.max_trailers[rows], LANE_FIELDS["max_trailers"]
        table["fill"] = Column("Trailer loads", fill, alarm=_exceeds(fill, limit), tip="The load, in full trailers.")
        table["max_trailers"] = Column(field.label, limit, tip=field.help)
    return table


def load_plan_table(network: Network, costed: CostedPlan | None, entries: Pairs | None = None) -> ResultTable:
    """The next terminal for each (terminal, destination) in `entries`; by default those with freight or a lock."""
    locked = np.full((len(network.ids),) * 2, NONE)
    for (terminal, destination), following in network.locked_next.items():
        locked[network.index[terminal], network.index[destination]] = network.index[following]
    planned = costed.plan.next if costed else np.full(locked.shape, NONE)
    freight = costed.evaluation.freight if costed else np.zeros(locked.shape)
    entries = entries or np.nonzero((freight > 0) | (locked != NONE))
    locks, labels = locked[entries], network.distinct_labels
    broken = (locks != NONE) & (locks != planned[entries]) & (freight[entries] > 0)
    return pair_columns(network, entries, terminal="At terminal", destination="Freight for") | {
        "next": Column.of_terminals("Goes next to", planned[entries], labels, alarm=broken),
        "freight": Column(
            "Freight",
            freight[entries],
            unit=network.units.quantity,
            tip="What leaves the terminal for this destination.",
        ),
        "lock": Column(
            "Locked to",
            np.where(locks == NONE, NONE, locks + 1),
            ["", *labels],
            editable=True,
            choices=True,
            tip="The solver must send this freight to this next terminal. Double-click a cell to choose one.",
        ),
    }


def paths_table(costed: CostedPlan, rows: NDArray[Any] | slice = slice(None)) -> ResultTable:
    """The transfers, hours and cost of these demands. `via_column` and `path_column`, which are slower, add the way."""
    figures, demands = costed.evaluation, costed.problem.demands
    hours, transfers, stranded = figures.hours[rows], figures.transfers[rows], ~figures.delivered[rows]
    allowed = costed.problem.hour_limits[rows]
    late, overhandled = _exceeds(hours, allowed), transfers > demands.max_transfers[rows]
    costs, units = path_costs(costed, rows), costed.network.units
    table = demand_table(costed.network, (demands.origin[rows], demands.destination[rows])) | {
        "transfers": Column("Transfers", transfers, hidden=stranded, alarm=overhandled & ~stranded),
        "hours": Column("Hours", hours, show=format_tenths, hidden=stranded, alarm=late & ~stranded),
        "cost": Column("Cost", costs, unit=units.money, tip=PATH_COST_HELP),
        "cost_per_unit": Column(f"Cost per {units.one_quantity}", costs / demands.quantity[rows], unit=units.money),
    }
    if costed.network.has_service_days:
        tip = "The hours from ready to due, or the maximum time if that is less."
        table["hours_allowed"] = Column("Allowed", allowed, show=format_tenths, tip=tip)
    return table


def via_column(costed: CostedPlan) -> Column:
    """Every demand's transfer terminals. Most demands share theirs with many others, so each way is written once."""
    figures, demands = costed.evaluation, costed.problem.demands
    names, labels = costed.network.distinct_labels, ["Direct", "Not delivered"]
    ways = np.where(figures.delivered, 0, 1)
    place = demands.origin.copy()
    for leg in range(figures.transfers.max(initial=0)):
        moving = np.flatnonzero(figures.delivered & (figures.transfers > leg))
        place[moving] = costed.plan.next[place[moving], demands.destination[moving]]
        longer, numbers = np.unique(ways[moving] * len(names) + place[moving], return_inverse=True)
        ways[moving] = len(labels) + numbers
        steps = (divmod(each, len(names)) for each in longer.tolist())
        labels += [format_way(labels[way], names[stop], arrow="›") if leg else names[stop] for way, stop in steps]
    return Column("Via", ways, labels, alarm=~figures.delivered, tip="Where the freight is transferred.")


def path_column(costed: CostedPlan) -> Column:
    """Every demand's whole path, as far as it gets."""
    demands, labels = costed.problem.demands, costed.network.labels
    ends = zip(demands.origin.tolist(), demands.destination.tolist(), costed.evaluation.delivered.tolist(), strict=True)
    paths = [
        " → ".join(labels[stop] for stop in costed.plan.path(origin, destination)) + ("" if arrives else " (stranded)")
        for origin, destination, arrives in ends
    ]
    return Column.of_texts("Path", paths)


def throughput_table(network: Network, costed: CostedPlan | None) -> ResultTable:
    """The table of terminals, with what the plan asks of each."""
    size, capacity = len(network.ids), network.terminal_values("transfer_capacity")
    transferred = costed.evaluation.transferred if costed else np.full(size, np.nan)
    end_of_line = np.array([each.type != "breakbulk" for each in network.terminals], bool)
    too_much = _exceeds(transferred, capacity) | (end_of_line & (transferred > 0))
    used = np.divide(transferred, capacity, out=np.full(size, np.nan), where=capacity > 0)
    table = terminals_table(network) | {
        "transfers": Column(
            "Transfers", transferred, unit=network.units.quantity, alarm=too_much, tip="The freight transferred here."
        ),
        "capacity_used": Column.of_shares("Capacity used", used, alarm=too_much, tip="Of the transfer capacity."),
    }
    if costed is None:
        return table
    figures, lanes = costed.evaluation, costed.problem.lanes
    return table | {
        "services_out": Column("Services out", np.bincount(lanes.source[figures.services], None, size)),
        "trailers_out": Column("Trailers out", np.bincount(lanes.source, figures.trailers, size)),
        "trailers_in": Column("Trailers in", np.bincount(lanes.target, figures.trailers, size)),
        "handling": Column(
            "Handling cost", transferred * costed.problem.terminals.handling_cost, unit=network.units.money
        ),
    }


def _exceeds(amounts: Floats, limits: Floats) -> Bools:
    """Where amounts are over their limits, by more than the rounding that the solver's evaluation forgives."""
    return amounts > limits * (1 + SLACK)
