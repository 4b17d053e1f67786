from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from ltlgui.analysis.comparison import ADDED, DROPPED, compare
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.planning import hand_changes
from ltlgui.project.vehicles import UNITED_STATES
from ltlgui.reports.comparison_file import write_comparison
from tests.canvas.scenes import star, via_hub
from tests.project.two_clusters import two_clusters
from tests.solving.scripted import direct_plan


def compared(first, second):
    return compare(CostedPlan.of(first), CostedPlan.of(second))


def lanes(comparison):
    return tuple(set(map("".join, comparison.lanes(change))) for change in (ADDED, DROPPED))


def test_one_changed_entry_shows_in_every_part():
    comparison = compared(two_clusters(), hand_changes.change_next(two_clusters(), "A", "B", "B"))
    assert lanes(comparison) == ({"AB"}, set())
    assert [column.values.tolist() for column in comparison.entries.values()] == [[0], [2], [1], [2], [1], [1], [1]]
    assert (comparison.figures[0].key, comparison.figures[0].change) == ("cost", pytest.approx(60))


def test_terminals_are_matched_by_id_whatever_their_order_and_number():
    first = two_clusters()
    second = first.with_network(first.network.with_terminals(first.network.terminals[:0:-1]))
    comparison = compared(first, second)
    assert lanes(comparison) == (set(), {"AH", "HA"})
    entries = {key: column.values for key, column in comparison.entries.items()}
    assert len(entries["terminal"]) == 10
    assert ((entries["terminal"] == 0) | (entries["destination"] == 0)).all()
    assert (entries["next_after"] == -1).all()
    assert lanes(compared(second, first))[0] == {"AH", "HA"}


def test_exports_keep_names_as_text(tmp_path):
    first = two_clusters()
    named = [replace(first.network.terminals[0], name="=1+1"), *first.network.terminals[1:]]
    first = first.with_network(first.network.with_terminals(named))
    comparison = compared(first, hand_changes.change_next(first, "A", "B", "B"))
    write_comparison(comparison, "Old", "New", tmp_path / "changes.csv")
    assert (tmp_path / "changes.csv").read_text("utf-8-sig").splitlines()[1] == "A,'=1+1,B,B,H,H,B,B,1,1"
    write_comparison(comparison, "Old", "New", tmp_path / "changes.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "changes.xlsx")
    assert book.get_sheet_by_name("Services").to_python()[1] == ["Added", "A", "=1+1", "B", "B", 1, 1, 60]
    assert book.get_sheet_by_name("Key figures").to_python()[1][3] == 60


def test_a_comparison_names_changed_vehicles_and_what_each_service_runs():
    plain = via_hub(star(trailers="whole")).scenario
    fleet = plain.network.with_vehicles(UNITED_STATES)
    direct = replace(plain.solution, plan=direct_plan(4))
    comparison = compared(plain, replace(plain, network=fleet, solution=direct))
    assert comparison.differences == ("vehicles straight, pup, doubles added",)
    vehicles = [comparison.services["vehicles"].text(row) for row in range(5)]
    assert vehicles == ["1 doubles", "1 straight", "1 straight", "1 pup", ""]
    assert next(each[2:] for each in comparison.figures if each.key == "trips:straight") == (None, 2)
