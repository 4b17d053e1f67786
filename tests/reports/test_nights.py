from dataclasses import replace

import pytest

from ltlgui.project.vehicles import Vehicle
from ltlgui.reports.export import export
from tests.analysis.three_in_a_row import in_a_row, with_today
from tests.reports.test_export import column, sheets

# By way of B, each of two lanes needs one trailer, or two on a night with 8 from A to C. Direct, a night costs 400.
FAR = [2, 2, 8, 2, 2] * 2


def workbook(project, tmp_path):
    export(project, tmp_path / "plan.xlsx")
    return sheets(tmp_path / "plan.xlsx")


def test_the_workbook_has_the_replay_the_saving_and_the_nights(tmp_path):
    book = workbook(with_today(in_a_row(FAR, trailers="whole")), tmp_path)
    assert ["Cost", 1000, 1200] in book["Summary"]
    assert any("heavier nights" in row[0] and "set trailers to expected" in row[0] for row in book["Summary"])
    for row in (["Replayed cost", 1200, 2000], ["Planned cost", 1000, 2000], ["Saving per year", 52 * 800, ""]):
        assert row in book["Saving"]
    assert column(book["Nights"], "Cost") == [200, 200, 400, 200, 200] * 2
    assert column(book["Weeks"], "Saving") == [800, 800]
    assert [column(book["Trailers by lane"], f"Usual {day}") for day in ("monday", "wednesday")] == [[1, 1], [2, 2]]
    assert len(book["Routing table"]) == 1 + 6


def test_the_workbook_names_the_values_that_are_assumed(tmp_path):
    book = workbook(with_today(replace(in_a_row(FAR), assumed=frozenset({"trailer_capacity"}))), tmp_path)
    for sheet in ("Summary", "Saving"):
        assert ["These figures rest on assumed values: trailer capacity 10 lb.", "", ""] in book[sheet]


def test_each_vehicle_has_its_own_rows_of_counts(tmp_path):
    network = in_a_row(FAR).with_vehicles([Vehicle("pup"), Vehicle("doubles", 2, 1.3)])
    grid = workbook(with_today(network), tmp_path)["Trailers by lane"]
    rows = zip(*(column(grid, heading) for heading in ("Vehicle", "Usual monday", "Usual wednesday")), strict=True)
    assert list(rows) == [("pup", 1, 0)] * 2 + [("doubles", 0, 1)] * 2


def test_without_a_history_the_workbook_tells_the_planned_saving(tmp_path):
    book = workbook(with_today(replace(in_a_row(FAR, trailers="whole"), history=None)), tmp_path)
    assert ["Cost", pytest.approx(1000)] in book["Summary"] and "Nights" not in book
    assert ["“Base” costs $1,000 (50.00%) less per week than “Today”.", ""] in book["Summary"]
