"""The network and its plan for other programs: GeoJSON for maps, GraphML for graph tools."""

import io
import json
import math
from pathlib import Path
from typing import Any

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.project.errors import InputError
from ltlgui.project.network import Terminal
from ltlgui.project.scenario import Scenario
from ltlgui.reports import input_tables, plan_files
from ltlgui.reports.file_table import FileTable
from ltlgui.storage.atomic import write_file
from ltlgui.storage.xml_text import spelt_for_xml

Record = dict[str, Any]


def write_geojson(scenario: Scenario, path: Path) -> None:
    network = scenario.network
    if not network.geographic:
        raise InputError("GeoJSON needs latitudes and longitudes, and this network has x and y. Use GraphML instead.")
    terminals, moves = _records(scenario)
    by_id = dict(zip(network.ids, network.terminals, strict=True))
    shapes = [({"type": "Point", "coordinates": _position(by_id[each["id"]])}, each) for each in terminals]
    shapes += [(_line(by_id[each["from"]], by_id[each["to"]]), each) for each in moves]
    features = [{"type": "Feature", "geometry": shape, "properties": record} for shape, record in shapes]
    write_file(path, json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode())


def write_graphml(scenario: Scenario, path: Path) -> None:
    import networkx  # Slow to load, and no other export needs it.

    terminals, moves = ([_for_xml(each) for each in records] for records in _records(scenario))
    graph = networkx.DiGraph(name=spelt_for_xml(scenario.name))
    graph.add_nodes_from((each.pop("id"), each) for each in terminals)
    graph.add_edges_from((each.pop("from"), each.pop("to"), each) for each in moves)
    text = io.BytesIO()
    networkx.write_graphml_xml(graph, text, named_key_ids=False)
    write_file(path, text.getvalue())


def _records(scenario: Scenario) -> tuple[list[Record], list[Record]]:
    """The terminals, and the lanes that trailers run on; without a plan, the listed lanes."""
    network, costed = scenario.network, CostedPlan.of(scenario)
    terminals = _rows(input_tables.terminals_table(network, every_column=True), "terminal")
    for record, terminal in zip(terminals, network.terminals, strict=True):
        record["name"] = terminal.label
    if costed is None:
        return terminals, _rows(input_tables.lanes_table(network), "lane") if network.listed_lanes_only else []
    for record, figures in zip(terminals, _rows(plan_files.throughput_file(costed), "terminal"), strict=True):
        record |= {key: figures[key] for key in ("sends", "receives", "transfers")}
    moves = {(each["from"], each["to"]): each for each in _rows(plan_files.services_file(costed), "service")}
    for each in _rows(plan_files.empties_file(costed), "empty_move"):
        each["empty_cost"] = each.pop("cost")
        moves[each["from"], each["to"]] = each | moves.get((each["from"], each["to"]), {})
    return terminals, list(moves.values())


def _rows(table: FileTable, kind: str) -> list[Record]:
    """A table's rows as records. Every number is a float, since GraphML gives an attribute one type."""
    keys = ["kind", *(column.key for column in table.columns)]
    rows = (zip(keys, (kind, *row), strict=True) for row in table.rows())
    return [{k: cell if isinstance(cell, str) else float(cell) for k, cell in row if cell is not None} for row in rows]


def _for_xml(record: Record) -> Record:
    return {key: spelt_for_xml(value) if isinstance(value, str) else value for key, value in record.items()}


def _position(terminal: Terminal) -> list[float]:
    return [math.remainder(terminal.x, 360), terminal.y]


def _line(source: Terminal, target: Terminal) -> Record:
    """A lane's line, the short way round. It is cut at the date line, or a map would draw it across the world."""
    start, end = _position(source), _position(target)
    for here, there in ((start, end), (end, start)):
        if abs(here[0]) == 180:
            here[0] = math.copysign(180, there[0])
    if abs(end[0] - start[0]) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
    edge = math.copysign(180, start[0])
    latitude = start[1] + (end[1] - start[1]) * (edge - start[0]) / (end[0] + 2 * edge - start[0])
    return {"type": "MultiLineString", "coordinates": [[start, [edge, latitude]], [[-edge, latitude], end]]}
