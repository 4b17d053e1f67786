"""Gets the Tonight page its freight: from a file, the history, or a night that was accepted."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtWidgets import QWidget

from ltlgui.dialogs import prompts
from ltlgui.dialogs.importing import ask_for_freight
from ltlgui.editing.background import Background
from ltlgui.editing.document import Document
from ltlgui.importing.dated_freight import FreightFile, read_dated_freight
from ltlgui.importing.sheets.files import TABLE_ENDINGS
from ltlgui.project.accepted_nights import Closures
from ltlgui.project.history import DatedFreight
from ltlgui.solving.tonight_controller import NightChoice, TonightController, terms_of
from ltlgui.window.preferences import Preferences
from ltlgui.window.waiting import result_of
from solver import ProblemError

_KINDS = f"Tables ({' '.join(f'*{ending}' for ending in TABLE_ENDINGS)})"


class TonightSource(QObject):
    chosen = Signal()

    def __init__(self, tonight: TonightController, document: Document, preferences: Preferences, page: QWidget) -> None:
        super().__init__(page)
        self._tonight, self._document, self._preferences, self._page = tonight, document, preferences, page
        self._background = Background(self)
        self._opened: dict[datetime.date, NightChoice] = {}
        """Each night as it was last on screen, so that turning to another loses nothing."""
        tonight.changed.connect(self._keep_choice)
        document.about_to_open.connect(self._forget)

    def shut_down(self) -> None:
        self._background.cancel()

    @Slot()
    def _keep_choice(self) -> None:
        if choice := self._tonight.choice:
            self._opened[choice.date] = choice

    @Slot()
    def _forget(self) -> None:
        self._opened.clear()

    @property
    def from_files(self) -> dict[datetime.date, NightChoice]:
        """The nights that were read from a file, and the other dates of the file on screen."""
        shown, terms = self._tonight.choice, terms_of(self._document.network)
        read = [each for each in self._opened.values() if each.paths is not None and each.terms == terms]
        return {date: each for each in read if each is shown for date in each.freight.dates} | {
            each.date: each for each in read
        }

    @Slot()
    def ask_for_file(self) -> None:
        if path := prompts.file_to_open(self._page, "Tonight's Pick-ups", self._preferences.folder, _KINDS):
            self._preferences.folder = path.parent
            self.read([path])

    def read(self, paths: Sequence[Path], text: str | None = None) -> None:
        """One file is read as the last import was. Whatever leaves a question open goes to the import dialog."""
        document, today = self._document, datetime.date.today()
        ask = partial(ask_for_freight, document, self._page, today, paths, text, self._preferences)
        try:
            file = self._read_unasked(paths[0], today) if len(paths) == 1 else ask()
        except ProblemError:
            file = ask()
        if file is not None:
            if file.readings != document.project.readings:
                document.edit("Remember how the file is read", replace(document.project, readings=file.readings))
            source = ", ".join(each.name for each in paths) or "the dropped table"
            self._choose(file.freight.dates[-1], file.freight, f"From {source}", file.warnings, paths)

    def _read_unasked(self, path: Path, today: datetime.date) -> FreightFile | None:
        project, doing = self._document.project, f"Reading {path.name}…"
        return result_of(
            lambda _: read_dated_freight(path, project, today), self._background, doing, self._page.window()
        )

    @Slot(object)
    def choose_date(self, date: datetime.date) -> None:
        scenario = self._document.scenario
        history, unit = scenario.network.history, scenario.network.units.quantity
        accepted = next((each for each in scenario.accepted if (each.date, each.unit) == (date, unit)), None)
        if old := self.from_files.get(date):
            self._choose(date, old.freight, old.source, old.warnings, old.paths)
        elif accepted:
            self._choose(date, accepted.freight, "The freight that was accepted")
        elif history and date in history.nights.dates:
            self._choose(date, history.nights.on({date}), "From the history")
        else:
            self._tonight.choose(None)
            self._document.refused.emit(f"This scenario has no freight of {date} in its present unit.")

    def read_again(self) -> None:
        """Gets the same night for the network as it now is."""
        if (choice := self._tonight.choice) and choice.paths:
            self.read(choice.paths)
        elif choice:
            self.choose_date(choice.date)

    def _choose(
        self,
        date: datetime.date,
        freight: DatedFreight,
        source: str,
        warnings: Sequence[str] = (),
        paths: Sequence[Path] | None = None,
    ) -> None:
        """What is shut stays so when the night is picked again, or gets a newer file."""
        scenario, old = self._document.scenario, self._opened.get(date)
        terms = terms_of(scenario.network)
        closures = next((each.closures for each in scenario.accepted if each.date == date), Closures())
        if old and old.terms == terms:
            closures = old.closures
        choice = NightChoice(date, freight, terms, source, None if paths is None else (*paths,), (*warnings,), closures)
        self._tonight.choose(choice)
        self.chosen.emit()
