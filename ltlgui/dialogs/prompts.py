"""Questions, warnings and file choosers. Their texts are never taken for markup."""

from collections.abc import Mapping
from enum import Enum
from pathlib import Path

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from ltlgui.importing.numbers import Mark, read_number

Role = QMessageBox.ButtonRole
MOST_LINES = 16


class Answer(Enum):
    """The answers that a question can offer, each with its button's text and role."""

    SAVE = "Save", Role.AcceptRole
    SAVE_AS = "Save As…", Role.AcceptRole
    DONT_SAVE = "Don't Save", Role.DestructiveRole
    OVERWRITE = "Overwrite", Role.DestructiveRole
    REPLACE = "Replace", Role.DestructiveRole
    RECOVER = "Recover", Role.AcceptRole
    DISCARD = "Discard", Role.DestructiveRole
    PLANS_LANES = "Start with the Plan's Lanes", Role.AcceptRole
    THIS_LANE = "Start with This Lane", Role.AcceptRole
    GO_ON = "Go On", Role.AcceptRole
    DECIMAL_POINT = ".", Role.AcceptRole
    DECIMAL_COMMA = ",", Role.AcceptRole
    LATER = "Later", Role.RejectRole
    CANCEL = "Cancel", Role.RejectRole


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, headline: str, detail: str) -> QMessageBox:
    """Makes a box of plain text. The detail joins the main text, since Qt could take it for markup."""
    lines = detail.splitlines()
    box = QMessageBox(icon, "LTL Load Planner", "\n".join([headline, "", *lines[:MOST_LINES]]).strip(), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if len(lines) > MOST_LINES:
        box.setDetailedText(detail)
    return box


def ask(parent: QWidget, question: str, detail: str, *answers: Answer, texts: Mapping[Answer, str] = {}) -> Answer:
    """Asks a question. The first answer is the default, and Escape rejects. `texts` replace the buttons' own."""
    box = message_box(parent, QMessageBox.Icon.Question, question, detail)
    buttons = {each: box.addButton(texts.get(each, each.value[0]), each.value[1]) for each in answers}
    box.setDefaultButton(buttons[answers[0]])
    _show(box)
    rejected = next(each for each in answers if each.value[1] == Role.RejectRole)
    return next((answer for answer, button in buttons.items() if button is box.clickedButton()), rejected)


def ask_decimal_mark(parent: QWidget, example: str) -> Mark | None:
    """Asks which decimal mark a number has. The system's own is offered first."""
    reading = read_number(example)
    assert reading is not None
    marks: dict[Answer, Mark] = {Answer.DECIMAL_POINT: ".", Answer.DECIMAL_COMMA: ","}
    answers = sorted(marks, key=lambda each: marks[each] != QLocale.system().decimalPoint())
    # Someone who writes decimal commas would take an answer such as 12.345 for thousands, so neither has a mark.
    values = {each: reading.under(marks[each]) or 0.0 for each in answers}
    smaller = min(values, key=lambda each: abs(values[each]))
    texts = {each: f"{'About ' * (each is smaller)}{value:.0f}" for each, value in values.items()}
    detail = "Its mark could be a decimal one, or group thousands. The other numbers will be read the same way."
    return marks.get(ask(parent, f"Which number is {example}?", detail, *answers, Answer.CANCEL, texts=texts))


def ask_text(parent: QWidget, title: str, label: str, suggestion: str) -> str | None:
    """Asks for one line of text. None if the user cancels."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(label)
    dialog.setTextValue(suggestion)
    dialog.resize(60 * dialog.fontMetrics().averageCharWidth(), 0)
    accepted = dialog.exec()
    dialog.deleteLater()
    return dialog.textValue().strip() if accepted else None


def warn(parent: QWidget, headline: str, detail: str) -> None:
    _show(message_box(parent, QMessageBox.Icon.Warning, headline, detail))


def inform(parent: QWidget, text: str) -> None:
    _show(message_box(parent, QMessageBox.Icon.Information, text, ""))


def _show(box: QMessageBox) -> None:
    box.exec()
    box.deleteLater()


def file_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    chosen, _ = QFileDialog.getOpenFileName(parent, title, str(folder), f"{kinds};;All files (*)")
    return Path(chosen) if chosen else None


def folder_to_use(parent: QWidget, title: str, folder: Path) -> Path | None:
    chosen = QFileDialog.getExistingDirectory(parent, title, str(folder))
    return Path(chosen) if chosen else None


def file_to_write(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """Asks for a file with the suggestion's ending, and for leave to replace an old one."""
    suffix = suggestion.suffix
    chosen, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{suffix})")
    if not chosen or Path(chosen).suffix.lower() == suffix:
        return Path(chosen) if chosen else None
    path = Path(chosen + suffix)
    return path if not path.exists() or may_replace(parent, path.name) else None


def may_replace(parent: QWidget, what: str) -> bool:
    answer = ask(parent, f"Replace {what}?", "What is there now will be lost.", Answer.CANCEL, Answer.REPLACE)
    return answer is Answer.REPLACE
