"""The top of a page for managers: its title, and cards with the figures that matter most."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from ltlgui.analysis.comparison import Comparison
from ltlgui.analysis.formatting import format_measure, format_share, rounded_like
from ltlgui.printing.pages import LEFT, TOP, WIDTH, Pages
from ltlgui.reports.reported_plan import AS_PLANNED
from ltlgui.theme import LIGHT

COLUMNS, GUTTER = 3, 16.0
COLUMN = (WIDTH - (COLUMNS - 1) * GUTTER) / COLUMNS
_CARD = 56.0


def print_title(pages: Pages, title: str, subtitle: str) -> float:
    """Starts a page. Like the other functions here, it returns the height at which it ends."""
    pages.turn()
    pages.text(title, LEFT, TOP + 20, 24, bold=True)
    return pages.paragraph(subtitle, TOP + 30, LIGHT.muted)


def print_headlines(pages: Pages, figures: list[tuple[str, str]], top: float) -> float:
    for place, (name, value) in enumerate(figures):
        card = QRectF(LEFT + place * (COLUMN + GUTTER), top, COLUMN, _CARD)
        pages.painter.setPen(Qt.PenStyle.NoPen)
        pages.painter.setBrush(QColor(LIGHT.window))
        pages.painter.drawRoundedRect(card, 6, 6)
        pages.text(name, card.left() + 12, top + 19, 11, LIGHT.muted, room=COLUMN - 16)
        pages.text(value, card.left() + 12, top + 44, 21 if len(value) < 15 else 15, bold=True, room=COLUMN - 16)
    return top + _CARD


def saving_headline(amount: float) -> str:
    return "Saving" if amount >= 0 else "Extra cost"


def print_planned_saving(pages: Pages, top: float, comparison: Comparison) -> float:
    by_key, units = {each.key: each for each in comparison.figures}, comparison.units
    timed = by_key.get("timetable_cost")
    cost, how = (timed, "with timetables") if timed and timed.change is not None else (by_key["cost"], "as planned")
    saved = rounded_like(-(cost.change or 0.0), cost.first or 0.0)
    figures = [
        (f"{saving_headline(saved)} per {units.period}, {how}", format_measure(abs(saved), units.money)),
        ("Share of today's cost", format_share(abs(cost.relative_change or 0.0), 2)),
        (f"Today's plan, per {units.period}", format_measure(cost.first, units.money)),
    ]
    y = pages.paragraph(f"{comparison.headline} {AS_PLANNED}", print_headlines(pages, figures, top + 10) + 8)
    for warning in comparison.warnings:
        y = pages.paragraph(warning, y + 2, LIGHT.danger)
    return y
