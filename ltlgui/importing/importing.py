"""Builds a network from tables. Folders, the `import` command and the import dialog all come through here."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from ltlgui.analysis.formatting import format_amount, format_count, format_measure
from ltlgui.importing.building import NetworkBuilder
from ltlgui.importing.checks import check_result
from ltlgui.importing.context import Context
from ltlgui.importing.fields import Kind
from ltlgui.importing.findings import Findings, listed
from ltlgui.importing.place_finder import Place
from ltlgui.importing.reading.columns import Records, any_column, taken
from ltlgui.importing.reading.freight_rows import without_repeats
from ltlgui.importing.reading.records import read_records
from ltlgui.importing.reading.settings import Assignment
from ltlgui.importing.remembering import with_readings
from ltlgui.importing.table import Table
from ltlgui.project.history_updates import with_shared_history
from ltlgui.project.network import Network
from ltlgui.project.operating_days import describe
from ltlgui.project.plan_replacement import with_imported_plan
from ltlgui.project.posing import candidate_lanes, pose
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.scenario_list import add_under_free_name
from ltlgui.project.validation import check_network
from solver import Plan, ProblemError, evaluate

TODAY = "Today"


@dataclass(frozen=True)
class Imported:
    """The outcome of an import. If the findings hold errors, the network is good only for listing its terminals."""

    network: Network
    plan: Plan | None
    tables: Sequence[Table]
    context: Context
    places: Sequence[Place] = ()
    """Those that were looked up or taken from the demand, the most doubtful first."""
    sites: int = 0
    """Where the terminals come from the demand: how many there would be, if each place were one."""
    fitted_circuity: float | None = None

    @property
    def findings(self) -> Findings:
        return self.context.findings

    def into(self, project: Project, keep_plan: bool = False) -> Project:
        """Puts the network in place of the current scenario's.

        A plan is today's, and gets a scenario of its own so that solving does not replace it. The exception is the plan
        of an exported workbook, which comes with its settings.
        """
        scenario = project.scenario if keep_plan else replace(project.scenario, solution=None, schedule=None, trial="")
        project = with_shared_history(project, self.network) if keep_plan else project
        project = self.remembered(project.with_scenario(scenario := scenario.with_network(self.network)))
        if self.plan is None:
            return project
        files = [{table.sheet.file for table in self.tables if table.kind == kind} for kind in ("plan", "settings")]
        if files[0] == files[1]:
            return with_imported_plan(project, self.plan)
        solution, name = Solution(self.plan, self.network.fingerprint, "imported"), project.today or TODAY
        if name == project.current:
            return project.with_scenario(replace(scenario, solution=solution))
        while project.today is None and name in (each.name for each in project.scenarios):
            name += " (imported)"
        current = name if scenario.solution else project.current
        project = project.with_scenario(replace(scenario, solution=scenario.solution or solution))
        today = Scenario(name, self.network, solution)
        scenarios = project.with_scenario(today).scenarios if project.today else (*project.scenarios, today)
        return replace(project, scenarios=scenarios, current=current, today=name)

    def beside(self, project: Project, solution: Solution | None) -> Project:
        """Adds a scenario for extra freight, with the plan that was found for it, if any."""
        source = next(PurePath(table.sheet.file).stem for table in self.tables if "quantity" in table.measures)
        scenario = replace(
            project.scenario.with_network(self.network), name=f"{project.current} + {source}", schedule=None, trial=""
        )
        return self.remembered(add_under_free_name(project, replace(scenario, solution=solution or scenario.solution)))

    def remembered(self, project: Project) -> Project:
        # The next export will have other places, which belong to the terminals that this one gave.
        options, orders = self.context.options, self.context.date_orders
        nearest = options.nearest or bool(self.sites and self.network.geographic)
        options = replace(options, nearest=nearest, prefixes=self.context.prefixes)
        if options.nights:
            # Extra freight in such a file is no history, and is then a mean for the network's period.
            options = replace(options, nights="extend", period="day" if self.network.settings.days == 1 else "week")
        tables = (replace(each, date_order=orders.get(each.sheet.title, each.date_order)) for each in self.tables)
        return replace(project, readings=with_readings(project.readings, tables, options))

    def totals(self) -> list[str]:
        network, quantity = self.network, self.network.demand.quantity
        lanes = format_count(int(candidate_lanes(network).sum()), "lane")
        freight = format_measure(float(quantity.sum()), network.units.quantity)
        when = f"per {network.settings.period_name}" if network.settings.period_name else "in all"
        lines = [
            format_count(len(network.terminals), "terminal"),
            lanes if network.listed_lanes_only else f"{lanes} (every pair)",
            f"{format_count(int(np.count_nonzero(quantity)), 'demand')}, {freight} {when}",
        ]
        lines += [describe(network.history)] if network.history else []
        if network.demand.given("volume").any():
            volume = format_amount(float(np.nansum(network.demand.volume)))
            lines.append(f"a volume of {volume} {network.settings.volume_unit or 'in all'}")
        lines += [f"{format_count(len(network.vehicles), 'kind')} of vehicle"] * bool(network.vehicles)
        lines += [format_count(len(network.locked_next), "locked next terminal")] * bool(network.locked_next)
        if self.plan is not None:
            lines.append(f"a plan with {int((self.plan.next >= 0).sum()):,} entries{_verdict(network, self.plan)}")
        return lines


def _verdict(network: Network, plan: Plan) -> str:
    try:
        costed = evaluate(pose(network), plan)
    except ProblemError:
        return ""
    return (
        f" that costs {format_amount(costed.cost)}"
        if costed.valid
        else f" that breaks {format_count(costed.broken_count, 'rule')}"
    )


def import_tables(
    tables: Sequence[Table], context: Context, before: Network | None = None, assignments: Sequence[Assignment] = ()
) -> Imported:
    """Reads the tables into the network `before`. `assignments` have the last word on the settings."""
    findings, before = context.findings, before or Network()
    records: dict[Kind, list[Records]] = defaultdict(list)
    unreadable: list[Kind] = []
    for table in tables:
        unreadable.append(table.kind)
        with findings.collecting():
            if table.sheet.filled_rows or table.kind not in ("lanes", "vehicles", "locks"):
                records[table.kind].append(read_records(table, context))
            elif not context.options.strict and table.kind != "lanes":
                findings.warn(f"{table.sheet.title} is empty, so it gives no {table.kind}.")
            unreadable.pop()
    if context.options.add and not (before.terminals and any("quantity" in each.measures for each in tables)):
        findings.error("Adding needs a network to add to, and a table of demand with quantities.")
    if context.options.tonight and not (findings.errors or all("quantity" in each.measures for each in tables)):
        findings.error("Only shipments are read here, and each table needs a column of quantities.", "column")
    if not context.options.strict:
        records["demand"] = without_repeats(records["demand"], context)
    while True:
        so_far = deepcopy(vars(findings))
        builder = NetworkBuilder(before, tables, records, context)
        with findings.collecting():
            builder.build(assignments, unreadable)
            if not findings.errors:
                check_network(builder.network)
        if not (context.options.skip_bad_rows and (bad_rows := findings.bad_rows)):
            break
        # A row's fault shows only as it is read, so the reading starts again without it.
        vars(findings).update(so_far)
        for kind in records:
            records[kind] = [_without_rows(each, bad_rows, findings) for each in records[kind]]
    if not (findings.errors or context.options.strict or context.options.tonight):
        for warning in check_result(builder.network):
            findings.warn(warning)
    findings.condense()
    return Imported(
        builder.network, builder.plan, tables, context, builder.finder.places, builder.sites, builder.circuity
    )


def _without_rows(records: Records, bad_rows: Mapping[str, Mapping[int, str]], findings: Findings) -> Records:
    column = any_column(records)
    if not (causes := bad_rows.get(column.title)):
        return records
    rows = listed((f"row {row + 1} ({cause.rstrip('.')})" for row, cause in sorted(causes.items())), 20)
    findings.warn(f"{column.title}: left out {format_count(len(causes), 'bad row')}: {rows}.")
    return taken(records, ~np.isin(column.rows, list(causes)))
