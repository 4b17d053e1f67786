"""The report's first page: the headline figures, the map, the key figures and the convergence plot."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPicture

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import HEADLINES, SUMMARY, summary_texts, verdict
from ltlgui.canvas.painting.export import paint_map, whole_network
from ltlgui.canvas.scene.base_map import CREDIT
from ltlgui.canvas.scene.picture import Picture
from ltlgui.printing.pages import BOTTOM, LEFT, RIGHT, TOP, WIDTH, Pages
from ltlgui.project.scenario import Solution
from ltlgui.theme import LIGHT

_COLUMNS, _GUTTER, _ROW = 3, 16.0, 19.0
_COLUMN = (WIDTH - (_COLUMNS - 1) * _GUTTER) / _COLUMNS
_PLOT = 205.0
_MOST_REMARKS = 3
# The map is laid out larger than it is printed, since paper can carry finer detail than a screen.
_MAP_REDUCTION = 0.75


def record_plot(costed: CostedPlan, solution: Solution) -> QPicture | None:
    """The plot is a widget, which only the GUI thread may paint. Any thread may replay this recording of it."""
    # The bounds of an out-of-date plan are those of another network.
    if not solution.history or costed.out_of_date:
        return None
    from ltlgui.panels.convergence import Curve, paint_plot  # pyqtgraph is slow to load.

    recording = QPicture()
    with QPainter(recording) as painter:
        paint_plot(painter, QRectF(0, 0, WIDTH, _PLOT), [Curve("This plan", solution.history)], 860)
    return recording


def print_overview(pages: Pages, title: str, costed: CostedPlan, solution: Solution, plot: QPicture | None) -> None:
    figures = {key: (SUMMARY[key].label, text) for key, text in summary_texts(costed).items()}
    pages.turn()
    pages.text(title, LEFT, TOP + 20, 24, bold=True)
    y = _print_headlines(pages, [figures.pop(key) for key in HEADLINES], TOP + 38)
    y = pages.paragraph(verdict(costed), y + 8)
    for rule in costed.evaluation.broken_rules[:_MOST_REMARKS]:
        y = pages.paragraph(rule.message, y + 2, LIGHT.danger)
    for note in () if costed.out_of_date else solution.notes[:_MOST_REMARKS]:
        y = pages.paragraph(note, y + 2, LIGHT.muted)

    rows = math.ceil(len(figures) / _COLUMNS)
    figures_top = BOTTOM - rows * _ROW - (_PLOT + 14 if plot is not None else 0)
    _print_map(pages, costed, QRectF(LEFT, y + 10, WIDTH, figures_top - y - 30))
    for place, (name, value) in enumerate(figures.values()):
        column, row = divmod(place, rows)
        x, baseline = LEFT + column * (_COLUMN + _GUTTER), figures_top + (row + 1) * _ROW - 6
        pages.text(name, x, baseline, 11, LIGHT.muted)
        pages.text(value, x + _COLUMN, baseline, 11, ends_there=True)
        pages.rule(baseline + 5.5, x, x + _COLUMN)
    if plot is not None:
        _print_plot(pages.painter, plot)


def _print_plot(painter: QPainter, plot: QPicture) -> None:
    painter.save()
    painter.translate(LEFT, BOTTOM - _PLOT)
    # Qt scales a recording from the screen's resolution to the page's, but this one is in the page's units already.
    page = painter.device()
    painter.scale(plot.logicalDpiX() / page.logicalDpiX(), plot.logicalDpiY() / page.logicalDpiY())
    painter.drawPicture(0, 0, plot)
    painter.restore()


def _print_headlines(pages: Pages, figures: list[tuple[str, str]], top: float) -> float:
    for place, (name, value) in enumerate(figures):
        card = QRectF(LEFT + place * (_COLUMN + _GUTTER), top, _COLUMN, 56)
        pages.painter.setPen(Qt.PenStyle.NoPen)
        pages.painter.setBrush(QColor(LIGHT.window))
        pages.painter.drawRoundedRect(card, 6, 6)
        pages.text(name, card.left() + 12, top + 19, 11, LIGHT.muted)
        pages.text(value, card.left() + 12, top + 44, 21 if len(value) < 15 else 13, bold=True, room=_COLUMN - 16)
    return top + 56


def _print_map(pages: Pages, costed: CostedPlan, frame: QRectF) -> None:
    painter, picture = pages.painter, Picture(costed.network, costed)
    painter.save()
    painter.translate(frame.topLeft())
    painter.scale(_MAP_REDUCTION, _MAP_REDUCTION)
    paint_map(painter, picture, whole_network(picture, frame.width() / _MAP_REDUCTION, frame.height() / _MAP_REDUCTION))
    painter.restore()
    painter.setPen(QPen(QColor(LIGHT.border), 0.7))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
    if costed.network.geographic:
        pages.text(CREDIT, RIGHT, frame.bottom() + 10, 8, LIGHT.muted, ends_there=True)
