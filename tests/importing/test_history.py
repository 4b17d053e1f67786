import datetime
import statistics
from dataclasses import replace

import numpy as np
import pytest

from ltlgui.importing.context import Options
from ltlgui.importing.reading.columns import CellNumbering, TextNumbering
from tests.importing.samples import demand, errors, read, table, told

HEADER = "ship date,from,to,weight\n"
HISTORY = HEADER + (
    "2024-01-01,007,NA,10\n2024-01-07 23:59,007,NA,20\n2024-01-08,007,NA,60\n2024-01-15,C,NA,9\n2024-02-01,C,NA,3"
)


def test_rows_add_up_and_the_mean_is_offered():
    imported = read(demand=HISTORY)
    assert demand(imported.network) == {("007", "NA"): 90, ("C", "NA"): 12}
    assert "4 weeks" in told(imported)


@pytest.mark.parametrize(
    ("period", "totals"), [("week", [30, 60, 0, 0]), ("month", [90, 0]), ("day", [10, 20, 60, 0, 0])]
)
def test_the_mean_and_deviation_per_period(period, totals):
    imported = read(Options(period), demand=HISTORY)
    assert demand(imported.network)["007", "NA"] == pytest.approx(statistics.mean(totals))
    assert demand(imported.network, "std_dev")["007", "NA"] == pytest.approx(statistics.stdev(totals))
    assert f"Found {len(totals)} {period}s" in told(imported)


def test_a_column_of_week_numbers():
    network = read(Options("week"), demand="week,from,to,load\n1,007,NA,10\n2,007,NA,20\n2,007,NA,10").network
    assert demand(network) == {("007", "NA"): 20}


def test_the_order_of_a_date_is_found_or_asked_for():
    text = HEADER + "01/02/2024,007,NA,10\n01/03/2024,007,NA,20\n"
    assert "“01/02/2024” is ambiguous" in errors(Options("month"), demand=text)
    for order, mean in ("dmy", 15), ("mdy", 30):
        chosen = replace(table("demand", text), date_order=order)
        assert demand(read(Options("month"), demand=chosen).network) == {("007", "NA"): mean}
    assert demand(read(Options("month"), demand=text + "01/13/2024,007,NA,1").network) == {("007", "NA"): 31}


def test_a_bad_date_matters_only_for_a_mean():
    text = HISTORY + "\nsoon,C,NA,1"
    assert "row 7, column A (ship date): “soon” is not a date" in errors(Options("week"), demand=text)
    assert demand(read(demand=text).network)["C", "NA"] == 13


def test_a_long_column_is_numbered_across_chunks():
    cells = [str(each) for each in np.random.default_rng(1).integers(0, 60_000, 160_000)]
    fast, plain = TextNumbering(), CellNumbering()
    for start in range(0, len(cells), 7000):
        for numbering in fast, plain:
            numbering.add(cells[start : start + 7000])
    (values, codes), (expected_values, expected_codes) = fast.finish(), plain.finish()
    assert (values, codes.tolist()) == (expected_values, expected_codes.tolist())


def shipped_on(*days):
    return HEADER + "".join(f"{datetime.date(2025, 3, 1) + datetime.timedelta(day - 1)},007,NA,10\n" for day in days)


@pytest.mark.parametrize(("days", "mean"), [(range(16, 22), 60), (range(6, 11), 50), (range(5, 33), 70)])
def test_a_week_may_start_on_any_day(days, mean):
    imported = read(Options("week"), demand=shipped_on(*days))
    assert demand(imported.network) == {("007", "NA"): mean} and not imported.findings.warnings


@pytest.mark.parametrize(
    ("period", "days", "words"),
    [
        ("week", range(3, 5), "2 days count as 1 week"),
        ("week", range(6, 14), "8 days count as 2 weeks"),
        ("month", range(16, 46), "30 days count as 2 months"),
    ],
)
def test_parts_of_periods_are_warned_of_with_their_size(period, days, words):
    assert words in told(read(Options(period), demand=shipped_on(*days)))
