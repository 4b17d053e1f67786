"""Figures whose number depends on the network, such as the trips of each kind of vehicle."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from ltlgui.analysis.key_figures import Figure
from ltlgui.panels.layouts import spaced
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.units import Units

_WIDEST_CAPTION = 180


class FigureList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._grid = spaced(QGridLayout(self), 3)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self.rows: list[tuple[QLabel, QLabel]] = []

    def show_figures(self, figures: Sequence[tuple[Figure, float | None]], units: Units) -> None:
        for row in range(len(self.rows), len(figures)):
            self.rows.append((plain_label(role="muted"), plain_label()))
            self._grid.addWidget(self.rows[row][0], row, 0)
            self._grid.addWidget(self.rows[row][1], row, 1, Qt.AlignmentFlag.AlignRight)
        for (caption, label), (figure, value) in zip(self.rows, figures, strict=False):
            caption.setText(self.fontMetrics().elidedText(figure.label, Qt.TextElideMode.ElideRight, _WIDEST_CAPTION))
            caption.setToolTip(tooltip(figure.help))
            label.setText(figure.text(value, 1, units))
        for row, labels in enumerate(self.rows):
            for label in labels:
                label.setVisible(row < len(figures))
        self.setVisible(bool(figures))
