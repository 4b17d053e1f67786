"""The report's last page: how the solver closed in on the plan, and what it had to say."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPicture

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.printing.pages import LEFT, TOP, WIDTH, Pages
from ltlgui.project.scenario import Solution
from ltlgui.theme import LIGHT

_HEIGHT, _MOST_NOTES = 300.0, 8
_EXPLANATION = (
    "The solver looks for cheaper plans, and at the same time proves a lower bound: no plan that keeps the rules can "
    "cost less. The best possible plan lies between the two lines."
)


def record_plot(costed: CostedPlan, solution: Solution) -> QPicture | None:
    """Records the plot, so that any thread can print it. Its widget may be painted only on the GUI thread."""
    # The bounds of an out-of-date plan are those of another network.
    if not solution.history or costed.out_of_date:
        return None
    from ltlgui.panels.convergence_plot import Curve, paint_plot  # pyqtgraph is slow to load.

    recording = QPicture()
    with QPainter(recording) as painter:
        paint_plot(
            painter,
            QRectF(0, 0, WIDTH, _HEIGHT),
            [Curve("This plan", solution.history, costed.network.units.money)],
            860,
        )
    return recording


def print_convergence(pages: Pages, solution: Solution, plot: QPicture) -> None:
    pages.turn()
    pages.text("How the plan was found", LEFT, TOP + 18, 20, bold=True)
    y = pages.paragraph(_EXPLANATION, TOP + 32, LIGHT.muted) + 12
    painter, page = pages.painter, pages.painter.device()
    painter.save()
    painter.translate(LEFT, y)
    # Qt scales a recording from the screen's resolution to the page's, but this one is in the page's units already.
    painter.scale(plot.logicalDpiX() / page.logicalDpiX(), plot.logicalDpiY() / page.logicalDpiY())
    painter.drawPicture(0, 0, plot)
    painter.restore()
    y += _HEIGHT + 10
    for note in solution.notes[:_MOST_NOTES]:
        y = pages.paragraph(note, y + 4, LIGHT.muted)
