import pytest
from PySide6.QtCore import QEvent

from ltlgui.dialogs import prompts
from ltlgui.solving.kernels import compilation
from ltlgui.window.main_window import MainWindow
from ltlgui.window.preferences import UserFolders


class User:
    """Answers the window's prompts from a script, and notes what was said. An unexpected question is an error."""

    def __init__(self):
        self.answers, self.paths, self.questions, self.warnings, self.titles = [], [], [], [], []

    def ask(self, parent, question, detail, *answers, texts=None):
        self.questions.append(question)
        answer = self.answers.pop(0)
        assert answer in answers
        return answer

    def warn(self, parent, headline, detail):
        self.warnings.append(f"{headline} {detail}")

    def choose(self, *_):
        return self.paths.pop(0)


@pytest.fixture
def user(monkeypatch):
    user = User()
    monkeypatch.setattr(prompts, "ask", user.ask)
    monkeypatch.setattr(prompts, "ask_text", lambda *given: user.titles.pop(0) if user.titles else given[-1])
    monkeypatch.setattr(prompts, "warn", user.warn)
    for chooser in ("file_to_open", "folder_to_use", "file_to_write"):
        monkeypatch.setattr(prompts, chooser, user.choose)
    return user


@pytest.fixture
def open_window(qapp, qtbot, tmp_path, user):
    """Opens any number of windows, which share their settings like running copies of the application."""
    compilation.start()
    compilation.ended.wait()
    windows = []

    def open_window():
        windows.append(window := MainWindow(UserFolders.under(tmp_path / "home")))
        window.showNormal()
        window.resize(1366, 768)
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        return window

    yield open_window
    for window in windows:
        window.shut_down()
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(open_window):
    return open_window()
