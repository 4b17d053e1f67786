"""Rows that are not freight, and the dates of those that are."""

import datetime

import pytest

from tests.importing.samples import demand, write_xlsx

YARDS = "id,x,y\nA,0,0\nB,30,40\nC,9,9\n"
MAY = [day for day in (datetime.date(2025, 5, 5) + datetime.timedelta(n) for n in range(21)) if day.weekday() < 5]


@pytest.fixture
def total(run_import):
    def total(text, *words, **files):
        run = run_import(*words, yards=YARDS, export=text, **files)
        assert run.network, run.printed
        return run.network.demand.quantity.sum()

    return total


def dated(header, cells):
    return f"{header},from,to,kg\n" + "".join(f"{cells(day)},A,B,10\n" for day in MAY)


@pytest.mark.parametrize(
    "text",
    [
        "Job,from,to,kg\nJ1,A,B,10\nJ2,A,B,20\nZwischensumme,A,B,30\nJ3,B,C,5\nZwischensumme,B,C,5",
        "from,to,kg,Remark\nA,B,10,\nA,B,20,\nB,C,5,\nB,C,35,Grand total",
        "Client,from,to,kg\nAcme,A,B,10\nAcme,A,B,20\nAcme total,,,30\nBolt,B,C,5\nBolt total,,,5",
        "from,to,kg\nA,B,10\nA,B,20\n,,30\nB,C,5\n,,5",
        "Client,from,to,kg\nAcme,A,B,10\nTotal Wine,A,B,20\nTOTAL,B,C,5",
    ],
)
def test_totals_in_any_column_are_known_by_their_sums(total, text):
    assert total(text) == 35


def test_a_total_at_the_end_of_a_long_file(total):
    assert total("Job,from,to,kg\n" + "".join(f"J{n},A,B,2\n" for n in range(1200)) + "Total,A,B,2400") == 2400


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("State", "Done", "CANCELED"),
        ("X", "ok", "storniert"),
        ("Void", "N", "Y"),
        ("Annulé", "N", "O"),
        ("Storno", "", "1"),
    ],
)
def test_cancelled_loads_are_left_out_unless_wanted(run_import, total, heading, good, bad):
    text = f"from,to,kg,{heading}\nA,B,1,{good}\nA,B,20,{bad}\nB,C,4,{good}"
    assert run_import(yards=YARDS, export=text).warns("1 row was left out (row 3)", bad)
    assert (total(text), total(text, f"--keep={heading}=*")) == (5, 25)


def test_rows_are_kept_or_dropped_by_a_columns_value(run_import, total):
    text = "from,to,kg,Mode\nA,B,1,LTL\nA,B,2,ltl plus\nA,B,4,Parcel\nA,B,8,FTL\nA,B,16,"
    assert total(text, "--keep", "Mode=LTL*") == 3
    assert total(text, "--drop", "mode=FTL", "--drop", "mode=") == 7
    assert total(text, "--keep", "D=Parcel", "--keep", "D=FTL") == 12
    assert "has no column “Kind”" in run_import("--drop", "Kind=x", yards=YARDS, export=text).printed


def test_the_same_shipment_in_two_files_counts_once(total):
    first = "Waybill,from,to,kg\nW1,A,B,1\nW2,A,B,2"
    assert total(first, later="Waybill,from,to,kg\nW2,A,B,2.0\nW3,A,B,2") == 5


def test_files_that_overlap_without_numbers_are_a_question(run_import, total):
    text = dated("date", str)
    assert "--repeats once" in run_import(yards=YARDS, export=text, later=text).printed
    assert [total(text, "--repeats", each, later=text) for each in ("once", "all")] == [150, 300]


def test_a_weight_that_stands_on_each_leg_is_a_question(run_import, total):
    text = "PRO,from,to,kg\n1001,A,B,50\n1001,B,C,50\n1002,B,A,7"
    assert "“1001” has 50 in rows 2 and 3" in run_import(yards=YARDS, export=text).printed
    assert demand(run_import("--repeats=once", yards=YARDS, export=text).network) == {("A", "C"): 50, ("B", "A"): 7}
    assert total("PRO,from,to,kg\n1001,A,B,50\n1001,A,B,30\n1002,B,A,7\n1002,B,A,7") == 94


