"""Chooses a town for each address of a file, or for typed text. The other places settle the country."""

import difflib
import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ltlgui.importing.places.candidates import SAME_PLACE_KM, Address, PossibleTown, Support, candidates
from ltlgui.importing.places.gazetteer import gazetteer, kilometres
from ltlgui.importing.places.spelling import place_key
from ltlgui.project.network import Network, Terminal

# How many times the best town must outweigh the next to settle a name, and to be worth a guess.
_SETTLING_ODDS, _GUESSING_ODDS = 25, 5
# How likely a file is to name a place next door, on the same continent or anywhere, beside one in its own country.
_NEIGHBOUR, _CONTINENT, _ANYWHERE = 0.05, 0.01, 0.0003
_MAIN_SHARE, _ONLY_SHARE = 0.6, 0.97
_VOTERS, _ROUNDS = 300, 12
_VILLAGE, _CITY = 1000, 100_000
_COORDINATES = re.compile(r"\s*(-?\d{1,2}(?:\.\d+)?)\s*[,; ]\s*(-?\d{1,3}(?:\.\d+)?)\s*")


class Certainty(IntEnum):
    SURE = 0
    LARGEST = 1
    """It has namesakes, which are far smaller."""
    LIKELY = 2
    AMBIGUOUS = 3
    UNKNOWN = 4


class Location(NamedTuple):
    lat: float
    lon: float
    town: int | None = None
    """None for coordinates that were given, and for a place that was not found."""
    certainty: Certainty = Certainty.SURE
    doubt: str = ""
    others: tuple[int, ...] = ()
    """The towns that it might be instead, the likeliest first."""

    @property
    def utc_offset(self) -> float | None:
        if self.town is not None:
            return gazetteer().town(self.town).utc_offset
        return None if math.isnan(self.lat) else gazetteer().utc_offset_at(self.lat, self.lon)

    @property
    def usable(self) -> bool:
        return self.certainty <= Certainty.LIKELY


NOWHERE = Location(float("nan"), float("nan"), certainty=Certainty.UNKNOWN)
Shares = Mapping[str, float]
"""The share of a file's places in each country."""


def locate(
    addresses: Sequence[Address],
    country: str | None = None,
    known: Sequence[str] = (),
    progress: Callable[[float], None] = lambda share: None,
) -> list[Location]:
    """Locates each address: in `country`, unless it names another. `known` has the countries of places so far."""
    stride = len(addresses) // _VOTERS + 1
    voters = {number: found for number in range(0, len(addresses), stride) if (found := candidates(addresses[number]))}
    shares = {country: 1.0} if country else {} if known else _country_of_postcodes(list(voters.values()))
    votes = {} if shares else _votes(voters, known)
    total = _total(votes, known)
    shares = shares or _shares(total, {})
    home = next((each for each, share in shares.items() if share > _ONLY_SHARE), None)
    locations = []
    for number, address in enumerate(addresses):
        if number % 1000 == 0:
            progress(number / len(addresses))
        found = voters.get(number) or candidates(address, home)
        if country:
            named = [each for each in found if each.support <= Support.COUNTRY]
            found = [each for each in found if each.country == country] or named
        locations.append(_choice(found, _shares(total, votes[number]) if number in votes else shares))
    return locations


