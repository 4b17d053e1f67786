"""Puts a network together from the records of its tables: terminals, then lanes, places, demand and the plan."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ltlgui.importing.checks import looks_geographic, summer_time_warning, swap_warning
from ltlgui.importing.context import Context
from ltlgui.importing.fields import MEASURES, Kind
from ltlgui.importing.findings import Findings, TableError
from ltlgui.importing.place_finder import PlaceFinder
from ltlgui.importing.reading.columns import Records, size
from ltlgui.importing.reading.demand import read_demand
from ltlgui.importing.reading.demand_places import ENDS, DemandPlaces, names_places
from ltlgui.importing.reading.lanes import read_lanes, with_rates
from ltlgui.importing.reading.network_units import (
    in_local_units,
    stated_unit,
    with_unit_names,
    with_units,
    with_unnamed_miles,
)
from ltlgui.importing.reading.next_terminals import read_next_terminals
from ltlgui.importing.reading.road_distances import (
    ShipmentDistances,
    fitted_circuity,
    with_fitted_circuity,
)
from ltlgui.importing.reading.service_areas import assigned, read_prefixes
from ltlgui.importing.reading.settings import ALL_PAIRS, LANES_KEY, Assignment, sheet_assignments, with_assignments
from ltlgui.importing.reading.terminal_coordinates import (
    with_every_terminal_placed,
    with_terminals_located,
    with_time_zones,
    without_idle_terminals,
)
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.reading.terminals import TerminalList, merged_terminals, terminals_in_lanes
from ltlgui.importing.reading.terminals_from_demand import terminals_from_demand
from ltlgui.importing.reading.vehicles import with_imported_vehicles, with_whole_trailers
from ltlgui.importing.table import Table
from ltlgui.importing.units import conversion, unit_named
from ltlgui.importing.updating import with_new_lanes
from ltlgui.project.assumptions import without_typical_days
from ltlgui.project.network import Network
from solver import Plan
from solver.model.arrays import Floats


class NetworkBuilder:
    """Builds a network from the records of its tables. After an error, `network` is as far as it got."""

    def __init__(
        self, network: Network, tables: Sequence[Table], records: dict[Kind, list[Records]], context: Context
    ) -> None:
        self.network, self.finder = network, PlaceFinder(context)
        self.plan: Plan | None = None
        self.sites = 0
        self.circuity: float | None = None
        self._titles = {table.kind: table.sheet.title for table in reversed(tables)}
        self._records, self._context, self._findings = records, context, context.findings
        self._given = TerminalList([], False, {}, {})
        self._chosen: Collection[str] = ()

    @property
    def _directory(self) -> Directory:
        return Directory(self.network.terminals, self._given.addresses, self.network.geographic)

    def build(self, assignments: Sequence[Assignment], unreadable: Collection[Kind]) -> None:
        """Whatever a table that is `unreadable` would have given is not missed a second time."""
        records, context, findings = self._records, self._context, self._findings
        stated = [each for table in records["settings"] for each in sheet_assignments(table, findings)]
        chosen = [each for each in stated if each[:2] != (LANES_KEY, ALL_PAIRS)]
        self._chosen = chosen_by = {each.key: each.place for each in (*chosen, *assignments)}
        self.network = replace(
            self.network, settings=with_assignments(self.network.settings, [*chosen, *assignments], findings)
        )
        settings = with_units(self.network, records, chosen_by, context)
        factor = conversion(unit_named(settings.quantity_unit or ""), context.units["freight"])
        if self.network.history and factor and factor != 1:
            self.network = replace(self.network, history=self.network.history.in_other_unit(factor))
        # A network folder's way of counting trailers is left alone, since the command line may still mend it.
        if any(map(size, records["vehicles"])) and not context.options.strict:
            settings = with_whole_trailers(settings, chosen_by, findings)
        self.network = replace(self.network, settings=settings)
        if records["vehicles"]:
            # The lanes need the vehicles' ids, and the vehicles' costs need the lanes, so they are read twice.
            quiet = replace(context, findings=Findings(), questions=[])
            with quiet.findings.collecting():
                ids_only = with_imported_vehicles(self.network, records["vehicles"], bool(records["lanes"]), quiet)
                self.network = replace(ids_only, settings=settings)
        if "vehicles" in unreadable or (any(map(size, records["vehicles"])) and not self.network.vehicles):
            # Otherwise each lane that names a vehicle would add an error of its own.
            records["lanes"] = [{name: each[name] for name in each if name != "vehicles"} for each in records["lanes"]]
        has_terminals = records["terminals"] or self.network.terminals or not {"lanes", "demand"} & {*unreadable}
        if has_terminals and not {"terminals", "prefixes"} & {*unreadable}:
            with findings.collecting():
                in_km = (
                    settings.distance_unit == "km" and "distance_unit" not in chosen_by and not context.options.strict
                )
                self._read_network(every_pair=len(chosen) < len(stated), may_be_miles=in_km)
            self.finder.tell()
        if records["vehicles"]:
            self.network = with_imported_vehicles(self.network, records["vehicles"], False, context)
        if not (context.options.strict or records["settings"]):
            self.network = replace(
                self.network, settings=with_unit_names(self.network.settings, records, chosen_by, context)
            )

    def _read_network(self, every_pair: bool, may_be_miles: bool) -> None:
        """Reads all but the settings and vehicles. `every_pair` keeps all pairs candidates, whatever the lanes list."""
        records, context = self._records, self._context
        is_new = not self.network.terminals
        self._read_terminals()
        if not self.network.terminals and "terminals" not in self._titles:
            self._read_export()
        else:
            self._refuse_no_terminals()
            rates = self._read_lanes(every_pair)
            self.network, unplaced = with_terminals_located(self.network, self._given, self.finder, context)
            if rates is not None:
                self.network = with_rates(self.network, rates, context)
            elif is_new and context.options.local_units and (self.finder.places or context.options.nearest):
                self.network = in_local_units(self.network, context)
            with self._findings.collecting():
                self._read_demand(self._demand_by_terminal())
            if unplaced:
                # A depot whose town is misspelt is idle only because no place could be given to it.
                idle_is_clear = self._given.geographic or not context.options.nearest
                idle_may_go = idle_is_clear and not records["plan"] and not records["locks"]
                self.network = without_idle_terminals(self.network, unplaced, idle_may_go, self.finder, context)
        measured = [each for kind in MEASURES for each in records[kind] if "distance" in each]
        if may_be_miles and is_new and measured and not stated_unit(measured, "distance"):
            self.network = with_unnamed_miles(self.network, context)
        self._read_next_terminals()
        if not self._findings.errors and all(
            each.location.usable or self.finder.is_left_out(each.label, each.location) for each in self.finder.places
        ):
            self._finish()

    def _read_terminals(self) -> None:
        if self._records["terminals"]:
            self._given = merged_terminals(self._records["terminals"], self.network, self._context)
        elif self.network.terminals:
            return
        else:
            self._given = terminals_in_lanes(self._records["lanes"], self._context)
        self.network = replace(self.network.with_terminals(self._given.terminals), geographic=self._given.geographic)

    def _refuse_no_terminals(self) -> None:
        blank_folder = self._context.options.strict and not any(map(size, self._records["demand"]))
        if not self.network.terminals and not blank_folder:
            raise TableError(f"{self._titles['terminals']} has no terminals.")

    def _read_export(self) -> None:
        """Reads an export alone, whose places become the terminals."""
        tables, context = self._records["demand"], self._context
        tables = [each for each in tables if "quantity" in each] or tables
        if self._records["prefixes"] or not any(map(names_places, tables)):
            wanted = (
                "the terminals that the prefixes name" if self._records["prefixes"] else "terminals, lanes or shipments"
            )
            raise TableError(f"There are no terminals. Add a table of {wanted}.")
        if context.options.nearest and not context.options.busiest:
            self._findings.warn("No terminals were given, so there is no nearest one for a place to go to.", "nearest")
        places = DemandPlaces(tables, context)
        distances = ShipmentDistances(tables, places, context)
        made = terminals_from_demand(self.network, places, distances, self.finder, context)
        self.network, self.sites = distances.into(made.network, made.own), made.sites
        if self.network.terminals:
            self._read_demand(places.settled(made.terminals) + self._further_values(tables))
        elif context.options.skip_unmatched or not self.finder.places:
            raise TableError("There are no terminals: none of the places in the demand was found.", "place")

    def _read_lanes(self, every_pair: bool) -> Floats | None:
        """Gives their own costs per distance."""
        if "lanes" not in self._titles:
            return None
        tables = self._records["lanes"]
        shipments = {column.title for records in self._records["demand"] for column in records.values()}
        lanes, rates = read_lanes(tables, self._directory, self.network, shipments, self._context)
        if not any(map(size, tables)) and not self._records["settings"]:
            self._findings.warn(f"{self._titles['lanes']} lists no lanes, so every pair of terminals is a candidate.")
        columns = {"cost" if name == "cost_per_distance" else name for each in tables for name in each}
        self.network = with_new_lanes(self.network, lanes, columns, every_pair)
        return rates

    def _demand_by_terminal(self) -> list[Records]:
        tables, context = self._records["demand"], self._context
        if context.options.busiest and not context.options.limit_places:
            self._findings.warn("The terminals were given, so the busiest places were not taken for them.", "nearest")
        if any("distance" in records for records in tables) and "lanes" not in self._titles:
            self._findings.note("The shipments' distances are not used, as they need not be those between terminals.")
        freight, directory = [each for each in tables if "quantity" in each], self._directory
        if not freight or not (context.options.nearest or self._records["prefixes"] or context.options.prefixes):
            return freight + self._further_values(freight)
        places, ids = DemandPlaces(freight, context), self.network.ids
        prefixes = read_prefixes(self._records["prefixes"], directory, context)
        prefixes = prefixes or {
            prefix: self.network.index[id] for prefix, id in context.options.prefixes.items() if id in ids
        }
        context.prefixes.update({prefix: ids[place] for prefix, place in prefixes.items() if place >= 0})
        terminals = assigned(places, self.network, directory, prefixes, self.finder, context)
        return places.settled(terminals) + self._further_values(freight)

    def _further_values(self, freight: list[Records]) -> list[Records]:
        """The other tables of demand, which name terminals, and the service days that tables of lanes hold."""
        further = [each for each in self._records["demand"] if not any(each is other for other in freight)]
        ends = {"from": "origin", "to": "destination", "service_days": "service_days"}
        for lanes in (each for each in self._records["lanes"] if "service_days" in each):
            further.append(
                {
                    new + name[len(old) :]: each
                    for name, each in lanes.items()
                    for old, new in ends.items()
                    if name.startswith(old)
                }
            )
        return further

    def _read_demand(self, tables: list[Records]) -> None:
        if any("service_days" in each for each in tables) and not self._context.options.add:
            self.network = without_typical_days(self.network)
        if tables:
            labelled = [*map(_with_labels, tables)]
            self.network = read_demand(labelled, self._directory, self.network, self._context, self._chosen)

    def _read_next_terminals(self) -> None:
        if self._records["locks"]:
            ids, locks = (
                self.network.ids,
                Plan(read_next_terminals(self._records["locks"], self._directory, self._context)),
            )
            entries = {(ids[at], ids[goal]): ids[then] for at, goal, then in locks.entries()}
            self.network = replace(self.network, locked_next=entries)
        if self._records["plan"]:
            self.plan = Plan(read_next_terminals(self._records["plan"], self._directory, self._context))

    def _finish(self) -> None:
        source, context, tables = self._titles.get("terminals", "Terminals"), self._context, self._records["terminals"]
        self.network = with_every_terminal_placed(self.network, source, context)
        if (
            any("lat" in table for table in tables)
            and not self._findings.errors
            and (warning := swap_warning(self.network))
        ):
            self._findings.warn(f"{source}: {warning}", "column")
        if context.options.strict or self._findings.errors:
            return
        if self.finder.places and self._given.terminals and not any("utc_offset" in table for table in tables):
            self.network = with_time_zones(self.network) if self.network.geographic else self.network
        timed = self.network.has_service_days or any("utc_offset" in table for table in tables)
        clocks = self._given.terminals or any(
            "service_days" in each for kind in MEASURES for each in self._records[kind]
        )
        if (clocks or self.sites) and (warning := summer_time_warning(self.network, self._given.zones)):
            (self._findings.warn if timed else self._findings.note)(warning)
        if any("x" in table for table in tables) and looks_geographic(self.network):
            self._findings.warn(
                f"{source}: x and y were read as a plane, but look like longitude and latitude.", "column"
            )
        if ("lanes" in self._titles or self.sites) and not self._records["settings"]:
            self.circuity = fitted_circuity(self.network)
        if self.circuity:
            self.network = with_fitted_circuity(self.network, self.circuity, context)


def _with_labels(records: Records) -> Records:
    """Labels an end that has only an address by its town or its postcode."""
    for end in ENDS:
        if not records.keys() & {end, f"{end}_name"}:
            parts = [records[name] for name in (f"{end}_city", f"{end}_postcode") if name in records]
            if not parts and f"{end}_lat" in records:
                title = records[f"{end}_lat"].table.sheet.title
                raise TableError(f"{title} gives coordinates for the {end}, and names no terminal.", "nearest")
            records = records | dict(zip([end], parts, strict=False))
    return records
