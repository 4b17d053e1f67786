"""The options of one import, and what its readers share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ltlgui.importing.findings import Findings

Period = Literal["day", "week", "month"]
Progress = Callable[[str, float], None]
"""Told what is being done and what share of it is over. It may raise, to cancel."""


@dataclass(frozen=True)
class Options:
    period: Period | None = None
    """Demand with dates becomes the mean per period. None adds it all up."""
    matches: Mapping[str, str] = field(default_factory=dict)
    """A name in the tables gives the terminal that it stands for, or "" to leave its rows out."""
    skip_unmatched: bool = False
    both_ways: bool = False
    """A lane that is given in one direction also runs in the other."""
    country: str | None = None
    """The two-letter code of the country of every place that names no other."""
    places: Mapping[str, str | int] = field(default_factory=dict)
    """Where a name in the tables lies: a place as one would type it, a town's number, or "" to leave it out."""
    nearest: bool = False
    """A place in the demand that is no terminal belongs to the nearest one."""
    busiest: int | None = None
    """Where the terminals come from the demand: only so many, with each other place given to the nearest."""
    limit_places: bool = False
    """Without `busiest`, very many places are cut down to a suggested number."""
    local_units: bool = False
    """A new network whose places were looked up in the US counts in miles."""
    fit_circuity: bool = False
    fill_volumes: bool = False
    """Freight without a volume gets the mean density of the rest."""
    strict: bool = False
    """For a network folder: it is opened with no summary to check, so less is left out or put right."""


@dataclass(frozen=True)
class Context:
    options: Options = field(default_factory=Options)
    findings: Findings = field(default_factory=Findings)
    progress: Progress = lambda task, share: None
