import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ltlgui.dialogs.rule_dialogs import OperatingDaysDialog
from ltlgui.editing.selection import Selection
from tests.window.driving import cell, click, menu_action, open_small, paste_in_cell, reveal, settle, type_in


@pytest.fixture
def form(window):
    open_small(window, planned=True)
    return window.plan_page.network_form


def take_preset(window, form):
    click(form.groups["volume"].heading)
    menu_action(form.fleet.presets.menu(), "United States").trigger()
    click(window.findChild(OperatingDaysDialog).confirm)


def type_in_table(form, row, column, text):
    form.fleet.view.table.setData(form.fleet.view.table.index(row, column), text)
    settle()


def test_a_network_with_neither_shows_one_closed_section(window, form):
    assert form.groups["volume"].heading.isVisible() and not form.groups["volume"].heading.isChecked()
    assert not any(each.isVisible() for each in (form.fleet, form.editors["trailer_volume"]))
    assert not {"volume", "vehicles"} & {*reveal(window, window.data_page.lanes).fields}
    assert not {"volume", "vehicles", "filled_by"} & {*reveal(window, window.data_page.services).fields}


def test_a_preset_brings_whole_trailers_and_each_service_shows_its_vehicles(window, form):
    take_preset(window, form)
    assert (window.document.network.settings.trailers, window.document.network.settings.days) == ("whole", 5)
    assert cell(reveal(window, window.data_page.services), 0, "vehicles_per_day").data() == "1 straight"
    QTest.keyClick(form.editors["trailers"], Qt.Key.Key_Up)
    assert "first remove the vehicles" in form.errors["trailers"].text()
    for _ in range(2):
        window.document.undo_stack.undo()
    assert window.document.network.settings.trailers == "fractional" and not form.fleet.view.isVisible()


def test_the_table_shows_and_takes_capacities_in_the_users_units(window, form):
    take_preset(window, form)
    for key, text in ("quantity_unit", "t"), ("trailer_volume", "80"), ("volume_unit", "m3"):
        type_in(form.editors[key], text)
    assert form.fleet.view.table.index(2, 3).data() == "10 t\n160 m3"
    type_in_table(form, 2, 3, "15")
    assert window.document.network.vehicles[2].size == 3
    refusals = []
    window.document.refused.connect(refusals.append)
    for column, text in (1, "0"), (2, "0"), (0, "Pup"), (0, ""):
        type_in_table(form, 2, column, text)
    for _ in range(4):
        click(form.fleet.add)
    causes = "size is 0", "cost_factor is 0", "Two vehicles", "is empty", "the most supported is 6"
    assert all(cause in told for cause, told in zip(causes, refusals, strict=True))


def test_a_lane_keeps_its_vehicles_through_renaming_and_removing(window, form):
    take_preset(window, form)
    lanes, refusals = reveal(window, window.data_page.lanes), []
    window.document.refused.connect(refusals.append)
    paste_in_cell(lanes, 0, "vehicles", "Doubles")
    type_in_table(form, 2, 0, "rail")
    form.fleet.lanes.menu().aboutToShow.emit()
    menu_action(menu_action(form.fleet.lanes.menu(), "rail").menu(), "Only").trigger()
    for kind in (0, 1):
        form.fleet.view.select_rows([kind])
        click(form.fleet.remove)
    assert [cell(lanes, row, "vehicles").data() for row in (0, 1)] == ["rail", "pup"]
    assert "Without rail, the lane T1 to T2 would have no vehicle" in refusals[0]
    window.document.select(Selection(lane=("T1", "T2")))
    facts = {each.name: each.value for each in reveal(window, window.plan_page.side.details).sheet.facts}
    assert (facts["Vehicles a day"], facts["Allows only"]) == ("1 rail", "rail")


def test_pasted_volumes_open_the_section_and_the_rest_can_be_filled_in(window, form):
    demand = reveal(window, window.data_page.demand)
    demand.measure.setCurrentText("Volume")
    settle()
    paste_in_cell(demand, 0, "T2", "from\tto\tvolume\nT1\tT2\t30")
    assert window.document.network.demand.quantity[0, 1] == 1
    assert form.groups["volume"].heading.isChecked()
    assert "until the trailer volume is set" in reveal(window, form.fleet).warning.text()
    type_in(form.editors["trailer_volume"], "10")
    assert form.fleet.warning.text().startswith("19 of the 20 demands have no volume")
    services = reveal(window, window.data_page.services)
    assert [cell(services, row, "filled_by").data() for row in (0, 1)] == ["Volume", "Weight"]
    click(form.fleet.fill)
    assert window.document.network.demand.volume[3, 2] == 30 and not form.fleet.warning.isVisible()
