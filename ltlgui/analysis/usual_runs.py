"""What a service or a departure runs, in words. Where its freight varies: "usually 2, sometimes 3"."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import RARE, format_count, format_usual_count
from ltlgui.analysis.table import Column
from ltlgui.project.vehicles import Vehicle
from solver import Problem
from solver.model.problem import NONE
from solver.model.runs import DailyFill

_HELP = "What the freight needs, as it varies. It needs more, or less, at most one time in ten."
_SHARES_OF_DAYS = RARE, 0.25, 0.5, 0.75, 1 - RARE


def mix_text(vehicles: Sequence[Vehicle], counts: Sequence[float], joint: str = ", ") -> str:
    """A mix of vehicles in words, the largest first: "2 doubles, 1 straight". A mean count has up to two decimals."""
    mix = sorted(zip(vehicles, (round(count, 2) for count in counts), strict=True), key=lambda each: -each[0].size)
    # Two vehicles called "10 t" must not read as "2 10 t".
    return joint.join(f"{count:,.12g} {'× ' * kind.id[0].isdigit()}{kind.id}" for kind, count in mix if count)


def usual_runs(
    title: str, problem: Problem, vehicles: Sequence[Vehicle], fill: DailyFill, rows: NDArray[Any], noun: str = ""
) -> Column:
    """What these rows of `fill` run on a day. A row of -1 is blank. `noun` names a plain trailer."""
    chosen = DailyFill._make(each[rows[rows != NONE]] for each in fill)
    counts = np.stack([chosen.enough_on(problem, share) for share in _SHARES_OF_DAYS], axis=1)
    # Few patterns of counts recur in many rows, so each is put into words once.
    patterns, numbers = np.unique(counts, axis=0, return_inverse=True)
    values = np.full(len(rows), NONE)
    values[rows != NONE] = numbers.ravel()
    return Column(title, values, [_in_words(vehicles, each, noun) for each in patterns.tolist()], tip=_HELP, widest=400)


def _in_words(vehicles: Sequence[Vehicle], pattern: list[list[float]], noun: str) -> str:
    """Words the mixes that are enough on each of the shares of days."""

    def told(mix: list[int], noun: str = "") -> str:
        if not any(mix):
            return "none"
        if vehicles:
            return mix_text(vehicles, mix, " + ")
        return format_count(mix[0], noun) if noun else f"{mix[0]:,}"

    if pattern[0] == pattern[-1] and not vehicles:
        return format_usual_count(pattern[0][0], noun)  # A minimum of 6 in 5 days is no whole number a day.
    light, lower, middle, upper, heavy = ([*map(round, mix)] for mix in pattern)
    if light == heavy:
        return told(middle, noun)
    is_usual = middle in (light, heavy) or lower == upper
    if vehicles:
        # A range between two mixes, or a choice of three, is too long to read.
        other = told(heavy if heavy != middle else light)
        return f"usually {told(middle)}, sometimes {other}" if is_usual else f"about {told(middle)}, up to {other}"
    if not is_usual:
        return f"usually {told(light)} to {told(heavy, noun)}"
    others = " or ".join(told(each) for each in (light, heavy) if each != middle)
    return f"usually {told(middle, noun)}, sometimes {others}"


def shortened(runs: Column) -> Column:
    """A column of runs without the lighter and the heavier days, for where room is short. Any other stays as it is."""
    if runs.tip != _HELP:
        return runs
    return replace(runs, labels=[re.split(", (?:sometimes|up to) ", each)[0] for each in runs.labels or ()])
