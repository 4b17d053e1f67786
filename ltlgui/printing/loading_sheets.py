"""A sheet for each terminal's dock: the trailer for each destination, what leaves, what arrives, and the empties."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.dock import Manifest, empty_moves, manifests, service_facts, untimed_runs
from ltlgui.analysis.formatting import format_usual_count, in_left_to_right_text
from ltlgui.analysis.table import natural_order
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_details import departure_facts, dock_night
from ltlgui.analysis.timetable_tables import clock_text
from ltlgui.printing.blocks import INNER_WIDTH, Block, BlockPrinter, Cell, wrapped
from ltlgui.printing.pages import LEFT, TOP, WIDTH, Pages, one_line, text_width
from ltlgui.project.network import Terminal
from ltlgui.theme import LIGHT
from solver.model.arrays import Ints
from solver.model.problem import NONE

_FIRST_BAND = TOP + 66
_INDEX_COLUMNS, _INDEX_ROW = 3, 16.0
_GAP, _ARROW = 10.0, "→"
_MOST_A_TO_Z_COLUMNS, _SHORT_LIST = 4, 20
_WITH_TIMES = (
    "Times are local, and loads are those of an average night.\n"
    "Freight goes on the next trailer that lists its destination, unless a line with a * names its origin."
)


class LoadingSheets:
    """The sheets, laid out before anything is printed so that the index can give page numbers."""

    def __init__(self, costed: CostedPlan, bottom: float, only: int | None = None) -> None:
        """Lays out every terminal's sheet, or `only` one, on pages whose text ends at `bottom`."""
        self._costed, count = costed, len(costed.network.terminals)
        self._names = [*map(name_and_code, costed.network.terminals)]
        self._codes = [in_left_to_right_text(one_line(id)) for id in costed.network.ids]
        order = sorted(range(count), key=lambda k: natural_order(f"{costed.network.labels[k]} {self._codes[k]}"))
        self._rank = np.argsort(order)
        self._pixels = 13 if count <= 25 else 11 if count <= 150 else 10
        # Most names take one column. A long one takes several, rather than be cut.
        self._widths = np.array([text_width(name, self._pixels) + _GAP for name in self._names] or [1])
        self._columns = int(np.clip(INNER_WIDTH // np.quantile(self._widths, 0.97), 1, 8))
        self._spans = (
            np.minimum(np.ceil(self._widths * self._columns / INNER_WIDTH), self._columns).astype(int).tolist()
        )
        self._printer = BlockPrinter(self._pixels, _FIRST_BAND + 14 * bool(costed.timed), bottom)
        self._sheets = {
            each: self._printer.paginate(self._blocks(each)) for each in (order if only is None else [only])
        }

    def _blocks(self, terminal: int) -> Iterator[Block]:
        figures = self._costed.evaluation
        following = np.where(figures.freight[terminal] > 0, self._costed.plan.next[terminal], NONE)
        timed = self._costed.timed
        leaving = manifests(timed, terminal) if timed else []
        if (following != NONE).any():
            yield self._a_to_z(following, _times(timed, leaving) if timed else {})
        yield from self._departures(timed, terminal, leaving) if timed else self._trailers(terminal, following)
        yield self._arrivals(terminal)
        if self._costed.problem.empty_cost_factor:
            yield self._empties(terminal)

    def _services(self, terminal: int, own_end: Ints, other_end: Ints) -> list[int]:
        """The services that have one end here, by the name of the other."""
        services = self._costed.evaluation.services
        services = services[own_end[services] == terminal]
        return [*services[np.argsort(self._rank[other_end[services]])].tolist()]

    def _trailers(self, terminal: int, following: Ints) -> Iterator[Block]:
        lanes = self._costed.problem.lanes
        for lane in self._services(terminal, lanes.source, lanes.target):
            rows = [*self._rows(self._by_name(following == lanes.target[lane]))]
            facts = " · ".join(service_facts(self._costed, lane))
            yield Block(f"Trailer to {self._names[lanes.target[lane]]}", facts, rows)

    def _departures(self, timed: TimedPlan, terminal: int, leaving: list[Manifest]) -> Iterator[Block]:
        departures, names, by_name = timed.evaluation.departures, self._names, self._rank.item
        for number, destinations, exceptions in leaving:
            lines = [*self._rows(sorted(destinations, key=by_name))] if destinations else []
            for goal in sorted(exceptions, key=by_name):
                *others, last = (self._codes[each] for each in sorted(exceptions[goal], key=by_name))
                lines += wrapped([f"* {names[goal]} from", *(f"{each}," for each in others), last], self._pixels)
            heading = f"{clock_text(departures.leaves[number])} trailer to {names[departures.target[number]]}"
            yield Block(heading, " · ".join(departure_facts(timed, number)), lines)
        extra = (f"To {names[target]}: {format_usual_count(count)}" for target, count in untimed_runs(timed, terminal))
        lines = [[Cell(0, each)] for each in extra]
        yield Block("At any time", "Trailers a day without freight, for the minimum frequency", lines)

    def _arrivals(self, terminal: int) -> Block:
        lanes, names = self._costed.problem.lanes, self._names
        if timed := self._costed.timed:
            departures = timed.evaluation.departures
            arriving = [
                (f"{clock_text(departures.arrives[k])} from {names[departures.source[k]]}", departure_facts(timed, k))
                for k, _, _ in dock_night(timed, terminal).arrivals
            ]
        else:
            services = self._services(terminal, lanes.target, lanes.source)
            arriving = [(f"From {names[lanes.source[k]]}", service_facts(self._costed, k)) for k in services]
        left = min(max((text_width(each, self._pixels) for each, _ in arriving), default=0) + _GAP, INNER_WIDTH / 2)
        lines = []
        for source, (runs, freight, _) in arriving:
            facts = f"{runs} · {freight}"
            if left + text_width(facts, self._pixels) < INNER_WIDTH:
                lines.append([Cell(0, source, left), Cell(left, facts)])
            else:
                lines += [Cell(0, source)], [Cell(2 * _GAP, facts, INNER_WIDTH - 2 * _GAP)]
        return Block("Inbound trailers", "", lines)

    def _by_name(self, chosen: np.ndarray) -> list[int]:
        places = np.flatnonzero(chosen)
        return [*places[np.argsort(self._rank[places])].tolist()]

    def _a_to_z(self, following: Ints, times: dict[int, str]) -> Block:
        destinations, arrow = self._by_name(following != NONE), text_width(_ARROW, self._pixels) + 5
        half = (INNER_WIDTH - arrow) / 2
        names, left = self._names, min(self._widths[destinations].max(), half)

        def layout(labels: list[str]) -> tuple[dict[int, str], int]:
            ways = {each: labels[following[each]] + times.get(each, "") for each in destinations}
            right = min(max(text_width(way, self._pixels) for way in {*ways.values()}) + _GAP, half)
            return ways, min(int(INNER_WIDTH // (left + arrow + right + _GAP)) or 1, _MOST_A_TO_Z_COLUMNS)

        # The next terminal stands by its code alone where that makes room for another column of a long list.
        choices = (names, self._codes)[: 1 + (len(destinations) > _SHORT_LIST)]
        ways, columns = max(map(layout, choices), key=lambda each: each[1])
        lines = [
            (Cell(0, names[each], half), Cell(left - 5, _ARROW), Cell(left + arrow - 5, ways[each], half))
            for each in destinations
        ]
        return Block("Destinations A to Z", f"Freight for {_ARROW} goes on the trailer to", lines, columns)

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
        counted = "Standard trailers" * bool(network.vehicles)
        return Block("Empties", counted, lines or [[Cell(0, "None leave and none arrive.")]])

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
        costed = self._costed
        span = "day" if costed.problem.days > 1 else costed.network.units.period
        amounts = _WITH_TIMES if costed.timed else f"Trailers and loads are those of an average {span}."
        for done, (terminal, sheet) in enumerate(self._sheets.items()):
            if on_sheet:
                on_sheet(done)
            leaves = costed.evaluation.freight[terminal].any()
            remark = amounts if leaves else "No freight leaves here."
            for number, blocks in enumerate(sheet, 1):
                pages.turn()
                part = f", {number} of {len(sheet)}" if len(sheet) > 1 else ""
                pages.text(f"Loading sheet{part}", LEFT, TOP + 8, 11, LIGHT.muted)
                pages.text(self._names[terminal], LEFT, TOP + 34, 22, bold=True)
                pages.paragraph(remark, TOP + 43, LIGHT.muted)
                for block in blocks:
                    self._printer.print(pages, block)


def name_and_code(terminal: Terminal) -> str:
    name, code = (in_left_to_right_text(one_line(each)) for each in (terminal.label, terminal.id))
    return name if name == code else f"{name} ({code})"


def _times(timed: TimedPlan, leaving: list[Manifest]) -> dict[int, str]:
    """For each destination, the times of the departures that list it, and a star if it has exceptions."""
    times: dict[int, list[str]] = {}
    for number, destinations, _ in leaving:
        for goal in destinations:
            times.setdefault(goal, []).append(clock_text(timed.evaluation.departures.leaves[number]))
    starred = {goal for each in leaving for goal in each.exceptions}
    return {goal: f" {', '.join(each)}{' *' * (goal in starred)}" for goal, each in times.items()}
