from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest

from ltlgui import theme
from ltlgui.analysis.comparison import compare
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.canvas.painting import layer_cache
from ltlgui.canvas.painting.label_placement import place_labels
from ltlgui.canvas.painting.map_image import export_map, whole_network
from ltlgui.canvas.painting.notices import NOTICES_HEIGHT, scale_bar
from ltlgui.canvas.painting.style import map_colours
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.projection import mercator
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.canvas.small_map import SmallMap
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.generators import carrier_network, paper_network
from ltlgui.project.errors import InputError
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network, Terminal
from ltlgui.project.posing import straight_distances
from ltlgui.project.scenario import Project
from ltlgui.theme import DARK, LIGHT
from tests.canvas.scenes import Hand, pacific, star, via_hub
from tests.solving.scripted import direct_plan

FULL, NEARLY_EMPTY = LIGHT.utilisation(1), LIGHT.utilisation(0.2)


@pytest.fixture(autouse=True)
def light_theme():
    before = theme.current()
    theme.use(LIGHT)
    yield
    theme.use(before)


@pytest.fixture
def hand(qtbot):
    hand = Hand(qtbot, via_hub(star()))
    hand.canvas.display_menu.switches["rankings"].click()
    return hand


def test_opposite_services_lie_side_by_side_each_in_its_colour(hand):
    assert hand.shows(FULL, hand.along("W", "H"), reach=0)
    assert hand.shows(NEARLY_EMPTY, hand.along("H", "W"), reach=1)
    services = hand.state.scene.services
    widths = dict(zip(map(tuple, services.ends.tolist()), services.width, strict=True))
    assert widths[0, 2] > widths[1, 0] > widths[0, 1]


def test_the_rest_fades_behind_a_tree(hand):
    hand.click("E")
    assert hand.shows(FULL, hand.along("W", "H", right=0))
    assert not hand.shows(NEARLY_EMPTY, hand.along("H", "W"), reach=4)


def test_an_out_of_date_plan_loses_its_colours_until_the_edit_is_undone(hand):
    network = hand.document.network
    hand.document.edit_network("Faster", replace(network, settings=replace(network.settings, speed=60)))
    assert not hand.shows(NEARLY_EMPTY, hand.along("H", "W"))
    assert hand.canvas.notices.grab().toImage().pixelColor(10, 11) == QColor(LIGHT.warning_surface)
    hand.document.undo_stack.undo()
    assert hand.shows(NEARLY_EMPTY, hand.along("H", "W"))


def test_a_live_plan_is_shown_and_taken_away(qtbot):
    solved = via_hub(star()).scenario
    hand = Hand(qtbot, Project.of(solved.network))
    for live in (None, CostedPlan.of(solved), None):
        hand.document.show_live(live)
        assert hand.shows(FULL, hand.along("W", "H")) == (live is not None)


def test_a_demand_is_drawn_along_its_path_or_straight_without_a_plan(hand):
    hand.document.select(Selection(demand=("W", "N")))
    assert hand.shows(LIGHT.text, hand.along("H", "N", right=0))
    assert not hand.shows(LIGHT.text, hand.along("W", "N", right=0), reach=6)
    hand.document.edit_scenario("Forget", replace(hand.document.scenario, solution=None))
    assert hand.shows(LIGHT.text, hand.along("W", "N", right=0), reach=6)


def test_filters_leave_services_out_and_say_so(hand):
    def shown():
        return {tuple(hand.document.network.ids[k] for k in ends) for ends in hand.state.scene.services.ends}

    menu = hand.canvas.display_menu
    menu.sliders["most_utilisation"].setValue(50)
    assert shown() == {("H", "W"), ("H", "N"), ("E", "H"), ("N", "H")}
    assert "4 of 6 services" in hand.notices()
    assert not hand.shows(FULL, hand.along("W", "H"))
    hand.canvas.filter_buttons.show_all.trigger()
    menu.aboutToShow.emit()
    menu.sliders["busiest_share"].setValue(33)
    assert shown() == {("W", "H"), ("H", "E")}
    hand.document.open(via_hub(star()))
    assert len(shown()) == 6


