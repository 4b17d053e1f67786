"""The figures of one terminal, lane or demand, and the tables of what belongs to it."""

from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.fleet import shown_vehicles
from ltlgui.analysis.formatting import format_amount, format_measure, format_tenths, rounded_like, with_unit
from ltlgui.analysis.freight import distance_text, leg_costs, legs, path_distance, sent_and_received, shortest_distances
from ltlgui.analysis.network_tables import demand_table, lane_ends, terminals_table
from ltlgui.analysis.plan_tables import PATH_COST_HELP, paths_table, services_table, throughput_table
from ltlgui.analysis.table import Column, ResultTable, select_columns, with_rows
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_tables import clock_text, day_and_clock, departures_table, in_night_order, journeys_table
from ltlgui.project.fields import DEMAND_FIELDS, LANE_FIELDS
from ltlgui.project.network import Network
from ltlgui.project.posing import Pairs, lane_distances
from ltlgui.project.vehicles import ids_in
from solver.model.arrays import Ints
from solver.model.problem import NONE

_MOST_TIMES = 3


class Fact(NamedTuple):
    name: str
    value: str
    alarm: bool = False


def terminal_facts(network: Network, costed: CostedPlan | None, place: int) -> list[Fact]:
    table = throughput_table(network, costed)
    facts = _facts(table, place, "sends", "receives")
    clock = _facts(table, place, "ready_time", "due_time", "utc_offset") if network.has_service_days else []
    if costed is None:
        return facts + _facts(table, place, "transfer_capacity") + clock
    facts.append(_against_limit(table["transfers"], place, table["transfer_capacity"].values[place]))
    return facts + _facts(table, place, "capacity_used") + _facts(table, place, "handling", zeros=False) + clock


def group_facts(network: Network, costed: CostedPlan | None, places: Ints) -> list[Fact]:
    totals = dict(zip(("Sends", "Receives"), sent_and_received(network, places), strict=True))
    if costed is not None:
        totals["Transfers"] = costed.evaluation.transferred[places].sum()
    return [Fact(name, format_measure(total, network.units.quantity)) for name, total in totals.items()]


def lane_facts(network: Network, costed: CostedPlan | None, source: int, target: int) -> list[Fact]:
    length = lane_distances(network, _one_pair(source, target))[0]
    distance, facts = f"{format_amount(length)} {network.settings.distance_unit}", []
    if costed is not None and (lane := costed.problem.lane_index[source, target]) != NONE:
        timed, costed = costed.timed, costed.as_timed
        figures, lanes = costed.evaluation, costed.problem.lanes
        distance += f", {format_tenths(lanes.hours[lane])} h"
        if lane in figures.services:
            table = services_table(costed, np.array([lane]))
            runs = shown_vehicles(table) or ["trailers", "trailers_per_day"]
            if costed.problem.trailers == "expected":
                runs = ["trailers", "usual_runs"]
            facts = _facts(table, 0, "load", "volume", *runs, "utilisation", "filled_by", "cost")
            facts += _facts(table, 0, "unused_cost", zeros=False)
            facts += _timed_lane_facts(timed, lane) if timed else []
            if np.isfinite(lanes.max_trailers[lane]):
                facts.append(_against_limit(table["fill"], 0, lanes.max_trailers[lane]))
        else:
            facts = [Fact(LANE_FIELDS["cost"].label, format_measure(lanes.cost[lane], network.units.money))]
            if np.isfinite(lanes.max_trailers[lane]):
                facts.append(Fact(LANE_FIELDS["max_trailers"].label, format_amount(lanes.max_trailers[lane])))
        if allowed := ids_in(network.lanes.vehicles[source, target], network.vehicles):
            facts.append(Fact("Allows only", ", ".join(allowed)))
        if lanes.unit_cost[lane]:
            facts.append(
                Fact(LANE_FIELDS["unit_cost"].label, format_measure(lanes.unit_cost[lane], network.units.money))
            )
        if figures.empty_trailers[lane] > 0:
            facts.append(Fact("Empty trailers", format_amount(figures.empty_trailers[lane])))
            facts += _facts(services_table(costed, np.array([lane])), 0, "empty_cost")
    return [*facts, Fact(LANE_FIELDS["distance"].label, distance)]


def demand_facts(network: Network, costed: CostedPlan | None, origin: int, destination: int) -> list[Fact]:
    given = demand_table(network, _one_pair(origin, destination))
    facts = _facts(given, 0, "quantity") + _facts(given, 0, "std_dev", zeros=False)
    facts += _facts(given, 0, "volume") if network.demand.volume[origin, destination] >= 0 else []
    if costed is None or (demand := int(costed.problem.demand_index[origin, destination])) == NONE:
        return facts + _facts(given, 0, *(key for key, each in DEMAND_FIELDS.items() if each.setting))
    timed, costed = costed.timed, costed.as_timed
    path, demands = paths_table(costed, np.array([demand])), costed.problem.demands
    cost = leg_costs(costed, demand).sum()
    part = f" ({100 * cost / costed.evaluation.cost:.2g}%)" if 0 < cost < 0.99 * costed.evaluation.cost else ""
    return [
        *facts,
        *_promise(given, network, origin, destination),
        *(_journey(timed, demand) if timed else [_against_limit(path["hours"], 0, costed.problem.hour_limits[demand])]),
        _against_limit(path["transfers"], 0, demands.max_transfers[demand]),
        *_distance(costed, origin, destination),
        Fact("Share of the cost", format_measure(cost, network.units.money) + part),
        *_facts(path, 0, "cost_per_unit"),
    ]


