"""The report's first page where there is a history: the saving against today's plan, or else the replayed cost."""

from PySide6.QtCore import QRectF

from ltlgui.analysis.formatting import (
    NO_VALUE,
    format_change,
    format_count,
    format_dates,
    format_measure,
    format_share,
    rounded_like,
    shown_difference,
    with_unit,
)
from ltlgui.analysis.replayed_cost import REPLAY_HELP, ReplayedCost
from ltlgui.analysis.saving import Saving
from ltlgui.printing.headlines import print_headlines, saving_headline
from ltlgui.printing.night_charts import print_nights, print_weeks
from ltlgui.printing.pages import LEFT, RIGHT, WIDTH, Pages
from ltlgui.reports.reported_plan import ReportedPlan, rates_sentence
from ltlgui.theme import LIGHT

_ROW, _COLUMN = 19.0, 150.0
_TALLEST_CHART, _LOWEST_CHART, _SHARE_OF_WEEKS = 370.0, 110.0, 0.4
MODELLED = "Today's cost is modelled at the same rates as this plan's. It is not taken from the books."


def print_replay(pages: Pages, top: float, reported: ReportedPlan) -> None:
    replayed, saving = reported.replayed, reported.saving
    assert replayed is not None
    y = print_headlines(pages, _saving_figures(saving) if saving else _cost_figures(replayed), top + 10) + 6
    if saving:
        told = saving.headline, saving.year_sentence, saving.spread_sentence, _range_sentence(saving)
        y = pages.paragraph(" ".join(filter(None, told)), y + 2)
        for text in filter(None, (saving.scenario.trial, saving.late_sentence)):
            y = pages.paragraph(text, y + 2)
        for warning in saving.warnings:
            y = pages.paragraph(warning, y + 2, LIGHT.danger)
    y = _print_table(pages, reported, replayed, y + 8) + 8

    headline, *reasons = reported.replay_sentences
    dates = replayed.replayed.nights.dates
    if not saving or replayed.other_freight:
        y = pages.paragraph(headline, y + 2)
    for reason in reasons:
        y = pages.paragraph(reason, y + 2, LIGHT.warning)
    basis = f"{REPLAY_HELP} The nights are those of {format_dates(dates)}."
    y = pages.paragraph(f"{MODELLED} {saving.basis_sentence}" if saving else basis, y + 2)
    y = pages.paragraph(rates_sentence(replayed.costed.network), y + 4) + 12

    money, room = replayed.costed.network.units.money, pages.bottom - y
    has_weeks = saving is not None and len(saving.weeks.mondays) > 1 and room * _SHARE_OF_WEEKS >= _LOWEST_CHART
    frame = QRectF(LEFT, y, WIDTH, min(room * (1 - _SHARE_OF_WEEKS * has_weeks), _TALLEST_CHART))
    ours, todays = (saving.ours, saving.todays.replay.cost_by_night) if saving else (replayed.replayed, None)
    print_nights(pages, frame, dates, ours.replay.cost_by_night, todays, money)
    if saving and has_weeks:
        below = QRectF(LEFT, frame.bottom() + 10, WIDTH, frame.height() * _SHARE_OF_WEEKS / (1 - _SHARE_OF_WEEKS) - 10)
        print_weeks(pages, below, saving.weeks, money)


def _range_sentence(saving: Saving) -> str:
    if (ends := saving.year_range) is None:
        return ""
    least, most = (saving.money(float(f"{each:.3g}")) for each in ends)
    return f"A year of weeks like the worst would save {least}, and like the best {most}." * (least != most)


def _saving_figures(saving: Saving) -> list[tuple[str, str]]:
    name = saving_headline(saving.amount)
    per_year = NO_VALUE if saving.per_year is None else saving.money(float(f"{abs(saving.per_year):.3g}"))
    return [
        (f"{name} per {saving.period}, replayed", saving.amount_text),
        (f"{name} per year, about", per_year),
        ("Share of today's cost", format_share(abs(saving.share), 1)),
    ]


def _cost_figures(replayed: ReplayedCost) -> list[tuple[str, str]]:
    units = replayed.costed.network.units
    how = "by the timetable" if replayed.costed.timed else "as planned"
    return [
        (f"Cost per {replayed.period}, replayed", format_measure(replayed.cost, units.money)),
        (f"Cost per {units.period}, {how}", format_measure(replayed.planned, units.money)),
        ("Replayed on", format_count(len(replayed.replayed.nights.dates), "night")),
    ]


def _print_table(pages: Pages, reported: ReportedPlan, replayed: ReplayedCost, top: float) -> float:
    """Prints the replayed figures, beside today's if there are any, and returns where they end."""
    headings = ["This plan", "Today's plan", "Difference"] if reported.saving else ["This plan"]
    y = _print_row(pages, f"Per {replayed.period}", headings, top, LIGHT.muted)
    for number, (figure, values, is_part) in enumerate(reported.compared_rows):
        unit, level = replayed.costed.network.units.fill(figure.unit), replayed.cost if is_part else max(values)
        cells = [format_measure(rounded_like(each, level), unit) for each in values]
        if reported.saving:
            cells.append(with_unit(format_change(rounded_like(shown_difference(*values), level)), unit))
        y = _print_row(pages, figure.label, cells, y, bold=not number, indent=12 * is_part)
    return y


def _print_row(
    pages: Pages, name: str, cells: list[str], top: float, colour: str = LIGHT.text, bold: bool = False, indent: int = 0
) -> float:
    baseline = top + _ROW - 6
    pages.text(name, LEFT + indent, baseline, 11, colour, bold=bold)
    for place, cell in enumerate(cells, 1 - len(cells)):
        pages.text(cell, RIGHT + place * _COLUMN, baseline, 11, colour, bold=bold, room=_COLUMN - 6, ends_there=True)
    pages.rule(top + _ROW)
    return top + _ROW
