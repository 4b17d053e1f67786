"""All that the Tonight page shows of a night with some changes ticked, worked out in one go off the GUI thread."""

import threading
from dataclasses import dataclass, replace

import numpy as np

from ltlgui.analysis.formatting import format_amount
from ltlgui.analysis.table import Column, ResultTable, select_columns, signed_format
from ltlgui.analysis.tonight_docks import DockNights
from ltlgui.analysis.tonight_tables import NightTrailers, troubles_table
from ltlgui.analysis.tonight_words import ProposalWords, clock_and_weekday, closure_notes, freight_warning
from ltlgui.planning.accepting import PreparedNight
from ltlgui.project.accepted_nights import AcceptedNight
from solver.tonight.dated_departures import local_minute_of
from solver.tonight.proposals import NightPlan

plan_lock = threading.Lock()
"""A `NightPlan` serves one thread at a time, and a cancelled task may still be at work."""
_COUNTS = "usual", "vehicles", "difference", "by_changes", "load"
_BY_CHANGES_HELP = "What the ticked changes add tonight, or take off. Some save a trailer only on a later night."


@dataclass(frozen=True, eq=False)
class TonightFigures:
    prepared: PreparedNight
    found: NightPlan
    words: list[ProposalWords]
    ticked: frozenset[int]
    trailers: NightTrailers
    without_changes: float
    """The trailers that the night needs with nothing ticked."""
    saving: float
    departures: ResultTable
    terminals: ResultTable
    troubles: ResultTable
    notes: list[str]
    warning: str
    """Why the freight may not be tonight's, or all of it."""
    record: AcceptedNight

    @classmethod
    def of(cls, prepared: PreparedNight, found: NightPlan, ticked: frozenset[int] | None = None) -> "TonightFigures":
        """By default every proposal is ticked."""
        network, night = prepared.network, prepared.night
        ticked = frozenset(range(len(found.proposals))) if ticked is None else ticked
        with plan_lock:
            routing, saving = found.routing(ticked), found.saving(ticked)
        before, after = (NightTrailers.of(network, night, each) for each in (found.routing(()), routing))
        was = dict(zip(before.loads.key.tolist(), before.needed.sum(axis=1).tolist(), strict=True))
        more = after.needed.sum(axis=1) - [was.get(key, 0) for key in after.loads.key.tolist()]
        had, has = (np.bincount(each.source, each.needed.sum(axis=1), len(network.ids)) for each in (before, after))
        departures, terminals = _shown(after.departures_table(), more), _shown(after.terminals_table(), has - had)
        hours = local_minute_of(night.problem, after.loads.key) / 60
        departures["leaves"] = replace(
            departures["leaves"], values=hours, show=lambda each: clock_and_weekday(night, round(60 * each))
        )
        troubles = troubles_table(network, night, routing)
        notes = [*closure_notes(network, night, troubles), *prepared.notes]
        return cls(
            prepared,
            found,
            [ProposalWords.of(network, night, each) for each in found.proposals],
            ticked,
            after,
            before.needed.sum(),
            saving,
            select_columns(departures, "from", "leaves", "to", *_COUNTS, "utilisation"),
            select_columns(terminals, "terminal", *_COUNTS),
            troubles,
            notes,
            freight_warning(network, night),
            prepared.record(found, ticked),
        )

    def docks(self) -> DockNights:
        found, ticked = self.found, self.ticked
        return DockNights(self.prepared.network, found.night, found.routing(ticked), found.taken(ticked))


def _shown(table: ResultTable, by_changes: np.ndarray) -> ResultTable:
    """The table with what the changes do to each row. No difference is left blank, so that the others stand out."""
    column = Column("By changes", by_changes, show=signed_format(format_amount), tip=_BY_CHANGES_HELP)
    signed = {"difference": table["difference"], "by_changes": column}
    return table | {key: replace(each, hidden=np.abs(each.values) < 1e-9) for key, each in signed.items()}
