"""An address as a table gives it, and every town that it could mean by itself."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ltlgui.importing.findings import quoted
from ltlgui.importing.places.gazetteer import COUNTRIES_WITH_STATES, FIRM_MARK, NameKind, gazetteer, kilometres
from ltlgui.importing.places.spelling import POSTCODE_FORMS, TELLING_POSTCODES, compact_postcode, postcode_keys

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
        """Its name in messages, by which the user also corrects it."""
        if self.name or self.postcode:
            return ", ".join(filter(None, (self.name, self.region))) if self.name else self.postcode
        return self.region or self.country


def whole_readings(address: Address) -> Iterator[Address]:
    """The ways to read all of its name, the most literal first."""
    name = " ".join(unicodedata.normalize("NFKC", address.name[:120]).split())
    address = address._replace(name=name)
    yield address
    if leading := re.fullmatch(r"(\d{2,4})[xX*]{1,4}", name):
        yield address._replace(name="", postcode=leading[1] + "*")
    elif _POSTCODE_AREA.fullmatch(name):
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


SAME_PLACE_KM = 50
"""Within this distance a postcode agrees with a town, and two towns of one name need not be told apart."""
_UNCOUNTED_PEOPLE, _SMALL_TOWN = 300, 50_000
_NAME_WEIGHTS = {NameKind.USUAL: 1.0, NameKind.OTHER: 0.3, NameKind.AIRPORT: 0.1}
_LOST_ZERO_WEIGHT, _FIRM_WEIGHT, _LEADING_DIGITS_WEIGHT = 0.5, 0.1, 0.01
_LEADING_DIGITS = 3


class Support(IntEnum):
    """What the rest of an address says for a town, the strongest first."""

    REGION = 0
    COUNTRY = 1
    NOTHING = 2
    UNCHECKED = 3
    """The address has a region that the gazetteer does not know in the town's country."""


class PossibleTown(NamedTuple):
    town: int
    country: str
    lat: float
    lon: float
    """Of the postcode, where there is one."""
    weight: float
    support: Support = Support.NOTHING
    doubt: str = ""
    by_postcode: bool = False


def candidates(address: Address, home: str | None = None) -> list[PossibleTown]:
    """The towns that an address could mean. One that exists in the country `home` is looked for in no other."""
    readings = []
    for reading in whole_readings(address):
        if reading not in readings and reading.name and (towns := _by_name(reading, home)):
            return _checked_by_postcode(towns, reading)
        readings.append(reading)
    for reading in reversed(readings):
        if home and (codes := _by_postcode(reading, [home])) and not codes[0].doubt:
            return codes
        if codes := _by_postcode(reading):
            return codes
    if shorter := without_facility(address):
        doubt = f"only {quoted(shorter.name)} in it is a place"
        return [each._replace(doubt=each.doubt or doubt) for each in candidates(shorter)]
    regions = gazetteer().regions_named(address.name or address.region) if not address.postcode else ()
    doubt = "it is a region, of which this is the largest town"
    return _supported([_candidate(gazetteer().largest_town_in(each), 1, doubt) for each in regions], address)


def _candidate(town: int, weight: float, doubt: str = "") -> PossibleTown:
    places = gazetteer()
    people = int(places.population[town]) or _UNCOUNTED_PEOPLE
    country = places.regions[places.region_of[town]].country
    return PossibleTown(town, country, float(places.lat[town]), float(places.lon[town]), weight * people, doubt=doubt)


def _by_name(address: Address, home: str | None) -> list[PossibleTown]:
    places = gazetteer()
    kinds = dict(places.named(address.name))
    if home and address.region and not address.country:
        regions = {each for each in places.regions_named(address.region) if places.regions[each].country == home}
        kinds = {town: kind for town, kind in kinds.items() if places.region_of[town] in regions} or kinds
    found = [
        _candidate(town, _NAME_WEIGHTS[kind], "it was read as the code of an airport" * (kind == NameKind.AIRPORT))
        for town, kind in kinds.items()
        if kind != NameKind.AIRPORT or address.name.isupper()
    ]
    found = _supported(found, address)
    if _is_code(address.name) and not address.region:
        small = [each.weight < _SMALL_TOWN and not each.doubt for each in found]
        found = [
            each._replace(doubt="it may be a terminal's code") if flag else each
            for each, flag in zip(found, small, strict=True)
        ]
    if len(in_state := [each for each in found if each.support == Support.REGION and each.country == "US"]) > 1:
        # A US state has only one post office of each name, and an address means that one.
        postal = [
            each for each in in_state if kinds[each.town] == NameKind.USUAL and each.town in gazetteer().postal_towns
        ]
        found = postal or found
    # Many towns once had the name that another town of their country or state has now.
    taken = {
        each.country
        for each in found
        if kinds[each.town] == NameKind.USUAL and (each.support == Support.REGION or each.weight >= 5000)
    }
    return [each for each in found if kinds[each.town] != NameKind.OTHER or each.country not in taken]


