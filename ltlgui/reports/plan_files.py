"""The columns of the tables exported for a plan and its timetable. Programs rely on their order: add at the end."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from ltlgui.analysis import plan_tables
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.fleet import FLEET_COLUMNS
from ltlgui.analysis.key_figures import SUMMARY, summary_texts
from ltlgui.analysis.network_tables import pair_columns
from ltlgui.analysis.table import Column, ResultTable, select_columns
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_tables import clock_text, departures_table, itineraries_table
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.project.posing import pose_every_pair
from ltlgui.reports.file_table import FileColumn, FileTable, file_table
from solver import Plan
from solver.model.problem import NONE
from solver.nights.routing_table import routing_table
from solver.timetable.itineraries import DAY

ROUTING = "routing"


def plan_entries(network: Network, plan: Plan) -> FileTable:
    """The three columns of plan.csv."""
    entries = np.nonzero(plan.next != NONE)
    table = pair_columns(network, (*entries, plan.next[entries]), terminal="", destination="", next="")
    return file_table("Load plan", table, network.ids)


def load_plan_file(costed: CostedPlan) -> FileTable:
    """The load plan in the order of a dock: by terminal, then by the trailer that the freight goes on."""
    terminals, destinations = np.nonzero(costed.plan.next != NONE)
    order = np.lexsort((costed.plan.next[terminals, destinations], terminals))
    table = plan_tables.load_plan_table(costed.network, costed, (terminals[order], destinations[order]))
    return _file("Load plan", costed, select_columns(table, "terminal", "destination", "next", "freight"))


def routing_file(costed: CostedPlan) -> FileTable:
    """A next terminal for every terminal and destination that the lanes can join, in the columns of plan.csv."""
    table = routing_table(costed.problem, pose_every_pair(costed.network), costed.plan)
    entries = plan_entries(costed.network, table.plan)
    return replace(entries, title="Routing table")


def services_file(costed: CostedPlan, names: bool = True) -> FileTable:
    table = plan_tables.services_table(costed, costed.evaluation.services)
    keys = "from", "to", "load", "trailers", "utilisation", "cost", "distance", "hours", "unused_cost"
    return _file("Services", costed, select_columns(table, *keys, *plan_tables.RULE_COLUMNS, *FLEET_COLUMNS), names)


def empties_file(costed: CostedPlan, names: bool = True) -> FileTable:
    table = plan_tables.services_table(costed, np.flatnonzero(costed.evaluation.empty_trailers))
    table = select_columns(table, "from", "to", "empty_trailers") | {"cost": table["empty_cost"]}
    return _file("Empty moves", costed, table, names)


def paths_file(costed: CostedPlan) -> FileTable:
    table = plan_tables.paths_table(costed) | {"path": plan_tables.path_column(costed)}
    keys = "origin", "destination", "quantity", "transfers", "hours", "path", "cost", "cost_per_unit", "hours_allowed"
    return _file("Paths", costed, select_columns(table, *keys, *["volume"] * costed.problem.has_volume))


def throughput_file(costed: CostedPlan) -> FileTable:
    keys = ["terminal", "type", "sends", "receives", "transfers", "services_out", "trailers_out", "trailers_in"]
    if costed.evaluation.handling:
        keys.append("handling")
    if np.isfinite(costed.problem.terminals.transfer_capacity).any():
        keys += "transfer_capacity", "capacity_used"
    return _file("Throughput", costed, select_columns(plan_tables.throughput_table(costed.network, costed), *keys))


def summary_file(costed: CostedPlan) -> FileTable:
    labels, texts = [each.label for each in SUMMARY.values()], [*summary_texts(costed).values()]
    return FileTable("Summary", [FileColumn("figure", labels), FileColumn("value", texts, spells_figures=True)])


PLAN_TABLES: Mapping[str, Callable[[CostedPlan], FileTable]] = {
    "load-plan": load_plan_file,
    "services": services_file,
    "empty-moves": empties_file,
    "paths": paths_file,
    "throughput": throughput_file,
    "summary": summary_file,
    "departures": lambda costed: departures_file(timed_plan(costed)),
    ROUTING: routing_file,
}


def _file(title: str, costed: CostedPlan, table: ResultTable, names: bool = True) -> FileTable:
    return file_table(title, table, costed.network.ids, costed.network.labels if names else ())


def departures_file(timed: TimedPlan, names: bool = True) -> FileTable:
    """The departures, with times as texts such as 01:30, which every program reads alike."""
    departures, table = timed.evaluation.departures, departures_table(timed, means=True)
    for key in ("leaves", "arrives"):
        table[key] = Column.of_texts(key, [*map(clock_text, getattr(departures, key).tolist())])
    table["days_later"] = Column("Days later", departures.arrives // DAY)
    if usual := timed.usual_runs(np.arange(len(departures.lane))):
        table["usual_runs"] = usual
    return file_table("Departures", table, timed.network.ids, timed.network.labels if names else ())


def itineraries_file(timed: TimedPlan) -> FileTable:
    return file_table("Itineraries", itineraries_table(timed.network, timed.schedule.timetable), timed.network.ids)


def timed_plan(costed: CostedPlan) -> TimedPlan:
    if costed.timed is None:
        raise InputError(
            "The plan has no timetable, or it is out of date. Make one in the window, or by ltlgui schedule."
        )
    return costed.timed
