import math

import pytest

from ltlgui.analysis.figures import format_amount, format_change, gap_sentence


@pytest.mark.parametrize(
    ("value", "text"),
    [(55209233.4, "55,209,233"), (1256.973, "1,256.97"), (12, "12"), (0.012, "0.012"), (-0.0, "0"), (math.inf, "–")],
)
def test_amounts(value, text):
    assert format_amount(value) == text


def test_changes_carry_their_sign():
    assert [format_change(value) for value in (1500, -2.5, 0)] == ["+1,500", "−2.50", "0"]


@pytest.mark.parametrize(
    ("gap", "words"),
    [
        (0.4, "more than 0.4% cheaper"),
        (100, "than 50% cheaper"),
        (0.011, "0.02%"),
        (0.01, "optimal"),
        (None, "no lower"),
    ],
)
def test_the_gap_sentence_never_promises_too_much(gap, words):
    assert words in gap_sentence(gap)
