from dataclasses import replace

import numpy as np
import pytest

from ltlgui.dialogs.prompts import Answer
from tests.window.driving import click_cell, open_small, paste_in_cell, reveal


@pytest.fixture
def demand(window):
    open_small(window)
    return reveal(window, window.data_page.demand)


def first_row(window):
    return window.document.network.demand.quantity[0, 1:4].tolist()


@pytest.mark.parametrize(
    ("text", "values"), [("12,345\t1.250\t7,5", [12.345, 1250, 7.5]), ("12,345\t1.250\t7.5", [12345, 1.25, 7.5])]
)
def test_one_clear_number_settles_the_decimal_mark(window, demand, text, values):
    paste_in_cell(demand, 0, "T2", text)
    assert first_row(window) == values


def test_an_unclear_mark_is_asked_about(window, demand, user):
    user.answers = [Answer.CANCEL, Answer.DECIMAL_COMMA]
    paste_in_cell(demand, 0, "T2", "12,345\t1.250")
    assert window.document.undo_stack.count() == 0
    paste_in_cell(demand, 0, "T2", "12,345\t1.250")
    assert first_row(window)[:2] == [12.345, 1250]
    assert ["12,345" in each for each in user.questions] == [True, True]


def test_both_marks_in_one_block_are_refused(window, demand):
    paste_in_cell(demand, 0, "T2", "1,5\t2,5\t3.5")
    assert "“3.5” cannot be read with a decimal comma" in window.notice.text()
    assert window.document.undo_stack.count() == 0


def test_our_own_cells_need_no_question(window, demand):
    paste_in_cell(demand, 0, "T2", "1.2340")
    demand.view.copy()
    click_cell(demand, 0, "T3")
    demand.view.paste()
    assert first_row(window)[:2] == [1.234, 1.234]


@pytest.mark.parametrize(
    "text",
    [
        "\tT3\tT2\nT1\t1.250\t7,5\nT2\t0\t",
        "Von\tNach\tMenge\nT1\tT2\t7,5\nT1\tT3\t1.000\nt1\tT3\t250\nT2\tT3\t0",
        "T1\tT2\t7,5\nT1\tT3\t1.250\nT2\tT3\t0",
    ],
)
def test_a_block_with_headings_goes_where_they_say(window, demand, text):
    paste_in_cell(demand, 4, "T5", text)
    assert first_row(window) == [7.5, 1250, 1], window.notice.text()
    assert window.document.network.demand.quantity[1, 2] == 0
    assert window.document.undo_stack.count() == 1


def test_a_matrix_with_headings_fills_the_field_on_screen(window, demand):
    demand.measure.setCurrentText("Max. time (h)")
    paste_in_cell(demand, 0, "T2", "\tT1\tT2\nT1\t\t48\nT2\t24\t")
    assert window.document.network.demand.max_hours[[0, 1], [1, 0]].tolist() == [48, 24]
    assert first_row(window) == [1, 1, 1]


def test_an_unknown_name_changes_nothing(window, demand):
    paste_in_cell(demand, 0, "T2", "from\tto\tkg\nT1\tT2\t5\nT1\tNowhere\t6")
    assert "row 3, column B (to): unknown terminal “Nowhere”" in window.notice.text()
    assert window.document.undo_stack.count() == 0


def test_lanes_and_terminals_with_headings(window, demand):
    paste_in_cell(reveal(window, window.data_page.lanes), 0, "distance", "To\tFrom\tMiles\nT2\tT3\t100")
    distance = window.document.network.lanes.distance
    assert (distance[2, 1], np.isfinite(distance).sum()) == (pytest.approx(160.9344), 1)
    paste_in_cell(reveal(window, window.data_page.terminals), 0, "name", "Id\tX\tY\nT2\t1,5\t2\nNew\t3\t4")
    terminals = window.document.network.terminals
    assert [(each.id, each.x) for each in (terminals[1], terminals[-1])] == [("T2", 1.5), ("New", 3)]
    assert len(terminals) == 6


@pytest.mark.parametrize(
    ("text", "said"), [("7\t500", "to itself"), ("origin\tdestination\tquantity\nT1\tT2\t500", "volumes")]
)
def test_a_pasted_quantity_keeps_its_density(window, text, said):
    open_small(window)
    network = window.document.network
    window.document.edit_network("Volume", replace(network, demand=network.demand.with_cells(0, [1, 2], volume=3.0)))
    paste_in_cell(reveal(window, window.data_page.demand), 0, "T1", text)
    assert window.document.network.demand.volume[0, 1:3].tolist() == [1500, 3]
    assert said in window.notice.text() and "in step" in window.notice.text()
