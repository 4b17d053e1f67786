"""A place as a table gives it, and the ways in which one cell of text may be taken apart."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ltlgui.importing.places.gazetteer import gazetteer

_POSTCODE = (
    r"\d{3}-\d{4}|\d\d-\d{3}|\d{3} \d\d|\d{4} ?[A-Z]{2}|\d{4,9}(?:-\d{3,4})?|[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z][A-Z\d]"
)
_POSTCODE_ALONE = re.compile(rf"(?:([A-Z]{{1,2}})-(?=\d{{4}})|〒 ?)?({_POSTCODE})(?:[ ,]+(\D.*))?")
_POSTCODE_LAST = re.compile(rf"(.*?\D)[ ,]+({_POSTCODE})(?:[ ,]+(\D+))?")
_POSTCODE_AREA = re.compile(r"[A-Z]{1,2}\d[A-Z\d]?")
_PARTS = re.compile(r"\s*(?:[,;/()]|\s-\s)\s*")
_PREFECTURE = re.compile(r"(東京都|北海道|(?:京都|大阪)府|.{2,3}県|.{2,3}省)(.+)")
_MUNICIPALITY = re.compile(r"(.+?)(?:특별시|광역시|[市区町村县시군]|[- ](?:shi|si|city)$)", re.IGNORECASE)
_FACILITY = re.compile(
    r"\b(?:terminal|depot|hub|dc|warehouse|yard|branch|plant|(?:service|distribution) cent(?:er|re)|cross-?dock|lager"
    r"|niederlassung|agence|filiale?|sucursal|cedex)\b(?: ?\d+)?|(?:営業所|支店|センター|ターミナル|倉庫)$| #?\d{1,3}$",
    re.IGNORECASE,
)


class Address(NamedTuple):
    name: str = ""
    region: str = ""
    postcode: str = ""
    country: str = ""

    @property
    def label(self) -> str:
        """As messages name it, and as the user names it to correct it."""
        if self.name or self.postcode:
            return ", ".join(filter(None, (self.name, self.region))) if self.name else self.postcode
        return self.region or self.country


def whole_readings(address: Address) -> Iterator[Address]:
    """The ways to read all of its name, the most literal first."""
    name = " ".join(unicodedata.normalize("NFKC", address.name[:120]).split())
    address = address._replace(name=name)
    yield address
    if _POSTCODE_AREA.fullmatch(name):
        yield address._replace(name="", postcode=name)
    elif (found := _POSTCODE_LAST.fullmatch(name)) and any(map(str.isalpha, found[1])):
        address = address._replace(name=", ".join(filter(None, (found[1], found[3]))), postcode=found[2])
    elif found := _POSTCODE_ALONE.fullmatch(name):
        address = Address(found[3] or "", address.region, found[2], found[1] or address.country)
        yield address
    if address.name:
        for reading in _without_region(address):
            yield reading
            if town := _MUNICIPALITY.match(reading.name):
                yield reading._replace(name=town[0])
                yield reading._replace(name=town[1])


def _without_region(address: Address) -> Iterator[Address]:
    places = gazetteer()
    name, *rest = [*filter(None, _PARTS.split(address.name))] or [""]
    if len(rest) > 1 and places.country_named(rest[-1]):
        abroad = address._replace(region=address.region or rest[-2], country=rest[-1])
        yield from (abroad._replace(name=each) for each in (name, *rest[-3:-2]))
    yield address._replace(name=name, region=address.region or next(reversed(rest), ""))
    if len(rest) > 1:  # A street or a firm stands before the town.
        yield address._replace(name=rest[-2], region=address.region or rest[-1])
    if inside := _PREFECTURE.fullmatch(name):
        yield address._replace(name=inside[2], region=inside[1])
    words = re.split("[ -]", name)
    for count in range(min(3, len(words) - 1), 0, -1):
        last = " ".join(words[-count:])
        if places.regions_named(last) or (len(last) > 1 and places.country_named(last)):
            yield address._replace(name=" ".join(words[:-count]), region=address.region or last)


def without_facility(address: Address) -> Address | None:
    """The town in a name such as "Dallas Terminal"."""
    name = _FACILITY.sub(" ", address.name[:120]).strip(" -,")
    return address._replace(name=name) if name and name != address.name else None
