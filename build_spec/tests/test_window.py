"""The smoke test: the bundle in a real window, worked by mouse and keyboard."""

from contextlib import contextmanager

from build_spec.desktop import PATIENCE_SECONDS, running, wait_for
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.storage.project_file import read_project

PLACES = (520, 220), (820, 230), (680, 300), (540, 380), (800, 370)


class Session:
    def __init__(self, user, desktop, process):
        self.user, self.desktop, self.process = user, desktop, process

    def check_logs(self):
        logged = "".join(log.read_text() for log in self.user.home.rglob("*.log"))
        assert not logged, logged

    def expect(self, title):
        def shown():
            self.check_logs()
            return self.desktop.title().startswith(title)

        wait_for(shown, f"the window {title!r}", self.process)

    def save_as(self, name):
        self.desktop.press("ctrl+shift+s")
        self.expect("Save the Project")
        self.desktop.enter(name)
        self.expect(f"{name} –")


@contextmanager
def launched(user, desktop, *arguments):
    with running([user.program, *arguments], **user.options(DISPLAY=desktop.display)) as process:
        yield (session := Session(user, desktop, process))
        desktop.press("ctrl+q")
        assert process.wait(PATIENCE_SECONDS) == 0
    session.check_logs()


def test_draw_solve_save_quit_and_reopen(user, desktop):
    with launched(user, desktop) as session:
        session.expect("LTL Load Planner")
        desktop.press("ctrl+n")
        session.expect("Untitled –")
        for place in PLACES:
            desktop.click(*place)
        session.expect("Untitled*")
        desktop.press("ctrl+g")
        session.expect("Generate Demand")
        desktop.press("Return")
        session.expect("Untitled*")
        session.save_as("drawn")
        desktop.press("F5")
        session.expect("drawn*")
        desktop.press("ctrl+s")
        session.expect("drawn –")
    (saved,) = user.home.rglob("drawn.ltlplan")
    drawn = read_project(saved).scenario
    assert len(drawn.network.terminals) == len(PLACES)
    evaluation = CostedPlan.of(drawn).evaluation
    assert evaluation.valid
    assert 0 < drawn.solution.lower_bound <= evaluation.cost * (1 + 1e-9)

    with launched(user, desktop, saved.rename(saved.with_stem("計画 1"))) as session:
        session.expect("計画 1 –")
        session.save_as("again")
        desktop.press("F1")
        session.expect("User Guide")
        desktop.press("Escape")
        session.expect("again –")
    (again,) = user.home.rglob("again.ltlplan")
    assert read_project(again).scenario.solution.plan == drawn.solution.plan
    assert not user.compiled_kernels()
