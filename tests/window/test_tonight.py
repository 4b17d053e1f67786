"""The Tonight page, on a network so small that the one change that pays is certain to be found."""

import csv
import time
from dataclasses import replace

import pytest
from pypdf import PdfReader

from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.dialogs.prompts import Answer
from ltlgui.editing.save_state import SaveLocation
from ltlgui.importing.folder import read_folder
from ltlgui.project.accepted_nights import ChangeLimits
from ltlgui.project.history import DatedFreight, History
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.settings import SolverOptions
from ltlgui.storage.project_file import dumps, loads
from ltlgui.window.tonight import source
from solver import Plan, compile_kernels
from solver.compiling import TIMETABLE_KERNELS
from solver.tonight import search
from tests.cli.test_tonight import FILES, PAIRS
from tests.window.driving import click, reveal, settle
from tests.window.test_exchange import drop

HEAVY, USUAL = [9, 4, 2, 3, 3], [4, 4, 2, 3, 3]
NEXT = [[-1, 2, 2, 3], [-1] * 4, [-1, 1, -1, -1], [-1, 1, -1, -1]]


class Planner:
    def __init__(self, window, user, qtbot, folder):
        self.window, self.user, self.qtbot, self.folder = window, user, qtbot, folder
        self.page, self.document = reveal(window, window.tonight_page), window.document
        self.tonight = self.page.tonight

    def drop(self, amounts, day=2, pairs=PAIRS):
        rows = (f"2026-03-{day:02},{pair},{amount}" for pair, amount in zip(pairs, amounts, strict=False))
        (path := self.folder / "pick-ups.csv").write_text("\n".join(["date,origin,destination,quantity", *rows]))
        before = self.tonight.choice
        drop(self.page, path)
        self.qtbot.waitUntil(lambda: self.tonight.choice is not before)
        self.wait()

    def wait(self):
        settle()
        self.qtbot.waitUntil(lambda: self.tonight.settled, timeout=60_000)
        settle()

    def answer(self, **chosen):
        (dialog,) = (each for each in self.page.findChildren(FormDialog) if each.isVisible())
        for name, value in chosen.items():
            field = getattr(dialog, name)
            field.setCurrentText(value) if isinstance(value, str) else field.setValue(value)
        dialog.confirm.click()
        self.wait()

    def sheets(self):
        self.user.paths.append(path := self.folder / "sheets.pdf")
        self.page.output.export_sheets()
        settle()
        texts = (" ".join(page.extract_text().split()) for page in PdfReader(path).pages)
        return dict(zip(["DAL", "DEN", "PHX", "RNO"], texts, strict=True))

    def loads(self):
        table = self.tonight.figures.departures
        rows = enumerate(table["load"].values)
        return {f"{table['from'].text(row)}-{table['to'].text(row)}": load for row, load in rows}


@pytest.fixture
def planner(window, user, qtbot, tmp_path, monkeypatch):
    compile_kernels()
    monkeypatch.setattr(search, "_MOST_WORK_PER_LEG", 6000)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    network = read_folder(tmp_path)
    scenario = Scenario(network=network, solution=Solution(Plan(NEXT), network.fingerprint, "imported"))
    window.files.save_state.open(Project((scenario,), solver=SolverOptions(iterations=1)), SaveLocation("Reno"))
    return Planner(window, user, qtbot, tmp_path)


def test_a_dropped_file_gets_a_timetable_its_trailers_and_a_change_that_can_be_unticked(planner):
    page = planner.page
    planner.drop(HEAVY)
    (row,) = page.changes.rows
    assert planner.document.scenario.is_timed and planner.document.scenario.solution.plan == Plan(NEXT)
    assert row.tick.accessibleName().startswith("Reno: load Dallas on the 19:00 to Phoenix.")
    assert (page.trailers.total.text(), page.changes.total.text()) == (
        "4 trailers tonight, 4 in the standing plan",
        "Saves $100",
    )
    click(row)
    planner.wait()
    assert (page.trailers.total.text(), page.changes.total.text()) == (
        "5 trailers tonight, 4 in the standing plan (+1)",
        "No change",
    )
    click(page.changes.options)
    planner.answer(threshold=50)
    assert [row.tick.isChecked() for row in page.changes.rows] == [False]
    click(page.changes.options)
    planner.answer(threshold=101)
    assert not page.changes.rows
    assert loads(dumps(planner.document.project).encode()).change_limits == ChangeLimits(101, None)


def test_no_timetable_is_kept_whose_search_has_not_begun(planner, monkeypatch):
    monkeypatch.setattr(TIMETABLE_KERNELS, "ready", lambda seconds: time.sleep(seconds))
    monkeypatch.setattr(planner, "wait", settle)
    planner.drop(HEAVY)
    search = planner.window.timetable_page.panel.search
    assert planner.page.empty.button.text() == "Cancel" and "Preparing" in planner.page.empty.text.text()
    search.stop()
    search.shut_down()
    settle()
    assert planner.document.scenario.schedule is None and planner.page.empty.button.text() == "Make Timetable"


def test_a_night_that_is_not_accepted_stays_in_the_list_with_what_is_shut(planner):
    page = planner.page
    planner.drop(USUAL)
    planner.drop(HEAVY, day=3)
    page.heading.ask_for_lane()
    planner.answer(source="Reno", target="Denver")
    for place, day in ((1, 2), (0, 3)):
        page.heading.nights.activated.emit(place)
        planner.wait()
        choice = planner.tonight.choice
        assert (choice.date.day, bool(choice.closures.lanes)) == (day, day == 3)
    assert page.heading.nights.currentText() == "Tue 3 Mar 2026, not accepted"
    page.trailers.departures.view.selectRow(page.trailers.departures.view.table.total_rows - 1)
    assert page.trailers.selected_terminal() == "PHX"


