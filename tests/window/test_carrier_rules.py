from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ltlgui.dialogs.rule_dialogs import OperatingDaysDialog
from ltlgui.editing.selection import Selection
from tests.window.driving import cell, click, open_small, reveal, settle, type_in, type_in_cell


def test_whole_trailers_ask_for_the_operating_days(window):
    open_small(window)
    form = window.plan_page.network_form
    assert not form.editors["days"].isVisible()
    QTest.keyClick(form.editors["trailers"], Qt.Key.Key_Down)
    dialog = window.findChild(OperatingDaysDialog)
    dialog.days.setValue(6)
    click(dialog.confirm)
    settings = window.document.network.settings
    assert (settings.trailers, settings.days) == ("whole", 6) and form.editors["days"].isVisible()
    QTest.keyClick(form.editors["trailers"], Qt.Key.Key_Down)
    assert not any(each.isVisible() for each in window.findChildren(OperatingDaysDialog))


def test_the_clock_shows_once_there_are_service_days_and_marks_late_freight(window):
    open_small(window, planned=True)
    form = reveal(window, window.plan_page.network_form)
    assert not form.editors["ready_time"].isVisible()
    assert "due_time" not in reveal(window, window.data_page.terminals).fields
    assert not {"service_days", "hours_allowed"} & {*reveal(window, window.data_page.paths).fields}
    type_in(reveal(window, form).editors["service_days"], "1")
    type_in(form.editors["ready_time"], "11:30 pm")
    assert form.editors["ready_time"].text() == "23:30" and form.editors["ready_time"].isVisible()
    type_in(form.editors["due_time"], "25:70")
    assert form.errors["due_time"].text().startswith("Due at is '25:70'; it must be a time of day")
    terminals = reveal(window, window.data_page.terminals)
    type_in_cell(terminals, 1, "due_time", "1 am")
    type_in_cell(terminals, 1, "utc_offset", "+1:30")
    assert [cell(terminals, row, "due_time").data(Qt.ItemDataRole.EditRole) for row in (0, 1)] == ["08:00", "01:00"]
    paths = reveal(window, window.data_page.paths)
    assert [cell(paths, row, "hours_allowed").data() for row in (0, 1)] == ["0.0", "8.5"]
    assert paths.table["hours"].alarm.sum() == window.document.shown.evaluation.broken_count == 4
    window.document.select(Selection(demand=("T1", "T2")))
    facts = {each.name: each for each in reveal(window, window.plan_page.side.details).sheet.facts}
    assert facts["Due"].value == "day 1, 01:00" and facts["Hours"].alarm


def test_a_lane_takes_a_limit_and_the_broken_rule_leads_to_it(window):
    open_small(window, planned=True)
    lanes = reveal(window, window.data_page.lanes)
    assert "max_trailers" not in lanes.fields
    lanes.more_columns.setChecked(True)
    settle()
    type_in_cell(lanes, 1, "max_trailers", "0.1")
    lanes.more_columns.setChecked(False)
    settle()
    assert "max_trailers" in lanes.fields and "unit_cost" not in lanes.fields
    assert reveal(window, window.data_page.services).table["fill"].alarm.nonzero()[0].tolist() == [1]
    window.plan_page.side.overview.choose_first_finding()
    assert window.document.selection == Selection(lane=("T1", "T3"))
