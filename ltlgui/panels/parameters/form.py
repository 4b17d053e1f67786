"""A scrolling form of labelled fields, each with its unit and tooltip."""

from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Slot
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QScrollArea, QSizePolicy, QToolButton, QWidget

from ltlgui.editing.typed_values import typed_value
from ltlgui.panels.layouts import down, spaced
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.fields import Field
from ltlgui.project.units import Units
from ltlgui.theme.icons import icon

ERROR_MS = 10_000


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


class Form(QScrollArea):
    """A form whose subclass adds the sections, shows the values, and stores what is entered."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, widgetResizable=True)
        self.editors: dict[str, QLineEdit | QComboBox] = {}
        self._fields: dict[str, Field] = {}
        self._values: dict[str, Any] = {}
        self._units: dict[str, QLabel] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self.errors: dict[str, QLabel] = {}
        self._grid = spaced(QGridLayout(), 5)
        self._grid.setColumnStretch(1, 1)
        body = QWidget()
        body.setLayout(down(self._grid, 0, margins=(10, 0, 6, 8)))
        self.setWidget(body)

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

    def add_closed_section(self, title: str, fields: Iterable[Field]) -> QToolButton:
        """Gives the heading, a button that is checked while the section is open. Its owner shows what is in it."""
        heading = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        heading.setText(title)
        heading.setCheckable(True)
        heading.setProperty("role", "section")
        heading.setIcon(icon("next"))
        heading.toggled.connect(lambda is_open: heading.setIcon(icon("expanded" if is_open else "next")))
        self.add_wide(heading)
        for each in fields:
            self.add_field(each)
        return heading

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
        self.errors[spec.key] = error = plain_label(role="danger", wrap=True)
        self.add_wide(error)
        error.hide()
        self.editors[spec.key], self._fields[spec.key] = editor, spec

    def show_field(self, key: str, shown: bool) -> None:
        for widget in self._rows[key]:
            widget.setVisible(shown)

    def point_out(self, key: str) -> None:
        self.ensureWidgetVisible(editor := self.editors[key])
        editor.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def show_values(self, values: Mapping[str, Any], units: Units | None = None) -> None:
        for key, editor in self.editors.items():
            typing = isinstance(editor, QLineEdit) and editor.isModified() and self._values.get(key) == values[key]
            self._values[key] = values[key]
            if not typing:
                self._show(key)
            self.errors[key].hide()
        for key, label in self._units.items():
            unit = (units or Units()).fill(self._fields[key].unit)
            # A long unit must not push the fields out of the dock.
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
