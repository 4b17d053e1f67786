"""The towns, regions, countries and postcodes in resources/gazetteer. Each part is loaded when it is first needed."""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from enum import IntEnum
from functools import cache, cached_property
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ltlgui.importing.places.spelling import place_key
from ltlgui.project.posing import great_circles
from ltlgui.project.times import read_offset
from solver.model.arrays import Floats

STEPS_PER_DEGREE = 1000
"""Coordinates are stored as whole numbers, to about a hundred metres."""
_STRAY_DEGREES = 5
"""A few postcodes have coordinates this far from their town, by mistake."""
FIRM_MARK = "F"
"""Ends the key of a postcode that serves only firms, as a French CEDEX does."""
COUNTRIES_WITH_STATES = ("US", "CA", "AU", "BR")
"""Where an address has the code of its state, and the gazetteer knows every such code."""


class NameKind(IntEnum):
    USUAL = 0
    OTHER = 1
    """A local, foreign or former name."""
    AIRPORT = 2
    """A code of three letters, which carriers often give their terminals."""


class Town(NamedTuple):
    name: str
    state: str
    """Its code, in the countries that write one."""
    country: str
    lat: float
    lon: float
    population: int
    """0 where it is not known."""
    zone: str
    """Such as America/Phoenix."""

    @property
    def utc_offset(self) -> float:
        """Its hours ahead of Greenwich, in standard time."""
        return read_offset(self.zone)

    @property
    def label(self) -> str:
        return f"{self.name}, {self.state}" if self.state else self.name


class Region(NamedTuple):
    country: str
    code: str
    names: list[str]


class Country(NamedTuple):
    names: list[str]
    continent: str
    neighbours: list[str]


def _arrays(part: str) -> dict[str, NDArray[Any]]:
    with (files("resources") / "gazetteer" / f"{part}.npz").open("rb") as file, np.load(file) as stored:
        return dict(stored)


def _lines(text: NDArray[np.uint8]) -> list[str]:
    return text.tobytes().decode().split("\n")


