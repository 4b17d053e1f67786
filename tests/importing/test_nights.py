"""Dated shipments that are kept as a history, and a single file of freight."""

import argparse
import datetime
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ltlgui
from ltlgui.cli.import_command import read_freight
from ltlgui.cli.import_flags import add_answer_arguments
from ltlgui.importing.dated_freight import read_dated_freight
from ltlgui.importing.folder import read_folder
from ltlgui.importing.opening import open_input
from ltlgui.project import history as history_module
from ltlgui.project.errors import InputError
from ltlgui.project.nightly import demand_is_from_history
from ltlgui.project.operating_days import describe
from ltlgui.project.plan_replacement import with_imported_plan
from ltlgui.reports.export import write_output
from ltlgui.storage.plain_history import read_plain_history
from solver import Plan
from tests.importing.samples import TERMINALS, write_folder

MONDAY = datetime.date(2026, 3, 2)
TWO_WEEKS = [100, 60, 80, 70, 90, 2, 0, 98, 60, 1, 69, 90]
"""With stray freight on the Saturday, and on a Wednesday that is a holiday."""
NIGHTS = [100, 60, 80, 70, 90, 100, 60, 70, 90]
HEADER = "date,origin,destination,quantity\n"


def shipments(weights, start=0, unit="kg"):
    days = ((MONDAY + datetime.timedelta(day), each) for day, each in enumerate(weights, start) if each)
    return f"Picked up,From,To,Weight ({unit})\n" + "".join(f"{date},007,NA,{each / 2}\n" * 2 for date, each in days)


def nights_of(network):
    return network.history.nights.quantity.sum(axis=1).tolist()


@pytest.fixture
def standing(run_import):
    """A project that is set up for its nights, with direct services for its plan."""
    run_import("--nightly", "--set", "handling_cost=3", terminals=TERMINALS, march=shipments(TWO_WEEKS))
    project = with_imported_plan(open_input("out.ltlplan"), Plan(np.where(np.eye(3), -1, np.arange(3))))
    write_output(project, Path("standing.ltlplan"))
    return project


def test_a_network_is_set_up_for_its_nights(run_import):
    run = run_import("--nightly", terminals=TERMINALS, march=shipments(TWO_WEEKS))
    settings, demand = run.network.settings, run.network.demand
    assert nights_of(run.network) == NIGHTS
    assert (settings.days, settings.trailers, settings.min_frequency, settings.period_name) == (
        5,
        "expected",
        5,
        "week",
    )
    assert demand.quantity[0, 1] == pytest.approx(5 * np.mean(NIGHTS))
    assert demand.std_dev[0, 1] == pytest.approx(5**0.5 * np.std(NIGHTS, ddof=1))
    assert "9 nights, Monday to Friday" in run.printed
    assert "not nights: 2026-03-11" in run.printed


def test_without_the_flag_the_rows_add_up_and_a_note_names_it(run_import):
    run = run_import(terminals=TERMINALS, march=shipments(TWO_WEEKS))
    assert (run.network.history, run.network.demand.quantity.sum()) == (None, sum(TWO_WEEKS))
    assert "--nightly" in run.printed


def test_settings_and_weekdays_that_are_given_hold(run_import):
    files = {"terminals": TERMINALS, "march": shipments(TWO_WEEKS)}
    network = run_import("--nightly", "--set", "days=20", "--set", "trailers=whole", **files).network
    assert (network.settings.trailers, network.settings.min_frequency) == ("whole", 20)
    assert network.demand.quantity.sum() == pytest.approx(20 * np.mean(NIGHTS))
    network = run_import("--nightly", "--weekdays", "mon-sat", **files).network
    assert (describe(network.history), network.settings.days) == ("10 nights, Monday to Saturday", 6)
    assert "no freight on those days" in run_import("--nightly", "--weekdays", "sun", **files).printed
    assert "mon-fri" in run_import("--nightly", "--weekdays", "often", **files).printed


def test_a_script_reaches_it_through_the_flags(standing):
    posed = ltlgui.import_problem("terminals.csv", "march.csv", flags=["--nightly"], trailer_capacity=100)
    assert (posed.days, posed.trailers) == (5, "expected")


def test_one_night_is_one_day(run_import, standing):
    settings = run_import("--into", "standing.ltlplan", "--nightly", one=shipments([55], 14)).network.settings
    assert (settings.days, settings.min_frequency, settings.period_name) == (1, 1, "day")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (shipments([5, *[0] * 6] * 4), "seem to be totals"),
        ("From,To,Month,kg\n007,NA,Jan,5\n007,NA,Feb,6\n", "no date column"),
        (shipments(NIGHTS) + "soon,007,NA,4\n", "row 20, column A (Picked up): “soon” is not a date"),
        (HEADER + "2026-03-02,007,NA,0\n", "no freight between two terminals in row 2"),
    ],
)
def test_what_makes_no_history_is_refused(run_import, text, message):
    run = run_import("--nightly", "--demand", "rows.csv", terminals=TERMINALS, rows=text)
    assert run.network is None
    assert message in run.printed


