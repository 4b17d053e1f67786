from types import SimpleNamespace

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from ltlgui.dialogs.export_dialogs import LoadingSheetDialog
from ltlgui.dialogs.importing.dialog import ImportDialog
from ltlgui.dialogs.importing.entries import Target
from ltlgui.dialogs.reoptimise_dialog import ReoptimiseDialog
from ltlgui.editing.save_state import SaveLocation
from ltlgui.generators import carrier_network, paper_network
from ltlgui.planning.new_nights import NewNights
from ltlgui.project.scenario import Project
from ltlgui.storage.project_file import write_project
from ltlgui.window import import_commands
from tests.solving.scripted import direct_plan, solve_until_stopped
from tests.window.driving import click, menu_action, open_small, settle


def drop(window, *paths):
    contents = QMimeData()
    contents.setUrls([QUrl.fromLocalFile(path) for path in paths])
    how = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction, contents, Qt.MouseButton.LeftButton, Qt.ShiftModifier
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(500, 300), *how))
    QApplication.sendEvent(window, event := QDropEvent(QPointF(500, 300), *how))
    assert event.dropAction() == Qt.DropAction.CopyAction
    settle()


def test_a_dropped_project_is_opened(window, tmp_path):
    write_project(project := Project.of(paper_network(4, 1)), tmp_path / "four.ltlplan")
    drop(window, tmp_path / "four.ltlplan")
    assert window.document.project == project


def test_dropped_tables_and_copied_cells_go_to_the_import_dialog(window, tmp_path, monkeypatch):
    given = []
    monkeypatch.setattr(
        import_commands, "run_import", lambda _, __, paths, text, ___: given.append((list(paths), text))
    )
    drop(window, *(tables := [tmp_path / "terminals.csv", tmp_path / "demand.xlsx"]))
    QApplication.clipboard().setText("A\t1\t2")
    menu_action(window.menus.file, "Import from Clipboard").trigger()
    settle()
    assert given == [(tables, None), ([], "A\t1\t2")]


def test_new_nights_bring_an_offer_to_reoptimise_with_few_changes(window, user, monkeypatch):
    done, started = SimpleNamespace(new_nights=NewNights(["It cost 7."], 12)), []
    monkeypatch.setattr(import_commands, "run_import", lambda *_: done)
    monkeypatch.setattr(window.controller, "start", lambda *how: started.append(how))
    for button in "cancel", "confirm":
        window.importing.from_files()
        dialog = window.findChildren(ReoptimiseDialog)[-1]
        dialog.most_changes.stepUp()
        getattr(dialog, button).click()
    assert started == [(True, 13)]


def test_every_entry_of_the_export_menu_writes_its_file(window, user, qtbot, tmp_path, monkeypatch):
    solve_until_stopped(monkeypatch)
    window.files.save_state.open(Project.of(carrier_network(6, 1)), SaveLocation())
    menu = window.export_menu
    menu.aboutToShow.emit()
    assert not menu_action(menu, "PDF").isEnabled()
    click(window.solve_button.button)
    qtbot.waitUntil(lambda: window.document.shown is not None)
    menu.aboutToShow.emit()
    tables = menu_action(menu, "Table as CSV").menu()
    actions = [each for each in (*menu.actions(), *tables.actions()) if each.text().endswith("…")]
    actions.remove(departures := menu_action(tables, "Departures"))
    assert not departures.isEnabled()
    (folder := tmp_path / "out").mkdir()
    monkeypatch.setattr("ltlgui.dialogs.prompts.file_to_write", lambda _, __, path, ___: folder / path.name)
    user.paths.append(folder / "network")
    for action in actions:
        action.trigger()
        if dialog := window.findChild(LoadingSheetDialog):
            click(dialog.confirm)
            qtbot.waitUntil(lambda: window.findChild(LoadingSheetDialog) is None)
    menu.shut_down()
    settle()
    assert not user.warnings and len(list(folder.iterdir())) == len(actions)
    assert {each.suffix for each in folder.iterdir()} >= {".xlsx", ".pdf", ".png", ".svg", ".csv", ".mps", ".geojson"}


def test_an_export_that_fails_says_why(window, user, qtbot, tmp_path):
    open_small(window)
    user.paths.append(tmp_path / "missing" / "plan.xlsx")
    menu_action(window.export_menu, "Excel").trigger()
    qtbot.waitUntil(lambda: bool(user.warnings))
    assert "folder does not exist" in user.warnings[0]


def test_importing_during_a_solve_keeps_its_best_plan(window, tmp_path, monkeypatch, qtbot):
    open_small(window)
    solve_until_stopped(monkeypatch)
    window.controller.start()
    qtbot.waitUntil(lambda: window.document.shown is not None)
    (tmp_path / "demand.csv").write_text("origin,destination,quantity\nT1,T2,7\nT2,T3,4\n")
    dialog = ImportDialog(window.document, window)
    dialog.form.choose_target(Target.UPDATE)
    dialog.sources.add([tmp_path / "demand.csv"])
    qtbot.waitUntil(lambda: not dialog.background.running and dialog._obstacle() is None)
    dialog.accept()
    assert window.document.network.demand.quantity[0, 1] == 7 and not window.controller.running
    assert window.document.scenario.solution.plan == direct_plan(5)
