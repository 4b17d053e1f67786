"""The tables of a costed plan, for workbooks, CSV and reports.

Terminals stand by id. Where the network has names, or with `names=True`, a `..._name` column follows each id.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.figures import format_amount, format_count, format_percent, gap_sentence
from ltlgui.analysis.table import Cell, Column, ResultTable, Style
from ltlgui.project.network import Network
from ltlgui.project.posing import lane_distances
from solver import Plan
from solver.model.problem import NONE


def verdict(costed: CostedPlan) -> str:
    """How far the plan can be trusted, in a sentence or two."""
    sentences = []
    if costed.out_of_date:
        sentences.append("This plan is out of date: the network has changed since it was made.")
    if not costed.evaluation.valid:
        sentences.append(f"This plan cannot be run: it breaks {format_count(costed.evaluation.broken_count, 'rule')}.")
    return " ".join(sentences) or gap_sentence(costed.gap_percent)


def key_figures(costed: CostedPlan) -> list[tuple[str, float | None, Style]]:
    figures, demands = costed.evaluation, costed.problem.demands
    freight, gap = float(demands.quantity.sum()), costed.gap_percent
    room = float(figures.trailers @ costed.problem.lanes.capacity)
    direct = float(demands.quantity[figures.delivered & (figures.transfers == 0)].sum())
    return [
        ("Cost", figures.cost, "amount"),
        ("Line-haul", figures.line_haul, "amount"),
        ("Handling", figures.handling, "amount"),
        ("Empties", figures.empties, "amount"),
        ("Lower bound", costed.lower_bound, "amount"),
        ("Gap", gap / 100 if gap is not None and np.isfinite(gap) else None, "share"),
        ("Direct services", len(figures.services), "amount"),
        ("Loaded trailers", float(figures.trailers.sum()), "amount"),
        ("Empty trailers", float(figures.empty_trailers.sum()), "amount"),
        ("Utilisation", float(figures.load.sum()) / room if room else None, "share"),
        ("Terminals", costed.problem.size, "amount"),
        ("Demands", len(demands), "amount"),
        ("Freight", freight, "amount"),
        ("Freight that goes direct", direct / freight if freight else None, "share"),
        ("Mean transfers", float(figures.transferred.sum()) / freight if freight else None, "amount"),
        ("Mean hours", float(figures.hours @ demands.quantity) / freight if freight else None, "amount"),
        ("Longest hours", float(figures.hours.max()) if freight else None, "amount"),
    ]


def summary_table(costed: CostedPlan) -> ResultTable:
    """The key figures as text."""
    figures = key_figures(costed)
    texts = [
        format_percent(100 * value) if style == "share" and value is not None else format_amount(value)
        for _, value, style in figures
    ]
    return ResultTable("Summary", [Column("figure", [name for name, _, _ in figures]), Column("value", texts)])


def services_table(costed: CostedPlan, names: bool | None = None) -> ResultTable:
    figures, lanes, used = costed.evaluation, costed.problem.lanes, costed.evaluation.services
    columns = [
        *_lane_columns(costed, used, names),
        Column("load", figures.load[used].tolist(), "amount"),
        Column("trailers", figures.trailers[used].tolist(), "amount"),
        Column("utilisation", figures.utilisation[used].tolist(), "share"),
        Column("cost", figures.lane_cost[used].tolist(), "amount"),
        Column("distance", lane_distances(costed.network)[lanes.source[used], lanes.target[used]].tolist(), "amount"),
        Column("hours", lanes.hours[used].tolist(), "amount"),
    ]
    return ResultTable("Services", columns)


def empties_table(costed: CostedPlan, names: bool | None = None) -> ResultTable:
    used = np.flatnonzero(costed.evaluation.empty_trailers)
    trailers = costed.evaluation.empty_trailers[used]
    cost = trailers * costed.problem.lanes.cost[used] * costed.problem.empty_cost_factor
    figures = Column("empty_trailers", trailers.tolist(), "amount"), Column("cost", cost.tolist(), "amount")
    return ResultTable("Empty moves", [*_lane_columns(costed, used, names), *figures])


def plan_entries(network: Network, plan: Plan) -> ResultTable:
    """The three columns of plan.csv."""
    terminals, destinations = np.nonzero(plan.next != NONE)
    return ResultTable("Load plan", _entry_columns(network, plan, terminals, destinations, names=False))


def load_plan_table(costed: CostedPlan, names: bool | None = None) -> ResultTable:
    """By terminal, then by the trailer that the freight goes on: the order of a dock."""
    terminals, destinations = np.nonzero(costed.plan.next != NONE)
    order = np.lexsort((costed.plan.next[terminals, destinations], terminals))
    terminals, destinations = terminals[order], destinations[order]
    freight = Column("freight", costed.evaluation.freight[terminals, destinations].tolist(), "amount")
    return ResultTable(
        "Load plan", [*_entry_columns(costed.network, costed.plan, terminals, destinations, names), freight]
    )


def paths_table(costed: CostedPlan, names: bool | None = None) -> ResultTable:
    demands, figures, labels = costed.problem.demands, costed.evaluation, costed.problem.terminals.names
    ends = zip(demands.origin.tolist(), demands.destination.tolist(), figures.delivered.tolist(), strict=True)
    paths = [
        " → ".join(labels[stop] for stop in costed.plan.path(origin, destination)) + ("" if arrives else " (stranded)")
        for origin, destination, arrives in ends
    ]
    columns = [
        *_terminal_columns(costed.network, "origin", demands.origin, names),
        *_terminal_columns(costed.network, "destination", demands.destination, names),
        Column("quantity", demands.quantity.tolist(), "amount"),
        Column("transfers", figures.transfers.tolist(), "amount"),
        Column("hours", figures.hours.tolist(), "amount"),
        Column("path", paths),
    ]
    return ResultTable("Paths", columns)


def terminals_table(costed: CostedPlan, names: bool | None = None) -> ResultTable:
    problem, figures = costed.problem, costed.evaluation
    demands, lanes, capacity = problem.demands, problem.lanes, problem.terminals.transfer_capacity

    def total(key: str, places: NDArray[Any], amounts: NDArray[Any] | None) -> Column:
        return Column(key, np.bincount(places, amounts, problem.size).tolist(), "amount")

    types = ["Break-bulk" if each else "End-of-line" for each in problem.terminals.may_transfer]
    columns = [
        *_terminal_columns(costed.network, "terminal", np.arange(problem.size), names),
        Column("type", types),
        total("sends", demands.origin, demands.quantity),
        total("receives", demands.destination, demands.quantity),
        Column("transfers", figures.transferred.tolist(), "amount"),
        total("services_out", lanes.source[figures.services], None),
        total("trailers_out", lanes.source, figures.trailers),
        total("trailers_in", lanes.target, figures.trailers),
    ]
    if figures.handling:
        columns.append(Column("handling", (figures.transferred * problem.terminals.handling_cost).tolist(), "amount"))
    if np.isfinite(capacity).any():
        limits: list[float | None] = [each if np.isfinite(each) else None for each in capacity.tolist()]
        used: list[Cell] = [
            load / most if most else None for load, most in zip(figures.transferred, limits, strict=True)
        ]
        columns += [Column("transfer_capacity", limits, "amount"), Column("capacity_used", used, "share")]
    return ResultTable("Throughput", columns)


PLAN_TABLES: Mapping[str, Callable[[CostedPlan], ResultTable]] = {
    "load-plan": load_plan_table,
    "services": services_table,
    "empty-moves": empties_table,
    "paths": paths_table,
    "throughput": terminals_table,
    "summary": summary_table,
}


def _terminal_columns(network: Network, key: str, places: NDArray[Any], names: bool | None) -> list[Column]:
    columns = [Column(key, np.array(network.ids, object)[places].tolist())]
    if names or (names is None and any(each.label != each.id for each in network.terminals)):
        columns.append(Column(f"{key}_name", np.array([t.label for t in network.terminals], object)[places].tolist()))
    return columns


def _lane_columns(costed: CostedPlan, lanes: NDArray[Any], names: bool | None) -> list[Column]:
    ends = {"from": costed.problem.lanes.source[lanes], "to": costed.problem.lanes.target[lanes]}
    return [column for key, places in ends.items() for column in _terminal_columns(costed.network, key, places, names)]


def _entry_columns(
    network: Network, plan: Plan, terminals: NDArray[Any], destinations: NDArray[Any], names: bool | None
) -> list[Column]:
    roles = {"terminal": terminals, "destination": destinations, "next": plan.next[terminals, destinations]}
    return [column for key, places in roles.items() for column in _terminal_columns(network, key, places, names)]