def test_of_too_many_services_the_busiest_are_drawn(qtbot, monkeypatch):
    monkeypatch.setattr("ltlgui.canvas.scene.map_scene.MOST_DRAWN", 2)
    hand = Hand(qtbot, via_hub(star()))
    assert sorted(hand.state.scene.services.ends.tolist()) == [[0, 2], [1, 0]]
    assert "busiest 2 of 6" in hand.notices()
    hand.document.select(Selection(frozenset({"N"})))
    assert hand.shows(NEARLY_EMPTY, hand.along("H", "N"))


def test_empty_moves_can_be_switched_off(qtbot):
    hand = Hand(qtbot, via_hub(star(empty_cost_factor=1)))
    hand.canvas.display_menu.switches["rankings"].click()
    hand.image()
    (source, target), *_ = hand.state.scene.empties.ends
    beside = hand.along(*(hand.document.network.ids[k] for k in (source, target)), right=6)
    assert hand.shows(map_colours(LIGHT).empties, beside, reach=8)
    hand.canvas.display_menu.switches["empties"].click()
    assert not hand.shows(map_colours(LIGHT).empties, beside, reach=8)


def test_locks_are_marked_and_a_closed_lane_can_be_clicked(qtbot):
    network = star()
    lanes = network.lanes.with_cells(1, 3, lock=Lock.CLOSED)
    hand = Hand(qtbot, via_hub(replace(network, lanes=lanes, locked_next={("N", "E"): "H"})))
    assert hand.shows(LIGHT.danger, hand.along("W", "N", 0.38, 1))
    hand.click(hand.along("W", "N", 0.38, 1))
    assert hand.document.selection.lane == ("W", "N")
    hand.click("E")
    assert hand.shows(LIGHT.text, hand.along("N", "H", 0.35, 0))
    hand.canvas.display_menu.switches["locks"].click()
    assert not hand.shows(LIGHT.text, hand.along("N", "H", 0.35, 0))


def test_a_comparison_is_laid_over_the_plan_and_cleared(hand):
    before = hand.image()
    scenario = hand.document.scenario
    direct = replace(scenario, solution=replace(scenario.solution, plan=direct_plan(4)))
    hand.state.set_comparison(compare(scenario, direct))
    assert hand.shows(LIGHT.good, hand.along("W", "N"))
    assert hand.shows(LIGHT.danger, hand.along("N", "H"), reach=8)
    assert "Dropped" in hand.map.tip_at(QPointF(hand.along("N", "H")))
    hand.state.set_comparison(None)
    assert hand.image() == before


def test_only_the_twenty_changes_that_cost_most_are_bold():
    scenario = via_hub(paper_network(12)).scenario
    comparison = compare(scenario, replace(scenario, solution=replace(scenario.solution, plan=direct_plan(12))))
    ends, _, widths = MapScene(scenario.network, comparison=comparison).changes
    costs = np.abs(comparison.services["cost_change"].values)
    assert len(widths) == 20 < len(ends) == len(costs) and costs[:20].min() >= costs[20:].max()


def test_the_small_map_follows_the_selection_and_edits_nothing(qtbot):
    document = Document(project := via_hub(star()))
    qtbot.addWidget(small := SmallMap(document))
    small.show()
    small.state.set_viewport(replace(small.state.viewport, x=1e4))
    document.select(Selection(frozenset("N")))
    place = QPointF(*small.state.viewport.to_screen(small.state.scene.points[3])).toPoint()
    assert small.map.rect().contains(place)
    QTest.mouseDClick(small.map, Qt.MouseButton.LeftButton, pos=place)
    assert document.project is project and not small.map.name_editor.isVisible()


def test_the_map_follows_the_theme(hand):
    theme.use(DARK)
    assert hand.shows(map_colours(DARK).land, QPoint(100, 100))


def test_drawing_in_slices_ends_in_the_same_image(qtbot, monkeypatch):
    images = []
    for seconds in (60, 0):
        monkeypatch.setattr(layer_cache, "_WITHIN_A_FRAME", seconds)
        monkeypatch.setattr(layer_cache, "_FIRST_TRY", seconds)
        hand = Hand(qtbot, via_hub(carrier_network(70, 1)))
        for _ in range(3):
            hand.scroll(QPoint(300, 200), 1)
            hand.map.repaint()
        images.append(hand.image())
    assert images[0] == images[1]


