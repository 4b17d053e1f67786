"""What `tonight` hands to other programs."""

import json
from collections.abc import Collection, Sequence

import numpy as np

from ltlgui.analysis.table import Column, select_columns, with_rows
from ltlgui.analysis.timetable_tables import clock_text, itineraries_table
from ltlgui.analysis.tonight_tables import TROUBLES, NightTrailers, changes_table, troubles_table
from ltlgui.project.network import Network
from ltlgui.reports.csv_files import plain_csv
from ltlgui.reports.file_table import file_table
from ltlgui.reports.plan_files import plan_entries
from ltlgui.reports.run_results import ITINERARIES_FILE, PLAN_FILE
from solver.timetable.itineraries import DAY
from solver.tonight.proposals import NightPlan

SHEETS_FILE, SUMMARY_FILE = "sheets.pdf", "summary.json"
_DEPARTURES = "from", "to", "leaves", "arrives", "load", "vehicles", "utilisation", "cost"


def tonight_files(
    network: Network, found: NightPlan, accepted: Collection[int] | None = None, warnings: Sequence[str] = ()
) -> dict[str, bytes | None]:
    """The files of one night with the accepted proposals, by default all. None removes one of an earlier run."""
    night, routing, proposals = found.night, found.routing(accepted), found.taken(accepted)
    before, after = (NightTrailers.of(network, night, each) for each in (night.usual, routing))
    timetable = routing.timetable
    assert timetable is not None
    departures = after.departures_table()
    arrives = np.rint(60 * departures["arrives"].values).astype(np.int64)
    for key, minutes in (("leaves", after.leaves), ("arrives", arrives)):
        departures[key] = Column.of_texts(key, [*map(clock_text, minutes.tolist())])
    departures = select_columns(departures, *_DEPARTURES) | {"days_later": Column("", arrives // DAY)} | departures
    tables = {
        ITINERARIES_FILE: itineraries_table(network, timetable),
        "changes.csv": changes_table(network, night, proposals),
        "departures.csv": with_rows(departures, np.flatnonzero(~night.closed[after.lane])),
        "held_and_late.csv": (troubles := troubles_table(network, night, routing)),
    }
    quantity, status, lanes = troubles["quantity"].values, troubles["status"].values, night.problem.lanes
    closed = zip(lanes.source[night.closed], lanes.target[night.closed], strict=True)
    summary = {
        "date": str(night.date),
        "quantity": night.problem.demands.quantity.sum() + night.waiting.quantity.sum(),
        "usual_quantity": night.usual_total,
        "usual_vehicles": after.usual.sum(),
        "vehicles_before": before.needed.sum(),
        "vehicles": after.needed.sum(),
        "line_haul": after.cost.sum(),
        "changes": sum(len(each.changes) for each in proposals),
        "saving": found.saving(accepted),
        "detour_cost": sum(-each.saving for each in proposals if each.forced),
        "held_quantity": night.waiting.quantity.sum(),
        "stopped_quantity": quantity[status == TROUBLES.index("stopped")].sum(),
        "late_quantity": quantity[troubles["hours_late"].values > 0].sum(),
        "closed_lanes": [[network.ids[source], network.ids[target]] for source, target in closed],
        "warnings": [*warnings],
    }
    files: dict[str, bytes | None] = {
        name: plain_csv(file_table(name, each, network.ids)) for name, each in tables.items()
    }
    if not len(status):
        files["held_and_late.csv"] = None
    return files | {
        SHEETS_FILE: None,
        PLAN_FILE: plain_csv(plan_entries(network, routing.plan)),
        SUMMARY_FILE: f"{json.dumps(summary, indent=2, allow_nan=False)}\n".encode(),
    }
