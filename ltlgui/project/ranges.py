"""The values that a field takes, and the words for one that it does not."""

import math
import re
import reprlib
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Bools
from solver.model.problem import LARGEST_NUMBER

LONGEST_NAME = 200
LONGEST_UNIT = 20


@dataclass(frozen=True)
class Range:
    """The numbers that a field takes."""

    wording: str = "0 or more"
    least: float = 0.0
    most: float = LARGEST_NUMBER
    whole: bool = False

    def holds(self, values: ArrayLike) -> Bools:
        numbers = np.asarray(values, float)
        return (numbers >= self.least) & (numbers <= self.most) & ((numbers == np.floor(numbers)) | (not self.whole))

    def fault(self, value: object) -> str | None:
        """What is wrong with a value, as the end of a sentence that starts with its name. None if nothing is."""
        if isinstance(value, bool) or not isinstance(value, Real):
            return f"is {shown(value)}; it must be a number"
        number = float(value) if not isinstance(value, int) or abs(value) < 1e300 else math.inf
        if not math.isfinite(number):
            return f"is {number}; it must be a finite number"
        if self.holds(number):
            return None
        too_large = abs(number) > self.most == LARGEST_NUMBER and number > 0
        return f"is {number:.12g}; it must be {f'at most {self.most:g}' if too_large else self.wording}"


@dataclass(frozen=True)
class OneOf:
    words: tuple[str, ...]

    def fault(self, value: object) -> str | None:
        if isinstance(value, str) and value in self.words:
            return None
        return f"is {shown(value)}; it must be {', '.join(self.words[:-1])} or {self.words[-1]}"


class TimeOfDay:
    def fault(self, value: object) -> str | None:
        if isinstance(value, str) and re.fullmatch(r"([0-2][0-9]|3[0-5]):[0-5][0-9]|36:00", value):
            return None
        return f"is {shown(value)}; it must be a time from 00:00 to 24:00, or up to 36:00 for the morning after"


class UnitName:
    def fault(self, value: object) -> str | None:
        if isinstance(value, str) and 0 < len(value) <= LONGEST_UNIT and value.isprintable():
            return None if re.search(r"[^\d\s.,+-]", value) else f"is {shown(value)}; it must be a name, not a number"
        return f"is {shown(value)}; it must be a name of at most {LONGEST_UNIT} characters"


AMOUNT = Range()
POSITIVE = Range("above 0", 1 / LARGEST_NUMBER)
COUNT = Range("a whole number, 0 or more", whole=True)
PLANAR = Range(f"within ±{LARGEST_NUMBER:g}", -LARGEST_NUMBER)
LATITUDE = Range("between -90 and 90", -90, 90)
# Maps of the Pacific often count on past the date line.
LONGITUDE = Range("between -360 and 360", -360, 360)


def shown(value: object) -> str:
    """Any value, cut short for a message."""
    return "empty" if value is None or value == "" else reprlib.repr(value)


def name_fault(name: object) -> str | None:
    if not isinstance(name, str):
        return f"is {shown(name)}; it must be text"
    if len(name) > LONGEST_NAME:
        return f"has {len(name):,} characters; the most is {LONGEST_NAME}"
    if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in name):
        return f"is {shown(name)}, which holds a character that is not text"
    return None