@pytest.mark.parametrize("terminals", [40, 250])
def test_labels_never_overlap_and_a_selected_terminal_always_has_one(qapp, terminals):
    network = carrier_network(terminals, 2)
    scene = MapScene(network, selection=Selection(frozenset({network.ids[-1]})))
    viewport = whole_network(scene, 640, 400)
    labels = place_labels(scene, viewport)
    assert len(labels) > 20
    assert labels[0].terminal == terminals - 1
    assert all(viewport.rect.contains(label.box) for label in labels)
    assert not any(first.box.intersects(second.box) for first, second in combinations(labels, 2))


def test_a_network_across_the_date_line_stays_together(qtbot):
    hand = Hand(qtbot, via_hub(pacific()))
    assert sorted(pacific().ids, key=lambda id: hand.at(id).x()) == ["Auckland", "Suva", "Apia", "Papeete"]
    assert np.ptp(hand.state.scene.points[:, 0]) == pytest.approx(35.6)


@pytest.mark.parametrize("scale", [4, 80])
@pytest.mark.parametrize(
    ("place", "ground"),
    [((-99, 38.5), "land"), ((-40, 30), "sea"), ((-178, 67), "land"), ((182, 67), "land"), ((51, 42), "sea")],
)
def test_the_base_map_has_land_and_sea_where_the_earth_does(qapp, tmp_path, place, ground, scale):
    viewport = Viewport(300, 200, True, *mercator(np.array([place]))[0], scale)
    export_map(MapScene(Network(geographic=True)), tmp_path / "map.png", viewport)
    assert QImage(tmp_path / "map.png").pixelColor(300, 200 + 2 * NOTICES_HEIGHT) == QColor(
        getattr(map_colours(LIGHT), ground)
    )


@pytest.mark.parametrize("unit", ["km", "mi"])
def test_the_scale_bar_agrees_with_the_great_circle(unit):
    viewport = Viewport(400, 300, True, *mercator(np.array([(10.0, 60.0)]))[0], 200)
    distance, pixels = scale_bar(viewport, unit)
    ends = [Terminal("a", 10, 60), Terminal("b", viewport.to_plane(QPointF(200 + pixels, 150))[0], 60)]
    network = replace(star(distance_unit=unit), geographic=True).with_terminals(ends)
    assert straight_distances(network)[0, 1] == pytest.approx(distance, rel=1e-3)


def test_png_and_svg_show_what_is_on_screen(hand, tmp_path):
    for name in ("map.PNG", "map.svg"):
        hand.canvas.export_image(tmp_path / name)
    drawn = QImage(QImage(tmp_path / "map.PNG").size() / 2, QImage.Format.Format_RGB32)
    with QPainter(drawn) as painter:
        QSvgRenderer(str(tmp_path / "map.svg")).render(painter, QRectF(drawn.rect()))
    point = hand.along("W", "H")
    below_notices = point + QPoint(0, NOTICES_HEIGHT)
    for colour in (drawn.pixelColor(below_notices), QImage(tmp_path / "map.PNG").pixelColor(below_notices * 2)):
        assert colour.getRgb() == pytest.approx(hand.image().pixelColor(point).getRgb(), abs=4)
    assert "&lt;b&gt;A&amp;B" in (tmp_path / "map.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "cause"), [("map.gif", ".png or .svg"), ("missing/map.png", "does not exist")])
def test_an_image_that_cannot_be_written_is_explained(hand, tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        hand.canvas.export_image(tmp_path / name)


def test_the_small_map_closes_in_on_a_short_lane_and_then_returns(qtbot):
    network = carrier_network(70, 1)
    qtbot.addWidget(small := SmallMap(document := Document(via_hub(network))))
    small.show()
    state, whole = small.state, small.state.viewport.scale
    nearest = np.hypot(*(state.scene.points - state.scene.points[0]).T).argsort()[1]
    document.select(Selection(lane=(network.ids[0], network.ids[nearest])))
    ends = state.viewport.to_screen(state.scene.points[[0, nearest]])
    assert np.hypot(*(ends[1] - ends[0])) > 60 and all(state.viewport.rect.contains(*end) for end in ends.tolist())
    document.select(Selection())
    assert state.viewport.scale == pytest.approx(whole)
