"""One filter for the map and the tables, and lanes drawn with the mouse."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from ltlgui.canvas.interaction.interactive_map import Tool
from ltlgui.dialogs.prompts import Answer
from ltlgui.editing.save_state import SaveLocation
from ltlgui.project.scenario import Project
from tests.canvas.scenes import star, via_hub
from tests.window.driving import click, click_cell, menu_action, press, reveal, settle
from tests.window.tools.mouse import drag, right_click


def opened(window, project):
    window.files.save_state.open(project, SaveLocation())
    settle()
    return window.data_page


def named(window, ends):
    return {"".join(window.document.network.ids[k] for k in each) for each in ends}


def on_map(window):
    settle()
    return named(window, window.canvas.state.scene.services.ends)


def listed(window):
    return named(window, zip(*window.document.network.lanes.listed.nonzero(), strict=True))


def rows(window, sheet):
    table = reveal(window, sheet).view.table
    return named(window, zip(*(each[table.rows] for each in sheet.pairs), strict=True))


def draw_lane(window, first, second):
    window.canvas.map.setFocus()
    press(window, Qt.Key.Key_L)
    assert window.canvas.map.tool == Tool.LANE
    drag(window.canvas.map, *map(window.canvas.position_of, (first, second)))


def test_the_maps_filter_holds_for_services_entries_and_paths_until_it_is_cleared_there(window):
    opened(window, via_hub(star()))
    window.canvas.display_menu.sliders["most_utilisation"].setValue(20)
    assert on_map(window) == rows(window, window.data_page.services) == {"EH", "HW", "HN"}
    assert rows(window, window.data_page.load_plan) == {"EW", "HW", "HN"}
    assert rows(window, window.data_page.paths) == {"EW", "WN"}
    click(window.data_page.paths.unfilter)
    assert len(on_map(window)) == len(rows(window, window.data_page.services)) == 6
    assert not window.data_page.services.unfilter.isVisible()


@pytest.mark.parametrize(
    ("table", "query", "expected"),
    [
        ("services", "load > 10", {"WH", "HE"}),
        ("load_plan", "for = izmir", {"WH", "HN"}),
        ("paths", "origin = izmir", {"NH", "HE"}),
        ("terminals", "izmir", {"NH", "HN"}),
        ("lanes", "from = izmir", {"NH"}),
    ],
)
def test_a_tables_filter_holds_for_the_map_and_the_services_whichever_tab_is_open(window, table, query, expected):
    opened(window, via_hub(star()))
    sheet = reveal(window, getattr(window.data_page, table))
    sheet.filter.setText(query)
    assert on_map(window) == expected and f"“{query}” in " in window.canvas.map.notices()[0].text
    reveal(window, window.canvas)
    assert on_map(window) == expected == rows(window, window.data_page.services)
    show_all = reveal(window, window.canvas).filter_buttons.show_all
    assert show_all.isVisible()
    show_all.trigger()
    assert len(on_map(window)) == len(rows(window, window.data_page.services)) == 6
    assert not sheet.filter.text() and not show_all.isVisible()


def test_a_typed_filter_replaces_the_one_before_and_joins_the_maps(window):
    opened(window, via_hub(star()))
    reveal(window, window.data_page.terminals).filter.setText("izmir")
    settle()
    reveal(window, window.data_page.services).filter.setText("from = paulo")
    assert on_map(window) == {"HW", "HE", "HN"} and not window.data_page.terminals.filter.text()
    reveal(window, window.canvas)
    window.canvas.display_menu.sliders["most_utilisation"].setValue(50)
    assert on_map(window) == {"HW", "HN"}
    assert window.canvas.map.notices()[0].text == "2 of 6 services: “from = paulo” in Services, at most 50% full"


def test_a_filter_in_a_hidden_table_follows_the_plan(window):
    opened(window, via_hub(network := star()))
    reveal(window, window.data_page.services).filter.setText("load > 10")
    reveal(window, window.canvas)
    assert on_map(window) == {"WH", "HE"}
    window.document.edit_network("More", replace(network, demand=network.demand.with_cells(2, 1, quantity=30)))
    assert on_map(window) == {"WH", "HE", "EH", "HW"}


def test_a_heading_sorts_the_largest_amounts_first_and_escape_lets_go_of_a_row(window):
    services = reveal(window, opened(window, via_hub(star())).services)
    header, load = services.view.horizontalHeader(), services.fields.index("load")
    click(header.viewport(), QPoint(header.sectionViewportPosition(load) + 20, 8))
    click_cell(services, 0, "load")
    assert window.document.selection.lane == ("H", "E")
    press(window, Qt.Key.Key_Escape)
    assert window.document.selection.lane is None


def test_drawn_lanes_are_listed_seen_without_a_plan_and_removed(window, user):
    opened(window, Project.of(star()))
    user.answers += Answer.CANCEL, Answer.THIS_LANE
    draw_lane(window, "W", "N")
    assert not window.document.network.listed_lanes_only
    draw_lane(window, "W", "N")
    draw_lane(window, "H", "E")
    assert listed(window) == named(window, window.canvas.state.scene.candidates) == {"WN", "NW", "HE", "EH"}
    assert window.document.network.terminals == star().terminals
    press(window, Qt.Key.Key_Delete)
    middle = (window.canvas.position_of("W") + window.canvas.position_of("N")) / 2
    menu = right_click(window.canvas.map, middle)
    menu_action(menu, "Remove only this").trigger()
    menu.close()
    assert len(listed(window)) == 1 and listed(window) < {"WN", "NW"}


def test_the_first_drawn_lane_may_join_those_of_the_plan(window, user):
    opened(window, via_hub(star()))
    services = on_map(window)
    user.answers.append(Answer.PLANS_LANES)
    draw_lane(window, "W", "N")
    assert listed(window) == services | {"WN", "NW"} and window.document.shown.evaluation.valid


def test_the_map_says_when_it_shows_one_terminals_services_and_a_table_what_filters_it(window):
    opened(window, via_hub(star()))
    window.canvas.search.found.emit("N")
    window.canvas.display_menu.sliders["most_utilisation"].setValue(20)
    assert window.canvas.map.notices()[0].text == "1 of 6 services: to and from İzmir, at most 20% full"
    assert "at most 20% full" in reveal(window, window.data_page.paths).other_filters.text()
    window.canvas.filter_buttons.show_all.trigger()
    assert window.canvas.map.notices()[0].text == "6 services"
