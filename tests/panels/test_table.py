import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from ltlgui.analysis.table import Column
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.table.panel import TablePanel

CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def panel(qtbot):
    qtbot.addWidget(panel := TablePanel())
    names = Column.of_texts("From", ["T10", "São Paulo", "=1+1", "T2"], editable=True)
    panel.set_columns([names, Column("Load", np.array([1234.5678, np.nan, 7, 20000]), editable=True)])
    return panel


def names(panel):
    return [panel.view.table.index(row, 0).data() for row in range(panel.view.table.rowCount())]


def test_sorting_is_natural_and_blanks_come_last_either_way(panel):
    panel.view.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert names(panel) == ["=1+1", "São Paulo", "T2", "T10"]
    panel.view.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    assert names(panel) == ["=1+1", "T10", "T2", "São Paulo"]
    panel.view.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    assert names(panel) == ["T2", "T10", "=1+1", "São Paulo"]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("SAO", ["São Paulo"]),
        ("load > 100", ["T10", "T2"]),
        ("t1 load>=7", ["T10"]),
        ("from = t2", ["T2"]),
        ("=1+1", ["=1+1"]),
        ("load < lots", []),
    ],
)
def test_the_filter_takes_words_and_conditions(panel, query, found):
    panel.filter.setText(query)
    assert names(panel) == found


def test_a_copy_is_exact_holds_no_formula_and_pastes_back_as_no_change(panel, qtbot):
    panel.view.selectAll()
    qtbot.keyClick(panel.view, Qt.Key.Key_C, CONTROL)
    assert QGuiApplication.clipboard().text() == "T10\t1234.5678\nSão Paulo\t\n'=1+1\t7\nT2\t20000\n"
    with qtbot.assertNotEmitted(panel.view.table.edited):
        qtbot.keyClick(panel.view, Qt.Key.Key_V, CONTROL)


def test_a_paste_lands_on_the_rows_as_they_are_sorted(panel, qtbot):
    panel.view.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    panel.view.setCurrentIndex(panel.view.table.index(0, 1))
    QGuiApplication.clipboard().setText("5\r\n\r\n6\r\n")
    with qtbot.waitSignal(panel.view.table.edited) as edited:
        panel.view.paste()
    assert edited.args[0] == [CellEdit(3, 1, "5"), CellEdit(0, 1, ""), CellEdit(2, 1, "6")]


def test_a_block_that_does_not_fit_is_refused_whole(panel, qtbot):
    panel.view.setCurrentIndex(panel.view.table.index(3, 1))
    QGuiApplication.clipboard().setText("1\n2\n")
    with qtbot.assertNotEmitted(panel.view.table.edited), qtbot.waitSignal(panel.view.refused) as refusal:
        panel.view.paste()
    assert "2 × 1" in refusal.args[0]