def legs_table(costed: CostedPlan, demand: int) -> ResultTable:
    """A demand's legs, with its share of their cost, and with a timetable the local time at which each leaves."""
    lanes, taken, money = costed.problem.lanes, legs(costed, demand), costed.network.units.money
    table = lane_ends(costed.network, (lanes.source[taken], lanes.target[taken])) | {
        "hours": Column("Hours", lanes.hours[taken], tip=LANE_FIELDS["hours"].help),
        "cost": Column("Cost", leg_costs(costed.as_timed, demand), unit=money, tip=PATH_COST_HELP),
    }
    if timed := costed.timed:
        departures = timed.evaluation.departure[timed.evaluation.legs.demand == demand]
        table["leaves"] = with_rows(departures_table(timed), departures)["leaves"]
    return table


def loads_table(network: Network, costed: CostedPlan | None, pairs: Pairs) -> ResultTable:
    """The load between any pairs of terminals. It is blank where no service runs."""
    load = np.full(len(pairs[0]), np.nan)
    if costed is not None:
        lanes = costed.problem.lane_index[pairs]
        served = np.isin(lanes, costed.evaluation.services)
        load[served] = costed.evaluation.load[lanes[served]]
    return lane_ends(network, pairs) | {"load": Column("Load", load, unit=network.units.quantity)}


def _timed_lane_facts(timed: TimedPlan, lane: int) -> list[Fact]:
    figures, order = timed.evaluation, in_night_order(timed)
    own = order[figures.departures.lane[order] == lane]
    times = [*map(clock_text, figures.departures.leaves[own].tolist())]
    if len(times) > _MOST_TIMES:
        leaves = [Fact("Leaves", f"{len(times)} times a day")]
    elif usual := timed.usual_runs(own):
        leaves = [Fact(f"At {time}", usual.text(row)) for row, time in enumerate(times)]
    else:
        leaves = [Fact("Leaves", ", ".join(times))] * bool(times)
    added = rounded_like(figures.lane_cost[lane] - figures.untimed.lane_cost[lane], figures.lane_cost[lane])
    facts = [Fact("Added by the clock", format_measure(added, timed.network.units.money))]
    return facts * bool(abs(added) > 1e-9 * figures.lane_cost[lane]) + leaves


def _journey(timed: TimedPlan, demand: int) -> list[Fact]:
    """When the demand arrives, how long it waits on the way, and the time that it has to spare."""
    table = journeys_table(timed)
    arrives = Fact("Arrives", day_and_clock(60 * table["arrives"].values[demand]))
    spans = (table[key] for key in ("waits", "spare") if table[key].text(demand))
    return [arrives, *(Fact(each.title, each.text(demand), each.breaks_rule(demand)) for each in spans)]


def _distance(costed: CostedPlan, origin: int, destination: int) -> list[Fact]:
    network, path = costed.network, costed.plan.path(origin, destination)
    if path[-1] != destination:
        return []
    shortest = shortest_distances(network, destination)[origin]
    return [Fact("Distance", distance_text(network, path_distance(network, path), shortest))]


def _promise(given: ResultTable, network: Network, origin: int, destination: int) -> list[Fact]:
    """When the demand is ready and due, in local times."""
    if not (day := given["service_days"].text(0)):
        return []
    terminals = terminals_table(network)
    ready, due = terminals["ready_time"].text(origin), terminals["due_time"].text(destination)
    return [Fact("Ready", f"day 0, {ready}"), Fact("Due", f"day {day}, {due}")]


def _one_pair(first: int, second: int) -> Pairs:
    return np.array([first]), np.array([second])


def _facts(table: ResultTable, row: int, *keys: str, zeros: bool = True) -> list[Fact]:
    """One row's cells as facts, without the blank ones. Each has the decimals that suit it, not its column."""
    columns = (each for each in select_columns(table, *keys).values() if each.text(row) and (zeros or each.values[row]))
    return [
        Fact(
            c.title,
            format_measure(c.effective[row], c.unit) if c.style == "amount" and c.labels is None else c.text(row),
            c.breaks_rule(row),
        )
        for c in columns
    ]


def _against_limit(column: Column, row: int, limit: float) -> Fact:
    text = format_amount(column.values[row]) + (f" of {format_amount(limit)}" if np.isfinite(limit) else "")
    return Fact(column.title, with_unit(text, column.unit), column.breaks_rule(row))
