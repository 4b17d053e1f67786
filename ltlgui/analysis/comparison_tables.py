"""A comparison as three tables: the key figures, the services and the load-plan entries."""

from functools import partial

import numpy as np

from ltlgui.analysis.comparison import ComparedFigure, Comparison
from ltlgui.analysis.figures import format_change, rounded_like
from ltlgui.analysis.table import Column, ResultTable, picked

WIDEST_NAME = 140


def figure_columns(comparison: Comparison) -> list[Column]:
    """The cost first, and what is the same in both last."""
    figures = sorted(comparison.figures, key=lambda each: each.change == 0 and each.key != "cost")

    def column(title: str, texts: list[str]) -> Column:
        return Column.of_texts(title, texts, to_the_right=True)

    return [
        Column.of_texts("Figure", [each.figure.label for each in figures]),
        column("Before", [each.figure.text(each.first) for each in figures]),
        column("After", [each.figure.text(each.second) for each in figures]),
        column("Change", [_change(each) for each in figures]),
        column("%", [_signed_percent(each.relative_change, "%") if each.change else "" for each in figures]),
    ]


def service_columns(comparison: Comparison) -> list[Column]:
    return [*changed_services_table(comparison).values()]


def entry_columns(comparison: Comparison) -> list[Column]:
    keys = "terminal", "destination", "next_before", "next_after", "freight"
    return [*picked(changed_entries_table(comparison), *keys).values()]


def changed_services_table(comparison: Comparison) -> ResultTable:
    services = (*comparison.added, *comparison.dropped)
    index = {id: place for place, id in enumerate(comparison.ids)}
    sources, targets = np.array([(index[each.source], index[each.target]) for each in services], int).reshape(-1, 2).T
    return {
        "change": Column(
            "Change", (np.arange(len(services)) >= len(comparison.added)).astype(int), ("Added", "Dropped")
        ),
        "from": Column("From", sources, comparison.labels, widest=WIDEST_NAME),
        "to": Column("To", targets, comparison.labels, widest=WIDEST_NAME),
        "cost": Column.of_amounts("Cost", np.array([each.cost for each in services])),
        "trailers": Column.of_amounts("Trailers", np.array([each.trailers for each in services])),
        "load": Column.of_amounts("Load", np.array([each.load for each in services])),
    }


def changed_entries_table(comparison: Comparison) -> ResultTable:
    entries, terminals = comparison.entries, partial(Column.of_terminals, labels=comparison.labels, widest=WIDEST_NAME)
    blank = "The next terminal. Blank where that plan has no such freight."
    freight = np.where(entries.second_next < 0, entries.first_freight, entries.second_freight)
    return {
        "terminal": terminals("At", entries.terminal),
        "destination": terminals("For", entries.destination),
        "next_before": terminals("Before", entries.first_next, tip=blank),
        "next_after": terminals("After", entries.second_next, tip=blank),
        "freight_before": Column("Freight before", entries.first_freight),
        "freight_after": Column("Freight after", entries.second_freight),
        "freight": Column.of_amounts("Freight", freight, "After the change; or before it, where none is left."),
    }


def _change(compared: ComparedFigure) -> str:
    if not compared.change:
        return ""
    if compared.figure.style == "share":
        return _signed_percent(compared.change, " pt")
    return format_change(rounded_like(compared.change, compared.first or 0.0))


def _signed_percent(share: float | None, unit: str) -> str:
    if share is None:
        return ""
    return f"{100 * share:+,.{2 if abs(share) < 0.1 else 1}f}{unit}".replace("-", "−")
