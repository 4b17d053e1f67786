"""The units in which freight's volume is given, and the words for them."""

import re

from ltlgui.importing.text import plain

VOLUME_UNITS = {
    "m3": "m³",
    "ft3": "ft³",
    "l": "litres",
    "desi": "desi",
    "sai": "才",
    "pallets": "pallets",
    "ldm": "ldm",
}
"""With the label that a network in that unit gets."""
CUBIC_METRES = {"m3": 1.0, "ft3": 0.3048**3, "l": 0.001, "desi": 0.003, "sai": (10 / 33) ** 3}
"""A desi is 3,000 cm³, and a 才 is a cubic shaku. Pallets and loading metres measure the floor, and do not convert."""
_SPELLINGS = {
    "m3": r"m\^?3|cbm|cu\.? ?m|cub(?:ic|e) ?(?:m|met(?:er|re)s?)|metros cubicos|metres cubes|metri cubi|kubikmeter"
    r"|metrekup|立方米|立米",
    "ft3": r"ft\^?3|cbf|cft|cu\.? ?ft|cub(?:ic|e) ?\(?(?:ft|feet|foot)|pies cubicos",
    "l": r"lit(?:er|re|ro)s|ltr|(?<=[(\[])l(?=[)\]])",
    "desi": r"desi",
    "sai": r"才数?",
    "pallets": r"pall?et(?:t?es|s|ten)?(?: (?:spaces|positions|spots))?|plts?|skids?|bancali|palety|stellplatze"
    r"|パレット|托盘|팔레트",
    "ldm": r"ldm|(?:loading|load|lade|laad) ?met(?:er|re)s?|metres lineaires|metros lineales|metri lineari",
}
VOLUME_WORDS = re.compile(
    "(?<![a-z])(?:" + "|".join(f"(?P<{unit}>{words})" for unit, words in _SPELLINGS.items()) + r")(?![a-z\d])"
)
"""Finds a unit in text without case or accents. The group that matched is named for it."""


def volume_unit_in(text: str) -> str | None:
    found = VOLUME_WORDS.search(plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100])).replace("_", " "))
    return found.lastgroup if found else None


def convertible_to(unit: str) -> dict[str, float]:
    """The size of each unit that can be turned into this one."""
    return CUBIC_METRES if unit in CUBIC_METRES else {unit: 1.0}
