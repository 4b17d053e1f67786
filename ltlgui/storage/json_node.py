"""Parsed JSON that knows its own place, so that a complaint can name it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NoReturn, TypeVar

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.ranges import OneOf, Range, name_fault, shown
from solver import ProblemError
from solver.model.arrays import Floats

Kind = TypeVar("Kind")
_KIND_NAMES = {dict: "an object", list: "a list", str: "text", bool: "true or false"}


def below(count: int) -> Range:
    return Range(f"a whole number from 0 to {count - 1}", 0, count - 1, whole=True)


@dataclass(frozen=True)
class JsonNode:
    value: Any
    place: str = ""

    def refuse(self, fault: str) -> NoReturn:
        raise InputError(f"{self.place or 'The project'} {fault}.")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Puts this place before each finding of the block."""
        try:
            yield
        except ProblemError as error:
            raise InputError("\n".join(f"{self.place}: {line}" for line in str(error).splitlines())) from None

    def of_kind(self, kind: type[Kind]) -> Kind:
        if not isinstance(self.value, kind):
            self.refuse(f"is {shown(self.value)}; it must be {_KIND_NAMES[kind]}")
        return self.value

    def members(self, required: Iterable[str] = (), optional: Iterable[str] = ()) -> dict[str, "JsonNode"]:
        """An object's members. An unknown key is refused: it is a misspelling, or something that saving would lose."""
        given, required = self.of_kind(dict), tuple(required)
        if missing := [key for key in required if key not in given]:
            self.refuse(f"has no {shown(missing[0])}")
        if unknown := sorted(given.keys() - {*required, *optional}):
            self.refuse(f"has the unknown key {shown(unknown[0])}")
        return {key: JsonNode(value, f"{self.place}.{key}".lstrip(".")) for key, value in given.items()}

    def items(self, length: int | None = None) -> Iterator["JsonNode"]:
        values = self.of_kind(list)
        if length not in (None, len(values)):
            self.refuse(f"has {len(values):,} entries; it must have {length:,}")
        return (JsonNode(value, f"{self.place}[{number}]") for number, value in enumerate(values))

    def entry(self, reference: "JsonNode") -> "JsonNode":
        """The item of this list whose number `reference` holds."""
        number = int(reference.within(below(len(self.of_kind(list)))))
        return JsonNode(self.value[number], f"{self.place}[{number}]")

    def name(self) -> str:
        if fault := name_fault(self.value):
            self.refuse(fault)
        return self.value

    def within(self, rule: Range | OneOf) -> Any:
        if fault := rule.fault(self.value):
            self.refuse(fault)
        return self.value

    def numbers(self, rule: Range, length: int | None = None) -> Floats:
        """A long list, checked at once; only a bad one is walked to find the place."""
        items = self.items(length)
        if set(map(type, self.value)) <= {int, float}:
            try:
                numbers = np.array(self.value, float)
            except OverflowError:
                pass
            else:
                if rule.holds(numbers).all():
                    return numbers
        return np.array([item.within(rule) for item in items], float)
