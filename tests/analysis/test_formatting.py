import math
import re

import numpy as np
import pytest
from PySide6.QtGui import QTextLayout

from ltlgui.analysis.formatting import (
    format_amount,
    format_change,
    format_gap,
    format_usual_count,
    format_way,
    gap_sentence,
    notes_beside,
    with_unit,
)
from ltlgui.analysis.table import Column


@pytest.mark.parametrize(
    ("value", "text"),
    [(55209233.4, "55,209,233"), (1256.973, "1,256.97"), (12, "12"), (0.012, "0.012"), (-0.0, "0"), (math.inf, "–")],
)
def test_amounts(value, text):
    assert format_amount(value) == text


def test_changes_carry_their_sign():
    assert [format_change(value) for value in (1500, -2.5, 0)] == ["+1,500", "−2.50", "0"]


@pytest.mark.parametrize("gap", [0.02, 0.4, 7.86])
def test_the_sentence_repeats_the_gap_and_gives_no_second_figure(gap):
    assert re.findall(r"[\d.]+%", gap_sentence(gap)) == [format_gap(gap)]


@pytest.mark.parametrize(("gap", "words"), [(0, "proven optimal"), (0.004, "within 0.01%"), (None, "no lower")])
def test_only_a_closed_gap_is_proven_optimal(gap, words):
    assert words in gap_sentence(gap)


@pytest.mark.parametrize(
    ("number", "unit", "text"),
    [("5", "", "5"), ("5", "USD", "5 USD"), ("−5", "$", "−$5"), ("0.03", "€/kg", "€0.03/kg"), ("–", "lb", "–")],
)
def test_a_unit_follows_its_number_and_a_currency_sign_leads(number, unit, text):
    assert with_unit(number, unit) == text


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([1, 2.5, 12000], ["1.00", "2.50", "12,000.00"]),
        ([0.3, 5000.5, 12000.25], ["<1", "5,000", "12,000"]),
        ([0.01234, 0.02, 1], ["0.0123", "0.0200", "1.0000"]),
        ([0.006, 0.008], ["0.006", "0.008"]),
        ([3, math.nan, 0], ["3", "", "0"]),
    ],
)
def test_a_column_has_one_number_of_decimals(values, texts):
    column = Column("Any", np.array(values))
    assert [column.text(row) for row in range(len(values))] == texts


@pytest.mark.parametrize(
    ("mean", "text"),
    [
        (2.01, "2 trailers"),
        (2.3, "usually 2 trailers, sometimes 3"),
        (1.7, "usually 2 trailers, sometimes 1"),
        (0.7, "usually 1 trailer, sometimes none"),
        (0.3, "usually none, sometimes 1 trailer"),
        (0.01, "rarely 1 trailer"),
        (0, "none"),
    ],
)
def test_a_mean_count_is_told_in_whole_numbers(mean, text):
    assert format_usual_count(mean, "trailer") == text


@pytest.mark.parametrize("names", [("القاهرة", "תל אביב 2"), ("תל אביב", "Paris"), ("Paris", "İzmir")])
def test_a_way_runs_from_left_to_right_in_any_script(qapp, names):
    text = format_way(*names)
    layout = QTextLayout(text)
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    first, arrow, second = (line.cursorToX(text.index(part) + 1)[0] for part in (names[0], " → ", names[1]))
    assert first < arrow < second


def test_a_wide_gap_is_never_told_as_a_saving():
    agreement = "Independent searches came within 0.1% of each other."
    assert "7.50%" in gap_sentence(7.5, [agreement])
    running, plain, agreed = (gap_sentence(40, notes) for notes in (None, [], ["Another note.", agreement]))
    assert not any("40" in each for each in (running, plain, agreed)) and len({running, plain, agreed}) == 3
    assert agreed.endswith(agreement) and notes_beside(agreed, ["Another note.", agreement]) == ("Another note.",)
