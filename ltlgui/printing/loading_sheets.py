"""A sheet for each terminal's dock: the trailer for each destination, what each trailer takes, and the empties."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.dock import empty_moves, service_summary
from ltlgui.analysis.formatting import format_amount
from ltlgui.analysis.table import natural_order
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_details import load_text, manifests, untimed_runs
from ltlgui.analysis.timetable_tables import clock_text
from ltlgui.printing.blocks import INNER_WIDTH, Block, BlockPrinter, Cell
from ltlgui.printing.pages import LEFT, TOP, WIDTH, Pages, one_line, text_width
from ltlgui.theme import LIGHT
from solver.model.arrays import Ints
from solver.model.problem import NONE

_FIRST_BAND = TOP + 66
_INDEX_COLUMNS, _INDEX_ROW = 3, 16.0
_GAP, _ARROW = 10.0, "→"
_MOST_A_TO_Z_COLUMNS = 4


class LoadingSheets:
    """Laid out before anything is printed, so that the index can give page numbers."""

    def __init__(self, costed: CostedPlan, bottom: float, only: int | None = None) -> None:
        """`bottom` is that of the pages. `only` is the one terminal to print."""
        self._costed, count = costed, len(costed.network.terminals)
        self._names = [*map(one_line, costed.network.distinct_labels)]
        order = sorted(range(count), key=lambda k: natural_order(self._names[k]))
        self._rank = np.argsort(order)
        self._pixels = 13 if count <= 50 else 11 if count <= 150 else 10
        # Most names take one column. A long one takes several, rather than be cut.
        self._widths = np.array([text_width(name, self._pixels) + _GAP for name in self._names] or [1])
        self._columns = int(np.clip(INNER_WIDTH // np.quantile(self._widths, 0.97), 1, 8))
        self._spans = (
            np.minimum(np.ceil(self._widths * self._columns / INNER_WIDTH), self._columns).astype(int).tolist()
        )
        self._printer = BlockPrinter(self._pixels, _FIRST_BAND, bottom)
        self._sheets = {
            each: self._printer.paginate(self._blocks(each)) for each in (order if only is None else [only])
        }

    def _blocks(self, terminal: int) -> Iterator[Block]:
        figures = self._costed.evaluation
        following = np.where(figures.freight[terminal] > 0, self._costed.plan.next[terminal], NONE)
        if (following != NONE).any():
            yield self._a_to_z(terminal, following)
        timed = self._costed.timed
        yield from self._departures(timed, terminal) if timed else self._trailers(terminal, following)
        if self._costed.problem.empty_cost_factor:
            yield self._empties(terminal)

    def _trailers(self, terminal: int, following: Ints) -> Iterator[Block]:
        figures, lanes = self._costed.evaluation, self._costed.problem.lanes
        services = figures.services[lanes.source[figures.services] == terminal]
        for lane in services[np.argsort(self._rank[lanes.target[services]])].tolist():
            rows = [*self._rows(self._by_name(following == lanes.target[lane]))]
            yield Block(f"Trailer to {self._names[lanes.target[lane]]}", service_summary(self._costed, lane), rows)

    def _departures(self, timed: TimedPlan, terminal: int) -> Iterator[Block]:
        departures, names = timed.evaluation.departures, self._names
        for number, whole, shared in manifests(timed, terminal):
            lines = [*self._rows(sorted(whole.tolist(), key=self._rank.item))] if len(whole) else []
            for goal in sorted(shared, key=self._rank.item):
                lines += self._wrapped(f"{names[goal]}: only from ", sorted(shared[goal].tolist(), key=self._rank.item))
            heading = f"{clock_text(departures.leaves[number])} trailer to {names[departures.target[number]]}"
            yield Block(heading, load_text(timed, number), lines)
        lines = [
            [Cell(0, f"To {names[target]}: {format_amount(count)}")] for target, count in untimed_runs(timed, terminal)
        ]
        yield Block("At any time", "Trailers a day without freight, for the minimum frequency", lines)

    def _wrapped(self, lead: str, origins: list[int]) -> Iterator[list[Cell]]:
        x, text, used = 0.0, lead, text_width(lead, self._pixels)
        for place, each in enumerate(origins):
            if place and used + self._widths[each] > INNER_WIDTH:
                yield [Cell(x, text)]
                x, text, used = 2 * _GAP, "", 2 * _GAP
            text += self._names[each] + "; " * (place < len(origins) - 1)
            used += self._widths[each]
        yield [Cell(x, text)]

    def _by_name(self, chosen: np.ndarray) -> list[int]:
        places = np.flatnonzero(chosen)
        return [*places[np.argsort(self._rank[places])].tolist()]

    def _a_to_z(self, terminal: int, following: Ints) -> Block:
        destinations, arrow = self._by_name(following != NONE), text_width(_ARROW, self._pixels) + 5
        half = (INNER_WIDTH - arrow) / 2
        names, trailers, times = self._names, following.tolist(), self._times(terminal)
        ways = {each: names[trailers[each]] + times.get(each, "") for each in destinations}
        left = min(self._widths[destinations].max(), half)
        right = min(max(text_width(way, self._pixels) for way in {*ways.values()}) + _GAP, half)
        columns = min(int(INNER_WIDTH // (left + arrow + right + _GAP)) or 1, _MOST_A_TO_Z_COLUMNS)
        lines = [
            (Cell(0, names[each], half), Cell(left - 5, _ARROW), Cell(left + arrow - 5, ways[each], half))
            for each in destinations
        ]
        return Block("Destinations A to Z", f"Freight for {_ARROW} goes on the trailer to", lines, columns)

    def _times(self, terminal: int) -> dict[int, str]:
        """For each destination, when its freight leaves. Empty without a timetable."""
        times: dict[int, str] = {}
        if timed := self._costed.timed:
            for number, whole, shared in manifests(timed, terminal):
                time = clock_text(timed.evaluation.departures.leaves[number])
                times |= {
                    goal: f"{times[goal]} or {time}" if goal in times else f" {time}"
                    for goal in (*whole.tolist(), *shared)
                }
        return times

    def _rows(self, destinations: list[int]) -> Iterator[list[Cell]]:
        row: list[Cell] = []
        used = 0
        for each in destinations:
            if used + self._spans[each] > self._columns:
                yield row
                row, used = [], 0
            row.append(Cell(used * INNER_WIDTH / self._columns, self._names[each]))
            used += self._spans[each]
        yield row or [Cell(0, "It runs without freight, as its lane is locked open.")]

    def _empties(self, terminal: int) -> Block:
        network = self._costed.network
        lines = [
            [Cell(0, f"{what} {self._names[other]}: {count}")]
            for what, other, count in empty_moves(self._costed, terminal)
        ]
        counted = f"{'Standard trailers' if network.vehicles else 'Trailers'} per {network.units.period}"
        return Block("Empties", f"{counted}, on average", lines or [[Cell(0, "None leave and none arrive.")]])

    def print_index(self, pages: Pages) -> None:
        order, column = [*self._sheets], (WIDTH + 20) / _INDEX_COLUMNS
        per_page = _INDEX_COLUMNS * int((pages.bottom - TOP - 40) / _INDEX_ROW)
        number = pages.number + math.ceil(len(order) / per_page) + 1
        for first in range(0, len(order), per_page):
            pages.turn()
            pages.text("Loading sheets", LEFT, TOP + 18, 20, bold=True)
            listed = order[first : first + per_page]
            for place, terminal in enumerate(listed):
                across, down = divmod(place, math.ceil(len(listed) / _INDEX_COLUMNS))
                x, y = LEFT + across * column, TOP + 50 + down * _INDEX_ROW
                pages.text(self._names[terminal], x, y, 10, room=column - 52)
                pages.text(str(number), x + column - 20, y, 10, LIGHT.muted, ends_there=True)
                pages.rule(y + 4.5, x, x + column - 20)
                number += len(self._sheets[terminal])

    def print_sheets(self, pages: Pages, on_sheet: Callable[[int], None] | None) -> None:
        units, by_day = self._costed.network.units, ", unless they are for a day" * (self._costed.problem.days > 1)
        tonight = "Tonight's departures are in order and in local time, with a night's loads."
        amounts = tonight if self._costed.timed else f"Amounts are per {units.period}{by_day}."
        for done, (terminal, sheet) in enumerate(self._sheets.items()):
            if on_sheet:
                on_sheet(done)
            leaves = self._costed.evaluation.freight[terminal].any()
            remark = amounts if leaves else "No freight leaves here."
            for number, blocks in enumerate(sheet, 1):
                pages.turn()
                part = f", {number} of {len(sheet)}" if len(sheet) > 1 else ""
                pages.text(f"Loading sheet{part}", LEFT, TOP + 8, 11, LIGHT.muted)
                pages.text(self._names[terminal], LEFT, TOP + 34, 22, bold=True)
                pages.text(remark, LEFT, TOP + 54, 11, LIGHT.muted)
                for block in blocks:
                    self._printer.print(pages, block)
