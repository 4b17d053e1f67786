"""Merges what an import read into the network that is there, and tells what that changes."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ltlgui.analysis.differences import input_differences
from ltlgui.analysis.formatting import format_measure
from ltlgui.importing.findings import Findings, listed
from ltlgui.project.matrices import DemandMatrices, LaneMatrices
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes
from ltlgui.project.volumes import IN_STEP, with_volumes_in_step
from solver.model.arrays import Bools, Floats

EXTENTS = ("distance", "hours", "cost")
"""A table of lanes with one of these lists the lanes. In a matrix of them, a blank cell is no lane."""
_FEW_DEMANDS = 5


def with_new_freight(old: DemandMatrices, new: Mapping[str, Floats], add: bool, findings: Findings) -> DemandMatrices:
    """Replaces the freight or adds to it. `new` has only the columns of the tables, and every other value stays."""
    carried = new["quantity"] > 0
    limits = {name: each for name, each in new.items() if name not in ("quantity", "std_dev", "volume")}
    if add:
        merged = replace(
            old,
            quantity=old.quantity + new["quantity"],
            std_dev=np.hypot(old.std_dev, new.get("std_dev", 0)),
            **{name: np.fmin(getattr(old, name), each) for name, each in limits.items()},
        )
    else:
        kept = {name: np.where(carried | ~np.isnan(each), each, getattr(old, name)) for name, each in limits.items()}
        spread = new.get("std_dev", old.std_dev * (carried | (old.quantity == 0)))
        merged = replace(old, quantity=new["quantity"], std_dev=spread, **kept)
    if (volume := new.get("volume")) is not None:
        return replace(
            merged, volume=np.where(np.isnan(volume), old.volume, np.nan_to_num(old.volume) + volume) if add else volume
        )
    if (in_step := with_volumes_in_step(old, merged)) is not merged:
        findings.warn(IN_STEP)
    return in_step


def with_new_lanes(network: Network, new: LaneMatrices, columns: Collection[str], every_pair: bool) -> Network:
    """Merges further columns into the lanes, or takes the table as their new list and keeps their other values."""
    old, columns = network.lanes, [name for name in columns if name in new.blanks()]
    extents = [name for name in columns if name in EXTENTS]
    further = not old.given(*extents).any() and old.given(*EXTENTS).any() if extents else bool(columns)
    merged = replace(old, **{name: np.where(new.listed, getattr(new, name), getattr(old, name)) for name in columns})
    if further and network.demand.quantity.any() and not every_pair:
        return replace(network, lanes=replace(merged, listed=old.listed | (new.listed & network.listed_lanes_only)))
    kept: dict[str, Any] = {
        name: np.where(new.listed, getattr(merged, name), blank) for name, blank in new.blanks().items()
    }
    listed_only = bool(new.listed.any()) and not every_pair
    lanes = replace(LaneMatrices(**kept), listed=new.listed & listed_only)
    return replace(network, lanes=lanes, listed_lanes_only=listed_only)


def changes(before: Network, after: Network) -> list[str]:
    """What an update adds, changes and removes: a line for each part that it touches."""
    both = before.with_terminals(
        [*before.terminals, *(each for each in after.terminals if each.id not in before.index)]
    )
    later = after.with_terminals(both.terminals)
    there = [np.array([id in each.index for id in both.ids]) for each in (before, after)]
    differs = np.array(
        [
            id in after.index and each != after.terminals[after.index[id]]
            for id, each in zip(both.ids, both.terminals, strict=True)
        ]
    )
    lines = list(_counts("terminal", there[0], there[1], differs, both))
    lines += _counts(
        "demand", both.demand.quantity > 0, later.demand.quantity > 0, _differing(both.demand, later.demand), both
    )
    lanes = [
        candidate_lanes(each) & present & present[:, None] for each, present in zip((both, later), there, strict=True)
    ]
    lines += _counts("lane", lanes[0], lanes[1], _differing(both.lanes, later.lanes), both)
    if (totals := [float(each.demand.quantity.sum()) for each in (before, after)])[0] != totals[1]:
        lines.append(
            "Freight: {} becomes {}.".format(
                *(
                    format_measure(total, each.units.quantity)
                    for total, each in zip(totals, (before, after), strict=True)
                )
            )
        )
    if others := [each for each in input_differences(before, after) if not each.startswith(("demand", "quantity"))]:
        lines.append(f"What differs: {'; '.join(others)}.")
    return lines or ["Nothing in the network changes."]


def tell_of_loss(before: Network, after: Network, findings: Findings) -> None:
    """Warns of a file that would remove most of the demand, which is more likely extra freight."""
    had = before.demand.quantity > 0
    lost = int((had & (after.with_terminals(before.terminals).demand.quantity == 0)).sum())
    if lost > max(had.sum() / 2, _FEW_DEMANDS) and after.ids == before.ids:
        findings.warn(f"This update removes {lost:,} of the {had.sum():,} demands.", "add")


def _differing(old: DemandMatrices | LaneMatrices, new: DemandMatrices | LaneMatrices) -> Bools:
    pairs = ((getattr(old, name), getattr(new, name)) for name in old.blanks() if name != "listed")
    return np.any([~np.isclose(*each, rtol=1e-9, atol=0, equal_nan=True) for each in pairs], axis=0)


def _counts(noun: str, old: Bools, new: Bools, differs: Bools, network: Network) -> Iterator[str]:
    def told(verb: str, which: Bools) -> str:
        names = (" to ".join(network.ids[at] for at in each) for each in np.argwhere(which)[:2])
        return f"{which.sum():,} {verb} ({', '.join(names)}{', …' * bool(which.sum() > 2)})"

    groups = {"added": new & ~old, "changed": old & new & differs, "removed": old & ~new}
    if parts := [told(verb, which) for verb, which in groups.items() if which.any()]:
        yield f"{noun.capitalize()}s: {listed(parts)}."
