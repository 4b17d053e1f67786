import threading

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from ltlgui.dialogs.importing import entries, run_import
from ltlgui.dialogs.importing.dialog import ImportDialog
from ltlgui.editing.document import Document
from ltlgui.importing.folder import read_folder
from ltlgui.project.scenario import Project
from tests.importing.samples import DEMAND, QUANTITIES, TERMINALS, demand, lanes, write_folder


class Planner:
    def __init__(self, qtbot, document):
        self._qtbot, self.document, self.dialog = qtbot, document, ImportDialog(document)
        qtbot.addWidget(self.dialog)
        self.dialog.show()

    def wait(self):
        self._qtbot.waitUntil(lambda: not self.dialog.background.running)

    def click(self, button):
        self._qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        self.wait()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.click(self.dialog.sources.buttons["Paste"])

    def drop(self, *paths):
        contents = QMimeData()
        contents.setUrls([QUrl.fromLocalFile(path) for path in paths])
        buttons, keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        self.dialog.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, contents, buttons, keys))
        self.wait()

    def choose(self, box, text):
        box = self.dialog.editor.boxes[box] if isinstance(box, str) else box
        assert box.isVisible()
        box.setCurrentIndex(index := box.findText(text, Qt.MatchFlag.MatchStartsWith))
        assert index >= 0
        box.activated.emit(index)
        self.wait()

    @property
    def summary(self):
        return self.dialog.report.toPlainText()

    def finish(self):
        assert self.dialog.confirm.isEnabled(), self.summary
        self.click(self.dialog.confirm)
        return self.document.network


@pytest.fixture
def updating(qtbot, tmp_path):
    return Planner(qtbot, Document(Project.of(read_folder(write_folder(tmp_path)))))


def test_dropped_files_become_one_undo_step(qtbot, tmp_path):
    planner = Planner(qtbot, Document())
    (tmp_path / "a.csv").write_text(DEMAND)
    (tmp_path / "b.csv").write_text(TERMINALS, "utf-16")
    planner.drop(tmp_path / "a.csv", tmp_path / "b.csv")
    assert "3 terminals · 6 lanes (every pair) · 3 demands" in planner.summary
    assert not planner.dialog.confirm.isEnabled()
    assert "trailer capacity" in planner.dialog.status.text()
    qtbot.keyClicks(planner.dialog.form.capacity, "20,000")
    network = planner.finish()
    assert (demand(network), network.settings.trailer_capacity) == (QUANTITIES, 20_000)
    planner.document.undo_stack.undo()
    assert planner.document.project == Project()


def test_names_are_matched_and_stay_text(updating):
    updating.paste("from\tto\tload\nCuritaba\tNA\t5\n<b>A&B\tNA\t7")
    assert "<b>A&B" in updating.summary
    assert not updating.dialog.confirm.isEnabled()
    table = updating.dialog.matcher.table
    updating.click(table.cellWidget(0, 1))
    updating.choose(table.cellWidget(1, 2), "No terminal")
    network = updating.finish()
    assert (demand(network), network.settings.trailer_capacity) == ({("C", "NA"): 5}, 100)


def test_guesses_can_be_changed(updating):
    updating.paste("Bauru\tC\t5\t6\nC\tBauru\t5\t6\nSão Paulo\tBauru\t1.201\t9")
    assert "ambiguous" in updating.summary
    updating.choose("kind", "Lanes")
    updating.choose("decimal", "1.234,5")
    updating.choose(updating.dialog.editor.preview.cellWidget(0, 3), "Travel time (minutes)")
    updating.click(updating.dialog.form.both_ways)
    network = updating.finish()
    assert lanes(network)["007", "NA"] == lanes(network)["NA", "007"] == 1201
    assert lanes(network, "hours")["007", "NA"] == pytest.approx(0.15)
    assert demand(network) == QUANTITIES


def test_a_matrix_can_be_turned(updating):
    updating.paste("km\t007\tNA\n007\t\t5\nNA\t\t")
    updating.choose("layout", "Matrix, origins across")
    updating.choose("measure", "Cost")
    assert lanes(updating.finish(), "cost") == {("NA", "007"): 5}


def test_an_unclear_encoding_is_asked_for(updating, tmp_path):
    (tmp_path / "a.csv").write_text("id,name\n007,Köln München\n", "mac_roman")
    updating.drop(tmp_path / "a.csv")
    assert "encoding is not clear" in updating.summary
    updating.choose("encoding", "Mac Roman")
    updating.choose(updating.dialog.form.target, "Update")
    assert updating.finish().terminals[0].name == "Köln München"


