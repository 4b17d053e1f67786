"""What stands out on a busy map."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.rankings import busiest_services, most_wasteful
from ltlgui.analysis.service_filter import ServiceFilter
from ltlgui.canvas.interaction.hover import lane_at
from ltlgui.canvas.painting.label_placement import place_labels
from ltlgui.canvas.painting.map_image import whole_network
from ltlgui.canvas.painting.terminals import radii
from ltlgui.canvas.scene.emphasis import emphasis, service_curves
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.visible_rankings import rankings, scope
from ltlgui.editing.selection import Selection
from ltlgui.generators import carrier_network
from ltlgui.planning.variations import with_baseline
from ltlgui.project.scenario import Project, Scenario
from tests.canvas.scenes import LEFT, Hand, star, via_hub


@pytest.fixture(scope="module")
def scene(qapp):
    network = carrier_network(150, 1)
    network = replace(network, settings=replace(network.settings, currency="$"))
    return MapScene(network, CostedPlan.of(with_baseline(Scenario(network=network), "Via the nearest hub")))


@pytest.fixture
def view(scene):
    return whole_network(scene, 820, 530)


def test_a_few_of_the_busiest_services_are_bold_and_a_closer_view_brings_out_more(scene, view):
    bold, faint, _, wasteful, _ = emphasis(scene, view)
    loads = scene.plan.evaluation.load[scene.drawn_lanes]
    assert len(bold) < len(faint) / 3 and loads[np.setdiff1d(bold, wasteful)].min() >= loads[faint].max()
    closer = view.zoomed(4, QPointF(*view.to_screen(scene.points[scene.services.ends[faint[0], 0]])))
    assert len(np.intersect1d(emphasis(scene, closer).bold, faint)) > 20


def test_a_hubs_area_shows_what_it_transfers(scene, view):
    sizes, transferred = radii(scene, view), scene.plan.evaluation.transferred
    first, second = np.argsort(-transferred)[[0, 3]]
    assert (sizes[first] / sizes[second]) ** 2 == pytest.approx(transferred[first] / transferred[second])
    assert sizes[first] > 3 * sizes[transferred == 0].max()


def test_the_rankings_agree_with_the_tables_and_every_service_in_them_is_marked(scene, view):
    busiest, wasteful, hubs = rankings(scene, view)
    worst = most_wasteful(scene.plan, len(wasteful.entries))
    assert len(worst) >= 3 and scene.drawn_lanes[[each.service for each in wasteful.entries]].tolist() == [*worst]
    assert (wasteful.title, wasteful.measure) == ("Cost of unused room", "$")
    assert float(wasteful.entries[0].figure.replace(",", "")) == pytest.approx(scene.plan.unused_costs.max(), abs=1)
    table = busiest_services(scene.plan, len(busiest.entries))
    assert [each.terminals for each in busiest.entries] == np.transpose(
        [table["from"].values, table["to"].values]
    ).tolist()
    assert hubs.entries[0].terminals == [scene.plan.evaluation.transferred.argmax()]
    marks = [label.text for label in place_labels(scene, view) if label.marks]
    assert marks == [each.mark for each in busiest.entries + wasteful.entries]
    hidden = replace(scene, display=replace(scene.display, rankings=False))
    for quiet in (hidden, replace(scene, selection=Selection(destination="T1"))):
        assert not any(label.marks for label in place_labels(quiet, view))


def test_a_lane_that_is_nearly_full_is_ranked_by_what_it_loses(qapp):
    network = star(trailers="whole")
    network = replace(network, demand=network.demand.with_cells([1, 1, 2, 3], [2, 3, 1, 2], quantity=[191, 10, 10, 10]))
    scene = MapScene(network, CostedPlan.of(via_hub(network).scenario))
    worst = rankings(scene, whole_network(scene))[1].entries[0]
    assert worst.figure == "90" and scene.services.utilisation[worst.service] > 0.95


def test_the_rankings_say_when_they_leave_something_out(scene, view):
    filtered = replace(scene, display=replace(scene.display, services=ServiceFilter(busiest_share=0.12)))
    assert "whole plan" in scope(scene, view) and "filtered" in scope(filtered, view)
    assert "in view" in scope(scene, view.zoomed(3, view.rect.center()))
    assert len(filtered.shown_lanes) > 60 and not len(emphasis(filtered, view).faint)


@pytest.mark.parametrize("zoom", [1, 2.5])
def test_no_name_covers_a_hub_or_lies_nearer_to_another_without_a_leader(scene, view, zoom):
    view = view.zoomed(zoom, view.rect.center())
    hubs, points = np.flatnonzero(scene.transferred), view.to_screen(scene.points)
    for terminal in scene.network.ids[-30::6]:
        chosen = replace(scene, selection=Selection(frozenset({terminal}), destination=terminal))
        for name in place_labels(chosen, view):
            assert not within(points[hubs], name.box).any()
            outside = np.abs(points - name.box.center().toTuple()) - (name.box.width() / 2, name.box.height() / 2)
            away = np.hypot(*np.maximum(outside, 0).T) - radii(chosen, view)
            assert name.leader is not None or away[name.terminal] <= away[hubs].min()


def test_the_rankings_come_with_the_plan_and_a_click_selects_their_entry(qtbot):
    solved = via_hub(star())
    hand = Hand(qtbot, Project.of(solved.scenario.network))
    strip = hand.canvas.rankings
    hand.state.set_viewport(hand.state.viewport)
    strip.setGeometry(0, 0, 270, 400)
    assert not strip.lists.height
    hand.document.edit("Solve", solved)
    qtbot.waitUntil(lambda: strip.lists.height > 0)
    hand.image()
    assert all(hand.map.rect().contains(hand.at(id)) for id in "WEN")
    for lane in (("H", "E"), None):
        QTest.mouseClick(strip, LEFT, pos=QPoint(60, 45))
        assert hand.document.selection.lane == lane


def test_an_arc_is_found_where_it_is_drawn_and_before_the_faint_ones_under_it(scene, view):
    bold = scene.services.where(emphasis(scene, view).bold)
    middles = service_curves(scene, bold, view)[:, 8]
    assert [lane_at(scene, view, QPointF(*each)) for each in middles] == [*map(tuple, bold.ends.tolist())]


def test_the_legend_and_the_hints_lie_outside_the_map_which_holds_still(qtbot):
    hand = Hand(qtbot, via_hub(star(empty_cost_factor=1)))
    hand.image()
    frame, place = hand.map.geometry(), hand.at("W")
    hand.click("E")
    hand.image()
    assert "Drag a terminal" in hand.notices() and (hand.map.geometry(), hand.at("W")) == (frame, place)
    strips = hand.canvas.notices, hand.canvas.legend
    assert all(strip.isVisible() for strip in strips)
    assert not any(strip.geometry().intersects(frame) for strip in strips)