def test_a_few_bad_rows_are_left_out_with_one_flag(run_import):
    text = dated("date", str) + "2025-05-06,A,B,-10\n,A,B,10\n2025-05-07,A,,10\n2025-05-07,A,B,1,000\n"
    assert "--skip-bad-rows" in run_import("--period=week", yards=YARDS, export=text).printed
    run = run_import("--period=week", "--skip-bad-rows", yards=YARDS, export=text)
    assert demand(run.network) == {("A", "B"): 50} and "--skip-bad-rows" not in run.printed
    assert all(
        run.warns(part) for part in ("row 17 (quantity is -10", "row 18 (the date", "row 19 (the term", "row 20")
    )


def test_a_column_that_is_mostly_bad_is_not_skipped(run_import):
    text = "from,to,quantity\nA,B,5\n" + "A,B,-1\n" * 20
    assert run_import("--skip-bad-rows", yards=YARDS, export=text).network is None


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Year,Month,Day", lambda day: f"{day.year},{day.month},{day.day}"),
        ("Tag,Monat,Jahr", lambda day: f"{day.day},Mai,25"),
        ("Jahr,Kuu,Paev", lambda day: f"{day.year},{day.month},{day.day}"),
        ("Week,Weekday", lambda day: f"{day:%V,%a}"),
        *(("Date", f"{{:{form}}}".format) for form in ("%y/%m/%d", "%m.%d.%y", "%d%m%Y", "1%y%m%d", "%Y%m%d0830")),
    ],
)
def test_the_period_that_is_asked_for_is_the_one_given(total, header, cells):
    assert [total(dated(header, cells), "--period", each) for each in ("day", "week")] == [10, 50]


def test_periods_are_known_by_their_cells(total):
    assert total("Kipindi,from,to,kg\n05/2025,A,B,10\n06/2025,A,B,30", "--period=month") == 20


def test_weeks_of_two_years_stay_apart(total):
    assert total("Jahr,KW,from,to,kg\n2024,7,A,B,10\n2025,7,A,B,30", "--period=week") == 20


def test_days_that_run_on_settle_the_order_and_a_flag_overrules_them(total):
    text = "date,from,to,kg\n" + "".join(f"06.0{day}.2025,A,B,10\n" for day in range(2, 7))
    assert [total(text, "--period=month", *flag) for flag in ((), ["--date-order=mdy"], ["--date-order=dmy"])] == [
        50,
        50,
        10,
    ]


def test_dates_that_excel_swapped_are_swapped_back(run_import, tmp_path):
    cells = [day.replace(month=day.day, day=5) if day.day <= 12 else f"{day:%d/%m/%Y}" for day in MAY]
    book = write_xlsx(
        tmp_path / "a.xlsx", Loads=[["date", "from", "to", "kg"], *([each, "A", "B", 10] for each in cells)]
    )
    run = run_import(book, "--period=week", yards=YARDS)
    assert demand(run.network) == {("A", "B"): 50} and run.warns("swapped back")


@pytest.mark.parametrize("date", ["1899-12-30", "9999-12-31", "2052-05-06"])
def test_a_placeholder_is_no_week(run_import, date):
    run = run_import("--period=week", yards=YARDS, export=dated("date", str) + f"{date},A,B,10")
    assert demand(run.network) == {("A", "B"): 50} and run.warns("(row 17)", date)


@pytest.mark.parametrize("months", [("2025-01-31", "2025-02-28"), ("Jan 2025", "Feb 2025")])
def test_monthly_totals_give_a_weeks_share(run_import, months):
    run = run_import("--period=week", yards=YARDS, export="Month,from,to,kg\n{},A,B,400\n{},A,B,470".format(*months))
    assert demand(run.network) == {("A", "B"): pytest.approx(100, abs=0.1)} and run.warns("totals for 2 months")


def test_two_systems_lists_of_one_shipment_agree_only_in_its_number_and_weight(total):
    moved = "Waybill,date,from,to,kg\n0088001,05.05.25,A,B,1\n0088002,06.05.25,A,B,2"
    assert (
        total(moved, billed="Shipment No,Invoice date,from,to,kg\n88002,2025-05-20,A,B,2\n88003,2025-05-20,A,B,4") == 7
    )
