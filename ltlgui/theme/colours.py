"""The light and dark colours. Blue against orange carries every distinction, so colour-blind users lose none."""

from dataclasses import dataclass

from PySide6.QtGui import QColor


@dataclass(frozen=True)
class Theme:
    """The colours of a theme, each a `#rrggbb` text."""

    dark: bool
    window: str
    surface: str
    """Behind tables, plots, cards and fields."""
    stripe: str
    border: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selected: str
    """Behind selected text and rows."""
    good: str
    warning: str
    warning_surface: str
    danger: str
    danger_surface: str
    series: tuple[str, ...]
    """For the lines of a chart, from Okabe and Ito's palette."""
    utilisation_scale: tuple[str, ...]
    """Colours at even steps of utilisation, from an empty trailer to a full one."""

    def utilisation(self, share: float) -> QColor:
        """The colour of a service that fills `share` (0 to 1) of its trailers."""
        place = min(max(share, 0.0), 1.0) * (len(self.utilisation_scale) - 1)
        step = min(int(place), len(self.utilisation_scale) - 2)
        return blend(self.utilisation_scale[step], self.utilisation_scale[step + 1], place - step)


def blend(first: str, second: str, share: float) -> QColor:
    """The colour `share` of the way from the first to the second."""
    ends = [(colour.red(), colour.green(), colour.blue()) for colour in (QColor(first), QColor(second))]
    red, green, blue = (round(start + (end - start) * share) for start, end in zip(*ends, strict=True))
    return QColor(red, green, blue)


LIGHT = Theme(
    dark=False,
    window="#f3f5f8",
    surface="#ffffff",
    stripe="#f7f9fb",
    border="#d5dbe3",
    text="#1b2430",
    muted="#626e7e",
    accent="#0b63b6",
    on_accent="#ffffff",
    selected="#d6e8fa",
    good="#007a5a",
    warning="#8a5a00",
    warning_surface="#fff3d6",
    danger="#b8400a",
    danger_surface="#fde9df",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
    utilisation_scale=("#c2410c", "#e8862a", "#c9a94e", "#4f9fc4", "#14508f"),
)

DARK = Theme(
    dark=True,
    window="#1a1f27",
    surface="#222933",
    stripe="#262e39",
    border="#39434f",
    text="#e4e9f0",
    muted="#98a4b3",
    accent="#5aaaf0",
    on_accent="#0c1622",
    selected="#294866",
    good="#4cc9a0",
    warning="#f0c05a",
    warning_surface="#3d3420",
    danger="#ff9466",
    danger_surface="#43291f",
    series=("#56b4e9", "#f08a3c", "#3cc59b", "#dd94bd", "#f0e442", "#9aa8ff"),
    utilisation_scale=("#f2622e", "#f59a40", "#d6c078", "#7cc4dc", "#4a9df0"),
)
