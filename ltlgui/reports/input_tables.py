"""A network as the tables of a network folder. An optional column is left out where it would be empty."""

from collections.abc import Iterable

import numpy as np

from ltlgui.importing.reading.settings import ALL_PAIRS, LANES_KEY
from ltlgui.project.fields import (
    DEMAND_FIELDS,
    LANE_FIELDS,
    SETTING_FIELDS,
    TERMINAL_FIELDS,
    VEHICLE_FIELDS,
    coordinate_fields,
)
from ltlgui.project.matrices import Lock, PairMatrices
from ltlgui.project.network import Network, Terminal
from ltlgui.project.posing import candidate_lanes
from ltlgui.project.vehicles import SEPARATOR, ids_in
from ltlgui.reports.file_table import Cell, FileColumn, FileTable
from solver.model.arrays import Bools

_ALL_PAIRS_MEANING = "Every pair is a candidate. Delete this row to allow only the pairs in Lanes"
_LANE_KEYS = [key for key in LANE_FIELDS if key != "listed"]
_LOCK_WORDS = {Lock.FREE: None, Lock.OPEN: "open", Lock.CLOSED: "closed"}


def input_tables(network: Network, every_column: bool = False, complete: bool = False) -> list[FileTable]:
    """Every table of a network but its settings. A folder names each file after its table's title."""
    lanes = lanes_table(network, every_column, complete)
    tables = terminals_table(network, every_column), _demand_table(network, every_column), lanes
    return [*tables, _vehicles_table(network), _locks_table(network)]


def terminals_table(network: Network, every_column: bool = False) -> FileTable:
    def cells(name: str) -> list[Cell]:
        return [getattr(terminal, name) for terminal in network.terminals]

    columns = [FileColumn("id", cells("id"))]
    if every_column or any(cells("name")):
        columns.append(FileColumn("name", cells("name")))
    columns += [
        FileColumn(each.key, cells(axis), "number") for axis, each in coordinate_fields(network.geographic).items()
    ]
    for key, field in TERMINAL_FIELDS.items():
        if every_column or any(cell != getattr(Terminal, key) for cell in cells(key)):
            columns.append(FileColumn(key, cells(key), "text" if field.choices or field.is_time_of_day else "number"))
    return FileTable("Terminals", columns)


def _demand_table(network: Network, every_column: bool) -> FileTable:
    pairs = network.demand.given(*DEMAND_FIELDS) & ~np.eye(len(network.terminals), dtype=bool)
    return FileTable(
        "Demand", _pair_columns(network, network.demand, DEMAND_FIELDS, pairs, ("origin", "destination"), every_column)
    )


def lanes_table(network: Network, every_column: bool = False, complete: bool = False) -> FileTable:
    """The listed lanes or, where every pair is a candidate, those with a value of their own.

    A folder allows only the lanes that its table lists. With `complete`, a table that has any rows has them all.
    """
    lanes, pairs = network.lanes, candidate_lanes(network)
    if not network.listed_lanes_only:
        overridden = _overridden_lanes(network)
        pairs = pairs if complete and overridden.any() else overridden
    elif len(pairs) > 1 and not pairs.any():
        # An empty table would allow every pair, so one closed lane stands for no lanes at all.
        lanes, pairs[0, 1] = lanes.with_cells(0, 1, lock=Lock.CLOSED), True
    return FileTable("Lanes", _pair_columns(network, lanes, _LANE_KEYS, pairs, ("from", "to"), every_column))


def _overridden_lanes(network: Network) -> Bools:
    return network.lanes.given(*_LANE_KEYS) & candidate_lanes(network)


def _vehicles_table(network: Network) -> FileTable:
    numbers = (FileColumn(key, [getattr(each, key) for each in network.vehicles], "number") for key in VEHICLE_FIELDS)
    return FileTable("Vehicles", [FileColumn("id", [each.id for each in network.vehicles]), *numbers])


def _locks_table(network: Network) -> FileTable:
    locks = sorted((*entry, following) for entry, following in network.locked_next.items())
    keys = "terminal", "destination", "next"
    return FileTable("Locks", [FileColumn(key, [lock[place] for lock in locks]) for place, key in enumerate(keys)])


def setting_values(network: Network) -> dict[str, Cell]:
    values = {key: getattr(network.settings, key) for key in SETTING_FIELDS}
    if not network.listed_lanes_only and _overridden_lanes(network).any():
        values[LANES_KEY] = ALL_PAIRS
    return values


def settings_table(network: Network) -> FileTable:
    values = setting_values(network)
    meanings = [SETTING_FIELDS[key].help if key in SETTING_FIELDS else _ALL_PAIRS_MEANING for key in values]
    columns = FileColumn("setting", [*values]), FileColumn("value", [*values.values()], "number")
    return FileTable("Settings", [*columns, FileColumn("meaning", [each.replace("\n", " ") for each in meanings])])


def _pair_columns(
    network: Network, table: PairMatrices, keys: Iterable[str], pairs: Bools, ends: tuple[str, str], every_column: bool
) -> list[FileColumn]:
    ids = np.array(network.ids, object)
    columns = [FileColumn(key, ids[places].tolist()) for key, places in zip(ends, np.nonzero(pairs), strict=True)]
    for key in keys:
        values, given = getattr(table, key)[pairs], table.given(key)[pairs] | (key == "quantity")
        if not (given.any() or every_column or key == "quantity"):
            continue
        if key == "lock":
            columns.append(FileColumn(key, [_LOCK_WORDS[lock] for lock in values.tolist()]))
        elif key == "vehicles":
            texts = {each: SEPARATOR.join(ids_in(each, network.vehicles)) or None for each in set(values.tolist())}
            columns.append(FileColumn(key, [texts[each] for each in values.tolist()]))
        else:
            columns.append(FileColumn(key, np.where(given, values.astype(object), np.array(None)).tolist(), "number"))
    return columns
