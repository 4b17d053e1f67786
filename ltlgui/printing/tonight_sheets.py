"""Tonight's sheet for each dock: what it holds, its changes, and then its departures in order."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from PySide6.QtCore import QBuffer

from ltlgui.analysis.formatting import format_date, in_left_to_right_text
from ltlgui.analysis.table import natural_order
from ltlgui.analysis.tonight_docks import DockNights
from ltlgui.analysis.tonight_words import freight_warning
from ltlgui.printing.blocks import INNER_WIDTH, Block, BlockPrinter, Cell, wrapped
from ltlgui.printing.loading_sheets import name_and_code
from ltlgui.printing.pages import LEFT, RIGHT, TOP, local_paper, open_pages, text_width
from ltlgui.project.operating_days import WEEKDAYS
from ltlgui.theme import LIGHT

_FIRST_BAND = TOP + 100
_KEY = (
    "Times are local. Holds and changes come before all else. Other freight goes on the next trailer that lists its "
    "destination, unless a line with a * names its origin."
)


def tonight_sheets(
    docks: DockNights,
    title: str,
    only: int | None = None,
    on_sheet: Callable[[int], None] = lambda done: None,
) -> bytes:
    """The PDF of every terminal's sheet, or of `only` one. `on_sheet` may raise to end the printing."""
    network, date = docks.network, format_date(docks.night.date)
    order = sorted(range(len(network.ids)), key=lambda each: natural_order(network.distinct_labels[each]))
    pixels, buffer = 12 if len(order) <= 25 else 11, QBuffer()
    warning = freight_warning(network, docks.night)
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    with open_pages(buffer, local_paper(network), f"{title}, {date}", f"{title} · night of {date}", "") as pages:
        printer = BlockPrinter(pixels, _FIRST_BAND, pages.bottom)
        for done, terminal in enumerate(order if only is None else [only]):
            on_sheet(done)
            sheet = printer.paginate(_blocks(docks, terminal, pixels))
            for number, blocks in enumerate(sheet, 1):
                pages.turn()
                if pages.number == 1:
                    pages.text(warning, LEFT, TOP - 14, 10, LIGHT.danger, bold=True)
                part = f", {number} of {len(sheet)}" if len(sheet) > 1 else ""
                pages.text(f"Tonight's sheet{part}", LEFT, TOP + 8, 11, LIGHT.muted)
                pages.text(name_and_code(network.terminals[terminal]), LEFT, TOP + 34, 22, bold=True, room=500)
                pages.text(date, RIGHT, TOP + 34, 18, bold=True, ends_there=True)
                pages.text(docks.summary(terminal), LEFT, TOP + 56, 13)
                pages.paragraph(_KEY, TOP + 64, LIGHT.muted)
                for block in blocks:
                    printer.print(pages, block)
    return bytes(buffer.data().data())


def _blocks(docks: DockNights, terminal: int, pixels: int) -> Iterator[Block]:
    names = [*map(in_left_to_right_text, docks.network.distinct_labels)]

    def lines(texts: Iterable[str]) -> list[list[Cell]]:
        return [line for text in texts for line in wrapped(text.split(" "), pixels)]

    def in_columns(heading: str, facts: str, texts: Sequence[str]) -> Block:
        columns = int(INNER_WIDTH // (max((text_width(each, pixels) for each in texts), default=0) + 20))
        return Block(heading, facts, [[Cell(0, each)] for each in texts] if columns else lines(texts), columns or 1)

    def changes(later: bool) -> list[list[Cell]]:
        found = []
        for each in docks.changes(terminal, later):
            # Bold text is about as wide as plain text that is two pixels larger.
            (first,), *rest = wrapped(each.instruction.split(" "), pixels + 2)
            found += [[first._replace(heads=True)], *rest, *lines(f"• {part}" for part in each.freight)]
        return found

    carried = " and freight held over a closure" * bool(docks.night.carried_over)
    scope = f"{WEEKDAYS[docks.night.date.weekday()]}'s pick-ups{carried}, unless a line names a night"
    yield in_columns("Hold for the next night", "Own pick-ups that have no way tonight", [*docks.held(terminal)])
    yield Block("Hold for a later departure", scope, changes(later=True))
    loads = changes(later=False)
    yield Block("Changes to tonight's loading", scope * bool(loads), loads or [[Cell(0, "None.")]])
    for each in docks.departures(terminal):
        taken = [f"{names[goal]}  ·" for goal in each.destinations[:-1]] + [names[k] for k in each.destinations[-1:]]
        starred = (
            f"* {names[goal]}, picked up at {'; '.join(names[origin] for origin in origins)}"
            for goal, origins in each.exceptions.items()
        )
        yield Block(
            each.heading, each.facts, [*lines(filter(None, [each.remark])), *wrapped(taken, pixels), *lines(starred)]
        )
    yield in_columns("Will arrive late", "Own pick-ups, by destination", [*docks.late(terminal)])
