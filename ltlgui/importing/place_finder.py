"""Finds the places of one import, with the user's corrections, and tells how sure it is of each."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ltlgui.analysis.formatting import format_count
from ltlgui.importing.context import Context
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.places.candidates import Address
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.places.lookup import NOWHERE, Certainty, Location, locate, locate_typed, similar_towns
from ltlgui.importing.places.spelling import POSTCODE_FORMS
from ltlgui.importing.text import name_key

_MOST_REFUSED, _MOST_SUGGESTED = 20, 40


class Place(NamedTuple):
    """A name in the tables, and what became of it."""

    label: str
    address: Address
    location: Location
    cell: str
    """Where it first stands."""
    rows: int = 0
    terminal: str | None = None
    """The id of the terminal that it is, or belongs to."""

    @property
    def towns(self) -> list[int]:
        """All that it may be, the likeliest first."""
        return [town for town in (self.location.town, *self.location.others) if town is not None]

    @property
    def doubt(self) -> str:
        """Why it needs a look, as the end of a sentence that starts with its label."""
        location, places = self.location, gazetteer()
        names = dict(zip(self.towns, places.distinct_names(self.towns), strict=True))
        others = [names[town] for town in location.others[:3]]
        if location.certainty == Certainty.UNKNOWN:
            return "has no coordinates, and was not found." + f" Is it {' or '.join(others)}?" * bool(others)
        if location.town is None or location.certainty < Certainty.LIKELY:
            return ""
        town, because = names[location.town], f": {location.doubt}" * bool(location.doubt)
        if location.certainty == Certainty.AMBIGUOUS:
            return f"could be {' or '.join([town, *others])}{because}."
        return f"was taken for {town}{because or f', not {others[0]}'}."


class PlaceFinder:
    def __init__(self, context: Context) -> None:
        self._context, self._findings = context, context.findings
        self._answers = {name_key(label): answer for label, answer in context.options.places.items()}
        self.places: list[Place] = []
        """All that were used, and those that could not be."""
        self._country = context.options.country and gazetteer().country_named(context.options.country)
        if context.options.country and not self._country:
            raise TableError(f"There is no country {quoted(context.options.country)}. Give its code, such as US or DE.")

    def is_answered(self, label: str) -> bool:
        return bool(self._answers) and name_key(label) in self._answers

    def is_left_out(self, label: str, location: Location) -> bool:
        skipped = self._context.options.skip_unmatched and not location.usable
        return skipped or (self.is_answered(label) and self._answers[name_key(label)] == "")

    def locate(self, labels: Sequence[str], addresses: Sequence[Address], known: Sequence[str] = ()) -> list[Location]:
        """Looks up the addresses. `known` has the countries of the terminals that have a place."""
        distinct = list(dict.fromkeys(addresses))
        found = locate(
            distinct, self._country, known, lambda share: self._context.progress("Finding the places", share)
        )
        by_address = dict(zip(distinct, found, strict=True))
        countries = [*known, *_countries(found[:300])] if self._answers else []
        return [
            self._answer(label, countries) if self.is_answered(label) else by_address[address]
            for label, address in zip(labels, addresses, strict=True)
        ]

    def _answer(self, label: str, countries: Sequence[str]) -> Location:
        answer = self._answers[name_key(label)]
        if isinstance(answer, int):
            town = gazetteer().town(answer)
            return Location(town.lat, town.lon, answer)
        found = locate_typed(answer, self._country, countries) if answer else NOWHERE
        if answer and found.certainty == Certainty.UNKNOWN:
            self._findings.error(f"{quoted(label)} is placed at {quoted(answer)}, which was not found.", "place")
        return found._replace(certainty=Certainty.SURE) if found.certainty == Certainty.LARGEST else found

    def tell(self) -> None:
        """Tells of each kind of doubt once, with an error for each of the first places that must be asked about."""
        places = {each.label: each for each in sorted(self.places, key=lambda each: each.location.certainty)}
        self.places = sorted(
            places.values(), key=lambda each: (-max(each.location.certainty, Certainty.LARGEST), -each.rows, each.label)
        )
        countries = [
            country for country, _ in Counter(_countries([each.location for each in self.places])).most_common(3)
        ]
        for number, place in enumerate(self.places[:_MOST_SUGGESTED]):
            if place.location.certainty == Certainty.UNKNOWN:
                others = similar_towns(place.address, countries)
                self.places[number] = place._replace(location=place.location._replace(others=others))
        kept = [each for each in self.places if not self.is_left_out(each.label, each.location)]
        self._refuse([each for each in kept if not each.location.usable])
        if found := [each for each in kept if each.location.town is not None and each.location.usable]:
            where = listed(gazetteer().countries[country].names[0] for country in countries)
            self._findings.note(f"The places were looked up, and found in: {where}.")
        if likely := [each for each in found if each.location.certainty == Certainty.LIKELY]:
            told = " ".join(f"{quoted(each.label)} {each.doubt}" for each in likely[:6])
            more = f" There are {len(likely) - 6:,} more." * (len(likely) > 6)
            self._findings.warn(f"Check {format_count(len(likely), 'place')}. {told}{more}", "place")
        if largest := [each for each in found if each.location.certainty == Certainty.LARGEST]:
            towns = listed(gazetteer().full_name(each.location.town or 0).replace(",", "") for each in largest)
            self._findings.note(f"Where one town is far larger than its namesakes, it was taken: {towns}.")

    def _refuse(self, places: list[Place]) -> None:
        countries = {
            self._country or gazetteer().country_named(each.address.country) for each in places if not each.address.name
        }
        for country in sorted(each for each in countries if each and each not in POSTCODE_FORMS):
            self._findings.error(
                f"The postcodes of {gazetteer().countries[country].names[0]} are not known, so give the towns. Those "
                f"that are known are of {listed(sorted(POSTCODE_FORMS), 99)}."
            )
        for place in places[:_MOST_REFUSED]:
            self._findings.error(f"{place.cell}: the place {quoted(place.label)} {place.doubt}", "place")
        self._findings.untold_errors += max(len(places) - _MOST_REFUSED, 0)
        if places and not self._country:
            self._findings.remedies.add("country")


def _countries(locations: Sequence[Location]) -> list[str]:
    places = gazetteer() if any(each.town is not None for each in locations) else None
    return [places.town(each.town).country for each in locations if places and each.town is not None and each.usable]
