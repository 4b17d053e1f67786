"""What stands out on a busy map."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.unused_room import most_wasteful, unused_costs
from ltlgui.canvas.painting.export import whole_network
from ltlgui.canvas.painting.labels import place_labels
from ltlgui.canvas.painting.terminals import radii
from ltlgui.canvas.reacting.pointing import lane_at
from ltlgui.canvas.scene.emphasis import emphasis, service_curves
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.picture import Picture
from ltlgui.editing.selection import Selection
from ltlgui.generators import carrier_network
from ltlgui.planning.variations import with_baseline
from ltlgui.project.scenario import Scenario
from tests.canvas.scenes import Hand, star, via_hub


@pytest.fixture(scope="module")
def picture(qapp):
    network = carrier_network(150, 1)
    network = replace(network, settings=replace(network.settings, currency="$"))
    return Picture(network, CostedPlan.of(with_baseline(Scenario(network=network), "Via the nearest hub")))


@pytest.fixture
def view(picture):
    return whole_network(picture, 820, 400)


def test_a_few_of_the_busiest_services_are_bold_and_a_closer_view_brings_out_more(picture, view):
    bold, faint, wasteful = emphasis(picture, view)
    trailers = picture.plan.evaluation.trailers[picture.drawn_lanes]
    assert len(bold) < len(faint) / 3 and trailers[np.setdiff1d(bold, wasteful)].min() >= trailers[faint].max()
    closer = view.zoomed(4, QPointF(*view.to_screen(picture.points[picture.services.ends[faint[0], 0]])))
    assert len(np.intersect1d(emphasis(picture, closer).bold, faint)) > 20


def test_a_hubs_area_shows_what_it_transfers(picture, view):
    sizes, transferred = radii(picture, view), picture.plan.evaluation.transferred
    first, second = np.argsort(-transferred)[[0, 3]]
    assert (sizes[first] / sizes[second]) ** 2 == pytest.approx(transferred[first] / transferred[second])
    assert sizes[first] > 3 * sizes[transferred == 0].max()


def test_the_services_that_lose_most_are_marked_and_priced_clear_of_every_terminal(picture, view):
    worst = most_wasteful(picture.plan, 5)
    assert picture.drawn_lanes[emphasis(picture, view).wasteful].tolist() == worst.tolist()
    prices = [label for label in place_labels(picture, view) if label.anchor is not None]
    assert prices[0].text == f"${unused_costs(picture.plan)[worst[0]]:,.0f} unused"
    assert not any(within(view.to_screen(picture.points), label.box).any() for label in prices)
    hidden = replace(picture, display=replace(picture.display, unused_room=False))
    for quiet in (hidden, replace(picture, selection=Selection(destination="T1"))):
        assert all(label.anchor is None for label in place_labels(quiet, view))


def test_an_arc_is_found_where_it_is_drawn_and_before_the_faint_ones_under_it(picture, view):
    bold = picture.services.where(emphasis(picture, view).bold)
    middles = service_curves(picture, bold, view)[:, 8]
    assert [lane_at(picture, view, QPointF(*each)) for each in middles] == [*map(tuple, bold.ends.tolist())]


def test_the_legend_and_the_hints_lie_outside_the_map_which_holds_still(qtbot):
    hand = Hand(qtbot, via_hub(star(empty_cost_factor=1)))
    hand.image()
    frame, place = hand.surface.geometry(), hand.at("W")
    hand.click("E")
    hand.image()
    assert "Drag a terminal" in hand.notices() and (hand.surface.geometry(), hand.at("W")) == (frame, place)
    assert not any(strip.geometry().intersects(frame) for strip in (hand.canvas.notices, hand.canvas.legend))
