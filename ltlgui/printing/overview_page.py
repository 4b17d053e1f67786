"""The report's page on the plan as planned: the headline figures, the map and the key figures."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPen

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_measure
from ltlgui.analysis.key_figures import FIGURES, caption, quality_sentence, reported_figures
from ltlgui.analysis.rankings import rankings_summary
from ltlgui.canvas.painting.map_image import paint_map, whole_network
from ltlgui.canvas.scene.base_map import CREDIT
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.printing.headlines import COLUMN, COLUMNS, GUTTER, print_headlines
from ltlgui.printing.pages import LEFT, RIGHT, WIDTH, Pages, text_width
from ltlgui.theme import LIGHT

_ROW = 19.0
_HEADLINES = "cost", "cost_per_unit", "utilisation"
_COSTS = "line_haul", "unused_cost", "handling", "empties", "cost_per_distance", "cost_per_demand", "lower_bound", "gap"
_MOST_REMARKS = 3
# The map is laid out larger than it is printed, since paper can carry finer detail than a screen.
_MAP_REDUCTION = 0.75


def print_overview(pages: Pages, top: float, costed: CostedPlan, timetable_leads: bool = True) -> None:
    units = costed.network.units
    figures = {
        key: (
            caption(key, costed.network) if key in FIGURES else figure.name(units),
            figure.text(round(value) if value and _counts_trailers(key) else value, 1 if key != "gap" else 2, units),
        )
        for key, (figure, value) in reported_figures(costed).items()
    }
    figures["cost"] = f"Cost per {units.period}", figures["cost"][1]
    figures["unused_cost"] = "…of which unused room", figures["unused_cost"][1]
    timed = costed.timed
    headlines = [figures.pop(key) for key in _HEADLINES[: 2 if timed and timetable_leads else None]]
    if timed and timetable_leads:
        # What the timetable costs is what will be spent.
        cost, freight = timed.evaluation.cost, costed.problem.demands.quantity.sum() or math.nan
        (per_period, before), (per_unit, _) = headlines
        headlines = [
            (f"{per_period}, with timetable", format_measure(cost, units.money)),
            (f"{per_unit}, with timetable", format_measure(cost / freight, units.money)),
            ("Without the timetable", before),
        ]
    y = print_headlines(pages, headlines, top + 10) + 6
    for text in filter(None, (rankings_summary(costed), quality_sentence(costed))):
        y = pages.paragraph(text, y + 2)
    if timed:
        remark = f"The timetable has {timed.cost_sentence} The other figures are without it."
        y = pages.paragraph(remark, y + 2, LIGHT.accent)
    for rule in costed.evaluation.broken_rules[:_MOST_REMARKS]:
        y = pages.paragraph(rule.message, y + 2, LIGHT.danger)

    rows = math.ceil(len(figures) / COLUMNS)
    figures_top = pages.bottom - rows * _ROW
    _print_map(pages, costed, QRectF(LEFT, y + 10, WIDTH, figures_top - y - 30))
    for place, (name, value) in enumerate([*map(figures.pop, _COSTS), *figures.values()]):
        column, row = divmod(place, rows)
        x, baseline = LEFT + column * (COLUMN + GUTTER), figures_top + (row + 1) * _ROW - 6
        pages.text(name, x, baseline, 11, LIGHT.muted, room=COLUMN - text_width(value, 11) - 4)
        pages.text(value, x + COLUMN, baseline, 11, ends_there=True)
        pages.rule(baseline + 5.5, x, x + COLUMN)


def _counts_trailers(key: str) -> bool:
    return key.endswith("trailers") or key.startswith("trips:")


def _print_map(pages: Pages, costed: CostedPlan, frame: QRectF) -> None:
    painter, scene = pages.painter, MapScene(costed.network, costed)
    painter.save()
    painter.translate(frame.topLeft())
    painter.scale(_MAP_REDUCTION, _MAP_REDUCTION)
    paint_map(painter, scene, whole_network(scene, frame.width() / _MAP_REDUCTION, frame.height() / _MAP_REDUCTION))
    painter.restore()
    painter.setPen(QPen(QColor(LIGHT.border), 0.7))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
    if costed.network.geographic:
        pages.text(CREDIT, RIGHT, frame.bottom() + 10, 8, LIGHT.muted, ends_there=True)
