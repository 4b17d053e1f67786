"""The places of an import: a list with the doubtful ones first, their map, and the ways to correct one."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QPushButton, QWidget

from ltlgui import theme
from ltlgui.analysis.formatting import format_count
from ltlgui.dialogs.importing.choice_box import ChoiceBox
from ltlgui.dialogs.importing.place_map import PlaceMap
from ltlgui.dialogs.towns import TownBox
from ltlgui.importing.place_finder import Place
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.places.lookup import Certainty
from ltlgui.importing.text import plain
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import menu_text, plain_label, tooltip
from ltlgui.project.network import Network

MOST_LISTED = 300
_MOST_CHOICES = 3
_SIGNS = {Certainty.LIKELY: "?  ", Certainty.AMBIGUOUS: "!  ", Certainty.UNKNOWN: "!  "}


class PlacesTab(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.answers: dict[str, str | int] = {}
        self._places: Sequence[Place] = ()
        self._listed: list[Place] = []
        self.country, self.filter = ChoiceBox({None: "Country: automatic"}), QLineEdit(placeholderText="Find a place")
        self.country.fit_to_cell()
        self.country.setToolTip(tooltip("The country of every place that names no other."))
        self.list, self.map, self.verdict = QListWidget(), PlaceMap(), plain_label(wrap=True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.skip = QCheckBox("Leave out all that are marked !")
        self.choices = [QPushButton(autoDefault=False) for _ in range(_MOST_CHOICES)]
        self.town, self.leave_out = TownBox(), QPushButton("Leave Out", autoDefault=False)
        self.town.setToolTip(tooltip("Or double-click the spot on the map."))
        self.leave_out.setToolTip(tooltip("Leaves out the rows that name this place."))
        self._lay_out()
        for number, button in enumerate(self.choices):
            button.clicked.connect(lambda _=False, number=number: self._choose(number))
        self.leave_out.clicked.connect(lambda: self._answer(""))
        self.town.chosen.connect(self._answer)
        self.town.not_found.connect(self.verdict.setText)
        self.map.town_clicked.connect(self._answer)
        self.map.point_chosen.connect(lambda lat, lon: self._answer(f"{lat:.4f},{lon:.4f}"))
        self.map.place_clicked.connect(self._go_to)
        self.list.currentRowChanged.connect(self._show_current)
        self.filter.textChanged.connect(lambda: self._fill_list(None))
        self.country.chosen.connect(self.changed)
        self.skip.toggled.connect(self.changed)

    def _lay_out(self) -> None:
        self._side, self._mending = QWidget(), QWidget()
        self._side.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 33)
        self._side.setLayout(
            down(self.country, self.filter, (self.list, 1), self.skip, margins=(0, 0, 0, 0), spacing=4)
        )
        self.town.setMinimumWidth(self.fontMetrics().horizontalAdvance(self.town.placeholderText()) + 20)
        rows = across(*self.choices, 1, spacing=4), across((self.town, 1), self.leave_out, spacing=4)
        self._mending.setLayout(down(self.verdict, *rows, margins=(0, 0, 0, 0), spacing=4))
        for button in self.choices:
            button.setMinimumWidth(60)
        right = down(self._mending, (self.map, 1), spacing=6)
        self.setLayout(across(self._side, right, margins=(0, 6, 0, 0), spacing=8))

    @property
    def current(self) -> Place | None:
        return self._listed[row] if 0 <= (row := self.list.currentRow()) < len(self._listed) else None

    @property
    def open_places(self) -> int:
        """How many must still be chosen, placed or left out."""
        return 0 if self.skip.isChecked() else sum(map(self._is_open, self._places))

    @property
    def doubtful_places(self) -> int:
        return self.open_places + sum(each.location.certainty == Certainty.LIKELY for each in self._places)

    def _is_open(self, place: Place) -> bool:
        return not place.location.usable and self.answers.get(place.label) != ""

    def show_places(self, places: Sequence[Place], network: Network) -> None:
        before, self._places = self.current, places
        if places and self.country.count() == 1:
            named = sorted((each.names[0], code) for code, each in gazetteer().countries.items())
            self.country.offer({None: self.country.itemText(0), **{code: name for name, code in named}})
        found = (
            gazetteer().town(each.location.town).country for each in places[-200:] if each.location.town is not None
        )
        self.town.countries = [country for country, _ in Counter(found).most_common(2)]
        self.map.show_places(places, network.terminals if network.geographic else ())
        self._side.setVisible(bool(places) or self.country.value is not None)
        self.skip.setVisible(self.skip.isChecked() or bool(self.open_places))
        settled = before is None or (before.location.certainty < Certainty.LIKELY and self.open_places)
        self._fill_list(before.label if before and not settled else None)

    def _fill_list(self, label: str | None) -> None:
        """The place with this label becomes the current one, and is listed in any case."""
        wanted, colours = plain(self.filter.text().strip()), theme.current()
        matching = [each for each in self._places if not wanted or wanted in plain(each.label)]
        self._listed = sorted(matching, key=lambda each: self.answers.get(each.label) == "")[:MOST_LISTED]
        if all(each.label != label for each in self._listed):
            self._listed[:0] = [each for each in self._places if each.label == label]
        self.list.blockSignals(True)
        self.list.clear()
        for place in self._listed:
            left_out, certainty = self.answers.get(place.label) == "", place.location.certainty
            item = QListWidgetItem(f"{place.label} (left out)" if left_out else _SIGNS.get(certainty, "") + place.label)
            if left_out or certainty in _SIGNS:
                item.setForeground(
                    QColor(colours.muted if left_out else colours.warning if place.location.usable else colours.danger)
                )
            self.list.addItem(item)
        self.list.setCurrentRow(next((row for row, each in enumerate(self._listed) if each.label == label), 0))
        self.list.blockSignals(False)
        self._show_current()

    @Slot(int)
    def _go_to(self, number: int) -> None:
        self._fill_list(self._places[number].label)

    @Slot()
    def _show_current(self) -> None:
        place = self.current
        self._mending.setVisible(place is not None)
        self.map.show_current(place)
        if place is None:
            return
        towns = place.towns[:_MOST_CHOICES] if place.location.certainty > Certainty.SURE else []
        names = gazetteer().distinct_names(towns) if towns else []
        for number, button in enumerate(self.choices):
            button.setVisible(number < len(names))
            button.setText(menu_text(names[number]) if number < len(names) else "")
        rows = f" ({format_count(place.rows, 'row')})" * bool(place.rows)
        self.verdict.setText(f"“{place.label}”{rows} {self._verdict(place)}")

    def _verdict(self, place: Place) -> str:
        location = place.location
        if self.answers.get(place.label) == "":
            return "is left out."
        if location.certainty == Certainty.AMBIGUOUS and not location.doubt:
            return "could be several towns. Choose one here or on the map."
        where = (
            f"{location.lat:.2f}, {location.lon:.2f}" if location.town is None else gazetteer().full_name(location.town)
        )
        served = f", and belongs to the terminal {place.terminal}" * (place.terminal not in (None, place.label))
        return place.doubt or f"is at {where}{served}."

    def _choose(self, number: int) -> None:
        if place := self.current:
            self._answer(place.towns[number])

    def _answer(self, answer: str | int) -> None:
        """Records an answer and moves on at once, as a long file takes a while to read again."""
        if place := self.current:
            self.answers[place.label] = answer
            waiting = (
                each for each in self._places if each.location.certainty in _SIGNS and each.label not in self.answers
            )
            self._fill_list(next(waiting, place).label)
            self.changed.emit()
