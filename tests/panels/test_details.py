from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.freight import demands_on_lane, leg_costs
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.generators import paper_network
from ltlgui.panels.details import DetailsPanel
from ltlgui.project.scenario import Project, Scenario, Solution
from solver import Plan
from tests.canvas.scenes import LEFT, star, via_hub
from tests.project.night_run import timed_night_scenario


class Reader:
    def __init__(self, qtbot, project, **selection):
        self.qtbot, self.document = qtbot, Document(project)
        self.document.select(Selection(**selection))
        self.panel = DetailsPanel(self.document)
        qtbot.addWidget(self.panel)
        self.panel.resize(300, 420)
        self.panel.show()

    def facts(self):
        self.qtbot.wait(1)
        return {fact.name: fact.value for fact in self.panel.sheet.facts}

    def rows(self):
        self.qtbot.wait(1)
        model = self.panel.table.model()
        return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]

    def click(self, row):
        table = self.panel.table
        self.qtbot.wait(1)
        QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, 0)).center())


def test_a_service_lists_the_demands_aboard_which_lead_on_and_back(qtbot):
    reader = Reader(qtbot, via_hub(star()), lane=("H", "E"))
    expected = {"Load": "23", "Trailers": "2.30", "Utilisation": "100%", "Cost": "230", "Distance": "100 km, 2.0 h"}
    assert reader.facts() == expected
    assert reader.rows() == [["<b>A&B", "東京都", "18"], ["İzmir", "東京都", "5"]]
    reader.panel.table.sortByColumn(2, Qt.SortOrder.AscendingOrder)
    reader.click(0)
    assert reader.document.selection == Selection(demand=("N", "E"))
    qtbot.waitUntil(reader.panel.back.isVisible)
    QTest.mouseClick(reader.panel.back, LEFT)
    assert reader.document.selection == Selection(lane=("H", "E"))


def test_a_terminal_shows_its_transfers_against_its_capacity_and_its_load_plan(qtbot):
    network = star()
    network = network.with_terminals([replace(network.terminals[0], transfer_capacity=20), *network.terminals[1:]])
    reader = Reader(qtbot, via_hub(network), terminals=frozenset({"H"}))
    assert reader.facts() == {"Sends": "0", "Receives": "0", "Transfers": "27 of 20", "Capacity used": "135%"}
    assert reader.panel.sheet.facts[2].alarm
    reader.document.select(Selection(frozenset({"W"})))
    assert reader.rows() == [["東京都", "São Paulo", "18"], ["İzmir", "São Paulo", "2"]]
    assert reader.panel.title.textFormat() == Qt.TextFormat.PlainText
    reader.click(1)
    assert reader.document.selection == Selection(frozenset({"W"}), destination="N")


def test_a_demand_shows_its_path_hours_transfers_and_cost(qtbot):
    project = via_hub(star(handling_cost=1, handling_hours=3, max_hours=8))
    reader = Reader(qtbot, project, demand=("W", "E"))
    assert reader.facts() == {
        "Quantity": "18",
        "Hours": "7 of 8",
        "Transfers": "1",
        "Share of the cost": "378 (44%)",
        "Cost per unit": "21",
        "Distance": "200 km, no detour",
    }
    assert reader.rows() == [["São Paulo", "2", "180"], ["東京都", "2", "198"]]


def test_a_demand_without_a_plan_shows_its_limits(qtbot):
    reader = Reader(qtbot, Project.of(star(max_hours=1)), demand=("W", "E"))
    assert reader.facts() == {"Quantity": "18", "Max. time (h)": "1"}


def test_two_terminals_lead_to_the_lane_between_them(qtbot):
    reader = Reader(qtbot, via_hub(star()), terminals=frozenset({"W", "E"}))
    reader.click(0)
    assert reader.facts()["Cost per trailer"] == "200"
    assert reader.panel.sheet.kind == "Lane with no service"
    assert reader.rows() == [["<b>A&B", "東京都", "18"]]


def test_it_warns_of_an_out_of_date_plan_and_survives_a_deleted_terminal(qtbot):
    reader = Reader(qtbot, via_hub(star()), demand=("W", "E"))
    network = reader.document.network
    for kept, warning in ((network.terminals[1:], "The plan is out of date."), (network.terminals[2:], "")):
        reader.document.edit_network("Delete", network.with_terminals(kept))
        reader.facts()
        assert reader.panel.sheet.warning == warning


def test_long_names_and_added_actions_fit_a_narrow_dock(qtbot):
    network = star()
    network = network.with_terminals(replace(each, name=each.id * 150) for each in network.terminals)
    reader = Reader(qtbot, via_hub(network), lane=("W", "H"))
    button = QPushButton("Close this service")
    reader.panel.add_actions(button)
    qtbot.waitUntil(button.isVisible)
    assert reader.panel.widget().width() <= 300


def costed(following):
    network = paper_network(6, 1)
    network = replace(network, settings=replace(network.settings, handling_cost=2, empty_cost_factor=0.5))
    return CostedPlan.of(Scenario(network=network, solution=Solution(Plan(following), network.fingerprint, "by_hand")))


@given(st.lists(st.integers(-1, 5), min_size=36, max_size=36))
def test_riders_add_up_to_each_load_and_shares_to_the_cost_even_in_a_broken_plan(entries):
    plan = costed(np.reshape(entries, (6, 6)))
    demands, lanes = plan.problem.demands, plan.problem.lanes
    for lane in plan.evaluation.services:
        ends = lanes.source[lane], lanes.target[lane]
        aboard = demands_on_lane(plan, *ends)
        assert demands.quantity[aboard].sum() == pytest.approx(plan.evaluation.load[lane])
        assert all(ends in pairwise(plan.plan.path(demands.origin[k], demands.destination[k])) for k in aboard)
    assert sum(leg_costs(plan, k).sum() for k in range(len(demands))) == pytest.approx(plan.evaluation.cost)


def test_with_a_timetable_the_figures_are_the_timetables(qtbot):
    reader = Reader(qtbot, Project((timed_night_scenario(),)), lane=("B", "C"))
    facts = reader.facts()
    assert (reader.document.shown.evaluation.lane_cost.max(), facts["Cost"]) == (3000, "6,000")
    assert (facts["Trailers"], facts["Leaves"]) == ("10", "19:00, 00:00")
    reader.panel.tabs.setCurrentIndex(1)
    assert reader.rows() == [["19:00", "1", "30%"], ["00:00", "1", "40%"]]
    reader.document.select(Selection(demand=("A", "C")))
    assert reader.facts()["Arrives"] == "day 1, 06:30" and [row[1] for row in reader.rows()] == ["19:00", "00:00"]


def test_rows_take_two_lines_only_where_a_name_would_be_cut(qtbot):
    network = star()
    long = network.with_terminals(
        replace(each, name=f"South Industrial Estate {each.id}") for each in network.terminals
    )
    short, long = (Reader(qtbot, via_hub(each), lane=("H", "E")) for each in (network, long))
    assert len(long.rows()) == 2 and long.panel.table.rowHeight(0) > 1.5 * short.panel.table.rowHeight(0)
