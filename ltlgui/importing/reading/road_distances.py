"""Road distances from the shipments' own miles, and the circuity that fits the road distances that are known."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ltlgui.analysis.formatting import format_count
from ltlgui.importing.checks import NEAR_KM, road_ratios
from ltlgui.importing.context import Context
from ltlgui.importing.places.gazetteer import kilometres
from ltlgui.importing.places.lookup import Location
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import Records
from ltlgui.importing.reading.demand_places import DemandPlaces
from ltlgui.importing.reading.lanes import spread_by_pair
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, straight_distances
from ltlgui.project.ranges import AMOUNT
from solver.model.arrays import Floats, Ints

_ROAD_PER_STRAIGHT = 0.55, 3.0
"""Wide enough for miles that were read as kilometres, and the other way round."""
_USUAL_SPREAD = 1.6


def roads_fit(roads: Floats, straight: Floats) -> bool:
    """Whether nearly all of the road distances exceed the straight ones by about the same factor."""
    ratios = road_ratios(roads, straight)
    if not len(ratios):
        return False
    usual, (least, most) = np.median(ratios), _ROAD_PER_STRAIGHT
    return bool(least < usual < most and np.mean(np.abs(np.log(ratios / usual)) < np.log(_USUAL_SPREAD)) >= 0.8)


class ShipmentDistances:
    def __init__(self, tables: Sequence[Records], places: DemandPlaces, context: Context) -> None:
        self._context, self._mentions = context, len(places.mentions)
        rows = [np.zeros((3, 0))]
        for records, pair in zip(tables, places.pairs(), strict=True):
            if pair and "distance" in records:
                distances = read_amounts(records, {"distance": AMOUNT}, context)["distance"]
                rows.append(np.array([*pair, distances])[:, distances > 0])
        origins, destinations, self._distances = np.concatenate(rows, axis=1)
        self._ends = np.array([origins, destinations], np.int32)

    @property
    def given(self) -> bool:
        return bool(len(self._distances))

    def fit(self, mentions: list[int], locations: Sequence[Location]) -> bool:
        """Whether most of the mentions were found, and lie as far apart as the shipments say."""
        lat, lon = np.full((2, self._mentions), np.nan)
        for mention, location in zip(mentions, locations, strict=True):
            if location.usable:
                lat[mention], lon[mention] = location[:2]
        origins, destinations = self._ends
        straight = kilometres(lat[origins], lon[origins], lat[destinations], lon[destinations])
        most_found = int(np.count_nonzero(~np.isnan(lat))) > 0.6 * len(mentions)
        return most_found and (not (straight > NEAR_KM).any() or roads_fit(self._distances, straight))

    def into(self, network: Network, terminals: Ints) -> Network:
        """Gives each pair the median of its shipments, both ways. `terminals` is negative for other places."""
        count, (origins, destinations) = len(network.terminals), terminals[self._ends]
        known = (origins >= 0) & (destinations >= 0) & (origins != destinations)
        if not known.any():
            return network
        pairs, least, median, most = spread_by_pair((origins * count + destinations)[known], self._distances[known])
        matrix = np.full((count, count), np.nan)
        matrix.flat[pairs] = median
        matrix = np.where(np.isnan(matrix), matrix.T, matrix)
        self._tell(network, pairs, least, most)
        listed = ~np.isnan(matrix) & (not network.geographic)
        lanes = replace(network.lanes, distance=matrix, listed=listed)
        return replace(network, lanes=lanes, listed_lanes_only=not network.geographic)

    def _tell(self, network: Network, pairs: Ints, least: Floats, most: Floats) -> None:
        findings = self._context.findings
        only = "" if network.geographic else " Only these are candidate lanes, as the places were not found on the map."
        findings.note(f"The shipments give the distance of {format_count(len(pairs), 'pair')}, used both ways.{only}")
        if (differing := most > least).any():
            worst = int(np.argmax(most / least))
            name = network.pair_name(*divmod(int(pairs[worst]), len(network.terminals)))
            findings.warn(
                f"The shipments of {format_count(int(differing.sum()), 'pair')} differ in distance, so the median was "
                f"taken. Those from {name} run from {least[worst]:g} to {most[worst]:g}."
            )


def fitted_circuity(network: Network) -> float | None:
    """The usual ratio of road to straight line. None unless some lanes have a road distance and others need one."""
    roads, straight = network.lanes.distance, straight_distances(network)
    if not (network.geographic and (candidate_lanes(network) & np.isnan(roads)).any() and roads_fit(roads, straight)):
        return None
    circuity = round(float(np.median(road_ratios(roads, straight))), 2)
    return circuity if circuity >= 1 else None


def with_fitted_circuity(network: Network, circuity: float, context: Context) -> Network:
    others = format_count(int((candidate_lanes(network) & np.isnan(network.lanes.distance)).sum()), "lane")
    found = f"The road distances that are given are {circuity:g} times the straight line."
    if context.options.fit_circuity:
        context.findings.note(f"{found} That circuity is used for the other {others}.")
        return replace(network, settings=replace(network.settings, circuity=circuity))
    if abs(network.settings.circuity - circuity) > 0.03:
        context.findings.warn(f"{found} The other {others} use the circuity {network.settings.circuity:g}.", "circuity")
    return network
