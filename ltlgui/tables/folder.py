"""Reads a network folder."""

import csv
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.matrices import DemandMatrices, LaneMatrices, Lock
from ltlgui.project.network import Network, Terminal
from ltlgui.project.settings import Settings


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{key: value for key, value in row.items() if value} for row in csv.DictReader(file)]


def read_folder(path: Path) -> Network:
    try:
        return _read(path)
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {error}") from None


def _terminal(row: dict[str, Any]) -> Terminal:
    x, y = (float(row[key]) for key in (("lon", "lat") if "lat" in row else "xy"))
    extra = {key: float(row[key]) for key in ("handling_cost", "handling_hours", "transfer_capacity") if key in row}
    return Terminal(row["id"], x, y, row.get("name", ""), row.get("type", "breakbulk"), **extra)


def _read(path: Path) -> Network:
    settings = Settings(**tomllib.loads((path / "settings.toml").read_text("utf-8")))
    rows = read_rows(path / "terminals.csv")
    network = Network(geographic=bool(rows) and "lat" in rows[0], settings=settings)
    network = network.with_terminals(map(_terminal, rows))
    index, size = network.index, len(rows)
    demand = {name: each.copy() for name, each in DemandMatrices.blank(size).matrices().items()}
    for row in read_rows(path / "demand.csv"):
        pair = index[row["origin"]], index[row["destination"]]
        if pair[0] != pair[1] and float(row["quantity"]):
            demand["quantity"][pair] += float(row["quantity"])
            demand["std_dev"][pair] += float(row.get("std_dev", 0)) ** 2
            for key in row.keys() & {"max_hours", "max_transfers"}:
                demand[key][pair] = np.fmin(demand[key][pair], float(row[key]))
    demand["std_dev"] **= 0.5
    lanes = {name: each.copy() for name, each in LaneMatrices.blank(size).matrices().items()}
    for row in read_rows(path / "lanes.csv") if (path / "lanes.csv").exists() else ():
        pair = index[row["from"]], index[row["to"]]
        lanes["listed"][pair] = pair[0] != pair[1]
        lanes["lock"][pair] = Lock[row.get("lock", "free").upper()]
        for key in row.keys() & {"distance", "hours", "cost", "capacity", "min_frequency"}:
            lanes[key][pair] = float(row[key])
    locks = read_rows(path / "locks.csv") if (path / "locks.csv").exists() else []
    return replace(
        network,
        demand=DemandMatrices(**demand),
        lanes=LaneMatrices(**lanes),
        listed_lanes_only=bool(lanes["listed"].any()),
        locked_next={(row["terminal"], row["destination"]): row["next"] for row in locks},
    )
