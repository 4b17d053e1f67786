import datetime

import pytest

from ltlgui.importing.dates import day_text, read_date
from ltlgui.importing.numbers import parse_number, read_angle


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "12": 12,
        " 0.5 ": 0.5,
        ".5": 0.5,
        "1,5": 1.5,
        "1,234": 1234,
        "1.234": 1.234,
        "1,234.5": 1234.5,
        "1.234,5": 1234.5,
        "1\xa0234,5": 1234.5,
        "1’234.5": 1234.5,
        "12,34,567": 1234567,
        "1.2E+03": 1200,
        "1,200e3": 1200,
        "１２．５": 12.5,
        "−3": -3,
        "(3)": -3,
        "3-": -3,
        "-$3": -3,
        "R$ 3,50": 3.5,
        "12 kg": 12,
        "6:30": 6.5,
    }.items(),
)
def test_spellings_of_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1,2,3", "1 2", "12k", "T1", "5%", "--3", "1_000", "30 min", "1-2"]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


def test_angles():
    assert read_angle("41°52'30\"N") == 41.875
    assert read_angle("87.65 W") == -87.65
    assert read_angle("8° O") is None


@pytest.mark.parametrize(
    "text",
    [
        "2024-01-31",
        "2024/1/31 08:15",
        "31.01.24",
        "31/1/2024",
        "31 Jan 2024",
        "January 31st, 2024",
        "2024年1月31日",
        "20240131",
        "45322",
        "45322.75",
        "31-ene-24",
        "2024-01-31T23:00:00Z",
        "Wed, 31 Jan 2024",
        "31 de janeiro de 2024",
    ],
)
def test_spellings_of_dates(text):
    assert read_date(day_text(text), "dmy") == datetime.date(2024, 1, 31)
