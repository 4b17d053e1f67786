"""What stands in place of a night's figures until there are a plan and a timetable, with the button that gets them."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QProgressBar

from ltlgui.panels.scenarios.page_parts import EmptyState
from ltlgui.solving.attempt import share_done
from ltlgui.solving.controller import SolveController
from ltlgui.solving.timetable_controller import TimetableController
from ltlgui.theme.styling import set_role

_PREPARING = "Preparing to make the timetable. The first time, this may take a minute."


class WaitingState(EmptyState):
    solve_wanted = Signal()

    def __init__(self, controller: SolveController, timetables: TimetableController) -> None:
        super().__init__("")
        self._controller, self._timetables = controller, timetables
        self._act: Callable[[], object] | None = None
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedSize(320, 6)
        self.rows.insertWidget(2, self.bar, alignment=Qt.AlignmentFlag.AlignHCenter)
        self.button.clicked.connect(self._do)
        timetables.progressed.connect(self._show_timetable_progress)

    def say(
        self, text: str, action: str = "", act: Callable[[], object] | None = None, busy: bool = False, share: float = 0
    ) -> None:
        self._act = act
        self.text.setText(text)
        self.button.setText(action)
        self.button.setVisible(bool(action))
        set_role(self.button, "" if busy else "primary")
        self.bar.setVisible(busy)
        self.show_share(share)

    def show_share(self, share: float) -> None:
        # A bar without a range only shows that work is going on.
        self.bar.setRange(0, 100 if share else 0)
        self.bar.setValue(round(100 * share))

    @Slot(str, float)
    def show_progress(self, doing: str, share: float) -> None:
        if doing:
            self.text.setText(doing)
        self.show_share(share)

    def lacks_timetable(self) -> bool:
        """Whether the scenario on screen has no timetable to go by. If so, this says why, and what to do."""
        controller, timetables, scenario = self._controller, self._timetables, self._controller.document.scenario
        if scenario.is_timed:
            return False
        if controller.running:
            self.say("Waiting for the solve to end…", busy=True)
        elif timetables.running:
            self._tell_of_timetable()
        elif scenario.solution is None:
            self.say(
                "Tonight's trailers follow from a plan, and this scenario has none yet.",
                "Solve",
                self.solve_wanted.emit,
            )
        elif scenario.timetable_out_of_date:
            self.say("The timetable is out of date.", "Update the Timetable", self.make_timetable)
        else:
            self.say(
                "Tonight's trailers follow from a timetable, and this plan has none yet.",
                "Make Timetable",
                self.make_timetable,
            )
        return True

    def make_timetable(self) -> bool:
        """Starts the search unless there is a timetable. False if that must wait for a plan or another search."""
        scenario = self._controller.document.scenario
        if not scenario.is_timed:
            if scenario.solution is None or self._controller.running or self._timetables.running:
                return False
            self._timetables.start(reroute=False)
        return True

    @Slot()
    def _do(self) -> None:
        if self._act:
            self._act()

    def _tell_of_timetable(self) -> None:
        timetables = self._timetables
        if timetables.preparing:
            self.say(_PREPARING, "Cancel", timetables.abandon, busy=True)
        else:
            making = "Making the timetable first. It is kept for every later night."
            share = share_done(timetables.progress, timetables.options) or 0
            self.say(making, "Use the Best So Far", timetables.stop, busy=True, share=share)

    @Slot()
    def _show_timetable_progress(self) -> None:
        if self._act in (self._timetables.stop, self._timetables.abandon):
            self._tell_of_timetable()
