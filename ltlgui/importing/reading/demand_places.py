"""The places that all the tables of demand mention, with the freight of each."""

import math
from collections.abc import Sequence

import numpy as np

from ltlgui.analysis.formatting import format_amount, format_share
from ltlgui.importing.context import Context
from ltlgui.importing.place_finder import Place, PlaceFinder
from ltlgui.importing.places.lookup import Location
from ltlgui.importing.reading.addresses import Mention, MentionedEnd, mentioned
from ltlgui.importing.reading.amounts import quantities_of
from ltlgui.importing.reading.columns import Records, size
from ltlgui.importing.reading.terminal_labels import Miss, settled_key
from ltlgui.importing.text import is_total
from solver.model.arrays import Ints

ENDS = ("origin", "destination")


def names_places(records: Records) -> bool:
    """Whether the records name their origins, which a matrix without labels does not."""
    return bool(size(records)) and any(name.startswith("origin") for name in records)


class DemandPlaces:
    def __init__(self, tables: Sequence[Records], context: Context) -> None:
        self._tables, self._context = tables, context
        numbers: dict[Mention, int] = {}
        self.cells: list[str] = []
        self._ends: list[list[tuple[MentionedEnd, Ints]]] = []
        for records in tables:
            ends = [mentioned(records, end, context) for end in ENDS] if names_places(records) else []
            self._ends.append([(end, self._numbered(end, numbers)) for end in ends])
        self.mentions = list(numbers)
        self._quantities = [quantities_of(records, context) for records in tables]
        self.freight, self.rows = np.zeros((2, len(numbers)))
        for quantities, pair in zip(self._quantities, self.pairs(), strict=True):
            for each in pair:
                self.freight += np.bincount(each, quantities, len(numbers))
                self.rows += np.bincount(each, minlength=len(numbers))

    def _numbered(self, end: MentionedEnd, numbers: dict[Mention, int]) -> Ints:
        found = []
        for mention, first in zip(end.mentions, end.firsts.tolist(), strict=True):
            # NaN equals nothing but itself, so equal mentions must share one.
            mention = mention if mention.has_point else mention._replace(lat=math.nan, lon=math.nan)
            found.append(numbers.setdefault(mention, len(numbers)))
            if len(numbers) > len(self.cells):
                self.cells.append(end.column.place(first))
        return np.array(found, np.int32)

    def pairs(self) -> list[list[Ints]]:
        """For each table, the mention at the origin and at the destination of each of its records."""
        return [[numbers[end.numbers] for end, numbers in ends] for ends in self._ends]

    def misses(self) -> Ints:
        """For each mention, why it is no place at all, or `Miss.UNKNOWN` if it may be one."""
        matches = self._context.options.matches

        def miss(mention: Mention) -> Miss:
            if not (label := mention.label):
                return Miss.BLANK
            if matches.get(label) == "":
                return Miss.SKIPPED
            return Miss.TOTAL if not any(mention.address[1:]) and is_total(label) else Miss.UNKNOWN

        return np.array([miss(each) for each in self.mentions], np.int32)

    def locate(self, mentions: Sequence[Mention], finder: PlaceFinder, known: Sequence[str] = ()) -> list[Location]:
        """Looks up the mentions. One's own coordinates hold, unless the user has placed it."""
        sought = [each for each in mentions if not each.has_point or finder.is_answered(each.label)]
        found = iter(finder.locate([each.label for each in sought], [each.address for each in sought], known))
        return [
            next(found) if not each.has_point or finder.is_answered(each.label) else Location(each.lat, each.lon)
            for each in mentions
        ]

    def place(self, number: int, location: Location, terminal: str | None) -> Place:
        mention = self.mentions[number]
        return Place(mention.label, mention.address, location, self.cells[number], int(self.rows[number]), terminal)

    def settled(self, terminals: Ints) -> list[Records]:
        """The tables, with each end given as `terminals` says for its mention."""
        tables = []
        for records, ends in zip(self._tables, self._ends, strict=True):
            if ends:
                records = {name: each for name, each in records.items() if name.partition("_")[0] not in ENDS}
            for name, (end, numbers) in zip(ENDS, ends, strict=False):
                records[name] = end.labelled([each.label for each in end.mentions])
                records[settled_key(name)] = end.labelled(terminals[numbers].astype(float).tolist())
            tables.append(records)
        return tables

    def tell_of_local_freight(self, terminals: Ints) -> None:
        local = total = 0.0
        for quantities, pair in zip(self._quantities, self.pairs(), strict=True):
            if pair:
                origins, destinations = terminals[pair[0]], terminals[pair[1]]
                total += quantities[(origins >= 0) & (destinations >= 0)].sum()
                local += quantities[(origins >= 0) & (origins == destinations)].sum()
        if local:
            share = format_share(local / total, 1)
            self._context.findings.note(
                "Local freight, which starts and ends at one terminal and needs no line-haul, was left out: "
                f"{format_amount(local)} of {format_amount(total)} ({share}), over all the rows."
            )
