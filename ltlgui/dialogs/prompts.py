"""Questions, warnings and file choosers. Their texts are never taken for markup."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ltlgui.importing.numbers import Mark, read_number

Role = QMessageBox.ButtonRole
MOST_LINES = 16


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, headline: str, detail: str) -> QMessageBox:
    """Qt guesses whether an informative text is markup, so the detail goes into the main text, which can be told."""
    lines = detail.splitlines()
    box = QMessageBox(icon, "LTL Load Planner", "\n".join([headline, "", *lines[:MOST_LINES]]).strip(), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if len(lines) > MOST_LINES:
        box.setDetailedText(detail)
    return box


def ask(parent: QWidget, question: str, detail: str, answers: Mapping[str, Role]) -> str:
    """The first answer is the default. Escape gives the one with the role of rejecting."""
    box = message_box(parent, QMessageBox.Icon.Question, question, detail)
    buttons = {answer: box.addButton(answer, role) for answer, role in answers.items()}
    box.setDefaultButton(next(iter(buttons.values())))
    box.exec()
    box.deleteLater()
    rejected = next(answer for answer, role in answers.items() if role == Role.RejectRole)
    return next((answer for answer, button in buttons.items() if button is box.clickedButton()), rejected)


def ask_decimal_mark(parent: QWidget, example: str) -> Mark | None:
    """`example` is a number under either mark. The system's own mark is offered first."""
    reading = read_number(example)
    assert reading is not None
    marks: list[Mark] = [",", "."] if QLocale.system().decimalPoint() == "," else [".", ","]
    # Someone who writes decimal commas would take an answer such as 12.345 for thousands, so neither has a mark.
    values = {mark: reading.under(mark) or 0.0 for mark in marks}
    smaller = min(values, key=lambda mark: abs(values[mark]))
    answers = {f"{'About ' * (mark == smaller)}{value:.0f}": mark for mark, value in values.items()}
    roles = dict.fromkeys(answers, Role.AcceptRole) | {"Cancel": Role.RejectRole}
    detail = "Its mark could be a decimal one, or group thousands. The other numbers will be read the same way."
    return answers.get(ask(parent, f"Which number is {example}?", detail, roles))


def warn(parent: QWidget, headline: str, detail: str) -> None:
    box = message_box(parent, QMessageBox.Icon.Warning, headline, detail)
    box.exec()
    box.deleteLater()


def inform(parent: QWidget, text: str) -> None:
    box = message_box(parent, QMessageBox.Icon.Information, text, "")
    box.exec()
    box.deleteLater()


def file_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    chosen, _ = QFileDialog.getOpenFileName(parent, title, str(folder), f"{kinds};;All files (*)")
    return Path(chosen) if chosen else None


def folder_to_use(parent: QWidget, title: str, folder: Path) -> Path | None:
    chosen = QFileDialog.getExistingDirectory(parent, title, str(folder))
    return Path(chosen) if chosen else None


def file_to_write(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """The file has the suggestion's ending, whatever was typed, and the user has agreed to replace an old one."""
    suffix = suggestion.suffix
    chosen, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{suffix})")
    if not chosen or Path(chosen).suffix.lower() == suffix:
        return Path(chosen) if chosen else None
    path = Path(chosen + suffix)
    return path if not path.exists() or may_replace(parent, path.name) else None


def may_replace(parent: QWidget, what: str) -> bool:
    answers = {"Cancel": Role.RejectRole, "Replace": Role.DestructiveRole}
    return ask(parent, f"Replace {what}?", "What is there now will be lost.", answers) == "Replace"
