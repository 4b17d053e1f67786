"""A comparison as the columns of three tables."""

import numpy as np

from ltlgui.analysis.comparison import Comparison, KeyFigure
from ltlgui.analysis.figures import format_amount, format_change, format_percent, rounded_like
from ltlgui.panels.table.columns import Series

WIDEST_NAME = 140


def figure_columns(comparison: Comparison) -> list[Series]:
    """The cost first, and what is the same in both last."""
    figures = sorted(comparison.figures, key=lambda each: each.change == 0 and each.name != "Cost")

    def column(title: str, texts: list[str]) -> Series:
        return Series.of_texts(title, texts, to_the_right=True)

    return [
        Series.of_texts("Figure", [each.name for each in figures]),
        column("Before", [_level(each, each.first) for each in figures]),
        column("After", [_level(each, each.second) for each in figures]),
        column("Change", [_change(each) for each in figures]),
        column("%", [_signed_percent(each.relative_change, "%") if each.change else "" for each in figures]),
    ]


def service_columns(comparison: Comparison) -> list[Series]:
    services = (*comparison.added, *comparison.dropped)
    index = {id: place for place, id in enumerate(comparison.ids)}
    dropped = np.arange(len(services)) >= len(comparison.added)
    return [
        Series("Change", dropped.astype(int), ("Added", "Dropped")),
        Series("From", np.array([index[each.source] for each in services], int), comparison.labels, widest=WIDEST_NAME),
        Series("To", np.array([index[each.target] for each in services], int), comparison.labels, widest=WIDEST_NAME),
        Series.of_amounts("Cost", np.array([each.cost for each in services])),
        Series.of_amounts("Trailers", np.array([each.trailers for each in services])),
        Series.of_amounts("Load", np.array([each.load for each in services])),
    ]


def entry_columns(comparison: Comparison) -> list[Series]:
    entries, labels = comparison.entries, comparison.labels
    blank = "The next terminal. Blank where that plan has no such freight."
    freight = np.where(entries.second_next < 0, entries.first_freight, entries.second_freight)
    return [
        Series("At", entries.terminal, labels, widest=WIDEST_NAME),
        Series("For", entries.destination, labels, widest=WIDEST_NAME),
        Series("Before", entries.first_next, labels, tip=blank, widest=WIDEST_NAME),
        Series("After", entries.second_next, labels, tip=blank, widest=WIDEST_NAME),
        Series.of_amounts("Freight", freight, "After the change; or before it, where none is left."),
    ]


def _level(figure: KeyFigure, value: float | None) -> str:
    return format_percent(100 * value) if figure.style == "share" and value is not None else format_amount(value)


def _change(figure: KeyFigure) -> str:
    if not figure.change:
        return ""
    if figure.style == "share":
        return _signed_percent(figure.change, " pt")
    return format_change(rounded_like(figure.change, figure.first or 0.0))


def _signed_percent(share: float | None, unit: str) -> str:
    if share is None:
        return ""
    return f"{100 * share:+,.{2 if abs(share) < 0.1 else 1}f}{unit}".replace("-", "−")
