"""Finds the towns that match what is being typed, near the terminals that a network has."""

from collections.abc import Sequence

import numpy as np

from ltlgui.importing.places.addresses import Address
from ltlgui.importing.places.candidates import Support, candidates
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.places.spelling import place_key
from ltlgui.project.network import Terminal

_COUNTRY_REACH_KM = 60
_MOST_ASKED = 40
_HOME_ADVANTAGE = 200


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
