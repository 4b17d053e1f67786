"""The guesses that only the user can settle, each with a button for each answer."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QScrollArea, QWidget

from ltlgui.dialogs.importing.entries import EntryQuestion
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import menu_text, plain_label

_LINE = 80


class QuestionList(QScrollArea):
    answered = Signal(object)
    """With the changed entries by their rows, or with a `Target`."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.questions: Sequence[EntryQuestion] = ()
        self.buttons: list[dict[str, QPushButton]] = []

    def show_questions(self, questions: Sequence[EntryQuestion]) -> None:
        self.questions, self.buttons = questions, []
        layout = down(margins=(8, 8, 8, 8), spacing=6)
        for question in questions:
            buttons = {label: QPushButton(menu_text(label), autoDefault=False) for label in question.answers}
            for label, button in buttons.items():
                button.clicked.connect(partial(self._answer, question, label))
            self.buttons.append(buttons)
            layout.addWidget(plain_label(question.text, wrap=True))
            # Answers that show cells are too long to stand side by side.
            rows = [[*buttons.values()]] if sum(map(len, buttons)) < _LINE else [[each] for each in buttons.values()]
            for row in rows:
                layout.addLayout(across(*row, 1, spacing=6))
            layout.addSpacing(8)
        layout.addStretch()
        if old := self.takeWidget():
            old.deleteLater()
        page = QWidget()
        page.setLayout(layout)
        self.setWidget(page)

    def _answer(self, question: EntryQuestion, label: str, _checked: bool = False) -> None:
        self.answered.emit(question.answers[label])
