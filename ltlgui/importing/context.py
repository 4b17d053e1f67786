"""The options of one import, and what its readers share."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ltlgui.importing.dates import DateOrder, Period
from ltlgui.importing.findings import Findings
from ltlgui.importing.table import Doubt, Table
from ltlgui.importing.units import unit_named
from ltlgui.project.history_updates import HistoryUpdate
from ltlgui.project.settings import Settings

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
    prefixes: Mapping[str, str] = field(default_factory=dict)
    """The id of the terminal that serves each postcode prefix, where no table of them is given."""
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
    skip_bad_rows: bool = False
    """A few rows of demand or lanes whose cells are at fault are left out, and listed."""
    add: bool = False
    """The demand comes on top of the network's, and not in its place."""
    nights: HistoryUpdate | None = None
    """Dated shipments are kept as the history, and planned for their nights. It takes the place of `period`."""
    weekdays: frozenset[int] | None = None
    """The operating days, where they are not to be found from the dates."""
    tonight: datetime.date | None = None
    """Only the freight by date is wanted, which comes as the network's history. Rows without dates are of this one."""
    strict: bool = False
    """For a network folder: it is opened with no summary to check, so less is left out or put right."""


@dataclass(frozen=True)
class Context:
    options: Options = field(default_factory=Options)
    findings: Findings = field(default_factory=Findings)
    progress: Progress = lambda task, share: None
    units: dict[str, str] = field(default_factory=lambda: {"time": "h"})
    """By measure, the unit that amounts are converted to. Without one they stay as they are."""
    questions: list[tuple[Table, Doubt]] = field(default_factory=list)
    date_orders: dict[str, DateOrder] = field(default_factory=dict)
    """By the title of its table, each order that the dates themselves settled."""
    prefixes: dict[str, str] = field(default_factory=dict)
    """Those that were used, like the options'."""

    def count_in(self, settings: Settings) -> None:
        volume, freight = (unit_named(name or "") for name in (settings.volume_unit, settings.quantity_unit))
        self.units.update(distance=settings.distance_unit, volume=volume, freight=freight)

    def ask(self, table: Table, doubt: Doubt) -> None:
        """Tells of a doubt, as an error if it must be answered."""
        text = doubt.text if doubt.text.startswith(table.sheet.title) else f"{table.sheet.title}: {doubt.text}"
        tell = self.findings.error if doubt.blocking else self.findings.warn
        tell(text, *[doubt.remedy] * (not (doubt.blocking and doubt.answers) or self.options.strict))
        if doubt.answers and all(text != each.text for _, each in self.questions):
            self.questions.append((table, doubt._replace(text=text)))