def test_the_next_export_extends_the_history_and_no_date_counts_twice(run_import, standing):
    project = open_input("standing.ltlplan")
    whole = replace(project.scenario.network, settings=replace(project.scenario.network.settings, trailers="whole"))
    write_output(project.with_scenario(project.scenario.with_network(whole)), Path("standing.ltlplan"))
    # It has a late row of the last Thursday, and all of the last Friday.
    run = run_import("--into", "standing.ltlplan", april=shipments([3, 95, 0, 0, 150, 50], 10))
    assert nights_of(run.network) == [*NIGHTS[:-1], 95, 150, 50]
    assert run.warns("under half the freight", "2026-03-12")
    assert (run.network.settings.trailers, run.network.settings.handling_cost) == ("whole", 3)
    assert demand_is_from_history(run.network)
    # The two new nights need two trailers and one, where each of the old needed one.
    assert "On the 2 new nights" in run.printed
    assert "The cost changed by +50.0%" in run.printed


def test_the_flag_replaces_the_history(run_import, standing):
    run = run_import("--into", "standing.ltlplan", "--nightly", april=shipments([10, 20, 30, 40, 50], 14))
    assert nights_of(run.network) == [10, 20, 30, 40, 50]
    assert "9 of its 9 nights are no longer in it" in run.printed


def test_a_change_of_unit_carries_the_history_along(run_import, standing):
    network = run_import("--into", "standing.ltlplan", "--extend", april=shipments([200], 14, "lb")).network
    assert network.settings.quantity_unit == "lb"
    assert nights_of(network) == pytest.approx([*(each / 0.45359237 for each in NIGHTS), 200])


def test_a_mean_leaves_the_history_alone(run_import, standing):
    network = run_import("--into", "standing.ltlplan", "--period", "week", april=shipments([9] * 5, 14)).network
    assert (nights_of(network), network.demand.quantity.sum()) == (NIGHTS, 45)
    assert not demand_is_from_history(network)


def test_past_the_limit_the_latest_nights_are_kept(run_import, standing, monkeypatch):
    monkeypatch.setattr(history_module, "MAX_CELLS", 4)
    for how, text in ("--nightly", shipments([1, 2, 3, 4, 5])), ("--extend", shipments([2, 3, 4, 5], 14)):
        run = run_import("--into", "standing.ltlplan", how, april=text)
        assert nights_of(run.network) == [2, 3, 4, 5]
        assert run.warns("at most 4 dates")


def test_a_folder_has_a_night_for_each_date_however_it_is_saved(tmp_path):
    rows = HEADER + "2026-03-08,C,007,2\n2026-03-02,007,NA,1.5\n2026-03-02,007,NA,900\n2026-03-03,NA,NA,4\n"
    file = write_folder(tmp_path) / "history.csv"
    file.write_text(rows)
    network = read_folder(tmp_path)
    assert read_plain_history(file, network.ids, print) == network.history.freight
    assert nights_of(network) == [901.5, 0, 2]
    file.write_text(rows.replace(",", ";").replace("NA", "Bauru"))
    assert read_folder(tmp_path).history == network.history


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2026-02-30,007,NA,1\n", "row 2, column A .* is not a date"),
        ("2026-03-02,007,NA,1\n2026-03-02,007,NAX,1\n", "row 3, column C .* unknown terminal"),
        ("2026-03-02,007,NA,-1\n", "row 2, column D .* 0 or more"),
        ("2026-03-02,007,NA,nan\n", "row 2, column D"),
        ("", "row 2: the history has no freight"),
    ],
)
def test_a_fault_in_a_folders_history_names_its_row(tmp_path, rows, message):
    (write_folder(tmp_path) / "history.csv").write_text(HEADER + rows)
    with pytest.raises(InputError, match=f"history.csv, {message}"):
        read_folder(tmp_path)


def test_a_folder_opens_whose_history_is_something_else(tmp_path):
    (write_folder(tmp_path) / "history.csv").write_text("who,what\nAnn,moved a depot\n")
    assert read_folder(tmp_path, (warnings := []).append).history is None
    assert "It was not read" in warnings[0]


def test_tonights_file_comes_in_the_projects_units(standing):
    (file := Path("tonight.csv")).write_text("From,To,Weight (t)\nBauru,C,2\n")
    freight = read_dated_freight(file, standing, MONDAY).freight
    assert (freight.dates, freight.origin.tolist(), freight.quantity.tolist()) == ((MONDAY,), [1], [[2000]])
    file.write_text(shipments([]))
    empty = read_dated_freight(file, standing, MONDAY)
    assert (empty.freight.dates, empty.freight.quantity.size) == ((MONDAY,), 0)
    assert "holds no demand" in empty.warnings[0]


def test_an_answer_about_tonights_file_is_not_asked_again(standing):
    (file := Path("tonight.csv")).write_text(shipments([8], 21).replace("NA", "Dock 9"))
    add_answer_arguments(parser := argparse.ArgumentParser())
    with pytest.raises(InputError, match=r"(?s)row 2.*unknown terminal “Dock 9”.*--match"):
        read_freight(parser.parse_args([]), file, standing, MONDAY)
    answered = read_freight(parser.parse_args(["--match", "Dock 9=C"]), file, standing, MONDAY)
    assert (answered.freight.dates, answered.freight.destination.tolist()) == ((datetime.date(2026, 3, 23),), [2])
    assert read_dated_freight(file, replace(standing, readings=answered.readings), MONDAY).freight == answered.freight
    assert answered.readings[-1].choices["nights"] == "extend"
