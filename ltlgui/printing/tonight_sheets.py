"""Tonight's sheet for each dock: its changes first, and then its departures in order."""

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
    "Times are local. The changes come before all else. Other freight goes on the next trailer that lists its "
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
    with open_pages(buffer, local_paper(), f"{title}, {date}", f"{title} · night of {date}", warning) as pages:
        printer = BlockPrinter(pixels, _FIRST_BAND, pages.bottom)
        for done, terminal in enumerate(order if only is None else [only]):
            on_sheet(done)
            sheet = printer.paginate(_blocks(docks, terminal, pixels))
            for number, blocks in enumerate(sheet, 1):
                pages.turn()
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

    scope = f"For freight picked up on {WEEKDAYS[docks.night.date.weekday()]}, here or elsewhere"
    yield Block("Changes tonight", scope, lines(docks.changes(terminal)) or [[Cell(0, "None.")]])
    yield Block("Decided on earlier nights", "", lines(docks.earlier_changes(terminal)))
    yield in_columns("Hold for the next night", "Own pick-ups that have no way tonight", [*docks.held(terminal)])
    for each in docks.departures(terminal):
        taken = [f"{names[goal]}  ·" for goal in each.destinations[:-1]] + [names[k] for k in each.destinations[-1:]]
        starred = (
            f"* {names[goal]} from {'; '.join(names[origin] for origin in origins)}"
            for goal, origins in each.exceptions.items()
        )
        yield Block(
            each.heading, each.facts, [*lines(filter(None, [each.remark])), *wrapped(taken, pixels), *lines(starred)]
        )
    for source, told in docks.coming_in(terminal):
        yield Block(f"Diverted freight from {source}", "It comes on another trailer than usual", lines(told))
    yield in_columns("Will arrive late", "Own pick-ups, by destination", [*docks.late(terminal)])
