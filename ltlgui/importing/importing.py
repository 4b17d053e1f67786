"""Builds a network from tables. Folders, the `import` command and the import dialog all come through here."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ltlgui.importing.building import NetworkBuilder
from ltlgui.importing.checks import check_result
from ltlgui.importing.context import Context
from ltlgui.importing.findings import Findings
from ltlgui.importing.guessing.lists import filled_rows
from ltlgui.importing.numbers import KILOMETRES, read_number
from ltlgui.importing.places.finder import Place
from ltlgui.importing.reading import settings as settings_reader
from ltlgui.importing.reading.columns import Records
from ltlgui.importing.reading.leftovers import tell_of_second_table
from ltlgui.importing.reading.records import read_records
from ltlgui.importing.reading.settings import ALL_PAIRS, LANES_KEY, Assignment
from ltlgui.importing.reading.unit_names import with_unit_names
from ltlgui.importing.reading.vehicles import has_rates_per_mile, with_fleet_settings, with_imported_vehicles
from ltlgui.importing.table import Kind, Table
from ltlgui.project.network import Network
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.validation import check_network
from solver import Plan

TODAY = "Today"


@dataclass(frozen=True)
class Imported:
    """If the findings hold errors, the network is good only for listing its terminals."""

    network: Network
    plan: Plan | None
    tables: Sequence[Table]
    findings: Findings
    places: Sequence[Place] = ()
    """Those that were looked up or taken from the demand, the most doubtful first."""
    sites: int = 0
    """Where the terminals come from the demand: how many there would be, if each place were one."""
    fitted_circuity: float | None = None

    def into(self, project: Project, keep_plan: bool = False) -> Project:
        """The network takes the place of the current scenario's.

        A plan is today's, and gets a scenario of its own so that solving does not replace it. The exception is the plan
        of an exported workbook, which comes with its settings.
        """
        scenario = project.scenario.with_network(self.network) if keep_plan else Scenario(project.current, self.network)
        if self.plan is None:
            return project.with_scenario(scenario)
        solution = Solution(self.plan, self.network.fingerprint, "imported")
        files = {
            kind: {table.sheet.file for table in self.tables if table.kind == kind} for kind in ("plan", "settings")
        }
        name = project.today or TODAY
        if files["plan"] == files["settings"] or name == project.current:
            return project.with_scenario(replace(scenario, solution=solution))
        while project.today is None and name in (each.name for each in project.scenarios):
            name += " (imported)"
        current = name if scenario.solution else project.current
        project = project.with_scenario(replace(scenario, solution=scenario.solution or solution))
        today = Scenario(name, self.network, solution)
        scenarios = project.with_scenario(today).scenarios if project.today else (*project.scenarios, today)
        return replace(project, scenarios=scenarios, current=current, today=name)


def import_tables(
    tables: Sequence[Table], context: Context, before: Network | None = None, assignments: Sequence[Assignment] = ()
) -> Imported:
    """Each kind of table replaces that part of `before`. `assignments` have the last word on the settings."""
    findings = context.findings
    records: dict[Kind, list[Records]] = defaultdict(list)
    unreadable = set()
    for table in tables:
        unreadable.add(table.kind)
        with findings.collecting():
            if filled_rows(table.sheet) or table.kind not in ("lanes", "vehicles", "locks"):
                records[table.kind].append(read_records(table, context))
            unreadable.remove(table.kind)
    network, every_pair = _with_settings(before or Network(), records, assignments, context)
    with findings.collecting():
        network = with_imported_vehicles(network, records, context)
    if "vehicles" in unreadable:
        # Otherwise each lane that names a vehicle would add an error of its own.
        records["lanes"] = [{name: each[name] for name in each if name != "vehicles"} for each in records["lanes"]]
    imported = Imported(network, None, tables, findings)
    if not unreadable & {"terminals", "prefixes"} and (
        records["terminals"] or network.terminals or not unreadable & {"lanes", "demand"}
    ):
        with findings.collecting():
            builder = NetworkBuilder(network, tables, records, context)
            with findings.collecting():
                builder.build(every_pair)
            builder.finder.tell()
            if not (context.options.strict or records["settings"]):
                named = with_unit_names(builder.network.settings, records, {each.key for each in assignments}, context)
                builder.network = replace(builder.network, settings=named)
            imported = Imported(
                builder.network, builder.plan, tables, findings, builder.finder.places, builder.sites, builder.circuity
            )
            if not findings.errors:
                check_network(builder.network)
    if findings.errors:
        for table in tables:
            tell_of_second_table(table, findings)
    elif not context.options.strict:
        for warning in check_result(imported.network):
            findings.warn(warning)
    findings.condense()
    return imported


def _with_settings(
    network: Network, records: dict[Kind, list[Records]], last: Sequence[Assignment], context: Context
) -> tuple[Network, bool]:
    findings = context.findings
    assignments = [each for table in records["settings"] for each in settings_reader.sheet_assignments(table, findings)]
    every_pair = (LANES_KEY, ALL_PAIRS) in (each[:2] for each in assignments)
    assignments = [each for each in assignments if each[:2] != (LANES_KEY, ALL_PAIRS)] + list(last)
    settings = settings_reader.with_assignments(network.settings, assignments, findings)
    chosen = network.terminals or any(each.key == "distance_unit" for each in assignments)
    measured = records["lanes"] or ([] if records["terminals"] else records["demand"])
    if not chosen and {_distance_unit(table) for table in measured if "distance" in table} == {"mi"}:
        settings = replace(settings, distance_unit="mi")
        findings.note(
            "The lanes are in miles, so the network is too. Its speed and its cost per distance are by the mile."
        )
    elif not (chosen or any("distance" in table for table in measured)) and has_rates_per_mile(records["vehicles"]):
        settings = replace(settings, distance_unit="mi", speed=float(round(settings.speed / KILOMETRES["mi"])))
        findings.note("The vehicles' rates are per mile, so distances are in miles.")
    settings = with_fleet_settings(settings, records, assignments, context)
    return replace(network, settings=settings), every_pair


def _distance_unit(records: Records) -> str | None:
    column = records["distance"]
    readings = [read_number(cell) for cell in column.values[:5] if isinstance(cell, str)]
    return column.table.units.get("distance") or next((each.unit for each in readings if each and each.unit), None)
