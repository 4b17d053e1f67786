"""The few terminals and services that a manager asks about first."""

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.fleet import shown_vehicles
from ltlgui.analysis.formatting import format_measure, format_share, rounded_like
from ltlgui.analysis.plan_tables import services_table, throughput_table
from ltlgui.analysis.table import ResultTable, largest_first, select_columns, with_rows
from ltlgui.analysis.usual_runs import shortened
from solver.model.arrays import Ints

_LONGEST_NAME = 40


def busiest_hubs(costed: CostedPlan, count: int) -> ResultTable:
    """The terminals that transfer most. Those that transfer nothing are left out."""
    transferred = costed.evaluation.transferred
    rows = largest_first(transferred, count)
    keys = ["terminal", "transfers", "services_out", "trailers_out"]
    keys += ["handling"] * bool(costed.evaluation.handling)
    keys += ["capacity_used"] * bool(np.isfinite(costed.problem.terminals.transfer_capacity[rows]).any())
    return with_rows(select_columns(throughput_table(costed.network, costed), *keys), rows)


def wasteful_services(costed: CostedPlan, count: int) -> ResultTable:
    return _services(costed, most_wasteful(costed, count), "unused_cost")


def busiest_services(costed: CostedPlan, count: int) -> ResultTable:
    return _services(costed, largest_first(costed.evaluation.load, count), "load")


def rankings_summary(costed: CostedPlan) -> str:
    """Names the busiest hub and the lane that loses most. It is empty if nothing is transferred or wasted."""
    figures, money = costed.evaluation, costed.network.units.money
    labels = [name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…" for name in costed.network.labels]
    lanes, losses, sentences = costed.problem.lanes, costed.unused_costs, []
    for hub in largest_first(figures.transferred, 1):
        share = format_share(figures.transferred[hub] / figures.transferred.sum())
        sentences.append(f"The busiest hub is {labels[hub]}, with {share} of all transfers.")
    for lane in most_wasteful(costed, 1):
        total, worst = (
            format_measure(rounded_like(each, figures.cost), money) for each in (losses.sum(), losses[lane])
        )
        share, ends = format_share(losses.sum() / figures.cost, 1), (lanes.source[lane], lanes.target[lane])
        sentences.append(
            f"Unused room in loaded trailers costs {total}, or {share} of the whole; "
            f"the lane from {labels[ends[0]]} to {labels[ends[1]]} loses most, {worst}."
        )
    return " ".join(sentences)


def most_wasteful(costed: CostedPlan, count: int) -> Ints:
    """The lanes that lose most, the worst first. Those that lose nothing are left out."""
    return largest_first(np.maximum(costed.unused_costs, 0), count)


def _services(costed: CostedPlan, lanes: Ints, ranked_by: str) -> ResultTable:
    table = services_table(costed, lanes)
    if costed.network.vehicles and "usual_runs" in table:
        table["usual_runs"] = shortened(table["usual_runs"])
    return select_columns(table, "from", "to", *shown_vehicles(table) or ["trailers"], "utilisation", "cost", ranked_by)