def test_a_history_gives_the_mean_per_week(updating):
    updating.paste("date,from,to,kg\n2024-01-01,C,NA,10\n2024-01-08,C,NA,30")
    assert "Found 2 weeks" in updating.summary
    updating.choose(updating.dialog.form.period, "Add all")
    assert demand(updating.finish()) == {("C", "NA"): 40}


def test_a_plan_becomes_todays(updating):
    updating.paste("terminal,destination,next\n007,NA,NA")
    updating.finish()
    assert updating.document.project.today == "Today"
    assert updating.document.shown.plan.path(0, 1) == [0, 1]


def test_stop_and_cancel_change_nothing(qtbot, updating, monkeypatch):
    ended = threading.Event()

    def endless(*arguments):
        try:
            while not ended.wait(0.001):
                arguments[-1]("Reading a.csv", 0.5)
        finally:
            ended.set()

    monkeypatch.setattr(entries, "read", endless)
    updating.dialog.sources.add([], DEMAND)
    qtbot.waitUntil(lambda: updating.dialog.progress.value() == 500)
    updating.click(updating.dialog.stop)
    assert ended.wait(5)
    assert not updating.dialog.confirm.isEnabled()
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    assert not run_import(updating.document, None, text=DEMAND)
    assert updating.document.undo_stack.count() == 0


def test_missing_volumes_are_filled_in_unless_declined_and_payloads_fix_the_capacity(qtbot):
    planner = Planner(qtbot, Document())
    form = planner.dialog.form
    planner.paste("id\tx\ty\nA\t0\t0\nB\t3\t4")
    planner.paste("from\tto\tkg\tm3\nA\tB\t500\t4\nB\tA\t250\t")
    assert "mean density of the rest, 125 per m³" in planner.summary
    form.capacity.setText("1000")
    assert "until you give the trailer volume" in planner.dialog.status.text()
    form.fill_volumes.click()
    planner.wait()
    assert "takes no room" in planner.summary
    planner.paste("Truck\tPayload (t)\tCost per km\nSmall\t6\t0.9\nLarge\t24\t1.5")
    assert form.capacity.text() == "24000" and not form.capacity.isEnabled()
    form.volume.setText("90")
    planner.click(planner.dialog.confirm)
    network = planner.document.network
    assert (network.settings.trailer_volume, network.vehicles[0].size) == (90, 0.25)


def test_an_update_shows_its_changes_and_extra_freight_is_asked_about(qtbot):
    ids = "ABCD"
    planner = Planner(qtbot, Document())
    planner.paste("id,x,y\n" + "".join(f"{id},{number},{number**2}\n" for number, id in enumerate(ids)))
    planner.paste("from,to,kg\n" + "".join(f"{one},{other},5\n" for one in ids for other in ids if one != other))
    planner.dialog.form.capacity.setText("100")
    before = planner.finish()
    planner = Planner(qtbot, planner.document)
    planner.paste("origin,destination,kg\nA,B,40")
    assert "11 removed" in planner.summary and not planner.dialog.confirm.isEnabled()
    planner.click(planner.dialog.questions.buttons[0]["Add it, and tell its cost"])
    assert demand(planner.finish())["A", "B"] == 45
    assert [each.network == before for each in planner.document.project.scenarios] == [True, False]


def test_answers_filters_and_bad_rows_are_remembered(qtbot, updating):
    header = "from\tto\tWeight 1\tWeight 2\tMode\n"
    updating.paste(header + "C\tNA\t6\t10\tLTL\nC\tNA\t2\t70\tFTL\nNA\tC\t3\t-5\tLTL\nNA\tC\t4\t8\tLTL")
    updating.click(updating.dialog.questions.buttons[0]["D (Weight 2): 10, 70, -5"])
    updating.click(updating.dialog.form.skip_bad_rows)
    rows = updating.dialog.editor.rows
    rows.fill()
    next(each for each in rows.columns.actions()[-1].menu().actions() if each.text() == "FTL").trigger()
    updating.wait()
    assert demand(updating.finish()) == {("C", "NA"): 10, ("NA", "C"): 8}
    again = Planner(qtbot, updating.document)
    again.paste(header + "C\tNA\t6\t11\tLTL\nC\tNA\t2\t70\tFTL\nNA\tC\t3\t-5\tLTL\nNA\tC\t4\t9\tLTL")
    assert demand(again.finish()) == {("C", "NA"): 11, ("NA", "C"): 9}
