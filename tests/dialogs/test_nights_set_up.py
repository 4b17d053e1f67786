import datetime
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from ltlgui.dialogs.importing.dialog import ImportDialog
from ltlgui.editing.document import Document
from ltlgui.editing.typical_values import typical_currency
from ltlgui.importing.dated_freight import freight_file
from ltlgui.panels.parameters.network_form import NetworkForm
from ltlgui.project.network import Network, Terminal
from ltlgui.project.plan_replacement import with_imported_plan
from ltlgui.storage.project_file import read_project, write_project
from solver import Plan
from tests.dialogs.test_importing import Planner
from tests.importing.samples import TERMINALS
from tests.importing.test_nights import NIGHTS, TWO_WEEKS, nights_of, shipments


def type_into(qtbot, entry, text):
    entry.setFocus()
    entry.selectAll()
    qtbot.keyClicks(entry, text)
    qtbot.keyClick(entry, Qt.Key.Key_Return)


@pytest.fixture
def planner(qtbot):
    """At the step that follows the tables."""
    planner = Planner(qtbot, Document())
    planner.paste(TERMINALS)
    planner.paste(shipments(TWO_WEEKS))
    planner.finish()
    return planner


@pytest.fixture
def document(planner):
    planner.click(planner.dialog.set_up.confirm)
    return planner.document


def test_the_step_keeps_what_was_not_typed_as_assumed(qtbot, planner, tmp_path):
    step = planner.dialog.set_up
    assert step.form.nights.text() == "9 nights, Monday to Friday"
    type_into(qtbot, step.form.editors["trailer_capacity"], "130")
    type_into(qtbot, step.form.editors["currency"], "CHF")
    planner.click(step.form.weekdays.buttons[5])
    assert not planner.document.network.terminals
    planner.click(step.confirm)
    network = planner.document.network
    assert (network.settings.trailer_capacity, network.settings.handling_cost, network.settings.days) == (130, 2, 6)
    assert {"handling_cost", "service_days", "ready_time", "due_time"} <= network.assumed
    assert network.settings.currency == "CHF"
    assert "trailer_capacity" not in network.assumed
    assert planner.document.undo_stack.count() == 1
    write_project(planner.document.project, tmp_path / "ours.ltlplan")
    assert read_project(tmp_path / "ours.ltlplan").scenario.network == network


@pytest.mark.parametrize(("lon", "lat", "currency"), [(-84.39, 33.75, "$"), (13.4, 52.52, "€"), (8.54, 47.37, "CHF")])
def test_the_typical_currency_is_the_countrys(lon, lat, currency):
    assert typical_currency(Network(geographic=True).with_terminals([Terminal("A", lon, lat)])) == currency


def test_the_step_takes_a_fleet_one_service_day_and_agreement(planner):
    step = planner.dialog.set_up
    planner.choose(step.form.editors["fleet"], "Europe")
    planner.choose(step.form.editors["service_days"], "2 days")
    step.agree.click()
    planner.click(step.confirm)
    network = planner.document.network
    assert (len(network.vehicles), network.settings.service_days, network.assumed) == (4, 2, set())
    assert not network.demand.given("service_days").any()


def test_the_parameters_mark_assumptions_and_tell_of_an_edited_demand(qtbot, document):
    qtbot.addWidget(form := NetworkForm(document))
    assert form.editors["speed"].property("assumed")
    type_into(qtbot, form.editors["service_days"], "3")
    assert not document.network.demand.given("service_days").any()
    form.assumptions.accept.click()
    assert form.assumptions.isHidden()
    assert not form.editors["speed"].property("assumed")
    network = document.network
    document.edit_network("Scale", replace(network, demand=network.demand.with_cells(0, 1, quantity=1)))
    assert not form.nights.differs.isHidden()
    document.undo_stack.undo()
    assert form.nights.found.text() == "9 nights, Monday to Friday."
    assert form.nights.differs.isHidden()


def test_imported_service_days_take_the_place_of_the_typical_ones(qtbot, document):
    planner = Planner(qtbot, document)
    planner.paste("origin,destination,service days\n007,NA,1\n")
    network = planner.finish()
    assert network.demand.given("service_days").sum() == 1
    assert "service_days" not in network.assumed


def test_a_new_month_extends_or_replaces_the_history(qtbot, document):
    document.edit("Plan", with_imported_plan(document.project, Plan(np.where(np.eye(3), -1, np.arange(3)))))
    before, planner = document.network, Planner(qtbot, document)
    planner.paste(shipments([70] * 5, 14))
    assert nights_of(planner.dialog.preview.imported.network) == NIGHTS + [70] * 5
    assert "On the 5 new nights" in planner.summary
    planner.choose(planner.dialog.form.period, "Its nights replace")
    network = planner.finish()
    assert (nights_of(network), network.settings, network.assumed) == ([70] * 5, before.settings, before.assumed)


def test_weekly_totals_become_a_mean(qtbot):
    planner = Planner(qtbot, Document())
    planner.paste(TERMINALS)
    planner.paste(shipments([5, *[0] * 6] * 4))
    assert (planner.dialog.form.period.currentText(), planner.dialog.confirm.text()) == ("Mean per week", "Import")
    assert "5 kg per week" in planner.summary


def test_tonights_freight_is_read_without_an_edit(qtbot, planner, document):
    project, date = document.project, datetime.date(2026, 5, 4)
    planner.dialog = dialog = ImportDialog(document, tonight=date)
    qtbot.addWidget(dialog)
    dialog.show()
    planner.paste("from,to,kg\n007,NA,5\n007,Dock 9,6\n")
    assert "1 name" in dialog.status.text()
    dialog.matcher.skip.click()
    planner.wait()
    planner.finish()
    freight = freight_file(dialog.preview.imported, project).freight
    assert (freight.dates, freight.quantity.tolist()) == ((date,), [[5]])
    assert document.project is project
