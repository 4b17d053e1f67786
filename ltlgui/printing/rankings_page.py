"""The report's second page: the busiest hubs, the lanes that lose most, and the busiest lanes."""

import numpy as np

from ltlgui.analysis.costed_plan import UNUSED_HELP, CostedPlan
from ltlgui.analysis.rankings import busiest_hubs, busiest_services, wasteful_services
from ltlgui.analysis.table import ResultTable
from ltlgui.printing.pages import LEFT, TOP, WIDTH, Pages, text_width
from ltlgui.theme import LIGHT

_ROWS, _ROW, _PIXELS, _GAP = 10, 20.0, 11, 14.0


def print_rankings(pages: Pages, costed: CostedPlan) -> None:
    pages.turn()
    per_period, y = f"per {costed.network.units.period}", TOP
    for title, table, remark, when_empty in (
        ("Busiest hubs", busiest_hubs, f"By the freight that they transfer {per_period}.", "All freight goes direct."),
        ("Lanes that lose most on unused room", wasteful_services, UNUSED_HELP, "Every trailer runs full."),
        ("Busiest lanes", busiest_services, f"By their load {per_period}.", "No freight moves."),
    ):
        columns = table(costed, _ROWS)
        rows = len(next(iter(columns.values())).values)
        pages.text(title, LEFT, y + 18, 16, bold=True)
        pages.text(remark if rows else when_empty, LEFT, y + 36, 11, LIGHT.muted)
        y = (_print_table(pages, columns, rows, y + 42) if rows else y + 36) + 24


def _print_table(pages: Pages, table: ResultTable, rows: int, top: float) -> float:
    """Prints a table, and returns where it ends. Where room is short, only the widest columns of words give way."""
    texts = [[column.heading, *map(column.text, range(rows))] for column in table.values()]
    widths = np.array([max(text_width(text, _PIXELS) for text in each) + 1 for each in texts])
    worded = np.array([column.labels is not None for column in table.values()])
    spare = WIDTH - widths.sum() - _GAP * (len(widths) - 1)
    if spare > 0:
        widths += spare / len(widths)
    else:
        room, narrowest_first = widths[worded].sum() + spare, np.flatnonzero(worded)[np.argsort(widths[worded])]
        for done, place in enumerate(narrowest_first):
            widths[place] = min(widths[place], room / (len(narrowest_first) - done))
            room -= widths[place]
    for row, cells in enumerate(zip(*texts, strict=True)):
        x, y, ink = LEFT, top + (row + 1) * _ROW, LIGHT.text if row else LIGHT.muted
        for text, width, is_words in zip(cells, widths.tolist(), worded.tolist(), strict=True):
            pages.text(text, x if is_words else x + width, y - 6, _PIXELS, ink, room=width, ends_there=not is_words)
            x += width + _GAP
        pages.rule(y)
    return top + (rows + 1) * _ROW
