"""The import dialog's map of places, and its questions."""

import pytest
from PySide6.QtCore import Qt

from ltlgui.editing.document import Document
from ltlgui.importing.places.gazetteer import gazetteer
from tests.dialogs.test_importing import Planner
from tests.importing.samples import demand, lanes, write_xlsx

YARDS = "name\tlat\tlon\nAsh\t50\t8\nElm\t51\t10\nOak\t48.5\t11"


@pytest.fixture
def planner(qtbot):
    planner = Planner(qtbot, Document())
    qtbot.keyClicks(planner.dialog.form.capacity, "100")
    return planner


def answer(planner, label):
    dialog = planner.dialog
    assert dialog.tabs.currentWidget() is dialog.questions
    assert not dialog.confirm.isEnabled()
    planner.click(next(button for text, button in dialog.questions.buttons[0].items() if text.startswith(label)))


def test_doubtful_places_are_settled_one_after_the_other(planner, qtbot):
    planner.paste(
        "from\tto\tlbs\nChicgo\tTulsa\t1\nSpringfield\tDenver\t2\nQqq\tReno\t4\nZzz\tReno\t8\nPortland\tReno\t16"
    )
    dialog, places = planner.dialog, planner.dialog.places
    assert dialog.tabs.currentWidget() is places
    assert dialog.status.text() == "Choose, place or leave out 4 places."
    assert places.current.label == "Chicgo"
    planner.click(places.choices[0])
    assert places.current.label == "Qqq"
    planner.click(places.leave_out)
    assert places.current.label == "Zzz"
    qtbot.keyClicks(places.town, "boise")
    qtbot.keyClick(places.town, Qt.Key.Key_Return)
    planner.wait()
    in_oregon = next(town for town in places.current.towns if gazetteer().town(town).label == "Springfield, OR")
    qtbot.mouseClick(places.map, Qt.MouseButton.LeftButton, pos=places.map.position_of_town(in_oregon).toPoint())
    planner.wait()
    assert "“Portland” (1 row) was taken for Portland, OR" in places.verdict.text()
    network = planner.finish()
    assert sum(demand(network).values()) == 27
    west = {each.id: round(each.x) for each in network.terminals}
    assert (west["Chicgo"], west["Zzz"], west["Springfield"]) == (-88, -116, -123)
    assert network.settings.distance_unit == "mi"


def test_the_country_can_be_chosen(planner):
    planner.paste("from zip\tto zip\tkg\n75001\t75002\t1")
    assert not planner.dialog.confirm.isEnabled()
    planner.choose(planner.dialog.places.country, "France")
    assert [round(each.x) for each in planner.finish().terminals] == [2, 2]


def many_towns():
    towns = [town.label for town in map(gazetteer().town, range(6000)) if town.country == "US"][:120]
    return "from\tto\tkg\n" + "".join(f"{town}\t{towns[0]}\t{200 - rank}\n" for rank, town in enumerate(towns))


def test_of_many_places_the_busiest_are_offered(planner):
    planner.paste(many_towns())
    busiest = planner.dialog.form.busiest
    assert (busiest.isVisible(), busiest.value()) == (True, 40)
    busiest.setValue(2)
    planner.wait()
    assert planner.finish().ids == ("Los Angeles, CA", "New York City, NY")


def test_with_a_list_of_depots_the_places_go_to_the_nearest(planner):
    planner.paste(many_towns())
    planner.paste("depot\tcity\tstate\nEast\tNewark\tNJ\nWest\tReno\tNV")
    assert planner.dialog.form.nearest.isChecked()
    assert "Local freight" in planner.summary
    network = planner.finish()
    assert (list(demand(network)), network.settings.distance_unit) == ([("West", "East")], "mi")


def test_the_fitted_circuity_is_offered(planner):
    planner.paste("from\tto\tmiles\tlbs\nDenver CO\tTulsa OK\t687\t1\nDenver CO\tReno NV\t985\t4")
    assert planner.dialog.form.circuity.text() == "Other roads are 1.25 × direct"
    assert planner.finish().settings.circuity == 1.25


def test_an_unnamed_matrix_is_asked_about(planner):
    planner.paste(YARDS)
    planner.paste("\tAsh\tElm\nAsh\t\t150\nElm\t180\t")
    answer(planner, "Travel times")
    answer(planner, "Minutes")
    assert lanes(planner.finish(), "hours") == {("Ash", "Elm"): 2.5, ("Elm", "Ash"): 3}


def test_an_unconfirmed_code_page_is_asked_about(planner, tmp_path):
    (tmp_path / "a.csv").write_bytes("name,lat,lon\nDřevárna,50,14\nČekárna,49,16".encode("cp1250"))
    planner.drop(tmp_path / "a.csv")
    answer(planner, "Døevárna")
    assert planner.finish().ids == ("Døevárna", "Èekárna")


def test_monthly_sheets_share_their_question(planner, tmp_path):
    rows = [["ref", "from", "to"], ["A1", "Ash", "Elm"], ["A2", "Ash", "Elm"]]
    planner.paste(YARDS)
    planner.drop(write_xlsx(tmp_path / "a.xlsx", Jan=rows, Feb=[*rows, ["A3", "Ash", "Elm"], ["A4", "Ash", "Elm"]]))
    assert len(planner.dialog.questions.questions) == 1
    answer(planner, "Count the rows")
    assert demand(planner.finish()) == {("Ash", "Elm"): 3}


def test_warnings_come_before_the_map_once_no_place_is_in_doubt(planner):
    rows = "".join(f"2025-03-{day:02}\tDenver\tTulsa\t5\n" for day in range(6, 14))
    planner.paste(f"date\tfrom\tto\tlbs\n{rows}")
    planner.choose(planner.dialog.form.period, "Mean per week")
    tabs = planner.dialog.tabs
    assert tabs.tabText(tabs.currentIndex()) == "Summary (1 to check)"
    assert "20 lb per week" in planner.dialog.report.toPlainText()
