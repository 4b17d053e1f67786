import math
from xml.etree import ElementTree

from PySide6.QtGui import QImage

from ltlgui import theme
from ltlgui.panels.convergence_plot import Curve, export_plot, focused_range
from solver.running.progress import HistoryPoint

HISTORY = [HistoryPoint(*each) for each in ((0, math.inf, 0), (0.1, 9000, 10), (1, 1020, 990), (5, 1010, 1000))]


def test_a_poor_first_plan_does_not_flatten_the_rest():
    low, high = focused_range([Curve("Run", HISTORY)])
    assert low < 990 and high > 1020 and high - low < 100


def test_the_plot_is_exported_with_its_lines(qapp, tmp_path):
    for name in ("plot.png", "plot.svg"):
        export_plot([Curve("Run 1", HISTORY)], tmp_path / name)
    image = QImage(str(tmp_path / "plot.png"))
    assert theme.LIGHT.series[0] in {image.pixelColor(image.width() // 3, y).name() for y in range(image.height())}
    assert "Run 1" in "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