def locate_typed(text: str, country: str | None = None, known: Sequence[str] = ()) -> Location:
    """A town, a postcode, or a latitude and a longitude."""
    if (point := _COORDINATES.fullmatch(text)) and ("." in text or "," in text):
        lat, lon = map(float, point.groups())
        return Location(lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 else NOWHERE
    found = locate([Address(text)], country, known)[0]
    return locate([Address(text)], None, known)[0] if country and found is NOWHERE else found


def _country_of_postcodes(voters: list[list[PossibleTown]]) -> Shares:
    """For postcodes alone: the country that has nearly all of them. Several share alike, if none stands out."""
    if not all(each.by_postcode for found in voters for each in found):
        return {}
    weights: dict[str, list[float]] = {}
    for found in voters:
        for each in found:
            weights.setdefault(each.country, []).append(each.weight)
    fits = {
        country: sum(map(math.log, own)) + (len(voters) - len(own)) * math.log(_ANYWHERE)
        for country, own in weights.items()
        if len(own) >= 0.9 * len(voters)
    }
    best = [country for country, fit in fits.items() if fit > max(fits.values()) - math.log(_GUESSING_ODDS)]
    return dict.fromkeys(best, 1 / len(best)) if best else {}


def _total(votes: Mapping[int, Shares], known: Sequence[str]) -> dict[str, float]:
    total: dict[str, float] = dict(Counter(known))
    for vote in votes.values():
        for country, part in vote.items():
            total[country] = total.get(country, 0.0) + part
    return total


def _shares(total: Shares, own: Shares) -> Shares:
    """Each country's share of the votes. A place's own is left out, or Paris would always vouch for France."""
    others = {country: part - own.get(country, 0.0) for country, part in total.items()}
    count = sum(others.values())
    return {country: part / count for country, part in others.items() if part > count / 1000} if count > 0.5 else {}


def _votes(voters: Mapping[int, list[PossibleTown]], known: Sequence[str]) -> dict[int, Shares]:
    """Lets each place divide one vote among its countries, and then again in the light of the others' votes."""
    votes: dict[int, Shares] = {number: {} for number in voters}
    for _ in range(_ROUNDS):
        total = _total(votes, known)
        for number, found in voters.items():
            best: dict[str, float] = {}
            for score, each in _ranked(found, _shares(total, votes[number])):
                best.setdefault(each.country, score)
            whole, before = sum(best.values()), votes[number]
            # Half of the last vote stays, so that two places cannot swap their countries for ever.
            kept = 0.5 * bool(before)
            votes[number] = {
                country: kept * before.get(country, 0.0) + (1 - kept) * best.get(country, 0.0) / whole
                for country in sorted({*best, *before})
            }
    return votes


def _likelihood(country: str, shares: Shares) -> float:
    countries = gazetteer().countries
    _, continent, neighbours = countries[country]
    return _ANYWHERE + sum(
        share * (1 if other == country else _NEIGHBOUR if other in neighbours else _CONTINENT)
        for other, share in shares.items()
        if countries[other].continent == continent
    )


def _main_country(shares: Shares) -> str | None:
    return next((country for country, share in shares.items() if share >= _MAIN_SHARE), None)


def _ranked(found: list[PossibleTown], shares: Shares) -> list[tuple[float, PossibleTown]]:
    """Ranks the towns with the best support. Among Italian places, though, "Como, CO" is not in Colorado."""
    if len(found) == 1:
        return [(1.0, found[0])]
    main = _main_country(shares)
    support = min(each.support for each in [each for each in found if each.country == main] or found)
    likelihood = {country: _likelihood(country, shares) for country in {each.country for each in found}}
    # Many countries have the same postcodes, so a code across the border is hardly ever meant.
    scored = [
        (each.weight * likelihood[each.country] ** (2 if each.by_postcode else 1), each)
        for each in found
        if each.support == support
    ]
    return sorted(scored, key=lambda each: -each[0])


def _choice(found: list[PossibleTown], shares: Shares) -> Location:
    if not found:
        return NOWHERE
    (score, best), *rest = _ranked(found, shares)
    rivals = [
        (other_score, each)
        for other_score, each in rest[:8]
        if not (each.by_postcode and other_score * _SETTLING_ODDS < score)
        and kilometres(best.lat, best.lon, each.lat, each.lon) > SAME_PLACE_KM
    ]
    odds = score / rivals[0][0] if rivals else float("inf")
    rivals = [each for each in rivals if each[0] * _SETTLING_ODDS > score] or rivals
    certainty, doubt = Certainty.LARGEST if rivals else Certainty.SURE, best.doubt
    if odds < _GUESSING_ODDS:
        certainty = Certainty.AMBIGUOUS
    elif _is_stray(best, shares):
        certainty, doubt = Certainty.AMBIGUOUS, "the other places are in another country"
    elif best.support == Support.UNCHECKED and _main_country(shares) != best.country:
        certainty, doubt = Certainty.LIKELY, "its state or region is not known there"
    elif best.support >= Support.NOTHING and not best.by_postcode and gazetteer().population[best.town] < _VILLAGE:
        certainty, doubt = Certainty.LIKELY, "it is a village, and no state or postcode confirms it"
    elif odds < _SETTLING_ODDS or doubt:
        certainty = Certainty.LIKELY
    return Location(best.lat, best.lon, best.town, certainty, doubt, tuple(each.town for _, each in rivals))


def _is_stray(best: PossibleTown, shares: Shares) -> bool:
    """Whether it lies far from the file's country, as a misspelt name or a wrong postcode often does."""
    main = _main_country(shares)
    if main in (None, best.country) or best.support <= Support.COUNTRY:
        return False
    places = gazetteer()
    if best.by_postcode:
        return best.country not in shares
    nearby = places.countries[best.country].continent == places.countries[main or ""].continent
    return not nearby or (places.population[best.town] < _CITY and best.country not in shares)


def similar_towns(address: Address, countries: Sequence[str]) -> tuple[int, ...]:
    """Suggests towns for a name that may be misspelt, or stand with the wrong state."""
    places, name = gazetteer(), address.name.partition(",")[0]
    key = place_key(name)
    regions = places.regions_named(address.region or address.name.rpartition(",")[2])
    towns = [
        town
        for town in (places.starting_with(key[:2]).tolist() if len(key) > 2 else ())
        if not countries or places.regions[places.region_of[town]].country in countries
    ]
    towns = [*(town for town in towns if places.region_of[town] in regions), *towns[:2000]]
    close = difflib.get_close_matches(key, {place_key(places.names[town]) for town in towns}, 3, 0.8)
    found = [town for town in dict.fromkeys(towns) if place_key(places.names[town]) in close]
    return tuple([town for town in found if places.region_of[town] in regions] or found)[:3]


_COUNTRY_REACH_KM = 60
_MOST_ASKED = 40
_HOME_ADVANTAGE = 200


def main_country(network: Network) -> str | None:
    """The code of the country that most terminals are in."""
    countries = countries_of(network.terminals) if network.geographic else []
    return max(countries, key=countries.count, default=None)


def countries_of(terminals: Sequence[Terminal]) -> list[str]:
    """The country of each of a sample of geographic terminals."""
    places = gazetteer()
    sample = [each for each in terminals[:: len(terminals) // _MOST_ASKED + 1] if np.isfinite(each.x + each.y)]
    towns = (places.town_at(each.y, each.x, _COUNTRY_REACH_KM) for each in sample)
    return [places.town(town).country for town in towns if town is not None]


def matching_towns(text: str, countries: Sequence[str], most: int = 8) -> list[int]:
    """The towns that the text names or starts to name. Those in `countries` come before larger ones abroad."""
    places = gazetteer()
    name, _, region = text.partition(",")
    if len(place_key(name)) < 2:
        return []
    weights = {}
    for town in places.starting_with(name)[:300].tolist():
        own = places.regions[places.region_of[town]]
        if any(place_key(each).startswith(place_key(region)) for each in (own.code, own.country, *own.names)):
            weights[town] = (places.population[town] + 1) / 10
    for each in candidates(Address(text)):
        if not each.doubt and each.support != Support.UNCHECKED:
            weights[each.town] = 1e9 + places.population[each.town] if each.by_postcode else each.weight
    home = {town: _HOME_ADVANTAGE if places.town(town).country in countries else 1 for town in weights}
    return sorted(weights, key=lambda town: -weights[town] * home[town])[:most]
