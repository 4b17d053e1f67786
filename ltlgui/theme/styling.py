"""Dresses Qt's widgets in a theme.

A widget asks for a look with its `role` property: labels may be `title`, `heading`, `muted`, `figure`, `good`,
`saving`, `blank`, `note`, `notice`, `status`, `warning` or `danger`, a frame `card` or `row`, a splitter `panes`, a
button `primary`, `stop`, `link`, `more`, `icon`, `section` or `tile`.
"""

from dataclasses import asdict
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from ltlgui import theme
from ltlgui.theme.colours import Theme, blend

CHOICES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}


def apply_theme(application: QApplication, choice: str) -> None:
    """Styles the application in one of `CHOICES`."""
    hints = application.styleHints()
    hints.setColorScheme(CHOICES[choice])
    dark = choice == "dark" or (choice == "system" and hints.colorScheme() == Qt.ColorScheme.Dark)
    chosen = theme.DARK if dark else theme.LIGHT
    if not application.styleSheet():
        application.setStyle("Fusion")
    elif chosen is theme.current():
        return
    application.setPalette(_palette(chosen))
    sheet = Template((files("resources") / "style.qss").read_text(encoding="utf-8"))
    hover = blend(chosen.accent, chosen.text, 0.2).name()
    faint = blend(chosen.muted, chosen.window, 0.4).name()
    icons = Path(str(files("resources") / "icons")).as_posix()
    application.setStyleSheet(sheet.substitute(asdict(chosen), accent_hover=hover, faint=faint, icons=icons))
    theme.use(chosen)


def set_role(widget: QWidget, role: str) -> None:
    set_look(widget, "role", role)


def set_look(widget: QWidget, name: str, value: object) -> None:
    """Sets a property that the style sheet selects by."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        # Without this, a label keeps the padding of its old role.
        QApplication.sendEvent(widget, QEvent(QEvent.Type.StyleChange))


def _palette(colours: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.surface), QColor(colours.window))
    for colour, roles in (
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (colours.surface, (role.Base, role.ToolTipBase)),
        (colours.stripe, (role.AlternateBase,)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.accent, (role.Highlight, role.Link, role.LinkVisited, role.Accent)),
        (colours.on_accent, (role.HighlightedText,)),
        (colours.border, (role.Mid,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, blend(colours.muted, colours.window, 0.4))
    return palette
