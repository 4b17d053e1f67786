"""What the readers of one import share."""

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
    strict: bool = False
    """For a network folder: it is opened with no summary to check, so less is left out or put right."""


@dataclass(frozen=True)
class Context:
    options: Options = field(default_factory=Options)
    findings: Findings = field(default_factory=Findings)
    progress: Progress = lambda task, share: None
