"""A small dialog of labelled fields."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QDialog, QDialogButtonBox, QFormLayout, QRadioButton, QVBoxLayout, QWidget

from ltlgui.panels.layouts import down
from ltlgui.panels.text import plain_label


class FormDialog(QDialog):
    """A dialog whose subclass fills `form` and works in `apply`. A refusal is shown, and leaves it open."""

    def __init__(self, title: str, intro: str, verb: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.form = QFormLayout()
        self.form.setVerticalSpacing(4)
        self.error = plain_label(role="danger", wrap=True)
        buttons = QDialogButtonBox()
        self.confirm = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.cancel = buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.confirm.setProperty("role", "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        introduction = plain_label(intro, wrap=True)
        introduction.setFixedWidth(60 * self.fontMetrics().averageCharWidth())
        layout = down(introduction, self.form, self.error, buttons, margins=(16, 16, 16, 14), spacing=12)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.error.hide()

    def apply(self) -> None:
        """Does the dialog's work, or raises a `ValueError` that says why not."""
        raise NotImplementedError

    def add_choices(self, described: Mapping[str, str]) -> QButtonGroup:
        """Adds radio buttons, numbered from 0, each above its description."""
        group = QButtonGroup(self)
        for number, (title, description) in enumerate(described.items()):
            group.addButton(button := QRadioButton(title), number)
            button.setChecked(number == 0)
            note = plain_label(description, "muted")
            note.setContentsMargins(22, 0, 0, 8)
            self.form.addRow(button)
            self.form.addRow(note)
        return group

    def accept(self) -> None:
        try:
            self.apply()
        except ValueError as refusal:
            self.error.setText(str(refusal))
            self.error.show()
        else:
            super().accept()