def test_exporting_accepts_the_night_which_is_undoable_and_comes_back_from_the_file(planner):
    page, window = planner.page, planner.window
    planner.drop(HEAVY)
    assert page.output.status.text().startswith("Not accepted")
    sheets = planner.sheets()
    assert "Load on the 19:00 to Phoenix (1 trailer in all): • Dallas: 2" in sheets["RNO"]
    assert "• Dallas, picked up at Reno: 2" in sheets["PHX"]
    assert "Accepted. Save the project" in page.output.status.text()
    window.menus.undo.trigger()
    settle()
    assert not planner.document.scenario.accepted and page.output.accept.isVisible()
    planner.user.paths += [planner.folder, project := planner.folder / "saved.ltlplan"]
    click(page.output.tms)
    with (planner.folder / "2026-03-02" / "changes.csv").open() as file:
        assert [each["next"] for each in csv.DictReader(file)] == ["PHX"]
    assert window.files.save_as() and window.files.wait_for_save() and window.files.open(project)
    reveal(window, page)
    page.first_night.activated.emit(0)
    planner.wait()
    assert planner.tonight.restored and page.changes.total.text() == "Saves $100"
    assert "Accepted and saved" in page.output.status.text()
    click(page.changes.rows[0])
    planner.wait()
    assert page.output.status.text().startswith("This is not the night as it was accepted")


def test_a_shut_lane_forces_a_detour_and_what_it_holds_travels_on_the_next_night(planner):
    page = planner.page
    planner.drop(USUAL)
    page.heading.ask_for_lane()
    planner.answer(source="Reno", target="Denver")
    assert not page.changes.rows[0].tick.isEnabled() and page.trailers.tabs.tabText(2) == "Held or late (1)"
    sheet = planner.sheets()["RNO"]
    assert "19:00 to Denver: shut" in sheet and "Hold for the next night Denver: 4" in sheet
    planner.drop(USUAL, day=3)
    assert "4 that was held on the night before travels tonight" in page.heading.note.text()
    assert planner.loads()["Reno-Denver"] == 10


def test_a_doubtful_file_is_shown_as_such_and_asked_about_before_it_is_exported(planner):
    planner.drop([1, 1])
    assert planner.page.heading.warning.isVisible() and "Is the file complete?" in planner.page.heading.warning.text()
    planner.user.answers += [Answer.CANCEL, Answer.GO_ON]
    click(planner.page.output.tms)
    assert not planner.document.scenario.accepted
    warned = [terminal for terminal, text in planner.sheets().items() if "Is the file complete?" in text]
    assert warned == ["DAL"] and not planner.user.answers


def test_an_unknown_place_goes_to_the_import_dialog(planner, monkeypatch):
    def answer(document, parent, date, paths, *_):
        paths[0].write_text(paths[0].read_text().replace("Atlantis", "DEN"))
        return source.read_dated_freight(paths[0], document.project, date)

    monkeypatch.setattr(source, "ask_for_freight", answer)
    planner.drop(USUAL, pairs=["RNO,Atlantis", *PAIRS[1:]])
    assert planner.loads()["Reno-Denver"] == 6


def test_no_figure_outlasts_an_edit(planner):
    page, document = planner.page, planner.document
    planner.drop(HEAVY)
    network = document.network
    document.edit_network("Edit", replace(network, settings=replace(network.settings, trailer_capacity=20)))
    settle()
    assert not page.trailers.isVisible() and page.empty.text.text() == "The timetable is out of date."
    click(page.empty.button)
    planner.wait()
    assert not page.changes.rows
    document.edit_network("Edit", document.network.with_terminals(network.terminals[::-1]))
    settle()
    assert not page.trailers.isVisible() and page.empty.button.text() == "Read It Again"
    click(page.empty.button)
    planner.wait()
    assert planner.loads()["Reno-Denver"] == 11


def test_the_back_test_replays_the_changes_of_each_night(planner):
    document, page = planner.document, planner.window.history_page
    ends = [[document.network.index[id] for id in pair.split(",")] for pair in PAIRS]
    nights = (("2026-03-02", HEAVY), ("2026-03-03", USUAL))
    rows = [(date, *pair, amount) for date, night in nights for pair, amount in zip(ends, night, strict=True)]
    history = History(DatedFreight.from_rows(*zip(*rows, strict=True)))
    document.edit_network("Edit", replace(document.network, history=history))
    panel = reveal(planner.window, page.back_test)
    planner.qtbot.waitUntil(panel.isVisible)
    click(panel.empty.button)
    planner.qtbot.waitUntil(panel.headline.isVisible, timeout=60_000)
    assert "saved $50 per day" in panel.headline.text() and "0.5 changes a night" in panel.text.text()
    planner.tonight.search_again(ChangeLimits(101, 3))
    assert panel.outcome is None
    settle()
    click(panel.empty.button)
    planner.qtbot.waitUntil(lambda: "at least $101, up to 3 a night" in panel.basis.text(), timeout=60_000)
    assert "saved $0 per day" in panel.headline.text()
    document.undo_stack.undo()
    assert panel.outcome is None
