"""Reads plan.csv."""

from pathlib import Path

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.tables.folder import read_rows
from solver import Plan
from solver.problem import NONE


def read_plan(path: Path, network: Network) -> Plan:
    index = network.index
    following = np.full((len(index),) * 2, NONE, np.int32)
    try:
        for row in read_rows(path):
            following[index[row["terminal"]], index[row["destination"]]] = index[row["next"]]
    except (OSError, KeyError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {error}") from None
    return Plan(following)
