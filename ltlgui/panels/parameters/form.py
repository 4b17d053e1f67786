"""A form of labelled fields, each with its unit and tooltip, in groups that fold."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QSizePolicy, QToolButton, QWidget

from ltlgui.editing.typed_values import typed_value
from ltlgui.panels.layouts import down, spaced
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.fields import Field
from ltlgui.project.units import Units
from ltlgui.theme.icons import icon
from ltlgui.theme.styling import set_look

ERROR_MS = 10_000
_UNITS_IN_LABEL = "days", "stops", "local", "× direct"


def _number_text(value: float) -> str:
    """A field's text: in full as it was typed, or cut to fit if a conversion gave it endless decimals."""
    text = f"{value:,.12g}"
    return text if float(text.replace(",", "")) == value or abs(value) >= 1e5 else f"{value:,.5g}"


class _Entry(QLineEdit):
    def event(self, event: QEvent) -> bool:
        # Once its text is stored, Undo and Redo are the document's, even while the field keeps the focus.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and not self.isModified():
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                return False
        return super().event(event)


class FoldingGroup(QWidget):
    """A heading that folds its fields away. While it is folded, a line under it says what is switched on."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.heading = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.setText(title)
        self.heading.setCheckable(True)
        self.heading.setProperty("role", "section")
        self.heading.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.summary, self.body = plain_label(role="muted", wrap=True), QWidget()
        self.summary.setContentsMargins(20, 0, 0, 2)
        self.summary.setMinimumWidth(1)
        self.keys: list[str] = []
        self.setLayout(down(self.heading, self.summary, self.body, margins=(0, 0, 0, 0), spacing=0))
        self.heading.toggled.connect(self._show_state)
        self._show_state()

    def summarise(self, lines: Iterable[str]) -> None:
        self.summary.setText("\n".join(filter(None, lines)))
        self._show_state()

    @Slot()
    def _show_state(self) -> None:
        is_open = self.heading.isChecked()
        self.heading.setIcon(icon("expanded" if is_open else "next", "muted"))
        self.body.setVisible(is_open)
        self.summary.setVisible(not is_open and bool(self.summary.text()))


class Form(QWidget):
    """A form whose subclass adds the sections, shows the values, and stores what is entered."""

    def __init__(self, parent: QWidget | None = None, tags: bool = False) -> None:
        """`tags` gives room for the word “assumed” beside a field."""
        super().__init__(parent)
        self._tags: dict[str, QLabel] | None = {} if tags else None
        self.editors: dict[str, QLineEdit | QComboBox] = {}
        self.errors: dict[str, QLabel] = {}
        self.groups: dict[str, FoldingGroup] = {}
        self._fields: dict[str, Field] = {}
        self._values: dict[str, Any] = {}
        self._units: dict[str, QLabel] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._grid = self._new_grid()
        """The grid that fields are being added to."""
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._sections = down(self._grid, margins=(0, 0, 0, 0), spacing=0)
        self.setLayout(self._sections)

    def _new_grid(self) -> QGridLayout:
        grid, measure = spaced(QGridLayout(), 5), self.fontMetrics().horizontalAdvance
        grid.setContentsMargins(0, 3, 0, 8)
        grid.setColumnStretch(1, 1)
        # So that the fields of all groups stand in one column.
        grid.setColumnMinimumWidth(0, measure("Trailer capacity") + 2)
        grid.setColumnMinimumWidth(2, measure("× direct"))
        return grid

    def store(self, key: str, value: Any) -> None:
        """Stores a value, or raises a `ValueError` that says why not."""
        raise NotImplementedError

    def add_section(self, title: str, fields: Iterable[Field] = ()) -> QLabel:
        heading = plain_label(title, "heading")
        heading.setContentsMargins(0, 10, 0, 1)
        self.add_wide(heading)
        for each in fields:
            self.add_field(each)
        return heading

    def add_group(self, key: str, title: str, fields: Iterable[Field]) -> None:
        """Starts a folded group, which takes these fields and whatever is added until the next group."""
        self.groups[key] = group = FoldingGroup(title)
        self._grid = self._new_grid()
        group.body.setLayout(self._grid)
        self._sections.addWidget(group)
        for each in fields:
            self.add_field(each)
            group.keys.append(each.key)

    def describe(self, key: str, units: Units) -> str:
        """A field's label and value, for the summary of a folded group."""
        spec, value = self._fields[key], self._values[key]
        if spec.choices or spec.names_unit:
            return str(spec.choices.get(value, value))
        text = _number_text(value) if isinstance(value, int | float) else value or spec.blank
        unit = "" if value is None or spec.unit in _UNITS_IN_LABEL else units.fill(spec.unit)
        return f"{spec.label} {text} {unit}".strip()

    def add_wide(self, widget: QWidget) -> None:
        self._grid.addWidget(widget, self._grid.rowCount(), 0, 1, 3)

    def add_field(self, spec: Field) -> None:
        row, label = self._grid.rowCount(), plain_label(spec.label)
        editor = self._choice(spec) if spec.choices else self._entry(spec)
        editor.setObjectName(spec.key)
        editor.setMinimumWidth(52)
        editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        label.setBuddy(editor)
        for widget in (label, editor):
            widget.setToolTip(tooltip(spec.help))
        self._grid.addWidget(label, row, 0)
        self._grid.addWidget(editor, row, 1, 1, 2 if spec.choices else 1)
        self._rows[spec.key] = [label, editor]
        if spec.unit:
            self._units[spec.key] = plain_label(spec.unit, "muted")
            self._grid.addWidget(self._units[spec.key], row, 2)
            self._rows[spec.key].append(self._units[spec.key])
        if self._tags is not None:
            self._tags[spec.key] = tag = plain_label(role="assumed")
            tag.setMinimumWidth(self.fontMetrics().horizontalAdvance("assumed") + 4)
            self._grid.addWidget(tag, row, 3)
        self.errors[spec.key] = error = plain_label(role="danger", wrap=True)
        self.add_wide(error)
        error.hide()
        self.editors[spec.key], self._fields[spec.key] = editor, spec

    def mark_assumed(self, keys: Collection[str]) -> None:
        for key, editor in self.editors.items():
            set_look(editor, "assumed", key in keys)
            editor.setToolTip(tooltip("Assumed: a typical value.\n" * (key in keys) + self._fields[key].help))
            if self._tags:
                self._tags[key].setText("assumed" * (key in keys))

    def show_field(self, key: str, shown: bool) -> None:
        for widget in self._rows[key]:
            widget.setVisible(shown)

    def point_out(self, key: str) -> None:
        for group in self.groups.values():
            if key in group.keys:
                group.heading.setChecked(True)
        self.editors[key].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def show_values(self, values: Mapping[str, Any], units: Units | None = None) -> None:
        for key, editor in self.editors.items():
            typing = isinstance(editor, QLineEdit) and editor.isModified() and self._values.get(key) == values[key]
            self._values[key] = values[key]
            if not typing:
                self._show(key)
            self.errors[key].hide()
        for key, label in self._units.items():
            unit = (units or Units()).fill(self._fields[key].unit)
            # A long unit must not push the fields out of the panel.
            label.setText(
                label.fontMetrics().elidedText(unit, Qt.TextElideMode.ElideRight, 5 * label.fontMetrics().height())
            )
            label.setToolTip(tooltip(unit))

    def _show(self, key: str) -> None:
        editor, value = self.editors[key], self._values[key]
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(list(self._fields[key].choices).index(value))
        else:
            editor.setText(_number_text(value) if isinstance(value, int | float) else value or "")
            editor.setCursorPosition(len(editor.text()) if editor.hasFocus() else 0)

    def _choice(self, spec: Field) -> QComboBox:
        box = QComboBox()
        box.addItems(list(spec.choices.values()))
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
        box.activated.connect(self._commit)
        return box

    def _entry(self, spec: Field) -> QLineEdit:
        entry = _Entry(placeholderText=spec.blank, alignment=Qt.AlignmentFlag.AlignRight)
        entry.editingFinished.connect(self._commit)
        return entry

    @Slot()
    def _commit(self) -> None:
        spec = self._fields[self.sender().objectName()]
        editor, error = self.editors[spec.key], self.errors[spec.key]
        if isinstance(editor, QLineEdit) and not editor.isModified():
            return
        try:
            self.store(spec.key, self._entered(spec))
            error.hide()
        except ValueError as refusal:
            cause = str(refusal).rstrip(".")
            cause = spec.label + cause.removeprefix(spec.key) if cause.startswith(spec.key) else cause
            error.setText(f"{cause}. The old value was kept.")
            error.show()
            QTimer.singleShot(ERROR_MS, error, error.hide)
        self._show(spec.key)

    def _entered(self, spec: Field) -> Any:
        editor = self.editors[spec.key]
        if isinstance(editor, QComboBox):
            return list(spec.choices)[editor.currentIndex()]
        if text := editor.text().strip():
            return typed_value(spec, text)
        if not spec.blank:
            raise ValueError(f"{spec.key} needs a {'time' if spec.is_time_of_day else 'number'}")
        return None