class Gazetteer:
    """The towns, regions, countries and postcodes. Towns are numbered from the largest to the smallest."""

    def __init__(self) -> None:
        towns = _arrays("towns")
        self.names = _lines(towns["names"])
        self.lat: Floats = towns["lat"] / STEPS_PER_DEGREE
        self.lon: Floats = towns["lon"] / STEPS_PER_DEGREE
        self.population, self.region_of, self._zone_of = towns["population"], towns["region"], towns["zone"]
        areas = json.loads(towns["areas"].tobytes())
        self._zones: list[str] = areas["zones"]
        self.regions = [Region(*each) for each in areas["regions"]]
        self.countries = {code: Country(*each) for code, each in areas["countries"].items()}

    def town(self, number: int) -> Town:
        region = self.regions[self.region_of[number]]
        state = region.code if region.country in COUNTRIES_WITH_STATES else ""
        lat, lon, zone = float(self.lat[number]), float(self.lon[number]), self._zones[self._zone_of[number]]
        return Town(self.names[number], state, region.country, lat, lon, int(self.population[number]), zone)

    def full_name(self, number: int) -> str:
        """A town's name with its region and country, which tell it from its namesakes and find it again."""
        town, region = self.town(number), self.regions[self.region_of[number]]
        within = town.state or next(iter(region.names), "")
        return ", ".join(filter(None, (town.name, within * (within != town.name), town.country)))

    def distinct_names(self, towns: Sequence[int]) -> list[str]:
        """Their full names, with the coordinates of any that share one."""
        names = [self.full_name(town) for town in towns]
        return [
            f"{name} at {self.lat[town]:.2f},{self.lon[town]:.2f}" if names.count(name) > 1 else name
            for town, name in zip(towns, names, strict=True)
        ]

    @cached_property
    def _index(self) -> tuple[list[str], NDArray[np.int32], NDArray[np.int8]]:
        stored = _arrays("names")
        return _lines(stored["keys"]), stored["town"], stored["kind"]

    def named(self, name: str) -> list[tuple[int, NameKind]]:
        """The largest town first."""
        keys, towns, kinds = self._index
        key = place_key(name)
        rows = range(bisect_left(keys, key), bisect_right(keys, key))
        return [(int(towns[row]), NameKind(kinds[row])) for row in rows]

    def starting_with(self, start: str) -> NDArray[np.int32]:
        """The towns whose usual name starts so, the largest first."""
        keys, towns, kinds = self._index
        # The last word may be unfinished, so the w of "Ft W" must not become West.
        key = place_key(start.rstrip() + "q")[:-1]
        rows = slice(bisect_left(keys, key), bisect_left(keys, key + "\U0010ffff"))
        return np.unique(towns[rows][kinds[rows] == NameKind.USUAL])

    @cached_property
    def _areas_by_key(self) -> tuple[dict[str, set[int]], dict[str, str]]:
        regions: dict[str, set[int]] = {}
        for number, region in enumerate(self.regions):
            for name in filter(None, (region.code, *region.names)):
                regions.setdefault(place_key(name), set()).add(number)
        return regions, {place_key(name): code for code, each in self.countries.items() for name in (code, *each.names)}

    def regions_named(self, name: str) -> set[int]:
        return self._areas_by_key[0].get(place_key(name), set())

    def country_named(self, name: str) -> str | None:
        return self._areas_by_key[1].get(place_key(name))

    def largest_town_in(self, region: int) -> int:
        return int(np.argmax(self.region_of == region))

    @cached_property
    def _postcodes(self) -> tuple[list[str], dict[str, NDArray[Any]]]:
        stored = _arrays("postcodes")
        return _lines(stored.pop("keys")), stored

    def postcode(self, country: str, key: str, leading: bool = False) -> tuple[int, float, float] | None:
        """Its town, latitude and longitude. With `leading`, those of the most central code that starts so."""
        keys, stored = self._postcodes
        row = bisect_left(keys, country + key)
        end = bisect_right(keys, country + key + "~" * leading)
        if row == end:
            return None
        if end > row + 1:
            lat, lon = stored["lat"][row:end], stored["lon"][row:end]
            row += int(np.argmin(np.hypot(lat - np.median(lat), lon - np.median(lon))))
        north, east = (int(stored[axis][row]) / STEPS_PER_DEGREE for axis in ("lat", "lon"))
        town = int(stored["town"][row])
        if abs(north - self.lat[town]) + abs(east - self.lon[town]) > _STRAY_DEGREES:
            north, east = float(self.lat[town]), float(self.lon[town])
        return town, north, east

    @cached_property
    def postal_towns(self) -> set[int]:
        """The towns that have a postcode of their own, unlike a district of the same name."""
        return set(self._postcodes[1]["town"].tolist())

    @cached_property
    def _by_latitude(self) -> tuple[NDArray[np.intp], Floats]:
        order = np.argsort(self.lat, kind="stable")
        return order, self.lat[order]

    def town_at(self, lat: float, lon: float, reach_km: float) -> int | None:
        """The town that someone pointing here most likely means: a city outweighs a suburb that is a little nearer."""
        order, latitudes = self._by_latitude
        south, north = np.searchsorted(latitudes, (lat - reach_km / 111, lat + reach_km / 111))
        towns = order[south:north]
        away = kilometres(lat, lon, self.lat[towns], self.lon[towns]) / reach_km
        towns, away = towns[away <= 1], away[away <= 1]
        pull = (self.population[towns] + 500) / (0.15 + away) ** 3
        return int(towns[pull.argmax()]) if len(towns) else None

    def zone_at(self, lat: float, lon: float) -> str | None:
        """The time zone of a town nearby. None in the open sea."""
        towns = (self.town_at(lat, lon, reach_km) for reach_km in (10, 40, 150, 600))
        return next((self.town(number).zone for number in towns if number is not None), None)

    def utc_offset_at(self, lat: float, lon: float) -> float | None:
        return read_offset(zone) if (zone := self.zone_at(lat, lon)) else None


@cache
def gazetteer() -> Gazetteer:
    return Gazetteer()


def kilometres(lat: ArrayLike, lon: ArrayLike, other_lat: ArrayLike, other_lon: ArrayLike) -> Floats:
    return great_circles(lat, lon, other_lat, other_lon, "km")
