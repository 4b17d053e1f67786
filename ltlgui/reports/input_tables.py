"""A network as the tables of a network folder. An optional column is left out where it would be empty."""

from dataclasses import asdict, fields, replace

import numpy as np

from ltlgui.analysis.table import Cell, Column, ResultTable
from ltlgui.importing.reading.settings import ALL_PAIRS, LANES_KEY
from ltlgui.project.matrices import DemandMatrices, LaneMatrices, Lock, given_cells
from ltlgui.project.network import Network, Terminal
from ltlgui.project.posing import candidate_lanes
from solver.model.arrays import Bools

SETTING_MEANINGS = {
    "trailer_capacity": "What one trailer holds, in the unit of the demand",
    "min_frequency": "The fewest trailers per period on a direct service",
    "cost_per_distance": "Cost per trailer and unit of distance, where the lane gives no cost",
    "distance_unit": "km or mi",
    "circuity": "Multiplies distances computed from coordinates",
    "speed": "Distance per hour, where the lane gives no hours",
    "trailers": "fractional, whole or expected",
    "handling_cost": "Per unit and transfer, where the terminal gives none",
    "handling_hours": "Per transfer, where the terminal gives none",
    "empty_cost_factor": "An empty trailer's cost as a share of a loaded one's; 0 leaves empties out",
    "max_transfers": "The most transfers of a demand; empty for no limit",
    "max_hours": "The most hours of a demand; empty for no limit",
}
_ALL_PAIRS_MEANING = "Every pair is a candidate. Delete this row to allow only the pairs in Lanes"
_LOCK_WORDS = {Lock.FREE: None, Lock.OPEN: "open", Lock.CLOSED: "closed"}


def terminals_table(network: Network, every_column: bool = False) -> ResultTable:
    def cells(name: str) -> list[Cell]:
        return [getattr(terminal, name) for terminal in network.terminals]

    axes = {"lat": "y", "lon": "x"} if network.geographic else {"x": "x", "y": "y"}
    columns = [
        Column("id", cells("id")),
        *(Column(key, cells(axis), "number") for key, axis in axes.items()),
    ]
    for each in fields(Terminal)[3:]:
        if every_column or any(cell != each.default for cell in cells(each.name)):
            column = Column(each.name, cells(each.name), "text" if isinstance(each.default, str) else "number")
            columns.insert(1 if each.name == "name" else len(columns), column)
    return ResultTable("Terminals", columns)


def demand_table(network: Network, every_column: bool = False) -> ResultTable:
    pairs = network.demand.given() & ~np.eye(len(network.terminals), dtype=bool)
    return ResultTable("Demand", _pair_columns(network, network.demand, pairs, ("origin", "destination"), every_column))


def lanes_table(network: Network, every_column: bool = False, complete: bool = False) -> ResultTable:
    """Where every pair is a candidate, only the overrides; or if there are any, with `complete`, all pairs."""
    lanes, pairs = network.lanes, candidate_lanes(network)
    if not network.listed_lanes_only:
        overridden = _overridden_lanes(network)
        pairs = pairs if complete and overridden.any() else overridden
    elif len(pairs) > 1 and not pairs.any():
        # The one way to say that there is no lane at all.
        lanes, pairs[0, 1] = lanes.with_cells(0, 1, lock=Lock.CLOSED), True
    return ResultTable("Lanes", _pair_columns(network, lanes, pairs, ("from", "to"), every_column))


def _overridden_lanes(network: Network) -> Bools:
    unlisted = replace(network.lanes, listed=np.zeros_like(network.lanes.listed))
    return unlisted.given() & candidate_lanes(network)


def locks_table(network: Network) -> ResultTable:
    locks = sorted((*entry, following) for entry, following in network.locked_next.items())
    keys = "terminal", "destination", "next"
    return ResultTable("Locks", [Column(key, [lock[place] for lock in locks]) for place, key in enumerate(keys)])


def setting_values(network: Network) -> dict[str, Cell]:
    values = asdict(network.settings)
    if not network.listed_lanes_only and _overridden_lanes(network).any():
        values[LANES_KEY] = ALL_PAIRS
    return values


def settings_table(network: Network) -> ResultTable:
    values = setting_values(network)
    meanings = Column("meaning", [SETTING_MEANINGS.get(key, _ALL_PAIRS_MEANING) for key in values])
    return ResultTable(
        "Settings", [Column("setting", [*values]), Column("value", [*values.values()], "number"), meanings]
    )


def _pair_columns(
    network: Network, table: DemandMatrices | LaneMatrices, pairs: Bools, ends: tuple[str, str], every_column: bool
) -> list[Column]:
    ids = np.array(network.ids, object)
    columns = [Column(key, ids[places].tolist()) for key, places in zip(ends, np.nonzero(pairs), strict=True)]
    for each in fields(table):
        values = getattr(table, each.name)[pairs]
        given = given_cells(values, each.metadata["blank"]) | (each.name == "quantity")
        if each.name == "listed" or not (given.any() or every_column or each.name == "quantity"):
            continue
        if each.name == "lock":
            columns.append(Column("lock", [_LOCK_WORDS[lock] for lock in values.tolist()]))
        else:
            columns.append(Column(each.name, np.where(given, values.astype(object), np.array(None)).tolist(), "number"))
    return columns
