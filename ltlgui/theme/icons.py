"""Line icons, drawn in the colours of the current theme at whatever size they are asked for."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QMenu, QToolButton

from ltlgui import theme

# SVG paths on a grid of 24 by 24.
_OUTLINES = {
    "new": "M6 3h8l5 5v13H6zM14 3v5h5",
    "open": "M3 19V5h6l2 3h8v3M3 19l3-8h16l-3 8z",
    "save": "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-7h8v7",
    "import": "M12 3v12M7.5 10.5L12 15l4.5-4.5M4 15v5h16v-5",
    "export": "M12 15V3M7.5 7.5L12 3l4.5 4.5M4 15v5h16v-5",
    "undo": "M8 5L4 9l4 4M4 9h10a5.5 5.5 0 010 11h-4",
    "redo": "M16 5l4 4-4 4M20 9H10a5.5 5.5 0 000 11h4",
    "draw": "M4 20l1-5L16 4l4 4L9 19zM13.5 6.5l4 4",
    "map": "M3 6l6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14",
    "random": "M4 4h16v16H4zM8.5 8.5h.1M15.5 8.5h.1M12 12h.1M8.5 15.5h.1M15.5 15.5h.1",
    "demand": "M4 4h16v16H4zM4 9.5h16M4 14.8h16M9.5 4v16M14.8 4v16",
    "scenarios": "M12 4l9 4.5-9 4.5-9-4.5zM3 12.3l9 4.5 9-4.5M3 16l9 4.5 9-4.5",
    "swap": "M4 8h16M16 4l4 4-4 4M20 16H4M8 12l-4 4 4 4",
    "network": "M4 4h4v4H4zM16 7h4v4h-4zM8 16h4v4H8zM8 6.5l8 2M6.5 8l3 8M16.5 11L12 16.5",
    "pointer": "M6 3v16l4.5-4 3 6.5 2.5-1.2-3-6.3h6z",
    "box": "M4 7V4h3M10.5 4h3M17 4h3v3M20 10.5v3M20 17v3h-3M13.5 20h-3M7 20H4v-3M4 13.5v-3",
    "zoom_in": "M3.5 10.5a7 7 0 1014 0 7 7 0 10-14 0M15.5 15.5L21 21M7.5 10.5h6M10.5 7.5v6",
    "zoom_out": "M3.5 10.5a7 7 0 1014 0 7 7 0 10-14 0M15.5 15.5L21 21M7.5 10.5h6",
    "fit": "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M10 10h4v4h-4z",
    "previous": "M14.5 6l-6 6 6 6",
    "next": "M9.5 6l6 6-6 6",
    "expanded": "M6 9.5l6 6 6-6",
    "enlarge": "M14 4h6v6M20 4l-6.5 6.5M10 20H4v-6M4 20l6.5-6.5",
    "close": "M6 6l12 12M18 6L6 18",
    "left_panel": "M3 5h18v14H3zM9 5v14",
    "right_panel": "M3 5h18v14H3zM15 5v14",
    "filter": "M4 5h16l-6 7.5V19l-4-2v-4.5z",
}
_SOLIDS = {"solve": "M7 5v14l12-7z", "stop": "M6.5 6.5h11v11h-11z"}


def icon(name: str, colour: str = "text") -> QIcon:
    """An icon in one of the theme's named colours, which follows a change of theme."""
    return QIcon(_Engine(name, colour))


def icon_button(symbol: str, tip: str, act: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    button.setIcon(icon(symbol, "muted"))
    button.setProperty("role", "icon")
    button.clicked.connect(lambda: act())
    return button


def menu_button(text: str, symbol: str, tip: str, menu: QMenu) -> QToolButton:
    button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setToolTip(tip)
    button.setText(text)
    button.setIcon(icon(symbol))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setMenu(menu)
    unlight_after(menu, button)
    return button


def unlight_after(menu: QMenu, button: QToolButton) -> None:
    """Clears a button's highlight as its menu closes, since it is not told that the mouse has left."""

    def unlight() -> None:
        button.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
        button.update()

    menu.aboutToHide.connect(unlight)


class _Engine(QIconEngine):
    def __init__(self, name: str, colour: str) -> None:
        super().__init__()
        self._name, self._colour = name, colour

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        colour = getattr(theme.current(), self._colour)
        path, fill = (_SOLIDS[self._name], colour) if self._name in _SOLIDS else (_OUTLINES[self._name], "none")
        opacity = 0.35 if mode == QIcon.Mode.Disabled else 1
        svg = (
            f'<svg viewBox="0 0 24 24"><path d="{path}" fill="{fill}" stroke="{colour}" opacity="{opacity}" '
            'stroke-width="1.7" stroke-linecap="round" stroke-linejoin="round"/></svg>'
        )
        QSvgRenderer(svg.encode()).render(painter, QRectF(rect))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, pixmap.rect(), mode, state)
        return pixmap

    def clone(self) -> QIconEngine:
        return _Engine(self._name, self._colour)
