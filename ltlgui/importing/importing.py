"""Builds a network from tables. Folders, the `import` command and the import dialog all come through here."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ltlgui.importing.findings import Findings, TableError
from ltlgui.importing.geography import looks_geographic, swap_warning
from ltlgui.importing.guessing.lists import filled_rows
from ltlgui.importing.numbers import read_number
from ltlgui.importing.reading import settings as settings_reader
from ltlgui.importing.reading.columns import Records, size
from ltlgui.importing.reading.context import Context
from ltlgui.importing.reading.demand import read_demand
from ltlgui.importing.reading.directory import Directory
from ltlgui.importing.reading.lanes import read_lanes
from ltlgui.importing.reading.next_terminals import read_next_terminals
from ltlgui.importing.reading.placing import with_every_terminal_placed
from ltlgui.importing.reading.records import read_records
from ltlgui.importing.reading.settings import ALL_PAIRS, LANES_KEY, Assignment
from ltlgui.importing.reading.terminals import read_terminals, terminals_in_lanes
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
            if filled_rows(table.sheet) or table.kind not in ("lanes", "locks"):
                records[table.kind].append(read_records(table, context))
            unreadable.remove(table.kind)
    network, every_pair = _with_settings(before or Network(), records, assignments, findings)
    if "terminals" in unreadable or (not records["terminals"] and "lanes" in unreadable):
        return Imported(network, None, tables, findings)
    plan = None
    with findings.collecting():
        network = _with_terminals(network, records, context)
        network, plan = _with_pairs(network, tables, records, every_pair, context)
        if not findings.errors:
            source = next((table.sheet.title for table in tables if table.kind == "terminals"), "Terminals")
            network = with_every_terminal_placed(network, source, context)
            if records["terminals"] and not findings.errors and (warning := swap_warning(network)):
                findings.warn(f"{source}: {warning}", "column")
            if (
                any("x" in table for table in records["terminals"])
                and not context.options.strict
                and looks_geographic(network)
            ):
                findings.warn(
                    f"{source}: x and y were read as a plane, but look like longitude and latitude.", "column"
                )
        if not findings.errors:
            check_network(network)
    return Imported(network, plan, tables, findings)


def _with_settings(
    network: Network, records: dict[Kind, list[Records]], last: Sequence[Assignment], findings: Findings
) -> tuple[Network, bool]:
    assignments = [each for table in records["settings"] for each in settings_reader.sheet_assignments(table, findings)]
    every_pair = (LANES_KEY, ALL_PAIRS) in (each[:2] for each in assignments)
    assignments = [each for each in assignments if each[:2] != (LANES_KEY, ALL_PAIRS)] + list(last)
    settings = settings_reader.with_assignments(network.settings, assignments, findings)
    chosen = network.terminals or any(each.key == "distance_unit" for each in assignments)
    if not chosen and {_distance_unit(table) for table in records["lanes"] if "distance" in table} == {"mi"}:
        settings = replace(settings, distance_unit="mi")
        findings.note(
            "The lanes are in miles, so the network is too. Its speed and its cost per distance are by the mile."
        )
    return replace(network, settings=settings), every_pair


def _distance_unit(records: Records) -> str | None:
    column = records["distance"]
    readings = [read_number(cell) for cell in column.values[:5] if isinstance(cell, str)]
    return column.table.units.get("distance") or next((each.unit for each in readings if each and each.unit), None)


def _with_terminals(network: Network, records: dict[Kind, list[Records]], context: Context) -> Network:
    if records["terminals"]:
        read = [read_terminals(table, network, context) for table in records["terminals"]]
        if len({geographic for terminals, geographic in read if terminals}) > 1:
            context.findings.error("Some tables of terminals have latitudes and longitudes, and others do not.")
        terminals = [each for some, _ in read for each in some]
        network = replace(network.with_terminals(terminals), geographic=read[0][1])
    elif not network.terminals:
        network = network.with_terminals(terminals_in_lanes(records["lanes"], context))
    if not network.terminals:
        titles = [next(iter(table.values())).table.sheet.title for table in records["terminals"]]
        if not titles:
            raise TableError("There are no terminals. Add a table of terminals, or of lanes with distances or costs.")
        if not context.options.strict or any(map(size, records["demand"])):
            raise TableError(f"{titles[0]} has no terminals.")
    return network


def _with_pairs(
    network: Network, tables: Sequence[Table], records: dict[Kind, list[Records]], every_pair: bool, context: Context
) -> tuple[Network, Plan | None]:
    directory, findings = Directory(network.terminals), context.findings
    if records["demand"]:
        with findings.collecting():
            network = replace(network, demand=read_demand(records["demand"], directory, network.settings, context))
    if any(table.kind == "lanes" for table in tables):
        lanes = read_lanes(records["lanes"], directory, network.settings.distance_unit, context)
        listed_only = any(map(size, records["lanes"])) and not every_pair
        if not listed_only:
            lanes = replace(lanes, listed=np.zeros_like(lanes.listed))
        if not listed_only and not records["settings"]:
            title = next(table.sheet.title for table in tables if table.kind == "lanes")
            findings.warn(f"{title} lists no lanes, so every pair of terminals is a candidate.")
        network = replace(network, lanes=lanes, listed_lanes_only=listed_only)
    if records["locks"]:
        ids, locks = network.ids, Plan(read_next_terminals(records["locks"], directory, context))
        network = replace(network, locked_next={(ids[at], ids[goal]): ids[then] for at, goal, then in locks.entries()})
    return network, Plan(read_next_terminals(records["plan"], directory, context)) if records["plan"] else None
