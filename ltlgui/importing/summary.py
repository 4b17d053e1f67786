"""What an import read, in words."""

import numpy as np

from ltlgui.analysis.formatting import format_amount, format_count, format_measure
from ltlgui.importing.findings import listed
from ltlgui.importing.importing import Imported
from ltlgui.importing.table import FIELDS, Table
from ltlgui.project.posing import candidate_lanes, pose
from solver import ProblemError, evaluate


def totals(imported: Imported) -> list[str]:
    network, quantity = imported.network, imported.network.demand.quantity
    lanes = format_count(int(candidate_lanes(network).sum()), "lane")
    freight = format_measure(float(quantity.sum()), network.units.quantity)
    when = f"per {network.settings.period_name}" if network.settings.period_name else "in all"
    lines = [
        format_count(len(network.terminals), "terminal"),
        lanes if network.listed_lanes_only else f"{lanes} (every pair)",
        f"{format_count(int(np.count_nonzero(quantity)), 'demand')}, {freight} {when}",
    ]
    if network.demand.given("volume").any():
        volume = format_amount(float(np.nansum(network.demand.volume)))
        lines.append(f"a volume of {volume} {network.settings.volume_unit or 'in all'}")
    if network.vehicles:
        lines.append(f"{format_count(len(network.vehicles), 'kind')} of vehicle")
    if network.locked_next:
        lines.append(format_count(len(network.locked_next), "locked next terminal"))
    if imported.plan is not None:
        lines.append(f"a plan with {int((imported.plan.next >= 0).sum()):,} entries{_plan_verdict(imported)}")
    return lines


def _plan_verdict(imported: Imported) -> str:
    assert imported.plan is not None
    try:
        evaluation = evaluate(pose(imported.network), imported.plan)
    except ProblemError:
        return ""
    if evaluation.valid:
        return f" that costs {format_amount(evaluation.cost)}"
    return f" that breaks {format_count(evaluation.broken_count, 'rule')}"


def how_read(table: Table) -> str:
    names = FIELDS[table.kind]
    if table.layout == "list":
        columns = sorted(table.columns.items(), key=lambda each: each[1])
        how = ", ".join(f"{table.column_name(column)} = {names[name].lower()}" for name, column in columns)
        if table.period_columns:
            how += f", {listed(map(table.column_name, table.period_columns), 3)} = one period's quantity each"
        how += ", each row = one shipment" * table.count_rows
    else:
        origins = "rows" if table.layout == "matrix" else "columns"
        how = f"a matrix of {names[table.measure].lower()}, with origins in {origins}"
    return f"{table.kind.capitalize()} from {table.sheet.title}: {how or 'no column was recognised'}."