def _is_code(name: str) -> bool:
    return len(name) <= 3 and name.isascii() and name.isupper()


def _supported(found: list[PossibleTown], address: Address) -> list[PossibleTown]:
    """Without those that the address's country or region rules out."""
    places = gazetteer()
    if country := address.country and places.country_named(address.country):
        found = [each._replace(support=Support.COUNTRY) for each in found if each.country == country]
    if not address.region:
        return found
    regions, country = places.regions_named(address.region), places.country_named(address.region)
    checked = {*COUNTRIES_WITH_STATES, *(places.regions[each].country for each in regions)}
    if any(each.country == country for each in found):
        checked = set(places.countries)
    kept = []
    for each in found:
        if places.region_of[each.town] in regions:
            kept.append(each._replace(support=Support.REGION))
        elif each.country == country:
            kept.append(each._replace(support=Support.COUNTRY))
        elif each.country not in checked:
            kept.append(each if each.support == Support.COUNTRY else each._replace(support=Support.UNCHECKED))
    return kept


@lru_cache(maxsize=20_000)
def _area(country: str, leading: str) -> tuple[int, float, float] | None:
    return gazetteer().postcode(country, leading, leading=True)


def _by_postcode(address: Address, countries: Collection[str] = POSTCODE_FORMS.keys()) -> list[PossibleTown]:
    """The towns that have the address's postcode. A code that ends in * stands for all that start so."""
    code, found = compact_postcode(address.postcode), []
    if not address.postcode.isdigit():
        told = (each for form, each in TELLING_POSTCODES.items() if re.fullmatch(form, address.postcode))
        countries = sorted(next(told, countries))
    if code.endswith("*"):
        areas = ((country, _area(country, code.rstrip("*"))) for country in countries)
        found = [PossibleTown(area[0], country, *area[1:], 1.0, by_postcode=True) for country, area in areas if area]
    for country, key, lost_zero in postcode_keys(code, countries) if code else ():
        weight, doubt, spot = _LOST_ZERO_WEIGHT if lost_zero else 1.0, "", gazetteer().postcode(country, key)
        if spot is None and (spot := gazetteer().postcode(country, key + FIRM_MARK)):
            weight *= _FIRM_WEIGHT
        if spot is None and key.isdigit():
            weight *= _LEADING_DIGITS_WEIGHT
            doubt, spot = "only the first digits of the postcode are known", _area(country, key[:_LEADING_DIGITS])
        if spot:
            found.append(PossibleTown(spot[0], country, *spot[1:], weight, doubt=doubt, by_postcode=True))
    if len(found) == 1 and not address.postcode.rstrip("*").isdigit():  # Its form tells its country.
        found = [found[0]._replace(support=Support.COUNTRY)]
    return _supported(found, address)


def _checked_by_postcode(towns: list[PossibleTown], address: Address) -> list[PossibleTown]:
    if not address.postcode:
        return towns
    if any(each.support == Support.REGION for each in towns):
        towns = [each for each in towns if each.support == Support.REGION]
    countries = {each.country for each in towns}
    codes = {each.country: each for each in _by_postcode(Address(postcode=address.postcode), countries)}
    agreeing = []
    for town in towns:
        code = codes.get(town.country)
        if code and (code.town == town.town or kilometres(town.lat, town.lon, code.lat, code.lon) < SAME_PLACE_KM):
            spot = town if code.doubt else code
            agreeing.append(town._replace(lat=spot.lat, lon=spot.lon, support=Support.REGION, doubt=""))
    if agreeing:
        return agreeing
    if _is_code(address.name) and (by_postcode := _by_postcode(address)):
        return by_postcode
    doubts = {
        country: f"its postcode {address.postcode} is that of {gazetteer().town(code.town).label}"
        for country, code in codes.items()
        if not code.doubt
    }
    return [each._replace(doubt=doubts.get(each.country, each.doubt)) for each in towns]
